// Finds the matches in a term that the proof checker has accepted, with what is known around each.
#pragma once

#include "elab/fomega/kernel/Kernel.h"

namespace hrc::lint {

/// Is shown each `MatchTerm` with the types of its scrutinees, and each `GuardedTerm` that is not
/// the body of a clause. Meanwhile the kernel holds the equations that are in force there.
using MatchVisitor =
    llvm::function_ref<void(const fw::Term &, llvm::ArrayRef<const fw::Type *> scrutineeTypes)>;

/// Throws a `fw::Refusal` when the kernel's budget is spent.
void forEachMatch(fw::Kernel &kernel, const fw::Term *term, MatchVisitor visit);

} // namespace hrc::lint
