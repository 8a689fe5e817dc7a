// Translates the use of a global: finds the code that it comes down to, and calls the copy of that
// which suits the types and dictionaries.
#pragma once

#include "erase/Builtins.h"
#include "erase/Copies.h"

namespace hrc::erase {

/// A global with those of its arguments that are known at compile time.
struct Call {
  const fw::Global *global;
  Key known = {};
};

/// Selects methods from closed dictionaries, and sees through methods and library functions that
/// only stand for another. So `(+) numInt#` is the builtin `addInt`.
Call resolve(Erasure &erasure, Call call);

/// The operands are the arguments for which the call has no dictionary, in order.
core::Expr *eraseCall(Erasure &erasure, const Call &call, Operands operands);

/// Applies `function`, which takes no parameter for the dictionaries that are `fixed` in it.
core::Expr *applyToRest(Erasure &erasure, core::Expr *function, const DictionaryList &dictionaries,
                        const DictionaryList &fixed, Operands operands);

/// The dictionaries that a copy of a function with so many parameters could be made for.
DictionaryList fixable(DictionaryList dictionaries, size_t parameterCount);

} // namespace hrc::erase
