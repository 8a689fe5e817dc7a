// Rules let and let', and the goals of top-level definitions.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Adds the goal of a top-level definition whose type is known.
void startDefinition(Prover &prover, const ast::Value &value);
/// Adds the goals of definitions without signatures that use one another.
void startInference(Prover &prover, llvm::ArrayRef<const ast::Value *> group);

/// `rest` is the goal that stands in the scope of the bindings.
void checkBindings(Prover &prover, llvm::ArrayRef<ast::Binding> bindings, ClauseGoal rest);

/// Adds the goals of the groups up to one that is to be generalised, and waits with that.
void checkGroups(Prover &prover, LetGoal goal);
/// Checks the first group in a region of its own, and then goes on with the generalisation, if any.
void inferGroup(Prover &prover, const LetGoal &goal);
void finishGroup(Prover &prover, LetGoal goal, const Generalisation *generalisation);

/// The same two steps for a term that no binding names.
bool inferTerm(Prover &prover, const CheckGoal &goal);
bool finishTerm(Prover &prover, const Region &region, const Generalisation *generalisation);

} // namespace hrc::elab
