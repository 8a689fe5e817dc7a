// The steps that `hrc run`, `eval` and `explain` share with the prompt.
#pragma once

#include "driver/Compilation.h"

namespace hrc::driver {

/// A `Program` drops the result of its action, and the others print it. At the `Prompt`, standard
/// input has more readers than the program.
enum class Purpose : uint8_t { Program, Expression, Prompt };

/// Compiles and runs `root`, after printing the diagnostics so far. `arguments` starts with the
/// program's name. Gives the program's exit status, or that of the compilation if it failed.
int execute(Compilation &compilation, const fw::Global &root, std::vector<std::string> arguments,
            Purpose purpose);

/// Checks a file for a command that needs its names, which a `.fw` file does not keep.
bool checkSourceFile(Compilation &compilation, llvm::StringRef path);

/// What a name means in a module. An operator may stand in parentheses. Null if it is not there.
const Entity *lookupWritten(const Compilation &compilation, const ast::Module &module,
                            Namespace space, llvm::StringRef name);

/// Checks `text` in the scope of the module checked last, as the definition of `it`. If it
/// `isGeneral`, its constraints are kept in its type and not defaulted, so it cannot be run.
const fw::Global *checkExpression(Compilation &compilation, llvm::StringRef name,
                                  llvm::StringRef text, bool isGeneral = false);

/// Prints the normal form of an expression, or reports why there is none.
void printNormalForm(Compilation &compilation, llvm::StringRef name, llvm::StringRef text);

} // namespace hrc::driver
