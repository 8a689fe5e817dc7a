// One depth-first search for a derivation. It runs every goal that can move, and makes a choice
// only when none can.
//
// After a failure it jumps back to the latest choice that had a part in it (conflict-directed
// backjumping). So a mistake that no choice could mend is found once, not once for each
// combination of the choices before it.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

struct SearchResult {
  enum class Form : uint8_t { Found, Failed, OutOfSteps };
  Form form = Form::OutOfSteps;
  /// The failure that best explains why there is no derivation, counting from 1. The search is
  /// deterministic, so running it again up to that failure recovers the whole state for a message.
  uint64_t failure = 0;
  /// Whether it went back on a second-order guess. If not, it was only looking for a place where a
  /// `forall` might help, and `failure` is most likely a real mistake.
  bool hasRetriedGuess = false;
  bool hasBacktracked = false;
  /// Where it changed its mind most often.
  Span mostRetried;
};

/// With `stopAt`, ends at that failure, and leaves it in `prover.failure`.
SearchResult search(Prover &prover, uint64_t stopAt = 0);

} // namespace hrc::elab
