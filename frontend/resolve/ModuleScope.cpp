// Looks names up at the top level.
#include "frontend/resolve/ModuleScope.h"
#include "frontend/resolve/FirstRelease.h"

namespace hrc::resolve {

/// Of two imports that give a name different meanings, one from which the first release did not
/// have it loses.
static bool losesTo(const ModuleScope &scope, const ModuleScope::Import &import,
                    const ModuleScope::Import &other, Key key) {
  return isGained(scope, import, key) && !isGained(scope, other, key);
}

static void addCandidate(const ModuleScope &scope, ModuleScope::Found &found,
                         const ModuleScope::Import &import, Key key) {
  const Entity *entity = import.table().lookup(key);
  if (!entity || entity == found.entity)
    return;
  if (!found.entity || losesTo(scope, *found.import, import, key))
    found = {entity, &import};
  else if (!losesTo(scope, import, *found.import, key) &&
           !agreedAtRelease(scope, import, *found.import, key))
    found.rival = &import;
}

ModuleScope::Found ModuleScope::find(const Word *qualifier, Key key) const {
  for (const ModuleScope *scope = this; scope; scope = scope->extended) {
    if (!qualifier || qualifier == scope->name)
      if (const Entity *entity = scope->own.lookup(key))
        return {entity};

    Found found, inPrelude;
    for (const Import &import : scope->imports)
      if (qualifier ? qualifier == import.qualifier : !import.needsQualifier)
        addCandidate(*scope, import.isPrelude ? inPrelude : found, import, key);
    found.hidesPrelude = found.entity && inPrelude.entity && inPrelude.entity != found.entity;
    if (found.hidesPrelude && losesTo(*scope, *found.import, *inPrelude.import, key))
      return inPrelude;
    if (found.entity || inPrelude.entity)
      return found.entity ? found : inPrelude;
  }
  return {};
}

const Entity *ModuleScope::findMember(const Word *word, const ast::TypeDecl &owner) const {
  auto memberIn = [&](const Table &table) {
    const Entity *entity = table.lookup(keyOf(word, Namespace::Term));
    return entity && entity->owner == &owner ? entity : nullptr;
  };
  if (const Entity *entity = memberIn(own))
    return entity;
  for (const Import &import : imports)
    if (const Entity *entity = memberIn(import.table()))
      return entity;
  return extended ? extended->findMember(word, owner) : nullptr;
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

} // namespace hrc::resolve
