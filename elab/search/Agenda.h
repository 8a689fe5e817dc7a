// The open goals: a stack of those that can move, and a queue of those that wait for an unknown,
// ordered by which is safest to decide by choice. Both are persistent, so going back to a choice
// point restores a few pointers.
#pragma once

#include "elab/search/Goal.h"

namespace hrc::elab {

/// When nothing can move, the waiting goal that comes first in this list is decided. Choices that
/// keep a quantifier come before those that lose one, and first-order ones before second-order
/// ones.
enum class Urgency : uint8_t {
  Block,          // whether to abstract around a `case` or `let`
  ExpectedForall, // an unknown result against a `forall`
  FoundForall,    // a value whose `forall` is likely meant to stay, against an unknown
  Producer,       // a known type against an unknown
  Consumer,       // an unknown result against a known type
  TwoUnknowns,
  Refined,          // an unknown from outside a GADT branch, which the outside should decide
  SecondOrder,      // any of these, where the unknown has arguments
  NarrowEquation,   // one side is rigid, and there are few guesses
  Equation,         // one side is rigid
  Default,          // a number that nothing settles
  FlexibleEquation, // neither side is rigid
  Never,
};

struct Waiting {
  const Goal &goal;
  Urgency urgency = Urgency::Never;
  uint32_t order = 0; // among goals of one urgency
  bool isPending = true;
  /// Survives a jump over this goal's choice, so that the work of finding it is not repeated.
  uint32_t firstOption = 0;
  uint32_t retries = 0;
};

struct Waiter {
  Waiting *waiting;
  const Waiter *next;
};

class Agenda {
  struct Stack;
  struct Queue;

public:
  struct Parked {
    const Waiting *waiting;
    const Reason *why;
    const Parked *next;
  };
  struct State {
    const Stack *ready = nullptr;
    const Queue *queue = nullptr;
    const Parked *parked = nullptr;
    uint32_t progress = 0; // the number of terms whose type has been matched
  };

  explicit Agenda(Store &store) : store(store) {}

  void push(const Goal &goal);
  /// Null if no goal can move.
  const Goal *pop();

  /// Sets the goal aside until it is decided or one of `unknowns` is solved. These may be null.
  void wait(const Goal &goal, Urgency urgency, uint32_t order,
            llvm::ArrayRef<const Unknown *> unknowns);
  /// Readies the goals that wait for the unknowns just solved.
  void wake();
  /// Takes the most urgent goal from the queue, if it comes before `limit`.
  Waiting *takeWaiting(Urgency limit);
  /// Notes that a goal taken from the queue was not decided after all, and must still be woken.
  void park(const Waiting &waiting);

  State state;

private:
  const Queue *merge(const Queue *left, const Queue *right);

  Store &store;
};

} // namespace hrc::elab
