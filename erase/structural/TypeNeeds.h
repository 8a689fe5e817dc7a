// Finds the type parameters that the code of a global depends on.
//
// `elem x (y : ys) = x == y || ...` needs its parameter, since that chooses the code for `==`, and
// so does every global that passes its own parameter on to `elem`. Erasure copies a global for each
// type that it is used at in such a position, and keeps one copy of every other global.
#pragma once

#include "elab/fomega/Syntax.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SmallVector.h"

#include <functional>

namespace hrc::erase {

enum class Need : uint8_t {
  None,
  /// The type gives faster code. Without it, reflection on the value gives the same result.
  Speed,
  /// The type decides what `show` prints. Only library globals such as `print` pass this on: at a
  /// type variable of the user's, the language defines `show` by the value alone.
  Meaning,
};

/// The variables of the type abstractions that a definition starts with.
llvm::SmallVector<const fw::TypeVar *, 4> typeParametersOf(const fw::Global &global);

class TypeNeeds {
public:
  explicit TypeNeeds(std::function<bool(const fw::Global &)> define) : define(std::move(define)) {}

  /// Gives a body to each global that this one reaches, and settles the needs of them all.
  void reach(const fw::Global &root);
  bool hasFailed() const { return failed; }

  Need of(const fw::TypeVar *parameter) const { return needs.lookup(parameter); }

private:
  /// A type that some definition passes to a global.
  struct Argument {
    const fw::Global *callee;
    size_t position;
    const fw::Type *type;
    bool isInLibrary;
  };
  class Scanner;

  void connect(const Argument &argument);
  void require(const Argument &argument, Need need);
  void propagate();

  std::function<bool(const fw::Global &)> define;
  bool failed = false;
  llvm::DenseSet<const fw::Global *> reached;
  llvm::DenseMap<const fw::TypeVar *, Need> needs;
  llvm::DenseMap<const fw::TypeVar *, std::vector<Argument>> argumentsFor;
  llvm::DenseMap<const fw::Type *, Need> visited;
  std::vector<std::pair<const fw::Type *, Need>> unvisited;
};

} // namespace hrc::erase
