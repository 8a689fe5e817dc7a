// Chooses the code of an overloaded operation, and derives what the library does not supply.
//
// Comparison is copied for each type, so that comparing two `[(Int, Char)]` makes no unknown call.
// Where the copies would not end, as on a nested data type, reflection takes over unnoticed. That
// would be noticed in `show`, which is therefore not copied: the shower of a type is a function of
// the showers of its arguments.
#include "erase/Overloading.h"

#include "erase/Context.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

constexpr StringLiteral EqualOperation = "equal", CompareOperation = "compare";
constexpr StringLiteral FirstOperation = "first";

/// The library's own code for an operation on one of its types, or null.
const fw::Global *writtenFor(Context &context, StringRef operation, const fw::TypeDecl *decl) {
  return decl->module->isLibrary ? context.findInLibrary(operation + decl->name) : nullptr;
}

bool isEnumeration(const fw::TypeDecl *decl) {
  return all_of(decl->constructors, [](const fw::Constructor *each) { return each->arity == 0; });
}

//===-- Equality and order -------------------------------------------------------------------===//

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
  if (!context.maySpecialise(owner, type.arguments))
    type.arguments.assign(type.arguments.size(), types.unknown());

  const fw::TypeDecl *decl = type.decl();
  return context.memoise(
      owner, decl->module->name + "." + operation + decl->name, type.arguments,
      [&context, operation, type] { return ComparisonDeriver(context, operation, type).derive(); });
}

//===-- Showers ------------------------------------------------------------------------------===//

/// The arguments of kind `*`. Only they have showers; the others are part of a shower's identity.
SmallVector<const fw::Type **> valueArgumentsOf(Spine &type) {
  SmallVector<const fw::Type **> found;
  const fw::Kind *kind = type.decl()->kind;
  for (const fw::Type *&argument : type.arguments) {
    if (kind->from->isStar())
      found.push_back(&argument);
    kind = kind->to;
  }
  return found;
}

Var *showerFunction(Context &context, Spine type);

/// Builds the showers of types within one block, each once.
class ShowerBuilder {
public:
  explicit ShowerBuilder(Context &context)
      : context(context), build(context.build), block(build.program) {}

  void assume(const fw::Type *variable, Atom shower) { built[variable] = shower; }

  Atom showerOf(const fw::Type *type) {
    Spine spine = context.types.spineOf(type);
    if (auto known = built.find(spine.head->var ? spine.head : type); known != built.end())
      return known->second;
    Var *function = spine.decl() ? showerFunction(context, spine) : nullptr;
    if (!function)
      return context.library("showerAny");

    SmallVector<Atom> arguments;
    for (const fw::Type **argument : valueArgumentsOf(spine))
      arguments.push_back(showerOf(*argument));
    Atom shower = arguments.empty() ? function : block.delay(build.app(function, arguments));
    return built[type] = shower;
  }

  Atom listOf(TypeArguments types) {
    Atom list = Atom::nullary(build.program.nil);
    for (const fw::Type *type : reverse(types))
      list = block.delay(build.construct(build.program.cons, {showerOf(type), list}));
    return list;
  }

  Atom text(StringRef name) { return block.delay(build.string(name)); }
  Expr *finish(Expr *last) { return block.finish(last); }

private:
  Context &context;
  Builder &build;
  Block block;
  DenseMap<const fw::Type *, Atom> built;
};

Expr *deriveNewtypeShower(Context &context, const Spine &type, ShowerBuilder showers) {
  const fw::Constructor *constructor = type.decl()->constructors.front();
  ArrayRef<Name> fields = constructor->style.fieldNames;
  Atom name = showers.text(constructor->name);
  Atom field = showers.text(fields.empty() ? "" : fields.front());
  Atom inside = showers.showerOf(context.types.fieldTypes(constructor, type.arguments).front());
  return showers.finish(context.build.app(context.library("showerNewtype"), {name, field, inside}));
}

/// The showers of the fields are made afresh for each value. Kept, they would unroll along a
/// recursive type, and grow as large as the largest value that was ever shown.
Expr *deriveDataShower(Context &context, const Spine &type, const ShowerBuilder &parameters) {
  Builder &build = context.build;
  SmallVector<Alt> alternatives;
  for (const fw::Constructor *constructor : type.decl()->constructors) {
    if (constructor->arity == 0)
      continue;
    ShowerBuilder showers = parameters;
    Atom list = showers.listOf(context.types.fieldTypes(constructor, type.arguments));
    alternatives.push_back({nullptr, constructor->tag, {}, showers.finish(build.ret(list))});
  }

  Var *tag = build.var("tag");
  Block inside(build.program);
  Expr *choice = build.construct(build.program.nil, {});
  if (!alternatives.empty())
    choice = build.caseOf(inside.unbox(Op::UnboxInt, tag), alternatives, choice);
  Expr *fields = build.lambda(tag, inside.finish(choice));
  return applyTo(context, build.eval(context.library("showerData")), fields);
}

Expr *deriveShower(Context &context, Spine type) {
  ShowerBuilder showers(context);
  SmallVector<Var *> parameters;
  for (const fw::Type **argument : valueArgumentsOf(type)) {
    *argument = context.types.freshVariable();
    showers.assume(*argument, parameters.emplace_back(context.build.var("shower")));
  }
  Expr *body = type.decl()->form == fw::TypeDecl::Form::Newtype
                   ? deriveNewtypeShower(context, type, showers)
                   : deriveDataShower(context, type, showers);
  return parameters.empty() ? body : context.build.lambda(parameters, body);
}

/// From the showers of the value arguments to the shower of the type. Null if it is opaque.
Var *showerFunction(Context &context, Spine type) {
  const fw::TypeDecl *decl = type.decl();
  if (const fw::Global *written = writtenFor(context, ShowerOperation, decl))
    return context.instanceOf(*written, {});
  if (decl->constructors.empty())
    return nullptr;

  for (const fw::Type **argument : valueArgumentsOf(type))
    *argument = context.types.unknown();
  for (const fw::Type *&argument : type.arguments)
    argument = context.types.canonical(argument);
  if (!context.maySpecialise(type.head, type.arguments))
    type.arguments.assign(type.arguments.size(), context.types.unknown());
  return context.memoise(type.head, decl->module->name + "." + ShowerOperation + decl->name,
                         type.arguments, [&context, type] { return deriveShower(context, type); });
}

} // namespace

Expr *callOverloaded(Context &context, StringRef operation, const fw::Type *type,
                     Operands operands) {
  Builder &build = context.build;
  if (operation == ShowerOperation) {
    ShowerBuilder showers(context);
    return showers.finish(build.eval(showers.showerOf(type)));
  }

  Spine spine = context.types.representationOf(type);
  const fw::TypeDecl *decl = spine.decl();
  if (const fw::Global *written = decl ? writtenFor(context, operation, decl) : nullptr)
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
