// Which arguments and results of a function travel in registers.
//
// The others lie just above the root stack for the moment of the call or return, and never on the
// native stack. So a tail call is always a plain jump, which leaves the return address alone.
//
// LLVM guarantees a tail call between two functions of the same prototype, or else under `tailcc`,
// whose every return also adjusts the stack. That costs a seventh of the time of a call, so all
// functions that take part in tail calls share one "uniform" prototype instead: the two pointers, a
// closure and MaxArity words. What a call does not need is poison, which takes no instruction.
#pragma once

#include "codegen/closures/Closures.h"

namespace hrc::codegen {

enum class Route : uint8_t { Register, Memory, Nowhere };

struct Convention {
  explicit Convention(const Function &function);

  bool isUniform;
  llvm::SmallVector<Route> params, results;

  bool usesMemory() const {
    return llvm::is_contained(params, Route::Memory) || llvm::is_contained(results, Route::Memory);
  }
};

} // namespace hrc::codegen
