#include "frontend/resolve/FirstRelease.h"
#include "frontend/ast/Wired.h"

namespace hrc::resolve {

/// The library's own modules are written for today's library, even those in the released dialect.
static bool mayBeReleased(const ModuleScope &scope) {
  return scope.module.dialect.keepsFirstRelease && !scope.isInLibrary &&
         scope.compilation->releasedOf;
}

static const Entity *releasedIn(const ModuleScope &scope, Key key, const Entity &entity);

/// What an import from `from` gave for `key` then, where it gives `entity` today.
static const Entity *releasedExport(const ModuleScope &from, Key key, const Entity &entity) {
  if (!from.isInLibrary)
    return entity.module->isLibrary ? releasedIn(from, key, entity) : &entity;
  if (const ModuleScope *released = from.compilation->releasedOf(from))
    return released->exported.lookup(key);
  // No released program imports a new module, so its own names need not give way.
  const ModuleScope *prelude = from.compilation->prelude;
  return prelude && prelude->exported.lookup(key) == &entity ? nullptr : &entity;
}

static const Entity *releasedIn(const ModuleScope &scope, Key key, const Entity &entity) {
  for (const ModuleScope::Import &import : scope.imports)
    if (import.table().lookup(key) == &entity)
      if (const Entity *released = releasedExport(*import.from, key, entity))
        return released;
  return scope.extended ? releasedIn(*scope.extended, key, entity) : nullptr;
}

bool isGained(const ModuleScope &scope, const ModuleScope::Import &import, Key key) {
  return mayBeReleased(scope) && !import.listsItsNames &&
         !releasedExport(*import.from, key, *import.table().lookup(key));
}

bool agreedAtRelease(const ModuleScope &scope, const ModuleScope::Import &left,
                     const ModuleScope::Import &right, Key key) {
  if (!mayBeReleased(scope))
    return false;
  const Entity *released = releasedExport(*left.from, key, *left.table().lookup(key));
  return released && released == releasedExport(*right.from, key, *right.table().lookup(key));
}

static const Entity *importedEntity(const ModuleScope &scope, Key key, const ast::Value &value) {
  for (const ModuleScope::Import &import : scope.imports)
    if (const Entity *entity = import.table().lookup(key); entity && entity->value == &value)
      return entity;
  return scope.extended ? importedEntity(*scope.extended, key, value) : nullptr;
}

const ast::Value *releasedValue(const ModuleScope &scope, const Word *name,
                                const ast::Value &value) {
  if (!mayBeReleased(scope) || !value.module->isLibrary)
    return nullptr;
  Key key = keyOf(name, Namespace::Term);
  const Entity *entity = importedEntity(scope, key, value);
  const Entity *released = entity ? releasedIn(scope, key, *entity) : nullptr;
  return released && released != entity ? released->value : nullptr;
}

static constexpr llvm::StringLiteral PreludeExtras[] = {wired::List, wired::Nil, wired::Cons,
                                                        wired::ST, "runST"};

static bool isHaskell(const ModuleScope &scope) {
  return !scope.isInLibrary && !scope.module.dialect.keepsFirstRelease;
}

bool isHiddenFromHaskell(const ModuleScope &scope, Name name) {
  return isHaskell(scope) && llvm::is_contained(PreludeExtras, name);
}

void hideFromHaskell(ModuleScope &scope, Lexicon &lexicon) {
  for (ModuleScope::Import &import : scope.imports) {
    if (!isHaskell(scope) || !import.isPrelude || !import.from->isInLibrary || import.listsItsNames)
      continue;
    if (!import.chosen)
      import.chosen = import.from->exported;
    for (Name name : PreludeExtras)
      for (Namespace space : {Namespace::Term, Namespace::Type})
        import.chosen->erase(keyOf(lexicon.word(name), space));
  }
}

} // namespace hrc::resolve
