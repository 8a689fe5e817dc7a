#include "elab/search/Prover.h"
#include "elab/classes/Solver.h"
#include "elab/search/Bindings.h"
#include "elab/search/Clauses.h"
#include "elab/search/Spines.h"
#include "elab/search/Terms.h"
#include "elab/search/Waiting.h"

using llvm::cast;

namespace hrc::elab {

bool runGoal(Prover &prover, const Goal &goal) {
  enter(prover, goal);
  switch (goal.form) {
  case Goal::Form::Check:
    return check(prover, cast<CheckGoal>(goal));
  case Goal::Form::Function:
    return checkFunction(prover, cast<FunctionGoal>(goal));
  case Goal::Form::Block:
    return checkBlock(prover, cast<BlockGoal>(goal));
  case Goal::Form::Clause:
    return checkClause(prover, cast<ClauseGoal>(goal), /*mayGuess=*/false);
  case Goal::Form::Spine:
    return checkSpine(prover, cast<SpineGoal>(goal));
  case Goal::Form::Result:
    return checkResult(prover, cast<ResultGoal>(goal));
  case Goal::Form::Siblings:
    pushInPaperOrder(prover, cast<SiblingsGoal>(goal).arguments);
    return true;
  case Goal::Form::Equation: {
    const auto &equation = cast<EquationGoal>(goal);
    return afterMatching(prover, *equation.origin,
                         prover.matcher.unify(equation.found, equation.expected));
  }
  case Goal::Form::Constraint:
    return solveConstraint(prover, cast<ConstraintGoal>(goal));
  case Goal::Form::Let:
    checkGroups(prover, cast<LetGoal>(goal));
    return true;
  }
  llvm_unreachable("invalid form");
}

void enter(Prover &prover, const Goal &goal) {
  prover.store.scope = goal.scope;
  prover.store.why = goal.why;
  prover.store.currentExpr = goal.expr;
}

bool fail(Prover &prover, Failure::Form form, const Goal &goal) {
  prover.failure = {.form = form, .goal = &keep(prover.store, goal)};
  return false;
}

bool unify(Prover &prover, const Goal &goal, const Type *found, const Type *expected) {
  const bool hasMatched = prover.matcher.unify(found, expected);
  if (hasMatched && prover.matcher.postponed.empty())
    return true;
  const auto *origin = prover.store.make<Comparison>(&keep(prover.store, goal), found, expected);
  return afterMatching(prover, *origin, hasMatched);
}

bool afterMatching(Prover &prover, const Comparison &origin, bool hasMatched) {
  const auto equations = std::exchange(prover.matcher.postponed, {});
  if (!hasMatched) {
    prover.failure = {Failure::Form::Mismatch, origin.goal, origin.found, origin.expected,
                      prover.matcher.mismatch};
    return false;
  }
  const Reason *reason = prover.store.why;
  for (const Equation &equation : equations)
    waitWithEquation(prover, origin, equation);
  prover.store.why = reason;
  return true;
}

CheckGoal subgoal(const Prover &prover, const ast::Expr *expr, const Type *type,
                  const Expectation *expectation) {
  CheckGoal goal;
  goal.scope = prover.store.scope;
  goal.expr = expr;
  goal.expected = type;
  goal.expectation = expectation;
  return goal;
}

const Type *writtenType(Prover &prover, const ast::Type *type) {
  Store &store = prover.store;
  return translate(type, prover.environment, prover.module, store, [&](const ast::TypeVar *var) {
    const Type *&known = prover.scoped[var];
    if (!known)
      known = store.unknown(prover.module.typeVarKinds[var->id], store.scope.level, var->name);
    return known;
  });
}

const Type *reopened(Prover &prover, const Type *type, Level level) {
  if (!type->hasEigen)
    return type;
  return prover.store.rewrite(type, [&](const Type *leaf, uint32_t) {
    const auto *open = cast<Eigen>(leaf);
    if (open->alias)
      return reopened(prover, open->alias, level);
    const Type *&known = prover.opened[open];
    if (!known) {
      Unknown *unknown = prover.store.unknown(open->kind, level, open->name);
      unknown->guide = Unknown::Guide::Haskell;
      known = unknown;
    }
    return known;
  });
}

} // namespace hrc::elab
