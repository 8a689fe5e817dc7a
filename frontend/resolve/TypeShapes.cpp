#include "frontend/resolve/TypeShapes.h"

namespace hrc::resolve {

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
  for (const ast::Type *part : partsOf(type))
    forEachPart(part, visit);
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
