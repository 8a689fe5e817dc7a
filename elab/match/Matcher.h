// Solves equations between types: Dowek's bidirectional second-order matching, as the paper uses
// it, and under the full rules also Miller's pattern unification.
//
// `unify` does all that is forced and hands back the equations that need a choice. For those,
// `guesses` lists the possible next steps, and the search tries them in turn.
#pragma once

#include "elab/Elaborator.h"
#include "elab/types/Store.h"
#include <optional>

namespace hrc::elab {

/// An equation at kind `*` with an unknown at the head of one side or both.
struct Equation {
  const Type *found, *expected;
  Level level;
  const Reason *why;
};

/// One way to take apart the unknown at the head of an equation.
struct Guess {
  enum class Form : uint8_t {
    Curry,    // `f a = List Int` gives `f := List` and `a = Int`
    Project,  // `f := \ a . a`
    Constant, // `f a = T` gives `f := \ a . T`
    Imitate,  // `f a = List T` gives `f := \ a . List (g a)`
  };
  Form form;
  uint32_t argument = 0; // the one to project
};

/// Why two types cannot be made equal.
struct Mismatch {
  enum class Form : uint8_t { Clash, Cycle, Escape, NoFunctionFits };
  Form form = Form::Clash;
  const Type *found = nullptr, *expected = nullptr; // the parts that differ
  const Eigen *escaping = nullptr;
  /// The terms that solved the unknowns through which those parts were reached.
  const ast::Expr *foundFixedAt = nullptr, *expectedFixedAt = nullptr;
};

class Matcher {
public:
  Matcher(Store &store, Rules rules) : store(store), rules(rules) {}

  /// On failure, `mismatch` says what is wrong and `store.why` which choices led there.
  bool unify(const Type *found, const Type *expected);

  /// Best first. Together they cover every solution, if one side of the equation is rigid.
  llvm::SmallVector<Guess, 4> guesses(const Equation &equation);
  /// Makes the guess, and goes on with the equation.
  bool take(const Equation &equation, Guess guess);

  /// Whether an equation with this reduced type on one side has at most one solution for its head.
  bool isPattern(const Type *flexible) { return patternArguments(flexible).has_value(); }

  /// Haskell's reading of `flexible = other`: `other` without as many last arguments as `flexible`
  /// has. Synonyms are unfolded until that leaves none partly applied. Null if there is none.
  const Type *haskellReading(const Type *flexible, const Type *other);
  /// The same of `other` just as it stands, which must be reduced but may be folded.
  const Type *withoutLastArguments(const Type *flexible, const Type *other);
  /// Solves the head of one guided side by Haskell's reading of the other, and goes on.
  bool takeHaskellReading(const Type *found, const Type *expected);

  /// What `unify` and `take` left over. The caller empties it.
  llvm::SmallVector<Equation, 4> postponed;
  Mismatch mismatch;
  /// Whether it has compared a type with quantifiers, or failed on an eigenvariable's scope.
  bool hasMetScheme = false;

private:
  enum class Outcome : uint8_t { Solved, Stuck, Failed };
  using Eigens = llvm::SmallVector<const Eigen *, 4>;
  class Inverter;

  // Unify.cpp
  bool equate(const Type *found, const Type *expected);
  bool equateReduced(const Type *found, const Type *expected);
  bool equateArguments(const Type *found, const Type *expected);
  bool equateApplied(const Type *found, const Type *expected, const Binder &like);
  bool equateFlexible(const Type *found, const Type *expected);
  bool equateSameUnknown(const Type *found, const Type *expected);
  bool postpone(const Type *found, const Type *expected);
  bool fail(Mismatch::Form form, const Type *found, const Type *expected);

  // Guided.cpp
  bool equateGuided(const Type *found, const Type *expected);

  // Patterns.cpp
  std::optional<Eigens> patternArguments(const Type *flexible);
  Outcome solvePattern(const Type *flexible, const Type *other);
  void keepArguments(const Unknown *unknown, llvm::ArrayRef<bool> isKept);

  // Guesses.cpp
  std::pair<const Type *, const Type *> flexibleFirst(const Equation &equation);
  bool canCurry(const Type *flexible, const Type *other);
  bool canProject(const Type *argument, const Kind *kind, const Type *rigid);
  bool canImitate(const Unknown *unknown, const Type *rigid);
  const Lineage *descend(const Unknown *parent, const Type *model);
  const Type *openHole(const Unknown *parent, const Kind *kind, const Lineage *lineage,
                       const Kind *extra = nullptr);
  const Type *withHoles(const Type *head, const Kind *kind, const Unknown *parent,
                        const Lineage *lineage);
  const Type *imitation(const Unknown *unknown, const Type *rigid);
  bool makeConstant(const Type *flexible, const Type *value);

  Store &store;
  Rules rules;
  /// The pairs that the current `unify` has met, so that shared graphs are compared once.
  WalkMemo<std::pair<const Type *, const Type *>, bool> compared;
};

/// Whether a reduced type applies an unknown that must belong to a class.
inline bool isGuided(const Type *type) {
  return llvm::isa<App>(type) && flexibleHead(type) &&
         flexibleHead(type)->guide != Unknown::Guide::None;
}

/// The same, where the unknown may be any type function that has an instance.
inline bool isSelected(const Type *type) {
  return isGuided(type) && flexibleHead(type)->guide == Unknown::Guide::Instances;
}

/// The kind of the data type, synonym, eigenvariable or unknown at the head of a type.
const Kind *kindOfHead(const Type *type);

/// The last term that solved an unknown on the way to what `type` stands for.
const ast::Expr *fixedAt(const Type *type);

/// Whether both apply one constructor, in a way that is equal only if the arguments are.
bool haveSameInjectiveHead(const Type *left, const Type *right);

} // namespace hrc::elab
