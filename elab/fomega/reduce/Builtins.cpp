// The built-in operations that normalisation performs: arithmetic, comparison and the control
// forms. Any other call, such as of `show` or an action, stays in the normal form as it is.
#include "elab/fomega/reduce/Reducer.h"

#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include <cmath>

namespace hrc::reduce {

static Literal integer(uint64_t bits) {
  return {Literal::Kind::Int, static_cast<int64_t>(bits), 0, {}};
}
static Literal real(double number) { return {Literal::Kind::Double, 0, number, {}}; }

using Result = std::optional<Literal>;

static Result divide(llvm::StringRef name, int64_t x, int64_t y) {
  if (y == 0 || (y == -1 && x == INT64_MIN))
    return std::nullopt;
  bool roundedUp = x % y != 0 && (x < 0) != (y < 0);
  return llvm::StringSwitch<Result>(name)
      .Case("IntQuot", integer(x / y))
      .Case("IntRem", integer(x % y))
      .Case("IntDiv", integer(x / y - (roundedUp ? 1 : 0)))
      .Case("IntMod", integer(x % y + (roundedUp ? y : 0)))
      .Default(std::nullopt);
}

static Result calculate(llvm::StringRef name, const Literal &x, const Literal &y) {
  uint64_t a = x.integer, b = y.integer;
  return llvm::StringSwitch<Result>(name)
      .Case("IntAdd", integer(a + b))
      .Case("IntSub", integer(a - b))
      .Case("IntMul", integer(a * b))
      .Case("IntAnd", integer(a & b))
      .Case("IntOr", integer(a | b))
      .Case("IntXor", integer(a ^ b))
      .Case("DoubleAdd", real(x.real + y.real))
      .Case("DoubleSub", real(x.real - y.real))
      .Case("DoubleMul", real(x.real * y.real))
      .Case("DoubleDiv", real(x.real / y.real))
      .Default(divide(name, x.integer, y.integer));
}

static Result calculate(llvm::StringRef name, const Literal &x) {
  Literal converted = x;
  converted.kind = x.kind == Literal::Kind::Int ? Literal::Kind::Char : Literal::Kind::Int;
  return llvm::StringSwitch<Result>(name)
      .Case("convert", converted)
      .Case("IntToDouble", real(static_cast<double>(x.integer)))
      .Case("DoubleNegate", real(-x.real))
      .Case("DoubleAbs", real(std::abs(x.real)))
      .Case("DoubleSqrt", real(std::sqrt(x.real)))
      .Default(std::nullopt);
}

const Value *Reducer::callPrimitive(llvm::StringRef name, llvm::ArrayRef<Thunk *> operands) {
  // Only what is strict in all its operands may force them.
  bool isFlipped = name.consume_front("flipped ");
  if (!name.starts_with("Int") && !name.starts_with("Double") && name != "convert")
    return nullptr;
  if (llvm::any_of(operands, [&](Thunk *x) { return force(x)->form != Value::Form::Literal; }))
    return nullptr;
  Literal x = force(operands.front())->literal, y = force(operands.back())->literal;
  if (isFlipped)
    std::swap(x, y);
  Result result = operands.size() == 1 ? calculate(name, x) : calculate(name, x, y);
  return result ? valueOf(*result) : nullptr;
}

std::optional<std::partial_ordering> Reducer::compare(Thunk *left, Thunk *right) {
  auto level = descend();
  Call a(force(left)), b(force(right));
  if (a.head->form == Value::Form::Literal && b.head->form == Value::Form::Literal) {
    const Literal &x = a.head->literal, &y = b.head->literal;
    return x.kind == Literal::Kind::Double ? x.real <=> y.real : x.integer <=> y.integer;
  }
  const fw::Constructor *x = a.head->constructor, *y = b.head->constructor;
  if (!x || !y || x->owner != y->owner || a.arguments.size() < x->arity)
    return std::nullopt;
  // Maps and sets go by their contents, and not by the shape of their trees.
  if (x->owner->module->isLibrary && llvm::is_contained({"Map", "Set"}, x->owner->name))
    return std::nullopt;
  if (x != y)
    return x->tag <=> y->tag;
  for (auto [first, second] : llvm::zip(a.arguments, b.arguments))
    if (auto order = compare(first, second); !order || std::is_neq(*order))
      return order;
  return std::partial_ordering::equivalent;
}

/// The constructor that a comparison answers with, or nothing if `operation` is not one.
static Name answerOf(llvm::StringRef operation, std::partial_ordering order) {
  auto truth = [](bool holds) { return holds ? wired::True : wired::False; };
  return llvm::StringSwitch<Name>(operation)
      .Case("equal", truth(std::is_eq(order)))
      .Case("unequal", truth(std::is_neq(order)))
      .Case("less", truth(std::is_lt(order)))
      .Case("atMost", truth(std::is_lteq(order)))
      .Case("greater", truth(std::is_gt(order)))
      .Case("atLeast", truth(std::is_gteq(order)))
      .Case("compare", std::is_lt(order)   ? "LT"
                       : std::is_eq(order) ? "EQ"
                                           : "GT")
      .Default("");
}

/// The name of the library's code for an operation at the type of a literal, if it has any.
static Name codeFor(llvm::StringRef operation, Literal::Kind kind) {
  struct Overload {
    Name operation, forInt, forDouble, forChar;
  };
  static constexpr Overload Overloads[] = {
      {"add", "addInt", "addDouble", ""},
      {"minus", "minusInt", "minusDouble", ""},
      {"times", "timesInt", "timesDouble", ""},
      {"subtract", "subtractInt", "subtractDouble", ""},
      {"negate", "negateInt", "negateDouble", ""},
      {"abs", "absInt", "absDouble", ""},
      {"signum", "signumInt", "signumDouble", ""},
      {"succ", "succInt", "succDouble", "succChar"},
      {"pred", "predInt", "predDouble", "predChar"},
      {"fromEnum", "fromEnumInt", "fromEnumDouble", "fromEnumChar"},
      {"enumFrom", "enumFromInt", "enumFromDouble", "enumFromChar"},
      {"enumFromThen", "enumFromThenInt", "enumFromThenDouble", "enumFromThenChar"},
      {"enumFromTo", "enumFromToInt", "enumFromToDouble", "enumFromToChar"},
      {"enumFromThenTo", "enumFromThenToInt", "enumFromThenToDouble", "enumFromThenToChar"},
  };
  for (const Overload &overload : Overloads)
    if (overload.operation == operation)
      return kind == Literal::Kind::Int      ? overload.forInt
             : kind == Literal::Kind::Double ? overload.forDouble
                                             : overload.forChar;
  return {};
}

/// Erasure chooses the library's code for `operation` by the type. Here the operands tell it.
const Value *Reducer::callOverloaded(llvm::StringRef operation, llvm::ArrayRef<Thunk *> operands) {
  if (!answerOf(operation, std::partial_ordering::equivalent).empty()) {
    auto order = compare(operands.front(), operands.back());
    return order ? wired(answerOf(operation, *order)) : nullptr;
  }
  if (llvm::any_of(operands, [&](Thunk *x) { return force(x)->form != Value::Form::Literal; }))
    return nullptr;
  const fw::Global *code =
      libraryGlobals.lookup(codeFor(operation, force(operands.front())->literal.kind));
  if (!code)
    return nullptr;
  const Value *result = force(thunkOf(*code));
  for (Thunk *operand : operands)
    result = apply(result, operand);
  return result;
}

static size_t arityOf(const fw::Type *type) {
  if (type->form == fw::Type::Form::Forall)
    return arityOf(type->right);
  return type->form == fw::Type::Form::Arrow ? 1 + arityOf(type->right) : 0;
}

const Value *Reducer::callBuiltin(const Call &call) {
  const fw::Global *global = call.head->global;
  llvm::ArrayRef<Thunk *> operands = call.arguments;
  if (!global || global->implementation != Implementation::Builtin ||
      operands.size() != arityOf(global->type))
    return nullptr;

  llvm::StringRef name = global->externalName;
  if (name == "seq") {
    force(operands[0]);
    return force(operands[1]);
  }
  if (name == "and" || name == "or") {
    const Value *first = force(operands[0]);
    if (!first->constructor)
      return nullptr;
    return isWired(first, wired::True) == (name == "and") ? force(operands[1]) : first;
  }
  if (name.consume_front("overloaded "))
    return callOverloaded(name, operands);
  return callPrimitive(name, operands);
}

} // namespace hrc::reduce
