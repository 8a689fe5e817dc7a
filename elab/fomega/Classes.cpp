// Goes by how a type or a term is spelt, and so needs no substitution.
#include "elab/fomega/Classes.h"

#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;

static bool isBuiltIn(const TypeDecl &decl) {
  return decl.module->isLibrary && decl.module->name == wired::Module;
}

static bool isTuple(const TypeDecl &decl) {
  return isBuiltIn(decl) && is_contained(drop_begin(wired::Tuples), decl.name);
}

bool isEquality(const TypeDecl &decl) { return isBuiltIn(decl) && decl.name == "~"; }

/// `room` ends the walk of synonyms that are huge or cyclic.
static bool isConstraint(const Type *type, unsigned &room) {
  if (!type || room == 0)
    return false;
  --room;
  if (type->form == Form::Forall || type->form == Form::Lambda)
    return isConstraint(type->right, room);
  if (type->form == Form::Arrow)
    return isConstraint(type->left, room) && isConstraint(type->right, room);

  SmallVector<const Type *> arguments;
  for (; type->form == Form::App; type = type->left)
    arguments.push_back(type->right);
  if (!type->decl)
    return false;
  if (isTuple(*type->decl))
    return any_of(arguments, [&](const Type *part) { return isConstraint(part, room); });
  return type->decl->isClass || isEquality(*type->decl) || isConstraint(type->decl->body, room);
}

bool isConstraint(const Type *type) {
  unsigned room = 200;
  return isConstraint(type, room);
}

bool isDictionary(const Term *term) {
  const Term *firstArgument = nullptr;
  while (isa<AppTerm, TypeAppTerm, TypeLambdaTerm>(term)) {
    if (const auto *app = dyn_cast<AppTerm>(term))
      std::tie(term, firstArgument) = std::pair(app->function, app->argument);
    else
      term = isa<TypeAppTerm>(term) ? cast<TypeAppTerm>(term)->function
                                    : cast<TypeLambdaTerm>(term)->body;
  }
  if (const auto *use = dyn_cast<LocalTerm>(term))
    return isConstraint(use->local->type);
  if (const auto *use = dyn_cast<GlobalTerm>(term))
    return use->global->role == Role::Instance || use->global->role == Role::Superclass;
  const auto *use = dyn_cast<ConTerm>(term);
  if (!use)
    return false;
  const TypeDecl &owner = *use->constructor->owner;
  return isEquality(owner) || (isTuple(owner) && firstArgument && isDictionary(firstArgument));
}

SmallVector<bool> dictionaryFields(const Constructor &constructor) {
  SmallVector<bool> fields;
  for (const Type *rest = constructor.type; rest->form == Form::Forall || rest->form == Form::Arrow;
       rest = rest->right)
    if (rest->form == Form::Arrow)
      fields.push_back(isConstraint(rest->left));
  fields.resize(constructor.arity);
  return fields;
}

} // namespace hrc::fw
