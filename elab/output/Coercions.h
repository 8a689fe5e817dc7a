// Writes the coercions of `search/Subsumption.h`.
#pragma once

#include "elab/output/ProofWriter.h"

namespace hrc::elab {

/// The term that `write` makes, coerced. The coercion's own layers are left to the caller.
const fw::Term *writeCoerced(const NodeMaker &at, const Coercion &coercion,
                             llvm::function_ref<const fw::Term *()> write);

/// The same, with those too.
const fw::Term *writeWithLayers(const NodeMaker &at, const Coercion &coercion,
                                llvm::function_ref<const fw::Term *()> write);

bool isIdentity(const Coercion &coercion);

const fw::Term *writeCast(const NodeMaker &at, const Link &link, const fw::Term *term);

} // namespace hrc::elab
