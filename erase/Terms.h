// Translates Fω terms to Core.
#pragma once

#include "erase/Erasure.h"

namespace hrc::erase {

/// The code that evaluates a term without free term variables. `known` has the types that this copy
/// of it is for.
core::Expr *eraseTerm(Erasure &erasure, const fw::Term *term, const Substitution &known,
                      bool isInLibrary);

} // namespace hrc::erase
