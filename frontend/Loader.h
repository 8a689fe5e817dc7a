// The frontend's entry: finds, parses and resolves a file and the modules that it imports.
//
// Errors go to the diagnostics, and a module comes back whenever its file could be read. The
// loader owns the modules.
#pragma once

#include "frontend/ast/Ast.h"
#include <memory>
#include <string>
#include <vector>

namespace hrc {

class Diagnostics;
class SourceFile;
class SourceManager;

struct SearchPaths {
  std::vector<std::string> includes; // `-I`, searched after the folder of the root file
  std::string library;               // the standard library, searched last
};

/// What a top-level name stands for: one of a value, a constructor and a type.
struct Entity {
  Name name;
  Span span;
  const ast::Module *module = nullptr;
  const ast::Value *value = nullptr;
  const ast::Constructor *constructor = nullptr;
  const ast::TypeDecl *type = nullptr;
  const ast::TypeDecl *owner = nullptr; // of a constructor or a field
  Fixity fixity;
  bool hasFixity = false; // it was declared
};

/// A name as it is written somewhere, and its definition.
struct Reference {
  Span use, definition;
};

enum class Namespace : uint8_t { Term, Type };

class Loader {
public:
  Loader(SourceManager &sources, Diagnostics &diagnostics, SearchPaths paths);
  ~Loader();

  /// Loads a root file. Null, after an error without a span, if it cannot be read.
  const ast::Module *loadFile(llvm::StringRef path);
  /// The same for text that is in no file. Its imports are looked for beside `name`.
  const ast::Module *loadText(llvm::StringRef name, llvm::StringRef text);
  /// Loads the module `A.B` as if the root file `importer` imported it at `span`. Null, after an
  /// error, if there is none. For `.fw` files, which also ask for "Prelude" this way. They name
  /// exactly the module that they mean, so `Hr.M` is open to them and `M` is never redirected.
  const ast::Module *loadImport(Name name, Span span, llvm::StringRef importer);

  /// `Released.M` for the library's `M`: its names as they were first released. Null, without an
  /// error, if the first release had no `M`.
  const ast::Module *loadReleased(Name name);

  /// A new module of the imports and declarations in `text`. It sees all that `base` sees, also
  /// what `base` does not export, and its own names shadow those. `base` is its first import.
  /// It has the dialect of `base`, with the extended defaults of a REPL.
  const ast::Module *extend(const ast::Module &base, llvm::StringRef name, llvm::StringRef text);
  /// The same for an expression, which becomes the only value, `it`, and has no signature. An `it`
  /// in the expression is that of `base`. With `isGeneral` there is no monomorphism restriction.
  const ast::Module *extendWithExpression(const ast::Module &base, llvm::StringRef name,
                                          llvm::StringRef text, bool isGeneral = false);
  /// The same for a type, which becomes the only type, the synonym `It`.
  const ast::Module *extendWithType(const ast::Module &base, llvm::StringRef name,
                                    llvm::StringRef text);

  /// Every module so far, by `index`: imports come first, and the first is `wired::Module`.
  llvm::ArrayRef<const ast::Module *> modules() const;
  const SourceFile &fileOf(const ast::Module &module) const;

  llvm::ArrayRef<const Entity *> exports(const ast::Module &module) const;
  /// What `x` or `M.x` means at the top level of a module. Null if it is unknown or ambiguous.
  const Entity *lookup(const ast::Module &module, Namespace space, llvm::StringRef name) const;
  /// Every name that can be written there, qualified or not, in alphabetical order.
  struct Visible {
    std::string name;
    const Entity *entity;
  };
  std::vector<Visible> visibleNames(const ast::Module &module) const;

  /// For an editor: has modules that are loaded from now on remember where each name leads.
  void keepReferences();
  llvm::ArrayRef<Reference> references(const ast::Module &module) const;

private:
  struct State;
  std::unique_ptr<State> state;
};

/// Whether text typed at a prompt is imports or declarations, rather than an expression.
bool startsDeclaration(llvm::StringRef text);

} // namespace hrc
