// Turns a type into a `Shower` of stdlib/Hrc/Reflect/Show.hr: the code that `show` runs at that
// type.
#pragma once

#include "erase/Erasure.h"

namespace hrc::erase {

core::Expr *showerFor(Erasure &erasure, const fw::Type *type);

} // namespace hrc::erase
