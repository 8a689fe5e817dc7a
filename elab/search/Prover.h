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

/// The order of work. The rules are the same in each, apart from those that the paper lacks.
enum class Strategy : uint8_t {
  /// The paper's: depth first, choosing at once, and the argument with most arrows first.
  Paper,
  /// All that is forced first, and then whatever says most about an unknown. It finds the most.
  ProducersFirst,
  /// All that is forced first, and then in reading order. It blames the term that a reader would.
  LeftToRight,
};

struct Prover {
  Prover(Store &store, const Environment &environment, const ModuleInfo &module, Facts &facts,
         Strategy strategy, Observer *observer)
      : store(store), environment(environment), module(module), facts(facts), strategy(strategy),
        observer(observer), matcher(store, followsPaper() ? Rules::Paper : Rules::Full),
        agenda(store) {}

  bool followsPaper() const { return strategy == Strategy::Paper; }

  Store &store;
  const Environment &environment;
  const ModuleInfo &module;
  Facts &facts;
  Strategy strategy;
  Observer *observer;
  Matcher matcher;
  Agenda agenda;
  Failure failure;
  /// The types of the group's definitions that have no signature.
  llvm::SmallDenseMap<const ast::Value *, const Type *> inferred;
  /// The type variables that a signature or a pattern brings into a term.
  llvm::SmallDenseMap<const ast::TypeVar *, const Type *> scoped;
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

const Type *typeOfLiteral(const Prover &prover, const Literal &literal);

} // namespace hrc::elab
