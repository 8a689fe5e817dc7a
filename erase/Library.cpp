// Resolves Library.def. A module that the program does not import is simply absent.
#include "erase/Library.h"

#include "erase/Types.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;

namespace hrc::erase {

namespace {

constexpr StringLiteral FusionModule = "Hrc.Fusion", FailureModule = "Hrc.Failure";

/// Finds a global or a type. Null if its module is not loaded.
template <class Entity>
const Entity *find(const fw::Program &program, std::vector<Entity *> fw::Module::*entities,
                   StringRef moduleName, StringRef name) {
  auto module = find_if(program.modules(), [&](const fw::Module &each) {
    return each.isLibrary && each.name == moduleName;
  });
  if (module == program.modules().end())
    return nullptr;
  for (const Entity *entity : (*module).*entities)
    if (entity->name == name)
      return entity;
  reportFatalInternalError("the standard library lacks `" + moduleName + "." + name + "`");
}

const fw::Global &required(const fw::Global *global) {
  if (!global)
    reportFatalInternalError("a module that erasure needs was not loaded");
  return *global;
}

} // namespace

Library::Library(const fw::Program &program) : program(program) {
  auto global = [&](StringRef module, StringRef name) {
    return find(program, &fw::Module::globals, module, name);
  };
#define HANDLE(handle, module, name) handles.push_back(global(module, name));
#define TRAIT(trait, module, name) traits[global(module, name)] = core::Trait::trait;
#define FUSIBLE(module, name) forms[global(module, name)] = global(FusionModule, name);
#define TABLE(module, type) tables.insert(find(program, &fw::Module::types, module, type));
#include "erase/Library.def"
  tables.erase(nullptr);
}

const fw::Global &Library::operator[](Handle handle) const {
  return required(handles[static_cast<size_t>(handle)]);
}

const fw::TypeDecl *Library::classOf(Handle method) const {
  const fw::Type *type = (*this)[method].type;
  while (type->form == fw::Type::Form::Forall)
    type = type->right;
  return headOf(type->left)->decl;
}

const fw::Global &Library::located(StringRef name) {
  const fw::Global *&function = locatedFunctions[name];
  if (!function)
    function = find(program, &fw::Module::globals, FailureModule, name);
  return required(function);
}

core::Trait Library::traitOf(const fw::Global &global) const {
  bool makesTable = global.module->isLibrary && isTable(headOf(resultOf(global.type))->decl);
  return traits.lookup_or(&global, makesTable ? core::Trait::MakesTable : core::Trait::None);
}

} // namespace hrc::erase
