// The declarations that start with `pattern`.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

/// Whether `pattern` is next, and is the keyword.
bool atPatternSynonym(const Parser &p);
/// A pattern synonym, or its signature.
const Node *parsePatternSynonym(Parser &p);

} // namespace hrc::syntax
