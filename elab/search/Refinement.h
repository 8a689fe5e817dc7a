// Compares the indices of a constructor's result type with the scrutinee's, which is where a GADT
// refines a type.
#pragma once

#include "elab/search/Clauses.h"

namespace hrc::elab {

/// Takes the goal's first step, which is an `Index`.
Progress matchIndex(Prover &prover, ClauseGoal &goal, bool mayGuess);

/// Whether a reduced type applies a type variable, which may be any function.
bool isStuck(const Type *reduced);

/// The function that gives `type` at `part`, which has kind `*`, and how often it uses its
/// argument.
std::pair<const Type *, size_t> abstractOver(Store &store, const Type *type, const Type *part);

/// Takes what a context `left ~ right` teaches into the scope.
void assumeEqual(Store &store, GoalScope &scope, const Type *left, const Type *right);

} // namespace hrc::elab
