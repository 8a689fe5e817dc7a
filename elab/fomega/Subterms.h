// For walks that care about few forms of term, and nothing about scopes.
#pragma once

#include "elab/fomega/Syntax.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::fw {

/// Visits the terms directly inside one.
void forEachSubterm(const Term *term, llvm::function_ref<void(const Term *)> visit);

} // namespace hrc::fw
