// Turns an object file into an executable, with the system's C compiler.
#pragma once

#include "driver/Settings.h"
#include "llvm/Support/Error.h"

namespace hrc::driver {

/// The bytes of the executable. Leaves no file behind, even when interrupted.
llvm::Expected<std::string> link(llvm::StringRef object, const Settings &settings);

} // namespace hrc::driver
