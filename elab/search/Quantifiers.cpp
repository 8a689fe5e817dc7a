#include "elab/search/Quantifiers.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

const Type *openForalls(Store &store, const Type *type, uint32_t count, VariableMaker make) {
  while (count > 0) {
    const Type *body = store.reduce(type);
    TypeList variables;
    for (; count > 0 && isForall(body); --count, body = cast<Binder>(body)->body)
      variables.push_back(make(*cast<Binder>(body)));
    if (variables.empty() || !store.step())
      break;
    type = store.substitute(body, variables);
  }
  return store.because(type);
}

uint32_t countForalls(Store &store, const Type *type) {
  uint32_t count = 0;
  for (type = store.reduce(type); isForall(type); type = store.reduce(cast<Binder>(type)->body))
    ++count;
  return count;
}

const Type *instantiate(Prover &prover, const Type *type, const Link *&links, uint32_t position,
                        uint32_t count) {
  Store &store = prover.store;
  const Type *instance = openForalls(store, type, count, [&](const Binder &binder) {
    const Type *unknown = store.unknown(binder.kind, store.scope.level, binder.name);
    links = store.make<Link>(unknown, position, links);
    return unknown;
  });
  if (prover.observer && count > 0)
    prover.observer->instantiation(store.currentExpr, instance);
  return instance;
}

void instantiate(Prover &prover, CallGoal &goal, uint32_t count) {
  goal.found = instantiate(prover, goal.found, goal.instantiations, goal.position, count);
}

void abstract(Prover &prover, TermGoal &goal, uint32_t count) {
  Store &store = prover.store;
  const auto *function = dyn_cast<FunctionGoal>(&goal);
  const uint32_t position = function ? function->parameterCount : 0;
  store.scope = goal.scope;
  goal.expected = openForalls(store, goal.expected, count, [&](const Binder &binder) {
    const Type *variable =
        store.eigen(binder, goal.scope.level, Eigen::Source::Forall, goal.expr->span);
    goal.abstractions = store.make<Link>(variable, position, goal.abstractions);
    if (prover.observer)
      prover.observer->abstraction(goal.expr, variable);
    return variable;
  });
}

CheckGoal signedGoal(Prover &prover, const ast::Expr *expr, const ast::Type *signature,
                     const Type *type, Name name) {
  Store &store = prover.store;
  const auto form = name.empty() ? Expectation::Form::Annotation : Expectation::Form::Signature;
  CheckGoal goal = subgoal(
      prover, expr, type,
      store.make<Expectation>(Expectation{.form = form, .name = name, .span = signature->span}));

  llvm::SmallVector<const ast::TypeVar *, 4> variables;
  for (; const auto *forall = dyn_cast<ast::ForallType>(signature); signature = forall->body)
    variables.push_back(forall->var);
  while (!variables.empty() && !variables.back()->isUsedInTerm)
    variables.pop_back();
  if (variables.empty())
    return goal;

  const GoalScope outer = store.scope;
  ++goal.scope.level;
  abstract(prover, goal, static_cast<uint32_t>(variables.size()));
  store.scope = outer;
  for (const Link *link = goal.abstractions; link; link = link->earlier)
    prover.scoped[variables.pop_back_val()] = link->type;
  return goal;
}

} // namespace hrc::elab
