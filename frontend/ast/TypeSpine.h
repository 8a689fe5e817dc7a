// Looks one level into a type, as it is written.
#pragma once

#include "frontend/ast/Ast.h"
#include "llvm/ADT/SmallVector.h"

namespace hrc::ast {

using TypeList = llvm::SmallVector<const Type *, 4>;

/// A head that is no application, and its arguments.
struct Spine {
  const Type *head = nullptr;
  TypeList arguments;

  /// These are null if the head is something else.
  const TypeDecl *decl() const {
    const auto *name = llvm::dyn_cast<ConType>(head);
    return name ? name->decl : nullptr;
  }
  const TypeVar *var() const {
    const auto *use = llvm::dyn_cast<VarType>(head);
    return use ? use->var : nullptr;
  }
};

inline Spine spineOf(const Type *type) {
  TypeList arguments;
  for (; const auto *app = llvm::dyn_cast<AppType>(type); type = app->function)
    arguments.push_back(app->argument);
  return {type, TypeList(llvm::reverse(arguments))};
}

/// The types directly inside a type, from left to right.
inline TypeList partsOf(const Type *type) {
  if (const auto *app = llvm::dyn_cast<AppType>(type))
    return {app->function, app->argument};
  if (const auto *arrow = llvm::dyn_cast<ArrowType>(type))
    return {arrow->from, arrow->to};
  if (const auto *forall = llvm::dyn_cast<ForallType>(type))
    return {forall->body};
  if (const auto *lambda = llvm::dyn_cast<LambdaType>(type))
    return {lambda->body};
  return {};
}

} // namespace hrc::ast
