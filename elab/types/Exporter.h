// Writes the elaborator's types out as Fω types, visiting each shared node once.
#pragma once

#include "elab/types/Store.h"
#include "llvm/ADT/DenseSet.h"

namespace hrc::elab {

/// Serves one definition. Its results mean nothing if the store runs out of steps.
class Exporter {
public:
  explicit Exporter(Store &store) : store(store), round(store.newExportRound()) {}

  const fw::Type *type(const Type *type);
  const fw::TypeVar *variable(const Eigen *eigen);
  /// Starts on one definition of a group that shares the variables `all`. Those that are its `own`
  /// become new type variables. The others, like unsolved unknowns, become closed types.
  void rebind(llvm::ArrayRef<const Eigen *> all, llvm::ArrayRef<const Eigen *> own);

private:
  const fw::Type *convert(const Type *type);
  const fw::Type *closedType(const Kind *kind);
  const fw::TypeVar *newVariable(Name name, const Kind *kind);

  Store &store;
  uint32_t round;
  llvm::DenseSet<const Eigen *> vacuous;
  unsigned variableCount = 0;
  bool isResolved = false; // whether the type at hand has been through `Store::resolve`
};

} // namespace hrc::elab
