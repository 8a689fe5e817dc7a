// The code for erase/core/Primitives.def, and for calls of C functions.
//
// No operation here is undefined for any operand. Arithmetic has no `nsw`, a divisor is tested for
// 0 and -1, a shift count for 64 or more, and conversion from Double saturates. Floating-point
// operations have no fast-math flags, so LLVM neither fuses nor reorders them.
#include "codegen/llvm/IrWriter.h"

#include "runtime/Abi.h"

namespace hrc::codegen {
namespace {

using core::Op;
using llvm::Value;
using namespace runtime;
namespace Intrinsic = llvm::Intrinsic;

constexpr Word WordBits = 64;

Value *boxInt(IrWriter &w, Value *raw) {
  if (const auto *known = llvm::dyn_cast<llvm::ConstantInt>(raw);
      known != nullptr && fitsSmallInt(known->getSExtValue()))
    return w.getInt64(smallInt(known->getSExtValue()));
  Value *shifted =
      w.CreateBinaryIntrinsic(Intrinsic::smul_with_overflow, raw, w.getInt64(1U << IntShift));
  return w.choose(
      w.CreateExtractValue(shifted, 1), [&] { return w.allocate(IntLayout, raw); },
      [&] { return w.CreateOr(w.CreateExtractValue(shifted, 0), ImmediateTag); });
}

Value *unboxInt(IrWriter &w, Value *value) {
  static_assert((FirstObjectTag & ImmediateTag) == 0);
  return w.choose(
      w.CreateIsNull(w.CreateAnd(value, ImmediateTag)),
      [&] { return w.loadField(value, FirstObjectTag, 1); },
      [&] { return w.CreateAShr(value, IntShift); });
}

/// The divisor is neither 0 nor -1.
Value *divideSafely(IrWriter &w, Op op, Value *x, Value *y, bool isPositive) {
  if (op == Op::IntQuot)
    return w.CreateSDiv(x, y);
  if (op == Op::IntRem)
    return w.CreateSRem(x, y);
  const auto *known = llvm::dyn_cast<llvm::ConstantInt>(y);
  isPositive = isPositive || (known != nullptr && known->getSExtValue() > 0);
  if (isPositive && known != nullptr && known->getValue().isPowerOf2())
    return op == Op::IntDiv ? w.CreateAShr(x, known->getValue().logBase2())
                            : w.CreateAnd(x, known->getZExtValue() - 1);
  // Rounding down differs from rounding to zero if there is a remainder and its sign is not y's.
  Value *remainder = w.CreateSRem(x, y);
  Value *differs = isPositive ? w.CreateIsNeg(remainder)
                              : w.CreateAnd(w.CreateIsNotNull(remainder),
                                            w.CreateIsNeg(w.CreateXor(remainder, y)));
  if (op == Op::IntDiv)
    return w.CreateAdd(w.CreateSDiv(x, y), w.CreateSExt(differs, w.getInt64Ty()));
  return w.CreateSelect(differs, w.CreateAdd(remainder, y), remainder);
}

Value *divide(IrWriter &w, Op op, Value *x, Value *y) {
  const auto byZeroOrMinusOne = [&]() -> Value * {
    const bool isQuotient = op == Op::IntQuot || op == Op::IntDiv;
    Value *fails = w.CreateIsNull(y);
    if (isQuotient)
      fails = w.CreateOr(fails, w.CreateICmpEQ(x, w.getInt64(Word{1} << (WordBits - 1))));
    w.failIf(fails, "hrFailDivision", y);
    return isQuotient ? w.CreateNeg(x) : w.getInt64(0);
  };
  return w.choose(w.CreateICmpULE(w.CreateAdd(y, w.getInt64(1)), w.getInt64(1)), byZeroOrMinusOne,
                  [&] { return divideSafely(w, op, x, y, false); });
}

Value *shift(IrWriter &w, Op op, Value *x, Value *count) {
  Value *inRange = w.CreateICmpULT(count, w.getInt64(WordBits));
  if (op == Op::IntShiftRight)
    return w.CreateAShr(x, w.CreateSelect(inRange, count, w.getInt64(WordBits - 1)));
  Value *masked = w.CreateAnd(count, WordBits - 1);
  Value *shifted = op == Op::IntShiftLeft ? w.CreateShl(x, masked) : w.CreateLShr(x, masked);
  return w.CreateSelect(inRange, shifted, w.getInt64(0));
}

/// Stores a value in a reference or an array. The runtime must hear of it if the value is young.
void write(IrWriter &w, Value *slot, Value *value) {
  if (llvm::isa<llvm::Constant>(value)) {
    w.CreateStore(value, slot);
    return;
  }
  Value *distance = w.CreateSub(value, w.loadRegister(offsetof(Registers, youngStart)));
  w.choose(
      w.CreateICmpULT(distance, w.loadRegister(offsetof(Registers, youngSize))),
      [&]() -> Value * {
        llvm::CallInst *call = w.callRuntime("hrWrite", w.getVoidTy(), {slot, value});
        call->setCallingConv(llvm::CallingConv::PreserveMost);
        llvm::cast<llvm::Function>(call->getCalledOperand())
            ->setCallingConv(llvm::CallingConv::PreserveMost);
        return nullptr;
      },
      [&]() -> Value * {
        w.CreateStore(value, slot);
        return nullptr;
      });
}

/// The length of packed bytes counts bytes, and that of any other array its elements.
Value *elementOf(IrWriter &w, Value *array, Value *index, llvm::IntegerType *packed = nullptr) {
  Value *length = w.loadField(array, FirstObjectTag, ArrayLengthIndex);
  if (packed != nullptr)
    length = w.CreateUDiv(length, w.getInt64(packed->getBitWidth() / 8));
  w.failIf(w.CreateICmpUGE(index, length), "hrFailIndex", {index, length});
  return w.CreateGEP(packed != nullptr ? packed : w.getInt64Ty(),
                     w.fieldOf(array, FirstObjectTag, ArrayElementsIndex), index);
}

Value *divideWords(IrWriter &w, Op op, Value *x, Value *y) {
  if (!llvm::isa<llvm::ConstantInt>(y) || llvm::cast<llvm::ConstantInt>(y)->isZero())
    w.failIf(w.CreateIsNull(y), "hrFailDivision", y);
  return op == Op::WordQuot ? w.CreateUDiv(x, y) : w.CreateURem(x, y);
}

/// `first` is the primitive for 8 bits, which those for 16, 32 and 64 follow.
llvm::IntegerType *packedType(IrWriter &w, Op op, Op first) {
  return w.getIntNTy(8U << (static_cast<unsigned>(op) - static_cast<unsigned>(first)));
}

Value *toFloat(IrWriter &w, Value *x) { return w.CreateFPTrunc(x, w.getFloatTy()); }
Value *fromFloat(IrWriter &w, Value *x) { return w.CreateFPExt(x, w.getDoubleTy()); }

} // namespace

Value *divideByPositive(IrWriter &w, Op op, Value *x, Value *y) {
  return divideSafely(w, op, x, y, true);
}

Value *emitPrimitive(IrWriter &w, Op op, const Instruction &instruction) {
  const Values args = w.valuesOf(instruction.operands);
  Value *x = args.front();
  Value *y = args.size() > 1 ? args[1] : nullptr;
  const auto test = [&](Value *bit) { return w.CreateZExt(bit, w.getInt64Ty()); };
  // Where the runtime does the work, its function is named after the primitive.
  const std::string inRuntime = ("hr" + infoOf(op).name).str();

  switch (op) {
  case Op::BoxInt:
  case Op::IntToInteger:
    return boxInt(w, x);
  case Op::BoxChar:
    return w.CreateOr(w.CreateShl(x, MarkShift), static_cast<Word>(Mark::Char));
  case Op::BoxDouble:
    return w.allocate(DoubleLayout, x);
  case Op::UnboxInt:
    return unboxInt(w, x);
  case Op::UnboxChar:
    return w.CreateLShr(x, MarkShift);
  case Op::UnboxDouble:
    return w.CreateLoad(w.getDoubleTy(), w.fieldOf(x, FirstObjectTag, 1));

  case Op::IntAdd:
    return w.CreateAdd(x, y);
  case Op::IntSub:
    return w.CreateSub(x, y);
  case Op::IntMul:
    return w.CreateMul(x, y);
  case Op::IntQuot:
  case Op::IntRem:
  case Op::IntDiv:
  case Op::IntMod:
    return divide(w, op, x, y);
  case Op::IntAnd:
    return w.CreateAnd(x, y);
  case Op::IntOr:
    return w.CreateOr(x, y);
  case Op::IntXor:
    return w.CreateXor(x, y);
  case Op::IntShiftLeft:
  case Op::IntShiftRight:
  case Op::IntShiftRightLogical:
    return shift(w, op, x, y);
  case Op::IntPopCount:
    return w.CreateUnaryIntrinsic(Intrinsic::ctpop, x);
  case Op::IntLeadingZeros:
    return w.CreateBinaryIntrinsic(Intrinsic::ctlz, x, /*zero is poison*/ w.getFalse());
  case Op::IntTrailingZeros:
    return w.CreateBinaryIntrinsic(Intrinsic::cttz, x, /*zero is poison*/ w.getFalse());
  case Op::IntEq:
  case Op::SameObject:
    return test(w.CreateICmpEQ(x, y));
  case Op::IntNe:
    return test(w.CreateICmpNE(x, y));
  case Op::IntLt:
    return test(w.CreateICmpSLT(x, y));
  case Op::IntLe:
    return test(w.CreateICmpSLE(x, y));
  case Op::IntByteSwap:
    return w.CreateUnaryIntrinsic(Intrinsic::bswap, x);

  case Op::WordQuot:
  case Op::WordRem:
    return divideWords(w, op, x, y);
  case Op::WordLt:
    return test(w.CreateICmpULT(x, y));
  case Op::WordLe:
    return test(w.CreateICmpULE(x, y));
  case Op::WordToDouble:
    return w.CreateUIToFP(x, w.getDoubleTy());

  case Op::IntegerToInt:
    return integerToInt(w, x);
  case Op::IntegerEq:
    return test(compareIntegers(w, llvm::CmpInst::ICMP_EQ, x, y));
  case Op::IntegerLt:
    return test(compareIntegers(w, llvm::CmpInst::ICMP_SLT, x, y));
  case Op::IntegerLe:
    return test(compareIntegers(w, llvm::CmpInst::ICMP_SLE, x, y));
  case Op::IntegerAdd:
  case Op::IntegerSub:
  case Op::IntegerMul:
  case Op::IntegerQuot:
  case Op::IntegerRem:
  case Op::IntegerDiv:
  case Op::IntegerMod:
  case Op::IntegerAnd:
  case Op::IntegerOr:
  case Op::IntegerXor:
    return integerArithmetic(w, op, instruction);

  case Op::DoubleAdd:
    return w.CreateFAdd(x, y);
  case Op::DoubleSub:
    return w.CreateFSub(x, y);
  case Op::DoubleMul:
    return w.CreateFMul(x, y);
  case Op::DoubleDiv:
    return w.CreateFDiv(x, y);
  case Op::DoubleNegate:
    return w.CreateFNeg(x);
  case Op::DoubleAbs:
    return w.CreateUnaryIntrinsic(Intrinsic::fabs, x);
  case Op::DoubleSqrt:
    return w.CreateUnaryIntrinsic(Intrinsic::sqrt, x);
  case Op::DoubleEq:
    return test(w.CreateFCmpOEQ(x, y));
  case Op::DoubleNe:
    return test(w.CreateFCmpUNE(x, y));
  case Op::DoubleLt:
    return test(w.CreateFCmpOLT(x, y));
  case Op::DoubleLe:
    return test(w.CreateFCmpOLE(x, y));
  case Op::IntToDouble:
    return w.CreateSIToFP(x, w.getDoubleTy());
  case Op::DoubleToInt:
    return w.CreateIntrinsic(w.getInt64Ty(), Intrinsic::fptosi_sat, x);
  case Op::DoubleToBits:
    return w.CreateBitCast(x, w.getInt64Ty());
  case Op::BitsToDouble:
    return w.CreateBitCast(x, w.getDoubleTy());

  case Op::DoubleToFloat:
    return fromFloat(w, toFloat(w, x));
  case Op::IntToFloat:
    return fromFloat(w, w.CreateSIToFP(x, w.getFloatTy()));
  case Op::FloatToBits:
    return w.CreateZExt(w.CreateBitCast(toFloat(w, x), w.getInt32Ty()), w.getInt64Ty());
  case Op::BitsToFloat:
    return fromFloat(w, w.CreateBitCast(w.CreateTrunc(x, w.getInt32Ty()), w.getFloatTy()));

  case Op::RefNew:
    return w.allocate(ReferenceLayout, x);
  case Op::RefRead:
    return w.loadField(x, FirstObjectTag, 1);
  case Op::RefWrite:
    write(w, w.fieldOf(x, FirstObjectTag, 1), y);
    return nullptr;
  case Op::ArrayNew:
  case Op::ArrayClone:
  case Op::Try:
    return w.callCollecting(instruction, inRuntime, args);
  case Op::ArrayLength:
    return w.loadField(x, FirstObjectTag, ArrayLengthIndex);
  case Op::ArrayRead:
  case Op::ArrayIndex:
    return w.CreateLoad(w.getInt64Ty(), elementOf(w, x, y));
  case Op::ArrayWrite:
    write(w, elementOf(w, x, y), args.back());
    return nullptr;
  case Op::Read8:
  case Op::Read16:
  case Op::Read32:
  case Op::Read64: {
    llvm::IntegerType *type = packedType(w, op, Op::Read8);
    return w.CreateZExt(w.CreateLoad(type, elementOf(w, x, y, type)), w.getInt64Ty());
  }
  case Op::Write8:
  case Op::Write16:
  case Op::Write32:
  case Op::Write64: {
    llvm::IntegerType *type = packedType(w, op, Op::Write8);
    w.CreateStore(w.CreateTrunc(args.back(), type), elementOf(w, x, y, type));
    return nullptr;
  }

  case Op::Peek: {
    auto finished = [&] {
      Value *header = w.loadField(x, ThunkTag, 0);
      return w.CreateSelect(w.hasTag(header, ThunkTag), x, header);
    };
    return w.choose(w.hasTag(x, ThunkTag), finished, [&] { return x; });
  }
  case Op::IsValue:
    return test(w.CreateNot(w.hasTag(x, ThunkTag)));
  case Op::AsValue:
    return x;

  case Op::BothImmediate:
    return test(w.CreateAnd(w.hasTag(x, ImmediateTag), w.hasTag(y, ImmediateTag)));
  case Op::ImmediateRank:
    return x;
  case Op::KindOf:
  case Op::ConTag:
  case Op::ConArity:
  case Op::ConPrecedence:
  case Op::TypeId:
  case Op::TypeShape:
  case Op::TypeSize:
    return w.callRuntime(inRuntime, w.getInt64Ty(), args);
  case Op::ConSibling:
    w.publishPointers();
    return w.callRuntime(inRuntime, w.getInt64Ty(), args);
  case Op::ConField:
  case Op::ConName:
  case Op::ConFieldName:
    return w.callAllocating(inRuntime, args);
  }
  llvm_unreachable("invalid primitive");
}

Value *emitForeignCall(IrWriter &w, const core::Foreign &foreign, const Instruction &instruction) {
  Values args = w.valuesOf(instruction.operands);
  if (foreign.allocates())
    return w.callCollecting(instruction, foreign.symbol, args);
  if (w.module.source.mayRaise(instruction))
    w.publishPointers();
  llvm::SmallVector<llvm::Type *> types;
  for (auto [i, arg] : llvm::enumerate(args)) {
    if (i < WordBits && (foreign.charOperands >> i & 1) != 0)
      arg = w.CreateTrunc(arg, w.getInt32Ty());
    types.push_back(arg->getType());
  }
  llvm::Type *result = w.getVoidTy();
  if (!foreign.results.empty())
    result = foreign.charResult ? w.getInt32Ty() : w.module.typeOf(foreign.results.front());

  // A variadic function must be told how many registers hold doubles. Any other ignores that.
  const bool mayBeVariadic = llvm::is_contained(foreign.operands, Rep::Double);
  llvm::CallInst *call =
      w.CreateCall(w.module.cFunction(foreign.symbol,
                                      llvm::FunctionType::get(result, types, mayBeVariadic), false),
                   args);
  call->setDoesNotThrow();
  // The user asked for this very function, and not for what LLVM believes that its name means.
  call->addFnAttr(llvm::Attribute::NoBuiltin);
  if (foreign.results.empty())
    return nullptr;
  return foreign.charResult ? w.CreateZExt(call, w.getInt64Ty()) : call;
}

} // namespace hrc::codegen
