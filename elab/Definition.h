// Checks one group of definitions: searches for a derivation, and then writes the Fω terms or
// reports why there are none.
//
// An attempt is a reading with an order of work. The first reading is Haskell's; the others accept
// what it refuses and the first release did not. No one order is quick on every program, so the
// attempts take turns, each from the start and with four times the steps of its last turn. That
// costs a small factor over the best of them. The paper's rules are always among them, so the full
// rules accept all that those do.
#pragma once

#include "elab/OpenTypes.h"

namespace hrc::elab {

class Definition : private Workspace {
public:
  enum class Types : uint8_t { Known, Inferred };
  /// A group whose types are known has one value.
  Definition(const Workspace &workspace, llvm::ArrayRef<const ast::Value *> group, Types types);

  enum class Outcome : uint8_t { Written, Deferred, Failed };
  /// Gives each global of the group its body, and its type if that is inferred. If a type that it
  /// has to do with stays open, the bodies are deferred.
  Outcome elaborate(OpenTypes &openTypes);
  void explain(const ast::Value &value, bool withAbandoned, llvm::raw_ostream &out);

private:
  struct Attempt {
    Reading reading;
    Strategy strategy;
    bool isReported = false;
    bool getsLongTurns = true;
    SearchResult result = {};
  };

  llvm::SmallVector<Attempt> attempts() const;
  /// The attempt that succeeded, or else the one to report.
  Attempt findDerivation();
  Attempt asReleased(const Attempt &found);
  SearchResult run(const Attempt &attempt, uint64_t steps, Observer *observer = nullptr,
                   uint64_t stopAt = 0);
  static bool blamesLimit(const SearchResult &result);
  void report(Attempt attempt);
  void failOnPlainNumber(Attempt attempt);
  Outcome writeOut(OpenTypes &openTypes);

  llvm::ArrayRef<const ast::Value *> group;
  Types types;
  Survey surveyed;
  uint64_t limit;
  std::optional<Prover> prover; // of the last run
};

} // namespace hrc::elab
