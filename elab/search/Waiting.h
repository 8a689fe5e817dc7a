// Sets aside the goals that cannot move by themselves, each with how urgent it is.
// The functions return true, for a rule to return in turn.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Until the head of `flexible` is solved.
bool waitFor(Prover &prover, const Goal &goal, const Type *flexible, Urgency urgency);

/// `found` and `expected` are the goal's, reduced.
bool waitWithResult(Prover &prover, const ResultGoal &goal, const Type *found,
                    const Type *expected);

void waitWithEquation(Prover &prover, const Comparison &origin, const Equation &equation);

/// Where a reader would come to the goal.
uint32_t orderOf(Prover &prover, const Goal &goal);

/// A polymorphic function is usually meant at some instance. A `forall` that comes out of a call or
/// a synonym is usually meant as a value of that very type.
bool prefersForall(const ResultGoal &goal);

} // namespace hrc::elab
