// Chooses the code of an overloaded operation, and derives what the library does not supply.
//
// Comparison is copied for each type, so that comparing two `[(Int, Char)]` makes no unknown call.
// Where the copies would not end, as on a nested data type, reflection takes over unnoticed.
#include "erase/structural/Overloading.h"

#include "erase/Erasure.h"
#include "erase/structural/Showers.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

constexpr StringLiteral EqualOperation = "equal", CompareOperation = "compare";
constexpr StringLiteral FirstOperation = "first";

bool isEnumeration(const fw::TypeDecl *decl) {
  return all_of(decl->constructors, [](const fw::Constructor *each) { return each->arity == 0; });
}

/// Derives `equal` or `compare` for one data type at known arguments.
class ComparisonDeriver {
public:
  ComparisonDeriver(Context &context, StringRef operation, Spine type)
      : context(context), build(context.build), operation(operation), type(std::move(type)) {}

  Expr *derive() {
    Var *left = build.var("x");
    Var *right = build.var("y");
    Block block(build.program);
    Atom leftValue = block.force(left);
    Atom rightValue = block.force(right);
    SmallVector<Alt> alternatives;
    for (const fw::Constructor *constructor : type.decl()->constructors)
      alternatives.push_back(whenLeftIs(constructor, rightValue));
    return build.lambda({left, right}, block.finish(build.caseOf(leftValue, alternatives)));
  }

private:
  enum Ordering : uint8_t { Less, Same, Greater };

  bool isEquality() const { return operation == EqualOperation; }

  Atom answer(Ordering ordering) {
    return isEquality() ? context.boolean(ordering == Same)
                        : Atom::nullary(context.wiredType("Ordering")->constructors[ordering]);
  }

  Alt whenLeftIs(const fw::Constructor *source, Atom right) {
    const Constructor *constructor = context.constructorOf(source);
    Vars leftFields = build.fieldVars(constructor);
    Vars rightFields = build.fieldVars(constructor);
    TypeList fieldTypes = context.types.fieldTypes(source, type.arguments);
    Alt same{constructor, 0, rightFields, compareFields(fieldTypes, leftFields, rightFields)};
    return {constructor, 0, leftFields, build.caseOf(right, same, whenOther(constructor, right))};
  }

  /// The answer when `right` has another constructor, or null if there is no other.
  Expr *whenOther(const Constructor *constructor, Atom right) {
    size_t count = constructor->type->constructors.size();
    if (count == 1)
      return nullptr;
    if (isEquality() || constructor->tag == 0)
      return build.ret(answer(Less));
    if (constructor->tag == count - 1)
      return build.ret(answer(Greater));
    Block block(build.program);
    Atom tag = block.prim(Op::ConTag, right);
    Atom isLess = block.prim(Op::IntLt, {Atom::rawInt(constructor->tag), tag});
    return block.finish(
        build.ifThenElse(isLess, build.ret(answer(Less)), build.ret(answer(Greater))));
  }

  /// The last field is a tail call, so that a long list takes no stack.
  Expr *compareFields(TypeArguments fieldTypes, Vars left, Vars right) {
    if (fieldTypes.empty())
      return build.ret(answer(Same));
    Block block(build.program);
    Expr *leftField = build.eval(block.lift(left.front()));
    Expr *rightField = build.eval(block.lift(right.front()));
    Expr *first = callOverloaded(context, operation, fieldTypes.front(), {leftField, rightField});
    if (fieldTypes.size() == 1)
      return block.finish(first);

    Atom result = block.run(first);
    Expr *rest = compareFields(fieldTypes.drop_front(), left.drop_front(), right.drop_front());
    Alt undecided{answer(Same).constructor(), 0, {}, rest};
    return block.finish(build.caseOf(result, undecided, build.ret(result)));
  }

  Context &context;
  Builder &build;
  StringRef operation;
  Spine type;
};

Var *derivedComparison(Context &context, StringRef operation, Spine type) {
  Types &types = context.types;
  for (const fw::Type *&argument : type.arguments)
    argument = types.canonical(argument);
  // Two addresses that belong to the type, one for each of its families of copies.
  const void *owner = type.decl();
  if (operation == EqualOperation)
    owner = type.decl()->constructors.front();
  if (!context.maySpecialise(*type.decl()->module, owner, type.arguments))
    type.arguments.assign(type.arguments.size(), types.unknown());

  const fw::TypeDecl *decl = type.decl();
  return context.memoise(
      owner, decl->module->name + "." + operation + decl->name, type.arguments,
      [&context, operation, type] { return ComparisonDeriver(context, operation, type).derive(); });
}

} // namespace

Expr *callOverloaded(Context &context, StringRef operation, const fw::Type *type,
                     Operands operands) {
  Builder &build = context.build;
  if (operation == ShowerOperation)
    return showerFor(context, type);

  Spine spine = context.types.representationOf(type);
  const fw::TypeDecl *decl = spine.decl();
  if (const fw::Global *written = decl ? context.writtenFor(operation, decl) : nullptr)
    return callGlobal(context, *written, spine.arguments, operands);

  if (decl && !decl->constructors.empty()) {
    const fw::Type *known = context.types.apply(decl, spine.arguments);
    if (operation == FirstOperation && isEnumeration(decl))
      return build.construct(context.constructorOf(decl->constructors.front()), {});
    const fw::Global *general = context.findInLibrary(operation + "Enumeration");
    if (general && isEnumeration(decl))
      return callGlobal(context, *general, known, operands);
    if (operation == EqualOperation || operation == CompareOperation)
      return applyTo(context, build.eval(derivedComparison(context, operation, spine)), operands);
    if ((general = context.findInLibrary(operation + "Data")))
      return callGlobal(context, *general, known, operands);
  }

  const fw::Global *reflective = context.findInLibrary(operation + "Any");
  if (!reflective)
    reportFatalInternalError("the standard library has no `" + operation + "` for this type");
  return callGlobal(context, *reflective, {}, operands);
}

} // namespace hrc::erase
