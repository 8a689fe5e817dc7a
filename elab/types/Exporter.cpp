#include "elab/types/Exporter.h"
#include "elab/fomega/Program.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/SaveAndRestore.h"

using llvm::cast;

namespace hrc::elab {

const fw::Type *Exporter::type(const Type *type) {
  if (type->exported && (type->isConstant() || type->exportRound == round))
    return type->exported;
  const fw::Type *result = convert(type);
  if (!store.isOutOfSteps()) {
    type->exported = result;
    type->exportRound = round;
  }
  return result;
}

const fw::Type *Exporter::convert(const Type *node) {
  fw::Program &program = store.program;
  if (store.isOutOfSteps())
    return closedType(program.star());
  switch (node->form) {
  case Type::Form::Bound:
    return program.bound(cast<Bound>(node)->index);
  case Type::Form::Eigen:
    if (vacuous.contains(cast<Eigen>(node)))
      return closedType(cast<Eigen>(node)->kind);
    return program.var(variable(cast<Eigen>(node)));
  case Type::Form::Unknown: {
    const auto *unknown = cast<Unknown>(node);
    llvm::SaveAndRestore unresolved(isResolved, false);
    return unknown->solution ? type(unknown->solution) : closedType(unknown->kind);
  }
  case Type::Form::Con:
    return program.con(cast<Con>(node)->decl);
  case Type::Form::App: {
    const Type *reduced = store.reduceFolded(node);
    if (reduced != node) {
      llvm::SaveAndRestore unresolved(isResolved, false);
      return type(reduced);
    }
    const fw::Type *function = type(cast<App>(node)->function);
    return program.app(function, type(cast<App>(node)->argument));
  }
  case Type::Form::Arrow: {
    const fw::Type *from = type(cast<Arrow>(node)->from);
    return program.arrow(from, type(cast<Arrow>(node)->to));
  }
  case Type::Form::Forall: {
    const auto *binder = cast<Binder>(node);
    return program.forall(binder->name, binder->kind, type(binder->body));
  }
  case Type::Form::Lambda: {
    // Imitation spells `List` as `\ a . List (g a)`. What the user wrote is left as it is.
    if (node->hasUnknown && !isResolved) {
      llvm::SaveAndRestore resolved(isResolved, true);
      return type(store.resolve(node));
    }
    const auto *binder = cast<Binder>(node);
    return program.lambda(binder->name, binder->kind, type(binder->body));
  }
  }
  llvm_unreachable("invalid form");
}

const fw::Type *Exporter::closedType(const Kind *kind) {
  fw::Program &program = store.program;
  if (kind->isStar())
    return program.forall("t", kind, program.bound(0));
  return program.lambda("a", kind->from, closedType(kind->to));
}

const fw::TypeVar *Exporter::newVariable(Name name, const Kind *kind) {
  llvm::SmallString<16> text;
  const bool endsInDigit = !name.empty() && llvm::isDigit(name.back());
  (name + (endsInDigit ? "_" : "") + llvm::Twine(variableCount++) + "#").toVector(text);
  auto *var = store.program.make<fw::TypeVar>();
  var->name = store.program.copy(text.str());
  var->kind = kind;
  return var;
}

const fw::TypeVar *Exporter::variable(const Eigen *eigen) {
  if (!eigen->var)
    eigen->var = newVariable(eigen->name, eigen->kind);
  return eigen->var;
}

void Exporter::rebind(llvm::ArrayRef<const Eigen *> all, llvm::ArrayRef<const Eigen *> own) {
  if (llvm::any_of(all, [](const Eigen *each) { return each->exported != nullptr; }))
    round = store.newExportRound();
  vacuous.insert_range(all);
  for (const Eigen *each : own) {
    vacuous.erase(each);
    each->var = newVariable(each->name, each->kind);
  }
}

} // namespace hrc::elab
