// The rules of matching that branch. For `f T1 .. Tn = C U1 .. Um`, the paper's projection makes
// `f` return one of its arguments, and its imitation makes `f` return `C` applied to new unknowns.
// Those two find every solution. Two more guesses only find a likely one sooner: the reading that
// Haskell would take, and a constant function that leaves a synonym folded.

#include "elab/fomega/Program.h"
#include "elab/match/Matcher.h"
#include "llvm/ADT/STLExtras.h"

using llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

/// Imitating `f N = List (f N)` gives the same equation again, and so may a ring of equations.
/// A few rounds of that kind are allowed, because `f (List N) = List (f N)` has solutions.
static constexpr unsigned MaxCyclicImitations = 3;

/// Projecting an argument that is a function can go round too, as in `f (\ a . a) = T`.
static bool isGoingRound(const Unknown *unknown) {
  return unknown->lineage && unknown->lineage->cycles > MaxCyclicImitations;
}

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
  if (!isa<App>(flexible) || !isa<App>(other) || flexibleHead(flexible)->lineage)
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
  if (isGoingRound(unknown))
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
    if (canProject(argument, kinds[index], rigid) &&
        (kinds[index]->isStar() || !isGoingRound(unknown)))
      ways.push_back({Guess::Form::Project, static_cast<uint32_t>(index)});
  if (imitates && rigid != other && !other->hasUnknown && !kinds.empty())
    ways.push_back({Guess::Form::Constant});
  if (imitates)
    ways.push_back({Guess::Form::Imitate});
  return ways;
}

/// If a type came from imitation, its parts are the unknowns that were made then.
static const Lineage *lineageOf(const Type *rigid) {
  const Type *part = rigid;
  if (const auto *node = dyn_cast<App>(rigid))
    part = node->argument;
  else if (const auto *arrow = dyn_cast<Arrow>(rigid))
    part = arrow->to;
  else if (const auto *binder = dyn_cast<Binder>(rigid))
    part = binder->body;
  return flexibleHead(part) ? flexibleHead(part)->lineage : nullptr;
}

/// The lineage of the unknowns that `parent` is taken apart into, when it imitates `model`. A
/// projection has no model, and can only go on by coming back to itself.
const Lineage *Matcher::descend(const Unknown *parent, const Type *model) {
  Lineage lineage = parent->lineage ? *parent->lineage : Lineage{parent, nullptr, 0};
  lineage.model = model ? lineageOf(model) : nullptr;
  bool isCyclic = !model;
  for (const Lineage *copied = lineage.model; copied && !isCyclic && store.step();
       copied = copied->model)
    isCyclic = copied->root == lineage.root;
  lineage.cycles += isCyclic ? 1 : 0;
  return store.make<Lineage>(lineage);
}

/// A new unknown applied to the parameters of `parent`, and to one more of kind `extra` if given.
const Type *Matcher::openHole(const Unknown *parent, const Kind *kind, const Lineage *lineage,
                              const Kind *extra) {
  auto kinds = parametersOf(parent->kind);
  if (extra)
    kinds.push_back(extra);
  for (const Kind *parameter : llvm::reverse(kinds))
    kind = store.program.kindArrow(parameter, kind);
  Unknown *hole = store.unknown(kind, parent->level, parent->name);
  hole->lineage = lineage;
  hole->loweredBecause = parent->loweredBecause;
  const Type *applied = hole;
  for (auto index = static_cast<uint32_t>(kinds.size()); index-- > 0;)
    applied = store.app(applied, store.bound(index));
  return applied;
}

const Type *Matcher::withHoles(const Type *head, const Kind *kind, const Unknown *parent,
                               const Lineage *lineage) {
  for (const Kind *parameter : parametersOf(kind))
    head = store.app(head, openHole(parent, parameter, lineage));
  return head;
}

/// The body of the paper's θ.
const Type *Matcher::imitation(const Unknown *unknown, const Type *rigid) {
  const Lineage *lineage = descend(unknown, rigid);
  if (isa<Arrow>(rigid)) {
    const Type *from = openHole(unknown, store.star(), lineage);
    return store.arrow(from, openHole(unknown, store.star(), lineage), isContext(rigid));
  }
  if (const auto *node = dyn_cast<Binder>(rigid))
    return store.binder(node->form, node->name, node->kind,
                        openHole(unknown, store.star(), lineage, node->kind), node->span);
  return withHoles(rigid->head(), kindOfHead(rigid), unknown, lineage);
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
    const Lineage *lineage = descend(unknown, nullptr);
    store.trySolve(
        unknown, store.lambdas(kinds, withHoles(chosen, kinds[guess.argument], unknown, lineage)));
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
