// The classes of a program and their instances, filed by what their types start with.
#pragma once

#include "elab/types/Type.h"
#include "frontend/ast/Ast.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::elab {

/// What an instance has for one parameter of its class.
struct InstanceHead {
  enum class Form : uint8_t {
    Variable, // or one applied to something
    Plain,    // what Haskell allows: a data type or an arrow, without its last arguments
    Named,    // a partly applied synonym, which must be named to get the instance
    Lambda,   // any other type lambda
  };
  Form form = Form::Variable;
  /// The synonym of `Named`, or else the data type. Null for a variable and for an arrow.
  const Con *con = nullptr;
  /// A synonym at a higher kind that was written for all this, such as `IO`.
  const Con *alias = nullptr;

  bool isFunction() const { return form == Form::Named || form == Form::Lambda; }
};

struct InstanceInfo {
  const ast::Instance *source = nullptr;
  const ClassInfo *owner = nullptr;
  const Type *type = nullptr; // `forall a . Context => C T`
  llvm::SmallVector<InstanceHead, 1> heads;
  /// Set after an error in it. It still serves its uses, but its methods are not checked.
  mutable bool isFaulty = false;

  const ast::Module *module() const { return source->dictionary->module; }
};

using InstanceList = llvm::SmallVector<const InstanceInfo *, 1>;

struct ClassInfo {
  const ast::Class *source = nullptr;
  const Con *con = nullptr;
  llvm::SmallVector<const Kind *, 4> parameters;
  llvm::SmallVector<const ClassInfo *, 2> superclasses; // those that are plain classes

  /// An instance is filed under its first head that is no variable, by that head's `con`.
  llvm::SmallVector<llvm::DenseMap<const Con *, InstanceList>, 1> byHead;
  InstanceList general;   // those with only variables
  InstanceList functions; // those with a head that Haskell would not allow, again
  InstanceList all;
  const InstanceInfo *structural = nullptr;

  /// Whether it is `other`, or has that among its superclasses.
  bool implies(const Con *other) const {
    return con == other ||
           llvm::any_of(superclasses, [&](const ClassInfo *each) { return each->implies(other); });
  }
};

/// The class of a reduced constraint, if it starts with one.
inline const ClassInfo *classOf(const Type *constraint) {
  const auto *con = llvm::dyn_cast<Con>(constraint->head());
  return con ? con->asClass : nullptr;
}

} // namespace hrc::elab
