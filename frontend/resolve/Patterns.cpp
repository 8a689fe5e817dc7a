// Reads as a pattern what the parser took for an expression, and binds its variables.
#include "frontend/ast/Wired.h"
#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NotAPattern{"not-a-pattern", "this is not a pattern{0}"};
static constexpr DiagnosticKind NotAConstructor{
    "not-a-constructor", "`{0}` is not a constructor, so a pattern cannot apply it"};

const ast::Pattern *Resolver::bindPattern(const ast::Local *local, const ast::Pattern *inner) {
  auto *node = make<ast::BindPattern>({local->span.begin, (inner ? inner->span : local->span).end});
  node->local = local;
  node->inner = inner;
  return node;
}

const ast::Pattern *Resolver::conPattern(const Entity *entity,
                                         llvm::ArrayRef<const ast::Pattern *> fields, Span span) {
  if (!entity)
    return make<ast::InvalidPattern>(span);
  auto *node = make<ast::ConPattern>(span);
  node->constructor = entity->constructor;
  node->fields = copy(fields);
  return node;
}

bool Resolver::namesVariable(const Node &node) {
  return node.is(Form::Name) && !node.token->qualifier &&
         (node.token->kind == TokenKind::Variable || node.token->kind == TokenKind::Operator);
}

void Resolver::variablesOf(const Node &node, llvm::SmallVectorImpl<const Token *> &into) {
  if (node.is(Form::As) || (namesVariable(node) && node.token->kind == TokenKind::Variable))
    into.push_back(node.token);
  for (const Node *part : node.is(Form::Annotated) ? node.parts.take_front() : node.parts)
    if (part && !part->is(Form::TypeArgument))
      variablesOf(*part, into);
}

/// Null after an error.
const Entity *Resolver::constructorNamed(const Node &node) {
  if (node.is(Form::TupleConstructor))
    return tuple(node.parts.size() + 1, Namespace::Term, node.span);
  const Token &token = *node.token;
  const Entity *entity = namesVariable(node) ? find(token, Namespace::Term).entity
                                             : lookUp(token, Namespace::Term, "constructor");
  if (entity && entity->constructor)
    return entity;
  if (entity || namesVariable(node))
    diagnostics.report(node.span, NotAConstructor, syntax::spellingOf(token));
  return nullptr;
}

/// The variables are bound all the same, so that their uses are no further errors.
const ast::Pattern *Resolver::notAPattern(const Node &node, size_t first) {
  if (!node.is(Form::Invalid))
    diagnostics.report(node.span, NotAPattern,
                       node.is(Form::Negate) ? ": only a number can be negated in one" : "");
  llvm::SmallVector<const Token *> variables;
  variablesOf(node, variables);
  for (const Token *variable : variables)
    if (!locals.find(variable->word, first))
      bindLocal(*variable, first);
  return make<ast::InvalidPattern>(node.span);
}

const ast::Pattern *Resolver::appliedPattern(const Node &head, Nodes arguments, Span span,
                                             size_t first) {
  const Entity *entity = head.is(Form::Tuple) ? tuple(arguments.size(), Namespace::Term, span)
                                              : constructorNamed(head);
  llvm::SmallVector<const ast::Pattern *, 4> fields;
  for (const Node *argument : arguments)
    fields.push_back(pattern(*argument, first));
  return conPattern(entity, fields, span);
}

const ast::Pattern *Resolver::listPattern(const Node &node, size_t first) {
  llvm::SmallVector<const ast::Pattern *, 4> items;
  for (const Node *item : node.parts)
    items.push_back(pattern(*item, first));
  const ast::Pattern *rest =
      conPattern(wired(wired::Nil, Namespace::Term, node.span), {}, node.span);
  const Entity *cons = wired(wired::Cons, Namespace::Term, node.span);
  for (const ast::Pattern *item : llvm::reverse(items))
    rest = conPattern(cons, {item, rest}, node.span);
  return rest;
}

const ast::Pattern *Resolver::typedPattern(const Node &node, size_t first) {
  auto *result = make<ast::TypedPattern>(node.span);
  llvm::SmallMapVector<const Word *, ast::TypeVar *, 8> introduced;
  {
    llvm::SaveAndRestore implicit(implicitVars, &introduced);
    result->type = type(node[1]);
  }
  llvm::SmallVector<const ast::TypeVar *> vars;
  for (auto [word, var] : introduced) {
    typeVars.bind(word, {var, false});
    vars.push_back(var);
  }
  result->introduced = copy<const ast::TypeVar *>(vars);
  result->inner = pattern(node[0], first);
  return result;
}

const ast::Pattern *Resolver::pattern(const Node &node, size_t first) {
  switch (node.form) {
  case Form::Wildcard:
    return make<ast::WildcardPattern>(node.span);
  case Form::Name:
    if (namesVariable(node))
      return bindPattern(bindLocal(*node.token, first));
    return appliedPattern(node, {}, node.span, first);
  case Form::As: {
    const ast::Local *local = bindLocal(*node.token, first);
    return bindPattern(local, pattern(node[0], first));
  }
  case Form::Paren:
    return pattern(node.withoutParens(), first);
  case Form::Apply: {
    const Node &head = node[0].withoutParens();
    if (!head.is(Form::Name) && !head.is(Form::TupleConstructor))
      return notAPattern(node, first);
    return appliedPattern(head, node.parts.drop_front(), node.span, first);
  }
  case Form::Operators:
    return pattern(grouped(node, Namespace::Term), first);
  case Form::Infix:
    return appliedPattern(node[1], {node.parts[0], node.parts[2]}, node.span, first);
  case Form::Tuple:
    return appliedPattern(node, node.parts, node.span, first);
  case Form::List:
    return listPattern(node, first);
  case Form::Record:
    return recordPattern(node, first);
  case Form::Literal:
  case Form::Negate: {
    std::optional<Literal> value = literalIn(node);
    if (!value)
      return notAPattern(node, first);
    auto *result = make<ast::LiteralPattern>(node.span);
    result->literal = *value;
    return result;
  }
  case Form::Strict: {
    auto *result = make<ast::StrictPattern>(node.span);
    result->inner = pattern(node[0], first);
    return result;
  }
  case Form::Lazy: {
    auto *result = make<ast::LazyPattern>(node.span);
    result->inner = pattern(node[0], first);
    return result;
  }
  case Form::Annotated:
    return typedPattern(node, first);
  default:
    return notAPattern(node, first);
  }
}

} // namespace hrc::resolve
