// Orders the work on a module.
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/DataTypes.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"

#include "frontend/resolve/Classes.h"
#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/FirstRelease.h"
#include "frontend/resolve/Instances.h"
#include "frontend/resolve/PatternSynonyms.h"
#include "frontend/resolve/Values.h"

namespace hrc::resolve {

static constexpr DiagnosticKind DefaultTwice{"default-twice",
                                             "a module has at most one `default` declaration"};

namespace {

struct DeclaredType {
  const Node *node;
  ast::TypeDecl *decl;
};

} // namespace

/// Visits the fixity declarations of the top level, which may also stand in a class.
static void forEachFixity(Nodes declarations, llvm::function_ref<void(const Node &)> visit) {
  for (const Node *node : declarations) {
    if (node->is(Form::Fixity))
      visit(*node);
    else if (node->is(Form::Class))
      forEachFixity(classBody(*node), visit);
  }
}

/// A `prog` or `type` fixity belongs to a spelling, but one of Haskell's needs its definition.
static void reportLoneFixities(Resolver &r, const Node &declaration) {
  if (declaration.parts[0])
    return;
  for (const Node *name : declaration.parts.drop_front(2)) {
    const Word *word = name->token->word;
    if (!r.scope.own.contains(keyOf(word, Namespace::Term)) &&
        !r.scope.own.contains(keyOf(word, Namespace::Type)) && !r.scope.excuses(word))
      r.diagnostics.report(name->span, LoneFixity, word->text);
  }
}

/// Enters in the table those wired entities that the module has declared so far.
static void enterWired(Resolver &r) {
  if (!r.scope.isBelowPrelude())
    return;
  ast::WiredTable &table = r.compilation.wired;
  auto key = [&](Name spelling, Namespace space) {
    return keyOf(r.compilation.lexicon.word(spelling), space);
  };
  auto own = [&](Name spelling, Namespace space) {
    return r.scope.own.lookup(key(spelling, space));
  };
  auto enterTypes = [&](auto &decls, const auto &names) {
    for (auto [decl, spelling] : llvm::zip_equal(decls, names))
      if (const Entity *entity = decl ? nullptr : own(spelling, Namespace::Type))
        decl = entity->type;
  };
  enterTypes(table.types, ast::WiredTypeNames);
  enterTypes(table.tuples, wired::Tuples);
  for (auto [term, spelling] : llvm::zip_equal(table.terms, ast::WiredTermNames))
    if (const Entity *entity =
            term.value || term.constructor ? nullptr : own(spelling, Namespace::Term))
      term = {entity->value, entity->constructor};
  if (&r.scope != r.compilation.base)
    return;
  r.compilation.punctuation[key(":", Namespace::Term)] = own(wired::Cons, Namespace::Term);
  r.compilation.punctuation[key("~", Namespace::Type)] = own("~", Namespace::Type);
  for (Namespace space : {Namespace::Term, Namespace::Type})
    r.compilation.punctuation[key(",", space)] = own(wired::Tuples[2], space);
}

static std::vector<DeclaredType> declareTypes(Resolver &r, Nodes declarations) {
  llvm::MapVector<const Word *, const Node *> kinds;
  for (const Node *node : declarations)
    if (node->is(Form::KindSignature) && !kinds.try_emplace((*node)[0].token->word, node).second)
      r.diagnostics.report((*node)[0].span, SignatureTwice, (*node)[0].token->text());

  std::vector<DeclaredType> types;
  for (const Node *node : declarations) {
    if (!node->is(Form::Data) && !node->is(Form::Synonym) && !node->is(Form::Class))
      continue;
    const Node &head = (*node)[0];
    const Node *kind = kinds.lookup(head.token->word);
    types.push_back({node, declareType(r, *node)});
    defineHead(r, head, kind ? &kind->last() : nullptr, *types.back().decl);
  }
  for (auto [word, node] : kinds)
    if (!r.scope.own.contains(keyOf(word, Namespace::Type)))
      reportLoneSignature(r, *(*node)[0].token, {});
  return types;
}

/// Synonyms come first, since a context may have to look through one.
static void defineTypes(Resolver &r, llvm::ArrayRef<DeclaredType> types, TopLevel &top) {
  for (auto [node, decl] : types)
    if (node->is(Form::Synonym))
      defineType(r, *node, *decl);
  cutSynonymCycles(r);
  std::vector<DeclaredClass> classes;
  for (auto [node, decl] : types) {
    if (node->is(Form::Data))
      defineType(r, *node, *decl);
    else if (node->is(Form::Class))
      classes.push_back({node, decl});
  }
  defineClasses(r, classes, top);
}

static void declareDefaults(Resolver &r, const Node &node) {
  if (r.module.defaults)
    r.diagnostics.report(node.span, DefaultTwice);
  else
    r.module.defaults = r.build.copy<const ast::Type *>(resolveTypes(r, node.parts));
}

/// The declarations that make no name. Written instances come first, since deriving asks for them.
static void declareNameless(Resolver &r, Nodes declarations, llvm::ArrayRef<DeclaredType> types,
                            TopLevel &top) {
  for (const Node *node : declarations)
    if (node->is(Form::Instance))
      declareInstance(r, *node, top);
  for (auto [node, decl] : types)
    if (node->is(Form::Data) && node->parts[1])
      deriveForType(r, (*node)[1], *decl);
  for (const Node *node : declarations) {
    if (node->is(Form::StandaloneDeriving))
      deriveStandalone(r, *node);
    else if (node->is(Form::Default))
      declareDefaults(r, *node);
    else if (node->is(Form::DataContext))
      checkDataContext(r, (*node)[0]);
  }
}

static void finish(Resolver &r) {
  r.module.types = r.build.copy<const ast::TypeDecl *>(r.types);
  r.module.values = r.build.copy<const ast::Value *>(r.values);
  r.module.instances = r.build.copy<const ast::Instance *>(r.instances);
  if (!r.scope.isBelowPrelude())
    listTypesInScope(r);
  if (r.hasHole)
    listImportedValues(r);
}

/// Order does not matter in a file, so each step declares all that the next one can refer to.
void resolveModule(ModuleScope &scope, const syntax::File &file, syntax::Goal goal,
                   Compilation &compilation) {
  scope.compilation = &compilation;
  scope.module.wired = &compilation.wired;
  hideFromHaskell(scope, compilation.lexicon);
  Resolver r(scope, compilation);
  Nodes declarations = file.declarations;
  // What is typed alone at a prompt may use the previous `it`.
  auto hideOwnName = [&] {
    return goal == syntax::Goal::Module ? Table() : std::exchange(scope.own, Table());
  };

  forEachFixity(declarations, [&](const Node &node) { declareFixities(r, node); });
  std::vector<DeclaredType> types = declareTypes(r, declarations);
  enterWired(r);
  Table hidden = hideOwnName();
  TopLevel top;
  defineTypes(r, types, top);
  declarePatternSynonyms(r, declarations, top);
  declareValues(r, declarations, top);
  enterWired(r);
  declareNameless(r, declarations, types, top);

  hidden.insert_range(hideOwnName());
  for (const Definition &definition : top.definitions)
    define(r, definition, top);
  scope.own.insert_range(hidden);
  forEachFixity(declarations, [&](const Node &node) { reportLoneFixities(r, node); });
  finish(r);
}

} // namespace hrc::resolve
