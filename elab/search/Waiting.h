// Sets aside the goals that cannot move by themselves, each with how urgent it is.
// The functions return true, for a rule to return in turn.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Inside a GADT's branch, a type may be what it seems only there.
bool isFromOutsideBranch(const Store &store, const Unknown *unknown);

/// Whether a reduced type is an unknown that may yet turn out to have quantifiers or a context.
bool mayBecomeScheme(Prover &prover, const Type *type);

/// Until the head of `flexible` is solved.
bool waitFor(Prover &prover, const Goal &goal, const Type *flexible, Urgency urgency);

/// `found` and `expected` are the goal's, reduced.
bool waitWithResult(Prover &prover, const ResultGoal &goal, const Type *found,
                    const Type *expected);

void waitWithEquation(Prover &prover, const Comparison &origin, const Equation &equation);

/// Where a reader would come to the goal.
uint32_t orderOf(Prover &prover, const Goal &goal);

/// A polymorphic function is usually meant at some instance. A `forall` that comes out of a call or
/// a synonym is usually meant as a value of that very type, unless it has a context. But Haskell
/// always instantiates, so there that comes first.
bool prefersForall(Prover &prover, const ResultGoal &goal);

} // namespace hrc::elab
