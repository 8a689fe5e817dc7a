// Shows the outline of a term on one line, for derivations and messages.
#pragma once

#include "frontend/ast/Ast.h"
#include <string>

namespace hrc::elab {

/// Sugar shows as what it stands for. Parts that do not fit show as `...`.
std::string outline(const ast::Expr *expr);

/// The name of a variable or constructor, or else empty.
Name nameOf(const ast::Expr *expr);

/// How to speak of the function that a term calls.
std::string calleeOf(const ast::Expr *expr);

} // namespace hrc::elab
