// Chooses between derived code and reflection.
//
// Reflection sees constructors and fields. That is wrong for a map, whose shape does not count, and
// for a constructor that holds a dictionary. So it first asks for the code of the value's type,
// from a function that has a branch for each such type of the program.
#include "erase/structural/Overloading.h"

#include "erase/Calls.h"
#include "erase/structural/Comparisons.h"
#include "erase/structural/Showers.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

bool isEnumeration(const Spine &type) {
  return type.isData() && all_of(type.decl()->constructors,
                                 [](const fw::Constructor *each) { return each->arity == 0; });
}

template <Handle ForEnumeration, Handle ForAny>
Expr *byReflection(Erasure &erasure, const fw::Type *type, Operands operands) {
  Handle handle = isEnumeration(erasure.types.representationOf(type)) ? ForEnumeration : ForAny;
  return eraseCall(erasure, {&erasure.library[handle]}, operands);
}

template <Handle Method, Handle ForEnumeration, Handle ForAny>
Expr *comparison(Erasure &erasure, const fw::Type *type, Operands operands) {
  Spine held = erasure.types.representationOf(type);
  if (!held.isData() || isEnumeration(held))
    return byReflection<ForEnumeration, ForAny>(erasure, type, operands);
  return applyTo(erasure, erasure.build.eval(derivedComparison(erasure, Method, held)), operands);
}

Expr *firstConstructor(Erasure &erasure, const fw::Type *type, Operands) {
  Spine held = erasure.types.representationOf(type);
  return isEnumeration(held)
             ? erasure.build.construct(erasure.constructorOf(held.decl()->constructors.front()), {})
             : erasure.build.eval(erasure.codeOf(Handle::FirstAny));
}

Expr *shower(Erasure &erasure, const fw::Type *type, Operands) { return showerFor(erasure, type); }

/// The type to treat the values of a data type as, or null if their constructors and fields tell
/// all. Small whole numbers all look alike, so a `Ratio` can be taken to be of `Integer`.
const fw::Type *opaqueTypeOf(Erasure &erasure, Handle method, const fw::TypeDecl *decl) {
  Types &types = erasure.types;
  const fw::Type *general = types.applyToAll(decl, types.unknown());
  if (decl->isClass || isWiredModule(decl->module))
    return nullptr;
  const fw::Type *integer = resultOf(erasure.library[Handle::LargeInteger].type);
  for (const fw::Type *type : {general, types.applyToAll(decl, integer)})
    if (decl->module->isLibrary &&
        erasure.instances.written(erasure.library.classOf(method), type, Instances::Among::Library))
      return type;
  auto holdsDictionary = [&](const fw::Constructor *constructor) {
    return any_of(types.fieldTypes(constructor, {}),
                  [&](const fw::Type *field) { return fw::isConstraint(field); });
  };
  return any_of(decl->constructors, holdsDictionary) ? general : nullptr;
}

Expr *dispatcher(Erasure &erasure, Handle method, Handle fallback) {
  Builder &build = erasure.build;
  erasure.copies.markProvisional();
  SmallVector<Alt> alternatives;
  for (auto [decl, dataType] : to_vector(erasure.dataTypes))
    if (const fw::Type *type = opaqueTypeOf(erasure, method, decl))
      alternatives.push_back({nullptr,
                              dataType->id,
                              {},
                              method == Handle::ShowsPrec
                                  ? showerFor(erasure, type)
                                  : callComparison(erasure, method, type, {})});
  Var *value = build.var("x");
  Expr *code = build.eval(erasure.codeOf(fallback));
  Block block(build.program);
  if (!alternatives.empty())
    code = build.caseOf(block.prim(Op::TypeId, block.force(value)), alternatives, code);
  return build.lambda(value, block.finish(code));
}

template <Handle Method, Handle Fallback>
Expr *byDataType(Erasure &erasure, const fw::Type *, Operands operands) {
  static const char family = 0;
  const fw::Global &method = erasure.library[Method];
  Var *function = erasure.copies.request(&family, method.module->name + "." + method.name + "@any",
                                         {}, [&] { return dispatcher(erasure, Method, Fallback); });
  return applyTo(erasure, erasure.build.eval(function), operands);
}

struct Operation {
  StringLiteral name;
  Need need;
  Expr *(*call)(Erasure &, const fw::Type *, Operands);
};

constexpr Operation Operations[] = {
    {"equal", Need::Speed, comparison<Handle::Equal, Handle::SameObject, Handle::EqualAny>},
    {"compare", Need::Speed, comparison<Handle::Compare, Handle::CompareRanks, Handle::CompareAny>},
    {"position", Need::Speed, byReflection<Handle::TagOf, Handle::FromEnumAny>},
    {"parts", Need::Speed, byReflection<Handle::NoParts, Handle::PartsOfAny>},
    {"first", Need::Speed, firstConstructor},
    {"shower", Need::Meaning, shower},
    {"equalFor", Need::None, byDataType<Handle::Equal, Handle::EqualConstructors>},
    {"compareFor", Need::None, byDataType<Handle::Compare, Handle::CompareConstructors>},
    {"showerFor", Need::None, byDataType<Handle::ShowsPrec, Handle::ShowerOfConstructors>},
};

const Operation &operationNamed(StringRef name) {
  const auto *found = find_if(Operations, [&](const Operation &each) { return each.name == name; });
  if (found == std::end(Operations))
    reportFatalInternalError("there is no builtin `overloaded " + name + "`");
  return *found;
}

} // namespace

Expr *callOverloaded(Erasure &erasure, StringRef name, const fw::Type *type, Operands operands) {
  return operationNamed(name).call(erasure, type, operands);
}

Need needOf(StringRef name) { return operationNamed(name).need; }

} // namespace hrc::erase
