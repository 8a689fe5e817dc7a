// The middle of the pipeline, from a checked compilation to optimised Core.
#pragma once

#include "driver/Compilation.h"
#include "erase/core/Core.h"

namespace hrc::driver {

/// The program that runs or prints `root`; `erase::Options` explains `printsResult`. Null if the
/// compilation has failed, here or before.
std::unique_ptr<core::Program> lower(Compilation &compilation, const fw::Global &root,
                                     bool printsResult = false);

} // namespace hrc::driver
