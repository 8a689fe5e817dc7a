// Builds one table of names for each module that can be written as a qualifier.
#include "elab/fomega/text/NameTable.h"

#include "elab/fomega/Classes.h"
#include "elab/fomega/Program.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace hrc::fw {

Name nameOf(Symbol symbol) {
  if (const auto *constructor = dyn_cast<const Constructor *>(symbol))
    return constructor->name;
  const auto *decl = dyn_cast<const TypeDecl *>(symbol);
  return decl ? decl->name : cast<const Global *>(symbol)->name;
}

const Module *moduleOf(Symbol symbol) {
  if (const auto *constructor = dyn_cast<const Constructor *>(symbol))
    return constructor->owner->module;
  const auto *decl = dyn_cast<const TypeDecl *>(symbol);
  return decl ? decl->module : cast<const Global *>(symbol)->module;
}

Space spaceOf(Symbol symbol) { return isa<const TypeDecl *>(symbol) ? Space::Type : Space::Term; }

bool NameTable::define(Name name, Symbol symbol) {
  return own.try_emplace({name, spaceOf(symbol)}, symbol).second;
}

void NameTable::offer(Name qualifier, Symbol symbol) {
  imported[qualifier].try_emplace({nameOf(symbol), spaceOf(symbol)}, symbol);
}

Symbol NameTable::lookup(Name qualifier, Name name, Space space) const {
  if (Symbol symbol = qualifier.empty() ? lookupOwn(name, space) : nullptr)
    return symbol;
  const auto *table = imported.find(qualifier);
  return table == imported.end() ? nullptr : table->second.lookup({name, space});
}

Name NameTable::qualifierOf(Symbol symbol) const {
  for (Name qualifier : make_first_range(imported))
    if (lookup(qualifier, nameOf(symbol), spaceOf(symbol)) == symbol)
      return qualifier;
  return moduleOf(symbol)->name;
}

// ----- What can be named -----

/// The symbols of a module that can be named whether or not it exports them.
static std::vector<Symbol> openDefinitions(const Module &module, const DenseSet<Symbol> &wired) {
  std::vector<Symbol> symbols;
  auto add = [&](Symbol symbol, bool servesClass) {
    if (!module.isLibrary || servesClass || wired.contains(symbol))
      symbols.push_back(symbol);
  };
  for (const TypeDecl *decl : module.types) {
    symbols.emplace_back(decl);
    for (const Constructor *constructor : decl->constructors)
      add(constructor, decl->isClass || isEquality(*decl));
  }
  for (const Global *global : module.globals)
    add(global, global->role != Role::Ordinary && global->role != Role::InstanceMethod);
  return symbols;
}

void offerImports(NameTable &names, const Program &program, const Module &own,
                  const Importer &importer) {
  DenseSet<Symbol> wired(from_range, importer.wired());
  auto offerAll = [&](Name qualifier, ArrayRef<Symbol> symbols) {
    for (Symbol symbol : symbols)
      names.offer(qualifier, symbol);
  };

  // How the library divides the built-in things among its modules is no business of a file's.
  offerAll({}, importer.exportsOf(*importer.import(Prelude, {})));
  for (const Module &module : program.modules())
    if (module.isLibrary && module.name.starts_with("Hrc."))
      offerAll({}, openDefinitions(module, wired));

  // The printer takes the first qualifier that will do, so the imports come first.
  SetVector<const Module *> modules(from_range, own.imports);
  modules.insert_range(make_pointer_range(program.modules()));
  modules.remove(&own);
  for (const Module *module : modules) {
    offerAll(module->name, openDefinitions(*module, wired));
    offerAll(module->name, importer.exportsOf(*module));
  }
}

} // namespace hrc::fw
