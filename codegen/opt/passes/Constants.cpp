// Folds primitives on constants. LLVM would too, but only a fold made here decides a branch early
// enough to shrink a function for inlining, or makes a constructor static.
#include "codegen/opt/passes/Constants.h"

#include "runtime/Layout.h"

#include "llvm/Support/CheckedArithmetic.h"
#include "llvm/Support/MathExtras.h"

namespace hrc::opt {

static std::optional<int64_t> foldDivision(Op op, int64_t a, int64_t b) {
  if (b == 0 || b == -1)
    return std::nullopt;
  switch (op) {
  case Op::IntQuot:
    return a / b;
  case Op::IntRem:
    return a % b;
  case Op::IntDiv:
    return llvm::divideFloorSigned(a, b);
  case Op::IntMod:
    return a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b;
  default:
    return std::nullopt;
  }
}

static std::optional<int64_t> foldInts(Op op, int64_t a, int64_t b) {
  auto x = static_cast<uint64_t>(a), y = static_cast<uint64_t>(b);
  switch (op) {
  case Op::IntAdd:
    return x + y;
  case Op::IntSub:
    return x - y;
  case Op::IntMul:
    return x * y;
  case Op::IntAnd:
    return a & b;
  case Op::IntOr:
    return a | b;
  case Op::IntXor:
    return a ^ b;
  case Op::IntShiftLeft:
    return y < 64 ? x << y : 0;
  case Op::IntShiftRight:
    return a >> std::min<uint64_t>(y, 63);
  case Op::IntShiftRightLogical:
    return y < 64 ? x >> y : 0;
  case Op::WordLt:
    return x < y;
  case Op::WordLe:
    return x <= y;
  case Op::IntEq:
    return a == b;
  case Op::IntNe:
    return a != b;
  case Op::IntLt:
    return a < b;
  case Op::IntLe:
    return a <= b;
  default:
    return foldDivision(op, a, b);
  }
}

static std::optional<Atom> foldIntegers(Op op, int64_t a, int64_t b) {
  auto integer = [](std::optional<int64_t> n) {
    return n ? std::optional(Atom::integer(*n)) : std::nullopt;
  };
  switch (op) {
  case Op::IntegerAdd:
    return integer(llvm::checkedAdd(a, b));
  case Op::IntegerSub:
    return integer(llvm::checkedSub(a, b));
  case Op::IntegerMul:
    return integer(llvm::checkedMul(a, b));
  case Op::IntegerQuot:
    return integer(foldInts(Op::IntQuot, a, b));
  case Op::IntegerRem:
    return integer(foldInts(Op::IntRem, a, b));
  case Op::IntegerDiv:
    return integer(foldInts(Op::IntDiv, a, b));
  case Op::IntegerMod:
    return integer(foldInts(Op::IntMod, a, b));
  case Op::IntegerAnd:
    return integer(foldInts(Op::IntAnd, a, b));
  case Op::IntegerOr:
    return integer(foldInts(Op::IntOr, a, b));
  case Op::IntegerXor:
    return integer(foldInts(Op::IntXor, a, b));
  case Op::IntegerEq:
    return Atom::rawInt(a == b);
  case Op::IntegerLt:
    return Atom::rawInt(a < b);
  case Op::IntegerLe:
    return Atom::rawInt(a <= b);
  case Op::BothImmediate:
    return Atom::rawInt(runtime::fitsSmallInt(a) && runtime::fitsSmallInt(b));
  default:
    return std::nullopt;
  }
}

static std::optional<Atom> foldDoubles(Op op, double a, double b) {
  switch (op) {
  case Op::DoubleAdd:
    return Atom::rawDouble(a + b);
  case Op::DoubleSub:
    return Atom::rawDouble(a - b);
  case Op::DoubleMul:
    return Atom::rawDouble(a * b);
  case Op::DoubleDiv:
    return Atom::rawDouble(a / b);
  case Op::DoubleEq:
    return Atom::rawInt(a == b);
  case Op::DoubleNe:
    return Atom::rawInt(a != b);
  case Op::DoubleLt:
    return Atom::rawInt(a < b);
  case Op::DoubleLe:
    return Atom::rawInt(a <= b);
  default:
    return std::nullopt;
  }
}

static std::optional<Atom> foldUnary(Op op, Atom a) {
  if (a.kind() == Atom::RawInt && op == Op::BoxInt)
    return Atom::boxedInt(a.intValue());
  if (a.kind() == Atom::RawInt && op == Op::BoxChar)
    return Atom::boxedChar(a.intValue());
  if (a.kind() == Atom::RawInt && op == Op::IntToDouble)
    return Atom::rawDouble(static_cast<double>(a.intValue()));
  if (a.kind() == Atom::RawInt && op == Op::IntToFloat)
    return Atom::rawDouble(static_cast<float>(a.intValue()));
  if (a.kind() == Atom::RawInt && op == Op::IntToInteger)
    return Atom::integer(a.intValue());
  if (a.kind() == Atom::Integer && op == Op::IntegerToInt)
    return Atom::rawInt(a.intValue());
  if (a.kind() == Atom::RawDouble && op == Op::DoubleToFloat)
    return Atom::rawDouble(static_cast<float>(a.doubleValue()));
  if (a.kind() == Atom::RawDouble && op == Op::BoxDouble)
    return Atom::boxedDouble(a.doubleValue());
  if (a.kind() == Atom::RawDouble && op == Op::DoubleNegate)
    return Atom::rawDouble(-a.doubleValue());
  if (a.kind() == Atom::Nullary && op == Op::ConTag)
    return Atom::rawInt(a.constructor()->tag);
  if (isUnbox(op) && boxOf(a) == inverseOf(op))
    return op == Op::UnboxDouble ? Atom::rawDouble(a.doubleValue()) : Atom::rawInt(a.intValue());
  return std::nullopt;
}

std::optional<Atom> foldConstants(Op op, Atoms args) {
  if (args.size() == 1)
    return foldUnary(op, args[0]);
  if (args.size() != 2)
    return std::nullopt;
  if (args[0].kind() == Atom::RawDouble && args[1].kind() == Atom::RawDouble)
    return foldDoubles(op, args[0].doubleValue(), args[1].doubleValue());
  if (args[0].kind() == Atom::Integer && args[1].kind() == Atom::Integer)
    return foldIntegers(op, args[0].intValue(), args[1].intValue());
  if (args[0].kind() == Atom::RawInt && args[1].kind() == Atom::RawInt)
    if (std::optional<int64_t> result = foldInts(op, args[0].intValue(), args[1].intValue()))
      return Atom::rawInt(*result);
  return std::nullopt;
}

} // namespace hrc::opt
