// Resolves equations, and the definitions of a `let` or `where`.
#pragma once

#include "frontend/resolve/Types.h"

namespace hrc::resolve {

inline constexpr DiagnosticKind SignatureTwice{"signature-twice", "`{0}` has two signatures"};
inline constexpr DiagnosticKind LoneFixity{"lone-fixity",
                                           "`{0}` has a fixity here, but is not defined here"};

/// Removes the equations of one function, or else one other declaration, from the front.
Nodes takeGroup(Nodes &declarations);
const ast::Expr *resolveEquations(Resolver &r, Nodes group, const Signature &signature);
void reportLoneSignature(Resolver &r, const Token &name, Nodes declarations);
llvm::ArrayRef<ast::Binding> resolveBindings(Resolver &r, const Node &block);

} // namespace hrc::resolve
