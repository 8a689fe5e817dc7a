// Enters a module's data types, synonyms, constructors and signatures into the environment, and
// declares them in the Fω program.
#pragma once

#include "elab/declare/Kinds.h"

namespace hrc::elab {

class Store;

void declareModule(ModuleInfo &module, Environment &environment, KindInference &kinds, Store &store,
                   Diagnostics &diagnostics);

} // namespace hrc::elab
