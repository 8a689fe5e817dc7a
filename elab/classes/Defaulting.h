// Settles the unknowns that only constraints are left on: by Haskell's defaulting, or in a `.hr`
// module by what the first release would have had there.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

enum class Defaults : uint8_t { Applied, Failed, NoneApply };

/// For the end of a definition. After `Applied` there are goals to run, and then perhaps more to
/// do.
Defaults applyDefaults(Prover &prover);

/// For a top-level definition without a signature, which must keep its released type.
Defaults applyReleasedMeanings(Prover &prover);

/// Fails if a constraint still waits, unless for what another definition may yet settle.
bool requireNoAmbiguity(Prover &prover);

/// Whether the constraint is on a type that was `Double` in the first release, and not `Int`.
bool prefersDouble(Prover &prover, const ConstraintGoal &goal);

/// Makes open numbers their default types and open containers lists, for a message to be plain.
void defaultForMessage(Prover &prover);

} // namespace hrc::elab
