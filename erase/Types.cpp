// Reduces types to weak head normal form. Only locally closed types are ever substituted, so no
// index needs shifting, and every walk is memoised because a type may be exponential as a tree.
#include "erase/Types.h"

#include "frontend/ast/Wired.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;

namespace hrc::erase {

using Form = fw::Type::Form;

constexpr unsigned MaxReductionSteps = 1'000'000;

bool isWiredModule(const fw::Module *module) {
  return module->isLibrary && module->name == wired::Module;
}

bool Spine::isWired(StringRef name) const {
  return decl() && decl()->name == name && isWiredModule(decl()->module);
}

Types::Types(fw::Program &program) : program(program), unknownType(freshVariable()) {}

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

const fw::Type *Types::rewrite(const fw::Type *type, uint32_t binders, Rewriter leaf,
                               RewriteMemo &memo) {
  if (!type->right)
    return leaf(type, binders);
  if (const fw::Type *known = memo.lookup({type, binders}))
    return known;

  const fw::Type *result = nullptr;
  if (type->left) {
    const fw::Type *left = rewrite(type->left, binders, leaf, memo);
    const fw::Type *right = rewrite(type->right, binders, leaf, memo);
    result = type->form == Form::App ? program.app(left, right) : program.arrow(left, right);
  } else {
    const fw::Type *body = rewrite(type->right, binders + 1, leaf, memo);
    result = type->form == Form::Forall ? program.forall(type->name, type->kind, body)
                                        : program.lambda(type->name, type->kind, body);
  }
  return memo[{type, binders}] = result;
}

const fw::Type *Types::substitute(const fw::Type *type, const Substitution &substitution) {
  if (substitution.empty())
    return type;
  RewriteMemo memo;
  auto replace = [&](const fw::Type *leaf, uint32_t) {
    return leaf->var ? substitution.lookup_or(leaf->var, leaf) : leaf;
  };
  return rewrite(type, 0, replace, memo);
}

const fw::Type *Types::instantiate(const fw::Type *body, TypeArguments innermostLast) {
  RewriteMemo memo;
  auto replace = [&](const fw::Type *leaf, uint32_t binders) {
    if (leaf->form != Form::Bound || leaf->index < binders)
      return leaf;
    return innermostLast.drop_back(leaf->index - binders).back();
  };
  return rewrite(body, 0, replace, memo);
}

Spine Types::reduce(const fw::Type *head, bool opensQuantifiers) {
  TypeList pending; // the first argument is last
  for (unsigned steps = 0; steps < MaxReductionSteps; ++steps) {
    TypeList bound;
    for (; opensQuantifiers && head->form == Form::Forall; head = head->right)
      bound.push_back(freshVariable());
    for (; head->form == Form::Lambda && !pending.empty(); head = head->right)
      bound.push_back(pending.pop_back_val());

    if (!bound.empty()) {
      head = instantiate(head, bound);
    } else if (head->form == Form::App) {
      pending.push_back(head->right);
      head = head->left;
    } else if (head->decl && head->decl->form == fw::TypeDecl::Form::Synonym) {
      head = head->decl->body;
    } else {
      return Spine{head, TypeList(reverse(pending))};
    }
  }
  return Spine{unknownType, {}};
}

Spine Types::spineOf(const fw::Type *type) {
  auto [entry, isNew] = spines.try_emplace(type);
  if (isNew)
    entry->second = reduce(type, /*opensQuantifiers=*/true);
  return entry->second;
}

const fw::Type *Types::instanceAt(const fw::Type *type, const fw::Type *argument) {
  const fw::Type *head = reduce(type, /*opensQuantifiers=*/false).head;
  return head->form == Form::Forall ? instantiate(head->right, argument) : nullptr;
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
    RewriteMemo memo;
    auto forget = [&](const fw::Type *leaf, uint32_t) { return leaf->var ? unknownType : leaf; };
    result = rewrite(spine.head, 0, forget, memo);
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

const FunctionType &Types::signatureOf(const fw::Constructor *constructor) {
  auto [entry, isNew] = signatures.try_emplace(constructor);
  if (isNew)
    entry->second = functionTypeOf(constructor->type);
  return entry->second;
}

FunctionType Types::freshSignature(const fw::Constructor *constructor) {
  FunctionType signature = signatureOf(constructor);
  RewriteMemo memo;
  Substitution fresh;
  auto rename = [&](const fw::Type *leaf, uint32_t) {
    if (leaf->var && !fresh.contains(leaf->var))
      fresh[leaf->var] = freshVariable();
    return fresh.lookup_or(leaf->var, leaf);
  };
  for (TypeList *list : {&signature.parameters, &signature.result.arguments})
    for (const fw::Type *&type : *list)
      type = rewrite(type, 0, rename, memo);
  return signature;
}

/// Learns a variable only where it stands under data types alone, which is when it is determined.
void Types::match(const fw::Type *pattern, const fw::Type *type, Substitution &found,
                  unsigned &room) {
  if (room == 0)
    return;
  --room;
  Spine wanted = spineOf(pattern);
  if (wanted.head->var && wanted.arguments.empty()) {
    found.try_emplace(wanted.head->var, type);
    return;
  }
  Spine given = spineOf(type);
  if (wanted.decl() && wanted.decl() == given.decl())
    for (auto [part, givenPart] : zip(wanted.arguments, given.arguments))
      match(part, givenPart, found, room);
}

TypeList Types::fieldTypes(const fw::Constructor *constructor, TypeArguments arguments) {
  const FunctionType &signature = signatureOf(constructor);
  Substitution found;
  unsigned room = MaxParts;
  for (auto [pattern, argument] : zip(signature.result.arguments, arguments))
    match(pattern, argument, found, room);

  TypeList fields;
  for (const fw::Type *field : signature.parameters)
    fields.push_back(substitute(field, found));
  return fields;
}

bool Types::refines(const fw::Constructor *constructor) {
  SmallPtrSet<const fw::TypeVar *, 4> seen;
  return any_of(signatureOf(constructor).result.arguments, [&](const fw::Type *argument) {
    return !argument->var || !seen.insert(argument->var).second;
  });
}

} // namespace hrc::erase
