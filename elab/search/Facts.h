// What is known about each node of a module's syntax tree: first from a survey of a definition,
// then from the search. The search overwrites an entry whenever it passes the node again, so after
// a success the entries describe one derivation and need no undoing.
#pragma once

#include "elab/declare/Kinds.h"
#include "elab/search/Goal.h"

namespace hrc::elab {

struct ExprFacts {
  uint32_t order = 0; // the order in which a reader would check it
  const ast::Expr *parent = nullptr;
  const Type *type = nullptr; // under its abstractions and parameters. Of a list: that of an item
  const Link *abstractions = nullptr;
  const Link *instantiations = nullptr; // of a call
  const Link *parameters = nullptr;     // of a function
};

struct PatternFacts {
  uint32_t order = 0;
  const ast::Expr *owner = nullptr; // of a binding
  const Type *type = nullptr;
  const Link *instantiations = nullptr;
  const Link *hidden = nullptr;
};

struct LocalFacts {
  const Type *type = nullptr;
  const ast::Binding *unvisited = nullptr; // for the survey: its binding, until that is numbered
  const fw::Local *output = nullptr;
};

class Facts {
public:
  explicit Facts(const ast::Module &module)
      : exprs(module.exprCount), patterns(module.patternCount), locals(module.localCount) {}

  ExprFacts &operator[](const ast::Expr *expr) { return exprs[expr->id]; }
  PatternFacts &operator[](const ast::Pattern *pattern) { return patterns[pattern->id]; }
  LocalFacts &operator[](const ast::Local *local) { return locals[local->id]; }

  llvm::DenseMap<const ast::Type *, const Kind *> argumentKinds;

private:
  std::vector<ExprFacts> exprs;
  std::vector<PatternFacts> patterns;
  std::vector<LocalFacts> locals;
};

struct Survey {
  uint32_t size = 0;
  /// False if it holds or uses something with an error. A search would only add follow-on errors.
  bool isSound = true;
  /// False if it uses a value whose type is not known, so that it has no Fω term.
  bool isComplete = true;
  std::vector<const ast::HoleExpr *> holes;
};

/// Numbers the nodes of a group of definitions, and infers the kinds in their annotations.
Survey survey(llvm::ArrayRef<const ast::Value *> group, Facts &facts, KindInference &kinds,
              const Environment &environment);

void forEachLocal(const ast::Pattern *pattern, llvm::function_ref<void(const ast::Local *)> visit);

/// The local, if the pattern is nothing more.
const ast::Local *asVariable(const ast::Pattern *pattern);

/// The head of an application, or else the expression itself.
inline const ast::Expr *headOf(const ast::Expr *expr) {
  const auto *apply = llvm::dyn_cast<ast::ApplyExpr>(expr);
  return apply ? apply->head : expr;
}

inline llvm::ArrayRef<ast::Argument> argumentsOf(const ast::Expr *expr) {
  const auto *apply = llvm::dyn_cast<ast::ApplyExpr>(expr);
  return apply ? apply->arguments : llvm::ArrayRef<ast::Argument>();
}

} // namespace hrc::elab
