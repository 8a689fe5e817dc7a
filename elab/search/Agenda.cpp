#include "elab/search/Agenda.h"

namespace hrc::elab {

struct Agenda::Stack {
  const Goal *goal;
  const Stack *below;
};

/// A leftist heap. Goals that have been woken stay in it until they reach the top.
struct Agenda::Queue {
  Waiting *top;
  const Queue *left, *right;
  uint32_t rightDepth;
};

void Agenda::push(const Goal &goal) {
  state.ready = store.make<Stack>(&keep(store, goal), state.ready);
}

const Goal *Agenda::next() const { return state.ready ? state.ready->goal : nullptr; }

const Goal *Agenda::pop() {
  if (!state.ready)
    return nullptr;
  return std::exchange(state.ready, state.ready->below)->goal;
}

const Agenda::Queue *Agenda::merge(const Queue *left, const Queue *right) {
  if (!left || !right)
    return left ? left : right;
  auto key = [](const Queue *queue) { return std::pair(queue->top->urgency, queue->top->order); };
  if (key(right) < key(left))
    std::swap(left, right);
  auto depth = [](const Queue *queue) { return queue ? queue->rightDepth : 0; };
  const Queue *deeper = left->left;
  const Queue *other = merge(left->right, right);
  if (depth(deeper) < depth(other))
    std::swap(deeper, other);
  return store.make<Queue>(left->top, deeper, other, depth(other) + 1);
}

Waiting *Agenda::watch(const Goal &goal, llvm::ArrayRef<const Unknown *> unknowns) {
  auto *waiting = store.make<Waiting>(keep(store, goal));
  for (const Unknown *unknown : unknowns) {
    if (!unknown)
      continue;
    store.set(unknown->waiters, store.make<Waiter>(waiting, unknown->waiters));
    store.set(unknown->waiterCount, unknown->waiterCount + 1);
  }
  return waiting;
}

void Agenda::wait(const Goal &goal, Urgency urgency, uint32_t order,
                  llvm::ArrayRef<const Unknown *> unknowns) {
  Waiting *waiting = watch(goal, unknowns);
  waiting->urgency = urgency;
  waiting->order = order;
  state.queue = merge(state.queue, store.make<Queue>(waiting, nullptr, nullptr, 1U));
}

void Agenda::wait(const ConstraintGoal &goal, llvm::ArrayRef<const Unknown *> unknowns) {
  state.constraints = store.make<Waiter>(watch(goal, unknowns), state.constraints);
}

llvm::SmallVector<Waiting *> Agenda::openConstraints() {
  llvm::SmallVector<Waiting *> open;
  for (const Waiter *each = state.constraints; each; each = each->next)
    if (each->waiting->isPending)
      open.push_back(each->waiting);
  store.spend(open.size());
  std::reverse(open.begin(), open.end());
  state.constraints = nullptr;
  for (Waiting *waiting : open)
    state.constraints = store.make<Waiter>(waiting, state.constraints);
  return open;
}

void Agenda::wake() {
  for (; !store.justSolved.empty(); store.justSolved.pop_back()) {
    const Unknown *solved = store.justSolved.back();
    const auto *successor = llvm::dyn_cast<Unknown>(solved->solution);
    if (solved->awaitsForall && successor && !successor->awaitsForall)
      store.set(successor->awaitsForall, store.join(solved->awaitsForall, solved->solvedBecause));
    // The oldest waiter is pushed last, so it runs first.
    for (const Waiter *waiter = solved->waiters; waiter; waiter = waiter->next) {
      if (!waiter->waiting->isPending)
        continue;
      store.set(waiter->waiting->isPending, false);
      state.ready = store.make<Stack>(&waiter->waiting->goal, state.ready);
    }
  }
}

Waiting *Agenda::takeWaiting(Urgency limit) {
  while (state.queue && state.queue->top->urgency < limit) {
    Waiting *waiting = state.queue->top;
    state.queue = merge(state.queue->left, state.queue->right);
    if (waiting->isPending)
      return waiting;
    store.step();
  }
  return nullptr;
}

void Agenda::park(const Waiting &waiting) {
  state.parked = store.make<Parked>(&waiting, store.why, state.parked);
}

} // namespace hrc::elab
