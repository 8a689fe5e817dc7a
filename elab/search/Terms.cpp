#include "elab/search/Terms.h"
#include "elab/search/Bindings.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/Spines.h"
#include "elab/search/Waiting.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

bool check(Prover &prover, const TermGoal &goal) {
  prover.facts[goal.expr].generalisation = nullptr;
  if (prover.reading.generalisesTerms &&
      llvm::isa<ast::FunctionExpr, ast::ApplyExpr, ast::ListExpr>(goal.expr))
    if (const Type *expected = prover.store.reduce(goal.expected);
        llvm::isa<Unknown>(expected) && mayBecomeScheme(prover, expected))
      return waitFor(prover, continuing<CheckGoal>(goal), expected, Urgency::Producer);
  return checkAsWritten(prover, goal);
}

bool checkAsWritten(Prover &prover, const TermGoal &goal) {
  if (prover.observer)
    prover.observer->goal(goal.expr, goal.expected);
  switch (goal.expr->form) {
  case ast::Expr::Form::Function:
    return checkFunction(prover, continuing<FunctionGoal>(goal));
  case ast::Expr::Form::Case:
  case ast::Expr::Form::Let:
  case ast::Expr::Form::Guarded: {
    auto block = continuing<BlockGoal>(goal);
    abstractContexts(prover, block);
    if (!isForall(prover.store.reduce(block.expected)))
      return checkBlock(prover, block);
    prover.agenda.wait(block, Urgency::Block, orderOf(prover, block), {});
    return true;
  }
  case ast::Expr::Form::Hole:
    prover.facts[goal.expr].type = goal.expected;
    return true;
  default:
    return startSpine(prover, goal);
  }
}

static void pushClauses(Prover &prover, const TermGoal &goal, llvm::ArrayRef<ast::Clause> clauses,
                        llvm::ArrayRef<const Type *> types) {
  for (const ast::Clause &clause : llvm::reverse(clauses)) {
    auto next = continuing<ClauseGoal, TermGoal>(
        subgoal(prover, clause.body, goal.expected, goal.expectation));
    for (size_t i = types.size(); i-- > 0;)
      next.steps = prover.store.make<Step>(
          Step{.pattern = clause.patterns[i], .type = types[i], .next = next.steps});
    prover.agenda.push(next);
  }
}

bool checkFunction(Prover &prover, FunctionGoal goal) {
  Store &store = prover.store;
  const auto clauses = cast<ast::FunctionExpr>(goal.expr)->clauses;
  const size_t arity = clauses.front().patterns.size();
  while (goal.parameterCount < arity) {
    const Type *type = store.reduce(goal.expected);
    if (flexibleHead(type))
      return waitFor(prover, goal, type, prover.followsPaper() ? Urgency::Late : Urgency::Producer);
    if (isScheme(type) && !store.isOutOfSteps()) {
      ++goal.scope.level;
      abstract(prover, goal);
      continue;
    }
    const auto *arrow = asFunction(type);
    if (!arrow)
      return fail(prover, Failure::Form::TooManyParameters, goal);
    goal.parameters =
        store.make<Link>(store.because(arrow->from), goal.parameterCount++, goal.parameters);
    goal.expected = store.because(arrow->to);
  }

  TypeList parameters(arity);
  for (const Link *link = goal.parameters; link; link = link->earlier)
    parameters[link->position] = link->type;
  ExprFacts &known = prover.facts[goal.expr];
  known.type = goal.expected;
  known.coercion.abstractions = goal.abstractions;
  known.parameters = goal.parameters;
  if (prover.observer)
    prover.observer->rule(goal.expr, "i");
  pushClauses(prover, goal, clauses, parameters);
  return true;
}

/// Rule case: the scrutinee gets a free variable, which its patterns then share.
static void checkCase(Prover &prover, const BlockGoal &goal, const ast::CaseExpr &node) {
  static constexpr Expectation Condition{.form = Expectation::Form::Condition};
  static constexpr Expectation Scrutinee{.form = Expectation::Form::Scrutinee};
  if (prover.observer)
    prover.observer->rule(goal.expr, "case");
  const bool isIf = node.origin == Origin::If;
  const Type *type = prover.environment.wired.boolType;
  if (!isIf)
    type = prover.store.unknown();
  pushClauses(prover, goal, node.clauses, type);
  prover.agenda.push(subgoal(prover, node.scrutinee, type, isIf ? &Condition : &Scrutinee));
}

bool checkBlock(Prover &prover, const BlockGoal &goal) {
  prover.facts[goal.expr].type = goal.expected;
  prover.facts[goal.expr].coercion.abstractions = goal.abstractions;
  if (const auto *node = dyn_cast<ast::CaseExpr>(goal.expr)) {
    checkCase(prover, goal, *node);
  } else if (const auto *let = dyn_cast<ast::LetExpr>(goal.expr)) {
    if (prover.observer) {
      const ast::Local *first =
          let->bindings.empty() ? nullptr : asVariable(let->bindings[0].pattern);
      prover.observer->rule(goal.expr, first && first->signature ? "let'" : "let");
    }
    checkBindings(prover, let->bindings,
                  continuing<ClauseGoal, TermGoal>(
                      subgoal(prover, let->body, goal.expected, goal.expectation)));
  } else {
    if (prover.observer)
      prover.observer->rule(goal.expr, "guards");
    for (const auto &alternative : llvm::reverse(cast<ast::GuardedExpr>(goal.expr)->alternatives)) {
      auto next = continuing<ClauseGoal, TermGoal>(
          subgoal(prover, alternative.body, goal.expected, goal.expectation));
      next.steps =
          prover.store.make<Step>(Step{.form = Step::Form::Guards, .guards = alternative.guards});
      prover.agenda.push(next);
    }
  }
  return true;
}

} // namespace hrc::elab
