// Patterns and guards, from left to right.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// What became of one step of a clause.
enum class Progress : uint8_t { Done, Blocked, Failed };

/// With `mayGuess`, the first step goes ahead even if it meets an unknown.
bool checkClause(Prover &prover, ClauseGoal goal, bool mayGuess);

} // namespace hrc::elab
