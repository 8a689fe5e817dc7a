// Finds the fixity of a name, and groups chains of operators.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

Fixity declaredFixity(Resolver &r, const Node &declaration);
void declareFixities(Resolver &r, const Node &declaration);
/// Turns Operators into Infix and Negate nodes. Any other node comes back as it is.
const Node &grouped(Resolver &r, const Node &node, Namespace space);
void grouped(Resolver &r, const Node &&temporary, Namespace space) = delete;
void checkSection(Resolver &r, const Node &operand, const Node &name, Fixity::Side side);

} // namespace hrc::resolve
