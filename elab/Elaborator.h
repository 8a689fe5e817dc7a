// Finds the Fω term that each definition leaves implicit, by the search of Peng Fu's "A Type
// Checking Algorithm for Higher-rank, Impredicative and Second-order Types". Nothing here is
// trusted: the proof checker verifies the result.
#pragma once

#include <cstdint>
#include <memory>

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace hrc {
class Diagnostics;
namespace ast {
struct Module;
struct Value;
} // namespace ast
namespace fw {
class Program;
struct Module;
struct Global;
} // namespace fw
} // namespace hrc

namespace hrc::elab {

enum class Rules : uint8_t { Paper, Full };

struct Options {
  Rules rules = Rules::Full;
  /// Steps that the search may spend on one definition. 0 chooses a limit from its size.
  uint64_t searchLimit = 0;
};

class Elaborator {
public:
  Elaborator(fw::Program &program, Diagnostics &diagnostics);
  ~Elaborator();

  /// Adds a module whose imports were added before. Its types and globals keep their positions.
  /// The definitions of a library module are left to `define`.
  ///
  /// The module may have errors. If any were reported, here or before, the result is for an editor
  /// only: a faulty definition has no body, and a type that is not known is null.
  fw::Module &add(const ast::Module &module, Options options = {});

  /// Gives a global of a library module its body. Returns false after reporting an error.
  bool define(const fw::Global &global);

  /// Prints the derivation of a value of a module that was added, also of a rejected one.
  void explain(const ast::Value &value, bool withAbandonedBranches, llvm::raw_ostream &out);

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace hrc::elab
