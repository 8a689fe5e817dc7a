// The elaborator's types: shared graphs with free variables ("unknowns") and eigenvariables.
//
// A variable bound inside a type is a de Bruijn index. Synonyms stay folded, and a solved unknown
// stays in place and points to its solution, so undoing a solution restores every type at once.
#pragma once

#include "elab/fomega/Syntax.h"
#include "llvm/ADT/SmallVector.h"

namespace hrc::ast {
struct Expr;
struct TypeDecl;
} // namespace hrc::ast

namespace hrc::elab {

using Kind = fw::Kind;
struct ClassInfo;
struct Given;
struct Reason;
struct Waiter;

/// The paper's scope value. An unknown may mention the eigenvariables at or below its own level.
using Level = uint32_t;

struct Type {
  enum class Form : uint8_t { Bound, Eigen, Unknown, Con, App, Arrow, Forall, Lambda };
  explicit Type(Form form) : form(form) {}

  const Form form;
  // These summarise the nodes below, without looking inside unknowns.
  bool hasUnknown = false;
  bool hasEigen = false;
  Level eigenLevel = 0;
  uint32_t looseIndices = 0; // one more than the largest index that no binder in here binds

  mutable uint32_t visit = 0; // the last walk that came by
  mutable uint32_t exportRound = 0;
  mutable const fw::Type *exported = nullptr;

  bool isConstant() const { return !hasUnknown && !hasEigen; }
  /// What stands leftmost in an application, or else the type itself.
  const Type *head() const;
};

struct Bound : FormOf<Type, Type::Form::Bound> {
  uint32_t index = 0;
};

/// A variable that stands for a type which the search may not choose.
struct Eigen : FormOf<Type, Type::Form::Eigen> {
  enum class Source : uint8_t { Forall, Pattern, Comparison, Inferred, Open };
  Name name;
  const Kind *kind = nullptr;
  Source source = Source::Forall;
  Span binder; // where the quantifier is written
  Span scope;  // the term or pattern that introduces it
  /// A pattern's hidden variable that the scrutinee's type gives away after all.
  mutable const Type *alias = nullptr;
  mutable bool mayBeRefined = false;
  /// What a context that came late says about it: see `assumeContext`.
  mutable const Given *givens = nullptr;
  mutable const fw::TypeVar *var = nullptr;
};

/// How an unknown came from imitation.
struct Lineage {
  const Type *root; // the unknown that the imitations began with
  /// That of the type which was imitated, if that was an imitation too.
  const Lineage *model;
  /// How many of the imitations since `root` copied, in the end, from `root` itself.
  unsigned cycles;
};

/// The paper's free variable.
struct Unknown : FormOf<Type, Type::Form::Unknown> {
  /// What the classes that it must belong to say about its solution.
  enum class Guide : uint8_t {
    None,
    Haskell, // it is no `forall`, and as a function it is a constructor without its last arguments
    Instances, // it may also be a type function that has an instance: see `classes/Selection.h`
  };
  Name name;
  const Kind *kind = nullptr;
  uint32_t number = 0;
  const Lineage *lineage = nullptr;
  bool isNote = false; // see `Store::because`

  mutable Guide guide = Guide::None;
  mutable const Reason *guidedBecause = nullptr;

  mutable const Type *solution = nullptr;
  mutable const Reason *solvedBecause = nullptr;
  mutable const ast::Expr *solvedAt = nullptr;
  /// Once solved, still an upper bound on the levels inside.
  mutable Level level = 0;
  mutable const Reason *loweredBecause = nullptr;

  /// No unknown in the solution has a smaller rank, which lets the occurs check stop early.
  mutable int64_t rank = 0;
  mutable bool isInSomeSolution = false;

  mutable const Waiter *waiters = nullptr;
  mutable uint32_t waiterCount = 0;
  /// Set while the search supposes that the solution will be a `forall`.
  mutable const Reason *awaitsForall = nullptr;
};

/// A data type or a synonym. There is one node for each.
struct Con : FormOf<Type, Type::Form::Con> {
  const fw::TypeDecl *decl = nullptr;
  const Type *definition = nullptr; // of a synonym
  ClassInfo *asClass = nullptr;
  const ast::TypeDecl *source = nullptr;
  /// Which of a synonym's first arguments can be read back from its expansion, a bit each.
  uint32_t injectiveArguments = 0;

  bool isInjectiveIn(size_t argument) const {
    return !definition || (argument < 32 && ((injectiveArguments >> argument) & 1U) != 0);
  }
};

struct App : FormOf<Type, Type::Form::App> {
  const Type *function = nullptr, *argument = nullptr;
  const Type *leftmost = nullptr;
  bool isScratch = false;
  mutable const Type *expansion = nullptr; // if `leftmost` is a synonym; kept in scratch nodes only
};

/// `from -> to`, or `from => to`, whose argument the search supplies.
struct Arrow : FormOf<Type, Type::Form::Arrow> {
  const Type *from = nullptr, *to = nullptr;
  bool isContext = false;
};

/// A `forall` or a type lambda.
struct Binder : Type {
  explicit Binder(Form form) : Type(form) {}
  static bool classof(const Type *type) {
    return type->form == Form::Forall || type->form == Form::Lambda;
  }
  Name name;
  Span span;
  const Kind *kind = nullptr;
  const Type *body = nullptr;
};

inline const Type *Type::head() const {
  const auto *app = llvm::dyn_cast<App>(this);
  return app ? app->leftmost : this;
}

inline bool isForall(const Type *type) { return type->form == Type::Form::Forall; }
inline bool isLambda(const Type *type) { return type->form == Type::Form::Lambda; }

inline bool isContext(const Type *type) {
  const auto *arrow = llvm::dyn_cast<Arrow>(type);
  return arrow && arrow->isContext;
}
/// Whether it starts with something that a term neither passes nor binds in writing.
inline bool isScheme(const Type *type) { return isForall(type) || isContext(type); }
inline const Arrow *asFunction(const Type *type) {
  return isContext(type) ? nullptr : llvm::dyn_cast<Arrow>(type);
}

/// What a type is under the notes that `Store::because` has put around it.
inline const Type *withoutNotes(const Type *type) {
  while (llvm::isa<Unknown>(type) && llvm::cast<Unknown>(type)->isNote)
    type = llvm::cast<Unknown>(type)->solution;
  return type;
}

/// The unknown at the head of a reduced type, if that is what stands there.
inline const Unknown *flexibleHead(const Type *type) {
  return llvm::dyn_cast<Unknown>(type->head());
}

using TypeList = llvm::SmallVector<const Type *, 4>;

/// What `head()` is applied to, from left to right.
TypeList argumentsOf(const Type *type);

/// The arguments of a reduced type, or the two sides of an arrow.
TypeList partsOf(const Type *type);

/// The unsolved unknowns in a resolved type, from left to right.
llvm::SmallVector<const Unknown *, 4> unknownsIn(const Type *type);

/// Whether it is a synonym with fewer arguments than its definition has parameters.
bool isPartialSynonym(const Type *type);

/// The kinds of the arguments that a type of this kind takes.
llvm::SmallVector<const Kind *, 4> parametersOf(const Kind *kind);

} // namespace hrc::elab
