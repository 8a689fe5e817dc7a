// Asks for definitions, chooses the types that their copies are for, and translates data types.
#include "erase/Erasure.h"

#include "erase/Builtins.h"
#include "frontend/ast/Wired.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

static core::Shape shapeOf(const fw::TypeDecl *decl) {
  if (isTuple(decl))
    return core::Shape::Tuple;
  return isWiredModule(decl->module) && decl->name == wired::List ? core::Shape::List
                                                                  : core::Shape::Plain;
}

Erasure::Erasure(fw::Program &source, core::Program &target, const Options &options,
                 Diagnostics &diagnostics)
    : options(options), diagnostics(diagnostics), build(target), library(source), types(source),
      needs([this](const fw::Global &global) { return definitionOf(global); }),
      copies(target, types), dictionaries(*this), instances(*this, source) {
  for (const fw::TypeDecl *decl : source.modules().front().types)
    wiredTypes[decl->name] = decl;
  target.nil = wiredType(wired::List)->constructors[0];
  target.cons = wiredType(wired::List)->constructors[1];
}

//===-- Globals ------------------------------------------------------------------------------===//

const fw::Term *Erasure::definitionOf(const fw::Global &global) {
  if (global.module->isLibrary && elaborated.insert(&global).second && !options.define(global))
    hasFailed = true;
  return hasFailed ? &placeholder : global.body;
}

TypeList Erasure::typesFor(const fw::Global &global, TypeArguments arguments,
                           const Knowledge &known) {
  if (!overloadedOperation(global).empty() && !arguments.empty())
    return {types.substitute(arguments.front(), known.types)};
  TypeList passed;
  for (auto [parameter, type] : zip(needs.parametersOf(global), arguments)) {
    Need need = needs.of(parameter);
    passed.push_back(need == Need::None ? types.unknown() : types.refined(type));
    if (need == Need::Speed || (need == Need::Meaning && known.isInLibrary))
      passed.back() = types.substitute(passed.back(), known.types);
  }
  return passed;
}

TypeList Erasure::typeKeyOf(const fw::Global &global, TypeArguments arguments) {
  auto parameters = needs.parametersOf(global);
  TypeList key(parameters.size(), types.unknown());
  for (auto [parameter, argument, part] : zip(parameters, arguments, key)) {
    Need need = needs.of(parameter);
    if (need == Need::Meaning ||
        (need == Need::Speed && types.depthOf(types.canonical(argument)) <= Copies::MaxTypeDepth))
      part = types.canonical(argument);
  }
  return key;
}

Knowledge Erasure::knowledgeOf(const fw::Global &global, const Key &key) {
  Knowledge known;
  known.isInLibrary = global.module->isLibrary;
  Abstraction function(definitionOf(global));
  for (auto [parameter, dictionary] : zip(function.parameters, key.dictionaries))
    known.dictionaries[parameter] = dictionary;
  for (auto [parameter, type] : zip(typeParametersOf(global), key.types))
    if (type != types.unknown())
      known.types[parameter] = type;
  return known;
}

//===-- Data types ---------------------------------------------------------------------------===//

core::Field Erasure::fieldOf(const fw::Constructor *constructor, size_t index,
                             const fw::Type *type) {
  const ConstructorStyle &style = constructor->style;
  core::Field field;
  if (!style.fieldNames.empty())
    field.name = style.fieldNames[index];
  if (index >= style.strictFields.size() || !style.strictFields[index])
    return field;

  Spine held = types.representationOf(type);
  field.rep = core::Rep::Value;
  if (held.isWired(wired::Int))
    field.rep = core::Rep::Int;
  if (held.isWired(wired::Double))
    field.rep = core::Rep::Double;
  return field;
}

const core::DataType *Erasure::dataTypeOf(const fw::TypeDecl *decl) {
  if (const core::DataType *known = dataTypes.lookup(decl))
    return known;

  std::vector<std::vector<core::Field>> fields(decl->constructors.size());
  std::vector<core::Constructor> constructors(decl->constructors.size());
  for (auto [source, target, itsFields] : zip(decl->constructors, constructors, fields)) {
    for (auto [index, type] : enumerate(types.fieldTypes(source, {})))
      itsFields.push_back(fieldOf(source, index, type));
    target.name = source->name;
    target.fields = itsFields;
    if (source->style.isInfix)
      target.precedence = std::clamp(source->style.fixity.level, 0, 9);
  }
  core::DataType *type = build.dataType(decl->name, shapeOf(decl), constructors);
  type->refines = any_of(decl->constructors, [&](const auto *each) { return types.refines(each); });
  copies.revise();
  return dataTypes[decl] = type;
}

const core::DataType *Erasure::wiredType(StringRef name) { return dataTypeOf(wiredTypes.at(name)); }

const core::Constructor *Erasure::tuple(size_t size) {
  return wiredType(wired::Tuples[size])->constructors.front();
}

core::Atom Erasure::boolean(bool value) {
  return core::Atom::nullary(wiredType(wired::Bool)->constructors[value ? 1 : 0]);
}

core::Expr *Erasure::ifTrue(core::Atom condition, core::Expr *yes, core::Expr *no) {
  return build.caseOf(condition, {{boolean(false).constructor(), 0, {}, no},
                                  {boolean(true).constructor(), 0, {}, yes}});
}

std::string Erasure::positionOf(Span span) const {
  return span.isValid() ? options.describePosition(span) + ": " : "";
}

} // namespace hrc::erase
