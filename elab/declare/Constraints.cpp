#include "elab/declare/Constraints.h"
#include "frontend/ast/WiredTable.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/STLExtras.h"

using llvm::dyn_cast;

namespace hrc::elab {

static constexpr DiagnosticKind ClassAsType{
    "class-as-type", "`{0}` is a class, and a type is needed here\n"
                     "a constraint stands before `=>`, as in `{0} a => a -> a`"};
static constexpr DiagnosticKind TypeAsClass{"type-as-class",
                                            "`{0}` is a type, and a class is needed before `=>`"};

static const ast::TypeDecl *headOf(const ast::Type *type) {
  while (const auto *app = dyn_cast<ast::AppType>(type))
    type = app->function;
  const auto *con = dyn_cast<ast::ConType>(type);
  return con ? con->decl : nullptr;
}

static bool checkConstraint(const ast::Type *type, Diagnostics &diagnostics) {
  const ast::TypeDecl *head = headOf(type);
  if (!head || head->asClass || head->body)
    return true;
  const ast::WiredTable &wired = *head->module->wired;
  if (llvm::is_contained(wired.tuples, head) || head == wired[ast::WiredType::Equality])
    return true;
  diagnostics.report(type->span, TypeAsClass, head->name);
  return false;
}

/// With `isDictionary`, it is meant to end in a constraint.
static bool checkType(const ast::Type *type, bool isDictionary, Diagnostics &diagnostics) {
  if (const auto *forall = dyn_cast<ast::ForallType>(type))
    return checkType(forall->body, isDictionary, diagnostics);
  if (const auto *arrow = dyn_cast<ast::ArrowType>(type))
    return (arrow->isContext ? checkConstraint(arrow->from, diagnostics)
                             : checkType(arrow->from, false, diagnostics)) &&
           checkType(arrow->to, isDictionary, diagnostics);
  if (isDictionary)
    return checkConstraint(type, diagnostics);
  const ast::TypeDecl *head = headOf(type);
  if (head && head->asClass)
    diagnostics.report(type->span, ClassAsType, head->name);
  return !head || !head->asClass;
}

bool checkConstraints(const ast::Value &value, Diagnostics &diagnostics) {
  // A default has its method's signature, which is checked once.
  return value.role == Role::Default ||
         checkType(value.signature, value.role == Role::Instance || value.role == Role::Superclass,
                   diagnostics);
}

bool checkConstraints(const ast::Constructor &constructor, Diagnostics &diagnostics) {
  return constructor.owner->asClass || checkType(constructor.type, false, diagnostics);
}

} // namespace hrc::elab
