// Patterns and guards, from left to right.
//
// The paper checks a pattern like a term, which makes a constructor's hidden type a free variable
// and so lets a program cast it. Here each quantifier that the scrutinee's type does not determine
// is an eigenvariable, at a level that ends with the branch. The rest of the constructor's result
// type is then compared with the scrutinee's, which is where a GADT refines a type.

#include "elab/search/Prover.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

bool Prover::checkClause(Goal goal, bool mayGuess) {
  while (goal.steps && store.step()) {
    if (goal.steps->form == Step::Form::Guards)
      return checkGuard(goal);
    mayGuess |= followsPaper();
    const Progress progress = goal.steps->form == Step::Form::Pattern ? matchPattern(goal, mayGuess)
                                                                      : matchIndex(goal, mayGuess);
    if (progress != Progress::Done)
      return progress == Progress::Blocked;
    mayGuess = false;
    store.why = nullptr;
  }
  if (!goal.expr)
    return true;
  goal.form = Goal::Form::Check;
  return check(goal);
}

bool Prover::checkGuard(Goal goal) {
  static constexpr Expectation Condition{.form = Expectation::Form::Condition};
  const auto guards = goal.steps->guards;
  goal.steps = nullptr;
  if (guards.size() > 1)
    goal.steps = store.make<Step>(Step{.form = Step::Form::Guards, .guards = guards.drop_front()});

  const ast::Guard guard = guards.empty() ? ast::Guard() : guards.front();
  if (!guard.value) {
    checkBindings(guard.bindings, goal);
  } else if (guard.pattern) {
    const Type *type = store.unknown();
    goal.steps = store.make<Step>(Step{.pattern = guard.pattern, .type = type, .next = goal.steps});
    agenda.push(goal);
    agenda.push(subgoal(guard.value, type));
  } else {
    agenda.push(goal);
    agenda.push(subgoal(guard.value, environment.wired.boolType, &Condition));
  }
  return true;
}

Prover::Progress Prover::matchPattern(Goal &goal, bool mayGuess) {
  Step step = *goal.steps;
  const Type *required = nullptr;
  const ast::Pattern *inner = nullptr;
  switch (step.pattern->form) {
  case ast::Pattern::Form::Con:
    return matchConstructor(goal, *cast<ast::ConPattern>(step.pattern), mayGuess);
  case ast::Pattern::Form::Bind: {
    const auto *node = cast<ast::BindPattern>(step.pattern);
    if (step.mode == Step::Mode::Let)
      required = facts[node->local].type;
    else
      facts[node->local].type = step.type;
    inner = node->inner;
    break;
  }
  case ast::Pattern::Form::Literal:
    required = typeOf(cast<ast::LiteralPattern>(step.pattern)->literal);
    break;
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
      scoped.erase(var);
    required = written(node->type);
    inner = node->inner;
    break;
  }
  case ast::Pattern::Form::Wildcard:
  case ast::Pattern::Form::View:
  case ast::Pattern::Form::Invalid:
    break;
  }
  if (required && !unify(goal, required, step.type))
    return Progress::Failed;
  step.pattern = inner;
  goal.steps = inner ? store.make<Step>(step) : step.next;
  return Progress::Done;
}

Prover::Progress Prover::matchConstructor(Goal &goal, const ast::ConPattern &pattern,
                                          bool mayGuess) {
  const fw::Constructor &constructor = *environment.of(pattern.constructor).declared;
  if (!pattern.ignoresFields && pattern.fields.size() != constructor.arity) {
    fail(Failure::Form::PatternArity, goal);
    return Progress::Failed;
  }

  const Type *type = store.reduce(goal.steps->type);
  if (flexibleHead(type) && !mayGuess && (strategy == Strategy::LeftToRight || isa<App>(type))) {
    waitFor(goal, type, Urgency::Consumer);
    return Progress::Blocked;
  }
  const Link *instantiations = nullptr;
  if (isForall(type))
    type = store.reduce(instantiate(type, instantiations, 0));
  facts[&pattern].instantiations = instantiations;

  const Con *owner = environment.of(pattern.constructor->owner);
  if (type->head() != owner) {
    const Type *general = owner;
    for (const Kind *kind : parametersOf(owner->decl->kind))
      general = store.app(general, store.unknown(kind, store.scope.level, "a"));
    if (!unify(goal, general, instantiations ? type : goal.steps->type))
      return Progress::Failed;
    type = general;
  }
  openConstructor(goal, pattern, argumentsOf(type));
  return Progress::Done;
}

/// Replaces the step of a constructor pattern by those for its indices and fields.
void Prover::openConstructor(Goal &goal, const ast::ConPattern &pattern,
                             const TypeList &arguments) {
  const ConstructorInfo &info = environment.of(pattern.constructor);
  const Step::Mode mode = goal.steps->mode;
  const bool isPlain = info.determinedBy.size() == arguments.size() &&
                       !llvm::is_contained(info.determinedBy, ConstructorInfo::Hidden);
  if (!isPlain && mode != Step::Mode::Let)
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
  const Type *rest = store.reduce(openForalls(info.type, remaining(), variableFor));
  for (; const auto *arrow = dyn_cast<Arrow>(rest);
       rest = store.reduce(openForalls(arrow->to, remaining(), variableFor)))
    fields.push_back(store.because(arrow->from));
  facts[&pattern].hidden = hidden;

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
                                    .next = steps});
  goal.steps = steps;
}

bool Prover::mentions(const Type *type, const Eigen *variable) {
  if (type->isConstant() || !store.step())
    return false;
  type = store.reduce(type);
  if (const auto *node = dyn_cast<Arrow>(type))
    return mentions(node->from, variable) || mentions(node->to, variable);
  if (const auto *node = dyn_cast<Binder>(type))
    return mentions(node->body, variable);
  return type->head() == variable || llvm::any_of(argumentsOf(type), [&](const Type *argument) {
           return mentions(argument, variable);
         });
}

/// Records `variable = value` for the rest of the branch, if this match may teach that.
bool Prover::learn(Goal &goal, const Type *variable, const Type *value) {
  const auto *eigen = dyn_cast<Eigen>(variable);
  if (!eigen || mentions(value, eigen))
    return false;
  for (const Link *link = facts[goal.steps->pattern].hidden; link; link = link->earlier) {
    if (link->type == eigen) {
      store.set(eigen->alias, store.because(value));
      return true;
    }
  }
  if (followsPaper() || goal.steps->mode != Step::Mode::Strict)
    return false;
  eigen->mayBeRefined = true;
  goal.scope.refinements =
      store.make<Refinement>(eigen, store.because(value), goal.scope.level, goal.scope.refinements);
  store.scope = goal.scope;
  return true;
}

/// Whether an equation may be taken apart at this head. `f a = g b` says nothing about its parts,
/// since `f` may be any type function.
static bool isInjective(const Type *reduced) {
  return isa<Arrow>(reduced) || isa<Con>(reduced->head());
}

static TypeList partsOf(const Type *reduced) {
  if (const auto *arrow = dyn_cast<Arrow>(reduced))
    return {arrow->from, arrow->to};
  return argumentsOf(reduced);
}

Prover::Progress Prover::matchIndex(Goal &goal, bool mayGuess) {
  const Step step = *goal.steps;
  const Type *index = store.reduce(step.index);
  const Type *actual = store.reduce(step.type);
  auto isOwn = [&](const Type *type) {
    const auto *eigen = dyn_cast<Eigen>(type);
    return eigen && eigen->source == Eigen::Source::Pattern &&
           eigen->scope.begin == step.pattern->span.begin;
  };

  bool isSettled = store.areIdentical(index, actual) ||
                   (isOwn(index) && learn(goal, index, step.type)) ||
                   (isOwn(actual) && learn(goal, actual, step.index));
  if (!isSettled && (flexibleHead(index) || flexibleHead(actual))) {
    if (mayGuess)
      return guessIndex(goal, index, actual);
    waitFor(goal, flexibleHead(actual) ? actual : index, Urgency::Refined);
    return Progress::Blocked;
  }
  isSettled = isSettled || learn(goal, actual, step.index) || learn(goal, index, step.type);

  const Step *steps = step.next;
  if (!isSettled && isInjective(index) && isInjective(actual)) {
    if (isa<Arrow>(index) ? !isa<Arrow>(actual) : index->head() != actual->head()) {
      fail(Failure::Form::Inaccessible, goal);
      return Progress::Failed;
    }
    const TypeList indices = partsOf(index);
    const TypeList actuals = partsOf(actual);
    for (size_t i = indices.size(); i-- > 0;) {
      Step part = step;
      part.index = store.because(indices[i]);
      part.type = store.because(actuals[i]);
      part.next = steps;
      steps = store.make<Step>(part);
    }
  } else if (!isSettled && followsPaper() && isa<Eigen>(actual)) {
    fail(Failure::Form::NeedsFullRules, goal);
    return Progress::Failed;
  }
  goal.steps = steps;
  return Progress::Done;
}

/// Nothing else says what the scrutinee's index is, so take it to be the constructor's.
Prover::Progress Prover::guessIndex(Goal &goal, const Type *index, const Type *actual) {
  const bool isActualFlexible = flexibleHead(actual) != nullptr;
  const Type *flexible = isActualFlexible ? actual : index;
  const Type *shape = isActualFlexible ? index : actual;
  Step step = *goal.steps;
  if (!isInjective(shape)) {
    // If it names a hidden type, the equation is one that teaches nothing.
    const bool matches = shape->eigenLevel >= goal.scope.level || unify(goal, index, actual);
    goal.steps = step.next;
    return matches ? Progress::Done : Progress::Failed;
  }

  // Only the head is copied, because the parts may be hidden types.
  const Level level = flexibleHead(flexible)->level;
  if (isa<Arrow>(shape)) {
    const Type *from = store.unknown(store.star(), level);
    shape = store.arrow(from, store.unknown(store.star(), level));
  } else {
    const auto kinds = parametersOf(kindOfHead(shape));
    const size_t count = argumentsOf(shape).size();
    shape = shape->head();
    for (const Kind *kind : llvm::ArrayRef(kinds).take_front(count))
      shape = store.app(shape, store.unknown(kind, level));
  }
  if (!unify(goal, shape, flexible))
    return Progress::Failed;
  (isActualFlexible ? step.type : step.index) = store.because(shape);
  goal.steps = store.make<Step>(step);
  return Progress::Done;
}

} // namespace hrc::elab
