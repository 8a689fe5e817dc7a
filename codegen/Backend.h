// What the driver can ask of the back end. Each entry takes a Core program that the optimiser has
// finished with (at any level), and none shows LLVM's IR to its caller.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/raw_ostream.h"

#include <string>
#include <vector>

namespace hrc::core {
struct Program;
} // namespace hrc::core

namespace hrc::codegen {

struct Options {
  unsigned optLevel = 2;
  /// If set, is called with the name of each step as it ends, for `--time-passes`.
  llvm::function_ref<void(llvm::StringRef)> stepDone;
  /// Whether LLVM's whole O2 pipeline follows the few passes that run above level 0.
  bool wholePipeline = false;
};

struct RunOptions {
  /// The program's name, then its arguments.
  std::vector<std::string> arguments;
  /// The operands of `-l` and of `-L`.
  std::vector<std::string> libraries, libraryFolders;
  /// The caller goes on reading the standard input afterwards, so the program must not read ahead.
  bool sharesInput = false;
  /// If set, is called when compiling is over and the program is about to start.
  void (*beforeStart)() = nullptr;
};

/// Prints the program with its closures, thunks and allocations made explicit.
void printClosures(const core::Program &program, llvm::raw_ostream &out);

/// Prints LLVM IR, after LLVM's own passes for the level.
llvm::Error emitLlvm(const core::Program &program, const Options &options, llvm::raw_ostream &out);

/// Position-independent object files that together define `main`. Link them with
/// `cc OBJECTS libhrcRuntime.a -lm`; the C++ library is not needed.
llvm::Expected<std::vector<std::string>> emitObjects(const core::Program &program,
                                                     const Options &options);

/// Whether one of those objects does arithmetic on Integer, and so also needs `-lgmp`.
bool needsGmp(llvm::StringRef object);

/// Compiles the program in memory, runs it on the calling thread (on stacks of its own) and gives
/// its exit status. A run-time error, a full stack or heap, or `exitWith` ends the run and not the
/// process, and all its memory and files are released, so this can be called again and again.
/// So does Ctrl-C, with status 130.
/// The error, if any, is the user's: a library or a foreign function that cannot be found.
llvm::Expected<int> runInMemory(const core::Program &program, const Options &options,
                                const RunOptions &run);

} // namespace hrc::codegen
