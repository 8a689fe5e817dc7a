#include "elab/classes/Solver.h"
#include "elab/classes/BuiltIn.h"
#include "elab/classes/Givens.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

// ----- Waiting -----

/// Tells the matcher which unknowns are arguments of a class.
static void guideArguments(Prover &prover, const TypeList &arguments) {
  Store &store = prover.store;
  for (const Type *argument : arguments) {
    argument = store.reduce(argument);
    const Unknown *head = flexibleHead(argument);
    // `Num (f a)` says nothing about `f`, but `Monad (t m)` says that `t` is no arbitrary function.
    if (!head ||
        (head != argument && argumentsOf(argument).size() == parametersOf(head->kind).size()))
      continue;
    const auto guide = prover.module.seesFunctionInstances && head == argument
                           ? Unknown::Guide::Instances
                           : Unknown::Guide::Haskell;
    if (head->guide < guide) {
      store.set(head->guide, guide);
      store.set(head->guidedBecause, store.why);
    }
  }
}

/// The unknown that must be solved before anything can be said of the constraint, if that is plain.
static const Unknown *obviousBlocker(Prover &prover, const Type *constraint) {
  const ClassInfo *owner = classOf(constraint);
  if (!owner)
    return flexibleHead(constraint);
  if (owner->parameters.size() != 1 || !owner->general.empty())
    return nullptr;
  return dyn_cast<Unknown>(prover.store.reduceFolded(cast<App>(constraint)->argument));
}

static bool waitForUnknowns(Prover &prover, const ConstraintGoal &goal) {
  prover.agenda.wait(goal, unknownsIn(prover.store.resolve(goal.evidence->constraint)));
  return true;
}

static Evidence *addGoal(Prover &prover, ConstraintGoal goal, const Type *constraint) {
  Store &store = prover.store;
  goal.scope = store.scope;
  goal.why = store.why;
  goal.evidence = store.make<Evidence>(constraint);
  const llvm::SaveAndRestore reason(store.why);
  constraint = store.reduce(constraint);
  if (classOf(constraint))
    guideArguments(prover, argumentsOf(constraint));
  if (const Unknown *blocker = obviousBlocker(prover, constraint))
    prover.agenda.wait(goal, blocker);
  else
    prover.agenda.push(goal);
  return goal.evidence;
}

const Evidence *want(Prover &prover, const Type *constraint, Demand demand) {
  ConstraintGoal goal;
  goal.expr = prover.store.currentExpr;
  goal.demand = demand;
  return addGoal(prover, goal, constraint);
}

// ----- Meeting a constraint -----

/// Meets the goal by a rule that has premises. Equal premises share their dictionary, or that for
/// `((a, a), (a, a))` would double with each level. `isDeeper` if they may be no smaller than the
/// goal.
static bool conclude(Prover &prover, const ConstraintGoal &goal, Evidence::Form form,
                     llvm::ArrayRef<const Type *> types, llvm::ArrayRef<const Type *> premises,
                     bool isDeeper = false) {
  Store &store = prover.store;
  llvm::SmallVector<Evidence *, 4> parts(premises.size());
  ConstraintGoal premise = goal;
  premise.parent = premises.empty() ? nullptr : &cast<ConstraintGoal>(keep(store, goal));
  premise.depth += isDeeper ? 1 : 0;
  for (size_t index = premises.size(); index-- > 0;) {
    const auto *same =
        std::find_if(premises.begin() + index + 1, premises.end(),
                     [&](const Type *later) { return store.areIdentical(later, premises[index]); });
    parts[index] = same == premises.end() ? addGoal(prover, premise, premises[index])
                                          : parts[same - premises.begin()];
    parts[index]->isShared = same != premises.end();
  }
  goal.evidence->form = form;
  goal.evidence->types = store.copy(types);
  goal.evidence->parts = store.copy(llvm::ArrayRef<const Evidence *>(parts));
  return true;
}

static bool concludeSame(Prover &prover, const ConstraintGoal &goal, const Evidence *other) {
  goal.evidence->form = Evidence::Form::Same;
  goal.evidence->parts = prover.store.copy(llvm::ArrayRef(other));
  return true;
}

/// Whether the context is only about variables that stand inside the head, as in Haskell 98. A
/// chain of such instances ends, however long it is.
static bool isShrinking(const InstanceInfo &instance, const OpenInstance &opened) {
  return instance.heads.size() == 1 && instance.heads.front().form == InstanceHead::Form::Plain &&
         llvm::all_of(opened.context, [&](const Type *constraint) {
           const auto *app = dyn_cast<App>(constraint);
           return app && classOf(app) && app->function == app->head() &&
                  llvm::is_contained(opened.variables, app->argument) &&
                  llvm::is_contained(unknownsIn(opened.arguments.front()), app->argument);
         });
}

static bool useInstance(Prover &prover, const ConstraintGoal &goal, const InstanceInfo &instance,
                        const OpenInstance &opened) {
  if (prover.observer && goal.expr)
    prover.observer->instance(goal, instance);
  goal.evidence->value = instance.source->dictionary;
  return conclude(prover, goal, Evidence::Form::Applied, opened.variables, opened.context,
                  !isShrinking(instance, opened));
}

/// A literal at `Int` or `Double` needs no dictionary.
static const Type *primitiveFor(Prover &prover, const ConstraintGoal &goal,
                                const Type *constraint) {
  if (!goal.demand.literal || goal.parent)
    return nullptr;
  const Environment::Wired &wired = prover.environment.wired;
  const Type *type = prover.store.reduce(cast<App>(constraint)->argument);
  const bool isWhole = goal.demand.literal->kind == Literal::Kind::Int;
  return type == wired.doubleType || (isWhole && type == wired.intType) ? type : nullptr;
}

/// The best that the givens do for a reduced constraint.
static std::pair<Fit, const Evidence *> findGiven(Store &store, const Type *constraint) {
  Fit best = Fit::No;
  for (const Evidence *given : givensFor(store, constraint)) {
    const Fit fit = compareTypes(store, given->constraint, constraint);
    if (fit == Fit::Yes)
      return {fit, given};
    best = std::max(best, fit);
  }
  return {best, nullptr};
}

/// A constraint may need itself, as `Show (Fix f)` does. Then its dictionary is recursive.
static Evidence *findAmongParents(Store &store, const ConstraintGoal &goal) {
  for (const ConstraintGoal *parent = goal.parent; parent && goal.depth > 0;
       parent = parent->parent)
    if (store.areIdentical(parent->evidence->constraint, goal.evidence->constraint))
      return parent->evidence;
  return nullptr;
}

// ----- Functional dependencies -----

static TypeList select(const TypeList &arguments, llvm::ArrayRef<uint32_t> positions) {
  TypeList selected;
  for (const uint32_t position : positions)
    selected.push_back(arguments[position]);
  return selected;
}

static bool unifyAt(Prover &prover, const ConstraintGoal &goal, const TypeList &known,
                    const TypeList &arguments, llvm::ArrayRef<uint32_t> positions) {
  return llvm::all_of(positions, [&](uint32_t position) {
    return unify(prover, goal, known[position], arguments[position]);
  });
}

bool improveBetween(Prover &prover, const ConstraintGoal &goal, const Type *other) {
  Store &store = prover.store;
  const Type *constraint = store.reduce(goal.evidence->constraint);
  const TypeList arguments = argumentsOf(constraint);
  const TypeList known = argumentsOf(store.reduce(other));
  for (const ast::Class::Dependency &dependency : classOf(constraint)->source->dependencies)
    if (compareTypes(store, select(known, dependency.from), select(arguments, dependency.from)) ==
            Fit::Yes &&
        !unifyAt(prover, goal, known, arguments, dependency.to))
      return false;
  return true;
}

static bool improveByInstance(Prover &prover, const ConstraintGoal &goal, const ClassInfo &owner,
                              const TypeList &arguments, const ast::Class::Dependency &dependency) {
  Store &store = prover.store;
  InstanceList matching;
  OpenInstance opened;
  for (const InstanceInfo *instance : candidatesFor(store, prover.module, owner, arguments)) {
    const Store::Trial trial(store);
    if (matchInstance(store, *instance, arguments, opened, dependency.from) == Fit::Yes)
      matching.push_back(instance);
  }
  if (matching.empty())
    return true;
  keepBest(store, matching, arguments);
  if (matching.size() != 1)
    return true;
  matchInstance(store, *matching.front(), arguments, opened, dependency.from);
  return unifyAt(prover, goal, opened.arguments, arguments, dependency.to);
}

static bool improve(Prover &prover, const ConstraintGoal &goal, const Type *constraint) {
  const ClassInfo &owner = *classOf(constraint);
  if (owner.source->dependencies.empty())
    return true;
  for (const Evidence *given : givensFor(prover.store, constraint))
    if (!improveBetween(prover, goal, given->constraint))
      return false;
  return findGiven(prover.store, constraint).first == Fit::Yes ||
         llvm::all_of(owner.source->dependencies, [&](const ast::Class::Dependency &dependency) {
           return improveByInstance(prover, goal, owner, argumentsOf(constraint), dependency);
         });
}

// ----- What needs no instance of its own -----

static bool isEnumerable(const Type *type) {
  const auto *con = dyn_cast<Con>(type->head());
  if (!con)
    return isa<Eigen, Unknown>(type->head());
  auto isConstant = [](const fw::Constructor *each) { return each->arity == 0; };
  return !con->decl->constructors.empty() && llvm::all_of(con->decl->constructors, isConstant);
}

bool hasStructuralInstance(Prover &prover, const ConstraintGoal &goal) {
  const Type *constraint = prover.store.reduce(goal.evidence->constraint);
  const ClassInfo *owner = classOf(constraint);
  if (!owner || !owner->structural)
    return false;
  // A structural instance may rest on the structural instances of its superclasses.
  if (!prover.module.dialect().keepsFirstRelease &&
      prover.module.source != owner->structural->module())
    return false;
  return owner->con != prover.find(ast::WiredType::Enum) ||
         isEnumerable(prover.store.reduce(cast<App>(constraint)->argument));
}

bool solveStructurally(Prover &prover, const ConstraintGoal &goal) {
  const Type *constraint = prover.store.reduce(goal.evidence->constraint);
  return useInstance(prover, goal, *classOf(constraint)->structural,
                     {argumentsOf(constraint), {}, {}});
}

/// Adds the variables in a type. Fails if it has anything else, or one of them twice.
static bool collectVariables(Store &store, const Type *type,
                             llvm::SmallPtrSetImpl<const Type *> &seen) {
  type = store.reduce(type);
  return isa<Eigen>(type->head()) && seen.insert(type->head()).second &&
         llvm::all_of(argumentsOf(type),
                      [&](const Type *each) { return collectVariables(store, each, seen); });
}

/// As in GHC, a derived instance may ask for `Show (f a)`, but not for `Show (f (f a))`.
static bool isAboutVariables(Store &store, const Type *constraint) {
  llvm::SmallPtrSet<const Type *, 4> seen;
  return llvm::all_of(argumentsOf(constraint),
                      [&](const Type *each) { return collectVariables(store, each, seen); });
}

static bool solveWithoutInstance(Prover &prover, const ConstraintGoal &goal,
                                 const Type *constraint) {
  if (prover.missingContext && isAboutVariables(prover.store, constraint)) {
    prover.missingContext->push_back(constraint);
    return true;
  }
  if (hasStructuralInstance(prover, goal))
    return solveStructurally(prover, goal);
  return fail(prover, Failure::Form::NoInstance, goal);
}

static bool solveByInstance(Prover &prover, const ConstraintGoal &goal, const Type *constraint) {
  Store &store = prover.store;
  const ClassInfo &owner = *classOf(constraint);
  const TypeList arguments = argumentsOf(constraint);
  InstanceList instances = candidatesFor(store, prover.module, owner, arguments);
  Fit fit = instances.empty() ? Fit::No : Fit::Yes;
  if (instances.size() > 1) {
    Lookup lookup = lookUp(store, prover.module, owner, arguments);
    fit = lookup.fit;
    instances = std::move(lookup.instances);
  }
  OpenInstance opened;
  if (fit == Fit::Yes && instances.size() == 1)
    fit = matchInstance(store, *instances.front(), arguments, opened);

  if (fit == Fit::Maybe ||
      (fit == Fit::No && arguments.size() == 1 && flexibleHead(store.reduce(arguments[0]))))
    return waitForUnknowns(prover, goal);
  if (fit == Fit::No)
    return solveWithoutInstance(prover, goal, constraint);
  if (instances.size() == 1)
    return useInstance(prover, goal, *instances.front(), opened);
  fail(prover, Failure::Form::Overlap, goal);
  prover.failure.instances = store.copy(llvm::ArrayRef(instances));
  return false;
}

/// Whether solving an unknown may make one of the rules of `BuiltIn.h` apply.
static bool mayYetBeBuiltIn(Prover &prover, const Type *constraint) {
  Store &store = prover.store;
  if (constraint->head() == prover.find(ast::WiredType::Typeable))
    return !unknownsIn(store.resolve(constraint)).empty();
  return constraint->head() == prover.find(ast::WiredType::Coercible) &&
         llvm::any_of(argumentsOf(constraint),
                      [&](const Type *side) { return flexibleHead(store.reduce(side)); });
}

bool solveConstraint(Prover &prover, const ConstraintGoal &goal) {
  Store &store = prover.store;
  const Type *constraint = store.reduce(goal.evidence->constraint);
  const TypeList arguments = argumentsOf(constraint);
  const ClassInfo *owner = classOf(constraint);
  if (constraint->head() == prover.environment.wired.equality)
    return unify(prover, goal, arguments[1], arguments[0]) &&
           conclude(prover, goal, Evidence::Form::Equality, arguments[0], {});
  if (!owner && isTuple(prover, constraint))
    return conclude(prover, goal, Evidence::Form::Tuple, arguments, arguments);
  if (const Type *primitive = primitiveFor(prover, goal, constraint))
    return conclude(prover, goal, Evidence::Form::Primitive, primitive, {});

  if (owner)
    guideArguments(prover, arguments);
  if (const Unknown *blocker = obviousBlocker(prover, constraint)) {
    prover.agenda.wait(goal, blocker);
    return true;
  }
  if (owner && !improve(prover, goal, constraint))
    return false;
  if (const auto [fit, given] = findGiven(store, constraint); fit != Fit::No)
    return given ? concludeSame(prover, goal, given) : waitForUnknowns(prover, goal);
  if (Evidence *same = findAmongParents(store, goal)) {
    same->isRecursive = true;
    return concludeSame(prover, goal, same);
  }
  if (goal.depth >= MaxInstanceDepth)
    return fail(prover, Failure::Form::TooDeep, goal);
  if (!owner)
    return solveWithoutInstance(prover, goal, constraint);
  const bool isTypeable = owner->con == prover.find(ast::WiredType::Typeable);
  if (isTypeable || owner->con == prover.find(ast::WiredType::Coercible))
    if (const auto rule =
            isTypeable ? typeableRule(store, constraint) : coercibleRule(prover, constraint))
      return conclude(prover, goal, rule->form, rule->types, rule->premises, !isTypeable);
  if (mayYetBeBuiltIn(prover, constraint))
    return waitForUnknowns(prover, goal);
  return solveByInstance(prover, goal, constraint);
}

Fit availability(Prover &prover, const ConstraintGoal &goal) {
  Store &store = prover.store;
  const llvm::SaveAndRestore scope(store.scope, goal.scope);
  const Type *constraint = store.reduce(goal.evidence->constraint);
  const ClassInfo *owner = classOf(constraint);
  if (!owner)
    return Fit::Maybe;
  if (primitiveFor(prover, goal, constraint) || owner->con == prover.find(ast::WiredType::Typeable))
    return Fit::Yes;
  return std::max(findGiven(store, constraint).first,
                  lookUp(store, prover.module, *owner, argumentsOf(constraint)).fit);
}

} // namespace hrc::elab
