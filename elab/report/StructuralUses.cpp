#include "elab/report/StructuralUses.h"
#include "elab/report/TypePrinter.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/DenseSet.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

static constexpr DiagnosticKind StructuralFunction{
    "structural-function",
    "there is no instance `{0}`, and the structural one meets a function\n"
    "functions cannot be compared, and show as `<function>`",
    Severity::Warning};
static constexpr DiagnosticKind StructuralBypass{
    "structural-bypass", "there is no instance `{0}`, and the structural one would not use `{1}`",
    Severity::Warning};

static constexpr uint64_t InspectionSteps = 10'000;

namespace {

/// Looks at all that a value of some type may hold.
struct Inspector {
  void inspect(const Type *type) {
    if (!store.step())
      return;
    type = store.reduce(type);
    const auto *con = dyn_cast<Con>(type->head());
    if (const auto *binder = dyn_cast<Binder>(type))
      return inspect(binder->body);
    meetsFunction |= llvm::isa<Arrow>(type) || con == environment.wired.st;
    if (llvm::isa<Eigen>(type->head()) && !bypassed)
      bypassed = handWritten(owner.all);
    if (!con || con == environment.wired.st)
      return;
    for (const Type *argument : argumentsOf(type))
      inspect(argument);
    if (const auto filed = owner.byHead.front().find(con);
        filed != owner.byHead.front().end() && !bypassed)
      bypassed = handWritten(filed->second);
    if (!con->decl->module->isLibrary && seen.insert(con).second)
      inspectFields(*con);
  }

  void inspectFields(const Con &con) {
    for (const ast::Constructor *constructor : con.source->constructors) {
      const Type *type = environment.of(constructor).type;
      while (type && llvm::isa<Arrow, Binder>(type)) {
        if (const Arrow *field = asFunction(type))
          inspect(field->from);
        type = llvm::isa<Arrow>(type) ? cast<Arrow>(type)->to : cast<Binder>(type)->body;
      }
    }
  }

  const InstanceInfo *handWritten(const InstanceList &instances) const {
    for (const InstanceInfo *each : llvm::reverse(instances))
      if (!each->source->isDerived && !each->module()->isLibrary && module.sees(each->module()))
        return each;
    return nullptr;
  }

  Store &store;
  const Environment &environment;
  const ModuleInfo &module;
  const ClassInfo &owner;
  llvm::SmallDenseSet<const Con *> seen = {};
  bool meetsFunction = false;
  const InstanceInfo *bypassed = nullptr;
};

} // namespace

void warnOfStructuralUses(llvm::ArrayRef<StructuralUse> uses, Store &store,
                          const Environment &environment, const ModuleInfo &module,
                          Diagnostics &diagnostics) {
  if (module.source->isLibrary)
    return;
  llvm::SmallDenseSet<uint32_t> warnedAt;
  for (const StructuralUse &use : uses) {
    const Store::Aside aside(store, InspectionSteps);
    Inspector inspector{store, environment, module,
                        *classOf(store.reduce(use.evidence->constraint))};
    inspector.inspect(use.evidence->types.front());
    if ((!inspector.meetsFunction && !inspector.bypassed) ||
        !warnedAt.insert(use.span.begin).second)
      continue;
    const std::string constraint = TypePrinter(store, environment).show(use.evidence->constraint);
    if (inspector.meetsFunction)
      diagnostics.report(use.span, StructuralFunction, constraint);
    else
      diagnostics
          .report(use.span, StructuralBypass, constraint,
                  TypePrinter(store, environment).showInstance(*inspector.bypassed))
          .note(inspector.bypassed->source->span,
                "to use this instance, add `" + constraint + "` to a context, or derive it");
  }
}

} // namespace hrc::elab
