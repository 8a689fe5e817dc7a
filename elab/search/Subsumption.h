// Lets a term stand at a type that differs from its own only in what an eta-expansion or a GADT's
// equation can mend. The proof gets that coercion; the proof checker knows nothing of either.
//
// `f : A -> B` stands for `C -> D` as `\ x . d (f (c x))`, if `c` takes `C` to `A` and `d` takes
// `B` to `D`. Both are goals like that of a call's result, so quantifiers and contexts are
// abstracted and instantiated at any depth of arrows. Those that `d` abstracts join the level of
// the call, as if they had stood in front: that is deep skolemisation. Data types stay invariant.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Matches the types of a goal whose own layers have been dealt with, and fills in its coercion.
bool subsume(Prover &prover, const ResultGoal &goal, Coercion &coercion);

/// Adds the goal that takes a variable from one type to another, and will fill in the result.
const Coercion *coerceValue(Prover &prover, const TermGoal &goal, const Type *found,
                            const Type *expected);

/// The type, rewritten by the equations in force that could not be taken apart. Adds the casts that
/// lead there. `prefersIndex` is the direction of an equation that is stuck on both sides.
const Type *rewritten(Store &store, const Type *type, const Link *&links, uint32_t position,
                      bool prefersIndex = true);

} // namespace hrc::elab
