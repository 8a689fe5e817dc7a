// The parts of the proof checker, and what they remember from one definition to the next.
#pragma once

#include "elab/fomega/kernel/Declarations.h"

namespace hrc::fw {

struct Kernel {
  explicit Kernel(Program &program) : program(program) {}

  Program &program;
  Budget budget;
  Conversion conversion{program, budget};
  Equations equations{conversion, budget};
  Kinding kinding{program, conversion, budget};
  Declarations declarations{program, conversion, kinding};
};

/// Checks a term that has no free variables against a well-kinded type. Throws a `Refusal`.
void checkTerm(Kernel &kernel, const Term *term, const Type *type);

} // namespace hrc::fw
