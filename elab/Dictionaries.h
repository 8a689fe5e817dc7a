// The definitions that classes and instances stand for, and that have no source text.
#pragma once

#include "elab/Workspace.h"

namespace hrc::elab {

/// Finds the least contexts with which the module's `deriving` clauses get all that they need.
void inferDerivedContexts(const Workspace &workspace);

/// Gives an instance's dictionary its body. Fails if a superclass has no instance.
void defineDictionary(const Workspace &workspace, const ast::Value &dictionary);

/// Gives the selector of a method or of a superclass its body.
void defineSelector(const Workspace &workspace, const ast::Value &selector);

} // namespace hrc::elab
