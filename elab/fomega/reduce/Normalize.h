// The normal form of a definition, as `--normalize` prints it: reduced also under lambdas.
#pragma once

#include "elab/fomega/Program.h"
#include "llvm/Support/Error.h"

#include <string>

namespace hrc::reduce {

struct Options {
  uint64_t stepLimit = 0;
  /// Gives a global its body, if it has none yet. Returns false after reporting an error.
  llvm::function_ref<bool(const fw::Global &)> define;
};

/// The error says why there is none, or is empty if `define` has.
llvm::Expected<std::string> normalForm(fw::Program &program, const fw::Global &global,
                                       const Options &options);

} // namespace hrc::reduce
