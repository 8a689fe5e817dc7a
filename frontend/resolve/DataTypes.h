// Resolves `data`, `newtype` and `type` declarations. However a constructor is declared, it gets
// one closed signature.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

void declareType(Resolver &r, const Node &node);
void defineType(Resolver &r, const Node &node, ast::TypeDecl &decl);
void cutSynonymCycles(Resolver &r);

} // namespace hrc::resolve
