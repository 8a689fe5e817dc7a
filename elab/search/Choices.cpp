// Nearly all meet an unknown where it matters whether that is a `forall`. Taking it for none is
// right in ordinary code and is tried first. The other option does not invent a quantifier: it
// waits for a signature or a use to supply one.

#include "elab/search/Choices.h"
#include "elab/classes/Selection.h"
#include "elab/fomega/Program.h"
#include "elab/search/Bindings.h"
#include "elab/search/Clauses.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/Refinement.h"
#include "elab/search/Spines.h"
#include "elab/search/Terms.h"
#include "elab/search/Waiting.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static bool mayInvent(Prover &prover) {
  const Agenda::State &state = prover.agenda.state;
  if (state.inventions < prover.reading.inventions)
    return true;
  prover.store.dependOn(state.inventedBecause);
  return false;
}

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
    if (unknown && mayInvent(prover))
      list.insert(list.begin() + 1,
                  {form == Option::Form::AwaitFound ? Option::Form::InventFound
                                                    : Option::Form::InventExpected});
  }
  return list;
}

/// The side of a goal that is an unknown from outside the GADT's branch, and the other side.
static std::pair<const Unknown *, const Type *> outerSideOf(Store &store, const ResultGoal &goal) {
  for (auto [side, other] :
       {std::pair(goal.expected, goal.found), std::pair(goal.found, goal.expected)})
    if (const auto *unknown = dyn_cast<Unknown>(store.reduce(side));
        unknown && isFromOutsideBranch(store, unknown) && !flexibleHead(store.reduce(other)))
      return {unknown, other};
  return {};
}

/// Where a branch has `Int` and knows that `t` is `Int`, the outside may have meant `t`.
static void addUnrefinements(Store &store, const ResultGoal &goal, OptionList &list) {
  const auto [unknown, other] = outerSideOf(store, goal);
  uint32_t position = 0;
  for (const Refinement *each = store.scope.refinements; unknown && each;
       each = each->outer, ++position)
    if (each->variable->kind->isStar() && each->variable->eigenLevel <= unknown->level &&
        abstractOver(store, other, each->value).second > 0)
      list.insert(list.begin() + 1, {Option::Form::Unrefine, position});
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
  if (!isScheme(found) && !isScheme(expected)) {
    OptionList list = monomorphicOptions(prover, found, expected);
    addUnrefinements(store, goal, list);
    // Another term may bring a type that this one can be coerced to.
    if (prover.reading.coerces && asFunction(found))
      list.push_back({Option::Form::Wait});
    return list;
  }

  const bool instantiates = isScheme(found) && !prover.followsPaper();
  const auto form = instantiates ? Option::Form::Instantiate : Option::Form::Abstract;
  OptionList list{{form, 0}, {form, Option::All}};
  // A type function is seldom meant to return a `forall` that has no name.
  if (instantiates ? !prefersForall(prover, goal) && !flexibleHead(expected)->awaitsForall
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
  case Goal::Form::Check:
    return {{Option::Form::Proceed}, {Option::Form::Generalise}};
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
    return {{Option::Form::Proceed}, {Option::Form::Wait}};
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

static const Type *sideOf(const Goal &goal, bool isExpected) {
  if (isExpected)
    return cast<TermGoal>(goal).expected;
  return isa<CallGoal>(goal) ? cast<CallGoal>(goal).found : cast<ClauseGoal>(goal).steps->type;
}

/// Notes that the side which the option names is to become a `forall`.
static void supposeForall(Prover &prover, const Goal &goal, Option option) {
  const Type *side = sideOf(goal, option.form == Option::Form::AwaitExpected);
  if (const auto *unknown = dyn_cast<Unknown>(prover.store.reduce(side)))
    prover.store.set(unknown->awaitsForall, prover.store.why);
  if (option.form == Option::Form::AwaitHead)
    checkArgumentsAhead(prover, cast<SpineGoal>(goal));
}

/// Makes the unknown `forall a . ?body a`. The goal is woken like all others that wait for it.
static void inventForall(Prover &prover, const Goal &goal, Option option) {
  Store &store = prover.store;
  const Unknown *unknown =
      flexibleHead(store.reduce(sideOf(goal, option.form == Option::Form::InventExpected)));
  const auto kinds = parametersOf(unknown->kind);
  const Kind *kind = store.program.kindArrow(store.star(), store.star());
  for (const Kind *parameter : llvm::reverse(kinds))
    kind = store.program.kindArrow(parameter, kind);
  Unknown *hole = store.unknown(kind, unknown->level, unknown->name);
  hole->loweredBecause = unknown->loweredBecause;
  const Type *body = hole;
  for (auto index = static_cast<uint32_t>(kinds.size()) + 1; index-- > 0;)
    body = store.app(body, store.bound(index));
  store.trySolve(unknown,
                 store.lambdas(kinds, store.binder(Type::Form::Forall, "a", store.star(), body)));
  Agenda::State &state = prover.agenda.state;
  ++state.inventions;
  state.inventedBecause = store.join(state.inventedBecause, store.why);
}

static bool unrefine(Prover &prover, const ResultGoal &goal, uint32_t position) {
  Store &store = prover.store;
  const Refinement *refinement = store.scope.refinements;
  while (position-- > 0)
    refinement = refinement->outer;
  const auto [unknown, other] = outerSideOf(store, goal);
  const Type *variable = refinement->variable;
  // There is none only if the steps have run out since the option was listed.
  return !unknown ||
         unify(prover, goal, unknown,
               store.apply(abstractOver(store, other, refinement->value).first, variable));
}

static bool resumeResult(Prover &prover, ResultGoal goal, Option option) {
  if (option.form == Option::Form::Unrefine)
    return unrefine(prover, goal, option.count) && closeResult(prover, goal);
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
  case Goal::Form::Check: {
    CheckGoal term = cast<CheckGoal>(goal);
    term.expected = prover.store.because(term.expected);
    return option.form == Option::Form::Generalise ? inferTerm(prover, term)
                                                   : checkAsWritten(prover, term);
  }
  case Goal::Form::Constraint:
  case Goal::Form::Siblings:
    break;
  }
  llvm_unreachable("this form of goal does not wait");
}

bool takeOption(Prover &prover, Waiting &waiting, Option option, const Reason *why) {
  enter(prover, waiting.goal);
  prover.store.dependOn(why);
  if (option.form == Option::Form::InventFound || option.form == Option::Form::InventExpected) {
    inventForall(prover, waiting.goal, option);
    return true;
  }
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
