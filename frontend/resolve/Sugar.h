// Reduces the other expressions to those that the AST has a form for. Each node that is made keeps
// the span and the origin of what was written, so that later messages can speak of that.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

const ast::Expr *desugar(Resolver &r, const Node &node);
/// The value of a literal, or of a negated number.
std::optional<Literal> literalIn(const Node &node);

} // namespace hrc::resolve
