// Writes patterns. Fω has no views, and its literal patterns need no dictionary, so a view or an
// overloaded number becomes a variable and a guard. So does every pattern after it that evaluates
// anything, since matching must still go from left to right:
//
//   f 0 (x : xs) = e      becomes      f a b | a == 0, (x : xs) <- b = e
#pragma once

#include "elab/output/ProofWriter.h"

namespace hrc::elab {

using Guards = llvm::SmallVector<fw::Guard, 2>;

const fw::Local *writeLocal(ProofWriter &writer, const ast::Local *source);

/// Adds to `guards` what must be tested after these have matched.
llvm::ArrayRef<const fw::Pattern *>
writePatterns(ProofWriter &writer, llvm::ArrayRef<const ast::Pattern *> sources, Guards &guards);

/// The body of a clause whose patterns have left guards.
const fw::Term *behindGuards(const NodeMaker &at, Guards guards, const fw::Term *body,
                             const fw::Type *type);

/// A binding without its value. If the pattern has views, it is for a tuple of the variables
/// instead.
fw::Binding writeLazyPattern(ProofWriter &writer, const ast::Pattern *source);
/// The value for that binding, which has this `type`.
const fw::Term *viewedLazily(ProofWriter &writer, const ast::Pattern *source, const fw::Term *value,
                             const fw::Type *type);

/// Without those that leave nothing in the proof.
const ast::Pattern *withoutAnnotations(Facts &facts, const ast::Pattern *pattern);
bool canFail(const ast::Pattern *pattern);

} // namespace hrc::elab
