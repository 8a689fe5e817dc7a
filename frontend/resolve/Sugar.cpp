#include "frontend/resolve/Sugar.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Records.h"
#include "frontend/resolve/Statements.h"
#include "frontend/resolve/Terms.h"

namespace hrc::resolve {

static const ast::Expr *negation(Resolver &r, const Node &node) {
  if (std::optional<Literal> value = literalIn(node))
    return r.at(node.span).literal(*value);
  Span sign{node.span.begin, node.span.begin + 1};
  return r.at(node.span, Origin::Operator)
      .call(r.at(sign, Origin::Operator).use(WiredTerm::Negate), resolveExpr(r, node[0]));
}

static const ast::Expr *range(Resolver &r, const Node &node) {
  WiredTerm function = node.parts[1]
                           ? (node.parts[2] ? WiredTerm::EnumFromThenTo : WiredTerm::EnumFromThen)
                           : (node.parts[2] ? WiredTerm::EnumFromTo : WiredTerm::EnumFrom);
  return r.at(node.span, Origin::Range).call(function, resolveExprs(r, node.parts));
}

/// `(e +)` is `(+) e`.
static const ast::Expr *leftSection(Resolver &r, const Node &node) {
  const Node &operand = grouped(r, node[0], Namespace::Term);
  checkSection(r, operand, node[1], Fixity::Side::Left);
  const ast::Expr *left = resolveExpr(r, operand);
  return r.at(node.span, Origin::Section)
      .call(resolveName(r, *node[1].token, node[1].span, node.span), left);
}

/// An expression for `value` that may stand under a lambda without work being done again. What has
/// to be computed is added to `shared`.
static const ast::Expr *share(Resolver &r, const ast::Expr *value,
                              llvm::SmallVectorImpl<ast::Binding> &shared) {
  const auto *constant = dyn_cast<ast::LiteralExpr>(value);
  if (isa<ast::LocalExpr, ast::GlobalExpr, ast::ConExpr, ast::FunctionExpr>(value) ||
      (constant && constant->literal.kind != Literal::Kind::String))
    return value;
  AstBuilder build = r.at(value->span, Origin::Section);
  const ast::Local *local = build.newLocal("y#");
  shared.push_back({build.bindPattern(local), value});
  return build.use(local);
}

/// `(+ e)` is `let y = e in \x -> x + y`, so that all calls share `e`.
static const ast::Expr *rightSection(Resolver &r, const Node &node) {
  const ast::Expr *head = resolveName(r, *node[0].token, node[0].span, node.span);
  const Node &operand = grouped(r, node[1], Namespace::Term);
  checkSection(r, operand, node[0], Fixity::Side::Right);
  llvm::SmallVector<ast::Binding, 1> shared;
  const ast::Expr *right = share(r, resolveExpr(r, operand), shared);

  AstBuilder build = r.at(node.span, Origin::Section);
  const ast::Local *left = build.newLocal("x#");
  const ast::Expr *body = build.call(head, {build.use(left), right});
  return build.let(shared, build.lambda(build.bindPattern(left), body));
}

/// `(e,)` is `let y = e in \x -> (y, x)`.
static const ast::Expr *tupleSection(Resolver &r, const Node &node) {
  AstBuilder build = r.at(node.span, Origin::Section);
  llvm::SmallVector<ast::Binding, 2> shared;
  llvm::SmallVector<const ast::Pattern *, 2> parameters;
  llvm::SmallVector<const ast::Expr *, 4> items;
  for (const Node *item : node.parts) {
    const ast::Local *missing = item ? nullptr : build.newLocal("x#");
    if (missing)
      parameters.push_back(build.bindPattern(missing));
    items.push_back(missing ? build.use(missing) : share(r, resolveExpr(r, *item), shared));
  }
  return build.let(shared, build.lambda(parameters, r.at(node.span, Origin::Tuple).tuple(items)));
}

static const ast::Expr *lambdaCase(Resolver &r, const Node &node) {
  AstBuilder build = r.at(node.span);
  if (!node.parts.empty())
    return build.function(resolveClauses(r, node.parts));
  const ast::Local *local = build.newLocal("x#");
  return build.lambda(build.bindPattern(local), build.match(build.use(local), {}));
}

/// `case () of _ | guards`, so that a failure does not fall through to an outer clause.
static const ast::Expr *multiWayIf(Resolver &r, const Node &node) {
  AstBuilder build = r.at(node.span, Origin::Generated);
  return build.match(build.tuple({}), build.clause(build.wildcard(), resolveExpr(r, node[0])));
}

const ast::Expr *desugar(Resolver &r, const Node &node) {
  switch (node.form) {
  case Form::If: {
    const ast::Expr *condition = resolveExpr(r, node[0]);
    const ast::Expr *then = resolveExpr(r, node[1]);
    return r.at(node.span, Origin::If).conditional(condition, then, resolveExpr(r, node[2]));
  }
  case Form::Negate:
    return negation(r, node);
  case Form::Tuple:
    return r.at(node.span, Origin::Tuple).tuple(resolveExprs(r, node.parts));
  case Form::TupleConstructor:
    return r.at(node.span).use(constructorNamed(r, node));
  case Form::TupleSection:
    return tupleSection(r, node);
  case Form::MultiWayIf:
    return multiWayIf(r, node);
  case Form::Range:
    return range(r, node);
  case Form::LeftSection:
    return leftSection(r, node);
  case Form::RightSection:
    return rightSection(r, node);
  case Form::LambdaCase:
    return lambdaCase(r, node);
  case Form::Do:
    return doBlock(r, node);
  case Form::Comprehension:
    return comprehension(r, node);
  case Form::Record:
    return recordExpr(r, withoutEllipsis(r, node, /*isPattern=*/false));
  default:
    return r.at(node.span).make<ast::InvalidExpr>();
  }
}

std::optional<Literal> literalIn(const Node &node) {
  const Node &operand = node.is(Form::Negate) ? node[0] : node;
  if (!operand.is(Form::Literal))
    return std::nullopt;
  Literal value = *operand.token->literal;
  if (!node.is(Form::Negate))
    return value;
  if (value.kind != Literal::Kind::Int && value.kind != Literal::Kind::Double)
    return std::nullopt;
  value.isNegated = true;
  value.integer = static_cast<int64_t>(-static_cast<uint64_t>(value.integer));
  value.real = -value.real;
  return value;
}

} // namespace hrc::resolve
