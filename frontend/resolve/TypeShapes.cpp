#include "frontend/resolve/TypeShapes.h"

namespace hrc::resolve {

const ast::TypeDecl *TypeSpine::decl() const {
  const auto *name = dyn_cast<ast::ConType>(head);
  return name ? name->decl : nullptr;
}

TypeSpine spineOf(const ast::Type *type) {
  TypeList arguments;
  while (const auto *app = dyn_cast<ast::AppType>(type)) {
    arguments.push_back(app->argument);
    type = app->function;
  }
  return {type, TypeList(llvm::reverse(arguments))};
}

TypeParts takeApart(const ast::Type *type, size_t maxParameters) {
  TypeParts parts;
  while (true) {
    const auto *arrow = dyn_cast<ast::ArrowType>(type);
    if (const auto *forall = dyn_cast<ast::ForallType>(type)) {
      parts.vars.push_back(forall->var);
      type = forall->body;
    } else if (arrow && (arrow->isContext || parts.parameters.size() < maxParameters)) {
      (arrow->isContext ? parts.constraints : parts.parameters).push_back(arrow->from);
      type = arrow->to;
    } else {
      parts.result = type;
      return parts;
    }
  }
}

void forEachPart(const ast::Type *type, llvm::function_ref<void(const ast::Type *)> visit) {
  visit(type);
  if (const auto *app = dyn_cast<ast::AppType>(type)) {
    forEachPart(app->function, visit);
    forEachPart(app->argument, visit);
  } else if (const auto *arrow = dyn_cast<ast::ArrowType>(type)) {
    forEachPart(arrow->from, visit);
    forEachPart(arrow->to, visit);
  } else if (const auto *forall = dyn_cast<ast::ForallType>(type)) {
    forEachPart(forall->body, visit);
  } else if (const auto *lambda = dyn_cast<ast::LambdaType>(type)) {
    forEachPart(lambda->body, visit);
  }
}

VarSet variablesIn(llvm::ArrayRef<const ast::Type *> types) {
  VarSet vars;
  for (const ast::Type *type : types)
    forEachPart(type, [&](const ast::Type *part) {
      if (const auto *use = dyn_cast<ast::VarType>(part))
        vars.insert(use->var);
    });
  return vars;
}

} // namespace hrc::resolve
