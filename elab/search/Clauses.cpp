// The paper checks a pattern like a term, which makes a constructor's hidden type a free variable
// and so lets a program cast it. Here each quantifier that the scrutinee's type does not determine
// is an eigenvariable, at a level that ends with the branch.

#include "elab/search/Clauses.h"
#include "elab/classes/Givens.h"
#include "elab/classes/Literals.h"
#include "elab/search/Bindings.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/Refinement.h"
#include "elab/search/Subsumption.h"
#include "elab/search/Terms.h"
#include "elab/search/Waiting.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static bool checkGuard(Prover &prover, ClauseGoal goal) {
  Store &store = prover.store;
  static constexpr Expectation Condition{.form = Expectation::Form::Condition};
  const auto guards = goal.steps->guards;
  goal.steps = nullptr;
  if (guards.size() > 1)
    goal.steps = store.make<Step>(Step{.form = Step::Form::Guards, .guards = guards.drop_front()});

  const ast::Guard guard = guards.empty() ? ast::Guard() : guards.front();
  if (!guard.value) {
    checkBindings(prover, guard.bindings, goal);
  } else if (guard.pattern) {
    const Type *type = store.unknown();
    goal.steps = store.make<Step>(Step{.pattern = guard.pattern, .type = type, .next = goal.steps});
    prover.agenda.push(goal);
    prover.agenda.push(subgoal(prover, guard.value, type));
  } else {
    prover.agenda.push(goal);
    prover.agenda.push(subgoal(prover, guard.value, prover.environment.wired.boolType, &Condition));
  }
  return true;
}

/// Replaces the step of a constructor pattern by those for its indices and fields.
static void openConstructor(Prover &prover, ClauseGoal &goal, const ast::ConPattern &pattern,
                            const Type *scrutinee) {
  const TypeList arguments = argumentsOf(scrutinee);
  Store &store = prover.store;
  const ConstructorInfo &info = prover.environment.of(pattern.constructor);
  const Step::Mode mode = goal.steps->mode;
  if (!info.isPlain && mode != Step::Mode::Let)
    store.scope.level = ++goal.scope.level;

  const Link *hidden = nullptr;
  size_t quantifier = 0;
  auto variableFor = [&](const Binder &binder) {
    if (const int argument = info.determinedBy[quantifier++]; argument != ConstructorInfo::Hidden)
      return arguments[argument];
    hidden = store.make<Link>(
        store.eigen(binder, goal.scope.level, Eigen::Source::Pattern, pattern.span), 0U, hidden);
    return hidden->type;
  };
  // The scrutinee's own types must not be taken for more of the constructor's.
  auto remaining = [&] { return static_cast<uint32_t>(info.determinedBy.size() - quantifier); };
  TypeList fields;
  const Type *rest = store.reduce(openLayers(store, info.type, remaining(), variableFor));
  for (; const auto *arrow = dyn_cast<Arrow>(rest);
       rest = store.reduce(openLayers(store, arrow->to, remaining(), variableFor))) {
    const Type *part = store.because(arrow->from);
    if (arrow->isContext)
      hidden = store.make<Link>(part, static_cast<uint32_t>(fields.size()), hidden,
                                assumeField(prover, goal.scope, part, mode == Step::Mode::Strict));
    else
      fields.push_back(part);
  }
  prover.facts[&pattern].hidden = hidden;
  prover.facts[&pattern].isWitness = false;
  prover.facts[&pattern].matched = scrutinee;

  const Step *steps = goal.steps->next;
  for (size_t i = std::min(pattern.fields.size(), fields.size()); i-- > 0;)
    steps = store.make<Step>(
        Step{.mode = mode, .pattern = pattern.fields[i], .type = fields[i], .next = steps});
  const TypeList indices = argumentsOf(rest);
  for (size_t i = indices.size(); i-- > 0;)
    if (!llvm::is_contained(info.determinedBy, static_cast<int>(i)))
      steps = store.make<Step>(Step{.form = Step::Form::Index,
                                    .mode = mode,
                                    .pattern = &pattern,
                                    .type = store.because(arguments[i]),
                                    .index = store.because(indices[i]),
                                    .scrutinee = scrutinee,
                                    .argument = static_cast<uint32_t>(i),
                                    .next = steps});
  goal.steps = steps;
}

static Progress matchConstructor(Prover &prover, ClauseGoal &goal, const ast::ConPattern &pattern,
                                 bool mayGuess) {
  Store &store = prover.store;
  const ConstructorInfo &constructor = prover.environment.of(pattern.constructor);
  if (!pattern.ignoresFields && pattern.fields.size() != constructor.fieldCount) {
    fail(prover, Failure::Form::PatternArity, goal);
    return Progress::Failed;
  }

  const Link *&casts = prover.facts[&pattern].casts = nullptr;
  const Type *scrutinee = goal.steps->mode == Step::Mode::Strict
                              ? rewritten(store, goal.steps->type, casts, 0)
                              : goal.steps->type;
  const Type *type = store.reduce(scrutinee);
  if (flexibleHead(type) && !mayGuess &&
      (prover.strategy == Strategy::LeftToRight || isa<App>(type))) {
    waitFor(prover, goal, type,
            constructor.isPlain || !isa<App>(type) ? Urgency::Consumer : Urgency::Index);
    return Progress::Blocked;
  }
  const Link *instantiations = nullptr;
  if (isForall(type))
    type = store.reduce(instantiate(prover, type, instantiations, 0, countForalls(store, type)));
  prover.facts[&pattern].instantiations = instantiations;

  const Con *owner = prover.environment.of(pattern.constructor->owner);
  if (type->head() != owner) {
    const Type *general = owner;
    for (const Kind *kind : parametersOf(owner->decl->kind))
      general = store.app(general, store.unknown(kind, store.scope.level, "a"));
    if (!unify(prover, goal, general, instantiations ? type : scrutinee))
      return Progress::Failed;
    type = general;
  }
  openConstructor(prover, goal, pattern, type);
  return Progress::Done;
}

static Progress matchPattern(Prover &prover, ClauseGoal &goal, bool mayGuess) {
  Step step = *goal.steps;
  const Type *required = nullptr;
  const ast::Pattern *inner = nullptr;
  prover.facts[step.pattern].type = step.type;
  switch (step.pattern->form) {
  case ast::Pattern::Form::Con:
    return matchConstructor(prover, goal, *cast<ast::ConPattern>(step.pattern), mayGuess);
  case ast::Pattern::Form::Bind: {
    const auto *node = cast<ast::BindPattern>(step.pattern);
    if (step.mode == Step::Mode::Let)
      required = prover.facts[node->local].type;
    else
      prover.facts[node->local].type = step.type;
    inner = node->inner;
    break;
  }
  case ast::Pattern::Form::Literal:
    required = typeOfLiteralPattern(prover, *cast<ast::LiteralPattern>(step.pattern), step.type);
    break;
  case ast::Pattern::Form::View: {
    const auto *node = cast<ast::ViewPattern>(step.pattern);
    const Type *viewed = std::exchange(step.type, prover.store.unknown());
    prover.agenda.push(subgoal(prover, node->function, prover.store.arrow(viewed, step.type)));
    inner = node->inner;
    break;
  }
  case ast::Pattern::Form::Strict:
    inner = cast<ast::StrictPattern>(step.pattern)->inner;
    break;
  case ast::Pattern::Form::Lazy:
    inner = cast<ast::LazyPattern>(step.pattern)->inner;
    step.mode = std::max(step.mode, Step::Mode::Lazy);
    break;
  case ast::Pattern::Form::Typed: {
    const auto *node = cast<ast::TypedPattern>(step.pattern);
    for (const ast::TypeVar *var : node->introduced)
      prover.scoped.erase(var);
    required = writtenType(prover, node->type);
    inner = node->inner;
    prover.facts[node].coercion = nullptr;
    if (prover.reading.coerces && step.mode == Step::Mode::Strict && goal.expr) {
      prover.facts[node].coercion = coerceValue(prover, goal, step.type, required);
      step.type = std::exchange(required, nullptr);
    }
    break;
  }
  case ast::Pattern::Form::Wildcard:
  case ast::Pattern::Form::Invalid:
    break;
  }
  if (required && !unify(prover, goal, required, step.type))
    return Progress::Failed;
  step.pattern = inner;
  goal.steps = inner ? prover.store.make<Step>(step) : step.next;
  return Progress::Done;
}

bool checkClause(Prover &prover, ClauseGoal goal, bool mayGuess) {
  while (goal.steps && prover.store.step()) {
    if (goal.steps->form == Step::Form::Guards)
      return checkGuard(prover, goal);
    mayGuess |= prover.followsPaper();
    const Progress progress = goal.steps->form == Step::Form::Pattern
                                  ? matchPattern(prover, goal, mayGuess)
                                  : matchIndex(prover, goal, mayGuess);
    if (progress != Progress::Done)
      return progress == Progress::Blocked;
    mayGuess = false;
    prover.store.why = nullptr;
  }
  return !goal.expr || check(prover, goal);
}

} // namespace hrc::elab
