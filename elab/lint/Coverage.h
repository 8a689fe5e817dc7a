// Warns of matches that leave out a case, and of clauses that no value reaches. It rides along with
// the proof checker, which knows the types of the scrutinees and the equations that hold there.
#pragma once

#include "elab/fomega/kernel/Checker.h"

namespace hrc::coverage {

/// To be given to `fw::Checker::checkModule`.
fw::MatchObserver makeObserver(Diagnostics &diagnostics);

} // namespace hrc::coverage
