// Rules s, a and b: a head with no, enough or too few arguments. All three instantiate the head's
// type, give each argument its goal, and match what is left with the goal, so they share one path.
//
// Rule i may abstract the goal first, and then the head's unknowns may mention the eigenvariables.
// That choice is best made last. So a spine opens a level of its own for its unknowns at the start,
// and the eigenvariables, if any, join that level later.

#include "elab/report/Trace.h"
#include "elab/search/Prover.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

bool Prover::startSpine(Goal goal) {
  const Type *expected = store.reduce(goal.expected);
  if (isForall(expected) || flexibleHead(expected))
    store.scope.level = ++goal.scope.level;
  store.why = nullptr; // the head and its arguments are the same whatever the goal is

  const ast::Expr *head = headOf(goal.expr);
  goal.form = Goal::Form::Spine;
  goal.declared = goal.expected;
  if (isa<ast::FunctionExpr, ast::CaseExpr, ast::LetExpr>(head) && followsPaper())
    return fail(Failure::Form::NeedsFullRules, goal);
  goal.found = typeOfHead(head);
  goal.headType = goal.found;

  const auto *global = dyn_cast<ast::GlobalExpr>(head);
  if (global && global->value->restriction != Restriction::None && environment.of(global->value)) {
    const auto arguments = argumentsOf(goal.expr);
    if (arguments.empty() || arguments.front().value)
      goal.found = instantiate(goal.found, goal.instantiations, 0, 1);
    else if (!applyType(goal))
      return false;
    Goal restriction = goal;
    restriction.form = Goal::Form::Restriction;
    restriction.found = goal.instantiations->type;
    agenda.push(restriction);
  }
  return checkSpine(goal);
}

const Type *Prover::typeOfGlobal(const ast::Value *value) {
  if (!value->signature)
    if (const Type *type = inferred.lookup(value))
      return type;
  if (const Type *type = environment.of(value))
    return type;
  // Its own error has been reported, so let it pass as anything.
  return store.binder(Type::Form::Forall, "t", store.star(), store.bound(0));
}

const Type *Prover::typeOfHead(const ast::Expr *head) {
  switch (head->form) {
  case ast::Expr::Form::Local:
    return facts[cast<ast::LocalExpr>(head)->local].type;
  case ast::Expr::Form::Global:
    return typeOfGlobal(cast<ast::GlobalExpr>(head)->value);
  case ast::Expr::Form::Con:
    return environment.of(cast<ast::ConExpr>(head)->constructor).type;
  case ast::Expr::Form::Literal:
    return typeOf(cast<ast::LiteralExpr>(head)->literal);
  case ast::Expr::Form::List: {
    static constexpr Expectation Item{.form = Expectation::Form::Item};
    const Type *item = facts[head].type = store.unknown(store.star(), store.scope.level, "a");
    for (const ast::Expr *each : llvm::reverse(cast<ast::ListExpr>(head)->items))
      agenda.push(subgoal(each, item, &Item));
    return store.app(environment.wired.list, item);
  }
  case ast::Expr::Form::Annotated: {
    const auto *node = cast<ast::AnnotatedExpr>(head);
    const Type *type = written(node->type);
    agenda.push(signedGoal(node->value, node->type, type, ""));
    return type;
  }
  default: {
    // A lambda, `case`, `let` or hole that is applied.
    const Type *type = store.unknown();
    agenda.push(subgoal(head, type));
    return type;
  }
  }
}

/// Consumes an argument `@T`.
bool Prover::applyType(Goal &goal) {
  const auto *forall = dyn_cast<Binder>(store.reduce(goal.found));
  if (!forall)
    return fail(Failure::Form::NotPolymorphic, goal);
  const ast::Type *argument = argumentsOf(goal.expr)[goal.position].type;
  if (argument && facts.argumentKinds.lookup(argument) != forall->kind)
    return fail(Failure::Form::ArgumentKind, goal);
  const Type *type =
      argument ? written(argument) : store.unknown(forall->kind, store.scope.level, forall->name);
  goal.instantiations = store.make<Link>(type, goal.position++, goal.instantiations);
  goal.found = store.because(store.substitute(forall->body, type));
  return true;
}

/// The paper instantiates only the quantifiers that a head's type begins with.
static bool isBeforeFirstValue(const Goal &goal) {
  return llvm::none_of(argumentsOf(goal.expr).take_front(goal.position),
                       [](const ast::Argument &argument) { return argument.value != nullptr; });
}

bool Prover::checkSpine(Goal goal) {
  const auto arguments = argumentsOf(goal.expr);
  llvm::SmallVector<Goal, 4> subgoals;
  bool isPartial = true;
  while (goal.position < arguments.size() && store.step()) {
    const Type *type = store.reduce(goal.found);
    const ast::Expr *argument = arguments[goal.position].value;
    if (flexibleHead(type)) {
      if (!followsPaper() || !argument) {
        pushArguments(subgoals);
        return waitFor(goal, type, Urgency::Consumer);
      }
      isPartial = false;
      if (!makeArrow(goal, goal.found))
        return false;
    } else if (!argument) {
      if (!applyType(goal))
        return false;
    } else if (isForall(type)) {
      if (followsPaper() && !isBeforeFirstValue(goal))
        return fail(Failure::Form::NeedsFullRules, goal);
      goal.found = instantiate(type, goal.instantiations, goal.position);
    } else if (const auto *arrow = dyn_cast<Arrow>(type)) {
      const auto *expectation = store.make<Expectation>(Expectation::Form::Argument, goal.position,
                                                        goal.expr, goal.headType);
      const Goal next = subgoal(argument, store.because(arrow->from), expectation);
      goal.found = store.because(arrow->to);
      if (!goal.argumentTypes)
        subgoals.push_back(next);
      else if (!unify(next, goal.argumentTypes[goal.position], next.expected))
        return false;
      ++goal.position;
    } else {
      return fail(Failure::Form::NotAFunction, goal);
    }
  }
  if (trace) {
    isPartial &= isa<Arrow>(store.reduce(goal.found));
    trace->rule(goal.expr, arguments.empty() ? "s" : isPartial ? "b" : "a");
  }
  pushArguments(subgoals);
  goal.form = Goal::Form::Result;
  return checkResult(goal);
}

/// Gives each argument that the spine has not reached an unknown for its goal.
void Prover::checkArgumentsAhead(Goal &goal) {
  const auto arguments = argumentsOf(goal.expr);
  TypeList types(arguments.size());
  for (size_t position = arguments.size(); position-- > goal.position;) {
    if (!arguments[position].value)
      continue;
    types[position] = store.because(store.unknown());
    agenda.push(subgoal(arguments[position].value, types[position]));
  }
  store.set(goal.argumentTypes, store.copy(llvm::ArrayRef(types)).data());
}

void Prover::pushArguments(llvm::ArrayRef<Goal> arguments) {
  if (followsPaper() && arguments.size() > 1) {
    // They are ordered once the result has been matched.
    agenda.push({.form = Goal::Form::Siblings,
                 .position = static_cast<uint32_t>(arguments.size()),
                 .scope = store.scope,
                 .siblings = store.copy(arguments).data()});
    return;
  }
  for (const Goal &argument : llvm::reverse(arguments))
    agenda.push(argument);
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

/// The goal with more arrows goes first, since it is likely to tell more about the others.
void Prover::pushInPaperOrder(llvm::ArrayRef<Goal> goals) {
  llvm::SmallVector<std::pair<int, const Goal *>, 4> ranked;
  for (const Goal &goal : goals) {
    int allowance = 200;
    ranked.emplace_back(-countArrows(store, goal.expected, allowance), &goal);
  }
  llvm::sort(ranked); // equals stay in order, since the goals lie in one array
  for (auto [arrows, goal] : llvm::reverse(ranked))
    agenda.push(*goal);
}

bool Prover::checkResult(Goal goal) {
  while (store.step()) {
    const Type *found = store.reduce(goal.found);
    const Type *expected = store.reduce(goal.expected);
    if (found == expected)
      break;
    if (isForall(found) && isForall(expected) &&
        (haveSameInjectiveHead(store.reduceFolded(goal.found), store.reduceFolded(goal.expected)) ||
         store.areIdentical(found, expected)))
      break;

    const bool isKnown = !flexibleHead(found) && !flexibleHead(expected);
    const bool instantiates = followsPaper() ? isBeforeFirstValue(goal) : !flexibleHead(expected);
    if (isForall(found) && instantiates)
      goal.found = instantiate(found, goal.instantiations, goal.position);
    else if (isForall(expected) && isKnown && !isForall(found))
      abstract(goal);
    else if (isForall(expected) || (!isKnown && !followsPaper()))
      return waitWithResult(goal, found, expected);
    else
      break;
  }
  return closeResult(goal);
}

bool Prover::closeResult(const Goal &goal) {
  facts[goal.expr].abstractions = goal.abstractions;
  facts[goal.expr].instantiations = goal.instantiations;
  if (!unify(goal, goal.found, goal.expected))
    return false;
  ++agenda.state.progress;
  return true;
}

bool Prover::checkRestriction(const Goal &goal) {
  const Environment::Wired &wired = environment.wired;
  const Type *type = store.reduce(goal.found);
  const bool isNumber =
      cast<ast::GlobalExpr>(headOf(goal.expr))->value->restriction == Restriction::Number;
  if (flexibleHead(type))
    return waitFor(goal, type, isNumber ? Urgency::Default : Urgency::Never);

  bool isAllowed = type == wired.intType || (isNumber && type == wired.doubleType);
  if (const auto *con = dyn_cast<Con>(type->head()); con && !isNumber) {
    const auto constructors = con->decl->constructors;
    auto isConstant = [](const fw::Constructor *each) { return each->arity == 0; };
    isAllowed |=
        type == wired.charType || (!constructors.empty() && llvm::all_of(constructors, isConstant));
  } else if (!isNumber) {
    isAllowed = isa<Eigen>(type->head());
  }
  if (!isAllowed)
    return fail(Failure::Form::Restricted, goal);
  // Erasure knows no refinements, so it must see `Int` rather than a variable refined to it.
  store.set(goal.instantiations->type, type);
  return true;
}

} // namespace hrc::elab
