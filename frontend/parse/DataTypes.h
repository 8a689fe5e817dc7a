// The declarations of types.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

const Node *parseData(Parser &p);
const Node *parseSynonym(Parser &p);
bool atDeriving(const Parser &p);

} // namespace hrc::syntax
