// A version 1 file reaches a library name in three ways: through an import, through a user's module
// that exports it again, and, for a type, through the module that defined it at the time.
#include "elab/fomega/text/ReleasedNames.h"

#include "elab/fomega/Program.h"
#include "frontend/ast/Wired.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;

namespace hrc::fw {

/// The public module that had the types of an internal one.
static Name publicFaceOf(Name module) {
  return StringSwitch<Name>(module)
      .Case("Data.Array.Internal", "Data.Array")
      .Case("Data.Map.Internal", "Data.Map")
      .Case("Data.Set.Internal", "Data.Set")
      .Case("Hrc.IO", "System.IO")
      .Cases({wired::Module, "Hrc.Read", "Hrc.Show"}, Prelude)
      .Default(module);
}

ReleasedNames::ReleasedNames(const Program &program, ArrayRef<const Module *> imports,
                             ArrayRef<Name> qualifiers, const Importer &importer)
    : importer(importer) {
  std::vector<const Module *> written;
  for (const Module &module : program.modules())
    if (!module.isLibrary)
      written.push_back(&module);

  learnReexports(*importer.import(Prelude, {}));
  for (const Module *module : written)
    for (const Module *import : module->imports)
      if (import->isLibrary)
        learnReexports(*import);
  for (const Module *module : written)
    for (Symbol symbol : importer.exportsOf(*module))
      offers.emplace_back(module->name, predecessors.lookup_or(symbol, symbol));

  auto offerExports = [&](Name qualifier, Name module, bool withValues) {
    if (const Module *released = load(module))
      for (Symbol symbol : importer.exportsOf(*released))
        if (withValues || spaceOf(symbol) == Space::Type)
          offers.emplace_back(qualifier, symbol);
  };
  offerExports({}, Prelude, true);
  for (Name qualifier : qualifiers) {
    auto isIt = [&](const Module *module) { return module->name == qualifier; };
    Name module = publicFaceOf(qualifier);
    if (none_of(written, isIt))
      offerExports(qualifier, module, module == Prelude || any_of(imports, isIt));
  }
}

const Module *ReleasedNames::load(Name module) {
  auto [entry, isNew] = frozen.try_emplace(module);
  if (isNew)
    entry->second = importer.importReleased(module);
  return entry->second;
}

void ReleasedNames::learnReexports(const Module &library) {
  Name name = library.name;
  name.consume_front("Hr.");
  const Module *released = load(name);
  if (!released)
    return;
  NameTable before;
  for (Symbol symbol : importer.exportsOf(*released))
    before.offer({}, symbol);
  for (Symbol symbol : importer.exportsOf(library))
    if (Symbol predecessor = before.lookup({}, nameOf(symbol), spaceOf(symbol)))
      predecessors.try_emplace(symbol, predecessor);
}

std::vector<const Module *> ReleasedNames::modules() const {
  std::vector<const Module *> loaded;
  copy_if(make_second_range(frozen), std::back_inserter(loaded), [](auto *it) { return it; });
  return loaded;
}

void ReleasedNames::offerTo(NameTable &names) const {
  for (auto [qualifier, symbol] : offers)
    names.offer(qualifier, symbol);
}

} // namespace hrc::fw
