// The state that one attempt at a definition changes: its unknowns, a trail that undoes their
// solutions, and the count of steps left.
//
// The store also tracks why things hold. Whatever looks through a solution adds that solution's
// reason to `why`, and whatever is solved records `why`. So a failure knows which choices had a
// part in it, and the search need not revisit the others.
#pragma once

#include "elab/types/TypeMaker.h"
#include "llvm/Support/SaveAndRestore.h"
#include <cstring>
#include <vector>

namespace hrc::fw {
class Program;
} // namespace hrc::fw

namespace hrc::elab {

/// A set of choices, as a shared tree of unions. Null is the empty set.
struct Reason {
  const Reason *left = nullptr, *right = nullptr; // neither in a leaf
  uint32_t choice = 0;
  mutable uint32_t visit = 0;
};

/// An equation that a GADT pattern brings into its branch.
struct Refinement {
  const Eigen *variable;
  const Type *value;
  Level level; // of the branch
  const Refinement *outer;
};

struct WholeEquation;

/// Where a goal stands.
struct GoalScope {
  Level level = 0;
  const Refinement *refinements = nullptr;
  const WholeEquation *equations = nullptr;
  const Given *givens = nullptr;
};

class Store : public TypeMaker {
public:
  explicit Store(fw::Program &program) : TypeMaker(Lifetime::Scratch), program(program) {}

  /// Forgets every scratch type and starts again with this many steps.
  void reset(uint64_t steps);
  void allowSteps(uint64_t steps) { stepsLeft = static_cast<int64_t>(steps); }
  /// Counts one step, and more for the nodes that were walked since the last, so that steps bound
  /// time and memory also where types are huge. Returns false once there are none left.
  bool step() {
    constexpr uint64_t ShortWalk = 64, StepsForANode = 4;
    spend(1 + (StepsForANode * (std::max(std::exchange(nodesWalked, 0), ShortWalk) - ShortWalk)));
    return stepsLeft >= 0;
  }
  void spend(uint64_t steps) { stepsLeft -= static_cast<int64_t>(steps); }
  bool isOutOfSteps() const { return stepsLeft < 0; }

  /// While one lives, looking at types leaves the search's steps and reasons as they were.
  class Aside {
  public:
    Aside(Store &store, uint64_t steps)
        : steps(store.stepsLeft, static_cast<int64_t>(steps)), nodes(store.nodesWalked, 0),
          why(store.why) {}

  private:
    llvm::SaveAndRestore<int64_t> steps;
    llvm::SaveAndRestore<uint64_t> nodes;
    llvm::SaveAndRestore<const Reason *> why;
  };

  fw::Program &program;
  GoalScope scope;
  const Reason *why = nullptr;
  const ast::Expr *currentExpr = nullptr;
  /// The unknowns solved since the search last looked.
  std::vector<const Unknown *> justSolved;

  // ----- Variables -----

  const Kind *star() const;
  Unknown *unknown(const Kind *kind, Level level, Name name = "t");
  Unknown *unknown() { return unknown(star(), scope.level); }
  Eigen *eigen(const Binder &binder, Level level, Eigen::Source source, Span where);
  Eigen *eigen(Name name, const Kind *kind, Level level, Eigen::Source source);
  /// The `number` of the next unknown.
  uint32_t unknownsSoFar() const { return unknownCount; }

  /// Solves `unknown`, if `solution` as it stands neither contains it nor mentions an eigenvariable
  /// above its level. Lowers the unknowns inside to that level: the paper's `Scope` and `σL`.
  bool trySolve(const Unknown *unknown, const Type *solution);
  void lower(const Unknown *unknown, Level level);

  // ----- Looking at types -----

  /// Looks through solved unknowns that stand alone.
  const Type *follow(const Type *type);
  /// Reduces until the head is an unknown without a solution, a variable, a constructor or a
  /// binder. Synonyms and refinements are left in place.
  const Type *reduceFolded(const Type *type);
  /// Replaces the synonym or refined variable at the head. Null if there is none.
  const Type *expand(const Type *type);
  /// The weak head normal form.
  const Type *reduce(const Type *type);
  /// Equal as written, apart from solved unknowns and names. May miss large equal types.
  bool areIdentical(const Type *left, const Type *right);
  /// The type without solved unknowns and redexes, and with its lambdas eta-reduced.
  const Type *resolve(const Type *type);

  /// Tells one `Exporter`'s notes in the nodes from another's.
  uint32_t newExportRound() { return ++exportRounds; }

  // ----- Reasons -----

  const Reason *join(const Reason *left, const Reason *right);
  void dependOn(const Reason *reason) { why = join(why, reason); }
  /// The same type, but whoever looks at it later depends on `why` too.
  const Type *because(const Type *type);
  /// Adds the choices in `reason` to `choices`, in no order and perhaps twice.
  void collect(const Reason *reason, std::vector<uint32_t> &choices);

  // ----- The trail -----

  /// Assigns, so that `undo` can take it back.
  template <typename T> void set(T &place, std::type_identity_t<T> value) {
    static_assert(sizeof(T) <= sizeof(uint64_t));
    Change change{static_cast<void *>(&place), 0, sizeof(T)};
    std::memcpy(&change.old, change.place, sizeof(T));
    trail.push_back(change);
    place = value;
  }
  size_t mark() const { return trail.size(); }
  void undo(size_t mark);

  /// Takes back, at its end, all that was solved while it lived, unless told to keep that.
  class Trial {
  public:
    explicit Trial(Store &store)
        : store(store), mark(store.mark()), solvedBefore(store.justSolved.size()),
          scope(store.scope) {}
    Trial(const Trial &) = delete;
    ~Trial();

    void keep() { isKept = true; }
    llvm::ArrayRef<const Unknown *> solved() const {
      return llvm::ArrayRef(store.justSolved).drop_front(solvedBefore);
    }

  private:
    Store &store;
    size_t mark, solvedBefore;
    llvm::SaveAndRestore<GoalScope> scope;
    bool isKept = false;
  };

private:
  struct Change {
    void *place;
    uint64_t old;
    size_t size;
  };

  void unwind(size_t mark);
  bool admit(const Unknown *target, const Type *type);
  bool admitUnknown(const Unknown *target, const Unknown *inner);
  bool areIdentical(const Type *left, const Type *right, int &allowance);
  const Type *resolve(const Type *type, WalkMemo<const Type *, const Type *> &memo);
  const Type *etaReduce(const Type *type);

  std::vector<Change> trail;
  int64_t stepsLeft = 0;
  uint32_t unknownCount = 0;
  uint32_t walk = 0;
  uint32_t exportRounds = 0;
};

} // namespace hrc::elab
