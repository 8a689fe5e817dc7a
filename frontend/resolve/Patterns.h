// Reads as a pattern what the parser took for an expression, and binds its variables.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

bool namesVariable(const Node &node);
/// The variables that a pattern, or what was meant for one, would bind.
void variablesOf(Resolver &r, const Node &node, llvm::SmallVectorImpl<const Token *> &into);
const ast::Constructor *constructorNamed(Resolver &r, const Node &node);
/// `plain`, or the view that it stands for if its constructor is a pattern synonym.
const ast::Pattern *throughSynonym(Resolver &r, const ast::Pattern *plain);
const ast::Pattern *notAPattern(Resolver &r, const Node &node, size_t first);
/// Binds the variables. None may be bound twice from the slot `first` on.
const ast::Pattern *resolvePattern(Resolver &r, const Node &node, size_t first);

} // namespace hrc::resolve
