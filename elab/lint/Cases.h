// Finds the values that no clause of a match covers, and the clauses that no value reaches.
#pragma once

#include "elab/fomega/kernel/Kernel.h"

namespace hrc::lint {

struct Findings {
  static constexpr size_t MaxMissing = 4;

  std::vector<std::string> missing; // as patterns, one for each scrutinee
  bool hasMoreMissing = false;
  std::vector<bool> isReached; // for each clause
};

/// `isGuarded` says of each clause whether it may decline after its patterns have matched. Throws
/// a `fw::Refusal` when the budget is spent.
Findings exploreCases(llvm::ArrayRef<fw::Clause> clauses, llvm::ArrayRef<bool> isGuarded,
                      llvm::ArrayRef<const fw::Type *> scrutineeTypes, fw::Kernel &kernel);

} // namespace hrc::lint
