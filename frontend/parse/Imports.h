// Imports and exports.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

const Node *parseImport(Parser &p);
/// `hiding` is the word before the list, if any.
const Node *parseItems(Parser &p, const Token *hiding);

} // namespace hrc::syntax
