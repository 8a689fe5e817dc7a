// A class has kind `*` like the type of its dictionaries, so kinds do not tell a constraint from a
// type. These checks do, where a signature plainly has one for the other. They report and fail
// then.
#pragma once

#include "frontend/ast/Ast.h"

namespace hrc {
class Diagnostics;
} // namespace hrc

namespace hrc::elab {

bool checkConstraints(const ast::Value &value, Diagnostics &diagnostics);
bool checkConstraints(const ast::Constructor &constructor, Diagnostics &diagnostics);

} // namespace hrc::elab
