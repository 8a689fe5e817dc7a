// Looks names up at the top level, and applies the lists of imports and exports.
#include "frontend/resolve/ModuleScope.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

namespace hrc::resolve {

using syntax::Form;
using syntax::Node;

static constexpr DiagnosticKind NotExported{"not-exported", "`{0}` does not export `{1}`{2}"};
static constexpr DiagnosticKind HidesNothing{
    "hides-nothing", "`{0}` does not export `{1}`, so there is nothing to hide{2}",
    Severity::Warning};
static constexpr DiagnosticKind NotAMember{
    "not-a-member", "`{0}` is not a constructor or field of `{1}` that can be named here"};
static constexpr DiagnosticKind ExportsNoImport{"exports-no-import",
                                                "`module {0}` is exported, but not imported"};
static constexpr DiagnosticKind ExportClash{"export-clash",
                                            "`{0}` is exported from both `{1}` and `{2}`"};

// ----- Looking up -----

ModuleScope::Found ModuleScope::find(const Word *qualifier, Key key) const {
  for (const ModuleScope *scope = this; scope; scope = scope->extended) {
    if (!qualifier || qualifier == scope->name)
      if (const Entity *entity = scope->own.lookup(key))
        return {entity};

    Found found, inPrelude;
    for (const Import &import : scope->imports) {
      if (qualifier ? qualifier != import.qualifier : import.needsQualifier)
        continue;
      const Entity *entity = import.table().lookup(key);
      Found &rank = import.isPrelude ? inPrelude : found;
      if (entity && !rank.entity)
        rank = {entity, &import};
      else if (entity && entity != rank.entity)
        rank.rival = &import;
    }
    found.hidesPrelude = inPrelude.entity && inPrelude.entity != found.entity;
    if (found.entity || inPrelude.entity)
      return found.entity ? found : inPrelude;
  }
  return {};
}

void ModuleScope::forEachName(
    llvm::function_ref<void(const Word *, Key, const Entity &)> visit) const {
  for (const ModuleScope *scope = this; scope; scope = scope->extended) {
    for (auto [key, entity] : scope->own)
      visit(nullptr, key, *entity);
    for (const Import &import : scope->imports)
      for (auto [key, entity] : import.table()) {
        if (!import.needsQualifier)
          visit(nullptr, key, *entity);
        visit(import.qualifier, key, *entity);
      }
  }
}

bool ModuleScope::excuses(const Word *word) const {
  auto excusesItself = [&](const ModuleScope &scope) {
    return scope.excusesAll || scope.excused.contains(word);
  };
  return excusesItself(*this) ||
         llvm::any_of(imports, [&](const Import &import) { return excusesItself(*import.from); });
}

// ----- Lists -----

namespace {

/// Finds what one item of a list stands for. `find` gives an entity by its key, or null.
struct ItemReader {
  ModuleScope &scope;
  Compilation &compilation;
  llvm::function_ref<const Entity *(Key)> find;
  llvm::function_ref<void(Key, const Entity &)> choose;

  const Entity *take(const Token &token, Namespace space) const {
    const Entity *entity = find(keyOf(token.word, space));
    if (!entity)
      return nullptr;
    choose(keyOf(token.word, space), *entity);
    if (compilation.keepsReferences)
      scope.references.push_back({token.span, entity->span});
    return entity;
  }

  bool takeMember(const Word *word, const Entity &type) const {
    const Entity *member = find(keyOf(word, Namespace::Term));
    if (!member || member->owner != type.type)
      return false;
    choose(keyOf(word, Namespace::Term), *member);
    return true;
  }

  void takeMembers(const Node &item, const Entity &type) const {
    for (const Node *member : item.parts)
      if (!takeMember(member->token->word, type) && !scope.excuses(member->token->word))
        compilation.diagnostics.report(member->span, NotAMember, member->token->text(), type.name);
    if (!item.is(Form::WholeItem))
      return;
    for (const ast::Constructor *constructor : type.type->constructors) {
      takeMember(compilation.lexicon.word(constructor->name), type);
      for (Name field : constructor->style.fieldNames)
        takeMember(compilation.lexicon.word(field), type);
    }
  }

  /// Returns false if the item names nothing. A constructor may stand alone, as it does in
  /// `hiding`.
  bool read(const Node &item, bool isHiding) const {
    const Token &token = *item.token;
    bool hasMembers = item.is(Form::WholeItem) || !item.parts.empty();
    const Entity *type = token.kind == TokenKind::Variable ? nullptr : take(token, Namespace::Type);
    if (type)
      takeMembers(item, *type);
    bool meansTypeOnly = hasMembers || (type && !isHiding && token.kind != TokenKind::Operator);
    return (!meansTypeOnly && take(token, Namespace::Term)) || type;
  }
};

/// Haskell must import a class to derive it, so an import list may name those that are structural
/// here. With `(..)` or a list it brings in their methods. Returns false for any other item.
bool readClass(const Node &item, const ItemReader &reader) {
  llvm::StringRef methods =
      llvm::StringSwitch<llvm::StringRef>(item.token->text())
          .Case("Eq", "== /=")
          .Case("Ord", "compare < <= > >= max min")
          .Case("Show", "show showsPrec")
          .Case("Enum", "succ pred toEnum fromEnum enumFrom enumFromThen enumFromTo enumFromThenTo")
          .Default("");
  auto keyFor = [&](Name name) {
    return keyOf(reader.compilation.lexicon.word(name), Namespace::Term);
  };
  if (methods.empty() || !reader.find(keyFor(methods.split(' ').first)))
    return false;

  auto take = [&](Name name) {
    const Entity *method = reader.find(keyFor(name));
    if (method)
      reader.choose(keyFor(name), *method);
    return method != nullptr;
  };
  if (item.is(Form::WholeItem))
    for (Name name : llvm::split(methods, ' '))
      take(name);
  return llvm::all_of(item.parts, [&](const Node *member) { return take(member->token->text()); });
}

void reportNotExported(const ModuleScope &from, const Node &item, bool isHiding,
                       Compilation &compilation) {
  Suggestion suggestion(item.token->text());
  for (const Entity *entity : from.exportList)
    suggestion.consider(entity->name);
  compilation.diagnostics.report(item.span, isHiding ? HidesNothing : NotExported, from.module.name,
                                 syntax::spellingOf(*item.token), suggestion.text());
}

Table chosenBy(const Node &list, ModuleScope &scope, const ModuleScope &from,
               Compilation &compilation) {
  bool isHiding = list.token != nullptr;
  Table chosen = isHiding ? from.exported : Table();
  auto find = [&](Key key) { return from.exported.lookup(key); };
  auto choose = [&](Key key, const Entity &entity) {
    if (isHiding)
      chosen.erase(key);
    else
      chosen[key] = &entity;
  };
  ItemReader reader{scope, compilation, find, choose};
  for (const Node *item : list.parts) {
    if (!item->is(Form::ModuleItem) &&
        (reader.read(*item, isHiding) || (!isHiding && readClass(*item, reader))))
      continue;
    if (!from.excuses(item->token->word))
      reportNotExported(from, *item, isHiding, compilation);
    if (!isHiding)
      scope.excused.insert(item->token->word);
  }
  return chosen;
}

struct Exporter {
  ModuleScope &scope;
  Compilation &compilation;

  void add(Key key, const Entity &entity, Span where) const {
    const Entity *earlier = scope.exported.try_emplace(key, &entity).first->second;
    if (earlier != &entity)
      compilation.diagnostics.report(where, ExportClash, entity.name, earlier->module->name,
                                     entity.module->name);
  }

  void addModule(const Node &item) const {
    const Word *name = compilation.lexicon.word(syntax::spellingOf(*item.token));
    bool isKnown = name == scope.name;
    if (isKnown)
      for (auto [key, entity] : scope.own)
        add(key, *entity, item.span);
    for (const ModuleScope::Import &import : scope.imports) {
      if (import.qualifier != name)
        continue;
      isKnown = true;
      for (auto [key, entity] : import.table())
        if (scope.find(nullptr, key).entity == entity)
          add(key, *entity, item.span);
    }
    if (!isKnown && !scope.excusesAll)
      compilation.diagnostics.report(item.span, ExportsNoImport, name->text);
  }

  void addItem(const Node &item) const {
    const Token &token = *item.token;
    auto find = [&](Key key) {
      ModuleScope::Found found = scope.find(token.qualifier, key);
      if (found.rival && key / 2 == token.word->id)
        reportAmbiguous(token, found, compilation);
      return found.entity;
    };
    auto choose = [&](Key key, const Entity &entity) { add(key, entity, item.span); };
    if (ItemReader{scope, compilation, find, choose}.read(item, /*isHiding=*/false))
      return;
    bool isType = token.kind == TokenKind::Constructor;
    reportUnknown(scope, token, isType ? Namespace::Type : Namespace::Term,
                  isType ? "type" : "name", {}, compilation);
    scope.excused.insert(token.word);
  }
};

} // namespace

void addImport(ModuleScope &scope, const ModuleScope &from, const Node &node,
               Compilation &compilation) {
  ModuleScope::Import import;
  import.from = &from;
  import.qualifier =
      compilation.lexicon.word(syntax::spellingOf(node.parts[1] ? *node[1].token : *node.token));
  import.needsQualifier = node.parts[0] != nullptr;
  import.isPrelude = from.module.name == "Prelude";
  if (node.parts[2])
    import.chosen = chosenBy(node[2], scope, from, compilation);
  scope.imports.push_back(std::move(import));
}

void addExports(ModuleScope &scope, const Node *list, Compilation &compilation) {
  if (!list) {
    scope.exported = scope.own;
  } else {
    Exporter exporter{scope, compilation};
    for (const Node *item : list->parts)
      item->is(Form::ModuleItem) ? exporter.addModule(*item) : exporter.addItem(*item);
  }
  for (auto [key, entity] : scope.exported)
    if (entity->value || entity->constructor || entity->type)
      scope.exportList.push_back(entity);
  llvm::sort(scope.exportList, [](const Entity *left, const Entity *right) {
    return left->span.begin < right->span.begin;
  });
}

} // namespace hrc::resolve
