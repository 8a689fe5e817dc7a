// How the proof checker says no. A rule that fails throws, so that each one reads as a list of
// premises; `Checker` catches, and turns the refusal into a diagnostic.
#pragma once

#include "elab/fomega/kernel/Checker.h"

#include <string>
#include <utility>

namespace hrc::fw {

struct Refusal {
  Span span; // may be invalid: then it is that of the declaration
  std::string message;
  Verdict verdict = Verdict::Wrong;
};

/// Bounds the work on types, whose normal forms can be towers of exponentials. The allowance grows
/// with what is written, so that only types that swell far beyond their text exhaust it.
class Budget {
public:
  static constexpr int64_t StepsPerDeclaration = 2'000'000;
  static constexpr int64_t StepsPerWrittenNode = 32;
  static constexpr unsigned MaxDepth = 200'000;

  /// Gives the steps that were left.
  int64_t reset(int64_t steps = StepsPerDeclaration) { return std::exchange(remaining, steps); }
  void earn() { remaining += StepsPerWrittenNode; }
  void spend(int64_t steps = 1) {
    if ((remaining -= steps) < 0)
      exhaust();
  }

  /// One step that is also a level of recursion.
  class Level {
  public:
    explicit Level(Budget &budget) : budget(budget) {
      budget.spend();
      if (budget.depth == MaxDepth)
        exhaust();
      ++budget.depth;
    }
    Level(const Level &) = delete;
    ~Level() { --budget.depth; }

  private:
    Budget &budget;
  };

private:
  [[noreturn]] static void exhaust() { throw Refusal{{}, {}, Verdict::TooLarge}; }

  int64_t remaining = StepsPerDeclaration;
  unsigned depth = 0;
};

} // namespace hrc::fw
