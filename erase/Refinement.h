// What matching on a GADT has told about type variables. With `Text :: Ty String`, the `show` in
// `render Text s = show s` is at `String`, although Fω instantiates it at the variable.
#pragma once

#include "erase/Erasure.h"

namespace hrc::erase {

/// Equations that hold for as long as it lives: see `Types::refined`. It may miss some, but invents
/// none.
class Refinement {
public:
  explicit Refinement(Erasure &erasure)
      : erasure(erasure), kernel(erasure.types.kernel), outer(kernel.equations.mark()) {}
  Refinement(const Refinement &) = delete;
  ~Refinement() { kernel.equations.undo(outer); }

  /// Adds what follows from a successful match.
  void learn(const fw::Pattern *pattern, const fw::Term *scrutinee);

private:
  bool refines(const fw::Pattern *pattern) const;
  const fw::Type *typeOf(const fw::Term *term) const;
  void learn(const fw::Pattern *pattern, const fw::Type *type);

  Erasure &erasure;
  fw::Kernel &kernel;
  fw::Equations::Mark outer;
};

} // namespace hrc::erase
