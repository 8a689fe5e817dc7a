// Judgements of a module that are policy, and that the soundness of its types does not rest on.
#pragma once

#include "elab/fomega/Program.h"
#include "frontend/source/Diagnostics.h"

namespace hrc::lint {

/// Reports an error for each foreign function whose type C cannot have. The module need not be well
/// typed.
void checkForeignSignatures(fw::Program &program, const fw::Module &module,
                            Diagnostics &diagnostics);

/// Warns of clauses that no value reaches and, if `wantsComplete`, of matches that leave out a
/// case. The proof checker must have accepted the module.
void checkCoverage(fw::Program &program, const fw::Module &module, bool wantsComplete,
                   Diagnostics &diagnostics);

} // namespace hrc::lint
