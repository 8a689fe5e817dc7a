// Rules let and let', and the goals of top-level definitions.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Adds the goals for one definition with a signature, or for a recursive group without.
void startGroup(Prover &prover, llvm::ArrayRef<const ast::Value *> group);

/// `rest` is the goal that stands in the scope of the bindings.
void checkBindings(Prover &prover, llvm::ArrayRef<ast::Binding> bindings, ClauseGoal rest);

} // namespace hrc::elab
