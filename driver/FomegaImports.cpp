// Translates between the entities of the frontend and the symbols of Fω.
#include "driver/FomegaImports.h"

#include "frontend/ModuleFiles.h"
#include "frontend/ast/WiredTable.h"

namespace hrc::driver {

using Symbols = std::vector<fw::Symbol>;

static const ast::Module *sourceOf(const Compilation &compilation, const fw::Module &module) {
  for (const ast::Module *source : compilation.loader.modules())
    if (&compilation.elaborated(*source) == &module)
      return source;
  return nullptr;
}

static const ast::Module *import(Compilation &compilation, Name name, Span span) {
  Name successor = name;
  const ast::Module *released =
      successor.consume_front(ReleasedPrefix) ? compilation.importReleased(successor) : nullptr;
  return released ? released : compilation.import(name, span);
}

static bool hasSafeExports(const fw::Module &module) {
  return !module.isLibrary || !isInternal(module.name) || module.name.starts_with(HrPrefix) ||
         module.name.starts_with(ReleasedPrefix);
}

/// A pattern synonym brings along all that its uses become.
static void addSynonym(const Compilation &compilation, const ast::Constructor &constructor,
                       Symbols &symbols) {
  for (const ast::Value *value : {constructor.synonym->matcher, constructor.synonym->builder})
    if (value)
      symbols.emplace_back(&compilation.elaborated(*value));
  llvm::append_range(symbols, compilation.elaborated(*constructor.owner).constructors);
}

static Symbols exportsOf(const Compilation &compilation, const fw::Module &module) {
  const ast::Module *source = hasSafeExports(module) ? sourceOf(compilation, module) : nullptr;
  if (!source)
    return {};
  Symbols symbols;
  for (const Entity *entity : compilation.loader.exports(*source)) {
    if (entity->value)
      symbols.emplace_back(&compilation.elaborated(*entity->value));
    else if (entity->type)
      symbols.emplace_back(&compilation.elaborated(*entity->type));
    else if (entity->constructor->synonym)
      addSynonym(compilation, *entity->constructor, symbols);
    else
      symbols.emplace_back(&compilation.elaborated(*entity->constructor));
  }
  return symbols;
}

static Symbols wiredSymbols(const Compilation &compilation) {
  const ast::WiredTable &wired = compilation.wired();
  Symbols symbols;
  for (auto [value, constructor] : wired.terms) {
    if (value)
      symbols.emplace_back(&compilation.elaborated(*value));
    else if (constructor)
      symbols.emplace_back(&compilation.elaborated(*constructor));
  }
  for (const ast::TypeDecl *tuple : wired.tuples)
    if (tuple)
      symbols.emplace_back(&compilation.elaborated(*tuple->constructors.front()));
  return symbols;
}

fw::Importer importerFor(Compilation &compilation) {
  auto elaborated = [&compilation](const ast::Module *module) {
    return module ? &compilation.elaborated(*module) : nullptr;
  };
  fw::Importer importer;
  importer.import = [&compilation, elaborated](Name name, Span span) {
    return elaborated(import(compilation, name, span));
  };
  importer.importReleased = [&compilation, elaborated](Name name) {
    return elaborated(compilation.importReleased(name));
  };
  importer.exportsOf = [&](const fw::Module &module) { return exportsOf(compilation, module); };
  importer.wired = [&] { return wiredSymbols(compilation); };
  return importer;
}

} // namespace hrc::driver
