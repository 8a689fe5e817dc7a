// Checks one group of definitions: searches for a derivation, and then writes the Fω terms or
// reports why there are none.
//
// No one order of work is quick on every program, so the strategies take turns, each from the
// start and with four times the steps of its last turn. That costs a small factor over the best of
// them. The paper's strategy is always among them, so the full rules accept all that it does.
#pragma once

#include "elab/Inference.h"
#include "elab/search/Search.h"
#include <optional>

namespace hrc::elab {

/// What the definitions of one module are checked with.
struct Workspace {
  Environment &environment;
  ModuleInfo &module;
  Facts &facts;
  KindInference &kinds;
  Store &store;
  Diagnostics &diagnostics;
};

class Definition : private Workspace {
public:
  Definition(const Workspace &workspace, llvm::ArrayRef<const ast::Value *> group);

  /// Gives each global of the group its body, and its type if that is inferred.
  void elaborate();
  void explain(const ast::Value &value, bool withAbandoned, llvm::raw_ostream &out);

private:
  /// The attempt that succeeded, or else the one to report.
  struct Attempt {
    Strategy strategy;
    SearchResult result = {};
  };

  Attempt findDerivation();
  SearchResult run(Strategy strategy, uint64_t steps, Observer *observer = nullptr,
                   uint64_t stopAt = 0);
  static bool blamesLimit(const SearchResult &result);
  void report(const Attempt &attempt);
  void writeOut();

  llvm::ArrayRef<const ast::Value *> group;
  Survey surveyed;
  uint64_t limit;
  std::optional<Prover> prover; // of the last run
};

} // namespace hrc::elab
