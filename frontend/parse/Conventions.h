// The declarations that change how a whole file is read.
#pragma once

#include "frontend/parse/Syntax.h"

namespace hrc::syntax {

/// Finds the file's conventions, and changes the tokens that they affect.
void applyConventions(File &file, Goal goal, const Dialect &dialect, Lexicon &lexicon);

} // namespace hrc::syntax
