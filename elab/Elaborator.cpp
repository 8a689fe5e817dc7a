#include "elab/Elaborator.h"
#include "elab/Definition.h"
#include "elab/declare/Declarations.h"
#include "elab/fomega/Program.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::elab {

namespace {

/// What a module's definitions need for as long as any may still be asked for.
struct ModuleState {
  ModuleState(Environment &environment, ModuleInfo &module, Store &store, Diagnostics &diagnostics)
      : facts(*module.source), kinds(environment, module, store.program, diagnostics),
        workspace{environment, module, facts, kinds, store, diagnostics} {}

  Facts facts;
  KindInference kinds;
  Workspace workspace;
};

} // namespace

struct Elaborator::State {
  State(fw::Program &program, Diagnostics &diagnostics)
      : diagnostics(diagnostics), store(program) {}

  Diagnostics &diagnostics;
  Environment environment;
  Store store;
  llvm::DenseMap<const fw::Module *, std::unique_ptr<ModuleState>> modules;
};

Elaborator::Elaborator(fw::Program &program, Diagnostics &diagnostics)
    : state(std::make_unique<State>(program, diagnostics)) {}

Elaborator::~Elaborator() = default;

static ModuleInfo &addModuleInfo(const ast::Module &module, Environment &environment,
                                 fw::Program &program) {
  if (environment.modules.size() <= module.index)
    environment.modules.resize(module.index + 1);
  ModuleInfo &info = *(environment.modules[module.index] = std::make_unique<ModuleInfo>());
  info.source = &module;
  info.typeVarKinds.resize(module.typeVarCount);
  info.output = &program.addModule(module.name);
  info.output->isLibrary = module.isLibrary;
  for (const ast::Import &import : module.imports)
    if (import.module)
      info.output->imports.push_back(environment.of(import.module).output);
  return info;
}

fw::Module &Elaborator::add(const ast::Module &module, Options options) {
  ModuleInfo &info = addModuleInfo(module, state->environment, state->store.program);
  info.options = options;
  auto &own = state->modules[info.output] =
      std::make_unique<ModuleState>(state->environment, info, state->store, state->diagnostics);
  declareModule(info, state->environment, own->kinds, state->store, state->diagnostics);

  // The others need the types that are inferred, so these come first, also in the library.
  for (const Group &group : unsignedGroups(module))
    Definition(own->workspace, group).elaborate();
  if (!module.isLibrary)
    for (const ast::Value *const &value : module.values)
      if (value->signature && value->body)
        Definition(own->workspace, value).elaborate();
  return *info.output;
}

bool Elaborator::define(const fw::Global &global) {
  const Workspace &workspace = state->modules[global.module]->workspace;
  const ast::Value *value = workspace.module.source->values[global.index];
  if (!global.body && value->signature && value->body)
    Definition(workspace, value).elaborate();
  return global.body != nullptr;
}

void Elaborator::explain(const ast::Value &value, bool withAbandonedBranches,
                         llvm::raw_ostream &out) {
  if (!value.body) {
    out << "There is no derivation to show: `" << value.name << "` has no equations.\n";
    return;
  }
  Group group{&value};
  for (const Group &candidate : unsignedGroups(*value.module))
    if (llvm::is_contained(candidate, &value))
      group = candidate;
  const fw::Module *module = state->environment.of(value.module).output;
  Definition(state->modules[module]->workspace, group).explain(value, withAbandonedBranches, out);
}

} // namespace hrc::elab
