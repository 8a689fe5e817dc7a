// Running code in memory, for `hrc run`, `hrc eval` and the prompt.
#pragma once

#include "driver/Compilation.h"

namespace hrc::driver {

/// Compiles and runs `root`, after printing the diagnostics so far. `arguments` starts with the
/// program's name. Gives the program's exit status, or that of the compilation if it failed.
int execute(Compilation &compilation, const fw::Global &root, std::vector<std::string> arguments,
            bool printsResult = false);

/// Checks `text` in the scope of the module checked last, as the definition of `it`.
const fw::Global *checkExpression(Compilation &compilation, llvm::StringRef name,
                                  llvm::StringRef text);

/// Prints the normal form of a definition, or reports why there is none.
void printNormalForm(Compilation &compilation, const fw::Global &global);

} // namespace hrc::driver
