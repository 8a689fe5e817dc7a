// What top-level definitions without a signature need: an order to check them in, and
// generalisation of the types that the search found.
#pragma once

#include "elab/types/Store.h"
#include "frontend/ast/Ast.h"

namespace hrc::elab {

/// One definition with a signature, or several without that use one another.
using Group = llvm::SmallVector<const ast::Value *, 1>;

/// The module's definitions without a signature. A group comes after those that it uses.
std::vector<Group> unsignedGroups(const ast::Module &module);

/// The unsolved unknowns in a resolved type, from left to right.
llvm::SmallVector<const Unknown *, 4> unknownsIn(const Type *type);

/// The name of the quantifier at this position in an inferred type.
Name quantifierName(size_t position);

/// A resolved type under one quantifier for each of its `unknowns`, copied into `lasting`.
const Type *quantify(const Type *type, llvm::ArrayRef<const Unknown *> unknowns,
                     TypeMaker &lasting);

} // namespace hrc::elab
