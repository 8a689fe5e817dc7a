#include "frontend/resolve/Terms.h"
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/FirstRelease.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Sugar.h"
#include "frontend/resolve/Types.h"

namespace hrc::resolve {

static constexpr DiagnosticKind PatternAsExpression{
    "pattern-as-expression",
    "`{0}` is part of a pattern, and this is an expression\nAn operator needs a space on both "
    "sides or on neither."};
static constexpr DiagnosticKind ViewAsExpression{
    "view-as-expression",
    "`f -> p` is a view pattern, and this is an expression\nA lambda starts with `\\`."};
static constexpr DiagnosticKind OnlyAPattern{
    "only-a-pattern", "the synonym `{0}` is declared with `<-`, so it stands only in "
                      "patterns\nDeclare it with `=`, or say after `where` how to build one."};
static constexpr DiagnosticKind NoSelector{
    "no-selector", "the field `{0}` has a hidden type, so it is not a function\n"
                   "Match on its constructor instead."};

const ast::Expr *useValue(Resolver &r, const ast::Value &value, Span span, Origin origin) {
  if (value.module == &r.module && !value.signature)
    r.unsignedUses.insert(&value);
  return r.at(span, origin).use(&value);
}

const ast::Expr *constructorExpr(Resolver &r, const ast::Constructor &constructor, Span span,
                                 Origin origin) {
  if (!constructor.synonym)
    return r.at(span, origin).use(&constructor);
  if (const ast::Value *builder = constructor.synonym->builder) {
    AstBuilder build = r.at(span, Origin::Generated);
    const ast::Expr *use = useValue(r, *builder, span, origin);
    return constructor.synonym->takesUnit ? build.call(use, build.tuple({})) : use;
  }
  r.diagnostics.report(span, OnlyAPattern, constructor.name)
      .note(constructor.span, "it is declared here");
  return r.at(span).make<ast::InvalidExpr>();
}

static const ast::Expr *entityExpr(Resolver &r, const Entity *entity, Span span) {
  if (entity && entity->constructor)
    return constructorExpr(r, *entity->constructor, span, Origin::Written);
  if (entity && entity->value)
    return useValue(r, *entity->value, span, Origin::Written);
  if (entity)
    r.diagnostics.report(span, NoSelector, entity->name);
  return r.at(span).make<ast::InvalidExpr>();
}

/// `region` is where an error may come from taking the name for another.
const ast::Expr *resolveName(Resolver &r, const Token &token, Span span, Span region) {
  if (const LocalEntry *entry = token.qualifier ? nullptr : r.locals.find(token.word)) {
    refer(r, token.span, entry->local->span);
    return r.at(span).use(entry->local);
  }
  ModuleScope::Found found = findName(r, token, Namespace::Term);
  if (found.entity && !found.rival) {
    if (found.hidesPrelude && !found.import->chosen && !r.module.isLibrary)
      r.diagnostics.suspect(region, {span, "this `" + token.text().str() + "` is from `" +
                                               found.import->from->module.name.str() +
                                               "`, whose import hides the Prelude's"});
    refer(r, token.span, found.entity->span);
    return entityExpr(r, found.entity, span);
  }
  if (!found.entity && !token.qualifier && token.text().starts_with("_"))
    return makeHole(r, token.text(), span);
  llvm::StringRef what = token.kind == TokenKind::Variable      ? "variable"
                         : token.kind == TokenKind::Constructor ? "constructor"
                                                                : "operator";
  return entityExpr(r, lookUp(r, token, Namespace::Term, what), span);
}

const ast::Expr *literalExpr(Resolver &r, const Literal &value, Span span) {
  const ast::Expr *plain = r.at(span).literal(value);
  if (value.kind != Literal::Kind::String || !r.dialect.hasOverloadedStrings)
    return plain;
  return r.at(span, Origin::Generated).call(WiredTerm::FromString, plain);
}

/// For a head that gets type arguments: tells it the order in which the first release took them.
static void attachReleased(Resolver &r, const ast::Expr *head) {
  const auto *use = dyn_cast<ast::GlobalExpr>(head);
  if (const ast::Value *released =
          use ? releasedValue(r.scope, r.word(use->value->name), *use->value) : nullptr)
    const_cast<ast::GlobalExpr *>(use)->released = released;
}

static const ast::Expr *application(Resolver &r, const Node &node) {
  // `(f a) b` is one spine.
  llvm::SmallVector<const Node *, 2> layers{&node};
  while ((*layers.back())[0].withoutParens().is(Form::Apply))
    layers.push_back(&(*layers.back())[0].withoutParens());
  const Node &function = (*layers.back())[0];
  const ast::Expr *head = function.is(Form::Name)
                              ? resolveName(r, *function.token, function.span, node.span)
                              : resolveExpr(r, function);

  llvm::SmallVector<ast::Argument, 4> arguments;
  for (const Node *layer : llvm::reverse(layers))
    for (const Node *part : layer->parts.drop_front()) {
      if (!part->is(Form::TypeArgument))
        arguments.push_back({resolveExpr(r, *part), nullptr, part->span});
      else if (part->last().is(Form::Wildcard))
        arguments.push_back({nullptr, nullptr, part->span});
      else
        arguments.push_back({nullptr, resolveType(r, part->last()), part->span});
    }
  if (llvm::any_of(arguments, [](const ast::Argument &argument) { return !argument.value; }))
    attachReleased(r, head);
  return r.at(node.span).apply(head, arguments);
}

/// The parts of the node are patterns and then a right side.
static ast::Clause resolveClause(Resolver &r, const Node &node) {
  LexicalScope lexical(r);
  size_t first = r.locals.size();
  llvm::SmallVector<const ast::Pattern *, 4> patterns;
  for (const Node *part : node.parts.drop_back()) {
    bool hides =
        node.is(Form::Lambda) && namesVariable(*part) && r.locals.find(part->token->word, first);
    if (hides)
      reportHidden(r, part->token->text(), part->span);
    patterns.push_back(resolvePattern(r, *part, hides ? r.locals.size() : first));
  }
  return r.at(node.span).clause(patterns, resolveExpr(r, node.last()));
}

llvm::SmallVector<ast::Clause, 4> resolveClauses(Resolver &r, Nodes nodes) {
  llvm::SmallVector<ast::Clause, 4> result;
  for (const Node *node : nodes)
    result.push_back(resolveClause(r, *node));
  return result;
}

/// Also a statement of a `do` block or a comprehension. It leaves its variables in scope.
ast::Guard resolveGuard(Resolver &r, const Node &statement) {
  if (statement.is(Form::Block))
    return {nullptr, nullptr, resolveBindings(r, statement)};
  if (!statement.is(Form::Bind))
    return {nullptr, resolveExpr(r, statement), {}};
  const ast::Expr *value = resolveExpr(r, statement[1]);
  return {resolvePattern(r, statement[0], r.locals.size()), value, {}};
}

static const ast::Expr *guarded(Resolver &r, const Node &node) {
  llvm::SmallVector<ast::GuardedExpr::Alternative, 4> alternatives;
  for (const Node *alternative : node.parts) {
    LexicalScope lexical(r);
    llvm::SmallVector<ast::Guard, 2> guards;
    for (const Node *statement : alternative->parts.drop_back())
      guards.push_back(resolveGuard(r, *statement));
    alternatives.push_back({r.build.copy<ast::Guard>(guards), resolveExpr(r, alternative->last())});
  }
  auto *result = r.at(node.span).make<ast::GuardedExpr>();
  result->alternatives = r.build.copy<ast::GuardedExpr::Alternative>(alternatives);
  return result;
}

llvm::SmallVector<const ast::Expr *, 4> resolveExprs(Resolver &r, Nodes nodes) {
  llvm::SmallVector<const ast::Expr *, 4> result;
  for (const Node *node : nodes)
    if (node)
      result.push_back(resolveExpr(r, *node));
  return result;
}

static const ast::Expr *annotated(Resolver &r, const Node &node) {
  LexicalScope lexical(r);
  Signature annotation = resolveSignature(r, node[1]);
  openSignature(r, annotation);
  return r.at(node.span).annotated(resolveExpr(r, node[0]), annotation.type);
}

const ast::Expr *resolveExpr(Resolver &r, const Node &node) {
  switch (node.form) {
  case Form::Name:
    return resolveName(r, *node.token, node.span, node.span);
  case Form::Wildcard:
    return makeHole(r, "_", node.span);
  case Form::Literal:
    return literalExpr(r, *node.token->literal, node.span);
  case Form::Paren:
    return resolveExpr(r, node.withoutParens());
  case Form::Apply:
    return application(r, node);
  case Form::Operators:
    return resolveExpr(r, grouped(r, node, Namespace::Term));
  case Form::Infix: {
    const ast::Expr *left = resolveExpr(r, node[0]);
    const ast::Expr *head = resolveName(r, *node[1].token, node[1].span, node.span);
    return r.at(node.span, Origin::Operator).call(head, {left, resolveExpr(r, node[2])});
  }
  case Form::List:
    return r.at(node.span).list(resolveExprs(r, node.parts));
  case Form::Lambda:
    return r.at(node.span).function(resolveClause(r, node));
  case Form::Case: {
    const ast::Expr *scrutinee = resolveExpr(r, node[0]);
    return r.at(node.span).match(scrutinee, resolveClauses(r, node.parts.drop_front()));
  }
  case Form::Let: {
    LexicalScope lexical(r);
    llvm::ArrayRef<ast::Binding> bound = resolveBindings(r, node[0]);
    return r.at(node.span).let(bound, resolveExpr(r, node[1]));
  }
  case Form::Guarded:
    return guarded(r, node);
  case Form::Annotated:
    return annotated(r, node);
  case Form::As:
  case Form::Strict:
  case Form::Lazy:
    r.diagnostics.report(node.span, PatternAsExpression,
                         node.is(Form::As)     ? "@"
                         : node.is(Form::Lazy) ? "~"
                                               : "!");
    return r.at(node.span).make<ast::InvalidExpr>();
  case Form::View:
    r.diagnostics.report(node.span, ViewAsExpression);
    return r.at(node.span).make<ast::InvalidExpr>();
  default:
    return desugar(r, node);
  }
}

} // namespace hrc::resolve
