// Solves `f x y = T`, where `x` and `y` are distinct eigenvariables that `f` cannot mention (a
// Miller pattern). The one solution is `f := \ x y . T`. An unknown that stands alone is the case
// without arguments, and the only one that the paper's rules have.
//
// `T` may mention what `f` must not. Under a synonym or a refined variable, it may go away on
// unfolding. As an argument of another unknown `g`, it shows that `g` ignores that argument, which
// is called pruning: `f x = List (g x z)` gives `g := \ a b . h a` and `f := \ x . List (h x)`.

#include "elab/fomega/Program.h"
#include "elab/match/Matcher.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

/// Rewrites the other side of an equation into the body of the solution.
class Matcher::Inverter {
public:
  enum class Obstacle : uint8_t { Stuck, Cycle, Escape };

  Inverter(Matcher &matcher, const Unknown *target, const Eigens &parameters)
      : matcher(matcher), store(matcher.store), target(target), parameters(parameters) {}

  /// Null if there is an obstacle. A position is rigid if no solution can make it disappear.
  const Type *invert(const Type *type, uint32_t depth, bool isRigid) {
    if (!type->hasUnknown && type->eigenLevel <= target->level)
      return type;
    if (!store.step())
      return stop(Obstacle::Stuck);
    type = store.reduceFolded(type);
    // A failure is not remembered, since `obstacle` would have to be too.
    if (const Type *known = results.lookup({type, depth}))
      return known;
    const Type *result = invertReduced(type, depth, isRigid);
    results[{type, depth}] = result;
    return result;
  }

  Obstacle obstacle = Obstacle::Stuck;
  const Eigen *escaping = nullptr;

private:
  const Type *stop(Obstacle found) {
    obstacle = found;
    return nullptr;
  }

  const Type *invertReduced(const Type *type, uint32_t depth, bool isRigid) {
    if (const auto *node = dyn_cast<Arrow>(type)) {
      const Type *from = invert(node->from, depth, isRigid);
      const Type *to = from ? invert(node->to, depth, isRigid) : nullptr;
      return to ? store.arrow(from, to, node->isContext) : nullptr;
    }
    if (const auto *node = dyn_cast<Binder>(type)) {
      const Type *body = invert(node->body, depth + 1, isRigid);
      return body ? store.binder(node->form, node->name, node->kind, body, node->span) : nullptr;
    }
    if (flexibleHead(type))
      return invertFlexible(type, depth, isRigid);

    const Type *expansion = store.expand(type);
    const Type *folded = invertSpine(type, depth, isRigid && !expansion);
    return folded || !expansion ? folded : invert(expansion, depth, isRigid);
  }

  const Type *invertSpine(const Type *type, uint32_t depth, bool isRigid) {
    if (const auto *node = dyn_cast<App>(type)) {
      const Type *function = invertSpine(node->function, depth, isRigid);
      const Type *argument = function ? invert(node->argument, depth, isRigid) : nullptr;
      return argument ? store.app(function, argument) : nullptr;
    }
    if (type->eigenLevel <= target->level)
      return type;
    const auto *position = llvm::find(parameters, type);
    if (position != parameters.end())
      return store.bound(depth + static_cast<uint32_t>(parameters.end() - position) - 1);
    escaping = cast<Eigen>(type);
    return stop(Obstacle::Escape);
  }

  const Type *invertFlexible(const Type *type, uint32_t depth, bool isRigid) {
    const Unknown *head = flexibleHead(type);
    if (head == target)
      return stop(Obstacle::Cycle);
    if (head->level > target->level) {
      narrow(head);
      if (head->solution)
        return invert(type, depth, isRigid);
    }

    TypeList arguments;
    llvm::SmallVector<bool, 4> isKept;
    for (const Type *argument : argumentsOf(type)) {
      arguments.push_back(invert(argument, depth, /*isRigid=*/false));
      isKept.push_back(arguments.back() != nullptr);
      if (!isKept.back() && !(isRigid && obstacle == Obstacle::Escape))
        return stop(Obstacle::Stuck);
    }
    if (!llvm::is_contained(isKept, false))
      return store.app(head, arguments);
    if (!head->solution)
      matcher.keepArguments(head, isKept);
    return invert(type, depth, isRigid);
  }

  /// Brings an unknown down to the target's level. The parameters that it could mention until now
  /// become arguments, so that it still can.
  void narrow(const Unknown *inner) {
    TypeList visible;
    const Kind *kind = inner->kind;
    for (const Eigen *parameter : llvm::reverse(parameters)) {
      if (parameter->eigenLevel > inner->level)
        continue;
      visible.insert(visible.begin(), parameter);
      kind = store.program.kindArrow(parameter->kind, kind);
    }
    if (visible.empty())
      store.lower(inner, target->level);
    else
      store.trySolve(inner, store.app(store.unknown(kind, target->level, inner->name), visible));
  }

  Matcher &matcher;
  Store &store;
  const Unknown *target;
  const Eigens &parameters;
  llvm::SmallDenseMap<TypeAtDepth, const Type *, 8> results;
};

std::optional<Matcher::Eigens> Matcher::patternArguments(const Type *flexible) {
  Eigens parameters;
  if (isa<Unknown>(flexible))
    return parameters;
  if (rules == Rules::Paper)
    return std::nullopt;
  const Unknown *head = flexibleHead(flexible);
  for (const Type *argument : argumentsOf(flexible)) {
    const Type *reduced = store.reduce(argument);
    const auto *variable = dyn_cast<Eigen>(isLambda(reduced) ? store.resolve(reduced) : reduced);
    if (!variable || variable->eigenLevel <= head->level ||
        llvm::is_contained(parameters, variable))
      return std::nullopt;
    parameters.push_back(variable);
  }
  store.dependOn(head->loweredBecause);
  return parameters;
}

Matcher::Outcome Matcher::solvePattern(const Type *flexible, const Type *other) {
  const Unknown *target = flexibleHead(flexible);
  const auto parameters = patternArguments(flexible);
  if (!parameters)
    return Outcome::Stuck;
  if (parameters->empty() && store.trySolve(target, other))
    return Outcome::Solved;

  // What looks like a cycle may be the unknown itself, behind a synonym or an eta-expansion.
  if (const Type *unfolded = store.reduce(other); isLambda(unfolded) || unfolded->head() == target)
    return Outcome::Stuck;

  store.dependOn(target->loweredBecause);
  Inverter inverter(*this, target, *parameters);
  const Type *body = inverter.invert(other, 0, /*isRigid=*/true);
  if (!body) {
    if (inverter.obstacle == Inverter::Obstacle::Stuck)
      return Outcome::Stuck;
    const bool isCycle = inverter.obstacle == Inverter::Obstacle::Cycle;
    mismatch.form = isCycle ? Mismatch::Form::Cycle : Mismatch::Form::Escape;
    mismatch.escaping = inverter.escaping;
    return Outcome::Failed;
  }
  for (const Eigen *parameter : llvm::reverse(*parameters))
    body = store.binder(Type::Form::Lambda, parameter->name, parameter->kind, body);
  return store.trySolve(target, body) ? Outcome::Solved : Outcome::Stuck;
}

/// Solves `unknown` as a fresh unknown applied to some of its first arguments.
void Matcher::keepArguments(const Unknown *unknown, llvm::ArrayRef<bool> isKept) {
  llvm::SmallVector<const Kind *, 4> kinds;
  const Kind *kind = unknown->kind;
  for (; kinds.size() < isKept.size(); kind = kind->to)
    kinds.push_back(kind->from);

  TypeList kept;
  for (size_t i = isKept.size(); i-- > 0;) {
    if (!isKept[i])
      continue;
    kind = store.program.kindArrow(kinds[i], kind);
    kept.insert(kept.begin(), store.bound(static_cast<uint32_t>(isKept.size() - 1 - i)));
  }
  Unknown *rest = store.unknown(kind, unknown->level, unknown->name);
  rest->loweredBecause = unknown->loweredBecause;
  store.trySolve(unknown, store.lambdas(kinds, store.app(rest, kept)));
}

} // namespace hrc::elab
