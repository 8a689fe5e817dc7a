// What a function does with its parameters, for deciding whether a copy of it would pay.
#pragma once

#include "codegen/opt/analysis/Basics.h"

namespace hrc::opt {

struct ParamUse {
  bool isCalled = false;
  bool isEvaluated = false;
  bool isMatched = false;
  bool isPassed = false; ///< It is an argument of a call.
  bool isFolded = false; ///< It is the list of a `foldr`.
};

struct Summary {
  unsigned size = 0;
  SmallVector<ParamUse, 4> params;
  bool isLeaf = true; ///< It has no loop, Let or call, but on the way to a failure.
  bool hasLoop = false;
  bool returnsData = false;     ///< Some path ends in a constructor or a boxed number.
  bool returnsFunction = false; ///< Some path ends in a Lambda.
};

Summary summarise(Lambda *function, const Var *foldr = nullptr);

} // namespace hrc::opt
