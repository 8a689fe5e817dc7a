// The ways on from a goal that was set aside. Which to try, and when, is left to the search.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Best first. Leaves in `Store::why` what the list depends on.
OptionList optionsOf(Prover &prover, const Goal &goal);

bool takeOption(Prover &prover, Waiting &waiting, Option option, const Reason *why);

/// Makes a flexible type a function type.
bool makeArrow(Prover &prover, const Goal &goal, const Type *&type);

} // namespace hrc::elab
