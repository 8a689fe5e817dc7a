// Finds the type of the scrutinee, and has the proof checker open each constructor at it again.
#include "erase/Refinement.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

bool Refinement::refines(const fw::Pattern *pattern) const {
  if (isa<fw::LazyPattern>(pattern))
    return false;
  const auto *con = dyn_cast<fw::ConPattern>(pattern);
  return (con && erasure.dataTypeOf(con->constructor->owner)->refines) ||
         any_of(partsOf(pattern), [&](const fw::Pattern *part) { return refines(part); });
}

/// Null for the forms that do not have their type at hand.
const fw::Type *Refinement::typeOf(const fw::Term *term) const {
  Types &types = erasure.types;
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
  if (const fw::Type *type = refines(pattern) ? typeOf(scrutinee) : nullptr)
    erasure.types.attempt([&] { learn(pattern, type); });
}

void Refinement::learn(const fw::Pattern *pattern, const fw::Type *type) {
  if (isa<fw::BindPattern, fw::StrictPattern>(pattern))
    for (const fw::Pattern *inner : partsOf(pattern))
      learn(inner, type);
  const auto *con = dyn_cast<fw::ConPattern>(pattern);
  if (!con)
    return;
  fw::Spine subject(kernel.conversion.headNormal(type));
  if (subject.head->decl != con->constructor->owner)
    return;
  ArrayRef<const fw::TypeVar *> hidden = con->hidden;
  fw::Contents contents =
      kernel.declarations.open(*con->constructor, subject.arguments,
                               [&](const fw::Type *) { return hidden.consume_front(); });
  kernel.equations.assume(contents.equations);
  for (auto [field, fieldType] : zip(con->fields, contents.fields))
    learn(field, fieldType);
}

} // namespace hrc::erase
