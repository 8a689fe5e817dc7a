// Takes resolved types apart, as they are written.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// `forall vars . constraints => parameters -> result`, however the first three are interleaved.
struct TypeParts {
  VarList vars;
  TypeList constraints, parameters;
  const ast::Type *result = nullptr;
};
/// What is left after `maxParameters` arrows is the result.
TypeParts takeApart(const ast::Type *type, size_t maxParameters = SIZE_MAX);

/// Visits a type and all its parts, from left to right.
void forEachPart(const ast::Type *type, llvm::function_ref<void(const ast::Type *)> visit);

using VarSet = llvm::SmallPtrSet<const ast::TypeVar *, 8>;
VarSet variablesIn(llvm::ArrayRef<const ast::Type *> types);

} // namespace hrc::resolve
