// Arithmetic at compile time.
#pragma once

#include "codegen/opt/analysis/Basics.h"

namespace hrc::opt {

/// The result of a primitive, if its operands settle it and it does not fail.
std::optional<Atom> foldConstants(Op op, Atoms args);

} // namespace hrc::opt
