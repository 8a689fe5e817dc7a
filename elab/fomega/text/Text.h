// Fω as text: the `.fw` format of docs/fomega.md. Reading what was printed gives the same module,
// up to the names of bound variables.
#pragma once

#include "elab/fomega/Syntax.h"
#include "llvm/ADT/PointerUnion.h"

#include <functional>
#include <optional>
#include <string>

namespace hrc {
class Diagnostics;
class SourceFile;
} // namespace hrc

namespace hrc::fw {

class Program;

/// The version of the format that is printed, and the newest that is read.
inline constexpr int64_t FormatVersion = 2;

using Symbol = llvm::PointerUnion<const TypeDecl *, const Constructor *, const Global *>;

/// How the text of a module reaches the others. Each module that it gives is in the `Program`.
struct Importer {
  /// As an `import` at this place would. Null after reporting an error.
  std::function<const Module *(Name, Span)> import;
  /// `Released.M` for the library's `M`. Null if the first release had none.
  std::function<const Module *(Name)> importReleased;
  /// Nothing for an internal module of the library, whose exports may be unsafe.
  std::function<std::vector<Symbol>(const Module &)> exportsOf;
  /// What syntax stands for, as far as it is loaded.
  std::function<std::vector<Symbol>()> wired;
};

/// The text of a checked module. Gives nothing after reporting that it would be too large.
std::optional<std::string> printModule(const Program &program, const Module &module,
                                       const Importer &importer, Diagnostics &diagnostics);

/// Adds the module in a file to the program. It is not checked yet. Null after reporting an error.
const Module *readModule(Program &program, const SourceFile &file, const Importer &importer,
                         Diagnostics &diagnostics);

// For messages and the prompt: names are not qualified, and what is too long is cut short.
// A function of dictionaries is shown with a context.
std::string showKind(const Kind *kind);
/// `enclosing` has the binders of any loose indices, the nearest last.
std::string showType(const Type *type, llvm::ArrayRef<const Type *> enclosing = {});
std::string showLiteral(const Literal &literal);
std::string showTypeDecl(const TypeDecl &decl);
std::string showGlobal(const Global &global);

} // namespace hrc::fw
