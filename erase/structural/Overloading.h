// The operations whose code depends on a type: arithmetic, comparison, enumeration and `show`.
#pragma once

#include "erase/Builtins.h"

namespace hrc::erase {

/// Applies `operation` at `type` to any number of operands. Its code is the first that exists of:
///
///   `equalInt`, `showerMap`   written in the library for that very type
///   `equalEnumeration`        written for all data types without fields
///   derived code              for `equal`, `compare` and `shower`, from the type's declaration
///   `lessData`                written for all known types
///   `equalAny`                written for all types, by reflection on the value
core::Expr *callOverloaded(Erasure &erasure, llvm::StringRef operation, const fw::Type *type,
                           Operands operands);

} // namespace hrc::erase
