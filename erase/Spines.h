// A term's outermost applications or lambdas, taken together.
#pragma once

#include "erase/Types.h"

namespace hrc::erase {

/// The term without the type abstractions and coercions around it, which leave no trace.
const fw::Term *withoutErased(const fw::Term *term);

/// A term as `head @types... arguments...`. Types after the first argument are left out.
struct Application {
  explicit Application(const fw::Term *term);

  const fw::Term *head;
  TypeList types;
  llvm::SmallVector<const fw::Term *, 4> arguments;
};

/// A term as `\ parameters... . body`, without the type abstractions among them.
struct Abstraction {
  explicit Abstraction(const fw::Term *term);

  llvm::SmallVector<const fw::Local *, 4> parameters;
  const fw::Term *body;
};

/// The variables of the type abstractions that a definition starts with.
llvm::SmallVector<const fw::TypeVar *, 4> typeParametersOf(const fw::Global &global);

/// The variable of a pattern that is `x` or `!x`, or null.
const fw::Local *plainVariableOf(const fw::Pattern *pattern);

} // namespace hrc::erase
