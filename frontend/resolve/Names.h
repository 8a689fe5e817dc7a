// Finds what a name stands for, and binds local names.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// Without an error. `:`, `,` and `~` have their built-in meanings unless they are defined.
ModuleScope::Found findName(Resolver &r, const Token &token, Namespace space);
/// Null after an error. `what` is a noun for the message.
const Entity *lookUp(Resolver &r, const Token &token, Namespace space, llvm::StringRef what);
void refer(Resolver &r, Span use, Span definition);
/// Binds a name that may be bound only once from the slot `first` on.
ast::Local *bindLocal(Resolver &r, const Token &token, size_t first);
/// In the core dialect the binders of a lambda or a `forall` are nested, so a name may come twice.
void reportHidden(Resolver &r, Name name, Span span);
const ast::Expr *makeHole(Resolver &r, Name name, Span span);
void listImportedValues(Resolver &r);
void listTypesInScope(Resolver &r);

/// A span as GHC writes it, for a message that a program can catch and print.
std::string placeOf(const Resolver &r, Span span);

} // namespace hrc::resolve
