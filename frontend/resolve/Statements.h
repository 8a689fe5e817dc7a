// Reduces `do` blocks and list comprehensions to calls.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

const ast::Expr *doBlock(Resolver &r, const Node &node);
const ast::Expr *comprehension(Resolver &r, const Node &node);

} // namespace hrc::resolve
