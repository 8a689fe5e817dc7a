#include "elab/search/Refinement.h"
#include "elab/search/Waiting.h"
#include "llvm/ADT/STLExtras.h"

using llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static bool mentions(Store &store, const Type *type, const Eigen *variable) {
  if (type->isConstant() || !store.step())
    return false;
  type = store.reduce(type);
  if (const auto *node = dyn_cast<Arrow>(type))
    return mentions(store, node->from, variable) || mentions(store, node->to, variable);
  if (const auto *node = dyn_cast<Binder>(type))
    return mentions(store, node->body, variable);
  return type->head() == variable || llvm::any_of(argumentsOf(type), [&](const Type *argument) {
           return mentions(store, argument, variable);
         });
}

static void refine(Store &store, GoalScope &scope, const Eigen *variable, const Type *value) {
  variable->mayBeRefined = true;
  scope.refinements =
      store.make<Refinement>(variable, store.because(value), scope.level, scope.refinements);
  store.scope = scope;
}

/// Records `variable = value` for the rest of the branch, if this match may teach that.
static bool learn(Prover &prover, ClauseGoal &goal, const Type *variable, const Type *value) {
  Store &store = prover.store;
  const auto *eigen = dyn_cast<Eigen>(variable);
  if (!eigen || mentions(store, value, eigen))
    return false;
  for (const Link *link = prover.facts[goal.steps->pattern].hidden; link; link = link->earlier) {
    if (link->type == eigen) {
      store.set(eigen->alias, store.because(value));
      return true;
    }
  }
  if (prover.followsPaper() || goal.steps->mode != Step::Mode::Strict)
    return false;
  refine(store, goal.scope, eigen, value);
  return true;
}

/// Whether an equation may be taken apart at this head. `f a = g b` says nothing about its parts,
/// since `f` may be any type function.
static bool isInjective(const Type *reduced) {
  return isa<Arrow>(reduced) || isa<Con>(reduced->head());
}

/// Nothing else says what the scrutinee's index is, so take it to be the constructor's.
static Progress guessIndex(Prover &prover, ClauseGoal &goal, const Type *index,
                           const Type *actual) {
  Store &store = prover.store;
  const bool isActualFlexible = flexibleHead(actual) != nullptr;
  const Type *flexible = isActualFlexible ? actual : index;
  const Type *shape = isActualFlexible ? index : actual;
  Step step = *goal.steps;
  if (!isInjective(shape)) {
    // If it names a hidden type, the equation is one that teaches nothing.
    const bool matches =
        shape->eigenLevel >= goal.scope.level || unify(prover, goal, index, actual);
    goal.steps = step.next;
    return matches ? Progress::Done : Progress::Failed;
  }

  // Only the head is copied, because the parts may be hidden types.
  const Level level = flexibleHead(flexible)->level;
  if (isa<Arrow>(shape)) {
    const Type *from = store.unknown(store.star(), level);
    shape = store.arrow(from, store.unknown(store.star(), level));
  } else {
    const auto kinds = parametersOf(kindOfHead(shape));
    const size_t count = argumentsOf(shape).size();
    shape = shape->head();
    for (const Kind *kind : llvm::ArrayRef(kinds).take_front(count))
      shape = store.app(shape, store.unknown(kind, level));
  }
  if (!unify(prover, goal, shape, flexible))
    return Progress::Failed;
  (isActualFlexible ? step.type : step.index) = store.because(shape);
  goal.steps = store.make<Step>(step);
  return Progress::Done;
}

Progress matchIndex(Prover &prover, ClauseGoal &goal, bool mayGuess) {
  Store &store = prover.store;
  const Step step = *goal.steps;
  const Type *index = store.reduce(step.index);
  const Type *actual = store.reduce(step.type);
  auto isOwn = [&](const Type *type) {
    const auto *eigen = dyn_cast<Eigen>(type);
    return eigen && eigen->source == Eigen::Source::Pattern &&
           eigen->scope.begin == step.pattern->span.begin;
  };

  bool isSettled = store.areIdentical(index, actual) ||
                   (isOwn(index) && learn(prover, goal, index, step.type)) ||
                   (isOwn(actual) && learn(prover, goal, actual, step.index));
  if (!isSettled && (flexibleHead(index) || flexibleHead(actual))) {
    if (mayGuess)
      return guessIndex(prover, goal, index, actual);
    waitFor(prover, goal, flexibleHead(actual) ? actual : index, Urgency::Refined);
    return Progress::Blocked;
  }
  isSettled =
      isSettled || learn(prover, goal, actual, step.index) || learn(prover, goal, index, step.type);

  const Step *steps = step.next;
  if (!isSettled && isInjective(index) && isInjective(actual)) {
    if (isa<Arrow>(index) ? !isa<Arrow>(actual) : index->head() != actual->head()) {
      fail(prover, Failure::Form::Inaccessible, goal);
      return Progress::Failed;
    }
    const TypeList indices = partsOf(index);
    const TypeList actuals = partsOf(actual);
    for (size_t i = indices.size(); i-- > 0;) {
      Step part = step;
      part.index = store.because(indices[i]);
      part.type = store.because(actuals[i]);
      part.next = steps;
      steps = store.make<Step>(part);
    }
  } else if (!isSettled && prover.followsPaper() && isa<Eigen>(actual)) {
    fail(prover, Failure::Form::NeedsFullRules, goal);
    return Progress::Failed;
  }
  goal.steps = steps;
  return Progress::Done;
}

void assumeEqual(Store &store, GoalScope &scope, const Type *left, const Type *right) {
  left = store.reduce(left);
  right = store.reduce(right);
  if (!store.step() || store.areIdentical(left, right))
    return;
  for (auto [side, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (const auto *unknown = dyn_cast<Unknown>(side); unknown && store.trySolve(unknown, other))
      return;
    if (const auto *eigen = dyn_cast<Eigen>(side);
        eigen && !isa<Unknown>(other) && !mentions(store, other, eigen))
      return refine(store, scope, eigen, other);
  }
  if (isa<Arrow>(left) ? isa<Arrow>(right) : isInjective(left) && left->head() == right->head())
    for (auto [leftPart, rightPart] : llvm::zip(partsOf(left), partsOf(right)))
      assumeEqual(store, scope, leftPart, rightPart);
}

} // namespace hrc::elab
