// Writes a result whole or not at all.
#pragma once

#include "llvm/ADT/StringRef.h"
#include <system_error>

namespace hrc::driver {

enum class FileKind : uint8_t { Data, Executable };

/// A reader of `path` sees what was there before or all of `bytes`, also if the disk fills, hrc is
/// interrupted or another hrc writes there too. A link is followed, a device or a pipe is written
/// in place, and `-` is standard output.
std::error_code writeOutput(llvm::StringRef path, llvm::StringRef bytes, FileKind kind);

} // namespace hrc::driver
