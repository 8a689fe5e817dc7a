#include "elab/search/Waiting.h"
#include "elab/classes/Selection.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/Spines.h"

using llvm::dyn_cast;

namespace hrc::elab {

uint32_t orderOf(Prover &prover, const Goal &goal) {
  if (const auto *clause = dyn_cast<ClauseGoal>(&goal))
    return prover.facts[clause->steps->pattern].order;
  if (const auto *spine = dyn_cast<SpineGoal>(&goal))
    if (const ast::Expr *next = argumentsOf(goal.expr)[spine->position].value)
      return prover.facts[next].order;
  return goal.expr ? prover.facts[goal.expr].order : 0;
}

bool isFromOutsideBranch(const Store &store, const Unknown *unknown) {
  const Refinement *innermost = store.scope.refinements;
  return innermost && unknown->level < innermost->level;
}

bool mayBecomeScheme(Prover &prover, const Type *type) {
  const Unknown *head = flexibleHead(type);
  if (!head || head->guide == Unknown::Guide::None)
    return head != nullptr;
  prover.store.dependOn(head->guidedBecause);
  return head == type &&
         (prover.reading.hasPlainNumbers || isFromOutsideBranch(prover.store, head));
}

/// Lowers the urgency of a choice about `flexible` where more may yet be learned about it.
static Urgency adjust(Prover &prover, Urgency urgency, const Type *flexible) {
  if (prover.followsPaper())
    return urgency;
  if (!prover.matcher.isPattern(flexible))
    return std::max(urgency, Urgency::SecondOrder);
  if (isFromOutsideBranch(prover.store, flexibleHead(flexible)))
    return std::max(urgency, Urgency::Refined);
  const bool isMonomorphic = urgency == Urgency::Consumer || urgency == Urgency::TwoUnknowns;
  return isMonomorphic && prover.strategy == Strategy::LeftToRight ? Urgency::Producer : urgency;
}

bool waitFor(Prover &prover, const Goal &goal, const Type *flexible, Urgency urgency) {
  prover.agenda.wait(goal, adjust(prover, urgency, flexible), orderOf(prover, goal),
                     flexibleHead(flexible));
  return true;
}

bool prefersForall(Prover &prover, const ResultGoal &goal) {
  Store &store = prover.store;
  return prover.module.dialect().keepsFirstRelease &&
         (goal.position > 0 || !isForall(withoutNotes(goal.found))) &&
         !hasContext(store, goal.found);
}

bool waitWithResult(Prover &prover, const ResultGoal &goal, const Type *found,
                    const Type *expected) {
  if (found->head() == expected->head() && prover.store.areIdentical(found, expected))
    return closeResult(prover, goal);
  Urgency urgency = Urgency::Block;
  const bool isFoundOpen = mayBecomeScheme(prover, found);
  const bool isExpectedOpen = mayBecomeScheme(prover, expected);
  if (isFoundOpen && isExpectedOpen)
    urgency = std::min(adjust(prover, Urgency::TwoUnknowns, found),
                       adjust(prover, Urgency::TwoUnknowns, expected));
  else if (isFoundOpen)
    urgency =
        adjust(prover, isScheme(expected) ? Urgency::ExpectedForall : Urgency::Consumer, found);
  else if (isExpectedOpen)
    urgency = adjust(prover,
                     isForall(found) && prefersForall(prover, goal) ? Urgency::FoundForall
                                                                    : Urgency::Producer,
                     expected);
  prover.agenda.wait(goal, urgency, orderOf(prover, goal),
                     {flexibleHead(found), flexibleHead(expected)});
  return true;
}

/// `f a = T` and `f a = U` say that `T = U`, which is plain at once, but would otherwise come out
/// only after each guess for `f`. If an equation that waits has a side in common with the goal,
/// this puts its other side in place of that. Only the latest few are looked at, which keeps the
/// search linear.
static bool joinWithEarlier(Store &store, EquationGoal &goal) {
  constexpr int MaxLookedAt = 8;
  for (const Type **side : {&goal.found, &goal.expected}) {
    const Unknown *head = isGuided(*side) ? nullptr : flexibleHead(*side);
    const Waiter *waiter = head ? head->waiters : nullptr;
    for (int count = 0; waiter && count < MaxLookedAt; waiter = waiter->next, ++count) {
      const auto *earlier = dyn_cast<EquationGoal>(&waiter->waiting->goal);
      if (!earlier || !waiter->waiting->isPending ||
          earlier->scope.refinements != goal.scope.refinements)
        continue;
      const bool isFoundShared = flexibleHead(earlier->found) == head;
      const Type *shared = isFoundShared ? earlier->found : earlier->expected;
      const Type *other = isFoundShared ? earlier->expected : earlier->found;
      store.why = store.join(goal.why, earlier->why);
      if (flexibleHead(store.reduce(other)) || !store.areIdentical(shared, *side))
        continue;
      *side = other;
      goal.why = store.why;
      goal.scope.level = std::max(goal.scope.level, earlier->scope.level);
      return true;
    }
  }
  return false;
}

void waitWithEquation(Prover &prover, const Comparison &origin, const Equation &equation) {
  EquationGoal goal;
  goal.scope = origin.goal->scope;
  goal.scope.level = equation.level;
  goal.expr = origin.goal->expr;
  goal.why = equation.why;
  goal.found = equation.found;
  goal.expected = equation.expected;
  goal.origin = &origin;
  // Learning the head of an argument rules out guesses, so that wakes the equation too.
  llvm::SmallVector<const Unknown *, 4> unknowns;
  unsigned flexibleSides = 0;
  for (const Type *side : {equation.found, equation.expected}) {
    const Unknown *head = flexibleHead(side);
    if (!head)
      continue;
    if (head->solution) {
      prover.agenda.push(goal); // a later part of the same matching has solved it
      return;
    }
    ++flexibleSides;
    unknowns.push_back(head);
    for (const Type *argument : argumentsOf(side))
      unknowns.push_back(flexibleHead(prover.store.reduce(argument)));
  }
  if (waitForSelection(prover, goal))
    return;
  if (!prover.followsPaper() && joinWithEarlier(prover.store, goal)) {
    prover.agenda.push(goal);
    return;
  }
  Urgency urgency = Urgency::FlexibleEquation;
  if (flexibleSides == 1)
    urgency =
        prover.matcher.guesses(equation).size() <= 2 ? Urgency::NarrowEquation : Urgency::Equation;
  prover.agenda.wait(goal, urgency, orderOf(prover, *origin.goal), unknowns);
}

} // namespace hrc::elab
