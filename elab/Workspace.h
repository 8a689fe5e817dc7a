// What the definitions of one module are checked with.
#pragma once

#include "elab/search/Search.h"
#include <optional>

namespace hrc::elab {

struct Workspace {
  Environment &environment;
  ModuleInfo &module;
  Facts &facts;
  KindInference &kinds;
  Store &store;
  Diagnostics &diagnostics;

  /// Empties the store, and gives a prover for goals that are only constraints.
  Prover proverForConstraints() const;
  /// Runs such a prover. Reports its failure, unless told to be quiet.
  bool solve(Prover &prover, bool isQuiet = false) const;

  /// Gives a top-level value its type, which must be closed and lasting.
  void setType(const ast::Value &value, const Type *type) const;
};

} // namespace hrc::elab
