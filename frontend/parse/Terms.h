// Expressions and patterns.
#pragma once

#include "frontend/parse/Layout.h"

namespace hrc::syntax {

const Node *parseExpression(Parser &p);
const Node *parsePattern(Parser &p);
/// With the extension `Strict`, a pattern that binds a whole value is strict unless it has a `~`.
const Node *asBinder(Parser &p, const Node *pattern);
bool startsAtom(const Parser &p);
/// An operator, or a name in backquotes.
const Node *parseInfixName(Parser &p);
/// `(+)`, `(->)` or `(,,)`. Null, with nothing taken, if the parenthesis holds something else.
const Node *parseNameInParens(Parser &p);
/// Takes `let` or `where`, and the declarations after it.
const Node *parseLocalBlock(Parser &p, BlockStyle style);
/// `= e` or `-> e`, or guards and several of those, and then perhaps a `where`.
const Node *parseRightSide(Parser &p, TokenKind separator);

} // namespace hrc::syntax
