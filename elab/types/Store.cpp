#include "elab/types/Store.h"
#include "elab/fomega/Program.h"
#include <limits>

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

void Store::reset(uint64_t steps) {
  freeAll();
  trail.clear();
  justSolved.clear();
  scope = {};
  why = nullptr;
  currentExpr = nullptr;
  unknownCount = 0;
  nodesWalked = 0;
  allowSteps(steps);
}

void Store::unwind(size_t mark) {
  for (; trail.size() > mark; trail.pop_back())
    std::memcpy(trail.back().place, &trail.back().old, trail.back().size);
}

void Store::undo(size_t mark) {
  unwind(mark);
  justSolved.clear();
}

Store::Trial::~Trial() {
  if (isKept)
    return;
  store.unwind(mark);
  store.justSolved.resize(solvedBefore);
}

// ----- Variables -----

const Kind *Store::star() const { return program.star(); }

Unknown *Store::unknown(const Kind *kind, Level level, Name name) {
  auto *node = make<Unknown>();
  node->hasUnknown = true;
  node->name = name;
  node->kind = kind;
  node->level = level;
  node->number = unknownCount++;
  // An unknown is mostly solved in terms of younger ones, which this order lets pass unchecked.
  node->rank = node->number;
  return node;
}

Eigen *Store::eigen(Name name, const Kind *kind, Level level, Eigen::Source source) {
  auto *node = make<Eigen>();
  node->hasEigen = true;
  node->eigenLevel = level;
  node->name = name;
  node->kind = kind;
  node->source = source;
  return node;
}

Eigen *Store::eigen(const Binder &binder, Level level, Eigen::Source source, Span where) {
  Eigen *node = eigen(binder.name, binder.kind, level, source);
  node->binder = binder.span;
  node->scope = where;
  return node;
}

void Store::lower(const Unknown *unknown, Level level) {
  if (unknown->level <= level)
    return;
  set(unknown->level, level);
  set(unknown->loweredBecause, join(unknown->loweredBecause, why));
}

bool Store::trySolve(const Unknown *unknown, const Type *solution) {
  const Reason *reason = why;
  dependOn(unknown->loweredBecause);
  ++walk;
  const bool isAdmitted = admit(unknown, solution);
  why = reason;
  if (!isAdmitted)
    return false;
  set(unknown->solution, solution);
  unknown->solvedBecause = reason;
  unknown->solvedAt = currentExpr;
  justSolved.push_back(unknown);
  return true;
}

bool Store::admit(const Unknown *target, const Type *type) {
  if (type->eigenLevel > target->level)
    return false;
  if (!type->hasUnknown || type->visit == walk)
    return true;
  type->visit = walk;
  ++nodesWalked;
  if (const auto *inner = dyn_cast<Unknown>(type))
    return admitUnknown(target, inner);
  if (const auto *node = dyn_cast<App>(type))
    return admit(target, node->function) && admit(target, node->argument);
  if (const auto *node = dyn_cast<Arrow>(type))
    return admit(target, node->from) && admit(target, node->to);
  return admit(target, cast<Binder>(type)->body);
}

// Ranks keep the unknowns in topological order, so a solution that is in order already and at a
// low enough level needs no visit. Undoing a solution only removes an edge, so they need no trail.
bool Store::admitUnknown(const Unknown *target, const Unknown *inner) {
  if (inner == target)
    return false;
  inner->isInSomeSolution = true;
  const bool isFreshNote = inner->rank == std::numeric_limits<int64_t>::min();
  if (!target->isInSomeSolution && !isFreshNote)
    target->rank = std::min(target->rank, inner->rank - 1);
  if (inner->solution && (inner->rank <= target->rank || inner->level > target->level)) {
    dependOn(inner->solvedBecause);
    if (!admit(target, inner->solution))
      return false;
  }
  inner->rank = std::max(inner->rank, target->rank + 1);
  lower(inner, target->level);
  return true;
}

// ----- Looking at types -----

const Type *Store::follow(const Type *type) {
  for (;;) {
    const auto *unknown = dyn_cast<Unknown>(type);
    if (!unknown || !unknown->solution)
      return type;
    dependOn(unknown->solvedBecause);
    type = unknown->solution;
  }
}

const Type *Store::reduceFolded(const Type *type) {
  for (;;) {
    type = follow(type);
    const Type *head = type->head();
    const Type *value = nullptr;
    if (const auto *variable = dyn_cast<Eigen>(head))
      value = variable->alias;
    else if (const auto *unknown = dyn_cast<Unknown>(head))
      value = unknown->solution ? follow(unknown) : nullptr;
    else if (head != type && isLambda(head))
      value = head;
    if (!value || !step())
      return type;
    type = apply(value, argumentsOf(type));
  }
}

const Type *Store::expand(const Type *type) {
  const Type *head = type->head();
  if (const auto *variable = dyn_cast<Eigen>(head); variable && variable->mayBeRefined) {
    for (const Refinement *known = scope.refinements; known; known = known->outer)
      if (known->variable == variable && step())
        return apply(known->value, argumentsOf(type));
  }
  const auto *con = dyn_cast<Con>(head);
  if (!con || !con->definition || !step())
    return nullptr;
  const auto *node = dyn_cast<App>(type);
  if (!node)
    return con->definition;
  if (node->expansion)
    return node->expansion;
  const Type *expansion = apply(con->definition, argumentsOf(type));
  if (node->isScratch)
    node->expansion = expansion;
  return expansion;
}

const Type *Store::reduce(const Type *type) {
  type = reduceFolded(type);
  while (const Type *expansion = expand(type))
    type = reduceFolded(expansion);
  return type;
}

bool Store::areIdentical(const Type *left, const Type *right) {
  int allowance = 200;
  return areIdentical(left, right, allowance);
}

bool Store::areIdentical(const Type *left, const Type *right, int &allowance) {
  left = reduceFolded(left);
  right = reduceFolded(right);
  if (left == right)
    return true;
  if (left->form != right->form || --allowance < 0)
    return false;
  if (const auto *node = dyn_cast<Bound>(left))
    return node->index == cast<Bound>(right)->index;
  if (const auto *node = dyn_cast<App>(left))
    return areIdentical(node->function, cast<App>(right)->function, allowance) &&
           areIdentical(node->argument, cast<App>(right)->argument, allowance);
  if (const auto *node = dyn_cast<Arrow>(left))
    return node->isContext == isContext(right) &&
           areIdentical(node->from, cast<Arrow>(right)->from, allowance) &&
           areIdentical(node->to, cast<Arrow>(right)->to, allowance);
  const auto *node = dyn_cast<Binder>(left);
  return node && node->kind == cast<Binder>(right)->kind &&
         areIdentical(node->body, cast<Binder>(right)->body, allowance);
}

const Type *Store::resolve(const Type *type) {
  WalkMemo<const Type *, const Type *> memo;
  return resolve(type, memo);
}

const Type *Store::resolve(const Type *type, WalkMemo<const Type *, const Type *> &memo) {
  return memo.get(type, [&] {
    const Type *reduced = reduceFolded(type);
    if (!step())
      return reduced;
    if (reduced != type)
      return resolve(reduced, memo);
    return etaReduce(
        mapChildren(type, [&](const Type *child, uint32_t) { return resolve(child, memo); }));
  });
}

static bool mentionsIndex(const Type *type, uint32_t index, WalkMemo<TypeAtDepth, bool> &memo) {
  if (type->looseIndices <= index)
    return false;
  return memo.get({type, index}, [&] {
    if (const auto *node = dyn_cast<App>(type))
      return mentionsIndex(node->function, index, memo) ||
             mentionsIndex(node->argument, index, memo);
    if (const auto *node = dyn_cast<Arrow>(type))
      return mentionsIndex(node->from, index, memo) || mentionsIndex(node->to, index, memo);
    if (const auto *node = dyn_cast<Binder>(type))
      return mentionsIndex(node->body, index + 1, memo);
    return cast<Bound>(type)->index == index;
  });
}

/// Turns `\ a . f a` into `f`, given that the parts are resolved.
const Type *Store::etaReduce(const Type *type) {
  const auto *body = isLambda(type) ? dyn_cast<App>(cast<Binder>(type)->body) : nullptr;
  const auto *last = body ? dyn_cast<Bound>(body->argument) : nullptr;
  WalkMemo<TypeAtDepth, bool> memo;
  if (!last || last->index != 0 || mentionsIndex(body->function, 0, memo))
    return type;
  const Type *unused = last;
  return substitute(body->function, unused);
}

// ----- Reasons -----

const Reason *Store::join(const Reason *left, const Reason *right) {
  if (!left || left == right)
    return right;
  if (!right || left->left == right || left->right == right)
    return left;
  return make<Reason>(left, right);
}

// The note is an unknown that is born solved. Its rank is the least, so that the first solution to
// contain it looks inside.
const Type *Store::because(const Type *type) {
  if (!why)
    return type;
  auto *note = make<Unknown>();
  note->hasUnknown = true;
  note->isNote = true;
  note->solution = type;
  note->solvedBecause = why;
  note->level = scope.level;
  note->rank = std::numeric_limits<int64_t>::min();
  return note;
}

void Store::collect(const Reason *reason, std::vector<uint32_t> &choices) {
  ++walk;
  llvm::SmallVector<const Reason *, 32> pending{reason};
  while (!pending.empty()) {
    const Reason *next = pending.pop_back_val();
    if (!next || next->visit == walk)
      continue;
    step();
    next->visit = walk;
    if (next->left)
      pending.append({next->left, next->right});
    else
      choices.push_back(next->choice);
  }
}

} // namespace hrc::elab
