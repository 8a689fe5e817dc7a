#include "frontend/resolve/Values.h"
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/GeneratedNames.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/PatternSynonyms.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Terms.h"
#include "frontend/resolve/Types.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::resolve {

using llvm::StringRef;

static constexpr DiagnosticKind Repeated{
    "repeated-definition", "`{0}` is defined again, and its uses mean the first definition",
    Severity::Warning};
static constexpr DiagnosticKind InvalidForeignName{
    "invalid-foreign-name",
    "expected the name of a C function, perhaps after a header, as in \"math.h sin\""};
static constexpr DiagnosticKind BuiltinOutsideLibrary{
    "builtin-outside-library", "only the standard library can import a `builtin`; use `ccall`"};
static constexpr DiagnosticKind TooManyVariables{
    "too-many-variables", "this top-level pattern has more than the limit of {0} variables"};

/// Each variable of a top-level pattern gets a copy of the pattern.
static constexpr size_t MaxPatternVariables = 500;

Entity *declareEntity(Resolver &r, const Token &token, Namespace space, bool isSigned) {
  auto *entity = r.at(token.span).make<Entity>();
  entity->name = token.text();
  entity->module = &r.module;
  Key key = keyOf(token.word, space);
  if (auto found = r.fixities.find(key); found != r.fixities.end()) {
    entity->fixity = found->second.first;
    entity->hasFixity = true;
  }
  if (!isSigned && r.dialect.keepsFirstRelease)
    r.unsignedEntities.insert(entity);
  const Entity *earlier = r.scope.own.try_emplace(key, entity).first->second;
  if (earlier == entity)
    return entity;

  bool areApart = earlier->value && !earlier->owner && token.startsLine;
  bool isAllowed = r.dialect.keepsFirstRelease && isSigned && !r.unsignedEntities.contains(earlier);
  r.diagnostics
      .report(token.span, isAllowed ? Repeated : DefinedTwice, token.text(),
              areApart ? "\nThe equations of one function must stand together." : "")
      .note(earlier->span, "it is first defined here");
  std::string name = token.kind == TokenKind::Constructor ? token.text().str() : "Repeated";
  entity->name = StringRef(name + std::to_string(++r.repeatCount) + "#").copy(r.compilation.arena);
  return entity;
}

ast::Value *newValue(Resolver &r, Name name, Span span) {
  auto *value = r.at(span).make<ast::Value>();
  value->name = name;
  value->module = &r.module;
  value->index = r.values.size();
  r.values.push_back(value);
  return value;
}

/// If `signature` is empty, the value takes the next one that is declared for its name.
static ast::Value *declareValue(Resolver &r, const Token &name, Signature &signature,
                                TopLevel &top) {
  if (auto *found = top.signatures.find(name.word);
      !signature.type && found != top.signatures.end())
    if (TopLevel::Signatures &declared = found->second; declared.taken < declared.all.size()) {
      refer(r, declared.all[declared.taken].first->span, name.span);
      signature = declared.all[declared.taken++].second;
    }
  ast::Value *value = newValue(r, name.text(), name.span);
  value->signature = signature.type;

  Entity *entity = declareEntity(r, name, Namespace::Term, signature.type != nullptr);
  entity->value = value;
  value->isRepeated = entity->name != value->name;
  return value;
}

static Name externalName(Resolver &r, const Node &node, const Token &name) {
  std::string text = node.parts[0] ? "" : name.text().str();
  for (char32_t code : node.parts[0] ? node[0].token->literal->text : llvm::ArrayRef<char32_t>())
    unicode::append(text, code);
  if (node.token->is("builtin"))
    return StringRef(text).copy(r.compilation.arena);

  llvm::SmallVector<StringRef, 3> words;
  llvm::SplitString(text, words);
  llvm::ArrayRef<StringRef> rest = words;
  if (rest.size() > 1 && rest.front() == "static")
    rest.consume_front();
  if (!rest.empty() && rest.front().ends_with(".h"))
    rest.consume_front();
  StringRef function = rest.empty() ? name.text() : rest.front();
  if (rest.size() > 1 || llvm::isDigit(function.front()) ||
      !llvm::all_of(function, [](char c) { return llvm::isAlnum(c) || c == '_'; }))
    r.diagnostics.report(node.parts[0] ? node[0].span : name.span, InvalidForeignName);
  return function.copy(r.compilation.arena);
}

/// A `primitive` or a `foreign import`.
static void declareExternal(Resolver &r, const Node &node, TopLevel &top) {
  bool isBuiltin = node.is(Form::Foreign) && node.token->is("builtin");
  if (isBuiltin && !r.scope.isInLibrary)
    r.diagnostics.report(node.token->span, BuiltinOutsideLibrary);
  forEachSignature(r, node.last(), [&](const Token &name, Signature signature) {
    ast::Value *value = declareValue(r, name, signature, top);
    value->implementation = node.is(Form::Primitive) ? Implementation::Postulate
                            : isBuiltin              ? Implementation::Builtin
                                                     : Implementation::Foreign;
    if (node.is(Form::Foreign))
      value->externalName = externalName(r, node, name);
  });
}

/// `p = e` is `whole = e`, and `x = case whole of p -> x` for each variable of `p`.
static void declarePatternBinding(Resolver &r, const Node &node, TopLevel &top) {
  llvm::SmallVector<const Token *> variables;
  variablesOf(r, node[0], variables);
  if (variables.size() > MaxPatternVariables) {
    r.diagnostics.report(node[0].span, TooManyVariables, std::to_string(MaxPatternVariables));
    r.scope.excusesAll = true;
    return;
  }
  ast::Value *whole =
      newValue(r, uniqueName(r, "pattern" + std::to_string(r.values.size())), node[0].span);

  top.definitions.push_back({whole, Definition::Whole{&node}});
  llvm::SmallDenseSet<const Word *> seen;
  for (const Token *variable : variables) {
    if (!seen.insert(variable->word).second)
      continue;
    Signature signature;
    ast::Value *value = declareValue(r, *variable, signature, top);
    top.definitions.push_back({value, Definition::Part{&node, whole, variable->word}});
  }
}

void declareValues(Resolver &r, Nodes declarations, TopLevel &top) {
  size_t likelyCount = declarations.size() / 2; // a signature and an equation each
  top.signatures.reserve(likelyCount);
  top.definitions.reserve(likelyCount);
  r.scope.own.reserve(r.scope.own.size() + likelyCount);
  for (const Node *node : declarations)
    if (node->is(Form::Signature))
      forEachSignature(r, *node, [&](const Token &name, const Signature &signature) {
        top.signatures[name.word].all.emplace_back(&name, signature);
      });

  for (Nodes rest = declarations; !rest.empty();) {
    Nodes group = takeGroup(rest);
    const Node &node = *group.front();
    if (node.is(Form::Equation)) {
      Signature signature;
      ast::Value *value = declareValue(r, *node.token, signature, top);
      top.definitions.push_back({value, Definition::Equations{group, signature}});
    } else if (node.is(Form::PatternBinding)) {
      declarePatternBinding(r, node, top);
    } else if (node.is(Form::Primitive) || node.is(Form::Foreign)) {
      declareExternal(r, node, top);
    }
  }

  for (auto &[word, declared] : top.signatures) {
    if (declared.taken == declared.all.size())
      continue;
    auto [name, signature] = declared.all[declared.taken];
    if (!r.scope.own.contains(keyOf(word, Namespace::Term))) {
      reportLoneSignature(r, *name, declarations);
      declareValue(r, *name, signature, top)->body = r.at(name->span).make<ast::InvalidExpr>();
    } else if (!r.scope.excuses(word)) {
      r.diagnostics.report(name->span, SignatureTwice, word->text);
    }
  }
}

// ----- Bodies -----

static const ast::Expr *bodyOf(Resolver &r, const Definition::Equations &source,
                               const ast::Value &value, TopLevel &) {
  if (r.dialect.scopesHeadVariables)
    openVars(r, source.headVars, /*isBody=*/true);
  const ast::Expr *body = resolveEquations(r, source.group, source.signature);
  bool isAnnotated = value.role == Role::InstanceMethod && source.signature.type;
  return isAnnotated ? r.at(source.signature.type->span).annotated(body, source.signature.type)
                     : body;
}

static const ast::Expr *bodyOf(Resolver &r, const Definition::Whole &source, const ast::Value &,
                               TopLevel &top) {
  const Node &node = *source.binding;
  const ast::Expr *body = resolveExpr(r, node[1]);
  unsigned errors = r.diagnostics.errorCount();
  resolvePattern(r, node[0], 0);
  if (errors != r.diagnostics.errorCount())
    top.faultyPatterns.insert(&node);
  return body;
}

static const ast::Expr *bodyOf(Resolver &r, const Definition::Part &source, const ast::Value &value,
                               TopLevel &top) {
  const Node &node = *source.binding;
  if (top.faultyPatterns.contains(&node))
    return r.at(value.span).make<ast::InvalidExpr>();
  const ast::Pattern *parts = resolvePattern(r, node[0], 0);
  const LocalEntry *entry = r.locals.find(source.variable);
  const ast::Expr *part = entry ? r.at(value.span, Origin::Generated).use(entry->local)
                                : r.at(value.span).make<ast::InvalidExpr>();
  AstBuilder build = r.at(node.span, Origin::Generated);
  return build.match(useValue(r, *source.whole, node[1].span, Origin::Generated),
                     build.clause(parts, part));
}

static const ast::Expr *bodyOf(Resolver &r, const Definition::OfSynonym &source,
                               const ast::Value &value, TopLevel &top) {
  return synonymBody(r, *source.declaration, *source.constructor, value, top);
}

void define(Resolver &r, const Definition &definition, TopLevel &top) {
  ast::Value &value = *definition.value;
  r.unsignedUses.clear();
  LexicalScope lexical(r);
  llvm::SaveAndRestore inBody(r.isInBody, true);
  value.body = std::visit([&](const auto &source) { return bodyOf(r, source, value, top); },
                          definition.source);
  if (!value.signature && value.role == Role::Ordinary)
    value.unsignedUses = r.build.copy(r.unsignedUses.getArrayRef());
}

} // namespace hrc::resolve
