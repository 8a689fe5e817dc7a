// What the rules share: starting and dispatching goals, matching, and opening quantifiers.

#include "elab/search/Prover.h"
#include "elab/report/Trace.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

Prover::Prover(Store &store, const Environment &environment, const ModuleInfo &module, Facts &facts,
               Strategy strategy, Trace *trace)
    : agenda(store), store(store), environment(environment), module(module), facts(facts),
      strategy(strategy), trace(trace),
      matcher(store, strategy == Strategy::Paper ? Rules::Paper : Rules::Full) {}

void Prover::start(llvm::ArrayRef<const ast::Value *> group) {
  for (const ast::Value *value : llvm::reverse(group)) {
    if (value->signature)
      agenda.push(signedGoal(value->body, value->signature, environment.of(value), value->name));
    else
      agenda.push(subgoal(value->body, inferred[value] = store.unknown()));
  }
}

void Prover::enter(const Goal &goal) {
  store.scope = goal.scope;
  store.why = goal.why;
  store.currentExpr = goal.expr;
}

bool Prover::run(const Goal &goal) {
  enter(goal);
  switch (goal.form) {
  case Goal::Form::Check:
    return check(goal);
  case Goal::Form::Function:
    return checkFunction(goal);
  case Goal::Form::Spine:
    return checkSpine(goal);
  case Goal::Form::Result:
    return checkResult(goal);
  case Goal::Form::Block:
    return checkBlock(goal);
  case Goal::Form::Siblings:
    pushInPaperOrder({goal.siblings, goal.position});
    return true;
  case Goal::Form::Clause:
    return checkClause(goal, /*mayGuess=*/false);
  case Goal::Form::Equation:
    return afterMatching(*goal.origin, matcher.unify(goal.found, goal.expected));
  case Goal::Form::Restriction:
    return checkRestriction(goal);
  }
  llvm_unreachable("invalid form");
}

bool Prover::fail(Failure::Form form, const Goal &goal) {
  failure.form = form;
  failure.goal = goal;
  return false;
}

bool Prover::unify(const Goal &goal, const Type *found, const Type *expected) {
  const bool hasMatched = matcher.unify(found, expected);
  if (hasMatched && matcher.postponed.empty())
    return true;
  Goal *origin = store.make<Goal>(goal);
  origin->found = found;
  origin->expected = expected;
  return afterMatching(*origin, hasMatched);
}

/// `origin` must outlive the equations that are left over.
bool Prover::afterMatching(const Goal &origin, bool hasMatched) {
  const auto equations = std::exchange(matcher.postponed, {});
  if (!hasMatched) {
    failure.mismatch = matcher.mismatch;
    return fail(Failure::Form::Mismatch, origin);
  }
  const Reason *reason = store.why;
  for (const Equation &equation : equations)
    waitWithEquation(origin, equation);
  store.why = reason;
  return true;
}

/// Replaces up to `count` outer quantifiers, also those behind synonyms.
const Type *Prover::openForalls(const Type *type, uint32_t count, VariableMaker make) {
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

/// The paper's type instantiation: each quantifier becomes a free variable.
const Type *Prover::instantiate(const Type *type, const Link *&links, uint32_t position,
                                uint32_t count) {
  const Type *instance = openForalls(type, count, [&](const Binder &binder) {
    const Type *unknown = store.unknown(binder.kind, store.scope.level, binder.name);
    links = store.make<Link>(unknown, position, links);
    return unknown;
  });
  if (trace && count > 0)
    trace->instantiation(store.currentExpr, instance);
  return instance;
}

/// The paper's type abstraction, in rule i: each quantifier becomes an eigenvariable at the goal's
/// level, which must be a level of its own.
void Prover::abstract(Goal &goal, uint32_t count) {
  const uint32_t position = goal.form == Goal::Form::Function ? goal.position : 0;
  store.scope = goal.scope;
  goal.expected = openForalls(goal.expected, count, [&](const Binder &binder) {
    const Type *variable =
        store.eigen(binder, goal.scope.level, Eigen::Source::Forall, goal.expr->span);
    goal.abstractions = store.make<Link>(variable, position, goal.abstractions);
    if (trace)
      trace->abstraction(goal.expr, variable);
    return variable;
  });
}

const Type *Prover::written(const ast::Type *type) {
  return translate(type, environment, module, store, [&](const ast::TypeVar *var) {
    const Type *&known = scoped[var];
    if (!known)
      known = store.unknown(module.typeVarKinds[var->id], store.scope.level, var->name);
    return known;
  });
}

const Type *Prover::typeOf(const Literal &literal) const {
  switch (literal.kind) {
  case Literal::Kind::Int:
    return environment.wired.intType;
  case Literal::Kind::Double:
    return environment.wired.doubleType;
  case Literal::Kind::Char:
    return environment.wired.charType;
  case Literal::Kind::String:
    return environment.wired.string;
  }
  llvm_unreachable("invalid kind");
}

Goal Prover::subgoal(const ast::Expr *expr, const Type *type, const Expectation *expectation) {
  return {.scope = store.scope, .expr = expr, .expected = type, .expectation = expectation};
}

/// The quantifiers of a signature are abstracted at once as far as the term names them.
Goal Prover::signedGoal(const ast::Expr *expr, const ast::Type *signature, const Type *type,
                        Name name) {
  const auto form = name.empty() ? Expectation::Form::Annotation : Expectation::Form::Signature;
  Goal goal = subgoal(
      expr, type,
      store.make<Expectation>(Expectation{.form = form, .name = name, .span = signature->span}));

  llvm::SmallVector<const ast::TypeVar *, 4> variables;
  for (; const auto *forall = dyn_cast<ast::ForallType>(signature); signature = forall->body)
    variables.push_back(forall->var);
  while (!variables.empty() && !variables.back()->isUsedInTerm)
    variables.pop_back();
  if (variables.empty())
    return goal;

  const Scope outer = store.scope;
  ++goal.scope.level;
  abstract(goal, static_cast<uint32_t>(variables.size()));
  store.scope = outer;
  for (const Link *link = goal.abstractions; link; link = link->earlier)
    scoped[variables.pop_back_val()] = link->type;
  return goal;
}

} // namespace hrc::elab
