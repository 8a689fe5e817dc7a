// Nearly all meet an unknown where it matters whether that is a `forall`. Taking it for none is
// right in ordinary code and is tried first. The other option does not invent a quantifier: it
// waits for a signature or a use to supply one.

#include "elab/search/Choices.h"
#include "elab/classes/Selection.h"
#include "elab/search/Bindings.h"
#include "elab/search/Clauses.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/Spines.h"
#include "elab/search/Terms.h"
#include "elab/search/Waiting.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

/// Either side may be null, or rigid.
static OptionList monomorphicOptions(Prover &prover, const Type *found, const Type *expected) {
  OptionList list{{Option::Form::Proceed}};
  for (auto [side, form] : {std::pair(expected, Option::Form::AwaitExpected),
                            std::pair(found, Option::Form::AwaitFound)}) {
    side = side ? prover.store.reduce(side) : nullptr;
    const Unknown *unknown = side && mayBecomeScheme(prover, side) ? flexibleHead(side) : nullptr;
    if (unknown && unknown->awaitsForall) {
      prover.store.dependOn(unknown->awaitsForall);
      return {{Option::Form::Wait}};
    }
    if (unknown)
      list.push_back({form});
  }
  return list;
}

static OptionList spineOptions(Prover &prover, const SpineGoal &goal) {
  if (!argumentsOf(goal.expr)[goal.position].value)
    return {{Option::Form::Wait}};
  OptionList list = monomorphicOptions(prover, goal.found, nullptr);
  if (!goal.argumentTypes)
    list.push_back({Option::Form::AwaitHead});
  return list;
}

static OptionList resultOptions(Prover &prover, const ResultGoal &goal) {
  Store &store = prover.store;
  const Type *found = store.reduce(goal.found);
  const Type *expected = store.reduce(goal.expected);
  if (!isScheme(found) && !isScheme(expected))
    return monomorphicOptions(prover, found, expected);

  const bool instantiates = isScheme(found) && !prover.followsPaper();
  const auto form = instantiates ? Option::Form::Instantiate : Option::Form::Abstract;
  OptionList list{{form, 0}, {form, Option::All}};
  // A type function is seldom meant to return a `forall` that has no name.
  if (instantiates ? !prefersForall(store, goal) && !flexibleHead(expected)->awaitsForall
                   : isa<App>(found) && isForall(store.reduceFolded(goal.expected)))
    std::swap(list[0], list[1]);
  if (prover.followsPaper())
    return list;
  const uint32_t quantifiers = countLayers(store, isScheme(found) ? found : expected);
  for (uint32_t count = 1; count < quantifiers; ++count)
    list.push_back({form, count});
  return list;
}

static OptionList equationOptions(Prover &prover, const EquationGoal &goal) {
  if (goal.selection != Selection::None)
    return {{Option::Form::Proceed}};
  OptionList list;
  for (const Guess guess : prover.matcher.guesses(goal.equation()))
    list.push_back({.form = Option::Form::Guess, .guess = guess});
  return list;
}

OptionList optionsOf(Prover &prover, const Goal &goal) {
  enter(prover, goal);
  switch (goal.form) {
  case Goal::Form::Result:
    return resultOptions(prover, cast<ResultGoal>(goal));
  case Goal::Form::Function:
    // The paper has no rule for a lambda against a free variable.
    if (prover.followsPaper())
      return {{Option::Form::Wait}};
    return monomorphicOptions(prover, nullptr, cast<FunctionGoal>(goal).expected);
  case Goal::Form::Spine:
    return spineOptions(prover, cast<SpineGoal>(goal));
  case Goal::Form::Block:
    prover.store.reduce(cast<BlockGoal>(goal).expected);
    return {{Option::Form::Proceed}, {Option::Form::Abstract, Option::All}};
  case Goal::Form::Equation:
    return equationOptions(prover, cast<EquationGoal>(goal));
  case Goal::Form::Clause:
    if (const Step *step = cast<ClauseGoal>(goal).steps; step->form == Step::Form::Pattern)
      return monomorphicOptions(prover, step->type, nullptr);
    return {{Option::Form::Proceed}};
  default:
    return {{Option::Form::Proceed}};
  }
}

// The result is an unknown of its own, so that a long spine builds a chain of small solutions
// rather than one large one.
bool makeArrow(Prover &prover, const Goal &goal, const Type *&type) {
  Store &store = prover.store;
  const Type *from = store.unknown(store.star(), store.scope.level, "a");
  const Type *arrow = store.arrow(from, store.unknown(store.star(), store.scope.level, "b"));
  if (!(goal.form == Goal::Form::Spine ? unify(prover, goal, type, arrow)
                                       : unify(prover, goal, arrow, type)))
    return false;
  type = store.because(arrow);
  return true;
}

/// Notes that the side which the option names is to become a `forall`.
static void supposeForall(Prover &prover, const Goal &goal, Option option) {
  const Type *side = cast<TermGoal>(goal).expected;
  if (option.form != Option::Form::AwaitExpected)
    side = isa<CallGoal>(goal) ? cast<CallGoal>(goal).found : cast<ClauseGoal>(goal).steps->type;
  if (const auto *unknown = dyn_cast<Unknown>(prover.store.reduce(side)))
    prover.store.set(unknown->awaitsForall, prover.store.why);
  if (option.form == Option::Form::AwaitHead)
    checkArgumentsAhead(prover, cast<SpineGoal>(goal));
}

static bool resumeResult(Prover &prover, ResultGoal goal, Option option) {
  if (option.form == Option::Form::Instantiate)
    instantiate(prover, goal, option.count);
  else if (option.form == Option::Form::Abstract)
    abstract(prover, goal, option.count);
  return option.count == Option::All ? checkResult(prover, goal) : closeResult(prover, goal);
}

static bool resumeBlock(Prover &prover, BlockGoal goal, Option option) {
  if (option.form == Option::Form::Abstract) {
    ++goal.scope.level;
    abstract(prover, goal);
  }
  goal.expected = prover.store.because(goal.expected);
  return checkBlock(prover, goal);
}

static bool resume(Prover &prover, const Goal &goal, Option option) {
  switch (goal.form) {
  case Goal::Form::Function: {
    FunctionGoal function = cast<FunctionGoal>(goal);
    return makeArrow(prover, function, function.expected) && checkFunction(prover, function);
  }
  case Goal::Form::Spine: {
    SpineGoal spine = cast<SpineGoal>(goal);
    return makeArrow(prover, spine, spine.found) && checkSpine(prover, spine);
  }
  case Goal::Form::Result:
    return resumeResult(prover, cast<ResultGoal>(goal), option);
  case Goal::Form::Block:
    return resumeBlock(prover, cast<BlockGoal>(goal), option);
  case Goal::Form::Clause:
    return checkClause(prover, cast<ClauseGoal>(goal), /*mayGuess=*/true);
  case Goal::Form::Equation: {
    const auto &equation = cast<EquationGoal>(goal);
    if (equation.selection != Selection::None)
      return selectTypeFunction(prover, equation);
    return afterMatching(prover, *equation.origin,
                         prover.matcher.take(equation.equation(), option.guess));
  }
  case Goal::Form::Let:
    inferGroup(prover, cast<LetGoal>(goal));
    return true;
  case Goal::Form::Constraint:
  case Goal::Form::Check:
  case Goal::Form::Siblings:
    break;
  }
  llvm_unreachable("this form of goal does not wait");
}

bool takeOption(Prover &prover, Waiting &waiting, Option option, const Reason *why) {
  enter(prover, waiting.goal);
  prover.store.dependOn(why);
  if (option.supposesForall())
    supposeForall(prover, waiting.goal, option);
  if (option.supposesForall() || option.form == Option::Form::Wait) {
    prover.agenda.park(waiting);
    return true;
  }
  prover.store.set(waiting.isPending, false);
  return resume(prover, waiting.goal, option);
}

} // namespace hrc::elab
