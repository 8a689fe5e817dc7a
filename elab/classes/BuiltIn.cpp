#include "elab/classes/BuiltIn.h"
#include "elab/classes/Lookup.h"
#include "elab/search/Quantifiers.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

/// Adds the parts of kind `*` of a data type or an arrow, which may lack its last arguments. Fails
/// on any other type function, since those have too many spellings to be told apart by name.
static bool collectParts(Store &store, const Type *type, TypeList &parts) {
  const auto *con = dyn_cast<Con>(type->head());
  if (!con) {
    parts.append(partsOf(type));
    return asFunction(type) != nullptr;
  }
  for (auto [argument, kind] : llvm::zip(argumentsOf(type), parametersOf(con->decl->kind))) {
    if (kind->isStar())
      parts.push_back(argument);
    else if (!collectParts(store, store.reduce(store.resolve(store.reduce(argument))), parts))
      return false;
  }
  return true;
}

std::optional<BuiltInRule> typeableRule(Store &store, const Type *constraint) {
  const Type *type = store.reduce(cast<App>(constraint)->argument);
  BuiltInRule rule{Evidence::Form::Typeable, {type}};
  if (!collectParts(store, type, rule.premises))
    return std::nullopt;
  for (const Type *&premise : rule.premises)
    premise = store.app(constraint->head(), premise);
  return rule;
}

/// What a reduced type wraps, if it is a newtype that the module may look into.
static const Type *unwrapped(Prover &prover, const Type *type) {
  for (const ast::TypeDecl *decl : prover.module.source->newtypesInScope) {
    const ConstructorInfo &constructor = prover.environment.of(decl->constructors.front());
    if (prover.environment.of(decl) != type->head() || !constructor.type)
      continue;
    const TypeList arguments = argumentsOf(type);
    const int *next = constructor.determinedBy.begin();
    const Type *function =
        prover.store.reduce(openLayers(prover.store, constructor.type, Option::All,
                                       [&](const Binder &) { return arguments[*next++]; }));
    return next == constructor.determinedBy.end() ? cast<Arrow>(function)->from : nullptr;
  }
  return nullptr;
}

std::optional<BuiltInRule> coercibleRule(Prover &prover, const Type *constraint) {
  Store &store = prover.store;
  const TypeList sides = argumentsOf(constraint);
  const Type *from = store.reduce(sides[0]);
  const Type *to = store.reduce(sides[1]);
  auto premise = [&](const Type *left, const Type *right) {
    return store.app(constraint->head(), {left, right});
  };
  if (compareTypes(store, from, to) == Fit::Yes)
    return BuiltInRule{Evidence::Form::Identity, {from, to}};
  if (flexibleHead(from) || flexibleHead(to))
    return std::nullopt;
  if (const Type *inner = unwrapped(prover, from))
    return BuiltInRule{Evidence::Form::Unwrap, {from, to}, {premise(inner, to)}};
  if (const Type *inner = unwrapped(prover, to))
    return BuiltInRule{Evidence::Form::Wrap, {from, to}, {premise(from, inner)}};
  return std::nullopt;
}

} // namespace hrc::elab
