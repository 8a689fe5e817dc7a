// Enters classes and instances into the environment, once their values' signatures are there.
#pragma once

#include "elab/declare/Environment.h"
#include "elab/types/Store.h"

namespace hrc::elab {

/// `cons` are the module's own types, by index.
void declareClasses(ModuleInfo &module, const Environment &environment, llvm::ArrayRef<Con *> cons);

/// Refuses an instance that has a head which no use could choose, or that conflicts with another.
void declareInstance(const ast::Instance &instance, ModuleInfo &module,
                     const Environment &environment, Store &store, Diagnostics &diagnostics);

/// Gives a method of an instance its type, unless there is an error in what that is made from.
/// The context of a derived instance must be known by now.
void declareMethod(const ast::Value &method, Environment &environment, Store &store);

} // namespace hrc::elab
