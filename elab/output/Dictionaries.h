// Writes dictionaries, the binders that take them, and the literals that need them.
#pragma once

#include "elab/output/ProofWriter.h"

namespace hrc::elab {

const fw::Term *writeEvidence(const NodeMaker &at, const Evidence &evidence);

/// Makes the local for a dictionary that is given.
const fw::Local *bindDictionary(ProofWriter &writer, const Evidence &parameter);

/// Names what has been abstracted, before the term that is under it is written.
void nameBinders(ProofWriter &writer, const Link *abstractions);
const fw::Term *underBinder(const NodeMaker &at, const Link &binder, const fw::Term *body);
const fw::Term *underBinders(const NodeMaker &at, const Link *abstractions, const fw::Term *body);

/// Applies a term to the type or the dictionary of a link, or casts it.
const fw::Term *applyLink(const NodeMaker &at, const fw::Term *function, const Link &link);

/// What a literal comes to without a dictionary. Nothing if it needs `number`.
std::optional<Literal> plainLiteral(const NodeMaker &at, const Literal &literal,
                                    const Evidence *number);
const fw::Term *writeLiteral(const NodeMaker &at, const Literal &literal, const Evidence *number);

/// The type that a constraint of one parameter is on.
const Type *subjectOf(ProofWriter &writer, const Evidence &evidence);

/// `arguments` are the class's, under the `abstractions` of the instance's type.
const fw::Term *writeDictionary(ProofWriter &writer, const ast::Instance &instance,
                                const Link *abstractions, const TypeList &arguments,
                                llvm::ArrayRef<const Evidence *> superclasses);

/// `type` is what remains of the selector's under the `abstractions` of the class's parameters.
const fw::Term *writeSelector(ProofWriter &writer, const ast::Value &selector,
                              const Link *abstractions, const Arrow &type);

} // namespace hrc::elab
