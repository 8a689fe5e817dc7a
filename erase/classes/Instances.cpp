// First-order matching is enough here: the classes have one parameter, of kind `*`.
#include "erase/classes/Instances.h"

#include "erase/Erasure.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

using Form = fw::Type::Form;

const fw::Type *constraintOf(const fw::Global &global) {
  const fw::Type *result = resultOf(global.type);
  const fw::TypeDecl *decl = headOf(result)->decl;
  return decl && decl->isClass ? result : nullptr;
}

bool isStructural(const fw::Global &global) {
  const fw::Type *type = global.type;
  return global.role == Role::Instance && global.module->isLibrary &&
         global.module->keepsFirstRelease && type->form == Form::Forall &&
         type->right->form == Form::App && type->right->right->form == Form::Bound;
}

ArrayRef<const fw::Global *> Instances::instancesOf(const fw::TypeDecl *theClass) {
  if (byClass.empty())
    for (const fw::Module &module : program.modules())
      for (const fw::Global *global : module.globals)
        if (const fw::Type *head = global->role == Role::Instance ? constraintOf(*global) : nullptr)
          byClass[headOf(head)->decl].push_back(global);
  return byClass[theClass];
}

bool Instances::match(const fw::Type *pattern, const fw::Type *type, Substitution &found) {
  Spine wanted = erasure.types.spineOf(pattern);
  if (wanted.head->var && wanted.arguments.empty())
    return found.try_emplace(wanted.head->var, type).first->second == type;
  Spine given = erasure.types.spineOf(type);
  return wanted.decl() && wanted.decl() == given.decl() &&
         llvm::equal(wanted.arguments, given.arguments,
                     [&](auto *part, auto *givenPart) { return match(part, givenPart, found); });
}

std::optional<Fit> Instances::fit(const fw::TypeDecl *theClass, const fw::Type *type, Among among) {
  Types &types = erasure.types;
  const fw::TypeDecl *decl = types.spineOf(type).decl();
  std::optional<Fit> best;
  unsigned bestDepth = 0;
  for (const fw::Global *instance : instancesOf(theClass)) {
    const fw::Type *head = constraintOf(*instance)->right;
    const fw::TypeDecl *named = head ? headOf(head)->decl : nullptr;
    if (!named || (named != decl && named->form != fw::TypeDecl::Form::Synonym) ||
        (among == Among::Library && !instance->module->isLibrary))
      continue;
    FunctionType rule = types.functionTypeOf(instance->type);
    Substitution found;
    const fw::Type *pattern = rule.result.arguments.back();
    unsigned depth = 2 * types.depthOf(types.canonical(pattern)) + rule.parameters.empty();
    if (!match(pattern, type, found) || (best && depth <= bestDepth))
      continue;
    best = Fit{instance, {}};
    bestDepth = depth;
    for (const fw::Type *constraint : rule.parameters)
      best->context.push_back(types.spineOf(types.substitute(constraint, found)));
  }
  return best;
}

const Dictionary *Instances::written(const fw::TypeDecl *theClass, const fw::Type *type,
                                     Among among) {
  type = erasure.types.canonical(type);
  auto [answer, isNew] = answers.try_emplace({theClass, type, among});
  if (!isNew || erasure.types.depthOf(type) >= Dictionaries::MaxDepth)
    return answer->second;
  std::optional<Fit> found = fit(theClass, type, among);
  if (!found)
    return nullptr;
  DictionaryList arguments;
  for (const Spine &constraint : found->context)
    if (!arguments.emplace_back(solve(constraint, among)))
      return nullptr;
  return answer->second = erasure.dictionaries.apply(*found->instance, {{}, arguments});
}

const Dictionary *Instances::solve(const fw::TypeDecl *theClass, const fw::Type *type,
                                   Among among) {
  ArrayRef<const fw::Global *> instances = instancesOf(theClass);
  const auto *structural = find_if(instances, [](auto *each) { return isStructural(*each); });
  if (among == Among::All || structural == instances.end())
    if (const Dictionary *dictionary = written(theClass, type, among))
      return dictionary;
  return structural == instances.end() ? nullptr
                                       : erasure.dictionaries.apply(**structural, {{type}});
}

const Dictionary *Instances::solve(const Spine &constraint, Among among) {
  return constraint.decl() && constraint.arguments.size() == 1
             ? solve(constraint.decl(), constraint.arguments.front(), among)
             : nullptr;
}

const Dictionary *Instances::insteadOf(const fw::Global &global, TypeArguments types) {
  if (!isStructural(global) || types.empty())
    return nullptr;
  const fw::TypeDecl *theClass = headOf(constraintOf(global))->decl;
  if (const Dictionary *dictionary = written(theClass, types.front(), Among::Library))
    return dictionary;
  // Only `show` can tell a newtype from what it holds.
  Spine type = erasure.types.spineOf(types.front());
  if (!type.decl() || type.decl()->form != fw::TypeDecl::Form::Newtype ||
      erasure.needs.of(typeParametersOf(global).front()) == Need::Meaning)
    return nullptr;
  return erasure.dictionaries.apply(
      global, {erasure.types.fieldTypes(type.decl()->constructors.front(), type.arguments)});
}

} // namespace hrc::erase
