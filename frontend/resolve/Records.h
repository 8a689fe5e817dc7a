// Reduces records to constructors: a field's name stands for a position, a selector is a function
// of one clause for each constructor that has the field, and an update is a `case`.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// The record with `f = f` for each field that its `..` stands for.
const Node &withoutEllipsis(Resolver &r, const Node &record, bool isPattern);
const ast::Pattern *recordPattern(Resolver &r, const Node &node, size_t first);
const ast::Expr *recordExpr(Resolver &r, const Node &node);
const ast::Expr *selectorBody(Resolver &r, llvm::ArrayRef<const ast::Constructor *> constructors,
                              Name field, Span span);
void declareSelectors(Resolver &r, const ast::TypeDecl &decl, llvm::ArrayRef<const Token *> names);

} // namespace hrc::resolve
