// The declarations of values.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

/// A signature, an equation, a pattern binding or a fixity.
const Node *parseDeclaration(Parser &p);
/// The same in a `let` or a `where`.
const Node *parseLocalDeclaration(Parser &p);
/// The equation of a builder, whose name is that of its pattern synonym.
const Node *parseBuilderEquation(Parser &p, const Token &name);
bool atSignature(const Parser &p);
const Node *parseSignature(Parser &p);
/// `x`, `C` or `(+)`.
const Node *parseDeclaredName(Parser &p);
/// `scale` is the `prog` or `type` before it, if any.
const Node *parseFixity(Parser &p, const Node *scale);
const Node *parseForeign(Parser &p);

} // namespace hrc::syntax
