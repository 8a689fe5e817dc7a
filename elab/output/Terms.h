// Writes terms, from their syntax trees and the facts of a successful search.
#pragma once

#include "elab/output/ProofWriter.h"

namespace hrc::elab {

/// One of the top-level definitions that the search was about.
const fw::Term *writeDefinition(ProofWriter &writer, llvm::ArrayRef<const ast::Value *> group,
                                size_t member);

const fw::Term *writeTerm(ProofWriter &writer, const ast::Expr *expr);

} // namespace hrc::elab
