#include "elab/classes/Selection.h"
#include "elab/classes/Givens.h"
#include "elab/classes/Solver.h"
#include "elab/search/Waiting.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

template <typename Form>
static llvm::SmallVector<const Form *, 2> waitingFor(Store &store, const Unknown *unknown) {
  llvm::SmallVector<const Form *, 2> goals;
  for (const Waiter *waiter = unknown->waiters; waiter && store.step(); waiter = waiter->next)
    if (const auto *goal = dyn_cast<Form>(&waiter->waiting->goal);
        goal && waiter->waiting->isPending)
      goals.push_back(goal);
  std::reverse(goals.begin(), goals.end());
  return goals;
}

llvm::SmallVector<const ConstraintGoal *, 2> constraintsOn(Store &store, const Unknown *unknown) {
  return waitingFor<ConstraintGoal>(store, unknown);
}

namespace {

/// An equation, with the side whose head is to be chosen first.
struct Use {
  const EquationGoal *goal;
  const Type *flexible, *other;
  std::pair<uint32_t, size_t> order = {}; // where a reader meets it, and then when the search did
};

/// All that is known about one unknown.
struct Problem {
  Prover &prover;
  const Unknown *unknown;
  llvm::SmallVector<const ConstraintGoal *, 2> constraints;
  llvm::SmallVector<Use, 4> uses = {}; // in reading order
};

} // namespace

static Use useIn(const EquationGoal &goal, const Unknown *unknown) {
  return flexibleHead(goal.found) == unknown ? Use{&goal, goal.found, goal.expected}
                                             : Use{&goal, goal.expected, goal.found};
}

static const Unknown *subjectOf(const EquationGoal &goal) {
  return flexibleHead(isSelected(goal.found) ? goal.found : goal.expected);
}

static Problem problemOf(Prover &prover, const EquationGoal &goal) {
  const Unknown *unknown = subjectOf(goal);
  Problem problem{prover, unknown, constraintsOn(prover.store, unknown), {}};
  auto equations = waitingFor<EquationGoal>(prover.store, unknown);
  equations.insert(equations.begin(), &goal);
  for (const EquationGoal *other : equations) {
    Use use = useIn(*other, unknown);
    use.order = {orderOf(prover, *other->origin->goal), problem.uses.size()};
    const bool counts = goal.selection != Selection::ByExpectedName || other->origin == goal.origin;
    if (counts && flexibleHead(use.flexible) == unknown)
      problem.uses.push_back(use);
  }
  llvm::sort(problem.uses,
             [](const Use &left, const Use &right) { return left.order < right.order; });
  for (const Use &use : problem.uses)
    prover.store.dependOn(use.goal->why);
  return problem;
}

// ----- Testing a candidate -----

/// Solves the unknown, and then every equation on it, as far as that takes no choice.
static bool assume(const Problem &problem, const Type *function) {
  Store &store = problem.prover.store;
  Matcher matcher(store, Rules::Full);
  return matcher.unify(problem.unknown, function) &&
         llvm::all_of(problem.uses, [&](const Use &use) {
           store.scope = use.goal->scope;
           return matcher.unify(use.flexible, use.other);
         });
}

static bool isAvailable(const Problem &problem) {
  return llvm::none_of(problem.constraints, [&](const ConstraintGoal *constraint) {
    return availability(problem.prover, *constraint) == Fit::No;
  });
}

enum class Needs : uint8_t { Fit, FitAndInstances };

static bool suits(const Problem &problem, const Type *function, Needs needs) {
  const Store::Trial trial(problem.prover.store);
  return function && assume(problem, function) && (needs == Needs::Fit || isAvailable(problem));
}

static bool hasInstanceFor(const ModuleInfo &module, const ClassInfo &owner, const Type *name) {
  for (const InstanceInfo *instance : owner.functions)
    for (const InstanceHead &head : instance->heads)
      if (head.con == name && module.sees(instance->module()))
        return true;
  return llvm::any_of(owner.superclasses, [&](const ClassInfo *each) {
    return !owner.general.empty() && hasInstanceFor(module, *each, name);
  });
}

/// Whether one of the unknown's classes has an instance, or is given, for this very synonym.
static bool ownsInstance(const Problem &problem, const Type *name) {
  Store &store = problem.prover.store;
  return llvm::any_of(problem.constraints, [&](const ConstraintGoal *goal) {
    const llvm::SaveAndRestore scope(store.scope, goal->scope);
    const Type *constraint = store.reduce(goal->evidence->constraint);
    for (const Evidence *given : givensFor(store, constraint))
      for (const Type *argument : argumentsOf(store.reduce(given->constraint)))
        if (store.reduceFolded(argument)->head() == name)
          return true;
    return classOf(constraint) && hasInstanceFor(problem.prover.module, *classOf(constraint), name);
  });
}

bool namesInstance(Prover &prover, const Type *flexible, const Type *type) {
  if (!isSelected(flexible))
    return false;
  Store &store = prover.store;
  const Problem problem{prover, flexibleHead(flexible),
                        constraintsOn(store, flexibleHead(flexible))};
  for (; type; type = store.expand(type)) {
    type = store.reduceFolded(type);
    if (isa<Con>(type->head()) && ownsInstance(problem, type->head()))
      return true;
  }
  return false;
}

// ----- The steps -----

/// Whether a signature wrote what the arrow leads to. If that is only a variable's instance, the
/// arrow just says that the term is applied, as in `m s` and `m $ s`.
static bool isWritten(const Arrow &arrow) { return !isa<Unknown>(withoutNotes(arrow.to)); }

static const Type *byName(const Problem &problem, const Use &use) {
  Store &store = problem.prover.store;
  for (const Type *type = use.other; type; type = store.expand(type)) {
    type = store.reduceFolded(type);
    if (!isa<Con>(type->head()) && !(isa<Arrow>(type) && isWritten(*cast<Arrow>(type))))
      continue;
    const Type *function = problem.prover.matcher.withoutLastArguments(use.flexible, type);
    if (function && (isPartialSynonym(function) ? ownsInstance(problem, function->head()) &&
                                                      suits(problem, function, Needs::Fit)
                                                : suits(problem, function, Needs::FitAndInstances)))
      return function;
  }
  return nullptr;
}

static const Type *asHaskell(const Problem &problem, const Use &use) {
  if (flexibleHead(use.other))
    return nullptr;
  const Type *function = problem.prover.matcher.haskellReading(use.flexible, use.other);
  return suits(problem, function, Needs::FitAndInstances) ? function : nullptr;
}

/// A function such as `\ a . f (g a)` fits nearly everything, so it must be named.
static bool mayGoUnnamed(const Problem &problem, const InstanceHead &head) {
  if (head.form != InstanceHead::Form::Named)
    return head.isFunction();
  const Prover &prover = problem.prover;
  const bool isInScope =
      llvm::any_of(prover.module.source->synonymsInScope, [&](const ast::TypeDecl *each) {
        return prover.environment.of(each) == head.con;
      });
  TypeList parameters;
  for (const Kind *kind : parametersOf(head.con->decl->kind))
    parameters.push_back(prover.store.eigen("a", kind, 0, Eigen::Source::Comparison));
  const Type *body = prover.store.reduce(prover.store.app(head.con, parameters));
  return isInScope && !(isa<App>(body) && isa<Eigen>(body->head()));
}

using Fitting = llvm::SmallVector<std::pair<const InstanceInfo *, const Type *>, 2>;

static void collectFitting(const Problem &problem, const ClassInfo &owner, size_t position,
                           Fitting &fitting) {
  Prover &prover = problem.prover;
  for (const InstanceInfo *instance : owner.functions) {
    if (!prover.module.sees(instance->module()) ||
        !mayGoUnnamed(problem, instance->heads[position]))
      continue;
    const Type *function = withUnknowns(prover.store, *instance).arguments[position];
    if (suits(problem, function, Needs::FitAndInstances))
      fitting.emplace_back(instance, function);
  }
}

/// A function must suit all the classes, so the instances of any one of them are enough to try.
static Fitting fittingInstances(const Problem &problem) {
  Store &store = problem.prover.store;
  Fitting fitting;
  for (const ConstraintGoal *goal : problem.constraints) {
    const Type *constraint = store.reduce(goal->evidence->constraint);
    for (auto [position, argument] : llvm::enumerate(argumentsOf(constraint)))
      if (fitting.empty() && classOf(constraint) && store.reduce(argument) == problem.unknown)
        collectFitting(problem, *classOf(constraint), position, fitting);
  }
  return fitting;
}

static bool choose(Prover &prover, const EquationGoal &goal, const Type *function) {
  return afterMatching(prover, *goal.origin,
                       prover.matcher.unify(subjectOf(goal), function) &&
                           prover.matcher.unify(goal.found, goal.expected));
}

static bool chooseAsHaskell(Prover &prover, const EquationGoal &goal) {
  return afterMatching(prover, *goal.origin,
                       prover.matcher.takeHaskellReading(goal.found, goal.expected));
}

static bool chooseByFit(const Problem &problem, const EquationGoal &goal) {
  Prover &prover = problem.prover;
  const Fitting fitting = fittingInstances(problem);
  if (fitting.size() == 1)
    return choose(prover, goal, fitting.front().second);
  if (fitting.empty())
    return chooseAsHaskell(prover, goal); // which fails in the words that Haskell would use
  prover.hasMetRivals = true;
  fail(prover, Failure::Form::SeveralFunctions, goal);
  const InstanceList instances(llvm::make_first_range(fitting));
  prover.failure.instances = prover.store.copy(llvm::ArrayRef(instances));
  prover.failure.functions =
      prover.store.copy(llvm::ArrayRef(TypeList(llvm::make_second_range(fitting))));
  return false;
}

static Urgency urgencyOf(const Prover &prover, Selection selection) {
  if (selection == Selection::ByExpectedName)
    return Urgency::ExpectedName;
  if (selection == Selection::ByFit)
    return Urgency::LoneInstance;
  if (prover.followsPaper())
    return Urgency::Late;
  return selection == Selection::ByNames ? Urgency::ArgumentName : Urgency::HaskellReading;
}

static bool waitForStep(Prover &prover, EquationGoal goal, Selection selection) {
  goal.selection = selection;
  prover.agenda.wait(goal, urgencyOf(prover, selection), orderOf(prover, *goal.origin->goal),
                     {flexibleHead(goal.found), flexibleHead(goal.expected)});
  return true;
}

/// Whether the equation is between the type of a call and what is expected of it, and the unknown
/// is one of that call's own.
static bool isAboutExpectedType(const EquationGoal &goal) {
  const auto *call = dyn_cast<ResultGoal>(goal.origin->goal);
  for (const Link *link = call ? call->instantiations : nullptr; link; link = link->earlier)
    if (link->type == subjectOf(goal))
      return true;
  return false;
}

bool waitForSelection(Prover &prover, EquationGoal goal) {
  if (!isSelected(goal.found) && !isSelected(goal.expected))
    return false;
  if (flexibleHead(goal.found) && flexibleHead(goal.expected))
    return isGuided(goal.found) && isGuided(goal.expected) &&
           waitForStep(prover, goal, Selection::AsHaskell);
  return waitForStep(prover, goal,
                     isAboutExpectedType(goal) ? Selection::ByExpectedName : Selection::ByNames);
}

bool selectTypeFunction(Prover &prover, const EquationGoal &goal) {
  if (flexibleHead(goal.found) && flexibleHead(goal.expected))
    return chooseAsHaskell(prover, goal);
  const Problem problem = problemOf(prover, goal);
  for (const Use &use : problem.uses)
    if (const Type *function = byName(problem, use))
      return choose(prover, goal, function);
  if (goal.selection == Selection::ByExpectedName)
    return waitForStep(prover, goal, Selection::ByNames);
  // The synonym names nothing, so it means its expansion, which is not known yet.
  const Use use = useIn(goal, problem.unknown);
  if (const Type *other = prover.store.reduce(use.other); flexibleHead(other))
    return afterMatching(prover, *goal.origin, prover.matcher.unify(use.flexible, other));
  if (goal.selection == Selection::ByNames)
    return waitForStep(prover, goal, Selection::AsHaskell);
  for (const Use &use : problem.uses)
    if (const Type *function = asHaskell(problem, use))
      return choose(prover, goal, function);
  if (goal.selection == Selection::AsHaskell)
    return waitForStep(prover, goal, Selection::ByFit);
  return chooseByFit(problem, goal);
}

} // namespace hrc::elab
