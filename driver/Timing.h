// The clock behind `--time-passes`. Time goes to the innermost step, so the parts add up to the
// whole even though erasure calls back into the elaborator.
#pragma once

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include <chrono>
#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace hrc::driver {

class Timing {
public:
  void measure(llvm::StringRef step, llvm::function_ref<void()> run);
  /// Gives `step` the time that no step has yet.
  void charge(llvm::StringRef step);
  void print(llvm::raw_ostream &out) const;

private:
  using Clock = std::chrono::steady_clock;
  struct Step {
    std::string name;
    Clock::duration time;
  };

  std::vector<Step> steps;
  llvm::StringRef current = "other";
  Clock::time_point last = Clock::now();
};

} // namespace hrc::driver
