// Builds one table of names for each module that can be written as a qualifier.
#include "elab/fomega/text/NameTable.h"

#include "elab/fomega/Program.h"
#include "frontend/ast/Wired.h"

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

static Space spaceOf(Symbol symbol) {
  return isa<const TypeDecl *>(symbol) ? Space::Type : Space::Term;
}

/// Whether desugaring may use this name of `wired::Module` in any file.
static bool isWired(Name name) {
  using namespace wired;
  return is_contained(Tuples, name) ||
         is_contained({False, True, Nil, Cons, Negate, Build, Each, MissingField, EnumFrom,
                       EnumFromThen, EnumFromTo, EnumFromThenTo},
                      name);
}

bool NameTable::add(Table &table, Name name, Symbol symbol) {
  return table.try_emplace({name, spaceOf(symbol)}, symbol).second;
}

void NameTable::addDefinitions(Table &table, const Module &module) {
  auto addIfSafe = [&](Symbol symbol) {
    if (!module.isLibrary || (module.name == wired::Module && isWired(nameOf(symbol))))
      add(table, nameOf(symbol), symbol);
  };
  for (const TypeDecl *decl : module.types) {
    add(table, decl->name, decl);
    for_each(decl->constructors, addIfSafe);
  }
  for (const Global *global : module.globals)
    addIfSafe(global);
}

NameTable::NameTable(const Program &program, const Module &own, ArrayRef<Interface> imports) {
  for (const Interface &import : imports) {
    Table &table = qualified[import.module->name];
    addDefinitions(table, *import.module);
    auto addExport = [&](Symbol symbol) {
      add(table, nameOf(symbol), symbol);
      if (import.module->name == Prelude)
        add(implicit, nameOf(symbol), symbol);
    };
    for_each(import.types, addExport);
    for_each(import.constructors, addExport);
    for_each(import.globals, addExport);
  }
  for (const Module &module : program.modules())
    if (&module != &own)
      addDefinitions(qualified[module.name], module);
  if (&program.modules().front() != &own)
    addDefinitions(implicit, program.modules().front());
}

bool NameTable::define(Name name, Symbol symbol) { return add(own, name, symbol); }

Symbol NameTable::lookup(Name qualifier, Name name, Space space) const {
  if (qualifier.empty()) {
    Symbol symbol = lookupOwn(name, space);
    return symbol ? symbol : implicit.lookup({name, space});
  }
  const auto *table = qualified.find(qualifier);
  return table == qualified.end() ? nullptr : table->second.lookup({name, space});
}

Name NameTable::qualifierOf(Symbol symbol) const {
  auto works = [&](Name qualifier) {
    return lookup(qualifier, nameOf(symbol), spaceOf(symbol)) == symbol;
  };
  if (works({}))
    return {};
  for (const auto &[qualifier, table] : qualified)
    if (works(qualifier))
      return qualifier;
  return moduleOf(symbol)->name;
}

} // namespace hrc::fw
