// Resolves the definitions of values, local and at the top level, and orders the work on a module.
#include "frontend/resolve/Resolver.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::resolve {

using llvm::StringRef;

static constexpr DiagnosticKind DefinedTwice{"defined-twice", "`{0}` is defined twice{1}"};
static constexpr DiagnosticKind Repeated{
    "repeated-definition", "`{0}` is defined again, and its uses mean the first definition",
    Severity::Warning};
static constexpr DiagnosticKind SignatureTwice{"signature-twice", "`{0}` has two signatures"};
static constexpr DiagnosticKind LoneSignature{"lone-signature",
                                              "`{0}` has a signature, but no definition beside it"};
static constexpr DiagnosticKind LoneFixity{"lone-fixity",
                                           "`{0}` has a fixity here, but is not defined here"};
static constexpr DiagnosticKind ArityDiffers{
    "arity-differs", "this equation of `{0}` has {1}, but the first has {2}"};
static constexpr DiagnosticKind InvalidForeignName{
    "invalid-foreign-name",
    "expected the name of a C function, perhaps after a header, as in \"math.h sin\""};
static constexpr DiagnosticKind BuiltinOutsideLibrary{
    "builtin-outside-library", "only the standard library can import a `builtin`; use `ccall`"};
static constexpr DiagnosticKind TooManyVariables{
    "too-many-variables", "this top-level pattern has more than the limit of {0} variables"};

/// Each variable of a top-level pattern gets a copy of the pattern.
static constexpr size_t MaxPatternVariables = 500;

// ----- Equations -----

Nodes Resolver::takeGroup(Nodes &declarations) {
  const Node &first = *declarations.front();
  size_t count = 1;
  auto continues = [&](const Node &node) {
    return first.is(Form::Equation) && node.is(Form::Equation) &&
           node.token->word == first.token->word && node.parts.size() + first.parts.size() > 2;
  };
  while (count < declarations.size() && continues(*declarations[count]))
    ++count;
  Nodes group = declarations.take_front(count);
  declarations = declarations.drop_front(count);
  return group;
}

const ast::Expr *Resolver::equations(Nodes group, const Signature &signature) {
  Frame frame(*this);
  openSignature(signature);
  const Node &first = *group.front();
  Span span{first.span.begin, group.back()->span.end};
  llvm::SmallVector<ast::Clause, 4> resolved = clauses(group);

  auto arguments = [](const Node &equation) {
    size_t count = equation.parts.size() - 1;
    return std::to_string(count) + (count == 1 ? " argument" : " arguments");
  };
  for (const Node *equation : group.drop_front()) {
    refer(equation->token->span, first.token->span);
    if (equation->parts.size() == first.parts.size())
      continue;
    diagnostics
        .report(equation->token->span, ArityDiffers, first.token->text(), arguments(*equation),
                arguments(first))
        .note(first.token->span, "the first equation is here");
    return make<ast::InvalidExpr>(span);
  }
  return first.parts.size() == 1 ? resolved.front().body
                                 : lambda(resolved, span, Origin::Equations);
}

void Resolver::reportLoneSignature(const Token &name, Nodes declarations) {
  if (scope.excuses(name.word))
    return;
  Diagnostic &error = diagnostics.report(name.span, LoneSignature, name.text());
  const auto *after = llvm::partition_point(
      declarations, [&](const Node *node) { return node->span.begin <= name.span.begin; });
  if (after == declarations.end() || !(*after)->is(Form::Equation))
    return;
  Suggestion suggestion(name.text());
  suggestion.consider((*after)->token->text());
  if (!suggestion.text().empty())
    error.note((*after)->token->span, "this name is spelt differently");
}

// ----- Local definitions -----

/// Gives the locals from the slot `first` on their signatures and fixities.
void Resolver::annotateLocals(const Node &block, size_t first,
                              llvm::DenseMap<const Word *, Signature> &signatures) {
  auto sign = [&](const Token &name, const Signature &signature) {
    const LocalEntry *entry = locals.find(name.word, first);
    if (!entry)
      return reportLoneSignature(name, block.parts);
    refer(name.span, entry->local->span);
    if (signatures.try_emplace(name.word, signature).second)
      entry->local->signature = signature.type;
    else
      diagnostics.report(name.span, SignatureTwice, name.text());
  };
  for (const Node *declaration : block.parts) {
    if (declaration->is(Form::Signature))
      forEachSignature(*declaration, sign);
    if (!declaration->is(Form::Fixity))
      continue;
    Fixity fixity = declaredFixity(*declaration);
    for (const Node *name : declaration->parts.drop_front(2)) {
      if (LocalEntry *entry = locals.find(name->token->word, first))
        entry->fixity = fixity;
      else
        diagnostics.report(name->span, LoneFixity, name->token->text());
    }
  }
}

/// Leaves the names in scope.
llvm::ArrayRef<ast::Binding> Resolver::bindings(const Node &block) {
  size_t first = locals.size();
  llvm::SmallVector<ast::Binding, 4> result;
  llvm::SmallVector<Nodes, 4> groups;
  for (Nodes rest = block.parts; !rest.empty();) {
    Nodes group = takeGroup(rest);
    const Node &node = *group.front();
    if (node.is(Form::Equation))
      result.push_back({bindPattern(bindLocal(*node.token, first)), nullptr});
    else if (node.is(Form::PatternBinding))
      result.push_back({pattern(node[0], first), nullptr});
    else
      continue;
    groups.push_back(group);
  }

  llvm::DenseMap<const Word *, Signature> signatures;
  annotateLocals(block, first, signatures);
  for (auto [binding, group] : llvm::zip_equal(result, groups)) {
    const Node &node = *group.front();
    binding.value = node.is(Form::Equation) ? equations(group, signatures.lookup(node.token->word))
                                            : expression(node[1]);
  }
  return copy<ast::Binding>(result);
}

// ----- Top-level definitions -----

/// A value whose body is still to be resolved.
struct Resolver::Definition {
  ast::Value *value = nullptr;
  Nodes group;
  Signature signature;
  const ast::Value *whole = nullptr; // of a variable in a pattern: the value that it is part of
  const Word *variable = nullptr;
};

struct Resolver::TopLevel {
  /// The signatures of one name. Its definitions take them in order.
  struct Signatures {
    llvm::SmallVector<std::pair<const Token *, Signature>, 1> all;
    size_t taken = 0;
  };
  llvm::MapVector<const Word *, Signatures> signatures;
  std::vector<Definition> definitions;
  llvm::SmallPtrSet<const Node *, 4> faultyPatterns;
};

Entity *Resolver::declare(const Token &token, Namespace space, bool isSigned) {
  auto *entity = make<Entity>(token.span);
  entity->name = token.text();
  entity->module = &module;
  Key key = keyOf(token.word, space);
  if (auto found = fixities.find(key); found != fixities.end()) {
    entity->fixity = found->second.first;
    entity->hasFixity = true;
  }
  if (!isSigned)
    unsignedEntities.insert(entity);
  const Entity *earlier = scope.own.try_emplace(key, entity).first->second;
  if (earlier == entity)
    return entity;

  bool areApart = earlier->value && !earlier->owner && token.startsLine;
  bool isAllowed = isSigned && !unsignedEntities.contains(earlier);
  diagnostics
      .report(token.span, isAllowed ? Repeated : DefinedTwice, token.text(),
              areApart ? "\nThe equations of one function must stand together." : "")
      .note(earlier->span, "it is first defined here");
  std::string name = token.kind == TokenKind::Constructor ? token.text().str() : "Repeated";
  entity->name = StringRef(name + std::to_string(++repeatCount) + "#").copy(context.arena);
  return entity;
}

ast::Value *Resolver::newValue(Name name, Span span) {
  auto *value = make<ast::Value>(span);
  value->name = name;
  value->module = &module;
  value->index = values.size();
  values.push_back(value);
  return value;
}

/// If `signature` is empty, the value takes the next one that is declared for its name.
ast::Value *Resolver::declareValue(const Token &name, Signature &signature, TopLevel &top) {
  if (auto *found = top.signatures.find(name.word);
      !signature.type && found != top.signatures.end())
    if (TopLevel::Signatures &declared = found->second; declared.taken < declared.all.size()) {
      refer(declared.all[declared.taken].first->span, name.span);
      signature = declared.all[declared.taken++].second;
    }
  ast::Value *value = newValue(name.text(), name.span);
  value->signature = signature.type;
  value->restriction = signature.restriction;

  Entity *entity = declare(name, Namespace::Term, signature.type != nullptr);
  entity->value = value;
  value->isRepeated = entity->name != value->name;
  return value;
}

Name Resolver::externalName(const Node &node, const Token &name) {
  std::string text = node.parts[0] ? "" : name.text().str();
  for (char32_t code : node.parts[0] ? node[0].token->literal->text : llvm::ArrayRef<char32_t>())
    unicode::append(text, code);
  if (node.token->is("builtin"))
    return StringRef(text).copy(context.arena);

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
    diagnostics.report(node.parts[0] ? node[0].span : name.span, InvalidForeignName);
  return function.copy(context.arena);
}

/// A `primitive` or a `foreign import`.
void Resolver::declareExternal(const Node &node, TopLevel &top) {
  bool isBuiltin = node.is(Form::Foreign) && node.token->is("builtin");
  if (isBuiltin && !scope.isInLibrary)
    diagnostics.report(node.token->span, BuiltinOutsideLibrary);
  forEachSignature(node.last(), [&](const Token &name, Signature signature) {
    ast::Value *value = declareValue(name, signature, top);
    value->implementation = node.is(Form::Primitive) ? Implementation::Postulate
                            : isBuiltin              ? Implementation::Builtin
                                                     : Implementation::Foreign;
    if (node.is(Form::Foreign))
      value->externalName = externalName(node, name);
  });
}

/// `p = e` is `whole = e`, and `x = case whole of p -> x` for each variable of `p`.
void Resolver::declarePatternBinding(const Node &node, TopLevel &top) {
  llvm::SmallVector<const Token *> variables;
  variablesOf(node[0], variables);
  if (variables.size() > MaxPatternVariables) {
    diagnostics.report(node[0].span, TooManyVariables, std::to_string(MaxPatternVariables));
    scope.excusesAll = true;
    return;
  }
  std::string name = "pattern" + std::to_string(values.size()) + "#";
  ast::Value *whole = newValue(StringRef(name).copy(context.arena), node[0].span);
  Nodes group = Nodes(&node).copy(scratch);
  top.definitions.push_back({whole, group, {}, nullptr, nullptr});
  llvm::SmallDenseSet<const Word *> seen;
  for (const Token *variable : variables) {
    if (!seen.insert(variable->word).second)
      continue;
    Signature signature;
    ast::Value *value = declareValue(*variable, signature, top);
    top.definitions.push_back({value, group, signature, whole, variable->word});
  }
}

void Resolver::declareValues(Nodes declarations, TopLevel &top) {
  size_t likelyCount = declarations.size() / 2; // a signature and an equation each
  top.signatures.reserve(likelyCount);
  top.definitions.reserve(likelyCount);
  scope.own.reserve(scope.own.size() + likelyCount);
  for (const Node *node : declarations)
    if (node->is(Form::Signature))
      forEachSignature(*node, [&](const Token &name, const Signature &signature) {
        top.signatures[name.word].all.emplace_back(&name, signature);
      });

  for (Nodes rest = declarations; !rest.empty();) {
    Nodes group = takeGroup(rest);
    const Node &node = *group.front();
    if (node.is(Form::Equation)) {
      Signature signature;
      ast::Value *value = declareValue(*node.token, signature, top);
      top.definitions.push_back({value, group, signature, nullptr, nullptr});
    } else if (node.is(Form::PatternBinding)) {
      declarePatternBinding(node, top);
    } else if (node.is(Form::Primitive) || node.is(Form::Foreign)) {
      declareExternal(node, top);
    }
  }

  for (auto &[word, declared] : top.signatures) {
    if (declared.taken == declared.all.size())
      continue;
    auto [name, signature] = declared.all[declared.taken];
    if (!scope.own.contains(keyOf(word, Namespace::Term))) {
      reportLoneSignature(*name, declarations);
      declareValue(*name, signature, top)->body = make<ast::InvalidExpr>(name->span);
    } else if (!scope.excuses(word)) {
      diagnostics.report(name->span, SignatureTwice, word->text);
    }
  }
}

void Resolver::define(const Definition &definition, TopLevel &top) {
  const Node &node = *definition.group.front();
  ast::Value &value = *definition.value;
  unsignedUses.clear();
  Frame frame(*this);
  if (node.is(Form::Equation)) {
    value.body = equations(definition.group, definition.signature);
  } else if (!definition.whole) {
    value.body = expression(node[1]);
    unsigned errors = diagnostics.errorCount();
    pattern(node[0], 0);
    if (errors != diagnostics.errorCount())
      top.faultyPatterns.insert(&node);
  } else if (top.faultyPatterns.contains(&node)) {
    value.body = make<ast::InvalidExpr>(value.span);
  } else {
    Entity whole;
    whole.module = &module;
    whole.value = definition.whole;
    const ast::Pattern *parts = pattern(node[0], 0);
    const LocalEntry *entry = locals.find(definition.variable);
    const ast::Expr *part = entry ? localExpr(entry->local, value.span, Origin::Generated)
                                  : make<ast::InvalidExpr>(value.span);
    value.body = match(entityExpr(&whole, node[1].span, Origin::Generated),
                       clauseOf(parts, part, node.span), node.span, Origin::Generated);
  }
  if (!value.signature)
    value.unsignedUses = copy(unsignedUses.getArrayRef());
}

// ----- Modules -----

/// A `prog` or `type` fixity belongs to a spelling, but one of Haskell's needs its definition.
static void reportLoneFixities(const Node &declaration, const Scope &scope,
                               Diagnostics &diagnostics) {
  if (!declaration.is(Form::Fixity) || declaration.parts[0])
    return;
  for (const Node *name : declaration.parts.drop_front(2)) {
    const Word *word = name->token->word;
    if (!scope.own.contains(keyOf(word, Namespace::Term)) &&
        !scope.own.contains(keyOf(word, Namespace::Type)) && !scope.excuses(word))
      diagnostics.report(name->span, LoneFixity, word->text);
  }
}

/// Order does not matter in a file, so each step declares all that the next one can refer to.
void Resolver::run(const syntax::File &file, syntax::Goal goal) {
  std::vector<const Node *> typeNodes;
  for (const Node *node : file.declarations) {
    if (node->is(Form::Fixity))
      declareFixities(*node);
    else if (node->is(Form::Data) || node->is(Form::Synonym))
      typeNodes.push_back(node);
    else if (node->is(Form::Deriving))
      constraints(*node);
  }
  // What is typed alone at a prompt may use the previous `it`.
  auto hideOwnName = [&] {
    return goal == syntax::Goal::Module ? Table() : std::exchange(scope.own, Table());
  };
  for (const Node *node : typeNodes)
    declareType(*node);
  Table hidden = hideOwnName();
  for (auto [node, decl] : llvm::zip_equal(typeNodes, types))
    defineType(*node, *decl);
  cutSynonymCycles();

  TopLevel top;
  declareValues(file.declarations, top);
  hidden.insert_range(hideOwnName());
  for (const Definition &definition : top.definitions)
    define(definition, top);
  scope.own.insert_range(hidden);
  for (const Node *node : file.declarations)
    reportLoneFixities(*node, scope, diagnostics);

  module.types = copy<const ast::TypeDecl *>(types);
  module.values = copy<const ast::Value *>(values);
  if (hasHole)
    listImportedValues();
}

void resolveModule(Scope &scope, const syntax::File &file, syntax::Goal goal, Context &context) {
  Resolver(scope, context).run(file, goal);
}

} // namespace hrc::resolve
