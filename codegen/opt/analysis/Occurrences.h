// How often, and where, each local variable is used.
#pragma once

#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

struct Occurrence {
  unsigned count = 0;
  bool isRepeated = false; ///< Some use is in a function or a loop that the binder is outside of.
  bool isCalled = false;   ///< Some use is as a callee.
  bool isDelayed = false;  ///< Some use is in a thunk that the binder is outside of.
  bool isBuilt = false;    ///< Some use is as the argument of `build`, which calls it once.
};

using Occurrences = VarMap<Occurrence>;

/// Fills in the entries of the variables that `e` binds. On the way it drops dead code and splits
/// recursive groups into their components.
void countOccurrences(PassContext &context, Expr *&e, Occurrences &occurrences);

} // namespace hrc::opt
