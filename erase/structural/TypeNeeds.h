// Finds the type parameters that the code of a global depends on.
//
// In a `.hr` file, `member x (y : ys) = x == y || ...` needs no context. It then needs its type
// parameter, since that chooses the structural dictionary, and so does every global that passes its
// own parameter on to `member`. Erasure copies a global for each type that it is used at in such a
// position. Most of the library has contexts instead, and is not looked at.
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

class TypeNeeds {
public:
  using DefinitionOf = std::function<const fw::Term *(const fw::Global &)>;
  explicit TypeNeeds(DefinitionOf definitionOf) : definitionOf(std::move(definitionOf)) {}

  /// The type parameters of a global, with their needs settled. None, if it cannot need any.
  llvm::SmallVector<const fw::TypeVar *, 4> parametersOf(const fw::Global &global);
  bool hasMeaning(const fw::Global &global);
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

  void reach(const fw::Global &root);
  void connect(const Argument &argument);
  void require(const Argument &argument, Need need);
  void propagate();

  DefinitionOf definitionOf;
  llvm::DenseSet<const fw::Global *> reached;
  llvm::DenseMap<const fw::TypeVar *, Need> needs;
  llvm::DenseMap<const fw::TypeVar *, std::vector<Argument>> argumentsFor;
  llvm::DenseMap<const fw::Type *, Need> visited;
  std::vector<std::pair<const fw::Type *, Need>> unvisited;
};

} // namespace hrc::erase
