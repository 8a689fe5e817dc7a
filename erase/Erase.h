// Turns proof-checked Fω into Core. Only what the root reaches is translated. Closed dictionaries
// are evaluated, types choose the code of the structural operations, and both are then dropped.
#pragma once

#include "frontend/source/Basics.h"

#include <functional>
#include <memory>
#include <string>

namespace hrc {
class Diagnostics;
namespace core {
struct Program;
} // namespace core
namespace fw {
class Program;
struct Global;
} // namespace fw
} // namespace hrc

namespace hrc::erase {

struct Options {
  /// Elaborates and proof-checks a defined global of a library module, and so gives it a body. It
  /// is called once for each one that is reached, and returns false after reporting an error.
  std::function<bool(const fw::Global &)> define;
  /// `FILE:LINE:COL` of a valid span, for the messages of the running program.
  std::function<std::string(Span)> describePosition;
  /// Whether to supply the forms of list functions that fusion needs: see core::Var::fused.
  bool withFusion = true;
  /// Whether a root of type `IO t` also prints its result, unless `t` is `()`, as a prompt does.
  bool printsResult = false;
};

/// The program that runs `root` if its type is `IO t`, and otherwise prints its value. The Prelude
/// must be among the modules. Warns of each postulate that is reached. Null after an error.
std::unique_ptr<core::Program> eraseProgram(fw::Program &program, const fw::Global &root,
                                            const Options &options, Diagnostics &diagnostics);

} // namespace hrc::erase
