#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Records.h"
#include "frontend/resolve/Sugar.h"
#include "frontend/resolve/Terms.h"
#include "frontend/resolve/Types.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NotAPattern{"not-a-pattern", "this is not a pattern{0}"};
static constexpr DiagnosticKind NotAConstructor{
    "not-a-constructor", "`{0}` is not a constructor, so a pattern cannot apply it"};

bool namesVariable(const Node &node) {
  return node.is(Form::Name) && !node.token->qualifier &&
         (node.token->kind == TokenKind::Variable || node.token->kind == TokenKind::Operator);
}

void variablesOf(Resolver &r, const Node &node, llvm::SmallVectorImpl<const Token *> &into) {
  if (node.is(Form::As) || namesVariable(node))
    into.push_back(node.token);
  Nodes parts = node.is(Form::Annotated) ? node.parts.take_front()
                : node.is(Form::View)    ? node.parts.take_back()
                : node.is(Form::Record)  ? withoutEllipsis(r, node, /*isPattern=*/true).parts
                                         : node.parts;
  // What stands between two operands binds nothing, like the `+` of `n + 1`.
  bool isOperator = false;
  for (const Node *part : parts) {
    if (!part || part->is(Form::TypeArgument) || part->is(Form::Minus))
      continue;
    if (!isOperator)
      variablesOf(r, *part, into);
    isOperator = node.is(Form::Operators) && !isOperator;
  }
}

/// Null after an error.
const ast::Constructor *constructorNamed(Resolver &r, const Node &node) {
  if (node.is(Form::TupleConstructor))
    return r.at(node.span).tupleConstructor(node.parts.size() + 1);
  const Token &token = *node.token;
  const Entity *entity = namesVariable(node) ? findName(r, token, Namespace::Term).entity
                                             : lookUp(r, token, Namespace::Term, "constructor");
  if (entity && entity->constructor)
    return entity->constructor;
  if (entity || namesVariable(node))
    r.diagnostics.report(node.span, NotAConstructor, syntax::spellingOf(token));
  return nullptr;
}

const ast::Pattern *throughSynonym(Resolver &r, const ast::Pattern *plain) {
  const auto *con = dyn_cast<ast::ConPattern>(plain);
  if (!con || !con->constructor->synonym)
    return plain;
  const ast::Value &matcher = *con->constructor->synonym->matcher;
  return r.at(plain->span).view(useValue(r, matcher, plain->span, Origin::Generated), plain);
}

/// The variables are bound all the same, so that their uses are no further errors.
const ast::Pattern *notAPattern(Resolver &r, const Node &node, size_t first) {
  if (!node.is(Form::Invalid))
    r.diagnostics.report(node.span, NotAPattern,
                         node.is(Form::Negate) ? ": only a number can be negated in one" : "");
  llvm::SmallVector<const Token *> variables;
  variablesOf(r, node, variables);
  for (const Token *variable : variables)
    if (!r.locals.find(variable->word, first))
      bindLocal(r, *variable, first);
  return r.at(node.span).make<ast::InvalidPattern>();
}

static const ast::Pattern *appliedPattern(Resolver &r, const Node &head, Nodes arguments, Span span,
                                          size_t first) {
  const ast::Constructor *constructor = head.is(Form::Tuple)
                                            ? r.at(span).tupleConstructor(arguments.size())
                                            : constructorNamed(r, head);
  llvm::SmallVector<const ast::Pattern *, 4> fields;
  for (const Node *argument : arguments)
    fields.push_back(resolvePattern(r, *argument, first));
  return throughSynonym(r, r.at(span).conPattern(constructor, fields));
}

static const ast::Pattern *listPattern(Resolver &r, const Node &node, size_t first) {
  llvm::SmallVector<const ast::Pattern *, 4> items;
  for (const Node *item : node.parts)
    items.push_back(resolvePattern(r, *item, first));
  AstBuilder build = r.at(node.span);
  const ast::Pattern *rest = build.conPattern(build.constructor(WiredTerm::Nil));
  for (const ast::Pattern *item : llvm::reverse(items))
    rest = build.conPattern(build.constructor(WiredTerm::Cons), {item, rest});
  return rest;
}

static const ast::Pattern *typedPattern(Resolver &r, const Node &node, size_t first) {
  auto *result = r.at(node.span).make<ast::TypedPattern>();
  ImplicitVars introduced;
  {
    llvm::SaveAndRestore implicit(r.implicitVars, &introduced);
    result->type = resolveType(r, node[1]);
  }
  llvm::SmallVector<const ast::TypeVar *> vars;
  for (auto [word, var] : introduced) {
    r.typeVars.bind(word, {var, false});
    vars.push_back(var);
  }
  result->introduced = r.build.copy<const ast::TypeVar *>(vars);
  result->inner = resolvePattern(r, node[0], first);
  return result;
}

/// An overloaded string is `((== "text") -> True)`.
static const ast::Pattern *literalPattern(Resolver &r, const Literal &value, Span span) {
  AstBuilder build = r.at(span, Origin::Generated);
  if (value.kind != Literal::Kind::String || !r.dialect.hasOverloadedStrings)
    return build.literalPattern(value);
  const ast::Local *subject = build.newLocal("x#");
  const ast::Expr *test =
      build.call(WiredTerm::Equal, {build.use(subject), literalExpr(r, value, span)});
  return build.view(build.lambda(build.bindPattern(subject), test),
                    build.conPattern(build.constructor(WiredTerm::True)));
}

static bool isSuccessor(const Resolver &r, const Node &infix) {
  return r.dialect.hasNPlusKPatterns && namesVariable(infix[0]) && infix[1].is("+") &&
         infix[2].is(Form::Literal) && infix[2].token->literal->kind == Literal::Kind::Int;
}

/// `n + k` is `((\x -> (x >= k, x - k)) -> (True, n))`.
static const ast::Pattern *successorPattern(Resolver &r, const Node &node, size_t first) {
  AstBuilder build = r.at(node.span, Origin::Generated);
  const ast::Local *subject = build.newLocal("x#");
  auto withOffset = [&](WiredTerm operation) {
    return build.call(operation, {build.use(subject), resolveExpr(r, node[2])});
  };
  const ast::Expr *both =
      build.tuple({withOffset(WiredTerm::GreaterEqual), withOffset(WiredTerm::Subtract)});
  const ast::Pattern *holds = build.conPattern(build.constructor(WiredTerm::True));
  return build.view(
      build.lambda(build.bindPattern(subject), both),
      build.conPattern(build.tupleConstructor(2), {holds, resolvePattern(r, node[0], first)}));
}

const ast::Pattern *resolvePattern(Resolver &r, const Node &node, size_t first) {
  switch (node.form) {
  case Form::Wildcard:
    return r.at(node.span).make<ast::WildcardPattern>();
  case Form::Name:
    if (namesVariable(node))
      return r.build.bindPattern(bindLocal(r, *node.token, first));
    return appliedPattern(r, node, {}, node.span, first);
  case Form::As: {
    const ast::Local *local = bindLocal(r, *node.token, first);
    return r.build.bindPattern(local, resolvePattern(r, node[0], first));
  }
  case Form::Paren:
    return resolvePattern(r, node.withoutParens(), first);
  case Form::Apply: {
    const Node &head = node[0].withoutParens();
    if (!head.is(Form::Name) && !head.is(Form::TupleConstructor))
      return notAPattern(r, node, first);
    return appliedPattern(r, head, node.parts.drop_front(), node.span, first);
  }
  case Form::Operators:
    return resolvePattern(r, grouped(r, node, Namespace::Term), first);
  case Form::View: {
    const ast::Expr *function = resolveExpr(r, node[0]);
    return r.at(node.span).view(function, resolvePattern(r, node[1], first));
  }
  case Form::Infix:
    if (isSuccessor(r, node))
      return successorPattern(r, node, first);
    return appliedPattern(r, node[1], {node.parts[0], node.parts[2]}, node.span, first);
  case Form::Tuple:
    return appliedPattern(r, node, node.parts, node.span, first);
  case Form::List:
    return listPattern(r, node, first);
  case Form::Record:
    return recordPattern(r, withoutEllipsis(r, node, /*isPattern=*/true), first);
  case Form::Literal:
  case Form::Negate: {
    std::optional<Literal> value = literalIn(node);
    return value ? literalPattern(r, *value, node.span) : notAPattern(r, node, first);
  }
  case Form::Strict: {
    auto *result = r.at(node.span).make<ast::StrictPattern>();
    result->inner = resolvePattern(r, node[0], first);
    return result;
  }
  case Form::Lazy: {
    auto *result = r.at(node.span).make<ast::LazyPattern>();
    result->inner = resolvePattern(r, node[0], first);
    return result;
  }
  case Form::Annotated:
    return typedPattern(r, node, first);
  default:
    return notAPattern(r, node, first);
  }
}

} // namespace hrc::resolve
