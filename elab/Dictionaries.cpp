#include "elab/Dictionaries.h"
#include "elab/classes/Givens.h"
#include "elab/classes/Solver.h"
#include "elab/declare/Classes.h"
#include "elab/output/Dictionaries.h"
#include "elab/search/Quantifiers.h"

using llvm::cast;

namespace hrc::elab {

/// A goal that has taken `count` layers off the type, and the store's scope inside those.
static CheckGoal abstracted(Prover &prover, const Type *type, uint32_t count = Option::All) {
  CheckGoal goal = subgoal(prover, nullptr, type);
  abstract(prover, goal, count);
  return goal;
}

// ----- Derived contexts -----

static llvm::SmallVector<const Eigen *, 4> variablesOf(const CheckGoal &goal) {
  llvm::SmallVector<const Eigen *, 4> variables;
  for (const Link *link : earliestFirst(goal.abstractions))
    if (!link->dictionary)
      variables.push_back(cast<Eigen>(link->type));
  return variables;
}

static void wantNeeds(Prover &prover, const ast::Instance &instance,
                      llvm::ArrayRef<const Eigen *> variables) {
  const ast::Type *signature = instance.dictionary->signature;
  for (const Eigen *variable : variables) {
    prover.scoped[cast<ast::ForallType>(signature)->var] = variable;
    signature = cast<ast::ForallType>(signature)->body;
  }
  for (const ast::Type *need : llvm::reverse(instance.needs))
    if (const Type *constraint = writtenType(prover, need))
      want(prover, constraint, {Demand::Form::Deriving, instance.span});
}

/// The goal's context and `missing`, each once, and in the order of the variables that they are on.
static TypeList mergedContext(Store &store, const CheckGoal &goal,
                              llvm::ArrayRef<const Type *> missing) {
  TypeList context;
  for (const Link *link : earliestFirst(goal.abstractions))
    if (link->dictionary)
      context.push_back(link->type);
  for (const Type *constraint : missing)
    if (llvm::none_of(context,
                      [&](const Type *each) { return store.areIdentical(each, constraint); }))
      context.push_back(constraint);
  const auto variables = variablesOf(goal);
  auto position = [&](const Type *constraint) {
    const TypeList arguments = argumentsOf(constraint);
    return llvm::find(variables,
                      arguments.empty() ? nullptr : store.reduce(arguments.back())->head());
  };
  TypeList sorted;
  for (const Type *constraint : context)
    sorted.insert(
        llvm::partition_point(
            sorted, [&](const Type *each) { return position(each) <= position(constraint); }),
        constraint);
  return sorted;
}

/// Adds to the instance's context what it lacks as the other instances stand. Returns whether that
/// was anything.
static bool growContext(const Workspace &workspace, InstanceInfo &instance) {
  Store &store = workspace.store;
  Prover prover = workspace.proverForConstraints();
  TypeList missing;
  prover.missingContext = &missing;
  const CheckGoal goal = abstracted(prover, instance.type);
  const auto variables = variablesOf(goal);
  wantNeeds(prover, *instance.source, variables);
  instance.isFaulty = !workspace.solve(prover);
  if (instance.isFaulty || missing.empty())
    return false;

  const Type *type = goal.expected;
  const TypeList context = mergedContext(store, goal, missing);
  for (const Type *constraint : llvm::reverse(context))
    type = store.arrow(constraint, type, /*isContext=*/true);
  instance.type = workspace.environment.lasting.quantify(variables, store.resolve(type));
  workspace.setType(*instance.source->dictionary, instance.type);
  return true;
}

void inferDerivedContexts(const Workspace &workspace) {
  llvm::SmallVector<InstanceInfo *> derived;
  for (InstanceInfo &instance : workspace.module.instances) {
    if (instance.isFaulty || !instance.source->infersContext ||
        (!isForall(instance.type) && instance.module()->isLibrary))
      continue;
    instance.isFaulty = !llvm::all_of(instance.source->needs, [&](const ast::Type *need) {
      return workspace.kinds.checkStar(need);
    });
    derived.push_back(&instance);
  }
  // Each round goes the other way, so a chain of types settles at once whichever way it is written.
  for (bool hasGrown = true; hasGrown; std::reverse(derived.begin(), derived.end())) {
    hasGrown = false;
    for (InstanceInfo *instance : derived)
      hasGrown |= !instance->isFaulty && growContext(workspace, *instance);
  }
}

// ----- Bodies -----

/// Whether the class and the instance's methods have their types.
static bool declareParts(const Workspace &workspace, const ast::Instance &instance) {
  Environment &environment = workspace.environment;
  auto hasType = [&](const ast::Value *value) { return environment.of(value) != nullptr; };
  for (auto [own, method] : llvm::zip(instance.methods, instance.owner->methods)) {
    if (own)
      declareMethod(*own, environment, workspace.store);
    if (!hasType(own ? own : method.byDefault))
      return false;
  }
  return environment.of(instance.owner->decl->constructors.front()).type &&
         llvm::all_of(instance.owner->superclasses, hasType);
}

void defineDictionary(const Workspace &workspace, const ast::Value &dictionary) {
  const ast::Instance &instance = *dictionary.instance;
  Prover prover = workspace.proverForConstraints();
  if (!declareParts(workspace, instance))
    return;
  const CheckGoal goal = abstracted(prover, workspace.environment.of(&dictionary));
  const TypeList arguments = argumentsOf(workspace.store.reduce(goal.expected));
  llvm::SmallVector<const Evidence *> superclasses;
  for (const ast::Value *selector : instance.owner->superclasses)
    superclasses.push_back(
        want(prover, selectedAt(workspace.store, workspace.environment.of(selector), arguments),
             {Demand::Form::Superclass, instance.span}));
  if (!workspace.solve(prover))
    return;
  ProofWriter writer(prover, workspace.diagnostics);
  workspace.module.output->globals[dictionary.index]->body =
      writeDictionary(writer, instance, goal.abstractions, arguments, superclasses);
}

void defineSelector(const Workspace &workspace, const ast::Value &selector) {
  const Type *type = workspace.environment.of(&selector);
  if (!type || !workspace.environment.of(selector.owner->decl->constructors.front()).type)
    return;
  Prover prover = workspace.proverForConstraints();
  CheckGoal goal = abstracted(prover, type, countForalls(workspace.store, type));
  ProofWriter writer(prover, workspace.diagnostics);
  workspace.module.output->globals[selector.index]->body = writeSelector(
      writer, selector, goal.abstractions, *cast<Arrow>(workspace.store.reduce(goal.expected)));
}

} // namespace hrc::elab
