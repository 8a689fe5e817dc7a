// What the prompt knows, and what each kind of input does with it.
//
// A session is a chain of modules: the loaded file, and one more for each accepted declaration.
#pragma once

#include "driver/Compilation.h"

namespace hrc::driver {

class Session {
public:
  explicit Session(const Settings &settings);

  Compilation &compilation() { return *current; }
  std::vector<Loader::Visible> visibleNames() const;

  // These change the session. After an error in one, it is fit only for printing that error.
  /// Starts again from a file, or with an empty path from the Prelude alone.
  void load(llvm::StringRef path);
  void declare(llvm::StringRef text);
  bool parsesAsDeclarations(llvm::StringRef text);

  // These answer on standard output.
  void evaluate(llvm::StringRef expression);
  void showType(llvm::StringRef expression);
  void showKind(llvm::StringRef type);
  void showFomega(llvm::StringRef expression);
  void explain(llvm::StringRef expression);
  void normalize(llvm::StringRef expression);
  void showInfo(llvm::StringRef names);
  void browse(llvm::StringRef module);

private:
  const Entity *lookup(Namespace space, llvm::StringRef name) const;
  void printSignature(const Entity &entity) const;
  void printClass(const ast::Class &owner) const;
  void printInstances(const ast::TypeDecl &type) const;
  void printInfo(const Entity &entity) const;

  Settings settings;
  std::unique_ptr<Compilation> current;
  std::vector<const ast::Module *> chain;
};

} // namespace hrc::driver
