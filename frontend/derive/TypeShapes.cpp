// Substitution and unfolding on the types of the syntax tree.
#include "frontend/derive/TypeShapes.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::derive {

using namespace ast;
using llvm::ArrayRef;
using llvm::dyn_cast;

/// The bound variable is renamed, so that it captures nothing.
template <typename Binder>
static const Type *substituteUnder(TypeShapes &shapes, const AstBuilder &build,
                                   const Binder &binder, Substitution substitution) {
  TypeVar *fresh = build.newTypeVar(binder.var->name);
  fresh->kind = binder.var->kind;
  substitution[binder.var] = build.varType(fresh);
  auto *result = build.make<Binder>();
  result->var = fresh;
  result->body = shapes.substitute(binder.body, substitution);
  return result;
}

/// The result is a copy with the builder's span, so that a message about it points at `deriving`.
const Type *TypeShapes::substitute(const Type *type, const Substitution &substitution) {
  if (++steps > MaxSteps)
    return build.make<InvalidType>();
  if (const auto *variable = dyn_cast<VarType>(type))
    return substitution.lookup_or(variable->var, type);
  if (const auto *constant = dyn_cast<ConType>(type))
    return build.conType(constant->decl);
  if (const auto *application = dyn_cast<AppType>(type))
    return build.applied(substitute(application->function, substitution),
                         substitute(application->argument, substitution));
  if (const auto *arrow = dyn_cast<ArrowType>(type)) {
    auto *result = build.make<ArrowType>();
    result->from = substitute(arrow->from, substitution);
    result->to = substitute(arrow->to, substitution);
    result->isContext = arrow->isContext;
    return result;
  }
  if (const auto *forall = dyn_cast<ForallType>(type))
    return substituteUnder(*this, build, *forall, substitution);
  if (const auto *lambda = dyn_cast<LambdaType>(type))
    return substituteUnder(*this, build, *lambda, substitution);
  return type;
}

Spine TypeShapes::unfold(const Type *type) {
  while (++steps <= MaxSteps) {
    Spine spine = spineOf(type);
    ArrayRef<const TypeVar *> parameters;
    const Type *body = nullptr;
    if (const auto *lambda = dyn_cast<LambdaType>(spine.head)) {
      parameters = lambda->var;
      body = lambda->body;
    } else if (const TypeDecl *decl = spine.decl()) {
      parameters = decl->parameters;
      body = decl->body;
    }
    if (!body || spine.arguments.size() < parameters.size())
      return spine;
    Substitution substitution;
    for (auto [parameter, argument] : llvm::zip(parameters, spine.arguments))
      substitution[parameter] = argument;
    type = build.applied(substitute(body, substitution),
                         ArrayRef(spine.arguments).drop_front(parameters.size()));
  }
  return {build.make<InvalidType>(), {}};
}

bool TypeShapes::mentions(const Type *type, const TypeVar *var) {
  if (const auto *variable = dyn_cast<VarType>(type))
    return variable->var == var;
  if (auto known = mentioned.find({type, var}); known != mentioned.end())
    return known->second;
  bool result = llvm::any_of(partsOf(type), [&](const Type *part) { return mentions(part, var); });
  return mentioned[{type, var}] = result;
}

bool TypeShapes::areEqual(const Type *left, const Type *right) {
  Spine one = unfold(left), other = unfold(right);
  auto equal = [&](const Type *first, const Type *second) { return areEqual(first, second); };
  if (llvm::isa<ArrowType>(one.head) && llvm::isa<ArrowType>(other.head))
    return llvm::equal(partsOf(one.head), partsOf(other.head), equal);
  return (one.decl() || one.var()) && one.decl() == other.decl() && one.var() == other.var() &&
         llvm::equal(one.arguments, other.arguments, equal);
}

Telescope TypeShapes::telescopeOf(const Type *type) {
  Telescope telescope{};
  while (true) {
    telescope.result = unfold(type);
    if (const auto *forall = dyn_cast<ForallType>(telescope.result.head)) {
      telescope.vars.push_back(forall->var);
      type = forall->body;
    } else if (const auto *arrow = dyn_cast<ArrowType>(telescope.result.head)) {
      (arrow->isContext ? telescope.contexts : telescope.fields).push_back(arrow->from);
      type = arrow->to;
    } else {
      return telescope;
    }
  }
}

Alternative TypeShapes::alternativeOf(const Constructor &constructor,
                                      ArrayRef<const Type *> arguments) {
  Telescope telescope = telescopeOf(constructor.type);
  Alternative alternative{&constructor, {}, {}};
  Substitution substitution;
  for (auto [written, argument] : llvm::zip(telescope.result.arguments, arguments)) {
    Spine index = unfold(written);
    alternative.refinesLast = !index.var() || !index.arguments.empty() ||
                              !substitution.try_emplace(index.var(), argument).second;
    alternative.refinesTypes |= alternative.refinesLast;
    const TypeDecl *built = index.decl(), *wanted = unfold(argument).decl();
    alternative.isImpossible |= built && wanted && built != wanted && !built->body && !wanted->body;
  }
  alternative.hidesTypes = llvm::any_of(telescope.vars, [&](const TypeVar *var) {
    return llvm::none_of(telescope.result.arguments,
                         [&](const Type *index) { return mentions(index, var); });
  });
  for (const Type *field : telescope.fields)
    alternative.fields.push_back(substitute(field, substitution));
  for (const Type *context : telescope.contexts)
    alternative.contexts.push_back(substitute(context, substitution));
  return alternative;
}

const Type *TypeShapes::memberType(const Value &selector, ArrayRef<const Type *> arguments) {
  Substitution substitution;
  const Type *type = selector.signature;
  for (const Type *argument : arguments)
    if (const auto *forall = llvm::dyn_cast_if_present<ForallType>(type)) {
      substitution[forall->var] = argument;
      type = forall->body;
    }
  const auto *arrow = llvm::dyn_cast_if_present<ArrowType>(type);
  return arrow ? substitute(arrow->to, substitution) : build.make<InvalidType>();
}

} // namespace hrc::derive
