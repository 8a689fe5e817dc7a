// Records what one search does, and prints it as a derivation for `hrc explain`.
//
// The search jumps between goals, so the record is a list in the order of time. Printing files each
// entry under its term, which gives the tree of the paper's rules.
#pragma once

#include "elab/report/TypePrinter.h"
#include "elab/search/Facts.h"
#include "elab/search/Observer.h"

namespace hrc::elab {

class Trace final : public Observer {
public:
  Trace(Store &store, const Environment &environment, const ModuleInfo &module)
      : store(store), environment(environment), module(module), printer(store, environment) {}

  void goal(const ast::Expr *expr, const Type *type) override;
  void rule(const ast::Expr *expr, llvm::StringRef name) override;
  void abstraction(const ast::Expr *expr, const Type *variableOrConstraint) override;
  void instantiation(const ast::Expr *expr, const Type *instance) override;
  void instance(const ConstraintGoal &goal, const InstanceInfo &instance) override;
  void solutions() override;
  void choice(const Goal &goal, Option option) override;
  void failure(const Failure &failure) override;
  size_t mark() const override { return entries.size(); }
  void abandon(size_t mark) override;

  /// Prints the derivation of one term of the search.
  void print(const ast::Expr *root, Facts &facts, bool withAbandoned, llvm::raw_ostream &out) const;

private:
  struct Entry {
    /// A `Routine` choice is shown only beside the abandoned branches.
    enum class Form : uint8_t { Goal, Rule, Remark, Routine, Abandoned };
    Form form;
    const ast::Expr *expr;
    std::string text;
    std::vector<Entry> abandoned = {};
  };
  class Tree;

  void remark(const ast::Expr *expr, std::string text);
  std::string describe(const Goal &goal, Option option);

  Store &store;
  const Environment &environment;
  const ModuleInfo &module;
  TypePrinter printer;
  std::vector<Entry> entries;
};

} // namespace hrc::elab
