// The goals that cannot move by themselves: how urgent each is, and the ways on from it.
//
// Nearly all meet an unknown where it matters whether that is a `forall`. Taking it for none is
// right in ordinary code and is tried first. The other option does not invent a quantifier: it
// waits for a signature or a use to supply one.

#include "elab/search/Prover.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

uint32_t Prover::orderOf(const Goal &goal) {
  if (goal.form == Goal::Form::Clause)
    return facts[goal.steps->pattern].order;
  if (goal.form == Goal::Form::Spine)
    if (const ast::Expr *next = argumentsOf(goal.expr)[goal.position].value)
      return facts[next].order;
  return facts[goal.expr].order;
}

/// Lowers the urgency of a choice about `flexible` where more may yet be learned about it.
Urgency Prover::adjust(Urgency urgency, const Type *flexible) {
  if (followsPaper())
    return urgency;
  if (!matcher.isPattern(flexible))
    return std::max(urgency, Urgency::SecondOrder);
  const Refinement *innermost = store.scope.refinements;
  if (innermost && flexibleHead(flexible)->level < innermost->level)
    return std::max(urgency, Urgency::Refined);
  const bool isMonomorphic = urgency == Urgency::Consumer || urgency == Urgency::TwoUnknowns;
  return isMonomorphic && strategy == Strategy::LeftToRight ? Urgency::Producer : urgency;
}

bool Prover::waitFor(const Goal &goal, const Type *flexible, Urgency urgency) {
  agenda.wait(goal, adjust(urgency, flexible), orderOf(goal), flexibleHead(flexible));
  return true;
}

/// A polymorphic function is usually meant at some instance. A `forall` that comes out of a call or
/// a synonym is usually meant as a value of that very type.
bool Prover::prefersForall(const Goal &goal) { return goal.position > 0 || !isForall(goal.found); }

bool Prover::waitWithResult(const Goal &goal, const Type *found, const Type *expected) {
  if (found->head() == expected->head() && store.areIdentical(found, expected))
    return closeResult(goal);
  Urgency urgency = Urgency::Block;
  if (flexibleHead(found) && flexibleHead(expected))
    urgency = std::min(adjust(Urgency::TwoUnknowns, found), adjust(Urgency::TwoUnknowns, expected));
  else if (flexibleHead(found))
    urgency = adjust(isForall(expected) ? Urgency::ExpectedForall : Urgency::Consumer, found);
  else if (flexibleHead(expected))
    urgency =
        adjust(isForall(found) && prefersForall(goal) ? Urgency::FoundForall : Urgency::Producer,
               expected);
  agenda.wait(goal, urgency, orderOf(goal), {flexibleHead(found), flexibleHead(expected)});
  return true;
}

void Prover::waitWithEquation(const Goal &origin, const Equation &equation) {
  const Goal goal{.form = Goal::Form::Equation,
                  .scope = {equation.level, origin.scope.refinements},
                  .expr = origin.expr,
                  .expected = equation.expected,
                  .found = equation.found,
                  .origin = &origin,
                  .why = equation.why};
  // Learning the head of an argument rules out guesses, so that wakes the equation too.
  llvm::SmallVector<const Unknown *, 4> unknowns;
  unsigned flexibleSides = 0;
  for (const Type *side : {equation.found, equation.expected}) {
    const Unknown *head = flexibleHead(side);
    if (!head)
      continue;
    if (head->solution) {
      agenda.push(goal); // a later part of the same matching has solved it
      return;
    }
    ++flexibleSides;
    unknowns.push_back(head);
    for (const Type *argument : argumentsOf(side))
      unknowns.push_back(flexibleHead(store.reduce(argument)));
  }
  Urgency urgency = Urgency::FlexibleEquation;
  if (flexibleSides == 1)
    urgency = matcher.guesses(equation).size() <= 2 ? Urgency::NarrowEquation : Urgency::Equation;
  agenda.wait(goal, urgency, orderOf(origin), unknowns);
}

static Equation equationOf(const Goal &goal) {
  return {goal.found, goal.expected, goal.scope.level, goal.why};
}

uint32_t Prover::countForalls(const Type *type) {
  uint32_t count = 0;
  for (type = store.reduce(type); isForall(type); type = store.reduce(cast<Binder>(type)->body))
    ++count;
  return count;
}

/// Either side may be null, or rigid.
OptionList Prover::monomorphicOptions(const Type *found, const Type *expected) {
  OptionList list{{Option::Form::Proceed}};
  for (auto [side, form] : {std::pair(expected, Option::Form::AwaitExpected),
                            std::pair(found, Option::Form::AwaitFound)}) {
    const Unknown *unknown = side ? flexibleHead(store.reduce(side)) : nullptr;
    if (unknown && unknown->awaitsForall) {
      store.dependOn(unknown->awaitsForall);
      return {{Option::Form::Wait}};
    }
    if (unknown)
      list.push_back({form});
  }
  return list;
}

OptionList Prover::spineOptions(const Goal &goal) {
  if (!argumentsOf(goal.expr)[goal.position].value)
    return {{Option::Form::Wait}};
  OptionList list = monomorphicOptions(goal.found, nullptr);
  if (!goal.argumentTypes)
    list.push_back({Option::Form::AwaitHead});
  return list;
}

OptionList Prover::resultOptions(const Goal &goal) {
  const Type *found = store.reduce(goal.found);
  const Type *expected = store.reduce(goal.expected);
  if (!isForall(found) && !isForall(expected))
    return monomorphicOptions(found, expected);

  const bool instantiates = isForall(found) && !followsPaper();
  const auto form = instantiates ? Option::Form::Instantiate : Option::Form::Abstract;
  OptionList list{{form, 0}, {form, Option::All}};
  // A type function is seldom meant to return a `forall` that has no name.
  if (instantiates ? !prefersForall(goal) && !flexibleHead(expected)->awaitsForall
                   : isa<App>(found) && isForall(store.reduceFolded(goal.expected)))
    std::swap(list[0], list[1]);
  if (followsPaper())
    return list;
  const uint32_t quantifiers = countForalls(isForall(found) ? found : expected);
  for (uint32_t count = 1; count < quantifiers; ++count)
    list.push_back({form, count});
  return list;
}

OptionList Prover::options(const Goal &goal) {
  enter(goal);
  switch (goal.form) {
  case Goal::Form::Result:
    return resultOptions(goal);
  case Goal::Form::Function:
    // The paper has no rule for a lambda against a free variable.
    if (followsPaper())
      return {{Option::Form::Wait}};
    return monomorphicOptions(nullptr, goal.expected);
  case Goal::Form::Spine:
    return spineOptions(goal);
  case Goal::Form::Block:
    store.reduce(goal.expected);
    return {{Option::Form::Proceed}, {Option::Form::Abstract, Option::All}};
  case Goal::Form::Equation: {
    OptionList list;
    for (const Guess guess : matcher.guesses(equationOf(goal)))
      list.push_back({.form = Option::Form::Guess, .guess = guess});
    return list;
  }
  case Goal::Form::Clause:
    if (goal.steps->form == Step::Form::Pattern)
      return monomorphicOptions(goal.steps->type, nullptr);
    return {{Option::Form::Proceed}};
  default:
    return {{Option::Form::Proceed}};
  }
}

/// Makes a flexible type a function type. Its result is an unknown of its own, so that a long spine
/// builds a chain of small solutions rather than one large one.
bool Prover::makeArrow(const Goal &goal, const Type *&type) {
  const Type *from = store.unknown(store.star(), store.scope.level, "a");
  const Type *arrow = store.arrow(from, store.unknown(store.star(), store.scope.level, "b"));
  if (!(goal.form == Goal::Form::Spine ? unify(goal, type, arrow) : unify(goal, arrow, type)))
    return false;
  type = store.because(arrow);
  return true;
}

bool Prover::proceed(Goal goal) {
  switch (goal.form) {
  case Goal::Form::Function:
    return makeArrow(goal, goal.expected) && checkFunction(goal);
  case Goal::Form::Spine:
    return makeArrow(goal, goal.found) && checkSpine(goal);
  case Goal::Form::Result:
    return closeResult(goal);
  case Goal::Form::Block:
    goal.expected = store.because(goal.expected);
    return checkBlock(goal);
  case Goal::Form::Clause:
    return checkClause(goal, /*mayGuess=*/true);
  case Goal::Form::Restriction:
    store.set(goal.instantiations->type, environment.wired.intType);
    return unify(goal, environment.wired.intType, goal.found);
  default:
    llvm_unreachable("this form of goal does not wait");
  }
}

bool Prover::take(Waiting &waiting, Option option, const Reason *why) {
  Goal goal = waiting.goal;
  enter(goal);
  store.dependOn(why);
  if (option.supposesForall()) {
    const Type *found = goal.form == Goal::Form::Clause ? goal.steps->type : goal.found;
    const Type *side = option.form == Option::Form::AwaitExpected ? goal.expected : found;
    if (const auto *unknown = dyn_cast<Unknown>(store.reduce(side)))
      store.set(unknown->awaitsForall, store.why);
  }
  if (option.form == Option::Form::AwaitHead)
    checkArgumentsAhead(waiting.goal);
  if (option.supposesForall() || option.form == Option::Form::Wait) {
    agenda.park(waiting);
    return true;
  }

  store.set(waiting.isPending, false);
  switch (option.form) {
  case Option::Form::Guess:
    return afterMatching(*goal.origin, matcher.take(equationOf(goal), option.guess));
  case Option::Form::Instantiate:
    goal.found = instantiate(goal.found, goal.instantiations, goal.position, option.count);
    break;
  case Option::Form::Abstract:
    if (goal.form == Goal::Form::Block)
      ++goal.scope.level;
    abstract(goal, option.count);
    break;
  default:
    break;
  }
  return option.count == Option::All && goal.form == Goal::Form::Result ? checkResult(goal)
                                                                        : proceed(goal);
}

} // namespace hrc::elab
