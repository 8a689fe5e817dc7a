// Types and kinds.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

const Node *parseType(Parser &p);
/// A type up to any `=>`.
const Node *parseTypeOperators(Parser &p);
bool atTypeOperator(const Parser &p);
const Node *parseTypeAtom(Parser &p);
/// A type variable, perhaps with its kind.
const Node *parseBinder(Parser &p);
/// `*` is a Name, and an arrow is an Apply of its two sides.
const Node *parseKind(Parser &p);

} // namespace hrc::syntax
