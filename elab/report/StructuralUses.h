// In a `.hr` module `==`, `compare` and `show` work without an instance, by the value's structure.
// That is worth a warning where it cannot work, or may not do what an instance says.
#pragma once

#include "elab/output/ProofWriter.h"

namespace hrc::elab {

void warnOfStructuralUses(llvm::ArrayRef<StructuralUse> uses, Store &store,
                          const Environment &environment, const ModuleInfo &module,
                          Diagnostics &diagnostics);

} // namespace hrc::elab
