#include "frontend/resolve/PatternSynonyms.h"
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/DataTypes.h"
#include "frontend/resolve/GeneratedNames.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Records.h"
#include "frontend/resolve/Terms.h"
#include "frontend/resolve/TypeShapes.h"

namespace hrc::resolve {

static constexpr DiagnosticKind TooFewArrows{
    "too-few-arrows", "the synonym `{0}` has more parameters than its signature has arrows"};
static constexpr DiagnosticKind UnboundParameter{
    "unbound-parameter", "the pattern of the synonym `{0}` does not bind its parameter `{1}`"};

namespace {

/// `forall vars . required => forall hidden . provided => fields -> subject`
struct SynonymType {
  Signature whole;
  VarList vars, hidden;
  TypeList required, provided, fields;
  const ast::Type *subject = nullptr;
};

} // namespace

static size_t constraintCount(const Node &context) {
  const Node &inner = context.withoutParens();
  if (!inner.is(Form::Tuple))
    return 1;
  size_t count = 0;
  for (const Node *part : inner.parts)
    count += constraintCount(*part);
  return count;
}

/// The first context is the one that a use must supply.
static size_t requiredCount(const Node &type) {
  if (type.is(Form::Forall) || type.is(Form::Paren))
    return requiredCount(type.last());
  return type.is(Form::Context) ? constraintCount(type[0]) : 0;
}

static SynonymType splitSignature(const Signature &signature, const Node &written, size_t arity) {
  TypeParts parts = takeApart(signature.type, arity);
  SynonymType type{signature, {}, {}, {}, {}, parts.parameters, parts.result};
  llvm::ArrayRef<const ast::Type *> constraints = parts.constraints;
  type.required.assign(constraints.take_front(requiredCount(written)));
  type.provided.assign(constraints.drop_front(type.required.size()));
  VarSet inSubject = variablesIn(type.subject), inRequired = variablesIn(type.required);
  for (const ast::TypeVar *var : parts.vars)
    (inSubject.contains(var) || inRequired.contains(var) ? type.vars : type.hidden).push_back(var);
  return type;
}

/// Without a signature each field has a type variable of its own, and inference does the rest.
static SynonymType anyFields(Resolver &r, Nodes parameters) {
  SynonymType type;
  for (const Node *parameter : parameters) {
    AstBuilder build = r.at(parameter->span);
    type.vars.push_back(build.newTypeVar(build.save("a" + std::to_string(type.vars.size()))));
    type.fields.push_back(build.varType(type.vars.back()));
  }
  return type;
}

/// Returns the constructor that has the name of the synonym.
static ast::Constructor *declareResultType(Resolver &r, const Entity &entity,
                                           const SynonymType &type) {
  AstBuilder build = r.at(entity.span);
  ast::TypeDecl *decl = newTypeDecl(r, uniqueName(r, "Match" + spelled(entity.name)), entity.span);
  VarSet inFields = variablesIn(type.fields), inProvided = variablesIn(type.provided);
  VarList parameters = type.vars;
  llvm::erase_if(parameters,
                 [&](auto *var) { return !inFields.contains(var) && !inProvided.contains(var); });
  decl->parameters = build.copy<const ast::TypeVar *>(parameters);

  const ast::Type *result = build.saturated(*decl);
  const ast::Type *fields =
      build.forall(type.hidden, build.qualified(type.provided, build.arrows(type.fields, result)));
  ast::Constructor *matched =
      newConstructor(r, entity.name, *decl, build.forall(parameters, fields));
  ast::Constructor *failed = newConstructor(r, uniqueName(r, "No" + spelled(entity.name)), *decl,
                                            build.forall(parameters, result));
  failed->tag = 1;
  matched->style.strictFields = build.copy<bool>(llvm::SmallVector<bool>(type.fields.size()));
  decl->constructors = build.copy<const ast::Constructor *>({matched, failed});
  return matched;
}

/// `forall vars . required => subject -> result`, if there is a signature.
static const ast::Type *fromSubject(Resolver &r, const SynonymType &type, const ast::Type *result) {
  if (!type.subject)
    return nullptr;
  AstBuilder build = r.at(type.whole.type->span);
  return build.forall(type.vars,
                      build.qualified(type.required, build.arrows(type.subject, result)));
}

static void declareFields(Resolver &r, const Node &node, const SynonymType &type,
                          ast::Constructor &matched, TopLevel &top) {
  llvm::SmallVector<Name> names;
  for (auto [field, fieldType] : llvm::zip_equal(node[0].parts, type.fields)) {
    Entity *entity = declareEntity(r, *field->token, Namespace::Term, /*isSigned=*/false);
    entity->owner = matched.owner;
    names.push_back(field->token->text());
    VarSet inField = variablesIn(fieldType);
    if (llvm::any_of(type.hidden, [&](auto *var) { return inField.contains(var); }))
      continue;
    ast::Value *selector = newValue(r, names.back(), field->span);
    selector->signature = fromSubject(r, type, fieldType);
    entity->value = selector;
    top.definitions.push_back({selector, Definition::OfSynonym{&node, &matched}});
  }
  matched.style.fieldNames = r.build.copy<Name>(names);
}

static void declareSynonym(Resolver &r, const Node &node, const SynonymType &type, TopLevel &top) {
  const Token &name = *node.token;
  Entity *entity = declareEntity(r, name, Namespace::Term, /*isSigned=*/false);
  ast::Constructor *matched = declareResultType(r, *entity, type);
  auto *synonym = r.build.make<ast::PatternSynonym>();
  matched->synonym = synonym;
  entity->constructor = matched;
  entity->owner = matched->owner;
  if (node[0].is(Form::Fields))
    declareFields(r, node, type, *matched, top);

  Definition::OfSynonym implied{&node, matched};
  ast::Value *matcher = newValue(r, uniqueName(r, "match" + spelled(name.text())), name.span);
  matcher->signature = fromSubject(r, type, r.at(name.span).saturated(*matched->owner));
  synonym->matcher = matcher;
  top.definitions.push_back({matcher, implied});

  Nodes equations = node.parts.drop_front(2);
  if (node.is(Form::PatternMatcher) && equations.empty())
    return;
  ast::Value *builder = newValue(r, uniqueName(r, "build" + spelled(name.text())), name.span);
  builder->signature = type.whole.type;
  synonym->builder = builder;
  synonym->takesUnit = !builder->signature && node[0].parts.empty();
  if (equations.empty() || synonym->takesUnit)
    top.definitions.push_back({builder, implied});
  else
    top.definitions.push_back({builder, Definition::Equations{equations, type.whole}});
}

void declarePatternSynonyms(Resolver &r, Nodes declarations, TopLevel &top) {
  struct Declared {
    const Token *name = nullptr;
    const Node *written = nullptr;
    Signature signature;
  };
  llvm::MapVector<const Word *, Declared> signatures;
  for (const Node *node : declarations)
    if (node->is(Form::PatternSignature))
      forEachSignature(r, *node, [&](const Token &name, const Signature &signature) {
        if (!signatures.insert({name.word, {&name, &node->last(), signature}}).second)
          r.diagnostics.report(name.span, SignatureTwice, name.text());
      });

  for (const Node *node : declarations) {
    if (!node->is(Form::PatternSynonym) && !node->is(Form::PatternMatcher))
      continue;
    Nodes parameters = (*node)[0].parts;
    Declared declared = std::exchange(signatures[node->token->word], {});
    SynonymType type =
        declared.name ? splitSignature(declared.signature, *declared.written, parameters.size())
                      : anyFields(r, parameters);
    if (type.fields.size() < parameters.size()) {
      r.diagnostics.report(node->token->span, TooFewArrows, node->token->text());
      type = anyFields(r, parameters);
    }
    declareSynonym(r, *node, type, top);
  }
  for (auto &[word, declared] : signatures)
    if (declared.name)
      reportLoneSignature(r, *declared.name, {});
}

// ----- Bodies -----

static const ast::Expr *matcherBody(Resolver &r, const Node &node,
                                    const ast::Constructor &matched) {
  AstBuilder build = r.at(node.span, Origin::Generated);
  const ast::Pattern *pattern = resolvePattern(r, node[1], 0);
  llvm::SmallVector<const ast::Expr *> fields;
  for (const Node *parameter : node[0].parts) {
    const LocalEntry *entry = r.locals.find(parameter->token->word);
    if (!entry)
      r.diagnostics.report(parameter->span, UnboundParameter, matched.name,
                           parameter->token->text());
    fields.push_back(entry ? r.at(parameter->span).use(entry->local)
                           : build.make<ast::InvalidExpr>());
  }
  const ast::Local *subject = build.newLocal("x#");
  const ast::Expr *body =
      build.match(build.use(subject),
                  {build.clause(pattern, build.call(build.use(&matched), fields)),
                   build.clause(build.wildcard(), build.use(matched.owner->constructors.back()))});
  return r.at(node.span, Origin::Equations).lambda(build.bindPattern(subject), body);
}

/// Patterns are parsed as expressions, so the right side can be read as either.
static const ast::Expr *builderBody(Resolver &r, const Node &node,
                                    const ast::PatternSynonym &synonym) {
  AstBuilder build = r.at(node.span, Origin::Equations);
  llvm::SmallVector<const ast::Pattern *> parameters;
  if (synonym.takesUnit)
    parameters.push_back(build.conPattern(build.tupleConstructor(0)));
  for (const Node *parameter : node[0].parts)
    parameters.push_back(resolvePattern(r, *parameter, 0));
  Nodes equations = node.parts.drop_front(2);
  const ast::Expr *body =
      equations.empty() ? resolveExpr(r, node[1]) : resolveEquations(r, equations, {});
  return parameters.empty() ? body : build.lambda(parameters, body);
}

const ast::Expr *synonymBody(Resolver &r, const Node &node, const ast::Constructor &constructor,
                             const ast::Value &value, TopLevel &top) {
  const ast::PatternSynonym &synonym = *constructor.synonym;
  if (&value == synonym.matcher) {
    unsigned errors = r.diagnostics.errorCount();
    const ast::Expr *body = matcherBody(r, node, constructor);
    if (errors != r.diagnostics.errorCount())
      top.faultyPatterns.insert(&node);
    return body;
  }
  if (&value != synonym.builder)
    return selectorBody(r, &constructor, value.name, value.span);
  return top.faultyPatterns.contains(&node) ? r.at(node.span).make<ast::InvalidExpr>()
                                            : builderBody(r, node, synonym);
}

} // namespace hrc::resolve
