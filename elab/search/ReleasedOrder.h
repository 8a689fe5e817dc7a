// In a `.hr` module the type arguments of a library function keep the order of the first release,
// in which `foldr @Char @Int` had no `Foldable` to name first.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Consumes the leading type arguments of a spine that has just started, if the head has a released
/// type and their kinds are those of its quantifiers.
void applyInReleasedOrder(Prover &prover, SpineGoal &goal);

} // namespace hrc::elab
