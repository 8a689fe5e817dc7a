// Finds dictionaries. A constraint is a goal that waits until its types say which given or instance
// applies, so choosing one is never a choice of the search.
#pragma once

#include "elab/classes/Lookup.h"
#include "elab/search/Prover.h"

namespace hrc::elab {

/// How many instances may be needed each for the context of the last, not counting those whose
/// context is plainly smaller than their head.
inline constexpr uint32_t MaxInstanceDepth = 200;

/// Adds the goal for a constraint where the store stands. The result is filled in when that is met.
const Evidence *want(Prover &prover, const Type *constraint, Demand demand);

bool solveConstraint(Prover &prover, const ConstraintGoal &goal);

/// Whether a given or an instance applies to the goal as its types stand. What the instance needs
/// in turn is not looked at.
Fit availability(Prover &prover, const ConstraintGoal &goal);

/// Whether the goal could be met by its class's structural instance.
bool hasStructuralInstance(Prover &prover, const ConstraintGoal &goal);
bool solveStructurally(Prover &prover, const ConstraintGoal &goal);

/// Makes two constraints agree as the functional dependencies of their class demand.
bool improveBetween(Prover &prover, const ConstraintGoal &goal, const Type *other);

} // namespace hrc::elab
