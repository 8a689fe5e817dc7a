// Takes applications and lambdas apart.
#include "erase/Spines.h"

#include "elab/fomega/Coercions.h"

using namespace llvm;

namespace hrc::erase {

const fw::Term *withoutErased(const fw::Term *term) {
  if (const auto *lambda = dyn_cast<fw::TypeLambdaTerm>(term))
    return withoutErased(lambda->body);
  const auto *lambda = dyn_cast<fw::LambdaTerm>(term);
  return lambda && lambda->isErased ? withoutErased(fw::withoutEta(*lambda)) : term;
}

Application::Application(const fw::Term *term) : head(term) {
  while (isa<fw::AppTerm, fw::TypeAppTerm>(head) || withoutErased(head) != head) {
    if (const auto *typeApp = dyn_cast<fw::TypeAppTerm>(head)) {
      types.push_back(typeApp->argument);
      head = typeApp->function;
      continue;
    }
    types.clear();
    if (const auto *app = dyn_cast<fw::AppTerm>(head)) {
      arguments.push_back(app->argument);
      head = app->function;
    } else {
      head = withoutErased(head);
    }
  }
  std::reverse(types.begin(), types.end());
  std::reverse(arguments.begin(), arguments.end());
}

Abstraction::Abstraction(const fw::Term *term) : body(withoutErased(term)) {
  while (const auto *lambda = dyn_cast<fw::LambdaTerm>(body)) {
    parameters.push_back(lambda->local);
    body = withoutErased(lambda->body);
  }
}

SmallVector<const fw::TypeVar *, 4> typeParametersOf(const fw::Global &global) {
  SmallVector<const fw::TypeVar *, 4> parameters;
  const fw::Term *term = global.body;
  while (const auto *lambda = dyn_cast_if_present<fw::TypeLambdaTerm>(term)) {
    parameters.push_back(lambda->var);
    term = lambda->body;
  }
  return parameters;
}

const fw::Local *plainVariableOf(const fw::Pattern *pattern) {
  if (const auto *strict = dyn_cast<fw::StrictPattern>(pattern))
    pattern = strict->inner;
  const auto *bind = dyn_cast<fw::BindPattern>(pattern);
  return bind && !bind->inner ? bind->local : nullptr;
}

} // namespace hrc::erase
