// Reduces the other expressions to those that the AST has a form for. Each node that is made keeps
// the span and the origin of what was written, so that later messages can speak of that.
#include "frontend/ast/Wired.h"
#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NoBind{
    "no-bind", "`{0}do` joins its statements with `{0}>>=`, which is not in scope"};

const ast::Expr *Resolver::sugar(const Node &node) {
  switch (node.form) {
  case Form::If: {
    const ast::Expr *condition = expression(node[0]);
    const ast::Expr *then = expression(node[1]);
    return conditional(condition, then, expression(node[2]), node.span, Origin::If);
  }
  case Form::Negate:
    return negation(node);
  case Form::Tuple:
    return tupleExpr(node);
  case Form::TupleConstructor:
    return entityExpr(constructorNamed(node), node.span);
  case Form::Range:
    return range(node);
  case Form::LeftSection:
    return leftSection(node);
  case Form::RightSection:
    return rightSection(node);
  case Form::LambdaCase:
    return lambdaCase(node);
  case Form::Do:
    return doBlock(node);
  case Form::Comprehension:
    return comprehension(node);
  case Form::Record:
    return recordExpr(node);
  default:
    return make<ast::InvalidExpr>(node.span);
  }
}

/// `case condition of True -> then; False -> otherwise`
const ast::Expr *Resolver::conditional(const ast::Expr *condition, const ast::Expr *then,
                                       const ast::Expr *otherwise, Span span, Origin origin) {
  auto branch = [&](Name truth, const ast::Expr *body) {
    return clauseOf(conPattern(wired(truth, Namespace::Term, span), {}, condition->span), body,
                    body->span);
  };
  return match(condition, {branch(wired::True, then), branch(wired::False, otherwise)}, span,
               origin);
}

std::optional<Literal> Resolver::literalIn(const Node &node) {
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

const ast::Expr *Resolver::negation(const Node &node) {
  if (std::optional<Literal> value = literalIn(node))
    return literal(*value, node.span);
  Span sign{node.span.begin, node.span.begin + 1};
  return call(entityExpr(wired(wired::Negate, Namespace::Term, sign), sign, Origin::Operator),
              expression(node[0]), node.span, Origin::Operator);
}

const ast::Expr *Resolver::tupleExpr(const Node &node) {
  const Entity *entity = tuple(node.parts.size(), Namespace::Term, node.span);
  llvm::SmallVector<const ast::Expr *, 4> items;
  for (const Node *item : node.parts)
    items.push_back(expression(*item));
  return call(entityExpr(entity, node.span, Origin::Tuple), items, node.span, Origin::Tuple);
}

const ast::Expr *Resolver::range(const Node &node) {
  llvm::SmallVector<const ast::Expr *, 3> bounds;
  for (const Node *bound : node.parts)
    if (bound)
      bounds.push_back(expression(*bound));
  Name function = node.parts[1] ? (node.parts[2] ? wired::EnumFromThenTo : wired::EnumFromThen)
                                : (node.parts[2] ? wired::EnumFromTo : wired::EnumFrom);
  return call(entityExpr(wired(function, Namespace::Term, node.span), node.span, Origin::Range),
              bounds, node.span, Origin::Range);
}

/// `(e +)` is `(+) e`.
const ast::Expr *Resolver::leftSection(const Node &node) {
  const Node &operand = grouped(node[0], Namespace::Term);
  checkSection(operand, node[1], Fixity::Side::Left);
  const ast::Expr *left = expression(operand);
  return call(name(*node[1].token, node[1].span, node.span), left, node.span, Origin::Section);
}

/// `(+ e)` is `let y = e in \x -> x + y`, so that all calls share `e`.
const ast::Expr *Resolver::rightSection(const Node &node) {
  const ast::Expr *head = name(*node[0].token, node[0].span, node.span);
  const Node &operand = grouped(node[1], Namespace::Term);
  checkSection(operand, node[0], Fixity::Side::Right);
  const ast::Expr *right = expression(operand);

  llvm::ArrayRef<ast::Binding> shared;
  const auto *constant = llvm::dyn_cast<ast::LiteralExpr>(right);
  bool isValue =
      llvm::isa<ast::LocalExpr, ast::GlobalExpr, ast::ConExpr, ast::FunctionExpr>(right) ||
      (constant && constant->literal.kind != Literal::Kind::String);
  if (!isValue) {
    const ast::Local *local = newLocal("y#", right->span);
    shared = copy<ast::Binding>(ast::Binding{bindPattern(local), right});
    right = localExpr(local, right->span, Origin::Section);
  }
  const ast::Local *left = newLocal("x#", node.span);
  const ast::Expr *body =
      call(head, {localExpr(left, node.span, Origin::Section), right}, node.span, Origin::Section);
  return let(shared,
             lambda(clauseOf(bindPattern(left), body, node.span), node.span, Origin::Section),
             node.span, Origin::Section);
}

const ast::Expr *Resolver::lambdaCase(const Node &node) {
  if (!node.parts.empty())
    return lambda(clauses(node.parts), node.span, Origin::Written);
  const ast::Local *local = newLocal("x#", node.span);
  const ast::Expr *body =
      match(localExpr(local, node.span, Origin::Written), {}, node.span, Origin::Written);
  return lambda(clauseOf(bindPattern(local), body, node.span), node.span, Origin::Written);
}

/// `p <- e; rest` is `e >>= \p -> rest`, and `e; rest` is `e >>= \_ -> rest`.
const ast::Expr *Resolver::doBlock(const Node &node) {
  Token bind = *node.token;
  bind.word = context.lexicon.word(">>=");
  bind.kind = TokenKind::Operator;
  bool hasBind = node.parts.size() == 1 || (!bind.qualifier && locals.find(bind.word)) ||
                 find(bind, Namespace::Term).entity;
  if (!hasBind && !scope.excuses(bind.word))
    diagnostics.report(bind.span, NoBind, bind.qualifier ? bind.qualifier->text.str() + "." : "");

  Frame frame(*this);
  llvm::SmallVector<std::pair<const ast::Expr *, ast::Guard>, 4> steps;
  for (const Node *statement : node.parts.drop_back()) {
    const ast::Expr *join = nullptr;
    if (!statement->is(Form::Block)) {
      join = hasBind ? name(bind, statement->span, {}) : make<ast::InvalidExpr>(statement->span);
      const_cast<ast::Expr *>(join)->origin = Origin::Do;
      hasBind = !llvm::isa<ast::InvalidExpr>(join);
    }
    steps.emplace_back(join, guard(*statement));
  }

  const ast::Expr *rest = expression(node.last());
  for (size_t index = steps.size(); index-- > 0;) {
    auto [join, step] = steps[index];
    Span span = node[index].span;
    if (!join) {
      rest = let(step.bindings, rest, span, Origin::Do);
      continue;
    }
    const ast::Pattern *result = step.pattern ? step.pattern : make<ast::WildcardPattern>(span);
    const ast::Expr *continuation = lambda(clauseOf(result, rest, span), span, Origin::Do);
    rest = call(join, {step.value, continuation}, span, Origin::Do);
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
const ast::Expr *Resolver::comprehension(const Node &node) {
  constexpr Origin Made = Origin::Comprehension;
  Frame frame(*this);
  const ast::Local *cons = newLocal("cons#", node.span);
  llvm::SmallVector<const ast::Local *, 4> rests{newLocal("nil#", node.span)};
  llvm::SmallVector<ast::Guard, 4> qualifiers;
  for (const Node *statement : node.parts.drop_front()) {
    qualifiers.push_back(guard(*statement));
    if (qualifiers.back().pattern)
      rests.push_back(newLocal("rest#", statement->span));
  }

  auto rest = [&](Span span) { return localExpr(rests.back(), span, Made); };
  auto library = [&](Name function, Span span) {
    return entityExpr(wired(function, Namespace::Term, span), span, Made);
  };
  const ast::Expr *item = expression(node[0]);
  const ast::Expr *body =
      call(localExpr(cons, item->span, Made), {item, rest(item->span)}, item->span, Made);
  for (size_t index = qualifiers.size(); index-- > 0;) {
    const ast::Guard &qualifier = qualifiers[index];
    Span span = node[index + 1].span;
    if (!qualifier.value) {
      body = let(qualifier.bindings, body, span, Made);
    } else if (!qualifier.pattern) {
      body = conditional(qualifier.value, body, rest(span), span, Origin::If);
    } else {
      llvm::SmallVector<ast::Clause, 2> step{
          clauseOf({qualifier.pattern, bindPattern(rests.pop_back_val())}, body, span)};
      if (canFail(qualifier.pattern)) {
        const ast::Local *skipped = newLocal("rest#", span);
        step.push_back(clauseOf({make<ast::WildcardPattern>(span), bindPattern(skipped)},
                                localExpr(skipped, span, Made), span));
      }
      body = call(library(wired::Each, span),
                  {qualifier.value, rest(span), lambda(step, span, Made)}, span, Made);
    }
  }
  ast::Clause producer = clauseOf({bindPattern(cons), bindPattern(rests.front())}, body, node.span);
  return call(library(wired::Build, node.span), lambda(producer, node.span, Made), node.span, Made);
}

} // namespace hrc::resolve
