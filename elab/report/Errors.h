// Puts the search's failures and holes into words.
#pragma once

#include "elab/report/TypePrinter.h"
#include "elab/search/Facts.h"

namespace hrc {
struct Diagnostic;
} // namespace hrc

namespace hrc::elab {

/// The store must be as it was at the failure.
Diagnostic &reportFailure(const Failure &failure, Store &store, const Environment &environment,
                          const ModuleInfo &module, TypePrinter &printer, Diagnostics &diagnostics);

/// The same for the failures that are about instances.
Diagnostic &reportClassFailure(const Failure &failure, Store &store, const Environment &environment,
                               const ModuleInfo &module, TypePrinter &printer,
                               Diagnostics &diagnostics);

/// Says what type the hole has, and what could stand there. The search must have succeeded.
void reportHole(const ast::HoleExpr &hole, const ModuleInfo &module, Facts &facts, Store &store,
                const Environment &environment, Diagnostics &diagnostics);

} // namespace hrc::elab
