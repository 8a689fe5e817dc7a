// The library's globals that Library.def names, found once.
#pragma once

#include "elab/fomega/Program.h"
#include "erase/core/Core.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringMap.h"

namespace hrc::erase {

enum class Handle : uint8_t {
#define HANDLE(handle, module, name) handle,
#include "erase/Library.def"
};

class Library {
public:
  explicit Library(const fw::Program &program);

  const fw::Global &operator[](Handle handle) const;
  /// The class that a handle is a method of.
  const fw::TypeDecl *classOf(Handle method) const;
  /// The function that a "located" builtin names.
  const fw::Global &located(llvm::StringRef name);

  core::Trait traitOf(const fw::Global &global) const;
  bool isTable(const fw::TypeDecl *decl) const { return tables.contains(decl); }
  /// The form of a list function that fusion needs. Null if it has none, or none is loaded.
  const fw::Global *fusedFormOf(const fw::Global &global) const { return forms.lookup(&global); }

private:
  const fw::Program &program;
  std::vector<const fw::Global *> handles;
  llvm::DenseMap<const fw::Global *, core::Trait> traits;
  llvm::DenseMap<const fw::Global *, const fw::Global *> forms;
  llvm::DenseSet<const fw::TypeDecl *> tables;
  llvm::StringMap<const fw::Global *> locatedFunctions;
};

} // namespace hrc::erase
