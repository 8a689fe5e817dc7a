// Addresses are computed without `inbounds`: LLVM knows nothing of the objects that they lie in.
#include "codegen/llvm/IrWriter.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/IR/MDBuilder.h"

namespace hrc::codegen {

using llvm::ArrayRef;
using llvm::BasicBlock;
using llvm::Twine;
using llvm::Value;
using runtime::WordSize;

Value *IrWriter::valueOf(const Operand &operand) {
  return operand.kind == Operand::Variable ? frame.get(operand.index) : module.constant(operand);
}

Values IrWriter::valuesOf(ArrayRef<Operand> operands) {
  Values values;
  for (const Operand &operand : operands)
    values.push_back(valueOf(operand));
  return values;
}

Value *IrWriter::fieldOf(Value *object, Word tag, Word index) {
  Value *pointer = CreateIntToPtr(object, getPtrTy());
  const Word distance = (index * WordSize) - tag;
  return distance == 0 ? pointer : CreatePtrAdd(pointer, getInt64(distance));
}

Value *IrWriter::nextObject(Word tag, Word distance) {
  return CreatePtrToInt(CreatePtrAdd(frame.hp(), getInt64((distance * WordSize) + tag)),
                        getInt64Ty());
}

void IrWriter::append(ArrayRef<Value *> words) {
  int64_t count = 0;
  for (Value *word : words)
    CreateStore(word, frame.offset(frame.hp(), count++));
  frame.hp() = frame.offset(frame.hp(), count);
}

Value *IrWriter::allocate(runtime::Layout layout, Value *field) {
  Value *object = nextObject(runtime::FirstObjectTag);
  append({getInt64(layout.bits), field});
  return object;
}

BasicBlock *IrWriter::addBlock(llvm::StringRef name) {
  return BasicBlock::Create(getContext(), name, GetInsertBlock()->getParent());
}

BasicBlock *IrWriter::branchOff(Value *condition, Odds odds, llvm::StringRef name) {
  BasicBlock *taken = addBlock(name);
  branchTo(taken, condition, odds);
  return taken;
}

void IrWriter::branchTo(BasicBlock *taken, Value *condition, Odds odds) {
  BasicBlock *rest = addBlock();
  const uint32_t against = odds == Odds::Seldom ? 8 : 2000;
  CreateCondBr(condition, taken, rest,
               llvm::MDBuilder(getContext()).createBranchWeights(1, against));
  SetInsertPoint(rest);
}

Value *IrWriter::choose(Value *isRare, llvm::function_ref<Value *()> rare,
                        llvm::function_ref<Value *()> usual) {
  if (const auto *known = llvm::dyn_cast<llvm::ConstantInt>(isRare))
    return known->isOne() ? rare() : usual();
  BasicBlock *rareBlock = branchOff(isRare, Odds::Hardly, "rare");
  BasicBlock *meeting = addBlock();
  Value *const hp = frame.hp();
  struct Path {
    Value *value, *hp;
    BasicBlock *block;
  };
  const auto follow = [&](llvm::function_ref<Value *()> side) {
    Value *value = side();
    CreateBr(meeting);
    return Path{value, std::exchange(frame.hp(), hp), GetInsertBlock()};
  };
  const Path first = follow(usual);
  SetInsertPoint(rareBlock);
  const Path second = follow(rare);

  SetInsertPoint(meeting);
  const auto merge = [&](Value *Path::*part) -> Value * {
    if (first.*part == second.*part)
      return first.*part;
    llvm::PHINode *phi = CreatePHI((first.*part)->getType(), 2);
    phi->addIncoming(first.*part, first.block);
    phi->addIncoming(second.*part, second.block);
    return phi;
  };
  frame.hp() = merge(&Path::hp);
  return merge(&Path::value);
}

llvm::CallInst *IrWriter::callRuntime(const Twine &name, llvm::Type *result,
                                      ArrayRef<Value *> args) {
  const auto types = llvm::map_to_vector(args, [](Value *arg) { return arg->getType(); });
  llvm::CallInst *call =
      CreateCall(module.cFunction(name, llvm::FunctionType::get(result, types, false), true), args);
  call->setDoesNotThrow();
  return call;
}

Value *IrWriter::callAllocating(const Twine &name, ArrayRef<Value *> args) {
  Values operands = {frame.hp()};
  llvm::append_range(operands, args);
  Value *allocated = callRuntime(name, llvm::StructType::get(getPtrTy(), getInt64Ty()), operands);
  frame.hp() = CreateExtractValue(allocated, 0);
  return CreateExtractValue(allocated, 1);
}

Value *IrWriter::callCollecting(const Instruction &safepoint, const Twine &name, Values args) {
  args.insert(args.begin(), frame.offset(frame.sp(), frame.save(safepoint)));
  publishPointers();
  Value *result = callAllocating(name, args);
  frame.forgetRegisters(safepoint.roots);
  return result;
}

void IrWriter::prepareDetour(const Instruction &safepoint) {
  // With more roots than this, they are saved beforehand. Otherwise each such safepoint would store
  // and reload them all, and code would grow quadratically.
  constexpr unsigned MostRootsInRegisters = 12;
  if (safepoint.roots.count() > MostRootsInRegisters)
    frame.save(safepoint);
}

void IrWriter::publishPointers() {
  if (!module.source.catches)
    return;
  assert(frame.hp() != nullptr && "a function that may raise is not plain");
  CreateStore(frame.hp(), module.runtimeRegister(offsetof(runtime::Registers, hp)));
  CreateStore(frame.exposeRunning(), module.runtimeRegister(offsetof(runtime::Registers, sp)));
}

void IrWriter::fail(const Twine &name, ArrayRef<Value *> args) {
  publishPointers();
  callRuntime(name, getVoidTy(), args)->setDoesNotReturn();
  CreateUnreachable();
}

void IrWriter::failIf(Value *condition, const Twine &name, ArrayRef<Value *> args) {
  BasicBlock *failure = branchOff(condition, Odds::Hardly, "fail");
  const InsertPointGuard guard(*this);
  SetInsertPoint(failure);
  fail(name, args);
}

} // namespace hrc::codegen
