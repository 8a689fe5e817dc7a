// The classes whose instances follow from the types themselves. Their dictionaries are ordinary
// terms all the same: a `Typeable` spells out the type's name, and a `Coercible` is a function that
// wraps and unwraps newtypes.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// A rule that applies: the evidence, and the constraints that it needs in turn.
struct BuiltInRule {
  Evidence::Form form;
  TypeList types, premises = {};
};

/// Nothing if the type is not known well enough, or has no name. The constraints are reduced.
std::optional<BuiltInRule> typeableRule(Store &store, const Type *constraint);

/// Nothing if neither side is a newtype whose constructor is in scope, and the sides differ. The
/// library has instances for the rest.
std::optional<BuiltInRule> coercibleRule(Prover &prover, const Type *constraint);

} // namespace hrc::elab
