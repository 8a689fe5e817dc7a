// The state that the typing rules share, and the steps that all of them take.
//
// A rule takes a goal as far as it goes without a choice: it adds subgoals to the agenda, closes
// the goal, or sets it aside. It returns false on a failure, which is then in `Prover::failure`,
// with its reason in `Store::why`.
#pragma once

#include "elab/search/Agenda.h"
#include "elab/search/Facts.h"
#include "elab/search/Observer.h"

namespace hrc::elab {

/// That of an unknown which other definitions of the module may solve.
inline constexpr Level ModuleLevel = 0;

/// The order of work. The rules are the same in each, apart from those that the paper lacks.
enum class Strategy : uint8_t {
  /// The paper's: depth first, choosing at once, and the argument with most arrows first.
  Paper,
  /// All that is forced first, and then whatever says most about an unknown. It finds the most.
  ProducersFirst,
  /// All that is forced first, and then in reading order. It blames the term that a reader would.
  LeftToRight,
};

/// The rules for what a definition leaves unsaid. If one reading fails another may be tried.
struct Reading {
  /// Which local bindings are generalised.
  enum class Locals : uint8_t { Shared, All, None };
  Locals generalises = Locals::Shared;
  /// As in the first release: `1` is an `Int`, `1.0` a `Double`, and a class does not keep an
  /// unknown from being polymorphic.
  bool hasPlainNumbers = false;
  /// Whether a term may be coerced: see `Subsumption.h`.
  bool coerces = false;
  /// Whether a term that meets an unknown may be generalised, as if a `let` had named it.
  bool generalisesTerms = false;
  /// How many quantifiers may be made up, where no signature or use supplies them.
  uint32_t inventions = 0;
  /// One literal that is read so, to find the message for a number in the wrong place.
  const Literal *plainNumber = nullptr;
};

struct Prover {
  Prover(Store &store, const Environment &environment, const ModuleInfo &module, Facts &facts,
         Strategy strategy, Reading reading, Observer *observer)
      : store(store), environment(environment), module(module), facts(facts), strategy(strategy),
        reading(reading), observer(observer),
        matcher(store, followsPaper() ? Rules::Paper : Rules::Full), agenda(store) {
    store.scope.level = ModuleLevel + 1;
  }

  bool followsPaper() const { return strategy == Strategy::Paper; }
  const Con *find(ast::WiredType handle) const { return environment.find(handle, module); }

  Store &store;
  const Environment &environment;
  const ModuleInfo &module;
  Facts &facts;
  Strategy strategy;
  Reading reading;
  Observer *observer;
  Matcher matcher;
  Agenda agenda;
  Failure failure;
  /// Whether a structural instance has been taken at a type that nothing settles.
  bool hasUnknownStructure = false;
  /// Whether several instances have fitted a type function. Making up a type would only hide that.
  bool hasMetRivals = false;
  /// Whether a match on a GADT has said anything.
  bool hasRefined = false;
  /// Whether constraints that still wait in the end are no failure, and are left as they are.
  bool leavesConstraints = false;
  /// If set, gets the constraints on type variables that nothing gives, which are then no failure.
  TypeList *missingContext = nullptr;

  /// The types of the group's definitions that have no signature, and what became of them.
  llvm::SmallDenseMap<const ast::Value *, const Type *> inferred;
  const Generalisation *generalisation = nullptr;
  /// The type variables that a signature or a pattern brings into a term.
  llvm::SmallDenseMap<const ast::TypeVar *, const Type *> scoped;
  /// The unknown that stands for each of the module's open types: see `OpenTypes.h`.
  llvm::MapVector<const Eigen *, const Type *> opened;
};

/// Sends the goal to the rule for its form.
bool runGoal(Prover &prover, const Goal &goal);

/// Makes the store look at types from where the goal stands.
void enter(Prover &prover, const Goal &goal);

/// Always returns false.
bool fail(Prover &prover, Failure::Form form, const Goal &goal);

/// Makes two types equal on behalf of a goal. The equations that need a choice become goals.
bool unify(Prover &prover, const Goal &goal, const Type *found, const Type *expected);

/// Deals with what the matcher left. `origin` must outlive the equations that are left over.
bool afterMatching(Prover &prover, const Comparison &origin, bool hasMatched);

/// A goal that stands where the store does.
CheckGoal subgoal(const Prover &prover, const ast::Expr *expr, const Type *type,
                  const Expectation *expectation = nullptr);

/// A type that is written inside a term.
const Type *writtenType(Prover &prover, const ast::Type *type);

/// A lasting type, with unknowns in place of the open types in it.
const Type *reopened(Prover &prover, const Type *type, Level level = ModuleLevel);

} // namespace hrc::elab
