// A constructor's quantifiers become new variables, which the equations then tie to the scrutinee's
// type and to the types of the pattern's own variables.
#include "erase/Refinement.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

namespace {

constexpr unsigned MaxSteps = 500;
constexpr size_t MaxEquations = 200;

/// The part of a pattern that is matched at once, if it only wraps another.
const fw::Pattern *innerOf(const fw::Pattern *pattern) {
  if (const auto *bind = dyn_cast<fw::BindPattern>(pattern))
    return bind->inner;
  const auto *strict = dyn_cast<fw::StrictPattern>(pattern);
  return strict ? strict->inner : nullptr;
}

} // namespace

bool Refinement::refines(const fw::Pattern *pattern) const {
  if (const fw::Pattern *inner = innerOf(pattern))
    return refines(inner);
  const auto *con = dyn_cast<fw::ConPattern>(pattern);
  return con && (erasure->dataTypeOf(con->constructor->owner)->refines ||
                 any_of(con->fields, [&](const fw::Pattern *field) { return refines(field); }));
}

/// Null for the forms that do not have their type at hand.
const fw::Type *Refinement::typeOf(const fw::Term *term) const {
  Types &types = erasure->types;
  if (const auto *use = dyn_cast<fw::LocalTerm>(term))
    return use->local->type;
  if (const auto *use = dyn_cast<fw::GlobalTerm>(term))
    return use->global->type;
  if (const auto *con = dyn_cast<fw::ConTerm>(term))
    return con->constructor->type;
  if (const auto *match = dyn_cast<fw::MatchTerm>(term))
    return match->type;
  if (const auto *let = dyn_cast<fw::LetTerm>(term))
    return let->type;
  if (const auto *app = dyn_cast<fw::TypeAppTerm>(term)) {
    const fw::Type *function = typeOf(app->function);
    return function ? types.instanceAt(function, app->argument) : nullptr;
  }
  const auto *app = dyn_cast<fw::AppTerm>(term);
  const fw::Type *function = app ? typeOf(app->function) : nullptr;
  const fw::Type *arrow = function ? types.spineOf(function).head : nullptr;
  return arrow && arrow->form == fw::Type::Form::Arrow ? arrow->right : nullptr;
}

void Refinement::learn(const fw::Pattern *pattern, const fw::Term *scrutinee) {
  stepsLeft = MaxSteps;
  if (const fw::Type *type = refines(pattern) ? typeOf(scrutinee) : nullptr)
    learn(pattern, type);
}

void Refinement::learn(const fw::Pattern *pattern, const fw::Type *type) {
  if (const auto *bind = dyn_cast<fw::BindPattern>(pattern))
    equate(type, bind->local->type);
  if (const fw::Pattern *inner = innerOf(pattern))
    learn(inner, type);
  const auto *con = dyn_cast<fw::ConPattern>(pattern);
  if (!con || !con->instantiation.empty())
    return;
  auto [fields, result] = erasure->types.freshSignature(con->constructor);
  equate(erasure->types.apply(result.decl(), result.arguments), type);
  for (auto [field, fieldType] : zip(con->fields, fields))
    learn(field, fieldType);
}

/// A variable on the left is bound first, so the definition's own keep their names where they can.
void Refinement::equate(const fw::Type *left, const fw::Type *right) {
  if (stepsLeft == 0 || equations.size() >= MaxEquations)
    return;
  --stepsLeft;
  left = resolve(left);
  right = resolve(right);
  if (left == right)
    return;
  Spine first = erasure->types.spineOf(left);
  Spine second = erasure->types.spineOf(right);
  if (first.head->var && first.arguments.empty())
    equations.emplace_back(first.head->var, right);
  else if (second.head->var && second.arguments.empty())
    equations.emplace_back(second.head->var, left);
  else if (first.decl() && first.decl() == second.decl())
    for (auto [part, otherPart] : zip(first.arguments, second.arguments))
      equate(part, otherPart);
}

const fw::Type *Refinement::resolve(const fw::Type *type) const {
  for (auto [variable, value] : equations)
    type = erasure->types.substitute(type, Substitution{{variable, value}});
  return type;
}

} // namespace hrc::erase
