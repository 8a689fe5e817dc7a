// The small steps from which a function's LLVM IR is written: fields, allocation and calls into C.
#pragma once

#include "codegen/llvm/Frame.h"
#include "runtime/Abi.h"

namespace hrc::codegen {

class IrWriter : public llvm::IRBuilder<> {
public:
  IrWriter(ModuleEmitter &module, const Function &function)
      : IRBuilder(module.target.getContext()), module(module), frame(*this, function) {}

  ModuleEmitter &module;
  Frame frame;

  enum class Odds : uint8_t { Seldom, Hardly };

  llvm::Value *valueOf(const Operand &operand);
  Values valuesOf(llvm::ArrayRef<Operand> operands);

  llvm::Value *tagOf(llvm::Value *value) { return CreateAnd(value, runtime::TagMask); }
  llvm::Value *hasTag(llvm::Value *value, Word tag) {
    return CreateICmpEQ(tagOf(value), getInt64(tag));
  }
  /// The address of a word of an object whose tag is known.
  llvm::Value *fieldOf(llvm::Value *object, Word tag, Word index);
  llvm::Value *loadField(llvm::Value *object, Word tag, Word index) {
    return CreateLoad(getInt64Ty(), fieldOf(object, tag, index));
  }
  llvm::Value *loadRegister(size_t offset) {
    return CreateLoad(getInt64Ty(), module.runtimeRegister(offset));
  }

  /// The value that an object will have if it is the one `distance` words ahead in the heap.
  llvm::Value *nextObject(Word tag, Word distance = 0);
  /// Stores words at the heap pointer, and moves it past them.
  void append(llvm::ArrayRef<llvm::Value *> words);
  llvm::Value *allocate(runtime::Layout layout, llvm::Value *field);

  llvm::BasicBlock *addBlock(llvm::StringRef name = "");
  /// Goes on in a new block where the condition is false.
  void branchTo(llvm::BasicBlock *taken, llvm::Value *condition, Odds odds);
  /// The same, and gives a new block where it is true.
  llvm::BasicBlock *branchOff(llvm::Value *condition, Odds odds, llvm::StringRef name);
  /// Yields what `rare` or else `usual` yields. They may allocate, but not collect.
  llvm::Value *choose(llvm::Value *isRare, llvm::function_ref<llvm::Value *()> rare,
                      llvm::function_ref<llvm::Value *()> usual);

  llvm::CallInst *callRuntime(const llvm::Twine &name, llvm::Type *result,
                              llvm::ArrayRef<llvm::Value *> args);
  /// Calls a function that takes the heap pointer first and gives a runtime::Allocated.
  llvm::Value *callAllocating(const llvm::Twine &name, llvm::ArrayRef<llvm::Value *> args);
  /// Calls a function that takes both pointers first, at a safepoint.
  llvm::Value *callCollecting(const Instruction &safepoint, const llvm::Twine &name, Values args);
  /// Comes before the branch to a safepoint that is seldom reached.
  void prepareDetour(const Instruction &safepoint);

  /// Comes before a call that may raise: tells the runtime the two pointers, if there are handlers.
  void publishPointers();
  /// Ends the block with a call that does not return.
  void fail(const llvm::Twine &name, llvm::ArrayRef<llvm::Value *> args);
  void failIf(llvm::Value *condition, const llvm::Twine &name, llvm::ArrayRef<llvm::Value *> args);
};

// Primitives.cpp. Each gives the result, or null if there is none.
llvm::Value *emitPrimitive(IrWriter &writer, core::Op op, const Instruction &instruction);
llvm::Value *emitForeignCall(IrWriter &writer, const core::Foreign &foreign,
                             const Instruction &instruction);

/// An Int division of Primitives.def, where the divisor is known to be positive.
llvm::Value *divideByPositive(IrWriter &writer, core::Op op, llvm::Value *x, llvm::Value *y);

// Integers.cpp.
llvm::Value *integerArithmetic(IrWriter &writer, core::Op op, const Instruction &instruction);
llvm::Value *compareIntegers(IrWriter &writer, llvm::CmpInst::Predicate predicate, llvm::Value *x,
                             llvm::Value *y);
llvm::Value *integerToInt(IrWriter &writer, llvm::Value *x);

} // namespace hrc::codegen
