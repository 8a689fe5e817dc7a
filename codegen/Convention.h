// Which arguments and results of a function travel in registers.
//
// The others lie just above the root stack for the moment of the call or return, and never on the
// native stack. So a tail call is always a plain jump, which leaves the return address alone.
#pragma once

#include "codegen/Closures.h"

namespace hrc::codegen {

enum class Route : uint8_t { Register, Memory, Nowhere };

struct Convention {
  explicit Convention(const Function &function);

  llvm::SmallVector<Route> params, results;

  bool usesMemory() const {
    return llvm::is_contained(params, Route::Memory) || llvm::is_contained(results, Route::Memory);
  }
};

} // namespace hrc::codegen
