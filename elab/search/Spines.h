// Rules s, a and b: a head with no, enough or too few arguments. All three instantiate the head's
// type, give each argument its goal, and match what is left with the goal, so they share one path.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

bool startSpine(Prover &prover, const TermGoal &term);
bool checkSpine(Prover &prover, SpineGoal goal);

/// Gives each argument that the spine has not reached an unknown for its goal.
void checkArgumentsAhead(Prover &prover, const SpineGoal &goal);

/// The goal with more arrows goes first, since it is likely to tell more about the others.
void pushInPaperOrder(Prover &prover, llvm::ArrayRef<CheckGoal> goals);

bool checkResult(Prover &prover, ResultGoal goal);

/// Matches the two types as they stand.
bool closeResult(Prover &prover, const ResultGoal &goal);

} // namespace hrc::elab
