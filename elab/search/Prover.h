// The typing rules. `run` takes a goal as far as it goes without a choice: it adds subgoals to the
// agenda, closes the goal, or sets it aside. For a goal that was set aside, `options` lists the
// ways on and `take` follows one. Which to try, and when, is left to the search.
#pragma once

#include "elab/search/Agenda.h"
#include "elab/search/Facts.h"

namespace hrc::elab {

class Trace;

/// The order of work. The rules are the same in each, apart from those that the paper lacks.
enum class Strategy : uint8_t {
  /// The paper's: depth first, choosing at once, and the argument with most arrows first.
  Paper,
  /// All that is forced first, and then whatever says most about an unknown. It finds the most.
  ProducersFirst,
  /// All that is forced first, and then in reading order. It blames the term that a reader would.
  LeftToRight,
};

class Prover {
public:
  Prover(Store &store, const Environment &environment, const ModuleInfo &module, Facts &facts,
         Strategy strategy, Trace *trace);

  /// Adds the goals for one definition with a signature, or for a recursive group without.
  void start(llvm::ArrayRef<const ast::Value *> group);

  /// These return false on a failure, which is then in `failure`, with its reason in `store.why`.
  bool run(const Goal &goal);
  bool take(Waiting &waiting, Option option, const Reason *why);
  /// Best first. Leaves in `store.why` what the list depends on.
  OptionList options(const Goal &goal);

  bool followsPaper() const { return strategy == Strategy::Paper; }

  Agenda agenda;
  Failure failure;
  /// The types of the group's definitions that have no signature.
  llvm::SmallDenseMap<const ast::Value *, const Type *> inferred;

private:
  using VariableMaker = llvm::function_ref<const Type *(const Binder &)>;

  // Prover.cpp
  void enter(const Goal &goal);
  bool fail(Failure::Form form, const Goal &goal);
  bool unify(const Goal &goal, const Type *found, const Type *expected);
  bool afterMatching(const Goal &origin, bool hasMatched);
  const Type *openForalls(const Type *type, uint32_t count, VariableMaker make);
  const Type *instantiate(const Type *type, const Link *&links, uint32_t position,
                          uint32_t count = Option::All);
  void abstract(Goal &goal, uint32_t count = Option::All);
  const Type *written(const ast::Type *type);
  const Type *typeOf(const Literal &literal) const;
  Goal subgoal(const ast::Expr *expr, const Type *type, const Expectation *expectation = nullptr);
  Goal signedGoal(const ast::Expr *expr, const ast::Type *signature, const Type *type, Name name);

  // Terms.cpp
  bool check(Goal goal);
  bool checkFunction(Goal goal);
  bool checkBlock(const Goal &goal);
  void checkCase(const Goal &goal, const ast::CaseExpr &node);
  void checkBindings(llvm::ArrayRef<ast::Binding> bindings, Goal rest);
  void pushClauses(const Goal &goal, llvm::ArrayRef<ast::Clause> clauses,
                   llvm::ArrayRef<const Type *> types);

  // Spines.cpp
  bool startSpine(Goal goal);
  const Type *typeOfHead(const ast::Expr *head);
  const Type *typeOfGlobal(const ast::Value *value);
  bool applyType(Goal &goal);
  bool checkSpine(Goal goal);
  void checkArgumentsAhead(Goal &goal);
  void pushArguments(llvm::ArrayRef<Goal> arguments);
  void pushInPaperOrder(llvm::ArrayRef<Goal> goals);
  bool checkResult(Goal goal);
  bool closeResult(const Goal &goal);
  bool checkRestriction(const Goal &goal);

  // Clauses.cpp
  enum class Progress : uint8_t { Done, Blocked, Failed };
  bool checkClause(Goal goal, bool mayGuess);
  bool checkGuard(Goal goal);
  Progress matchPattern(Goal &goal, bool mayGuess);
  Progress matchConstructor(Goal &goal, const ast::ConPattern &pattern, bool mayGuess);
  void openConstructor(Goal &goal, const ast::ConPattern &pattern, const TypeList &arguments);
  Progress matchIndex(Goal &goal, bool mayGuess);
  Progress guessIndex(Goal &goal, const Type *index, const Type *actual);
  bool learn(Goal &goal, const Type *variable, const Type *value);
  bool mentions(const Type *type, const Eigen *variable);

  // Choices.cpp
  Urgency adjust(Urgency urgency, const Type *flexible);
  bool waitFor(const Goal &goal, const Type *flexible, Urgency urgency);
  bool waitWithResult(const Goal &goal, const Type *found, const Type *expected);
  void waitWithEquation(const Goal &origin, const Equation &equation);
  uint32_t orderOf(const Goal &goal);
  bool prefersForall(const Goal &goal);
  OptionList spineOptions(const Goal &goal);
  OptionList resultOptions(const Goal &goal);
  OptionList monomorphicOptions(const Type *found, const Type *expected);
  uint32_t countForalls(const Type *type);
  bool proceed(Goal goal);
  bool makeArrow(const Goal &goal, const Type *&type);

  Store &store;
  const Environment &environment;
  const ModuleInfo &module;
  Facts &facts;
  Strategy strategy;
  Trace *trace;
  Matcher matcher;
  /// The type variables that a signature or a pattern brings into a term.
  llvm::SmallDenseMap<const ast::TypeVar *, const Type *> scoped;
};

} // namespace hrc::elab
