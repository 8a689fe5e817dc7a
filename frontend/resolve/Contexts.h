// Resolves constraints. Later stages give them the kind of ordinary types, so it is here that a
// type in the place of a class, or a class in the place of a type, is refused.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// The constraints before a `=>`, with their tuples flattened.
TypeList resolveContext(Resolver &r, const Node &node);
/// One class, applied or not.
const ast::Type *resolveConstraint(Resolver &r, const Node &node);
/// The context of `data Eq a => T a` means nothing, but must make sense.
void checkDataContext(Resolver &r, const Node &node);

/// The class at the head of a constraint, also through synonyms, or null.
const ast::Class *classOf(const Resolver &r, const ast::Type *constraint);
/// `type`, or after an error an invalid one if it is a constraint.
const ast::Type *refuseConstraint(Resolver &r, const ast::Type *type);

} // namespace hrc::resolve
