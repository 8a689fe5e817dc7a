// Judgements of a module that are no part of typing: what the compiler supports, what the library
// relies on, and what is probably a mistake.
#pragma once

#include "elab/fomega/Program.h"
#include "frontend/source/Diagnostics.h"

namespace hrc::lint {

/// Reports an error for each foreign function whose type C cannot have. The module need not be well
/// typed.
void checkForeignSignatures(fw::Program &program, const fw::Module &module,
                            Diagnostics &diagnostics);

/// Warns of clauses that no value reaches and, if `wantsComplete`, of matches that leave out a
/// case. The proof checker must have accepted the module.
void checkCoverage(fw::Program &program, const fw::Module &module, bool wantsComplete,
                   Diagnostics &diagnostics);

/// Reports an error, and returns false, if a lambda that is marked to be erased is no
/// eta-expansion.
bool checkCoercions(const fw::Global &global, Diagnostics &diagnostics);

/// The parts of the library's class `Typeable`.
struct TypeableClass {
  const fw::Constructor *constructor;
  const fw::Global *representation; // its method
  const fw::Global *typeNamed;      // makes one, from a module's name, a type's, and the arguments
};

/// Reports an error for each dictionary of `Typeable` outside the library that does not describe
/// its own type, since `cast` trusts it. The proof checker must have accepted every module.
void checkTypeable(fw::Program &program, const TypeableClass &typeable, Diagnostics &diagnostics);

} // namespace hrc::lint
