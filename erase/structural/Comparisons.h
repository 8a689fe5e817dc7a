// Structural equality and order.
#pragma once

#include "erase/Builtins.h"
#include "erase/Erasure.h"

namespace hrc::erase {

/// Applies `method`, which is `==` or `compare`, by the structural dictionary for the type.
core::Expr *callComparison(Erasure &erasure, Handle method, const fw::Type *type,
                           Operands operands);

/// That method as the declaration of a data type gives it.
core::Var *derivedComparison(Erasure &erasure, Handle method, Spine type);

} // namespace hrc::erase
