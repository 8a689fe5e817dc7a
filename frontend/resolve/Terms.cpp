// Resolves the expressions that the AST has a form for.
#include "frontend/ast/Wired.h"
#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

static constexpr DiagnosticKind PatternAsExpression{
    "pattern-as-expression",
    "`{0}` is part of a pattern, and this is an expression\nAn operator needs a space on both "
    "sides or on neither."};
static constexpr DiagnosticKind NoSelector{
    "no-selector", "the field `{0}` has a hidden type, so it is not a function\n"
                   "Match on its constructor instead."};

// ----- Making expressions -----

const ast::Expr *Resolver::localExpr(const ast::Local *local, Span span, Origin origin) {
  auto *node = make<ast::LocalExpr>(span, origin);
  node->local = local;
  return node;
}

const ast::Expr *Resolver::entityExpr(const Entity *entity, Span span, Origin origin) {
  if (entity && entity->constructor) {
    auto *node = make<ast::ConExpr>(span, origin);
    node->constructor = entity->constructor;
    return node;
  }
  if (entity && entity->value) {
    if (entity->module == &module && !entity->value->signature)
      unsignedUses.insert(entity->value);
    auto *node = make<ast::GlobalExpr>(span, origin);
    node->value = entity->value;
    return node;
  }
  if (entity)
    diagnostics.report(span, NoSelector, entity->name);
  return make<ast::InvalidExpr>(span);
}

const ast::Expr *Resolver::literal(const Literal &value, Span span) {
  auto *node = make<ast::LiteralExpr>(span);
  node->literal = value;
  return node;
}

const ast::Expr *Resolver::spine(const ast::Expr *head,
                                 llvm::SmallVectorImpl<ast::Argument> &arguments, Span span,
                                 Origin origin) {
  if (arguments.empty())
    return head;
  if (const auto *inner = llvm::dyn_cast<ast::ApplyExpr>(head)) {
    arguments.insert(arguments.begin(), inner->arguments.begin(), inner->arguments.end());
    head = inner->head;
  }
  auto *node = make<ast::ApplyExpr>(span, origin);
  node->head = head;
  node->arguments = copy<ast::Argument>(arguments);
  return node;
}

const ast::Expr *Resolver::call(const ast::Expr *head, llvm::ArrayRef<const ast::Expr *> values,
                                Span span, Origin origin) {
  llvm::SmallVector<ast::Argument, 4> arguments;
  for (const ast::Expr *value : values)
    arguments.push_back({value, nullptr, value->span});
  return spine(head, arguments, span, origin);
}

const ast::Expr *Resolver::lambda(llvm::ArrayRef<ast::Clause> clauses, Span span, Origin origin) {
  auto *node = make<ast::FunctionExpr>(span, origin);
  node->clauses = copy(clauses);
  return node;
}

const ast::Expr *Resolver::match(const ast::Expr *scrutinee, llvm::ArrayRef<ast::Clause> clauses,
                                 Span span, Origin origin) {
  auto *node = make<ast::CaseExpr>(span, origin);
  node->scrutinee = scrutinee;
  node->clauses = copy(clauses);
  return node;
}

const ast::Expr *Resolver::let(llvm::ArrayRef<ast::Binding> bindings, const ast::Expr *body,
                               Span span, Origin origin) {
  if (bindings.empty())
    return body;
  auto *node = make<ast::LetExpr>(span, origin);
  node->bindings = bindings;
  node->body = body;
  return node;
}

ast::Clause Resolver::clauseOf(llvm::ArrayRef<const ast::Pattern *> patterns, const ast::Expr *body,
                               Span span) {
  return {span, copy(patterns), body};
}

// ----- Expressions as written -----

/// `region` is where an error may come from taking the name for another.
const ast::Expr *Resolver::name(const Token &token, Span span, Span region) {
  if (const LocalEntry *entry = token.qualifier ? nullptr : locals.find(token.word)) {
    refer(token.span, entry->local->span);
    return localExpr(entry->local, span, Origin::Written);
  }
  Scope::Found found = find(token, Namespace::Term);
  if (found.entity && !found.rival) {
    if (found.hidesPrelude && !found.import->chosen && !module.isLibrary)
      diagnostics.suspect(region, {span, "this `" + token.text().str() + "` is from `" +
                                             found.import->from->module.name.str() +
                                             "`, whose import hides the Prelude's"});
    refer(token.span, found.entity->span);
    return entityExpr(found.entity, span);
  }
  if (!found.entity && !token.qualifier && token.text().starts_with("_"))
    return hole(token.text(), span);
  llvm::StringRef what = token.kind == TokenKind::Variable      ? "variable"
                         : token.kind == TokenKind::Constructor ? "constructor"
                                                                : "operator";
  return entityExpr(lookUp(token, Namespace::Term, what), span);
}

const ast::Expr *Resolver::application(const Node &node) {
  // `(f a) b` is one spine.
  llvm::SmallVector<const Node *, 2> layers{&node};
  while ((*layers.back())[0].withoutParens().is(Form::Apply))
    layers.push_back(&(*layers.back())[0].withoutParens());
  const Node &function = (*layers.back())[0];
  const ast::Expr *head = function.is(Form::Name) ? name(*function.token, function.span, node.span)
                                                  : expression(function);

  llvm::SmallVector<ast::Argument, 4> arguments;
  for (const Node *layer : llvm::reverse(layers))
    for (const Node *part : layer->parts.drop_front()) {
      if (!part->is(Form::TypeArgument))
        arguments.push_back({expression(*part), nullptr, part->span});
      else if (part->last().is(Form::Wildcard))
        arguments.push_back({nullptr, nullptr, part->span});
      else
        arguments.push_back({nullptr, type(part->last()), part->span});
    }
  return spine(head, arguments, node.span, Origin::Written);
}

ast::Clause Resolver::clause(const Node &node) {
  Frame frame(*this);
  size_t first = locals.size();
  llvm::SmallVector<const ast::Pattern *, 4> patterns;
  for (const Node *part : node.parts.drop_back()) {
    bool hides =
        node.is(Form::Lambda) && namesVariable(*part) && locals.find(part->token->word, first);
    if (hides)
      reportHidden(part->token->text(), part->span);
    patterns.push_back(pattern(*part, hides ? locals.size() : first));
  }
  return clauseOf(patterns, expression(node.last()), node.span);
}

llvm::SmallVector<ast::Clause, 4> Resolver::clauses(Nodes nodes) {
  llvm::SmallVector<ast::Clause, 4> result;
  for (const Node *node : nodes)
    result.push_back(clause(*node));
  return result;
}

/// Also a statement of a `do` block or a comprehension. It leaves its variables in scope.
ast::Guard Resolver::guard(const Node &statement) {
  if (statement.is(Form::Block))
    return {nullptr, nullptr, bindings(statement)};
  if (!statement.is(Form::Bind))
    return {nullptr, expression(statement), {}};
  const ast::Expr *value = expression(statement[1]);
  return {pattern(statement[0], locals.size()), value, {}};
}

const ast::Expr *Resolver::guarded(const Node &node) {
  llvm::SmallVector<ast::GuardedExpr::Alternative, 4> alternatives;
  for (const Node *alternative : node.parts) {
    Frame frame(*this);
    llvm::SmallVector<ast::Guard, 2> guards;
    for (const Node *statement : alternative->parts.drop_back())
      guards.push_back(guard(*statement));
    alternatives.push_back({copy<ast::Guard>(guards), expression(alternative->last())});
  }
  auto *result = make<ast::GuardedExpr>(node.span);
  result->alternatives = copy<ast::GuardedExpr::Alternative>(alternatives);
  return result;
}

const ast::Expr *Resolver::annotated(const Node &node) {
  Frame frame(*this);
  Signature annotation = signature(node[1]);
  openSignature(annotation);
  auto *result = make<ast::AnnotatedExpr>(node.span);
  result->value = expression(node[0]);
  result->type = annotation.type;
  return result;
}

const ast::Expr *Resolver::expression(const Node &node) {
  switch (node.form) {
  case Form::Name:
    return name(*node.token, node.span, node.span);
  case Form::Wildcard:
    return hole("_", node.span);
  case Form::Literal:
    return literal(*node.token->literal, node.span);
  case Form::Paren:
    return expression(node.withoutParens());
  case Form::Apply:
    return application(node);
  case Form::Operators:
    return expression(grouped(node, Namespace::Term));
  case Form::Infix: {
    const ast::Expr *left = expression(node[0]);
    const ast::Expr *head = name(*node[1].token, node[1].span, node.span);
    return call(head, {left, expression(node[2])}, node.span, Origin::Operator);
  }
  case Form::List:
    return list(node);
  case Form::Lambda:
    return lambda(clause(node), node.span, Origin::Written);
  case Form::Case: {
    const ast::Expr *scrutinee = expression(node[0]);
    return match(scrutinee, clauses(node.parts.drop_front()), node.span, Origin::Written);
  }
  case Form::Let: {
    Frame frame(*this);
    llvm::ArrayRef<ast::Binding> bound = bindings(node[0]);
    return let(bound, expression(node[1]), node.span, Origin::Written);
  }
  case Form::Guarded:
    return guarded(node);
  case Form::Annotated:
    return annotated(node);
  case Form::As:
  case Form::Strict:
  case Form::Lazy:
    diagnostics.report(node.span, PatternAsExpression,
                       node.is(Form::As)     ? "@"
                       : node.is(Form::Lazy) ? "~"
                                             : "!");
    return make<ast::InvalidExpr>(node.span);
  default:
    return sugar(node);
  }
}

const ast::Expr *Resolver::list(const Node &node) {
  if (node.parts.empty())
    return entityExpr(wired(wired::Nil, Namespace::Term, node.span), node.span);
  llvm::SmallVector<const ast::Expr *> items;
  for (const Node *item : node.parts)
    items.push_back(expression(*item));
  auto *result = make<ast::ListExpr>(node.span);
  result->items = copy<const ast::Expr *>(items);
  return result;
}

} // namespace hrc::resolve
