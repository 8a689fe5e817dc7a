// Translates Fω terms to Core.
#pragma once

#include "erase/Erasure.h"

namespace hrc::erase {

/// The code that evaluates a term, whose free term variables are all closed dictionaries. Its
/// outermost lambdas lose the parameters that `known` has dictionaries for.
core::Expr *eraseTerm(Erasure &erasure, const fw::Term *term, Knowledge known);

} // namespace hrc::erase
