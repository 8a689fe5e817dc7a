// What is known about each node of a module's syntax tree: first from a survey of a definition,
// then from the search. The search overwrites an entry whenever it passes the node again, so after
// a success the entries describe one derivation and need no undoing.
#pragma once

#include "elab/declare/Kinds.h"
#include "elab/search/Goal.h"

namespace hrc::elab {

struct Generalisation;

/// Local bindings without signatures that use one another.
struct BindingGroup {
  llvm::SmallVector<const ast::Binding *, 1> bindings;
  bool bindsOnlyVariables = true;
  bool isRecursive = false;
  /// Whether it may be used at several types. If not, generalising it would only cost time.
  bool isShared = false;
};

struct ExprFacts {
  uint32_t order = 0; // the order in which a reader would check it
  const ast::Expr *parent = nullptr;
  const Type *type = nullptr; // under its abstractions and parameters. Of a list: that of an item
  const Generalisation *generalisation = nullptr; // if it was generalised where it stands
  Coercion coercion = {};                         // only a call has more than abstractions
  const Link *parameters = nullptr;               // of a function
  const Evidence *number = nullptr; // of a literal that is overloaded: its `Num` or `Fractional`
};

struct PatternFacts {
  uint32_t order = 0;
  const ast::Expr *owner = nullptr; // of a binding
  const Type *type = nullptr;
  const Link *instantiations = nullptr;
  bool isWitness = false; // of a `WholeEquation`, so that its value needs a name:
  const fw::Local *output = nullptr;
  /// Of a binding: its first member is the whole value, and the others are the variables.
  const Generalisation *generalisation = nullptr;
  const Coercion *coercion = nullptr; // of the value, to an annotation
  const Type *matched = nullptr;      // the type that a constructor sees, after those:
  const Link *casts = nullptr;        // of the value, before a constructor matches it
  const Link *hidden = nullptr;       // types and dictionaries
  const Evidence *number = nullptr, *equality = nullptr; // of a literal that is overloaded
};

struct LocalFacts {
  const Type *type = nullptr;
  const ast::Binding *unvisited = nullptr; // for the survey: its binding, until that is numbered
  const Generalisation *generalisation = nullptr; // of its group
  uint32_t member = 0;                            // its place in that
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
  /// By the first binding of a `let`. A group comes after those that it uses.
  llvm::DenseMap<const ast::Binding *, std::vector<BindingGroup>> groups;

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
  bool hasSharedBindings = false, hasUnsharedBindings = false;
  std::vector<const ast::HoleExpr *> holes;
};

/// Numbers the nodes of a group of definitions, and infers the kinds in their annotations.
Survey survey(llvm::ArrayRef<const ast::Value *> group, Facts &facts, KindInference &kinds,
              const Environment &environment);

llvm::ArrayRef<const ast::Pattern *> partsOf(const ast::Pattern *pattern);

void forEachLocal(const ast::Pattern *pattern, llvm::function_ref<void(const ast::Local *)> visit);

/// The local, if the pattern is nothing more.
const ast::Local *asVariable(const ast::Pattern *pattern);

/// A method goes by its class's name for it, whichever instance defines it.
inline Name writtenName(const ast::Value &value) {
  const bool isMethod = value.role == Role::InstanceMethod || value.role == Role::Default;
  return isMethod ? value.owner->methods[value.member].selector->name : value.name;
}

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
