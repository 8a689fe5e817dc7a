#include "elab/Elaborator.h"
#include "elab/Definition.h"
#include "elab/Dictionaries.h"
#include "elab/declare/Classes.h"
#include "elab/declare/Declarations.h"
#include "elab/fomega/Program.h"
#include "elab/search/DependencyOrder.h"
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
  OpenTypes openTypes;
  llvm::DenseMap<const ast::Instance *, const InstanceInfo *> instances;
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
  info.output->keepsFirstRelease = module.dialect.keepsFirstRelease;
  info.visible.resize(module.index + 1);
  info.visible.set(module.index);
  auto see = [&](const ModuleInfo &other) {
    info.visible |= other.visible;
    info.seesFunctionInstances |= other.seesFunctionInstances;
  };
  for (const ast::Import &import : module.imports) {
    if (!import.module)
      continue;
    info.output->imports.push_back(environment.of(import.module).output);
    see(environment.of(import.module));
  }
  if (environment.prelude)
    see(*environment.prelude);
  else if (module.name == "Prelude")
    environment.prelude = &info;

  return info;
}

/// One definition with a known type, or several without that use one another.
using Group = llvm::SmallVector<const ast::Value *, 1>;

static bool needsInference(const ast::Value &value) {
  return value.body && !value.signature && value.role == Role::Ordinary;
}

/// A group comes after those that it uses.
static std::vector<Group> groupsToInfer(const ast::Module &module) {
  Group values;
  llvm::DenseMap<const ast::Value *, uint32_t> positions;
  for (const ast::Value *value : module.values)
    if (needsInference(*value)) {
      positions[value] = static_cast<uint32_t>(values.size());
      values.push_back(value);
    }
  std::vector<Positions> uses(values.size());
  for (auto [value, used] : llvm::zip(values, uses))
    for (const ast::Value *other : value->unsignedUses)
      if (const auto position = positions.find(other); position != positions.end())
        used.push_back(position->second);

  std::vector<Group> groups;
  for (const Positions &component : inDependencyOrder(uses))
    groups.emplace_back(
        llvm::map_range(component, [&](uint32_t position) { return values[position]; }));
  return groups;
}

/// Defines a value whose type is known.
static Definition::Outcome defineValue(ModuleState &module, const ast::Value *const &value) {
  const Workspace &workspace = module.workspace;
  const InstanceInfo *instance = module.instances.lookup(value->instance);
  if (value->role == Role::InstanceMethod)
    declareMethod(*value, workspace.environment, workspace.store);
  if (instance && instance->isFaulty)
    return Definition::Outcome::Failed;
  if (value->role == Role::Instance)
    defineDictionary(workspace, *value);
  else if (value->role == Role::Method || value->role == Role::Superclass)
    defineSelector(workspace, *value);
  if (!value->body)
    return Definition::Outcome::Written;

  const auto outcome =
      Definition(workspace, value, Definition::Types::Known).elaborate(module.openTypes);
  // The other derived methods would fail for the same reason.
  if (outcome == Definition::Outcome::Failed && instance && instance->source->isDerived)
    instance->isFaulty = true;
  return outcome;
}

static void defineDeferred(ModuleState &module, llvm::ArrayRef<const ast::Value *> deferred) {
  const Workspace &workspace = module.workspace;
  const bool isSettled = module.openTypes.settle(workspace);
  for (const ast::Value *value : llvm::make_filter_range(
           deferred, [](const ast::Value *each) { return needsInference(*each); }))
    workspace.setType(*value, isSettled ? OpenTypes::closed(workspace.environment.lasting,
                                                            workspace.environment.of(value))
                                        : nullptr);
  if (isSettled)
    for (const ast::Value *const &value : deferred)
      defineValue(module, value);
}

static void defineModule(ModuleState &module) {
  const ast::Module &source = *module.workspace.module.source;
  Group deferred;
  // The others need the types that are inferred, so these come first, also in the library.
  for (const Group &group : groupsToInfer(source))
    if (Definition(module.workspace, group, Definition::Types::Inferred)
            .elaborate(module.openTypes) == Definition::Outcome::Deferred)
      deferred.append(group);
  if (!source.isLibrary)
    for (const ast::Value *const &value : source.values)
      if (!needsInference(*value) && defineValue(module, value) == Definition::Outcome::Deferred)
        deferred.push_back(value);
  if (!deferred.empty())
    defineDeferred(module, deferred);
}

fw::Module &Elaborator::add(const ast::Module &module, Options options) {
  ModuleInfo &info = addModuleInfo(module, state->environment, state->store.program);
  info.options = options;
  auto &own = state->modules[info.output] =
      std::make_unique<ModuleState>(state->environment, info, state->store, state->diagnostics);
  declareModule(info, state->environment, own->kinds, state->store, state->diagnostics);
  for (const InstanceInfo &instance : info.instances)
    own->instances[instance.source] = &instance;
  inferDerivedContexts(own->workspace);
  defineModule(*own);
  return *info.output;
}

bool Elaborator::define(const fw::Global &global) {
  ModuleState &module = *state->modules[global.module];
  const ast::Value *const &value = module.workspace.module.source->values[global.index];
  if (!global.body && !needsInference(*value))
    defineValue(module, value);
  return global.body != nullptr;
}

void Elaborator::explain(const ast::Value &value, bool withAbandonedBranches,
                         llvm::raw_ostream &out) {
  if (!value.body) {
    out << "There is no derivation to show: `" << value.name << "` has no equations.\n";
    return;
  }
  Group group{&value};
  for (const Group &candidate : groupsToInfer(*value.module))
    if (llvm::is_contained(candidate, &value))
      group = candidate;
  const fw::Module *module = state->environment.of(value.module).output;
  const auto types = needsInference(value) ? Definition::Types::Inferred : Definition::Types::Known;
  Definition(state->modules[module]->workspace, group, types)
      .explain(value, withAbandonedBranches, out);
}

} // namespace hrc::elab
