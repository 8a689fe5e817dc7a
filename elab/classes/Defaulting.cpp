#include "elab/classes/Defaulting.h"
#include "elab/classes/Solver.h"
#include "elab/search/Generalisation.h"
#include "llvm/ADT/STLExtras.h"

using hrc::ast::WiredType;
using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

namespace {

/// An unknown, or one applied to something, and the constraints `C type` that wait for it.
struct Subject {
  const Type *type = nullptr;
  llvm::SmallVector<Waiting *, 2> constraints;
  llvm::SmallVector<const ClassInfo *, 2> classes;
  bool isInOtherConstraint = false;
};

using Subjects = llvm::MapVector<const Unknown *, Subject>;

} // namespace

static const ConstraintGoal &goalOf(const Waiting *waiting) {
  return cast<ConstraintGoal>(waiting->goal);
}

static Subjects gatherSubjects(Prover &prover) {
  Store &store = prover.store;
  const llvm::SaveAndRestore reason(store.why);
  Subjects subjects;
  for (Waiting *waiting : prover.agenda.openConstraints()) {
    store.scope = waiting->goal.scope;
    const Type *constraint = store.reduce(goalOf(waiting).evidence->constraint);
    const ClassInfo *owner = classOf(constraint);
    const Type *type = owner && owner->parameters.size() == 1
                           ? store.reduce(cast<App>(constraint)->argument)
                           : constraint;
    const Unknown *head = type == constraint ? nullptr : flexibleHead(type);
    if (head != type)
      for (const Unknown *unknown : unknownsIn(store.resolve(constraint)))
        subjects[unknown].isInOtherConstraint = true;
    if (!head)
      continue;
    // The constraints on an unknown alone come before those on what it is applied to.
    Subject &subject = subjects[head];
    if (!subject.type || (type == head && subject.type != head))
      subject = {.type = type,
                 .constraints = {},
                 .classes = {},
                 .isInOtherConstraint = subject.isInOtherConstraint};
    if (!store.areIdentical(subject.type, type))
      continue;
    subject.constraints.push_back(waiting);
    if (!llvm::is_contained(subject.classes, owner))
      subject.classes.push_back(owner);
  }
  subjects.remove_if(
      [](const auto &entry) { return !entry.second.type || entry.first->level == ModuleLevel; });
  return subjects;
}

static bool needs(const Prover &prover, const Subject &subject,
                  std::initializer_list<WiredType> handles) {
  return llvm::any_of(handles, [&](WiredType handle) {
    return llvm::any_of(subject.classes,
                        [&](const ClassInfo *each) { return each->implies(prover.find(handle)); });
  });
}

bool prefersDouble(Prover &prover, const ConstraintGoal &goal) {
  if (goal.demand.form != Demand::Form::Use || !goal.expr || goal.parent)
    return false;
  const ast::Expr *head = headOf(goal.expr);
  if (const auto *local = dyn_cast<ast::LocalExpr>(head)) {
    const Generalisation *inferred = prover.facts[local->local].generalisation;
    return inferred && goal.demand.context < inferred->context.size() &&
           inferred->context[goal.demand.context]->prefersDouble;
  }
  const auto *global = dyn_cast<ast::GlobalExpr>(head);
  const ast::WiredTable &wired = *prover.module.source->wired;
  return global &&
         (global->value == wired[ast::WiredTerm::RealToFrac].value ||
          (global->value == wired[ast::WiredTerm::FromIntegral].value && goal.demand.context == 1));
}

// ----- What an unknown may become -----

static TypeList haskellCandidates(Prover &prover, const Subject &subject) {
  const Environment::Wired &wired = prover.environment.wired;
  const bool isStandard = llvm::all_of(
      subject.classes, [](const ClassInfo *each) { return each->con->decl->module->isLibrary; });
  if (!isStandard || subject.isInOtherConstraint)
    return {};
  if (needs(prover, subject, {WiredType::Num}))
    return prover.module.defaults;
  if (needs(prover, subject, {WiredType::IsString}))
    return {wired.string};
  return {};
}

static TypeList releasedCandidates(Prover &prover, const Subject &subject) {
  const Environment::Wired &wired = prover.environment.wired;
  if (needs(prover, subject, {WiredType::Foldable}))
    return {wired.list};
  if (needs(prover, subject, {WiredType::Functor}))
    return {
        prover.store.app(wired.st, prover.store.unknown(prover.store.star(),
                                                        flexibleHead(subject.type)->level, "s"))};
  if (needs(prover, subject, {WiredType::IsString}))
    return {wired.string};
  if (!needs(prover, subject,
             {WiredType::Num, WiredType::Read, WiredType::Bounded, WiredType::Bits}))
    return {};
  TypeList candidates = prover.module.defaults;
  if (!prover.module.source->defaults &&
      llvm::any_of(subject.constraints,
                   [&](const Waiting *each) { return prefersDouble(prover, goalOf(each)); }))
    candidates.insert(candidates.begin(), wired.doubleType);
  return candidates;
}

/// GHCi's, so that `[]` and `return 1` can be typed at a prompt.
static TypeList extendedCandidates(Prover &prover, const Subject &subject) {
  const Environment::Wired &wired = prover.environment.wired;
  if (needs(prover, subject, {WiredType::Foldable, WiredType::Functor}))
    return {wired.io, wired.list};
  if (needs(prover, subject, {WiredType::Num}))
    return prover.module.defaults;
  if (needs(prover, subject, {WiredType::IsString}))
    return {wired.string};
  if (needs(prover, subject, {WiredType::Show, WiredType::Eq}))
    return {wired.unit};
  return {};
}

// ----- Trying them -----

static const Kind *kindOf(const Type *type) {
  const Kind *kind = kindOfHead(type);
  for (size_t count = argumentsOf(type).size(); count > 0; --count)
    kind = kind->to;
  return kind;
}

static bool hasInstances(Prover &prover, const Subject &subject, const Type *candidate) {
  Store &store = prover.store;
  if (kindOf(subject.type) != kindOf(store.reduceFolded(candidate)))
    return false;
  return llvm::all_of(subject.classes, [&](const ClassInfo *owner) {
    ConstraintGoal goal = goalOf(subject.constraints.front());
    goal.demand = {};
    goal.evidence = store.make<Evidence>(store.app(owner->con, candidate));
    return availability(prover, goal) == Fit::Yes || hasStructuralInstance(prover, goal);
  });
}

using CandidateRule = TypeList (*)(Prover &, const Subject &);

static Defaults applyRule(Prover &prover, const Subjects &subjects, CandidateRule rule) {
  Defaults result = Defaults::NoneApply;
  const Reason *parked = prover.store.why;
  for (const auto &[unknown, subject] : subjects) {
    const ConstraintGoal &first = goalOf(subject.constraints.front());
    enter(prover, first);
    prover.store.dependOn(parked);
    const TypeList candidates = rule(prover, subject);
    const auto *chosen = llvm::find_if(candidates, [&, &subject = subject](const Type *each) {
      return hasInstances(prover, subject, each);
    });
    if (chosen == candidates.end() || unknown->solution)
      continue;
    // Another choice might have led the constraints to an unknown that has a solution.
    for (const Waiting *waiting : subject.constraints)
      prover.store.reduce(
          cast<App>(prover.store.reduce(goalOf(waiting).evidence->constraint))->argument);
    if (!unify(prover, first, *chosen, subject.type))
      return Defaults::Failed;
    result = Defaults::Applied;
  }
  prover.store.why = parked;
  return result;
}

/// Meets the constraints on the unknowns that have only structural ones, and leaves those unknown.
static Defaults applyStructural(Prover &prover, const Subjects &subjects) {
  Defaults result = Defaults::NoneApply;
  const llvm::SaveAndRestore reason(prover.store.why);
  for (const Subject &subject : llvm::make_second_range(subjects)) {
    if (!llvm::all_of(subject.constraints, [&](const Waiting *each) {
          return hasStructuralInstance(prover, goalOf(each));
        }))
      continue;
    for (Waiting *waiting : subject.constraints) {
      prover.store.set(waiting->isPending, false);
      enter(prover, waiting->goal);
      solveStructurally(prover, goalOf(waiting));
    }
    prover.hasUnknownStructure = true;
    result = Defaults::Applied;
  }
  return result;
}

static Defaults applyReleased(Prover &prover, const Subjects &subjects) {
  const Defaults result = applyRule(prover, subjects, releasedCandidates);
  return result == Defaults::NoneApply ? applyStructural(prover, subjects) : result;
}

Defaults applyReleasedMeanings(Prover &prover) {
  Subjects subjects = gatherSubjects(prover);
  // The first release had no constraint on several types, so what is in one has no released type.
  for (const Waiting *waiting : prover.agenda.openConstraints()) {
    const Type *constraint = prover.store.reduce(goalOf(waiting).evidence->constraint);
    if (argumentsOf(constraint).size() > 1)
      for (const Unknown *unknown : unknownsIn(prover.store.resolve(constraint)))
        subjects.erase(unknown);
  }
  return applyReleased(prover, subjects);
}

/// A coercion that nothing says more about is between equal types.
static Defaults applyIdentityCoercion(Prover &prover) {
  Store &store = prover.store;
  for (const Waiting *waiting : prover.agenda.openConstraints()) {
    const Type *constraint = store.reduce(goalOf(waiting).evidence->constraint);
    if (constraint->head() != prover.find(WiredType::Coercible))
      continue;
    const TypeList sides = argumentsOf(constraint);
    store.scope = waiting->goal.scope;
    if (compareTypes(store, sides[0], sides[1]) == Fit::Maybe &&
        unify(prover, waiting->goal, sides[0], sides[1]) && !store.justSolved.empty())
      return Defaults::Applied;
  }
  return Defaults::NoneApply;
}

Defaults applyDefaults(Prover &prover) {
  if (!prover.agenda.state.constraints)
    return Defaults::NoneApply;
  const Subjects subjects = gatherSubjects(prover);
  const Dialect &dialect = prover.module.dialect();
  Defaults result = dialect.keepsFirstRelease ? applyReleased(prover, subjects)
                                              : applyRule(prover, subjects, haskellCandidates);
  if (result == Defaults::NoneApply && dialect.hasExtendedDefaults)
    result = applyRule(prover, subjects, extendedCandidates);
  return result == Defaults::NoneApply ? applyIdentityCoercion(prover) : result;
}

void defaultForMessage(Prover &prover) {
  const Store::Aside aside(prover.store, 100'000);
  const llvm::SaveAndRestore failure(prover.failure);
  const llvm::SaveAndRestore scope(prover.store.scope);
  const llvm::SaveAndRestore state(prover.agenda.state);
  for (const Region *region = prover.agenda.state.region; region; region = region->outer.region)
    for (const Waiter *each = region->outer.constraints; each; each = each->next)
      prover.agenda.state.constraints =
          prover.store.make<Waiter>(each->waiting, prover.agenda.state.constraints);
  for (const auto &[unknown, subject] : gatherSubjects(prover)) {
    if (subject.type != unknown || !needs(prover, subject, {WiredType::Num, WiredType::Foldable}))
      continue;
    TypeList candidates = prover.module.defaults;
    candidates.push_back(prover.environment.wired.list);
    for (const Type *candidate : candidates)
      if (!unknown->solution && hasInstances(prover, subject, candidate) &&
          prover.store.trySolve(unknown, candidate))
        unknown->solvedAt = subject.constraints.front()->goal.expr;
  }
}

bool requireNoAmbiguity(Prover &prover) {
  Store &store = prover.store;
  const auto open = prover.agenda.openConstraints();
  if (open.empty() || prover.leavesConstraints)
    return true;
  for (const Waiting *waiting : open)
    for (const Unknown *unknown : unknownsIn(store.resolve(goalOf(waiting).evidence->constraint)))
      if (unknown->level == ModuleLevel)
        return true;
  const Waiting *first = *llvm::min_element(open, [](const Waiting *left, const Waiting *right) {
    return spanOf(left->goal).begin < spanOf(right->goal).begin;
  });
  enter(prover, first->goal);
  store.resolve(goalOf(first).evidence->constraint);
  return fail(prover, Failure::Form::Ambiguous, first->goal);
}

} // namespace hrc::elab
