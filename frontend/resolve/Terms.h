// Resolves the expressions that the AST has a form for.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// Remembers the use, if the type of the value has to be inferred first.
const ast::Expr *useValue(Resolver &r, const ast::Value &value, Span span, Origin origin);
/// Also for a pattern synonym.
const ast::Expr *constructorExpr(Resolver &r, const ast::Constructor &constructor, Span span,
                                 Origin origin);
/// `fromString "text"` if strings are overloaded, and otherwise the literal.
const ast::Expr *literalExpr(Resolver &r, const Literal &value, Span span);
const ast::Expr *resolveName(Resolver &r, const Token &token, Span span, Span region);
llvm::SmallVector<ast::Clause, 4> resolveClauses(Resolver &r, Nodes nodes);
ast::Guard resolveGuard(Resolver &r, const Node &statement);
llvm::SmallVector<const ast::Expr *, 4> resolveExprs(Resolver &r, Nodes nodes);
const ast::Expr *resolveExpr(Resolver &r, const Node &node);

} // namespace hrc::resolve
