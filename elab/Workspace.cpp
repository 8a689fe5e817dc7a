#include "elab/Workspace.h"
#include "elab/report/Errors.h"
#include "elab/types/Exporter.h"
#include "frontend/source/Diagnostics.h"

namespace hrc::elab {

static constexpr DiagnosticKind TooManyInstances{
    "instance-limit", "finding the instances for this takes too many steps"};

static constexpr uint64_t ConstraintSteps = 2'000'000;

Prover Workspace::proverForConstraints() const {
  store.reset(ConstraintSteps);
  return {store, environment, module, facts, Strategy::LeftToRight, {}, nullptr};
}

bool Workspace::solve(Prover &prover, bool isQuiet) const {
  const Goal *first = prover.agenda.next();
  const Span span = first ? spanOf(*first) : Span();
  const SearchResult::Form result = search(prover).form;
  if (result == SearchResult::Form::Failed && !isQuiet) {
    TypePrinter printer(store, environment);
    reportFailure(prover.failure, store, environment, module, printer, diagnostics);
  } else if (result == SearchResult::Form::OutOfSteps && !isQuiet) {
    diagnostics.report(span, TooManyInstances);
  }
  return result == SearchResult::Form::Found;
}

void Workspace::setType(const ast::Value &value, const Type *type) const {
  const Store::Aside aside(store, ConstraintSteps);
  module.values[value.index] = type;
  module.output->globals[value.index]->type = type ? Exporter(store).type(type) : nullptr;
}

} // namespace hrc::elab
