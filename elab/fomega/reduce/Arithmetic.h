// The primitives on numbers and characters, as far as normalisation performs them.
#pragma once

#include "elab/fomega/Program.h"

#include <variant>

namespace hrc::reduce {

/// Nothing, for a call that would fail.
using Outcome = std::variant<std::monostate, Literal, bool>;

/// Whether this builtin is such a primitive. Each is strict in all its operands.
bool isArithmetic(llvm::StringRef builtin);

/// An `Integer` is an Int literal, which has its signed `digits` if it does not fit 64 bits.
Outcome calculate(llvm::StringRef builtin, llvm::ArrayRef<Literal> operands, fw::Program &program);

/// Without how it was written. Here only a large `Integer` has digits.
inline Literal plain(Literal literal) {
  literal.digits = {};
  return literal;
}

} // namespace hrc::reduce
