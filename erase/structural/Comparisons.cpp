// Derives `==` and `compare` from the declaration of a data type.
//
// Comparison is copied for each type, so that comparing two `[(Int, Char)]` makes no unknown call.
// Where the copies would not end, as on a nested data type, reflection takes over unnoticed.
#include "erase/structural/Comparisons.h"

#include "erase/Calls.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

class ComparisonDeriver {
public:
  ComparisonDeriver(Erasure &erasure, Handle method, Spine type)
      : erasure(erasure), build(erasure.build), method(method), type(std::move(type)) {}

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

  bool isEquality() const { return method == Handle::Equal; }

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
    auto rest = [&] {
      return compareFields(fieldTypes.drop_front(), left.drop_front(), right.drop_front());
    };
    if (fw::isConstraint(fieldTypes.front()))
      return rest();
    Block block(build.program);
    Expr *leftField = build.eval(block.lift(left.front()));
    Expr *rightField = build.eval(block.lift(right.front()));
    Expr *first = callComparison(erasure, method, fieldTypes.front(), {leftField, rightField});
    if (fieldTypes.size() == 1)
      return block.finish(first);

    Atom result = block.run(first);
    Alt undecided{answer(Same).constructor(), 0, {}, rest()};
    return block.finish(build.caseOf(result, undecided, build.ret(result)));
  }

  Erasure &erasure;
  Builder &build;
  Handle method;
  Spine type;
};

} // namespace

Expr *callComparison(Erasure &erasure, Handle method, const fw::Type *type, Operands operands) {
  const Dictionary *dictionary =
      erasure.instances.solve(erasure.library.classOf(method), type, Instances::Among::Library);
  if (!dictionary) // the library has an error
    return erasure.build.unreachable();
  return eraseCall(erasure, resolve(erasure, {&erasure.library[method], {{}, {dictionary}}}),
                   operands);
}

Var *derivedComparison(Erasure &erasure, Handle method, Spine type) {
  Types &types = erasure.types;
  const fw::TypeDecl *decl = type.decl();
  for (const fw::Type *&argument : type.arguments)
    argument = types.canonical(argument);
  // Two addresses that belong to the type, one for each of its families of copies.
  const void *family = decl;
  if (method == Handle::Equal)
    family = decl->constructors.front();
  if (!erasure.copies.allows(*decl->module, family, {type.arguments}))
    type.arguments.assign(type.arguments.size(), types.unknown());

  return erasure.copies.request(
      family, decl->module->name + (method == Handle::Equal ? ".equal" : ".compare") + decl->name,
      {type.arguments},
      [&erasure, method, type] { return ComparisonDeriver(erasure, method, type).derive(); });
}

} // namespace hrc::erase
