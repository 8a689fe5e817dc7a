// Builds types in an arena, and substitutes for de Bruijn indices.
#pragma once

#include "elab/types/Type.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Allocator.h"

namespace hrc::elab {

/// Remembers what a walk made of each node, so that a shared graph is walked once. Nearly all types
/// are small, so it starts to remember only when the walk turns out to be long.
template <typename Key, typename Value> class WalkMemo {
public:
  template <typename Compute> Value get(Key key, Compute compute) {
    if (++visits < ShortWalk)
      return compute();
    if (auto known = results.find(key); known != results.end())
      return known->second;
    Value value = compute();
    results[key] = value;
    return value;
  }

private:
  static constexpr uint64_t ShortWalk = 64;
  uint64_t visits = 0;
  llvm::DenseMap<Key, Value> results;
};

/// A node and the number of binders that a walk has passed to reach it.
using TypeAtDepth = std::pair<const Type *, uint32_t>;

/// The name of a made-up type variable at this position among its kin.
Name variableName(size_t position);

class TypeMaker {
public:
  enum class Lifetime : uint8_t { Lasting, Scratch };
  explicit TypeMaker(Lifetime lifetime) : isScratch(lifetime == Lifetime::Scratch) {}

  template <typename Node, typename... Parts> Node *make(Parts &&...parts) {
    return new (arena) Node{std::forward<Parts>(parts)...};
  }
  template <typename T> llvm::ArrayRef<T> copy(llvm::ArrayRef<T> items) {
    return items.copy(arena);
  }

  const Type *bound(uint32_t index);
  const Type *app(const Type *function, const Type *argument);
  const Type *app(const Type *function, llvm::ArrayRef<const Type *> arguments);
  const Type *arrow(const Type *from, const Type *to, bool isContext = false);
  const Type *binder(Type::Form form, Name name, const Kind *kind, const Type *body,
                     Span span = {});
  /// `body` under one lambda for each kind.
  const Type *lambdas(llvm::ArrayRef<const Kind *> kinds, const Type *body);

  /// The same node with each child replaced, which is told how many binders the node adds.
  const Type *mapChildren(const Type *type,
                          llvm::function_ref<const Type *(const Type *, uint32_t)> replace);

  /// A copy with each eigenvariable and unknown replaced, which is told the binders around it.
  using LeafReplacement = llvm::function_ref<const Type *(const Type *leaf, uint32_t depth)>;
  const Type *rewrite(const Type *type, LeafReplacement replace);
  /// A resolved type under one `forall` for each of the variables.
  const Type *quantify(llvm::ArrayRef<const Eigen *> variables, const Type *body);

  /// Fills the innermost loose indices of `body`: the last of `values` goes to index 0.
  const Type *substitute(const Type *body, llvm::ArrayRef<const Type *> values);
  /// `function arguments`, with the lambdas at the top of `function` reduced away.
  const Type *apply(const Type *function, llvm::ArrayRef<const Type *> arguments);

protected:
  void freeAll() { arena.Reset(); }

  uint64_t nodesWalked = 0;

private:
  using LooseReplacement = llvm::function_ref<const Type *(uint32_t index, uint32_t depth)>;
  const Type *replaceLoose(const Type *type, uint32_t depth, LooseReplacement replace,
                           WalkMemo<TypeAtDepth, const Type *> &memo);
  const Type *rewrite(const Type *type, uint32_t depth, LeafReplacement replace,
                      WalkMemo<TypeAtDepth, const Type *> &memo);
  const Type *shift(const Type *type, uint32_t distance);

  llvm::BumpPtrAllocatorImpl<llvm::MallocAllocator, 1 << 16> arena;
  bool isScratch;
};

} // namespace hrc::elab
