// What matching on a GADT has told about type variables. With `Text :: Ty String`, the `show` in
// `render Text s = show s` is at `String`, although Fω instantiates it at the variable.
#pragma once

#include "erase/Erasure.h"

namespace hrc::erase {

/// The equations that hold at one point of a definition. It may miss some, but invents none.
class Refinement {
public:
  explicit Refinement(Erasure &erasure) : erasure(&erasure) {}

  /// Adds what follows from a successful match.
  void learn(const fw::Pattern *pattern, const fw::Term *scrutinee);
  /// The type with each variable replaced by what it is known to be.
  const fw::Type *resolve(const fw::Type *type) const;

private:
  bool refines(const fw::Pattern *pattern) const;
  const fw::Type *typeOf(const fw::Term *term) const;
  void learn(const fw::Pattern *pattern, const fw::Type *type);
  void equate(const fw::Type *left, const fw::Type *right);

  Erasure *erasure;
  /// Each applies to the result of those before it, so even `a = [a]` in a dead branch is finite.
  llvm::SmallVector<std::pair<const fw::TypeVar *, const fw::Type *>, 0> equations;
  /// Bounds the work of one `learn`, since a type may be exponential as a tree.
  unsigned stepsLeft = 0;
};

} // namespace hrc::erase
