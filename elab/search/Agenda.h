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
  ExpectedName,   // a type function that the expected type may name
  Block,          // whether to abstract around a `case` or `let`
  ExpectedForall, // an unknown result against a `forall`
  FoundForall,    // a value whose `forall` is likely meant to stay, against an unknown
  Producer,       // a known type against an unknown; local bindings to generalise
  Consumer,       // an unknown result against a known type
  TwoUnknowns,
  Refined,          // an unknown from outside a GADT branch, which the outside should decide
  ArgumentName,     // a type function that an argument may name
  HaskellReading,   // one that nothing names
  SecondOrder,      // any of the first-order choices, where the unknown has arguments
  NarrowEquation,   // one side is rigid, and there are few guesses
  Equation,         // one side is rigid
  Index,            // a GADT pattern whose scrutinee's type is not known
  Late,             // what even the paper's order puts off until nothing else can move
  LoneInstance,     // a type function that only its instances can tell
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

struct Region;

class Agenda {
  struct Stack;
  struct Queue;

public:
  struct Parked {
    const Waiting *waiting;
    const Reason *why;
    const Parked *next;
  };
  /// What a region puts aside.
  struct Goals {
    const Stack *ready = nullptr;
    const Queue *queue = nullptr;
    const Parked *parked = nullptr;
    const Waiter *constraints = nullptr; // that have had to wait, latest first
    const Region *region = nullptr;      // the innermost group that is being inferred
  };
  struct State : Goals {
    uint32_t progress = 0; // the number of terms whose type has been matched
    bool hasGuessedIndex = false;
    uint32_t inventions = 0;
    const Reason *inventedBecause = nullptr;
  };

  explicit Agenda(Store &store) : store(store) {}

  void push(const Goal &goal);
  /// Null if no goal can move.
  const Goal *pop();
  const Goal *next() const;

  /// Sets the goal aside until it is decided or one of `unknowns` is solved. These may be null.
  void wait(const Goal &goal, Urgency urgency, uint32_t order,
            llvm::ArrayRef<const Unknown *> unknowns);
  /// A constraint is never decided by choice. One that is left in the end is defaulted or inferred.
  void wait(const ConstraintGoal &goal, llvm::ArrayRef<const Unknown *> unknowns);
  /// Those that still wait, earliest first.
  llvm::SmallVector<Waiting *> openConstraints();
  /// Readies the goals that wait for the unknowns just solved.
  void wake();
  /// Takes the most urgent goal from the queue, if it comes before `limit`.
  Waiting *takeWaiting(Urgency limit);
  /// Notes that a goal taken from the queue was not decided after all, and must still be woken.
  void park(const Waiting &waiting);

  State state;

private:
  Waiting *watch(const Goal &goal, llvm::ArrayRef<const Unknown *> unknowns);
  const Queue *merge(const Queue *left, const Queue *right);

  Store &store;
};

} // namespace hrc::elab
