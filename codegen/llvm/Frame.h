// Tracks where a function's values are while its code is written, and keeps them safe from the
// collector, which moves objects.
//
// A value is in a register, in a slot of the function's frame on the root stack, or in both. Before
// a safepoint each live value gets a slot, which it then keeps, so it is stored once however many
// calls it outlives. After a safepoint no register is trusted, and a value is loaded when next
// used.
#pragma once

#include "codegen/llvm/Emitter.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"

namespace hrc::codegen {

class Frame {
  static constexpr uint32_t NoSlot = ~0U;

  struct Place {
    llvm::Value *value = nullptr;
    uint32_t slot = NoSlot;
  };

  struct State {
    llvm::Value *hp = nullptr, *sp = nullptr;
    llvm::DenseMap<Local, Place> places;
    /// The immediate that each slot is known to hold, or 0.
    llvm::SmallVector<Word> immediates;
  };

public:
  /// A path that is still to be joined with others. Its block has no terminator yet.
  struct Edge {
    llvm::BasicBlock *block;
    State state;
    Values args;
  };

  /// The head of a loop: the state that every jump back must restore, and its parameters.
  using Loop = Edge;

  Frame(llvm::IRBuilder<> &builder, const Function &function)
      : builder(builder), function(function), raws(function.locals.size()) {}

  /// The heap pointer, and the start of the frame. Both are null in a plain function.
  llvm::Value *&hp() { return state.hp; }
  llvm::Value *&sp() { return state.sp; }
  /// The address `count` words after `pointer`.
  llvm::Value *offset(llvm::Value *pointer, int64_t count);

  llvm::Value *get(Local local);
  void define(Local local, llvm::Value *value);
  /// Defines the marker of the running thunk. It is saved in the first slot.
  void defineRunning(Local local, llvm::Value *value);

  /// Makes the frame hold exactly the roots of a safepoint, and gives its size in words. If
  /// `covered`, it has a word on top that is not a running thunk, for hrEnter to see.
  uint32_t save(const Instruction &safepoint, bool covered = false);
  /// Puts the running thunk, if any, on the root stack for a failure to find. Gives the top of
  /// that.
  llvm::Value *exposeRunning();
  /// Carries on after a safepoint.
  void forgetRegisters(const LocalSet &roots);

  /// Leaves the current block open, to go on with the values in `live` and with `args`.
  Edge leave(const LocalSet &live, Values args = {});
  /// Carries on where all the edges meet, and gives their arguments.
  Values join(llvm::MutableArrayRef<Edge> edges, const LocalSet &live);
  /// Starts a loop. With `saveFirst`, what it never changes goes to the frame once and for all.
  Loop enterLoop(const LocalSet &live, Values args, bool saveFirst);
  void repeatLoop(const Loop &loop, const LocalSet &live, const Values &args);

private:
  llvm::IRBuilder<> &builder;
  const Function &function;
  State state;
  std::vector<llvm::Value *> raws;
  std::optional<Local> running;

  llvm::Value *valueIn(State &from, Local local);
  void store(uint32_t slot, llvm::Value *value);
  void storeImmediate(uint32_t slot, Word word);
  llvm::BitVector giveSlots(const LocalSet &live);
  llvm::Value *merge(llvm::MutableArrayRef<Edge> edges, llvm::BasicBlock *meeting,
                     llvm::function_ref<llvm::Value *(Edge &)> valueOn);
};

} // namespace hrc::codegen
