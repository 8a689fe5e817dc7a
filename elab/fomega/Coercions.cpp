#include "elab/fomega/Coercions.h"

using namespace llvm;

namespace hrc::fw {

/// What erasure leaves at the root of a term. Null if a marked lambda there is no coercion.
static const Term *erased(const Term *term) {
  while (term) {
    if (const auto *abstraction = dyn_cast<TypeLambdaTerm>(term))
      term = abstraction->body;
    else if (const auto *instance = dyn_cast<TypeAppTerm>(term))
      term = instance->function;
    else if (const auto *lambda = dyn_cast<LambdaTerm>(term); lambda && lambda->isErased)
      term = withoutEta(*lambda);
    else
      break;
  }
  return term;
}

const Term *withoutEta(const LambdaTerm &lambda) {
  const auto *call = dyn_cast_if_present<AppTerm>(erased(lambda.body));
  const auto *argument = call ? dyn_cast_if_present<LocalTerm>(erased(call->argument)) : nullptr;
  return argument && argument->local == lambda.local ? call->function : nullptr;
}

} // namespace hrc::fw
