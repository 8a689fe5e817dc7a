// Writes the elaborator's types out as Fω types, visiting each shared node once.
#pragma once

#include "elab/types/Store.h"

namespace hrc::elab {

/// Serves one definition. Its results mean nothing if the store runs out of steps.
class Exporter {
public:
  explicit Exporter(Store &store) : store(store), round(store.newExportRound()) {}

  const fw::Type *type(const Type *type);
  const fw::TypeVar *variable(const Eigen *eigen);
  /// Makes an unsolved unknown a type variable. Any other becomes a closed type of its kind.
  const fw::TypeVar *generalise(const Unknown *unknown, Name name);

private:
  const fw::Type *convert(const Type *type);
  const fw::Type *closedType(const Kind *kind);
  const fw::TypeVar *newVariable(Name name, const Kind *kind);

  Store &store;
  uint32_t round;
  unsigned variableCount = 0;
  bool isResolved = false; // whether the type at hand has been through `Store::resolve`
};

} // namespace hrc::elab
