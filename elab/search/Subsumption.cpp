#include "elab/search/Subsumption.h"
#include "elab/classes/Lookup.h"
#include "elab/search/Refinement.h"

namespace hrc::elab {

/// Rewrites the type by one equation, in the given direction if that starts from a stuck type.
static const Type *rewrittenBy(Store &store, const WholeEquation &equation, bool isTowardsIndex,
                               const Type *type, const Type *&motive) {
  const Type *from = isTowardsIndex ? equation.actual : equation.index;
  if (!equation.family || !isStuck(store.reduce(from)))
    return nullptr;
  size_t count = 0;
  std::tie(motive, count) = abstractOver(store, type, from);
  return count == 0 ? nullptr
                    : store.apply(motive, isTowardsIndex ? equation.index : equation.actual);
}

const Type *rewritten(Store &store, const Type *type, const Link *&links, uint32_t position,
                      bool prefersIndex) {
  for (const WholeEquation *equation = store.scope.equations; equation;
       equation = equation->outer) {
    const bool isTowardsIndex = prefersIndex ? isStuck(store.reduce(equation->actual))
                                             : !isStuck(store.reduce(equation->index));
    const Type *motive = nullptr;
    if (const Type *result = rewrittenBy(store, *equation, isTowardsIndex, type, motive)) {
      links = store.make<Link>(motive, position, links, nullptr,
                               store.make<Cast>(equation, isTowardsIndex));
      type = result;
    }
  }
  return type;
}

static bool mayBeEqual(Store &store, const Type *left, const Type *right) {
  const Store::Trial trial(store);
  return compareTypes(store, left, right) != Fit::No;
}

/// Rewrites both types so that they can be equal, if they cannot as they stand. The term is cast to
/// the rewritten type, and from there back to the one expected.
static bool unifyUpToEquations(Prover &prover, const ResultGoal &goal, Coercion &coercion) {
  Store &store = prover.store;
  const bool isOpen = isGuided(store.reduce(goal.found)) || isGuided(store.reduce(goal.expected));
  if (!store.scope.equations || (!isOpen && mayBeEqual(store, goal.found, goal.expected)))
    return unify(prover, goal, goal.found, goal.expected);
  for (const bool prefersIndex : {true, false}) {
    const Link *casts = coercion.instantiations;
    const Link *back = nullptr;
    const Type *from = rewritten(store, goal.found, casts, goal.position, prefersIndex);
    const Type *to = rewritten(store, goal.expected, back, goal.position, prefersIndex);
    if (!mayBeEqual(store, from, to))
      continue;
    for (; back; back = back->earlier)
      casts = store.make<Link>(back->type, goal.position, casts, nullptr,
                               store.make<Cast>(back->cast->equation, !back->cast->isTowardsIndex));
    coercion.instantiations = casts;
    return unify(prover, goal, from, to);
  }
  return unify(prover, goal, goal.found, goal.expected);
}

static void pushPart(Prover &prover, const TermGoal &whole, const Type *found, const Type *expected,
                     Coercion &coercion, Level level) {
  auto part = continuing<ResultGoal, Goal>(whole);
  part.scope.level = level;
  part.why = prover.store.why;
  part.expectation = whole.expectation;
  part.found = part.headType = prover.store.because(found);
  part.expected = part.declared = prover.store.because(expected);
  part.coercion = &coercion;
  prover.agenda.push(part);
}

const Coercion *coerceValue(Prover &prover, const TermGoal &goal, const Type *found,
                            const Type *expected) {
  auto *coercion = prover.store.make<Coercion>();
  pushPart(prover, goal, found, expected, *coercion, goal.scope.level + 1);
  return coercion;
}

bool subsume(Prover &prover, const ResultGoal &goal, Coercion &coercion) {
  Store &store = prover.store;
  const Arrow *found = asFunction(store.reduce(goal.found));
  const Arrow *expected = asFunction(store.reduce(goal.expected));
  if (found && expected && !store.areIdentical(found, expected)) {
    auto *eta = store.make<Eta>(expected->from);
    coercion.eta = eta;
    pushPart(prover, goal, found->to, expected->to, eta->result, goal.scope.level);
    pushPart(prover, goal, expected->from, found->from, eta->argument, goal.scope.level + 1);
    return true;
  }

  return unifyUpToEquations(prover, goal, coercion);
}

} // namespace hrc::elab
