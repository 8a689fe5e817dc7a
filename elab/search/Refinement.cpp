#include "elab/search/Refinement.h"
#include "elab/classes/Lookup.h"
#include "elab/search/Waiting.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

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
  // An equation that said nothing may have been waiting for this variable.
  for (const WholeEquation *equation = scope.equations; equation; equation = equation->outer)
    assumeEqual(store, scope, equation->actual, equation->index);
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
  prover.hasRefined = true;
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
  prover.agenda.state.hasGuessedIndex = true;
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

bool isStuck(const Type *reduced) { return isa<App>(reduced) && isa<Eigen>(reduced->head()); }

namespace {

struct Abstractor {
  const Type *abstract(const Type *type, uint32_t depth) {
    type = store.reduceFolded(type);
    if (!store.step())
      return type;
    if (type->looseIndices == 0 && isPart(store.reduce(type))) {
      ++count;
      return store.bound(depth);
    }
    return store.mapChildren(type, [&](const Type *child, uint32_t binders) {
      return abstract(child, depth + binders);
    });
  }

  bool isPart(const Type *reduced) const {
    return reduced->form == part->form &&
           (isa<Arrow, Binder>(part) || reduced->head() == part->head()) &&
           compareTypes(store, reduced, part) == Fit::Yes;
  }

  Store &store;
  const Type *part;
  size_t count = 0;
};

} // namespace

std::pair<const Type *, size_t> abstractOver(Store &store, const Type *type, const Type *part) {
  Abstractor abstractor{store, store.reduce(part)};
  const Type *body = abstractor.abstract(type, 0);
  return {store.lambdas(store.star(), body), abstractor.count};
}

/// The scrutinee's type as a function of the part of it that the step is about. Null unless that is
/// plain, and a match on the function at a variable would teach the same equation.
static const Type *familyOf(Prover &prover, const ClauseGoal &goal, const Step &step) {
  Store &store = prover.store;
  const Type *index = store.resolve(step.index);
  const Type *stuck = store.reduce(isStuck(store.reduce(step.type)) ? step.type : index);
  if (index->eigenLevel >= goal.scope.level || prover.facts[step.pattern].instantiations ||
      parametersOf(kindOfHead(stuck)).size() != argumentsOf(stuck).size() ||
      abstractOver(store, index, step.type).second + abstractOver(store, step.type, index).second >
          0)
    return nullptr;
  TypeList arguments = argumentsOf(step.scrutinee);
  const auto [argument, count] = abstractOver(store, arguments[step.argument], step.type);
  arguments[step.argument] = cast<Binder>(argument)->body;
  return count == 1 ? store.lambdas(store.star(), store.app(step.scrutinee->head(), arguments))
                    : nullptr;
}

static void keepWhole(Prover &prover, ClauseGoal &goal, const Step &step) {
  prover.hasRefined = true;
  const Type *family = prover.reading.coerces ? familyOf(prover, goal, step) : nullptr;
  prover.facts[step.pattern].isWitness |= family != nullptr;
  goal.scope.equations = prover.store.make<WholeEquation>(
      step.index, step.type, cast<ast::ConPattern>(step.pattern), family, goal.scope.equations);
  prover.store.scope = goal.scope;
}

/// A clause that can never match is only worth a warning, unless it is the search that has made it
/// so. Such a choice is kept only if no other reading works.
static bool mayBeUnreachable(Prover &prover) {
  prover.hasRefined = true;
  return !prover.followsPaper() && !prover.agenda.state.hasGuessedIndex &&
         (!prover.store.why || prover.reading.coerces);
}

/// Takes apart an equation between two types that are known and not the same.
static Progress decompose(Prover &prover, ClauseGoal &goal, const Type *index, const Type *actual) {
  Store &store = prover.store;
  const Step step = *goal.steps;
  const bool isInjectiveOnBothSides = isInjective(index) && isInjective(actual);
  const bool isClash = isInjectiveOnBothSides &&
                       (isa<Arrow>(index) ? !isa<Arrow>(actual) : index->head() != actual->head());
  if (isClash ? !mayBeUnreachable(prover) : prover.followsPaper() && isa<Eigen>(actual)) {
    fail(prover, isClash ? Failure::Form::Inaccessible : Failure::Form::NeedsFullRules, goal);
    return Progress::Failed;
  }
  goal.steps = step.next;
  if ((isStuck(index) || isStuck(actual)) && step.mode == Step::Mode::Strict &&
      !prover.followsPaper())
    keepWhole(prover, goal, step);
  if (isClash || !isInjectiveOnBothSides)
    return Progress::Done;
  const TypeList indices = partsOf(index);
  const TypeList actuals = partsOf(actual);
  for (size_t i = indices.size(); i-- > 0;) {
    Step part = step;
    part.index = store.because(indices[i]);
    part.type = store.because(actuals[i]);
    part.next = goal.steps;
    goal.steps = store.make<Step>(part);
  }
  return Progress::Done;
}

Progress matchIndex(Prover &prover, ClauseGoal &goal, bool mayGuess) {
  Store &store = prover.store;
  const Step step = *goal.steps;
  const Type *index = store.reduce(step.index);
  const Type *actual = store.reduce(step.type);
  const bool isFlexible = flexibleHead(index) || flexibleHead(actual);
  // A variable is refined to an unknown only if that could never be solved as the variable.
  auto isDeeper = [&](const Type *type, const Type *other) {
    const auto *eigen = dyn_cast<Eigen>(type);
    const bool isOwn = eigen && eigen->source == Eigen::Source::Pattern &&
                       eigen->scope.begin == step.pattern->span.begin;
    return isOwn ||
           (eigen && isa<Unknown>(other) && cast<Unknown>(other)->level < eigen->eigenLevel);
  };
  if (store.areIdentical(index, actual) ||
      (isDeeper(index, actual) && learn(prover, goal, index, step.type)) ||
      (isDeeper(actual, index) && learn(prover, goal, actual, step.index)) ||
      (!isFlexible &&
       (learn(prover, goal, actual, step.index) || learn(prover, goal, index, step.type)))) {
    goal.steps = step.next;
    return Progress::Done;
  }
  if (!isFlexible)
    return decompose(prover, goal, index, actual);
  if (mayGuess)
    return guessIndex(prover, goal, index, actual);
  waitFor(prover, goal, flexibleHead(actual) ? actual : index, Urgency::Index);
  return Progress::Blocked;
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
