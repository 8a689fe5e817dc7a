// The proof checker: verifies explicit Fω, and never searches or guesses. A declaration is checked
// when it is first used, so nothing has to be said about the modules that a checked one imports.
#pragma once

#include "elab/fomega/Syntax.h"

#include <memory>

namespace hrc {
class Diagnostics;
} // namespace hrc

namespace hrc::fw {

class Program;
struct Kernel;

/// Each but the first comes with an error in the diagnostics. A later one is worse.
enum class Verdict : uint8_t {
  Accepted,
  Unsupported, // a newtype that cannot be compiled: the user's error
  TooLarge,    // the types take too many steps to compare: the user's error
  Wrong,       // ill typed: the user's error in a `.fw` file, and a bug in hrc otherwise
};

class Checker {
public:
  Checker(Program &program, Diagnostics &diagnostics);
  ~Checker();

  /// Checks the declarations of a module and, unless it is a library module, every definition.
  Verdict checkModule(const Module &module);
  /// Checks one definition, such as that of a library value which has just been given its body.
  Verdict checkGlobal(const Global &global);

private:
  std::unique_ptr<Kernel> kernel;
  Diagnostics &diagnostics;
};

} // namespace hrc::fw
