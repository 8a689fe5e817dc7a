// Resolves the expressions that the AST has a form for.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

const ast::Expr *entityExpr(Resolver &r, const Entity *entity, Span span,
                            Origin origin = Origin::Written);
const ast::Expr *resolveName(Resolver &r, const Token &token, Span span, Span region);
llvm::SmallVector<ast::Clause, 4> resolveClauses(Resolver &r, Nodes nodes);
ast::Guard resolveGuard(Resolver &r, const Node &statement);
llvm::SmallVector<const ast::Expr *, 4> resolveExprs(Resolver &r, Nodes nodes);
const ast::Expr *resolveExpr(Resolver &r, const Node &node);

} // namespace hrc::resolve
