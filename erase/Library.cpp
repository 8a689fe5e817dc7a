// Resolves Library.def. A module that the program does not import is simply absent.
#include "erase/Library.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/ErrorHandling.h"

using namespace llvm;

namespace hrc::erase {

constexpr StringLiteral FusionModule = "Hrc.Fusion";

/// Null if the module is not loaded.
static const fw::Global *find(const fw::Program &program, StringRef moduleName, StringRef name) {
  auto module = find_if(program.modules(), [&](const fw::Module &each) {
    return each.isLibrary && each.name == moduleName;
  });
  if (module == program.modules().end())
    return nullptr;
  auto global = find_if(module->globals, [&](const auto *each) { return each->name == name; });
  if (global == module->globals.end())
    reportFatalInternalError("the standard library lacks `" + moduleName + "." + name + "`");
  return *global;
}

Library::Library(const fw::Program &program) {
#define HANDLE(handle, module, name) handles.push_back(find(program, module, name));
#define TRAIT(trait, module, name) traits[find(program, module, name)] = core::Trait::trait;
#define FUSIBLE(module, name, form)                                                                \
  forms[find(program, module, name)] = find(program, FusionModule, form);
#include "erase/Library.def"
}

const fw::Global &Library::operator[](Handle handle) const {
  const fw::Global *global = handles[static_cast<size_t>(handle)];
  if (!global)
    reportFatalInternalError("a module that erasure needs was not loaded");
  return *global;
}

} // namespace hrc::erase
