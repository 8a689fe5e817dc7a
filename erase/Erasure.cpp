// Translates declarations on demand: globals, at the types that their code needs, and data types.
#include "erase/Erasure.h"

#include "erase/Terms.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Diagnostics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;

namespace hrc::erase {

namespace {

/// A whole program shares the library's functions and types, so they may have more copies.
constexpr size_t MaxCopies = 32, MaxLibraryCopies = 256;
constexpr unsigned MaxKeyDepth = 7;

/// Appends the first few data types in a canonical type: enough for a profile to be readable.
void appendTypeName(const fw::Type *type, std::string &name, unsigned &room) {
  if (type->form == fw::Type::Form::App) {
    appendTypeName(type->left, name, room);
    if (room > 0)
      appendTypeName(type->right, name += '.', room);
  } else if (room > 0) {
    name += type->decl ? type->decl->name : "_";
    --room;
  }
}

std::string instanceName(const Twine &base, TypeArguments key) {
  std::string name = base.str();
  for (const fw::Type *type : key) {
    unsigned room = 5;
    if (!type->var)
      appendTypeName(type, name += '@', room);
  }
  return name;
}

core::Shape shapeOf(const fw::TypeDecl *decl) {
  if (!decl->module->isLibrary)
    return core::Shape::Plain;
  if (is_contained(wired::Tuples, decl->name))
    return core::Shape::Tuple;
  return StringSwitch<core::Shape>(decl->name)
      .Case(wired::List, core::Shape::List)
      .Case("Map", core::Shape::Map)
      .Case("Set", core::Shape::Set)
      .Case("Array", core::Shape::Array)
      .Case("Down", core::Shape::Reversed)
      .Default(core::Shape::Plain);
}

} // namespace

Erasure::Erasure(fw::Program &source, core::Program &target, const Options &options,
                 Diagnostics &diagnostics)
    : build(target), library(source), types(source), needs(options.define), options(options),
      diagnostics(diagnostics) {
  for (const fw::Module &module : source.modules()) {
    if (!module.isLibrary)
      continue;
    for (const fw::Global *global : module.globals)
      libraryGlobals.try_emplace(global->name, global);
  }
  for (const fw::TypeDecl *decl : source.modules().front().types)
    wiredTypes[decl->name] = decl;
  target.nil = wiredType(wired::List)->constructors[0];
  target.cons = wiredType(wired::List)->constructors[1];
}

//===-- Globals ------------------------------------------------------------------------------===//

const fw::Global *Erasure::findInLibrary(const Twine &name) const {
  return libraryGlobals.lookup(name.str());
}

const fw::Global *Erasure::writtenFor(StringRef operation, const fw::TypeDecl *decl) const {
  return decl->module->isLibrary ? findInLibrary(operation + decl->name) : nullptr;
}

core::Var *Erasure::instanceOf(const fw::Global &global, TypeArguments arguments) {
  needs.reach(global);
  auto parameters = typeParametersOf(global);
  TypeList key(parameters.size(), types.unknown());
  bool isOptional = true;
  for (auto [parameter, argument, part] : zip(parameters, arguments, key)) {
    if (needs.of(parameter) != Need::None)
      part = types.canonical(argument);
    isOptional &= needs.of(parameter) != Need::Meaning;
  }
  if (isOptional && !maySpecialise(*global.module, &global, key))
    key.assign(key.size(), types.unknown());

  core::Var *instance = memoise(&global, global.module->name + "." + global.name, key,
                                [this, &global, key] { return codeOf(global, key); });
  instance->trait = library.traitOf(global);
  linkFusedForm(instance, global, key);
  return instance;
}

void Erasure::linkFusedForm(core::Var *instance, const fw::Global &global, TypeArguments key) {
  if (!options.withFusion || !global.module->isLibrary || instance->fused)
    return;
  const fw::Global *form = library.fusedFormOf(global);
  // The type arguments carry over only if the two are quantified alike.
  if (form)
    instance->fused = instanceOf(*form, form->type == global.type ? key : TypeArguments());
}

core::Expr *Erasure::codeOf(const fw::Global &global, TypeArguments key) {
  if (global.implementation == Implementation::Defined) {
    Substitution known;
    for (auto [parameter, type] : zip(typeParametersOf(global), key))
      if (type != types.unknown())
        known[parameter] = type;
    return eraseTerm(*this, global.body, known, global.module->isLibrary);
  }

  static constexpr DiagnosticKind Reached{
      "postulate-reached", "the program can reach `{0}`, a `primitive` that has no code",
      Severity::Warning};
  diagnostics.report(global.span, Reached, global.name);
  return build.fail(positionOf(global.span) + "`" + global.name.str() +
                    "` is a `primitive`: it has a type and no code");
}

core::Var *Erasure::memoise(const void *owner, const Twine &name, TypeArguments key,
                            std::function<core::Expr *()> makeCode) {
  core::Var *&global = families[owner][key.vec()];
  if (!global) {
    global = build.global(instanceName(name, key));
    queue.emplace_back(global, std::move(makeCode));
  }
  return global;
}

bool Erasure::maySpecialise(const fw::Module &home, const void *owner, TypeArguments key) {
  if (any_of(key, [&](const fw::Type *type) { return types.depthOf(type) > MaxKeyDepth; }))
    return false;
  auto family = families.find(owner);
  size_t limit = home.isLibrary ? MaxLibraryCopies : MaxCopies;
  return family == families.end() || family->second.size() < limit ||
         family->second.contains(key.vec());
}

void Erasure::finish() {
  while (!queue.empty() && !needs.hasFailed()) {
    auto [global, makeCode] = std::move(queue.front());
    queue.pop_front();
    build.define(global, makeCode());
  }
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
