// The types of everything declared at top level, in all modules so far. Where a declaration has an
// error its type is null, and whatever uses it stays silent.
#pragma once

#include "elab/Elaborator.h"
#include "elab/declare/Instances.h"
#include "elab/types/TypeMaker.h"
#include "frontend/ast/WiredTable.h"
#include "llvm/ADT/BitVector.h"
#include <deque>
#include <memory>
#include <vector>

namespace hrc::elab {

struct ConstructorInfo {
  static constexpr int Hidden = -1;

  const fw::Constructor *declared = nullptr;
  const Type *type = nullptr;
  uint32_t fieldCount = 0; // without dictionaries
  bool isPlain = false;    // it neither hides, refines nor gives anything
  /// For each quantifier, the argument of the result type that determines it, or `Hidden`.
  llvm::ArrayRef<int> determinedBy;
};

struct ModuleInfo {
  const ast::Module *source = nullptr;
  fw::Module *output = nullptr;
  Options options;
  std::vector<const Con *> types;
  std::vector<std::vector<ConstructorInfo>> constructors;
  std::vector<const Type *> values;
  std::vector<const Kind *> typeVarKinds;
  std::deque<ClassInfo> classes;
  std::deque<InstanceInfo> instances;
  /// By index, the modules whose instances apply here: this one, and all that it imports in the
  /// end.
  llvm::BitVector visible;
  /// Whether one of those is for a type function that Haskell could not name.
  bool seesFunctionInstances = false;
  /// What an ambiguous number may be, in order.
  TypeList defaults;

  const Dialect &dialect() const { return source->dialect; }
  bool sees(const ast::Module *other) const {
    return other->index < visible.size() && visible[other->index];
  }
};

struct Environment {
  ModuleInfo &of(const ast::Module *module) const { return *modules[module->index]; }
  const Con *of(const ast::TypeDecl *decl) const { return of(decl->module).types[decl->index]; }
  const Type *of(const ast::Value *value) const { return of(value->module).values[value->index]; }
  const ConstructorInfo &of(const ast::Constructor *constructor) const {
    const ast::TypeDecl *owner = constructor->owner;
    return of(owner->module).constructors[owner->index][constructor->tag];
  }

  const fw::Global &globalOf(const ast::Value *value) const {
    return *of(value->module).output->globals[value->index];
  }
  /// Null if the module that is checked does not see it.
  const Con *find(ast::WiredType handle, const ModuleInfo &from) const {
    const ast::TypeDecl *decl = (*from.source->wired)[handle];
    return decl && from.sees(decl->module) ? of(decl) : nullptr;
  }

  const ModuleInfo *prelude = nullptr;              // once it has been added
  std::vector<std::unique_ptr<ModuleInfo>> modules; // by `ast::Module::index`
  TypeMaker lasting{TypeMaker::Lifetime::Lasting};

  /// The standard library's types that literals, guards and foreign calls refer to.
  struct Wired {
    const Con *intType = nullptr, *doubleType = nullptr, *charType = nullptr, *boolType = nullptr;
    const Con *list = nullptr, *string = nullptr, *unit = nullptr;
    const Con *st = nullptr, *realWorld = nullptr, *io = nullptr, *equality = nullptr;
  } wired;
};

} // namespace hrc::elab
