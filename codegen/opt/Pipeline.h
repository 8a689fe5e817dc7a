// The whole-program optimiser: Core to Core.
#pragma once

#include "erase/core/Core.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::opt {

struct Options {
  unsigned level = 2; ///< 0 only drops unreachable globals.
  bool verifyEach = false;
  /// If set, is handed each pass to run, so that it can time it, print after it or skip it.
  llvm::function_ref<void(llvm::StringRef name, llvm::function_ref<void()> run)> aroundPass;
};

/// Returns an empty string, or with `verifyEach` the pass that broke an invariant and which one.
[[nodiscard]] std::string optimise(core::Program &program, const Options &options);

} // namespace hrc::opt
