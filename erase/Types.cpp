// Substitution, reduction and equations are the proof checker's. Here their work is bounded for
// each question, and a type that needs more is unknown.
#include "erase/Types.h"

#include "frontend/ast/Wired.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;

namespace hrc::erase {

using Form = fw::Type::Form;

constexpr int64_t MaxSteps = 1'000'000;

bool isWiredModule(const fw::Module *module) {
  return module->isLibrary && module->name == wired::Module;
}

bool isTuple(const fw::TypeDecl *decl) {
  return isWiredModule(decl->module) && is_contained(wired::Tuples, decl->name);
}

bool mayHoldEvidence(const fw::TypeDecl *decl) {
  return isTuple(decl) ? decl->name != wired::Tuples[0] : fw::isEquality(*decl);
}

const fw::Type *headOf(const fw::Type *type) {
  while (type->form == Form::App)
    type = type->left;
  return type;
}

const fw::Type *resultOf(const fw::Type *type) {
  while (type->form == Form::Forall || type->form == Form::Arrow)
    type = type->right;
  return type;
}

bool Spine::isWired(StringRef name) const {
  return decl() && decl()->name == name && isWiredModule(decl()->module);
}

Types::Types(fw::Program &program)
    : kernel(program), program(program), unknownType(freshVariable()) {}

const fw::Type *Types::freshVariable() {
  auto *variable = program.make<fw::TypeVar>();
  variable->name = "_";
  variable->kind = program.star();
  return program.var(variable);
}

const fw::Type *Types::apply(const fw::TypeDecl *decl, TypeArguments arguments) {
  const fw::Type *type = program.con(decl);
  for (const fw::Type *argument : arguments)
    type = program.app(type, argument);
  return type;
}

const fw::Type *Types::applyToAll(const fw::TypeDecl *decl, const fw::Type *argument) {
  const fw::Type *type = program.con(decl);
  for (const fw::Kind *kind = decl->kind; !kind->isStar(); kind = kind->to)
    type = program.app(type, kind->from->isStar() ? argument : unknownType);
  return type;
}

bool Types::attempt(function_ref<void()> work) {
  kernel.budget.reset(MaxSteps);
  try {
    work();
    return true;
  } catch (const fw::Refusal &) {
    return false;
  }
}

const fw::Type *Types::substitute(const fw::Type *type, const Substitution &substitution) {
  if (substitution.empty() || !type->hasVars)
    return type;
  DenseMap<const fw::TypeVar *, uint32_t> levels;
  TypeList values;
  for (auto [variable, value] : substitution) {
    levels[variable] = values.size();
    values.push_back(value);
  }
  const fw::Type *result = unknownType;
  attempt([&] {
    result = kernel.conversion.instantiate(kernel.conversion.abstract(type, levels, values.size()),
                                           values);
  });
  return result;
}

const fw::Type *Types::refined(const fw::Type *type) {
  if (type->hasVars && kernel.equations.mark().refined > 0)
    attempt([&] { type = kernel.conversion.normalize(type); });
  return type;
}

const fw::Type *Types::unfoldHead(const fw::Type *type) {
  return attempt([&] { type = kernel.conversion.unfoldHead(type); }) ? type : unknownType;
}

Spine Types::spineOf(const fw::Type *type) {
  auto [entry, isNew] = spines.try_emplace(type);
  if (!isNew)
    return entry->second;
  auto open = [&] {
    for (type = kernel.conversion.unfoldHead(type); type->form == Form::Forall;) {
      TypeList bound;
      for (; type->form == Form::Forall; type = type->right)
        bound.push_back(freshVariable());
      type = kernel.conversion.unfoldHead(kernel.conversion.instantiate(type, bound));
    }
  };
  fw::Spine spine(attempt(open) ? type : unknownType);
  return entry->second = {spine.head, spine.arguments};
}

const fw::Type *Types::instanceAt(const fw::Type *type, const fw::Type *argument) {
  const fw::Type *head = unfoldHead(type), *instance = nullptr;
  if (head->form == Form::Forall)
    attempt([&] { instance = kernel.conversion.instantiate(head->right, argument); });
  return instance;
}

Spine Types::representationOf(const fw::Type *type) {
  // `newtype Loop = Loop Loop` has no representation, and needs none.
  constexpr unsigned MaxWrappers = 100;
  for (unsigned wrappers = 0; wrappers < MaxWrappers; ++wrappers) {
    Spine spine = spineOf(type);
    if (!spine.decl() || spine.decl()->form != fw::TypeDecl::Form::Newtype)
      return spine;
    type = fieldTypes(spine.decl()->constructors.front(), spine.arguments).front();
  }
  return spineOf(unknownType);
}

FunctionType Types::functionTypeOf(const fw::Type *type) {
  FunctionType function{{}, spineOf(type)};
  while (function.result.head->form == Form::Arrow) {
    function.parameters.push_back(function.result.head->left);
    function.result = spineOf(function.result.head->right);
  }
  return function;
}

const fw::Type *Types::withoutVariables(const fw::Type *type) {
  Substitution forgotten;
  SmallPtrSet<const fw::Type *, 16> seen;
  for (TypeList pending{type}; !pending.empty();) {
    const fw::Type *part = pending.pop_back_val();
    if (!part || !part->hasVars || !seen.insert(part).second)
      continue;
    if (part->var)
      forgotten[part->var] = unknownType;
    pending.append({part->left, part->right});
  }
  return substitute(type, forgotten);
}

const fw::Type *Types::canonical(const fw::Type *type) {
  unsigned room = MaxParts;
  return canonical(type, room);
}

const fw::Type *Types::canonical(const fw::Type *type, unsigned &room) {
  if (const fw::Type *known = canonicals.lookup(type))
    return known;
  if (room == 0)
    return unknownType;
  --room;

  Spine spine = spineOf(type);
  const fw::Type *result = unknownType;
  if (spine.head->form == Form::Lambda) {
    result = withoutVariables(spine.head);
  } else if (spine.decl()) {
    for (const fw::Type *&argument : spine.arguments)
      argument = canonical(argument, room);
    result = apply(spine.decl(), spine.arguments);
  }
  // A part that was cut short may well fit when it is asked for alone.
  canonicals[room > 0 ? type : result] = result;
  return result;
}

unsigned Types::depthOf(const fw::Type *type) {
  if (!type || !type->right)
    return 0;
  if (unsigned known = depths.lookup(type))
    return known;
  unsigned depth = std::max(depthOf(type->left), depthOf(type->right) + 1);
  return depths[type] = depth;
}

/// Arguments that are missing are unknown. Throws what the proof checker does.
fw::Contents Types::open(const fw::Constructor *constructor, TypeArguments arguments,
                         SmallVectorImpl<const fw::TypeVar *> &hidden) {
  TypeList all;
  for (const fw::Kind *kind = constructor->owner->kind; !kind->isStar(); kind = kind->to)
    all.push_back(all.size() < arguments.size() ? arguments[all.size()] : freshVariable());
  return kernel.declarations.open(*constructor, all, [&](const fw::Type *quantifier) {
    return hidden.emplace_back(kernel.declarations.freshVariable(quantifier));
  });
}

TypeList Types::fieldTypes(const fw::Constructor *constructor, TypeArguments arguments) {
  TypeList fields(constructor->arity, unknownType);
  fw::Equations::Mark mark = kernel.equations.mark();
  attempt([&] {
    SmallVector<const fw::TypeVar *> hidden;
    fw::Contents contents = open(constructor, arguments, hidden);
    kernel.equations.define(contents.equations, hidden);
    for (auto [field, type] : zip(fields, contents.fields))
      field = contents.equations.empty() ? type : kernel.conversion.normalize(type);
  });
  kernel.equations.undo(mark);
  return fields;
}

bool Types::refines(const fw::Constructor *constructor) {
  bool hasEquations = true;
  SmallVector<const fw::TypeVar *> hidden;
  attempt([&] { hasEquations = !open(constructor, {}, hidden).equations.empty(); });
  return hasEquations;
}

} // namespace hrc::erase
