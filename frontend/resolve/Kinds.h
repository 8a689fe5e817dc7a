// Resolves kinds. There is no polymorphism at this level, so a kind with a variable in it is left
// for inference to find.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// Null if there is no node, or if it has a variable.
const ast::Kind *resolveKind(Resolver &r, const Node *node);
/// Spreads `kind` over the parameters from the position `first` on, and the result.
void applyKind(Resolver &r, const Node &kind, size_t first, ast::TypeDecl &decl);

} // namespace hrc::resolve
