// Reads a class or an instance back from the types that it has in Fω.
#include "driver/Describe.h"

#include "elab/fomega/Classes.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::driver {

using Form = fw::Type::Form;
using Binders = llvm::SmallVector<const fw::Type *>;

std::string asPrefix(Name name) {
  return name == "," || unicode::isOperatorName(name) ? "(" + name.str() + ")" : name.str();
}

std::string showKindOf(const fw::TypeDecl &decl) {
  std::string kind = fw::showKind(decl.kind);
  bool givesConstraint = decl.isClass || fw::isEquality(decl) || fw::isConstraint(decl.body);
  if (givesConstraint && kind.ends_with('*'))
    kind.replace(kind.size() - 1, 1, "Constraint");
  return kind;
}

static Binders takeQuantifiers(const fw::Type *&type) {
  Binders binders;
  for (; type->form == Form::Forall; type = type->right)
    binders.push_back(type);
  return binders;
}

static const fw::Type *resultOf(const fw::Type *type) {
  while (type->form == Form::Forall || type->form == Form::Arrow)
    type = type->right;
  return type;
}

/// The constructor holds the fields, and ends in a generated type. The subject takes that one's
/// place.
static std::string showMatcher(const fw::Type *constructor, const fw::Type *matcher) {
  Binders binders = takeQuantifiers(matcher);
  while (matcher->form == Form::Arrow && fw::isConstraint(matcher->left))
    matcher = matcher->right;
  const fw::Type *generated = resultOf(constructor);
  while (generated->form == Form::App)
    generated = generated->left;
  std::string text = fw::showType(constructor);
  if (size_t result = text.rfind(generated->decl->name);
      result != std::string::npos && matcher->left)
    text.replace(result, std::string::npos, fw::showType(matcher->left, binders));
  return text;
}

std::string showTypeOf(const Compilation &compilation, const Entity &entity) {
  const ast::PatternSynonym *synonym = entity.constructor ? entity.constructor->synonym : nullptr;
  const ast::Value *value = synonym ? synonym->builder : entity.value;
  const fw::Type *type = nullptr;
  if (value)
    type = compilation.elaborated(*value).type;
  else if (entity.constructor)
    type = compilation.elaborated(*entity.constructor).type;
  if (!type)
    return "";
  const fw::Type *matcher =
      synonym && !value ? compilation.elaborated(*synonym->matcher).type : nullptr;
  return matcher ? showMatcher(type, matcher) : fw::showType(type);
}

std::string showInstance(const fw::Global &dictionary) {
  const fw::Type *type = dictionary.type;
  Binders binders = takeQuantifiers(type);
  return "instance " + fw::showType(type, binders);
}

llvm::SmallVector<const fw::Type *> instanceHead(const fw::Global &dictionary) {
  const fw::Type *type = resultOf(dictionary.type);
  llvm::SmallVector<const fw::Type *> arguments;
  for (; type->form == Form::App; type = type->left)
    arguments.insert(arguments.begin(), type->right);
  return arguments;
}

static std::string showDependencies(const ast::Class &owner, const Binders &parameters) {
  auto names = [&](llvm::ArrayRef<uint32_t> positions) {
    return llvm::join(llvm::map_range(positions, [&](uint32_t at) { return parameters[at]->name; }),
                      " ");
  };
  std::string text;
  for (const ast::Class::Dependency &dependency : owner.dependencies)
    text += (text.empty() ? " | " : ", ") + names(dependency.from) + " -> " + names(dependency.to);
  return text;
}

std::string showClass(const Compilation &compilation, const ast::Class &owner,
                      llvm::function_ref<bool(const ast::Value &)> isShown) {
  const fw::Type *rest = compilation.elaborated(*owner.decl).constructors.front()->type;
  Binders parameters = takeQuantifiers(rest);
  std::vector<std::string> fields;
  for (; rest->form == Form::Arrow; rest = rest->right)
    fields.push_back(fw::showType(rest->left, parameters));

  llvm::ArrayRef<std::string> context =
      llvm::ArrayRef(fields).take_front(owner.superclasses.size());
  std::string text = "class ";
  if (context.size() > 1)
    text += "(" + llvm::join(context, ", ") + ") => ";
  else if (context.size() == 1)
    text += context.front() + " => ";
  text += fw::showType(rest, parameters) + showDependencies(owner, parameters);
  text += owner.methods.empty() ? "" : " where";
  for (auto [method, type] : llvm::zip(owner.methods, llvm::drop_begin(fields, context.size())))
    if (isShown(*method.selector))
      text += "\n  " + asPrefix(method.selector->name) + " :: " + type;
  return text;
}

} // namespace hrc::driver
