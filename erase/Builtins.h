// The globals that have no Fω body: foreign functions, and the builtins of the standard library
// (stdlib/Hrc/Base.hr lists their kinds). They are expanded where they are used.
#pragma once

#include "elab/fomega/Syntax.h"
#include "erase/core/Core.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::erase {

class Erasure;

/// The code of each argument of a call. It has not run, and each is used exactly once.
using Operands = llvm::ArrayRef<core::Expr *>;

/// `f` for a builtin that is declared "overloaded f", and otherwise nothing.
llvm::StringRef overloadedOperation(const fw::Global &global);
/// The same for "located f".
llvm::StringRef locatedFunction(const fw::Global &global);

/// Applies what `function` computes to any number of operands, which are passed unevaluated.
core::Expr *applyTo(Erasure &erasure, core::Expr *function, Operands operands);

/// Applies an operation to any number of operands, when `expand` can only take exactly `arity`.
core::Expr *saturate(Erasure &erasure, size_t arity, Operands operands,
                     llvm::function_ref<core::Expr *(Operands)> expand);

/// Applies a global of any kind but "overloaded" and "located" to any number of operands.
core::Expr *callGlobal(Erasure &erasure, const fw::Global &global,
                       llvm::ArrayRef<const fw::Type *> typeArguments, Operands operands);

} // namespace hrc::erase
