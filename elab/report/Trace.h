// Records what one search does, and prints it as a derivation for `hrc explain`.
//
// The search jumps between goals, so the record is a list in the order of time. Printing files each
// entry under its term, which gives the tree of the paper's rules.
#pragma once

#include "elab/report/TypePrinter.h"
#include "elab/search/Facts.h"

namespace hrc::elab {

class Trace {
public:
  Trace(Store &store, const Environment &environment)
      : store(store), environment(environment), printer(store, environment) {}

  void goal(const ast::Expr *expr, const Type *type);
  void rule(const ast::Expr *expr, llvm::StringRef name);
  void abstraction(const ast::Expr *expr, const Type *variable);
  void instantiation(const ast::Expr *expr, const Type *instance);
  /// Records the unknowns that the store has just solved.
  void solutions();
  void choice(const Goal &goal, Option option);
  void failure(const Failure &failure);

  size_t mark() const { return entries.size(); }
  /// Gives up all that was recorded since the mark, which begins with a choice.
  void abandon(size_t mark);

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
  TypePrinter printer;
  std::vector<Entry> entries;
};

} // namespace hrc::elab
