// The rules for terms that pass their goal on to their parts: i, case, and guards.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

bool check(Prover &prover, const TermGoal &goal);
/// The same, once it is settled that the term is not generalised.
bool checkAsWritten(Prover &prover, const TermGoal &goal);

/// Rule i. A quantifier is abstracted wherever it stands before a parameter.
bool checkFunction(Prover &prover, FunctionGoal goal);

bool checkBlock(Prover &prover, const BlockGoal &goal);

} // namespace hrc::elab
