// The globals of the Core program. One definition may have a family of copies, each for some types
// and dictionaries. Asking for a copy only names it. Its code is made later, from a queue, so only
// what is reachable is translated and a long chain of definitions needs no deep recursion.
#pragma once

#include "erase/Types.h"
#include "erase/core/CoreBuilder.h"

#include "llvm/ADT/Twine.h"

#include <deque>
#include <functional>
#include <map>

namespace hrc::erase {

struct Dictionary;
/// For each argument of a call, the closed dictionary that it is, or null.
using DictionaryList = llvm::SmallVector<const Dictionary *, 2>;

/// What tells a copy from the others of its family. The types are canonical.
struct Key {
  TypeList types = {};
  DictionaryList dictionaries = {};

  bool operator<(const Key &other) const {
    return types != other.types ? types < other.types : dictionaries < other.dictionaries;
  }
};

class Copies {
public:
  /// A type that is nested more deeply than this gets no copy, if a general one would do.
  static constexpr unsigned MaxTypeDepth = 7;

  Copies(core::Program &target, Types &types) : build(target), types(types) {}

  /// The copy for a key. The first request queues `makeCode`. `family` is any address that tells
  /// this family from the others.
  core::Var *request(const void *family, const llvm::Twine &name, const Key &key,
                     std::function<core::Expr *()> makeCode);
  /// Whether to ask for a copy at this key, when a general one would also do. The bounds keep
  /// polymorphic recursion finite, and the growth of any program linear.
  bool allows(const fw::Module &home, const void *family, const Key &key);

  /// Runs `copy`, which makes code that the program has already, and counts that as growth.
  core::Expr *duplicate(llvm::function_ref<core::Expr *()> copy);
  bool hasRoom() const;

  /// Says that the code being made depends on what the whole program reaches. It is then made
  /// again after each `revise`.
  void markProvisional() { isProvisional = true; }
  void revise() { needsRevision = true; }

  /// Makes the code of every global that was asked for, unless `hasFailed` is set on the way.
  void finish(const bool &hasFailed);

private:
  struct Job {
    core::Var *global;
    std::function<core::Expr *()> makeCode;
    const void *family;
    const Job *requester;
    unsigned depth; ///< Of its deepest dictionary.
    bool isFirst;   ///< In its family.
    core::Expr *code = nullptr;
  };

  bool isRecursingPolymorphically(const void *family, const Key &key) const;

  core::Builder build;
  Types &types;
  llvm::DenseMap<const void *, std::map<Key, core::Var *>> families;
  std::deque<Job> jobs;
  std::deque<Job *> queue;
  const Job *current = nullptr;
  size_t growth = 0;
  bool isProvisional = false, needsRevision = false;
};

} // namespace hrc::erase
