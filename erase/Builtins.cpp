// Expands builtins and foreign calls. A primitive of Core and a C function are called alike: the
// declared type says how each operand is unboxed, how the result is boxed, and whether the call is
// an action.
#include "erase/Builtins.h"

#include "erase/Erasure.h"
#include "frontend/ast/Wired.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

static StringRef nameAfter(const fw::Global &global, StringRef keyword) {
  StringRef name = global.externalName;
  return global.implementation == Implementation::Builtin && name.consume_front(keyword) ? name
                                                                                         : "";
}

StringRef overloadedOperation(const fw::Global &global) { return nameAfter(global, "overloaded "); }
StringRef locatedFunction(const fw::Global &global) { return nameAfter(global, "located "); }

Expr *applyTo(Erasure &erasure, Expr *function, Operands operands) {
  if (operands.empty())
    return function;
  Block block(erasure.build.program);
  Atom callee = isa<Eval>(function) ? block.delay(function) : block.run(function);
  SmallVector<Atom> arguments;
  for (Expr *operand : operands)
    arguments.push_back(block.delay(operand));
  return block.finish(erasure.build.app(callee, arguments));
}

Expr *saturate(Erasure &erasure, size_t arity, Operands operands,
               function_ref<Expr *(Operands)> expand) {
  if (operands.size() >= arity)
    return applyTo(erasure, expand(operands.take_front(arity)), operands.drop_front(arity));

  // The operands that are given stay outside the lambda, so that its calls share them.
  Builder &build = erasure.build;
  Block block(build.program);
  SmallVector<Expr *> all;
  SmallVector<Var *> missing;
  for (Expr *operand : operands)
    all.push_back(build.eval(block.delay(operand)));
  while (all.size() < arity)
    all.push_back(build.eval(missing.emplace_back(build.var("x"))));
  return block.finish(build.lambda(missing, expand(all)));
}

namespace {

//===-- Forms of control ---------------------------------------------------------------------===//

Expr *action(Builder &build, Expr *body) {
  return build.lambda(build.var("world", Rep::World), body);
}

Expr *expandSeq(Erasure &erasure, Operands operands) {
  return erasure.build.bind(erasure.build.var("v", Rep::Value), operands[0], operands[1]);
}

Expr *expandAnd(Erasure &erasure, Operands operands) {
  Block block(erasure.build.program);
  Atom first = block.run(operands[0]);
  return block.finish(
      erasure.ifTrue(first, operands[1], erasure.build.ret(erasure.boolean(false))));
}

Expr *expandOr(Erasure &erasure, Operands operands) {
  Block block(erasure.build.program);
  Atom first = block.run(operands[0]);
  return block.finish(erasure.ifTrue(first, erasure.build.ret(erasure.boolean(true)), operands[1]));
}

Expr *expandReturn(Erasure &erasure, Operands operands) {
  Block block(erasure.build.program);
  Atom result = block.delay(operands[0]);
  return block.finish(action(erasure.build, erasure.build.ret(result)));
}

Expr *expandBind(Erasure &erasure, Operands operands) {
  Builder &build = erasure.build;
  Block outside(build.program);
  Atom first = outside.delay(operands[0], "first");
  Atom next = outside.delay(operands[1], "next");
  Block inside(build.program);
  Atom result = inside.run(build.app(first, Atom::world()), Rep::Lazy, "result");
  return outside.finish(action(build, inside.finish(build.app(next, {result, Atom::world()}))));
}

Expr *expandPerform(Erasure &erasure, Operands operands) {
  Block block(erasure.build.program);
  Atom performed = block.run(operands[0]);
  Atom result = block.run(erasure.build.app(performed, Atom::world()), Rep::Lazy, "result");
  return block.finish(erasure.build.eval(result));
}

struct ControlForm {
  StringLiteral name;
  size_t arity;
  Expr *(*expand)(Erasure &, Operands);
};

constexpr ControlForm ControlForms[] = {
    {"seq", 2, expandSeq},
    {"and", 2, expandAnd},
    {"or", 2, expandOr},
    {"return", 1, expandReturn},
    {"bind", 2, expandBind},
    {"perform", 1, expandPerform},
    {"coerce", 1, [](Erasure &, Operands operands) { return operands[0]; }},
    {"unreachable", 0, [](Erasure &erasure, Operands) { return erasure.build.unreachable(); }},
};

//===-- Primitives and C functions -----------------------------------------------------------===//

/// A type of the library that is held as an Int or a Double, but is narrower in C.
struct NarrowType {
  StringLiteral name;
  unsigned bits;
  enum { Signed, Unsigned, Floating } sort;
};

constexpr NarrowType NarrowTypes[] = {
    {"Int8", 8, NarrowType::Signed},      {"Int16", 16, NarrowType::Signed},
    {"Int32", 32, NarrowType::Signed},    {"Word8", 8, NarrowType::Unsigned},
    {"Word16", 16, NarrowType::Unsigned}, {"Word32", 32, NarrowType::Unsigned},
    {"Float", 32, NarrowType::Floating},  {"Bool", 8, NarrowType::Unsigned}};

/// The type and, while that is a newtype, what it wraps. The check of foreign signatures has seen
/// that this ends.
SmallVector<Spine, 2> layersOf(Types &types, Spine type) {
  SmallVector<Spine, 2> layers = {type};
  while (type.decl() && type.decl()->form == fw::TypeDecl::Form::Newtype) {
    type =
        types.spineOf(types.fieldTypes(type.decl()->constructors.front(), type.arguments).front());
    layers.push_back(type);
  }
  return layers;
}

const NarrowType *narrowTypeOf(Types &types, const Spine &type) {
  for (const Spine &layer : layersOf(types, type))
    for (const NarrowType &narrow : NarrowTypes)
      if (layer.decl() && layer.decl()->module->isLibrary && layer.decl()->name == narrow.name)
        return &narrow;
  return nullptr;
}

/// A call of code that takes raw numbers.
class RawCall {
public:
  RawCall(Erasure &erasure, const fw::Global &global)
      : erasure(erasure), build(erasure.build), global(global), block(build.program) {
    FunctionType type = erasure.types.functionTypeOf(global.type);
    declaredParameters = type.parameters;
    for (const fw::Type *parameter : type.parameters)
      parameters.push_back(erasure.types.representationOf(parameter));
    isAction = type.result.isWired(wired::ST);
    isIO =
        isAction && erasure.types.spineOf(type.result.arguments.front()).isWired(wired::RealWorld);
    declaredResult = isAction ? erasure.types.spineOf(type.result.arguments.back()) : type.result;
    result = layersOf(erasure.types, declaredResult).back();
  }

  size_t arity() const { return parameters.size(); }

  Expr *expand(Operands operands) {
    if (!isAction)
      return call(operands);
    // Nothing is evaluated until the action runs.
    Block outside(build.program);
    SmallVector<Expr *> shared;
    for (Expr *operand : operands)
      shared.push_back(build.eval(outside.delay(operand)));
    return outside.finish(action(build, call(shared)));
  }

private:
  /// `Bool`, or another type without fields, which crosses as its tag.
  static bool isEnumeration(const Spine &type) {
    return type.decl() && !type.decl()->constructors.empty() &&
           all_of(type.decl()->constructors,
                  [](const fw::Constructor *each) { return each->arity == 0; });
  }

  static Rep foreignRepOf(const Spine &type) {
    if (type.isWired(wired::Double))
      return Rep::Double;
    bool isNumber = type.isWired(wired::Int) || type.isWired(wired::Char) || isEnumeration(type);
    return isNumber ? Rep::Int : Rep::Value;
  }

  /// A float lies in the low half of the register that would hold a double, and C leaves the bits
  /// above a narrow result undefined.
  Expr *callC(StringRef symbol, Operands operands) {
    const Foreign *function = describeForeign(symbol);
    SmallVector<Atom> arguments = lower(operands, function->operands);
    if (global.implementation != Implementation::Foreign)
      return finish(build.ccall(function, arguments), function->results);
    for (auto [argument, type] : zip_equal(arguments, declaredParameters))
      if (argument.rep() == Rep::Double && narrowTypeOf(erasure.types, erasure.types.spineOf(type)))
        argument = block.prim(Op::BitsToDouble, block.prim(Op::FloatToBits, argument));
    Expr *call = build.ccall(function, arguments);
    if (const NarrowType *narrow = narrowTypeOf(erasure.types, declaredResult))
      call = widen(block.run(call, function->results.front()), *narrow);
    return finish(call, function->results);
  }

  Expr *widen(Atom raw, const NarrowType &type) {
    if (type.sort == NarrowType::Floating)
      return build.prim(Op::BitsToFloat, block.prim(Op::DoubleToBits, raw));
    Atom spare = Atom::rawInt(64 - type.bits);
    return build.prim(type.sort == NarrowType::Signed ? Op::IntShiftRight
                                                      : Op::IntShiftRightLogical,
                      {block.prim(Op::IntShiftLeft, {raw, spare}), spare});
  }

  Expr *call(Operands operands) {
    if (global.implementation == Implementation::Foreign)
      return callC(global.externalName, operands);
    if (StringRef service = nameAfter(global, "runtime "); !service.empty())
      return callC(service, operands);
    if (global.externalName == "convert")
      return block.finish(box(lower(operands, Rep::Int).front()));

    StringRef name = global.externalName;
    bool isFlipped = name.consume_front("flipped ");
    const OpInfo *info = find_if(allOps(), [&](const OpInfo &op) { return op.name == name; });
    if (info == allOps().end())
      reportFatalInternalError("there is no builtin `" + name + "`");
    auto arguments = lower(operands, info->operands);
    if (isFlipped)
      std::swap(arguments[0], arguments[1]);
    return finish(build.prim(static_cast<Op>(info - allOps().begin()), arguments), info->results);
  }

  const Foreign *describeForeign(StringRef symbol) {
    Foreign function;
    SmallVector<Rep> operandReps;
    SmallVector<Rep> resultReps;
    for (auto [index, parameter] : enumerate(parameters)) {
      operandReps.push_back(foreignRepOf(parameter));
      if (parameter.isWired(wired::Char) && index < 64)
        function.charOperands |= uint64_t{1} << index;
    }
    if (!result.isWired(wired::Tuples[0]))
      resultReps.push_back(foreignRepOf(result));
    function.symbol = symbol;
    function.operands = operandReps;
    function.results = resultReps;
    function.purity = isIO ? Purity::Effect : isAction ? Purity::Mutable : Purity::CanFail;
    function.charResult = result.isWired(wired::Char);
    return build.foreign(function);
  }

  SmallVector<Atom> lower(Operands operands, Reps reps) {
    SmallVector<Atom> arguments;
    for (auto [operand, type, rep] : zip_equal(operands, parameters, reps)) {
      Atom argument = rep == Rep::Lazy ? block.delay(operand) : block.run(operand);
      if (rep == Rep::Int && isEnumeration(type))
        arguments.push_back(block.prim(Op::ConTag, argument));
      else if (rep == Rep::Int && type.isWired(wired::Char))
        arguments.push_back(block.unbox(Op::UnboxChar, argument));
      else
        arguments.push_back(block.lower(argument, rep));
    }
    return arguments;
  }

  Expr *finish(Expr *call, Reps results) {
    if (results.empty()) {
      block.bind({}, call);
      return block.finish(build.ret(erasure.unit()));
    }
    Atom value = block.run(call, results.front());
    if (isRaw(value.rep()))
      return block.finish(box(value));
    return block.finish(isAction ? build.ret(value) : build.eval(value));
  }

  Expr *box(Atom raw) {
    if (raw.rep() == Rep::Double)
      return build.prim(Op::BoxDouble, raw);
    if (result.decl()->constructors.empty())
      return build.prim(result.isWired(wired::Char) ? Op::BoxChar : Op::BoxInt, raw);

    auto constructors = erasure.dataTypeOf(result.decl())->constructors;
    SmallVector<Alt> alternatives;
    for (const Constructor *constructor : constructors.drop_back())
      alternatives.push_back({nullptr, constructor->tag, {}, build.construct(constructor, {})});
    return build.caseOf(raw, alternatives, build.construct(constructors.back(), {}));
  }

  Erasure &erasure;
  Builder &build;
  const fw::Global &global;
  Block block;
  SmallVector<Spine, 2> parameters;
  Spine result;
  TypeList declaredParameters;
  Spine declaredResult;
  bool isAction, isIO;
};

} // namespace

Expr *callGlobal(Erasure &erasure, const fw::Global &global, TypeArguments typeArguments,
                 Operands operands) {
  if (global.implementation == Implementation::Defined ||
      global.implementation == Implementation::Postulate)
    return applyTo(erasure, erasure.build.eval(erasure.instanceOf(global, typeArguments)),
                   operands);

  if (global.implementation == Implementation::Builtin)
    for (const ControlForm &form : ControlForms)
      if (form.name == global.externalName)
        return saturate(erasure, form.arity, operands,
                        [&](Operands all) { return form.expand(erasure, all); });

  RawCall call(erasure, global);
  return saturate(erasure, call.arity(), operands, [&](Operands all) { return call.expand(all); });
}

} // namespace hrc::erase
