// Fω as text: the `.fw` format of docs/fomega.md. Reading what was printed gives the same module,
// up to the names of bound variables.
#pragma once

#include "elab/fomega/Syntax.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <optional>
#include <string>

namespace hrc {
class Diagnostics;
class SourceFile;
} // namespace hrc

namespace hrc::fw {

class Program;

/// The version of the format that is printed, and the newest that is read.
inline constexpr int64_t FormatVersion = 1;

/// What a module exports.
struct Interface {
  const Module *module = nullptr;
  std::vector<const TypeDecl *> types;
  std::vector<const Constructor *> constructors;
  std::vector<const Global *> globals;
};

/// Makes sure that the named module is in the `Program`, as an `import` at this place would. It is
/// asked for the Prelude and for each import. Gives nothing after reporting an error.
using Importer = llvm::function_ref<std::optional<Interface>(Name module, Span where)>;

/// The text of a checked module. Gives nothing after reporting that it would be too large.
std::optional<std::string> printModule(const Program &program, const Module &module,
                                       Importer importer, Diagnostics &diagnostics);

/// Adds the module in a file to the program. It is not checked yet. Null after reporting an error.
const Module *readModule(Program &program, const SourceFile &file, Importer importer,
                         Diagnostics &diagnostics);

// For messages and the prompt: names are not qualified, and what is too long is cut short.
std::string showKind(const Kind *kind);
/// `enclosing` has the binders of any loose indices, the nearest last.
std::string showType(const Type *type, llvm::ArrayRef<const Type *> enclosing = {});
std::string showLiteral(const Literal &literal);
std::string showTypeDecl(const TypeDecl &decl);
std::string showGlobal(const Global &global);

} // namespace hrc::fw
