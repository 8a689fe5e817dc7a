// The library's globals that Library.def names, found once.
#pragma once

#include "elab/fomega/Program.h"
#include "erase/core/Core.h"

#include "llvm/ADT/DenseMap.h"

namespace hrc::erase {

enum class Handle : uint8_t {
#define HANDLE(handle, module, name) handle,
#include "erase/Library.def"
};

class Library {
public:
  explicit Library(const fw::Program &program);

  const fw::Global &operator[](Handle handle) const;
  core::Trait traitOf(const fw::Global &global) const { return traits.lookup(&global); }
  /// The form of a list function that fusion needs. Null if it has none, or none is loaded.
  const fw::Global *fusedFormOf(const fw::Global &global) const { return forms.lookup(&global); }

private:
  std::vector<const fw::Global *> handles;
  llvm::DenseMap<const fw::Global *, core::Trait> traits;
  llvm::DenseMap<const fw::Global *, const fw::Global *> forms;
};

} // namespace hrc::erase
