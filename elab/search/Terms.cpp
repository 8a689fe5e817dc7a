// The rules for terms that pass their goal on to their parts: i, let, let' and case.

#include "elab/report/Trace.h"
#include "elab/search/Prover.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

bool Prover::check(Goal goal) {
  if (trace)
    trace->goal(goal.expr, goal.expected);
  switch (goal.expr->form) {
  case ast::Expr::Form::Function:
    goal.form = Goal::Form::Function;
    return checkFunction(goal);
  case ast::Expr::Form::Case:
  case ast::Expr::Form::Let:
  case ast::Expr::Form::Guarded:
    goal.form = Goal::Form::Block;
    if (!isForall(store.reduce(goal.expected)))
      return checkBlock(goal);
    agenda.wait(goal, Urgency::Block, orderOf(goal), {});
    return true;
  case ast::Expr::Form::Hole:
    facts[goal.expr].type = goal.expected;
    return true;
  default:
    return startSpine(goal);
  }
}

/// Rule i. A quantifier is abstracted wherever it stands before a parameter.
bool Prover::checkFunction(Goal goal) {
  const auto clauses = cast<ast::FunctionExpr>(goal.expr)->clauses;
  const size_t arity = clauses.front().patterns.size();
  while (goal.position < arity) {
    const Type *type = store.reduce(goal.expected);
    if (flexibleHead(type))
      return waitFor(goal, type, followsPaper() ? Urgency::Default : Urgency::Producer);
    if (isForall(type) && !store.isOutOfSteps()) {
      ++goal.scope.level;
      abstract(goal);
      continue;
    }
    const auto *arrow = dyn_cast<Arrow>(type);
    if (!arrow)
      return fail(Failure::Form::TooManyParameters, goal);
    goal.instantiations =
        store.make<Link>(store.because(arrow->from), goal.position++, goal.instantiations);
    goal.expected = store.because(arrow->to);
  }

  TypeList parameters(arity);
  for (const Link *link = goal.instantiations; link; link = link->earlier)
    parameters[link->position] = link->type;
  ExprFacts &known = facts[goal.expr];
  known.type = goal.expected;
  known.abstractions = goal.abstractions;
  known.instantiations = goal.instantiations;
  if (trace)
    trace->rule(goal.expr, "i");
  pushClauses(goal, clauses, parameters);
  return true;
}

void Prover::pushClauses(const Goal &goal, llvm::ArrayRef<ast::Clause> clauses,
                         llvm::ArrayRef<const Type *> types) {
  for (const ast::Clause &clause : llvm::reverse(clauses)) {
    Goal next = subgoal(clause.body, goal.expected, goal.expectation);
    next.form = Goal::Form::Clause;
    for (size_t i = types.size(); i-- > 0;)
      next.steps = store.make<Step>(
          Step{.pattern = clause.patterns[i], .type = types[i], .next = next.steps});
    agenda.push(next);
  }
}

bool Prover::checkBlock(const Goal &goal) {
  facts[goal.expr].type = goal.expected;
  facts[goal.expr].abstractions = goal.abstractions;
  if (const auto *node = dyn_cast<ast::CaseExpr>(goal.expr)) {
    checkCase(goal, *node);
  } else if (const auto *let = dyn_cast<ast::LetExpr>(goal.expr)) {
    if (trace) {
      const ast::Local *first =
          let->bindings.empty() ? nullptr : asVariable(let->bindings[0].pattern);
      trace->rule(goal.expr, first && first->signature ? "let'" : "let");
    }
    checkBindings(let->bindings, subgoal(let->body, goal.expected, goal.expectation));
  } else {
    if (trace)
      trace->rule(goal.expr, "guards");
    for (const auto &alternative : llvm::reverse(cast<ast::GuardedExpr>(goal.expr)->alternatives)) {
      Goal next = subgoal(alternative.body, goal.expected, goal.expectation);
      next.form = Goal::Form::Clause;
      next.steps = store.make<Step>(Step{.form = Step::Form::Guards, .guards = alternative.guards});
      agenda.push(next);
    }
  }
  return true;
}

/// Rule case: the scrutinee gets a free variable, which its patterns then share.
void Prover::checkCase(const Goal &goal, const ast::CaseExpr &node) {
  static constexpr Expectation Condition{.form = Expectation::Form::Condition};
  static constexpr Expectation Scrutinee{.form = Expectation::Form::Scrutinee};
  if (trace)
    trace->rule(goal.expr, "case");
  const bool isIf = node.origin == Origin::If;
  const Type *type = environment.wired.boolType;
  if (!isIf)
    type = store.unknown();
  pushClauses(goal, node.clauses, type);
  agenda.push(subgoal(node.scrutinee, type, isIf ? &Condition : &Scrutinee));
}

/// Rules let and let': a binding has its signature or one free variable, and is not generalised.
/// `rest` is the goal that stands in the scope of the bindings.
void Prover::checkBindings(llvm::ArrayRef<ast::Binding> bindings, Goal rest) {
  // The types that a pattern hides are in scope in the whole `let`, and must not leave it.
  if (llvm::any_of(bindings, [](const ast::Binding &each) { return !asVariable(each.pattern); }))
    rest.scope.level = ++store.scope.level;
  agenda.push(rest);

  for (const ast::Binding &binding : bindings)
    forEachLocal(binding.pattern, [&](const ast::Local *local) {
      facts[local].type = local->signature ? written(local->signature) : store.unknown();
    });
  for (const ast::Binding &binding : llvm::reverse(bindings)) {
    const ast::Local *local = asVariable(binding.pattern);
    const Type *type = local ? facts[local].type : store.unknown();
    facts[binding.pattern].type = type;
    if (!local) {
      Goal match = subgoal(nullptr, nullptr);
      match.form = Goal::Form::Clause;
      match.steps =
          store.make<Step>(Step{.mode = Step::Mode::Let, .pattern = binding.pattern, .type = type});
      agenda.push(match);
    }
    agenda.push(local && local->signature
                    ? signedGoal(binding.value, local->signature, type, local->name)
                    : subgoal(binding.value, type));
  }
}

} // namespace hrc::elab
