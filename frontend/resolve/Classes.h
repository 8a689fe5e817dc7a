// Resolves class declarations. A class is the data type of its dictionaries, with a selector for
// each superclass and method.
#pragma once

#include "frontend/resolve/Values.h"

namespace hrc::resolve {

struct DeclaredClass {
  const Node *node;
  ast::TypeDecl *decl;
  TypeList superclasses = {};
};

inline Nodes classBody(const Node &node) { return node.parts.drop_front(3); }

/// Declares the methods, and adds the defaults to `top`.
void defineClasses(Resolver &r, llvm::MutableArrayRef<DeclaredClass> classes, TopLevel &top);

/// Visits the equations of each method that the body of a class or an instance defines, with the
/// position of the method in the class, and reports what else is bound there.
void forEachMethodDefinition(Resolver &r, Nodes body, const ast::Class &owner,
                             llvm::function_ref<void(uint32_t, Nodes)> visit);

} // namespace hrc::resolve
