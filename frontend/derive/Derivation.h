// One instance that is being derived, and the pieces of code that several classes need.
#pragma once

#include "frontend/derive/TypeShapes.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/Twine.h"

namespace hrc::derive {

using ast::WiredTerm;
using ast::WiredType;
using Exprs = llvm::SmallVector<const ast::Expr *, 4>;
using Clauses = llvm::SmallVector<ast::Clause, 4>;

struct Derivation {
  const ast::AstBuilder &build;
  TypeShapes &shapes;
  const ast::Class &owner;
  const ast::TypeDecl &subject;
  bool isStandalone;
  llvm::function_ref<bool(const ast::Constructor &)> canName;
  llvm::function_ref<bool(const ast::Class &, const ast::TypeDecl &)> hasInstance;
  TypeVars vars{};          // those of the instance
  Types classArguments{};   // before the last, which is the subject
  Types subjectArguments{}; // without the elements
  /// Stand for the arguments that the class leaves the subject to take: one for `Functor`.
  TypeVars elements{};
  llvm::SmallVector<Alternative> alternatives{};

  llvm::SmallVector<const ast::Expr *> methods{};
  Types needs{};
  std::string refusal{}; // why the instance cannot be derived

  void define(WiredTerm method, const ast::Expr *body);
  /// Asks for a constraint, unless it has variables that are not the instance's.
  void needConstraint(const ast::Type *constraint);
  /// The same for this class at `type`.
  void need(const ast::Type *type);
  void refuse(const llvm::Twine &reason);
  bool isEnumeration() const;
};

/// For a constructor that has the element where no class of containers reaches it.
void refuseMisplacedElement(Derivation &d, const Alternative &alternative);

/// A pattern for a constructor, with a variable for each field.
struct Opened {
  const ast::Pattern *pattern;
  llvm::SmallVector<const ast::Local *, 4> fields;
};
Opened open(const ast::AstBuilder &build, const ast::Constructor *constructor, size_t fieldCount);
inline Opened open(const Derivation &d, const Alternative &alternative) {
  return open(d.build, alternative.constructor, alternative.fields.size());
}

/// `\ x -> body(x)`, and the same with two variables.
const ast::Expr *lambda(const ast::AstBuilder &build,
                        llvm::function_ref<const ast::Expr *(const ast::Local *)> body);
const ast::Expr *
lambda2(const ast::AstBuilder &build,
        llvm::function_ref<const ast::Expr *(const ast::Local *, const ast::Local *)> body);
/// `case value of` with a clause for each alternative.
const ast::Expr *
matchEach(Derivation &d, const ast::Local *value,
          llvm::function_ref<const ast::Expr *(const Alternative &, const Opened &)> body);

/// The position of the value's constructor, an `Int`.
const ast::Expr *tagOf(const Derivation &d, const ast::Local *value);
/// `a && (b && c)`, or `True`.
const ast::Expr *conjunction(const ast::AstBuilder &build, llvm::ArrayRef<const ast::Expr *> tests);
/// `a (op) (b (op) c)`, of at least one.
const ast::Expr *joined(const ast::AstBuilder &build, WiredTerm op,
                        llvm::ArrayRef<const ast::Expr *> operands);
const ast::Expr *asInt(const ast::AstBuilder &build, const ast::Expr *value);
bool isTuple(const ast::AstBuilder &build, const ast::TypeDecl *decl);

} // namespace hrc::derive
