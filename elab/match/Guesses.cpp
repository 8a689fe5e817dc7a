// The rules of matching that branch. For `f T1 .. Tn = C U1 .. Um`, the paper's projection makes
// `f` return one of its arguments, and its imitation makes `f` return `C` applied to new unknowns.
// Those two find every solution. Two more guesses only find a likely one sooner: the reading that
// Haskell would take, and a constant function that leaves a synonym folded.

#include "elab/fomega/Program.h"
#include "elab/match/Matcher.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

/// Imitating `f N = List (f N)` gives the same equation again. A few rounds of that kind are
/// allowed, because `f (List N) = List (f N)` has solutions.
static constexpr uint8_t MaxCyclicImitations = 3;

/// The two sides, with the one to take apart first: the flexible one with fewer arguments.
std::pair<const Type *, const Type *> Matcher::flexibleFirst(const Equation &equation) {
  const Type *found = store.reduceFolded(equation.found);
  const Type *expected = store.reduceFolded(equation.expected);
  const bool isFoundFirst =
      !flexibleHead(expected) ||
      (flexibleHead(found) && argumentsOf(found).size() <= argumentsOf(expected).size());
  return isFoundFirst ? std::pair(found, expected) : std::pair(expected, found);
}

/// Whether the last arguments of `other` have the kinds of all those of `flexible`.
bool Matcher::canCurry(const Type *flexible, const Type *other) {
  if (!isa<App>(flexible) || !isa<App>(other) || flexibleHead(flexible)->isFromImitation)
    return false;
  const auto wanted = parametersOf(kindOfHead(flexible));
  const auto offered = parametersOf(kindOfHead(other));
  return wanted.size() <= offered.size() &&
         llvm::ArrayRef(offered).take_back(wanted.size()) == llvm::ArrayRef(wanted);
}

bool Matcher::canProject(const Type *argument, const Kind *kind, const Type *rigid) {
  argument = store.reduce(argument);
  if (flexibleHead(argument) || (!kind->isStar() && isLambda(argument)))
    return true;
  if (isa<Arrow>(argument) || isForall(argument))
    return argument->form == rigid->form;
  return argument->head() == rigid->head();
}

bool Matcher::canImitate(const Unknown *unknown, const Type *rigid) {
  if (unknown->cyclicImitations > MaxCyclicImitations)
    return false;
  if (isForall(rigid))
    return rules == Rules::Full;
  return isa<Arrow>(rigid) || rigid->head()->eigenLevel <= unknown->level;
}

llvm::SmallVector<Guess, 4> Matcher::guesses(const Equation &equation) {
  auto [flexible, other] = flexibleFirst(equation);
  const Unknown *unknown = flexibleHead(flexible);
  llvm::SmallVector<Guess, 4> ways;
  if (flexibleHead(other)) {
    if (canCurry(flexible, other) || other->head() == unknown)
      ways.push_back({Guess::Form::Curry});
    if (rules == Rules::Full)
      ways.push_back({Guess::Form::Constant});
    return ways;
  }

  store.dependOn(unknown->loweredBecause);
  const Type *rigid = store.reduce(other);
  const bool imitates = canImitate(unknown, rigid);
  if (imitates && (canCurry(flexible, other) || canCurry(flexible, rigid)))
    ways.push_back({Guess::Form::Curry});
  const auto kinds = parametersOf(unknown->kind);
  for (auto [index, argument] : llvm::enumerate(argumentsOf(flexible)))
    if (canProject(argument, kinds[index], rigid))
      ways.push_back({Guess::Form::Project, static_cast<uint32_t>(index)});
  if (imitates && rigid != other && !other->hasUnknown && !kinds.empty())
    ways.push_back({Guess::Form::Constant});
  if (imitates)
    ways.push_back({Guess::Form::Imitate});
  return ways;
}

/// May miss an occurrence in a large type.
bool Matcher::occursIn(const Unknown *unknown, const Type *type, int &allowance) {
  if (!type->hasUnknown || --allowance < 0)
    return false;
  if (const auto *node = dyn_cast<Unknown>(type))
    return node == unknown || (node->solution && occursIn(unknown, node->solution, allowance));
  if (const auto *node = dyn_cast<App>(type))
    return occursIn(unknown, node->function, allowance) ||
           occursIn(unknown, node->argument, allowance);
  if (const auto *node = dyn_cast<Arrow>(type))
    return occursIn(unknown, node->from, allowance) || occursIn(unknown, node->to, allowance);
  return occursIn(unknown, cast<Binder>(type)->body, allowance);
}

/// A new unknown applied to the parameters of `parent`, and to one more of kind `extra` if given.
const Type *Matcher::openHole(const Unknown *parent, const Kind *kind, uint8_t cycles,
                              const Kind *extra) {
  auto kinds = parametersOf(parent->kind);
  if (extra)
    kinds.push_back(extra);
  for (const Kind *parameter : llvm::reverse(kinds))
    kind = store.program.kindArrow(parameter, kind);
  Unknown *hole = store.unknown(kind, parent->level, parent->name);
  hole->isFromImitation = true;
  hole->cyclicImitations = cycles;
  hole->loweredBecause = parent->loweredBecause;
  const Type *applied = hole;
  for (auto index = static_cast<uint32_t>(kinds.size()); index-- > 0;)
    applied = store.app(applied, store.bound(index));
  return applied;
}

const Type *Matcher::withHoles(const Type *head, const Kind *kind, const Unknown *parent,
                               uint8_t cycles) {
  for (const Kind *parameter : parametersOf(kind))
    head = store.app(head, openHole(parent, parameter, cycles));
  return head;
}

/// The body of the paper's θ.
const Type *Matcher::imitation(const Unknown *unknown, const Type *rigid) {
  int allowance = 256;
  const uint8_t cycles = unknown->cyclicImitations + (occursIn(unknown, rigid, allowance) ? 1 : 0);
  if (isa<Arrow>(rigid)) {
    const Type *from = openHole(unknown, store.star(), cycles);
    return store.arrow(from, openHole(unknown, store.star(), cycles));
  }
  if (const auto *node = dyn_cast<Binder>(rigid))
    return store.binder(node->form, node->name, node->kind,
                        openHole(unknown, store.star(), cycles, node->kind), node->span);
  return withHoles(rigid->head(), kindOfHead(rigid), unknown, cycles);
}

/// Makes the head of `flexible` the function that always returns `value`.
bool Matcher::makeConstant(const Type *flexible, const Type *value) {
  const Unknown *unknown = flexibleHead(flexible);
  return equate(unknown, store.lambdas(parametersOf(unknown->kind), value));
}

bool Matcher::take(const Equation &equation, Guess guess) {
  auto [flexible, other] = flexibleFirst(equation);
  const Unknown *unknown = flexibleHead(flexible);
  const auto kinds = parametersOf(unknown->kind);
  compared = {};
  switch (guess.form) {
  case Guess::Form::Curry: {
    if (other->head() != unknown && !canCurry(flexible, other))
      other = store.reduce(other);
    const TypeList arguments = argumentsOf(other);
    const Type *prefix =
        store.app(other->head(), llvm::ArrayRef(arguments).drop_back(kinds.size()));
    const bool isFound = store.reduceFolded(equation.found)->head() == unknown;
    return equate(unknown, prefix) &&
           (isFound ? equateArguments(flexible, other) : equateArguments(other, flexible));
  }
  case Guess::Form::Project: {
    const Type *chosen = store.bound(static_cast<uint32_t>(kinds.size()) - 1 - guess.argument);
    const uint8_t cycles = unknown->cyclicImitations + 1;
    store.trySolve(unknown,
                   store.lambdas(kinds, withHoles(chosen, kinds[guess.argument], unknown, cycles)));
    break;
  }
  case Guess::Form::Constant:
    if (flexibleHead(other)) {
      const Type *value = store.unknown();
      return makeConstant(flexible, value) && makeConstant(other, value);
    }
    return makeConstant(flexible, other);
  case Guess::Form::Imitate:
    store.trySolve(unknown, store.lambdas(kinds, imitation(unknown, store.reduce(other))));
    break;
  }
  return equate(equation.found, equation.expected);
}

} // namespace hrc::elab
