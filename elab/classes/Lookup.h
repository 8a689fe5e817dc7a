// Finds the instance for a constraint. This solves no unknown of the constraint: where the answer
// depends on one, it says so.
#pragma once

#include "elab/declare/Environment.h"
#include "elab/match/Matcher.h"

namespace hrc::elab {

enum class Fit : uint8_t { No, Maybe, Yes };

/// An instance with something in place of each of its variables.
struct OpenInstance {
  TypeList variables, context, arguments;
};
OpenInstance withUnknowns(Store &store, const InstanceInfo &instance);
OpenInstance withEigenvariables(Store &store, const InstanceInfo &instance);

/// What a class's argument is when the instances are looked up.
InstanceHead headOfArgument(Store &store, const Type *argument, const Kind *kind);

/// Whether the types can be made equal by solving only unknowns from number `firstFresh` on. The
/// solutions stay only if so.
Fit matchTypes(Store &store, llvm::ArrayRef<const Type *> patterns,
               llvm::ArrayRef<const Type *> targets, uint32_t firstFresh);
/// The same, where nothing may be solved.
Fit compareTypes(Store &store, llvm::ArrayRef<const Type *> left,
                 llvm::ArrayRef<const Type *> right);

/// The same for an instance and the arguments of a constraint, at the `positions` or at all.
Fit matchInstance(Store &store, const InstanceInfo &instance, const TypeList &arguments,
                  OpenInstance &opened, std::optional<llvm::ArrayRef<uint32_t>> positions = {});

/// Whether `general` covers all that `special` does.
bool covers(Store &store, const InstanceInfo &general, const InstanceInfo &special);

/// The instances in sight that may fit, as far as the heads of the arguments tell.
InstanceList candidatesFor(Store &store, const ModuleInfo &module, const ClassInfo &owner,
                           const TypeList &arguments);

/// Of some instances that all fit, drops those that another is preferred to.
void keepBest(Store &store, InstanceList &instances, const TypeList &arguments);

struct Lookup {
  Fit fit = Fit::No;
  /// With `Yes`, the best instances: more than one is an overlap that nothing resolves.
  InstanceList instances;
};
Lookup lookUp(Store &store, const ModuleInfo &module, const ClassInfo &owner,
              const TypeList &arguments);

} // namespace hrc::elab
