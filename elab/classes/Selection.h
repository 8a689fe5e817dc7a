// Chooses the type function for an unknown that must belong to a class, where some instances are
// for synonyms or type lambdas. Equal types can then have different instances, so written names
// decide:
//
//   1. a type argument, which leaves no unknown;
//   2. the outermost name with an instance in the expected type, then in each argument's in turn;
//   3. Haskell's reading, if it has an instance or is given;
//   4. the one instance that fits.
//
// An equation on the unknown waits once for each step, at an urgency at which all that may bear on
// the step is known. No step is a choice of the search, so none is ever taken back.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Sets the equation aside for the first step, if it is one of these.
bool waitForSelection(Prover &prover, EquationGoal goal);

/// Takes the goal's step, or sets it aside for the next.
bool selectTypeFunction(Prover &prover, const EquationGoal &goal);

/// Whether `type` is a synonym with an instance that the head of the reduced type `flexible` needs.
bool namesInstance(Prover &prover, const Type *flexible, const Type *type);

/// The constraints that wait for an unknown.
llvm::SmallVector<const ConstraintGoal *, 2> constraintsOn(Store &store, const Unknown *unknown);

} // namespace hrc::elab
