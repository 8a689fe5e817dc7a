// Runs the system's C preprocessor, for the extension `CPP`.
#pragma once

#include "frontend/source/ProgramText.h"

namespace hrc {

class Diagnostics;

/// `options` are such as `-DNAME` and `-IFOLDER`. Included files are opened in `sources`. Nothing
/// comes back after an error.
std::optional<ProgramText> preprocess(const ProgramText &input, llvm::ArrayRef<std::string> options,
                                      SourceManager &sources, Diagnostics &diagnostics);

} // namespace hrc
