#include "elab/search/Subsumption.h"
#include "elab/search/Refinement.h"

namespace hrc::elab {

/// Rewrites a type by the equations in force that could not be taken apart. For the type that is
/// expected, the casts lead back from the rewritten one.
static const Type *rewritten(Store &store, const Type *type, bool isExpected,
                             llvm::SmallVectorImpl<Cast> &casts) {
  for (const WholeEquation *equation = store.scope.equations; equation;
       equation = equation->outer) {
    const bool isActualStuck = isStuck(store.reduce(equation->actual));
    const Type *from = isActualStuck ? equation->actual : equation->index;
    if (!equation->family || !isStuck(store.reduce(from)))
      continue;
    const auto [motive, count] = abstractOver(store, type, from);
    if (count == 0)
      continue;
    casts.push_back({equation, motive, /*isTowardsIndex=*/isActualStuck != isExpected});
    type = store.apply(motive, isActualStuck ? equation->index : equation->actual);
  }
  return type;
}

static void pushPart(Prover &prover, const ResultGoal &whole, const Type *found,
                     const Type *expected, Coercion &coercion, Level level) {
  auto part = continuing<ResultGoal, Goal>(whole);
  part.scope.level = level;
  part.why = prover.store.why;
  part.expectation = whole.expectation;
  part.found = part.headType = prover.store.because(found);
  part.expected = part.declared = prover.store.because(expected);
  part.coercion = &coercion;
  prover.agenda.push(part);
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

  llvm::SmallVector<Cast> casts;
  llvm::SmallVector<Cast> back;
  const Type *from = rewritten(store, goal.found, /*isExpected=*/false, casts);
  const Type *to = rewritten(store, goal.expected, /*isExpected=*/true, back);
  llvm::append_range(casts, llvm::reverse(back));
  if (!store.areIdentical(goal.found, goal.expected))
    coercion.casts = store.copy(llvm::ArrayRef(casts));
  return coercion.casts.empty() ? unify(prover, goal, goal.found, goal.expected)
                                : unify(prover, goal, from, to);
}

} // namespace hrc::elab
