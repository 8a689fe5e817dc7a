// The builtins that the structural instances are made of, whose code depends on a type.
#pragma once

#include "erase/Builtins.h"
#include "erase/structural/TypeNeeds.h"

namespace hrc::erase {

/// Applies the builtin "overloaded `name`" at a type to any number of operands. The type is not
/// one that the library has an instance for.
core::Expr *callOverloaded(Erasure &erasure, llvm::StringRef name, const fw::Type *type,
                           Operands operands);

/// What that builtin needs its type for.
Need needOf(llvm::StringRef name);

} // namespace hrc::erase
