// Writes the Fω term of a definition, from its syntax tree and the facts that a successful search
// left. This is the proof that the paper builds up in its states, assembled at the end instead.
#pragma once

#include "elab/search/Facts.h"
#include "elab/types/Exporter.h"

namespace hrc::elab {

/// The unknowns that each definition of a recursive group is generalised over. Inside the group it
/// is used at exactly those.
using Generalised = llvm::DenseMap<const ast::Value *, llvm::SmallVector<const Unknown *, 4>>;

const fw::Term *writeTerm(const ast::Expr *expr, Facts &facts, const Generalised &generalised,
                          const Environment &environment, Exporter &exporter, fw::Program &program);

} // namespace hrc::elab
