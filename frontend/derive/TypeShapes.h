// Takes types apart as deriving needs: through synonyms and type lambdas, and before their kinds
// are known. An ill-kinded type may unfold for ever, so the work is limited.
#pragma once

#include "frontend/ast/AstBuilder.h"
#include "frontend/ast/TypeSpine.h"
#include "llvm/ADT/DenseMap.h"

namespace hrc::derive {

using Types = llvm::SmallVector<const ast::Type *, 4>;
using TypeVars = llvm::SmallVector<const ast::TypeVar *, 4>;
using Substitution = llvm::SmallDenseMap<const ast::TypeVar *, const ast::Type *>;

/// `forall vars . contexts => fields -> result`, in any order of the first three.
struct Telescope {
  TypeVars vars;
  Types contexts, fields;
  ast::Spine result;
};

/// A constructor of a data type at certain arguments.
struct Alternative {
  const ast::Constructor *constructor;
  Types fields, contexts;
  bool hidesTypes = false;
  bool refinesTypes = false;
  bool refinesLast = false;  // the data type's last argument
  bool isImpossible = false; // at these arguments

  bool isPlain() const { return !hidesTypes && !refinesTypes && contexts.empty(); }
};

class TypeShapes {
public:
  explicit TypeShapes(const ast::AstBuilder &build) : build(build) {}

  /// The spine whose head is no synonym or lambda that could take its arguments.
  ast::Spine unfold(const ast::Type *type);
  const ast::Type *substitute(const ast::Type *type, const Substitution &substitution);
  bool mentions(const ast::Type *type, const ast::TypeVar *var);
  /// Types with a quantifier or a lambda are never found equal.
  bool areEqual(const ast::Type *left, const ast::Type *right);
  Telescope telescopeOf(const ast::Type *type);
  Alternative alternativeOf(const ast::Constructor &constructor,
                            llvm::ArrayRef<const ast::Type *> arguments);
  /// The type of a method or a superclass, given its selector and the class's arguments.
  const ast::Type *memberType(const ast::Value &selector,
                              llvm::ArrayRef<const ast::Type *> arguments);

  /// From then on, every type unfolds to an invalid one.
  bool isExhausted() const { return steps > MaxSteps; }

  static constexpr size_t MaxSteps = 1'000'000;

private:
  const ast::AstBuilder &build;
  size_t steps = 0;
  llvm::DenseMap<std::pair<const ast::Type *, const ast::TypeVar *>, bool> mentioned;
};

} // namespace hrc::derive
