// The forced rules of matching: decomposition under rigid heads, the `forall` rule, eta, and
// solving an unknown that has only one solution. A synonym is unfolded only if that is needed.

#include "elab/match/Matcher.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

const Kind *kindOfHead(const Type *type) {
  const Type *head = type->head();
  if (const auto *con = dyn_cast<Con>(head))
    return con->decl->kind;
  if (const auto *variable = dyn_cast<Eigen>(head))
    return variable->kind;
  return cast<Unknown>(head)->kind;
}

const ast::Expr *fixedAt(const Type *type) {
  const ast::Expr *place = nullptr;
  for (const auto *unknown = flexibleHead(type); unknown && unknown->solution;
       unknown = flexibleHead(unknown->solution))
    place = unknown->solvedAt ? unknown->solvedAt : place;
  return place;
}

bool haveSameInjectiveHead(const Type *left, const Type *right) {
  const auto *con = dyn_cast<Con>(left->head());
  if (!con || con != right->head())
    return false;
  size_t argument = 0;
  for (const auto *app = dyn_cast<App>(left); app; app = dyn_cast<App>(app->function))
    if (!con->isInjectiveIn(argument++))
      return false;
  return true;
}

bool Matcher::unify(const Type *found, const Type *expected) {
  compared = {};
  return equate(found, expected);
}

bool Matcher::fail(Mismatch::Form form, const Type *found, const Type *expected) {
  hasMetScheme |= form == Mismatch::Form::Escape || isScheme(store.reduce(found)) ||
                  isScheme(store.reduce(expected));
  mismatch = {.form = form, .found = found, .expected = expected, .escaping = mismatch.escaping};
  return false;
}

bool Matcher::equate(const Type *found, const Type *expected) {
  if (found == expected)
    return true;
  if (!store.step())
    return fail(Mismatch::Form::Clash, found, expected);

  // What one part of an equation looks at has no bearing on its other parts.
  const Reason *outerReason = store.why;
  const Type *left = store.reduceFolded(found);
  const Type *right = store.reduceFolded(expected);
  if (left == right || compared.get({left, right}, [&] { return equateReduced(left, right); })) {
    store.why = outerReason;
    return true;
  }
  if (!mismatch.foundFixedAt)
    mismatch.foundFixedAt = fixedAt(found);
  if (!mismatch.expectedFixedAt)
    mismatch.expectedFixedAt = fixedAt(expected);
  return false;
}

bool Matcher::equateReduced(const Type *found, const Type *expected) {
  hasMetScheme |= isScheme(found) || isScheme(expected);
  if (flexibleHead(found) || flexibleHead(expected))
    return equateFlexible(found, expected);
  if (haveSameInjectiveHead(found, expected))
    return equateArguments(found, expected);
  if (isa<App>(found) && found->head() == expected->head() && store.areIdentical(found, expected))
    return true;

  const Type *left = store.expand(found);
  const Type *right = store.expand(expected);
  if (left || right)
    return equate(left ? left : found, right ? right : expected);

  if (isLambda(found) || isLambda(expected))
    return equateApplied(found, expected, *cast<Binder>(isLambda(found) ? found : expected));
  if (isForall(found) && isForall(expected)) {
    if (cast<Binder>(found)->kind == cast<Binder>(expected)->kind)
      return equateApplied(found, expected, *cast<Binder>(expected));
  } else if (isa<Arrow>(found) && isa<Arrow>(expected) && isContext(found) == isContext(expected)) {
    return equate(cast<Arrow>(found)->from, cast<Arrow>(expected)->from) &&
           equate(cast<Arrow>(found)->to, cast<Arrow>(expected)->to);
  } else if (found->head() == expected->head()) {
    return equateArguments(found, expected);
  }
  return fail(Mismatch::Form::Clash, found, expected);
}

bool Matcher::equateArguments(const Type *found, const Type *expected) {
  const auto *left = dyn_cast<App>(found);
  const auto *right = dyn_cast<App>(expected);
  if (!left || !right)
    return true;
  return equateArguments(left->function, right->function) &&
         equate(left->argument, right->argument);
}

/// The `forall` rule, and eta: compares both sides at a fresh eigenvariable. Its level is above
/// that of every unknown around, which keeps it out of their solutions.
bool Matcher::equateApplied(const Type *found, const Type *expected, const Binder &like) {
  const Type *variable = store.eigen(like, ++store.scope.level, Eigen::Source::Comparison, {});
  auto open = [&](const Type *type) {
    if (const auto *binder = dyn_cast<Binder>(type))
      return store.substitute(binder->body, variable);
    return store.app(type, variable);
  };
  const Type *left = open(found);
  const bool areEqual = equate(left, open(expected));
  --store.scope.level;
  return areEqual;
}

/// Whether to solve `right` in terms of `left` rather than the other way round. Solving an unknown
/// wakes all that wait for it, so the one with fewer gives way, and else the younger.
static bool solvesRightFirst(const Type *left, const Type *right) {
  const auto *first = dyn_cast<Unknown>(left);
  const auto *second = dyn_cast<Unknown>(right);
  if (!first || !second)
    return second || !flexibleHead(left);
  if (first->waiterCount != second->waiterCount)
    return second->waiterCount < first->waiterCount;
  return second->number > first->number;
}

bool Matcher::equateFlexible(const Type *found, const Type *expected) {
  if (found->head() == expected->head() && !isGuided(found))
    return equateSameUnknown(found, expected);

  if ((isGuided(found) || isGuided(expected)) && !isa<Unknown>(found) && !isa<Unknown>(expected))
    return equateGuided(found, expected);

  const bool rightFirst = solvesRightFirst(found, expected);
  for (const bool solvesRight : {rightFirst, !rightFirst}) {
    const Type *flexible = solvesRight ? expected : found;
    if (!flexibleHead(flexible))
      continue;
    const Outcome outcome = solvePattern(flexible, solvesRight ? found : expected);
    if (outcome == Outcome::Solved)
      return true;
    if (outcome == Outcome::Failed)
      return fail(mismatch.form, found, expected);
  }
  return postpone(found, expected);
}

/// `f x y = f x z`, for eigenvariables that `f` cannot see, says that `f` ignores its second
/// argument.
bool Matcher::equateSameUnknown(const Type *found, const Type *expected) {
  if (store.areIdentical(found, expected))
    return true;
  const auto left = patternArguments(found);
  const auto right = patternArguments(expected);
  if (!left || !right)
    return postpone(found, expected);
  llvm::SmallVector<bool, 4> isKept;
  for (auto [first, second] : llvm::zip(*left, *right))
    isKept.push_back(first == second);
  keepArguments(flexibleHead(found), isKept);
  return true;
}

/// Brings the equation to kind `*` and sets it aside, unless it can go on in one way at most.
bool Matcher::postpone(const Type *found, const Type *expected) {
  const bool isFoundFlexible = flexibleHead(found) != nullptr;
  const Type *flexible = isFoundFlexible ? found : expected;
  const Kind *kind = kindOfHead(flexible);
  for (size_t count = argumentsOf(flexible).size(); count > 0; --count)
    kind = kind->to;
  if (!kind->isStar())
    return equateApplied(found, expected, *cast<Binder>(store.lambdas(kind->from, flexible)));

  // A synonym may hide an unknown head, even the same one.
  const Type *other = isFoundFlexible ? expected : found;
  const Type *unfolded = store.reduce(other);
  if (unfolded != other && flexibleHead(unfolded))
    return isFoundFlexible ? equate(found, unfolded) : equate(unfolded, expected);

  Equation equation{found, expected, store.scope.level, store.why};
  if (!flexibleHead(unfolded)) {
    const auto ways = guesses(equation);
    if (ways.empty())
      return fail(Mismatch::Form::NoFunctionFits, found, expected);
    if (ways.size() == 1)
      return take(equation, ways.front());
  }
  postponed.push_back(equation);
  return true;
}

} // namespace hrc::elab
