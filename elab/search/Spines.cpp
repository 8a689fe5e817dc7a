// Rule i may abstract the goal first, and then the head's unknowns may mention the eigenvariables.
// That choice is best made last. So a spine opens a level of its own for its unknowns at the start,
// and the eigenvariables, if any, join that level later.

#include "elab/search/Spines.h"
#include "elab/classes/Literals.h"
#include "elab/classes/Selection.h"
#include "elab/search/Choices.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/ReleasedOrder.h"
#include "elab/search/Subsumption.h"
#include "elab/search/Waiting.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static const Type *typeOfGlobal(Prover &prover, const ast::Value *value) {
  Store &store = prover.store;
  if (!value->signature)
    if (const Type *type = prover.inferred.lookup(value))
      return type;
  if (const Type *type = prover.environment.of(value))
    return reopened(prover, type);
  // Its own error has been reported, so let it pass as anything.
  return store.binder(Type::Form::Forall, "t", store.star(), store.bound(0));
}

static const Type *typeOfHead(Prover &prover, const ast::Expr *head, const Type *expected) {
  Store &store = prover.store;
  switch (head->form) {
  case ast::Expr::Form::Local:
    return prover.facts[cast<ast::LocalExpr>(head)->local].type;
  case ast::Expr::Form::Global:
    return typeOfGlobal(prover, cast<ast::GlobalExpr>(head)->value);
  case ast::Expr::Form::Con:
    return prover.environment.of(cast<ast::ConExpr>(head)->constructor).type;
  case ast::Expr::Form::Literal:
    return typeOfLiteral(prover, cast<ast::LiteralExpr>(head)->literal, head->span, expected,
                         prover.facts[head].number);
  case ast::Expr::Form::List: {
    static constexpr Expectation Item{.form = Expectation::Form::Item};
    const Type *item = prover.facts[head].type =
        store.unknown(store.star(), store.scope.level, "a");
    for (const ast::Expr *each : llvm::reverse(cast<ast::ListExpr>(head)->items))
      prover.agenda.push(subgoal(prover, each, item, &Item));
    return store.app(prover.environment.wired.list, item);
  }
  case ast::Expr::Form::Annotated: {
    const auto *node = cast<ast::AnnotatedExpr>(head);
    const Type *type = writtenType(prover, node->type);
    prover.agenda.push(
        signedGoal(prover, node->value, node->type, type,
                   {.form = Expectation::Form::Annotation, .span = node->type->span}));
    return type;
  }
  default: {
    // A lambda, `case`, `let` or hole that is applied.
    const Type *type = store.unknown();
    prover.agenda.push(subgoal(prover, head, type));
    return type;
  }
  }
}

/// Consumes an argument `@T`.
static bool applyType(Prover &prover, SpineGoal &goal) {
  Store &store = prover.store;
  const auto *forall = dyn_cast<Binder>(store.reduce(goal.found));
  if (!forall)
    return fail(prover, Failure::Form::NotPolymorphic, goal);
  const ast::Type *argument = argumentsOf(goal.expr)[goal.position].type;
  if (argument && prover.facts.argumentKinds.lookup(argument) != forall->kind)
    return fail(prover, Failure::Form::ArgumentKind, goal);
  const Type *type = argument ? writtenType(prover, argument)
                              : store.unknown(forall->kind, store.scope.level, forall->name);
  goal.instantiations = store.make<Link>(type, goal.position++, goal.instantiations);
  goal.found = store.because(store.substitute(forall->body, type));
  return true;
}

bool startSpine(Prover &prover, const TermGoal &term) {
  auto goal = continuing<SpineGoal>(term);
  Store &store = prover.store;
  goal.declared = goal.expected;
  abstractContexts(prover, goal);
  const Type *expected = store.reduce(goal.expected);
  if (isForall(expected) || flexibleHead(expected) || prover.reading.coerces)
    store.scope.level = ++goal.scope.level;
  store.why = nullptr; // the head and its arguments are the same whatever the goal is

  const ast::Expr *head = headOf(goal.expr);
  if (isa<ast::FunctionExpr, ast::CaseExpr, ast::LetExpr>(head) && prover.followsPaper())
    return fail(prover, Failure::Form::NeedsFullRules, goal);
  goal.found = typeOfHead(prover, head, head == goal.expr ? expected : nullptr);
  goal.headType = goal.found;

  applyInReleasedOrder(prover, goal);
  return checkSpine(prover, goal);
}

/// The paper instantiates only the quantifiers that a head's type begins with.
static bool isBeforeFirstValue(const CallGoal &goal) {
  return llvm::none_of(argumentsOf(goal.expr).take_front(goal.position),
                       [](const ast::Argument &argument) { return argument.value != nullptr; });
}

static void pushArguments(Prover &prover, llvm::ArrayRef<CheckGoal> arguments) {
  if (prover.followsPaper() && arguments.size() > 1) {
    // They are ordered once the result has been matched.
    SiblingsGoal siblings;
    siblings.scope = prover.store.scope;
    siblings.arguments = prover.store.copy(arguments);
    prover.agenda.push(siblings);
    return;
  }
  for (const Goal &argument : llvm::reverse(arguments))
    prover.agenda.push(argument);
}

bool checkSpine(Prover &prover, SpineGoal goal) {
  Store &store = prover.store;
  const auto arguments = argumentsOf(goal.expr);
  llvm::SmallVector<CheckGoal, 4> subgoals;
  bool isPartial = true;
  while (goal.position < arguments.size() && store.step()) {
    const Type *type = store.reduce(goal.found);
    const ast::Expr *argument = arguments[goal.position].value;
    if (flexibleHead(type)) {
      if (!prover.followsPaper() || !argument) {
        pushArguments(prover, subgoals);
        return waitFor(prover, goal, type, Urgency::Consumer);
      }
      isPartial = false;
      if (!makeArrow(prover, goal, goal.found))
        return false;
    } else if (isContext(type)) {
      instantiate(prover, goal, 1);
    } else if (!argument) {
      if (!applyType(prover, goal))
        return false;
    } else if (isForall(type)) {
      if (prover.followsPaper() && !isBeforeFirstValue(goal))
        return fail(prover, Failure::Form::NeedsFullRules, goal);
      instantiate(prover, goal);
    } else if (const auto *arrow = asFunction(type)) {
      const auto *expectation = store.make<Expectation>(Expectation::Form::Argument, goal.position,
                                                        goal.expr, goal.headType);
      const CheckGoal next = subgoal(prover, argument, store.because(arrow->from), expectation);
      goal.found = store.because(arrow->to);
      if (!goal.argumentTypes)
        subgoals.push_back(next);
      else if (!unify(prover, next, goal.argumentTypes[goal.position], next.expected))
        return false;
      ++goal.position;
    } else if (const Type *cast = rewritten(store, type, goal.instantiations, goal.position);
               cast != type) {
      goal.found = cast;
    } else {
      return fail(prover, Failure::Form::NotAFunction, goal);
    }
  }
  if (prover.observer) {
    isPartial &= isa<Arrow>(store.reduce(goal.found));
    prover.observer->rule(goal.expr, arguments.empty() ? "s" : isPartial ? "b" : "a");
  }
  pushArguments(prover, subgoals);
  return checkResult(prover, continuing<ResultGoal, CallGoal>(goal));
}

void checkArgumentsAhead(Prover &prover, const SpineGoal &goal) {
  Store &store = prover.store;
  const auto arguments = argumentsOf(goal.expr);
  TypeList types(arguments.size());
  for (size_t position = arguments.size(); position-- > goal.position;) {
    if (!arguments[position].value)
      continue;
    types[position] = store.because(store.unknown());
    prover.agenda.push(subgoal(prover, arguments[position].value, types[position]));
  }
  store.set(goal.argumentTypes, store.copy(llvm::ArrayRef(types)).data());
}

/// Counts the arrows in the first `allowance` nodes.
static int countArrows(Store &store, const Type *type, int &allowance) {
  if (--allowance < 0)
    return 0;
  type = store.reduce(type);
  if (const auto *node = dyn_cast<Arrow>(type))
    return 1 + countArrows(store, node->from, allowance) + countArrows(store, node->to, allowance);
  if (const auto *node = dyn_cast<Binder>(type))
    return countArrows(store, node->body, allowance);
  int count = 0;
  for (const Type *argument : argumentsOf(type))
    count += countArrows(store, argument, allowance);
  return count;
}

void pushInPaperOrder(Prover &prover, llvm::ArrayRef<CheckGoal> goals) {
  llvm::SmallVector<std::pair<int, const Goal *>, 4> ranked;
  for (const CheckGoal &goal : goals) {
    int allowance = 200;
    ranked.emplace_back(-countArrows(prover.store, goal.expected, allowance), &goal);
  }
  llvm::sort(ranked); // equals stay in order, since the goals lie in one array
  for (auto [arrows, goal] : llvm::reverse(ranked))
    prover.agenda.push(*goal);
}

/// Whether two schemes are plainly the same, so that neither need be taken apart.
static bool areSameScheme(Store &store, const ResultGoal &goal) {
  return haveSameInjectiveHead(store.reduceFolded(goal.found), store.reduceFolded(goal.expected)) ||
         store.areIdentical(store.reduce(goal.found), store.reduce(goal.expected));
}

/// The paper instantiates only what a head's type begins with, but it knows nothing of contexts.
static bool instantiatesAtOnce(Prover &prover, const ResultGoal &goal, const Type *expected) {
  if (prover.followsPaper())
    return isBeforeFirstValue(goal) || isContext(prover.store.reduce(goal.found));
  const bool isRestricted =
      goal.expectation && goal.expectation->form == Expectation::Form::Restricted;
  return !mayBecomeScheme(prover, expected) ||
         (isRestricted && hasContext(prover.store, goal.found));
}

bool checkResult(Prover &prover, ResultGoal goal) {
  Store &store = prover.store;
  while (store.step()) {
    const Type *found = store.reduce(goal.found);
    const Type *expected = store.reduce(goal.expected);
    if (found == expected || (isScheme(found) && isScheme(expected) && areSameScheme(store, goal)))
      break;
    if ((isScheme(found) && namesInstance(prover, expected, goal.found)) ||
        (isScheme(expected) && namesInstance(prover, found, goal.expected)))
      break;

    const bool isKnown = !mayBecomeScheme(prover, found) && !mayBecomeScheme(prover, expected);
    if (isScheme(found) && hasContext(store, goal.expected))
      abstract(prover, goal); // first, so that the dictionaries are there for `found`
    else if (isScheme(found) && instantiatesAtOnce(prover, goal, expected))
      instantiate(prover, goal);
    else if (isScheme(expected) && isKnown && !isScheme(found))
      abstract(prover, goal);
    else if (isScheme(expected) || (!isKnown && !prover.followsPaper()))
      return waitWithResult(prover, goal, found, expected);
    else
      break;
  }
  return closeResult(prover, goal);
}

bool closeResult(Prover &prover, const ResultGoal &goal) {
  Coercion &coercion = goal.coercion ? *goal.coercion : prover.facts[goal.expr].coercion;
  coercion = {goal.abstractions, goal.instantiations};
  if (!(prover.reading.coerces ? subsume(prover, goal, coercion)
                               : unify(prover, goal, goal.found, goal.expected)))
    return false;
  ++prover.agenda.state.progress;
  return true;
}

} // namespace hrc::elab
