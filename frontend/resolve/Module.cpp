// Orders the work on a module.
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/DataTypes.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Types.h"
#include "frontend/resolve/Values.h"

namespace hrc::resolve {

/// A `prog` or `type` fixity belongs to a spelling, but one of Haskell's needs its definition.
static void reportLoneFixities(Resolver &r, const Node &declaration) {
  if (!declaration.is(Form::Fixity) || declaration.parts[0])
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
  if (!r.scope.isInLibrary || !r.module.name.starts_with("Hrc."))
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
  for (Namespace space : {Namespace::Term, Namespace::Type})
    r.compilation.punctuation[key(",", space)] = own(wired::Tuples[2], space);
}

/// Order does not matter in a file, so each step declares all that the next one can refer to.
static void resolveDeclarations(Resolver &r, const syntax::File &file, syntax::Goal goal) {
  std::vector<const Node *> typeNodes;
  for (const Node *node : file.declarations) {
    if (node->is(Form::Fixity))
      declareFixities(r, *node);
    else if (node->is(Form::Data) || node->is(Form::Synonym))
      typeNodes.push_back(node);
    else if (node->is(Form::Deriving))
      checkConstraints(r, *node);
  }
  // What is typed alone at a prompt may use the previous `it`.
  auto hideOwnName = [&] {
    return goal == syntax::Goal::Module ? Table() : std::exchange(r.scope.own, Table());
  };
  for (const Node *node : typeNodes)
    declareType(r, *node);
  enterWired(r);
  Table hidden = hideOwnName();
  for (auto [node, decl] : llvm::zip_equal(typeNodes, r.types))
    defineType(r, *node, *decl);
  cutSynonymCycles(r);

  TopLevel top;
  declareValues(r, file.declarations, top);
  enterWired(r);
  hidden.insert_range(hideOwnName());
  for (const Definition &definition : top.definitions)
    define(r, definition, top);
  r.scope.own.insert_range(hidden);
  for (const Node *node : file.declarations)
    reportLoneFixities(r, *node);

  r.module.types = r.build.copy<const ast::TypeDecl *>(r.types);
  r.module.values = r.build.copy<const ast::Value *>(r.values);
  if (r.hasHole)
    listImportedValues(r);
}

void resolveModule(ModuleScope &scope, const syntax::File &file, syntax::Goal goal,
                   Compilation &compilation) {
  Resolver r(scope, compilation);
  resolveDeclarations(r, file, goal);
}

} // namespace hrc::resolve
