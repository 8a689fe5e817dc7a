// Turns object files into an executable, with the system's C compiler.
#pragma once

#include "driver/Settings.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

namespace hrc::driver {

/// The bytes of the executable. Leaves no file behind, even when interrupted.
llvm::Expected<std::string> link(llvm::ArrayRef<std::string> objects, const Settings &settings);

} // namespace hrc::driver
