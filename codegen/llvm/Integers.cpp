// The primitives on Integer. An immediate is `n << 4 | 1`, so sums, bit operations and comparisons
// work on the words as they are, and the processor's overflow flag says when a result does not fit.
// Everything else leaves for the runtime. The way there is a safepoint, since its result may have
// any size; so the usual path neither allocates nor needs a heap check.
#include "codegen/llvm/IrWriter.h"

namespace hrc::codegen {
namespace {

using core::Op;
using llvm::Value;
using namespace runtime;
namespace Intrinsic = llvm::Intrinsic;
using Odds = IrWriter::Odds;

bool isKnownImmediate(const Value *value) { return llvm::isa<llvm::ConstantInt>(value); }

/// An Integer is an immediate or has the first object tag, so one bit tells.
Value *isObject(IrWriter &w, Value *value) {
  static_assert((FirstObjectTag & ImmediateTag) == 0);
  return w.CreateIsNull(w.CreateAnd(value, ImmediateTag));
}

Value *eitherIsObject(IrWriter &w, Value *x, Value *y) {
  if (isKnownImmediate(x) || isKnownImmediate(y))
    return isObject(w, isKnownImmediate(x) ? y : x);
  return isObject(w, w.CreateAnd(x, y));
}

/// The operation on two immediates. It leaves for `general` if its result is not one.
Value *onImmediates(IrWriter &w, Op op, Value *x, Value *y, llvm::BasicBlock *general) {
  const auto untagged = [&](Value *value) { return w.CreateSub(value, w.getInt64(ImmediateTag)); };
  const auto number = [&](Value *value) { return w.CreateAShr(value, IntShift); };
  const auto checked = [&](Intrinsic::ID operation, Value *left, Value *right) {
    Value *outcome = w.CreateBinaryIntrinsic(operation, left, right);
    w.branchTo(general, w.CreateExtractValue(outcome, 1), Odds::Hardly);
    return w.CreateExtractValue(outcome, 0);
  };
  const auto divided = [&](Op division) {
    w.branchTo(general, w.CreateICmpSLE(y, w.getInt64(smallInt(0))), Odds::Hardly);
    Value *raw = divideByPositive(w, division, number(x), number(y));
    return w.CreateOr(w.CreateShl(raw, IntShift), ImmediateTag);
  };
  const bool commutes = op == Op::IntegerAdd || op == Op::IntegerMul;
  if (commutes && isKnownImmediate(x))
    std::swap(x, y);
  switch (op) {
  case Op::IntegerAdd:
    return checked(Intrinsic::sadd_with_overflow, x, untagged(y));
  case Op::IntegerSub:
    return checked(Intrinsic::ssub_with_overflow, x, untagged(y));
  case Op::IntegerMul:
    return w.CreateOr(checked(Intrinsic::smul_with_overflow, untagged(x), number(y)), ImmediateTag);
  case Op::IntegerQuot:
    return divided(Op::IntQuot);
  case Op::IntegerRem:
    return divided(Op::IntRem);
  case Op::IntegerDiv:
    return divided(Op::IntDiv);
  case Op::IntegerMod:
    return divided(Op::IntMod);
  case Op::IntegerAnd:
    return w.CreateAnd(x, y);
  case Op::IntegerOr:
    return w.CreateOr(x, y);
  case Op::IntegerXor:
    return w.CreateXor(x, untagged(y));
  default:
    llvm_unreachable("not arithmetic on Integer");
  }
}

} // namespace

Value *integerArithmetic(IrWriter &w, Op op, const Instruction &instruction) {
  const Values args = w.valuesOf(instruction.operands);
  w.prepareDetour(instruction);
  llvm::BasicBlock *general =
      w.branchOff(eitherIsObject(w, args[0], args[1]), Odds::Hardly, "large");
  Value *small = onImmediates(w, op, args[0], args[1], general);
  llvm::SmallVector<Frame::Edge, 2> edges = {w.frame.leave(instruction.roots, {small})};

  w.SetInsertPoint(general);
  const llvm::StringRef operation = infoOf(op).name.drop_front(llvm::StringRef("Integer").size());
  Value *large = w.callCollecting(instruction, GmpUserPrefix + operation, args);
  edges.push_back(w.frame.leave(instruction.roots, {large}));
  return w.frame.join(edges, instruction.roots).front();
}

Value *compareIntegers(IrWriter &w, llvm::CmpInst::Predicate predicate, Value *x, Value *y) {
  if (isKnownImmediate(x)) {
    std::swap(x, y);
    predicate = llvm::CmpInst::getSwappedPredicate(predicate);
  }
  // An immediate equals no object.
  const bool isEquality = predicate == llvm::CmpInst::ICMP_EQ;
  if (isEquality && isKnownImmediate(y))
    return w.CreateICmpEQ(x, y);
  // The runtime's answer becomes a word on the right side of `y`, so one comparison ends both
  // paths.
  const auto beside = [&] {
    return w.CreateAdd(y, w.callRuntime("hrIntegerCompare", w.getInt64Ty(), {x, y}));
  };
  Value *isRare = isEquality ? isObject(w, x) : eitherIsObject(w, x, y);
  return w.CreateICmp(predicate, w.choose(isRare, beside, [&] { return x; }), y);
}

Value *integerToInt(IrWriter &w, Value *x) {
  return w.choose(
      isObject(w, x), [&] { return w.callRuntime("hrIntegerToInt", w.getInt64Ty(), x); },
      [&] { return w.CreateAShr(x, IntShift); });
}

} // namespace hrc::codegen
