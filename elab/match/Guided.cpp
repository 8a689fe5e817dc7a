// Equations whose head must belong to a class. Projection and imitation would find it any type
// function that happens to fit, and with that the code to run. So it is only ever solved by what
// has an instance, which is the idea of Neubauer and Thiemann's guided unification.

#include "elab/match/Matcher.h"

using llvm::isa;

namespace hrc::elab {

const Type *Matcher::withoutLastArguments(const Type *flexible, const Type *other) {
  const size_t count = argumentsOf(flexible).size();
  auto wanted = parametersOf(kindOfHead(flexible));
  wanted.resize(count);
  if (const Arrow *arrow = asFunction(other)) {
    if (count > 2 || !wanted.front()->isStar() || !wanted.back()->isStar())
      return nullptr;
    return store.lambdas(wanted,
                         store.arrow(count == 1 ? arrow->from : store.bound(1), store.bound(0)));
  }
  const TypeList arguments = argumentsOf(other);
  if (arguments.size() < count || !isa<Con, Eigen, Unknown>(other->head()))
    return nullptr;
  const auto offered = parametersOf(kindOfHead(other));
  if (llvm::ArrayRef(offered).slice(arguments.size() - count, count) != llvm::ArrayRef(wanted))
    return nullptr;
  return store.app(other->head(), llvm::ArrayRef(arguments).drop_back(count));
}

const Type *Matcher::haskellReading(const Type *flexible, const Type *other) {
  for (; other; other = store.expand(other)) {
    other = store.reduceFolded(other);
    const Type *function = withoutLastArguments(flexible, other);
    // A synonym that is whole may still stand for one that is not.
    const Type *meaning = function;
    while (meaning && !isPartialSynonym(meaning))
      if (const Type *expansion = store.expand(meaning))
        meaning = store.reduceFolded(expansion);
      else
        return function;
  }
  return nullptr;
}

bool Matcher::takeHaskellReading(const Type *found, const Type *expected) {
  const bool isFoundFirst =
      !isGuided(expected) ||
      (isGuided(found) && argumentsOf(found).size() <= argumentsOf(expected).size());
  const Type *flexible = isFoundFirst ? found : expected;
  const Type *function = haskellReading(flexible, isFoundFirst ? expected : found);
  if (!function)
    return fail(Mismatch::Form::Clash, found, expected);
  if (!equate(flexible->head(), function))
    return false;
  // Both sides have one head now. If that is an unknown, it is taken to be injective.
  if (flexibleHead(function))
    return equateArguments(store.reduce(found), store.reduce(expected));
  return equate(found, expected);
}

/// Whether a synonym on the other side may name the instance, whatever it unfolds to.
static bool mayBeNamed(const Type *flexible, const Type *other) {
  return isSelected(flexible) && isa<Con>(other->head());
}

bool Matcher::equateGuided(const Type *found, const Type *expected) {
  if (mayBeNamed(found, expected) || mayBeNamed(expected, found)) {
    store.dependOn(flexibleHead(isGuided(found) ? found : expected)->guidedBecause);
    postponed.push_back({found, expected, store.scope.level, store.why});
    return true;
  }
  const Type *left = store.reduce(found);
  const Type *right = store.reduce(expected);
  if (isLambda(left) || isLambda(right))
    return equateApplied(left, right, *llvm::cast<Binder>(isLambda(left) ? left : right));
  if (isa<Unknown>(left) || isa<Unknown>(right))
    return equate(left, right);
  if (left->head() == right->head())
    return equateArguments(left, right);

  bool isForced = true;
  for (const Type *side : {left, right}) {
    const Unknown *head = flexibleHead(side);
    if (!head)
      continue;
    store.dependOn(head->guidedBecause);
    isForced &= head->guide == Unknown::Guide::Haskell;
    if (head->guide == Unknown::Guide::None &&
        solvePattern(side, side == left ? right : left) == Outcome::Solved)
      return true;
  }
  found = flexibleHead(left) ? left : found;
  expected = flexibleHead(right) ? right : expected;
  if (isForced)
    return takeHaskellReading(found, expected);
  postponed.push_back({found, expected, store.scope.level, store.why});
  return true;
}

} // namespace hrc::elab
