// Applies the lists of imports and exports.
#include "frontend/resolve/ModuleScope.h"
#include "frontend/source/Diagnostics.h"

namespace hrc::resolve {

using syntax::Form;
using syntax::Node;

static constexpr DiagnosticKind NotExported{"not-exported", "`{0}` does not export `{1}`{2}"};
static constexpr DiagnosticKind HidesNothing{
    "hides-nothing", "`{0}` does not export `{1}`, so there is nothing to hide{2}",
    Severity::Warning};
static constexpr DiagnosticKind NotAMember{"not-a-member",
                                           "`{0}` is not a {2} of `{1}` that can be named here"};
static constexpr DiagnosticKind ExportsNoImport{"exports-no-import",
                                                "`module {0}` is exported, but not imported"};
static constexpr DiagnosticKind ExportClash{"export-clash",
                                            "`{0}` is exported from both `{1}` and `{2}`"};

namespace {

/// Finds what one item of a list stands for. `find` gives an entity by its key, or null.
struct ItemReader {
  ModuleScope &scope;
  Compilation &compilation;
  llvm::function_ref<const Entity *(Key)> find;
  llvm::function_ref<void(Key, const Entity &)> choose;
  bool isExporting = false;

  const Entity *take(const Token &token, Namespace space) const {
    const Entity *entity = find(keyOf(token.word, space));
    if (!entity)
      return nullptr;
    choose(keyOf(token.word, space), *entity);
    if (compilation.keepsReferences)
      scope.references.push_back({token.span, entity->span});
    return entity;
  }

  /// An export takes a member however it is in scope. In the first release it had to have the
  /// qualifier of its type.
  const Entity *findMember(const Word *word, const ast::TypeDecl &type) const {
    if (isExporting && (type.asClass || !scope.module.dialect.keepsFirstRelease))
      if (const Entity *member = scope.findMember(word, type))
        return member;
    const Entity *member = find(keyOf(word, Namespace::Term));
    bool isSynonym = member && member->constructor && member->constructor->synonym;
    return isSynonym || (member && member->owner == &type) ? member : nullptr;
  }

  const Entity *takeMember(const Word *word, const ast::TypeDecl &type) const {
    const Entity *member = findMember(word, type);
    if (member)
      choose(keyOf(word, Namespace::Term), *member);
    return member;
  }

  void takeAllMembers(const ast::TypeDecl &type) const {
    auto takeNamed = [&](Name name) { takeMember(compilation.lexicon.word(name), type); };
    for (const ast::Constructor *constructor : type.constructors) {
      takeNamed(constructor->name);
      llvm::for_each(constructor->style.fieldNames, takeNamed);
    }
    if (type.asClass)
      for (const ast::Class::Method &method : type.asClass->methods)
        takeNamed(method.selector->name);
    for (const Word *synonym : compilation.bundled.lookup(&type))
      takeMember(synonym, type);
  }

  void takeMembers(const Node &item, const Entity &type) const {
    if (item.is(Form::WholeItem))
      takeAllMembers(*type.type);
    for (const Node *name : item.parts) {
      const Word *word = name->token->word;
      const Entity *member = takeMember(word, *type.type);
      if (!member && !scope.excuses(word))
        compilation.diagnostics.report(name->span, NotAMember, word->text, type.name,
                                       type.type->asClass ? "method" : "constructor or field");
      if (member && member->owner != type.type && isExporting)
        compilation.bundled[type.type].push_back(word);
    }
  }

  /// Returns false if the item names nothing. A constructor may stand alone, as it does in
  /// `hiding`.
  bool read(const Node &item, bool isHiding) const {
    const Token &token = *item.token;
    if (item.is(Form::PatternItem))
      return take(token, Namespace::Term);
    bool hasMembers = item.is(Form::WholeItem) || !item.parts.empty();
    const Entity *type = token.kind == TokenKind::Variable ? nullptr : take(token, Namespace::Type);
    if (type)
      takeMembers(item, *type);
    bool meansTypeOnly = hasMembers || (type && !isHiding && token.kind != TokenKind::Operator);
    return (!meansTypeOnly && take(token, Namespace::Term)) || type;
  }
};

void reportNotExported(const ModuleScope &from, const Node &item, bool isHiding,
                       Compilation &compilation) {
  if (++compilation.suggestionCount <= MaxSuggestions &&
      compilation.lacks(from, item.token->text())) {
    if (!isHiding)
      compilation.diagnostics
          .report(item.span, NotExported, from.module.name, syntax::spellingOf(*item.token), "")
          .note({}, "GHC's module has it, but hrc's library lacks it");
    return;
  }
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
    if (!item->is(Form::ModuleItem) && reader.read(*item, isHiding))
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
    if (ItemReader{scope, compilation, find, choose, /*isExporting=*/true}.read(item,
                                                                                /*isHiding=*/false))
      return;
    bool isType = token.kind == TokenKind::Constructor && !item.is(Form::PatternItem);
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
  import.isPrelude = node.token->is("Prelude");
  import.listsItsNames = node.parts[2] && !node[2].token;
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
  if (scope.isInLibrary && scope.module.name == "Prelude")
    compilation.prelude = &scope;
  for (auto [key, entity] : scope.exported)
    if (entity->value || entity->constructor || entity->type)
      scope.exportList.push_back(entity);
  llvm::sort(scope.exportList, [](const Entity *left, const Entity *right) {
    return left->span.begin < right->span.begin;
  });
}

} // namespace hrc::resolve
