// Tells whether a variable is used at most once on every path.
#pragma once

#include "codegen/opt/analysis/Basics.h"

#include "llvm/ADT/DenseSet.h"

namespace hrc::opt {

/// The functions that are entered at most once for each time that their expression is run.
using OneShots = llvm::DenseSet<const Lambda *>;

/// It gives up, and answers no, after looking at `steps` nodes of the scope.
bool isUsedOncePerPath(const Var *var, Expr *scope, unsigned steps, const OneShots &oneShots = {});

} // namespace hrc::opt
