// `Int` and `Integer` share their operations: each is done exactly, and that of `Int` then wraps.
#include "elab/fomega/reduce/Arithmetic.h"

#include "llvm/ADT/APInt.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

#include <cmath>
#include <compare>

using namespace llvm;

namespace hrc::reduce {

/// The operations here are quadratic, and count as one step.
constexpr size_t MaxDigits = 2000;

static Literal whole(int64_t number) { return {.integer = number, .text = {}}; }
static Literal real(double number) {
  return {.kind = Literal::Kind::Double, .real = number, .text = {}};
}

static APInt exactly(const Literal &literal) {
  if (literal.digits.empty())
    return {64, static_cast<uint64_t>(literal.integer)};
  return {APInt::getSufficientBitsNeeded(literal.digits, 10) + 1, literal.digits, 10};
}

static Literal literalOf(const APInt &number, fw::Program &program) {
  Literal literal = whole(number.sextOrTrunc(64).getSExtValue());
  if (!number.isSignedIntN(64))
    literal.digits = program.copy(toString(number, 10, /*Signed=*/true));
  return literal;
}

static Outcome relate(StringRef operation, std::partial_ordering order) {
  return StringSwitch<Outcome>(operation)
      .Case("Eq", std::is_eq(order))
      .Case("Ne", std::is_neq(order))
      .Case("Lt", std::is_lt(order))
      .Case("Le", std::is_lteq(order))
      .Default({});
}

/// The two have one width, which is enough for their product.
static std::optional<APInt> combine(StringRef operation, const APInt &x, const APInt &y) {
  if (operation == "Add" || operation == "Sub")
    return operation == "Add" ? x + y : x - y;
  if (operation == "Mul")
    return x * y;
  if (operation == "And" || operation == "Or" || operation == "Xor")
    return operation == "And" ? x & y : operation == "Or" ? x | y : x ^ y;
  if (y.isZero() || !is_contained({"Quot", "Rem", "Div", "Mod"}, operation))
    return std::nullopt;
  bool floors = operation == "Div" || operation == "Mod";
  APInt quotient =
      APIntOps::RoundingSDiv(x, y, floors ? APInt::Rounding::DOWN : APInt::Rounding::TOWARD_ZERO);
  return operation == "Quot" || operation == "Div" ? quotient : x - quotient * y;
}

static Outcome calculateWhole(StringRef operation, bool wraps, const Literal &left,
                              const Literal &right, fw::Program &program) {
  if (left.digits.size() + right.digits.size() > MaxDigits)
    return {};
  APInt x = exactly(left), y = exactly(right);
  unsigned width = x.getBitWidth() + y.getBitWidth();
  x = x.sext(width);
  y = y.sext(width);
  std::optional<APInt> result = combine(operation, x, y);
  if (!result)
    return relate(operation, y.slt(x) <=> x.slt(y));
  if (wraps && !result->isSignedIntN(64) && (operation == "Quot" || operation == "Div"))
    return {};
  return literalOf(wraps ? result->trunc(64) : *result, program);
}

static Outcome calculateReal(StringRef operation, double x, double y) {
  return StringSwitch<Outcome>(operation)
      .Case("Add", real(x + y))
      .Case("Sub", real(x - y))
      .Case("Mul", real(x * y))
      .Case("Div", real(x / y))
      .Case("Negate", real(-x))
      .Case("Abs", real(std::abs(x)))
      .Case("Sqrt", real(std::sqrt(x)))
      .Default(relate(operation, x <=> y));
}

bool isArithmetic(StringRef builtin) {
  builtin.consume_front("flipped ");
  return builtin.starts_with("Int") || builtin.starts_with("Double") || builtin == "convert" ||
         builtin == "BothImmediate";
}

Outcome calculate(StringRef builtin, ArrayRef<Literal> operands, fw::Program &program) {
  Literal x = operands.front(), y = operands.back();
  if (builtin.consume_front("flipped "))
    std::swap(x, y);
  if (builtin == "convert") {
    x.kind = x.kind == Literal::Kind::Int ? Literal::Kind::Char : Literal::Kind::Int;
    return x;
  }
  if (builtin == "BothImmediate")
    return x.digits.empty() && y.digits.empty() && isInt<62>(x.integer) && isInt<62>(y.integer);
  if (builtin == "IntToInteger" || builtin == "IntegerToInt")
    return whole(x.integer);
  if (builtin == "IntToDouble")
    return real(static_cast<double>(x.integer));
  if (builtin.consume_front("Double"))
    return calculateReal(builtin, x.real, y.real);
  bool wraps = !builtin.consume_front("Integer") && builtin.consume_front("Int");
  return calculateWhole(builtin, wraps, x, y, program);
}

} // namespace hrc::reduce
