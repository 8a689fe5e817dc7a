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
  ComparisonDeriver(Erasure &erasure, StringRef operation, Spine type)
      : erasure(erasure), build(erasure.build), operation(operation), type(std::move(type)) {}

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
    return isEquality() ? erasure.boolean(ordering == Same)
                        : Atom::nullary(erasure.wiredType("Ordering")->constructors[ordering]);
  }

  Alt whenLeftIs(const fw::Constructor *source, Atom right) {
    const Constructor *constructor = erasure.constructorOf(source);
    Vars leftFields = build.fieldVars(constructor);
    Vars rightFields = build.fieldVars(constructor);
    TypeList fieldTypes = erasure.types.fieldTypes(source, type.arguments);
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
    Expr *first = callOverloaded(erasure, operation, fieldTypes.front(), {leftField, rightField});
    if (fieldTypes.size() == 1)
      return block.finish(first);

    Atom result = block.run(first);
    Expr *rest = compareFields(fieldTypes.drop_front(), left.drop_front(), right.drop_front());
    Alt undecided{answer(Same).constructor(), 0, {}, rest};
    return block.finish(build.caseOf(result, undecided, build.ret(result)));
  }

  Erasure &erasure;
  Builder &build;
  StringRef operation;
  Spine type;
};

Var *derivedComparison(Erasure &erasure, StringRef operation, Spine type) {
  Types &types = erasure.types;
  for (const fw::Type *&argument : type.arguments)
    argument = types.canonical(argument);
  // Two addresses that belong to the type, one for each of its families of copies.
  const void *owner = type.decl();
  if (operation == EqualOperation)
    owner = type.decl()->constructors.front();
  if (!erasure.maySpecialise(*type.decl()->module, owner, type.arguments))
    type.arguments.assign(type.arguments.size(), types.unknown());

  const fw::TypeDecl *decl = type.decl();
  return erasure.memoise(
      owner, decl->module->name + "." + operation + decl->name, type.arguments,
      [&erasure, operation, type] { return ComparisonDeriver(erasure, operation, type).derive(); });
}

} // namespace

Expr *callOverloaded(Erasure &erasure, StringRef operation, const fw::Type *type,
                     Operands operands) {
  Builder &build = erasure.build;
  if (operation == ShowerOperation)
    return showerFor(erasure, type);

  Spine spine = erasure.types.representationOf(type);
  const fw::TypeDecl *decl = spine.decl();
  if (const fw::Global *written = decl ? erasure.writtenFor(operation, decl) : nullptr)
    return callGlobal(erasure, *written, spine.arguments, operands);

  if (decl && !decl->constructors.empty()) {
    const fw::Type *known = erasure.types.apply(decl, spine.arguments);
    if (operation == FirstOperation && isEnumeration(decl))
      return build.construct(erasure.constructorOf(decl->constructors.front()), {});
    const fw::Global *general = erasure.findInLibrary(operation + "Enumeration");
    if (general && isEnumeration(decl))
      return callGlobal(erasure, *general, known, operands);
    if (operation == EqualOperation || operation == CompareOperation)
      return applyTo(erasure, build.eval(derivedComparison(erasure, operation, spine)), operands);
    if ((general = erasure.findInLibrary(operation + "Data")))
      return callGlobal(erasure, *general, known, operands);
  }

  const fw::Global *reflective = erasure.findInLibrary(operation + "Any");
  if (!reflective)
    reportFatalInternalError("the standard library has no `" + operation + "` for this type");
  return callGlobal(erasure, *reflective, {}, operands);
}

} // namespace hrc::erase
