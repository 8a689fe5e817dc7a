// Resolves `data`, `newtype` and `type` declarations. However a constructor is declared, it gets
// one closed signature.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

ast::TypeDecl *newTypeDecl(Resolver &r, Name name, Span span);
ast::Constructor *newConstructor(Resolver &r, Name name, const ast::TypeDecl &owner,
                                 const ast::Type *type);
/// Makes the name of a data type, a synonym or a class.
ast::TypeDecl *declareType(Resolver &r, const Node &node);
/// Gives it its parameters, and the kinds that are written.
void defineHead(Resolver &r, const Node &head, const Node *kindSignature, ast::TypeDecl &decl);
/// Gives a data type its constructors and selectors, or a synonym its right side.
void defineType(Resolver &r, const Node &node, ast::TypeDecl &decl);
void cutSynonymCycles(Resolver &r);

} // namespace hrc::resolve
