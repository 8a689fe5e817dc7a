#include "frontend/resolve/Sugar.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Records.h"
#include "frontend/resolve/Terms.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NoBind{
    "no-bind", "`{0}do` joins its statements with `{0}>>=`, which is not in scope"};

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

/// `(+ e)` is `let y = e in \x -> x + y`, so that all calls share `e`.
static const ast::Expr *rightSection(Resolver &r, const Node &node) {
  const ast::Expr *head = resolveName(r, *node[0].token, node[0].span, node.span);
  const Node &operand = grouped(r, node[1], Namespace::Term);
  checkSection(r, operand, node[0], Fixity::Side::Right);
  const ast::Expr *right = resolveExpr(r, operand);

  llvm::ArrayRef<ast::Binding> shared;
  const auto *constant = llvm::dyn_cast<ast::LiteralExpr>(right);
  bool isValue =
      llvm::isa<ast::LocalExpr, ast::GlobalExpr, ast::ConExpr, ast::FunctionExpr>(right) ||
      (constant && constant->literal.kind != Literal::Kind::String);
  if (!isValue) {
    const ast::Local *local = r.at(right->span).newLocal("y#");
    shared = r.build.copy<ast::Binding>(ast::Binding{r.build.bindPattern(local), right});
    right = r.at(right->span, Origin::Section).use(local);
  }
  const ast::Local *left = r.at(node.span).newLocal("x#");
  const ast::Expr *body = r.at(node.span, Origin::Section)
                              .call(head, {r.at(node.span, Origin::Section).use(left), right});
  return r.at(node.span, Origin::Section)
      .let(shared, r.at(node.span, Origin::Section)
                       .function(r.at(node.span).clause(r.build.bindPattern(left), body)));
}

static const ast::Expr *lambdaCase(Resolver &r, const Node &node) {
  if (!node.parts.empty())
    return r.at(node.span).function(resolveClauses(r, node.parts));
  const ast::Local *local = r.at(node.span).newLocal("x#");
  const ast::Expr *body = r.at(node.span).match(r.at(node.span).use(local), {});
  return r.at(node.span).function(r.at(node.span).clause(r.build.bindPattern(local), body));
}

/// `p <- e; rest` is `e >>= \p -> rest`, and `e; rest` is `e >>= \_ -> rest`.
static const ast::Expr *doBlock(Resolver &r, const Node &node) {
  Token bind = *node.token;
  bind.word = r.compilation.lexicon.word(">>=");
  bind.kind = TokenKind::Operator;
  bool hasBind = node.parts.size() == 1 || (!bind.qualifier && r.locals.find(bind.word)) ||
                 findName(r, bind, Namespace::Term).entity;
  if (!hasBind && !r.scope.excuses(bind.word))
    r.diagnostics.report(bind.span, NoBind, bind.qualifier ? bind.qualifier->text.str() + "." : "");

  LexicalScope lexical(r);
  llvm::SmallVector<std::pair<const ast::Expr *, ast::Guard>, 4> steps;
  for (const Node *statement : node.parts.drop_back()) {
    const ast::Expr *join = nullptr;
    if (!statement->is(Form::Block)) {
      join = hasBind ? resolveName(r, bind, statement->span, {})
                     : r.at(statement->span).make<ast::InvalidExpr>();
      const_cast<ast::Expr *>(join)->origin = Origin::Do;
      hasBind = !llvm::isa<ast::InvalidExpr>(join);
    }
    steps.emplace_back(join, resolveGuard(r, *statement));
  }

  const ast::Expr *rest = resolveExpr(r, node.last());
  for (size_t index = steps.size(); index-- > 0;) {
    auto [join, step] = steps[index];
    Span span = node[index].span;
    if (!join) {
      rest = r.at(span, Origin::Do).let(step.bindings, rest);
      continue;
    }
    const ast::Pattern *result =
        step.pattern ? step.pattern : r.at(span).make<ast::WildcardPattern>();
    const ast::Expr *continuation =
        r.at(span, Origin::Do).function(r.at(span).clause(result, rest));
    rest = r.at(span, Origin::Do).call(join, {step.value, continuation});
  }
  return rest;
}

static bool canFail(const ast::Pattern *pattern) {
  if (const auto *bind = llvm::dyn_cast<ast::BindPattern>(pattern))
    return bind->inner && canFail(bind->inner);
  if (const auto *strict = llvm::dyn_cast<ast::StrictPattern>(pattern))
    return canFail(strict->inner);
  if (const auto *typed = llvm::dyn_cast<ast::TypedPattern>(pattern))
    return canFail(typed->inner);
  if (const auto *con = llvm::dyn_cast<ast::ConPattern>(pattern))
    return con->constructor->owner->constructors.size() != 1 || llvm::any_of(con->fields, canFail);
  return llvm::isa<ast::LiteralPattern>(pattern);
}

/// `[e | qualifiers]` is `build (\cons nil -> Q)`, which makes no list but the result. With `rest`
/// for the items that come after, at first `nil`, Q is by the first qualifier:
///
///     none        cons e rest
///     p <- xs     each xs rest (\case p rest' -> Q; _ rest' -> rest')
///     condition   if condition then Q else rest
///     let ...     let ... in Q
static const ast::Expr *comprehension(Resolver &r, const Node &node) {
  constexpr Origin Made = Origin::Comprehension;
  LexicalScope lexical(r);
  const ast::Local *cons = r.at(node.span).newLocal("cons#");
  llvm::SmallVector<const ast::Local *, 4> rests{r.at(node.span).newLocal("nil#")};
  llvm::SmallVector<ast::Guard, 4> qualifiers;
  for (const Node *statement : node.parts.drop_front()) {
    qualifiers.push_back(resolveGuard(r, *statement));
    if (qualifiers.back().pattern)
      rests.push_back(r.at(statement->span).newLocal("rest#"));
  }

  auto rest = [&](Span span) { return r.at(span, Made).use(rests.back()); };
  const ast::Expr *item = resolveExpr(r, node[0]);
  const ast::Expr *body =
      r.at(item->span, Made).call(r.at(item->span, Made).use(cons), {item, rest(item->span)});
  for (size_t index = qualifiers.size(); index-- > 0;) {
    const ast::Guard &qualifier = qualifiers[index];
    Span span = node[index + 1].span;
    if (!qualifier.value) {
      body = r.at(span, Made).let(qualifier.bindings, body);
    } else if (!qualifier.pattern) {
      body = r.at(span, Origin::If).conditional(qualifier.value, body, rest(span));
    } else {
      llvm::SmallVector<ast::Clause, 2> step{
          r.at(span).clause({qualifier.pattern, r.build.bindPattern(rests.pop_back_val())}, body)};
      if (canFail(qualifier.pattern)) {
        const ast::Local *skipped = r.at(span).newLocal("rest#");
        step.push_back(r.at(span).clause(
            {r.at(span).make<ast::WildcardPattern>(), r.build.bindPattern(skipped)},
            r.at(span, Made).use(skipped)));
      }
      body = r.at(span, Made)
                 .call(WiredTerm::Each,
                       {qualifier.value, rest(span), r.at(span, Made).function(step)});
    }
  }
  ast::Clause producer =
      r.at(node.span).clause({r.build.bindPattern(cons), r.build.bindPattern(rests.front())}, body);
  return r.at(node.span, Made).call(WiredTerm::Build, r.at(node.span, Made).function(producer));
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
    return recordExpr(r, node);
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
  if (value.kind == Literal::Kind::Int)
    value.integer = static_cast<int64_t>(-static_cast<uint64_t>(value.integer));
  else if (value.kind == Literal::Kind::Double)
    value.real = -value.real;
  else
    return std::nullopt;
  return value;
}

} // namespace hrc::resolve
