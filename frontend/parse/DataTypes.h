// The declarations of types.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

/// `T a b`, `(+) a b`, `a + b` or `(f + g) a`, and perhaps a kind.
const Node *parseHead(Parser &p);
/// The constraints of `C a => ...` before a head, if there are any.
const Node *parseHeadContext(Parser &p, bool isThere);
const Node *parseData(Parser &p);
/// Also a kind signature.
const Node *parseSynonym(Parser &p);
/// `stock`, `newtype` or `anyclass`, if one is next.
const Token *parseStrategy(Parser &p);
bool atDeriving(const Parser &p);

} // namespace hrc::syntax
