// Reads the command line.
#pragma once

#include "driver/Settings.h"
#include "llvm/Support/Error.h"

namespace hrc::driver {

enum class Command : uint8_t { Compile, Run, Check, Eval, Explain, Repl, Lsp, Help, Version };

/// Where `Compile` stops.
enum class Product : uint8_t { Fomega, Core, Closures, Llvm, Executable };

struct Invocation {
  Command command = Command::Compile;
  /// As many as the command takes. For `Run`, the file and then the program's arguments.
  std::vector<std::string> operands;
  Settings settings;

  Product product = Product::Executable;
  std::string output;     // empty for the default
  bool normalize = false; // of `Eval`
  bool showAll = false;   // of `Explain`
};

/// `words` is without the program's name. An error is wrong usage.
llvm::Expected<Invocation> parseCommandLine(const std::vector<std::string> &words);

std::string helpText();

} // namespace hrc::driver
