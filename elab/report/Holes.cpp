// Reports a hole: its type, the local bindings, and the names whose types have an instance that
// fits.

#include "elab/report/Errors.h"
#include "elab/search/Quantifiers.h"
#include "frontend/source/Diagnostics.h"

namespace hrc::elab {

static constexpr DiagnosticKind Hole{"hole", "hole `{0}` has type `{1}`"};

static constexpr size_t MaxListed = 12;
static constexpr uint64_t StepsForEachName = 2'000;
/// Above the level of any eigenvariable in a definition.
static constexpr Level InnermostLevel = 1U << 30;

static const Type *openAll(Store &store, const Type *type,
                           llvm::function_ref<const Type *(const Binder &)> make) {
  return openLayers(store, type, Option::All, make, [](const Arrow &) {});
}

static bool fits(Store &store, const Type *offered, const Type *wanted) {
  const Store::Aside aside(store, StepsForEachName);
  store.scope = {.level = InnermostLevel};
  wanted = openAll(store, wanted, [&](const Binder &binder) {
    return store.eigen(binder, InnermostLevel, Eigen::Source::Forall, {});
  });
  offered = openAll(store, offered, [&](const Binder &binder) {
    return store.unknown(binder.kind, InnermostLevel);
  });
  // What fits everywhere, or anything in a hole that takes anything, is no help.
  if (flexibleHead(store.reduce(offered)) || flexibleHead(store.reduce(wanted)))
    return false;
  const size_t mark = store.mark();
  Matcher matcher(store, Rules::Full);
  const bool isFit = matcher.unify(offered, wanted) && matcher.postponed.empty();
  store.undo(mark);
  return isFit;
}

void reportHole(const ast::HoleExpr &hole, const ModuleInfo &module, Facts &facts, Store &store,
                const Environment &environment, Diagnostics &diagnostics) {
  TypePrinter printer(store, environment);
  const Type *wanted = facts[&hole].type;
  Diagnostic &error = diagnostics.report(hole.span, Hole, hole.name, printer.show(wanted));
  for (const ast::Local *local : hole.localsInScope.take_front(MaxListed))
    error.message += "\nlocal: " + local->name.str() + " :: " + printer.show(facts[local].type);

  size_t fitting = 0;
  auto offer = [&](Name name, const Type *type) {
    if (fitting < MaxListed && type && !name.ends_with("#") && fits(store, type, wanted)) {
      error.message += "\nfits: " + name.str() + " :: " + TypePrinter(printer).show(type);
      ++fitting;
    }
  };
  for (const ast::Local *local : hole.localsInScope)
    offer(local->name, facts[local].type);
  for (const ast::Value *value : module.source->values)
    offer(value->name, environment.of(value));
  for (const ast::TypeDecl *decl : module.source->types)
    for (const ast::Constructor *constructor : decl->constructors)
      offer(constructor->name, environment.of(constructor).type);
  // Contexts are not looked into, and too many of the library's names would seem to fit.
  for (const ast::Value *value : module.source->importedValues)
    if (const Type *type = environment.of(value); type && !hasContext(store, type))
      offer(value->name, type);
}

} // namespace hrc::elab
