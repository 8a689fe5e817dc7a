// Resolves types and signatures.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

struct Signature {
  const ast::Type *type = nullptr;
  const ast::Type *written = nullptr; // without the implicit quantifiers
};
/// What the declaration of a constructor says besides its type.
struct Fields {
  llvm::SmallVector<bool> strict;
  llvm::SmallVector<const Token *> names;
  bool isSignature = false, isInfix = false, areStrictUnlessMarked = false;
};

/// `owner` is the declaration whose parameters they are, if any.
VarList bindTypeVars(Resolver &r, Nodes binders, const ast::TypeDecl *owner = nullptr);
void fieldTypes(Resolver &r, const Node &node, Fields &fields,
                llvm::SmallVectorImpl<const ast::Type *> &into);
/// With `fields`, it is the type of a constructor.
const ast::Type *resolveType(Resolver &r, const Node &node, Fields *fields = nullptr);
TypeList resolveTypes(Resolver &r, Nodes nodes);

/// Quantifies the variables that `resolve` meets and that are not in scope.
Signature quantify(Resolver &r, Span span, llvm::function_ref<const ast::Type *()> resolve);
Signature resolveSignature(Resolver &r, const Node &node, Fields *fields = nullptr);
/// The signature of each name of a declaration. An error in it is reported once.
void forEachSignature(Resolver &r, const Node &declaration,
                      llvm::function_ref<void(const Token &, const Signature &)> visit);
/// Brings variables into scope again. `isBody` if that is for a term below their binder.
void openVars(Resolver &r, llvm::ArrayRef<const ast::TypeVar *> vars, bool isBody);
/// Brings the variables of a signature's explicit `forall` into scope.
void openSignature(Resolver &r, const Signature &signature);

} // namespace hrc::resolve
