// Resolves instances, written and derived. Each is a value for its dictionary, and one for each
// method that it defines.
#pragma once

#include "frontend/resolve/Values.h"

namespace hrc::resolve {

/// Adds the methods to `top`.
void declareInstance(Resolver &r, const Node &node, TopLevel &top);
/// The `deriving` clause of `subject`.
void deriveForType(Resolver &r, const Node &clause, const ast::TypeDecl &subject);
void deriveStandalone(Resolver &r, const Node &node);

} // namespace hrc::resolve
