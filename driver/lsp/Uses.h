// Finds the names in an elaborated module, each with the types that the search chose for it.
#pragma once

#include "elab/fomega/Program.h"
#include <string>
#include <vector>

namespace hrc::lsp {

/// A variable or constructor where it is used, or a local variable where it is bound.
struct Use {
  Span span;
  Name name;
  const fw::Type *type = nullptr; // as declared
  /// What it is applied to, up to the last type. Null stands for a term.
  std::vector<const fw::Type *> arguments;
};

std::vector<Use> usesIn(const fw::Module &module);

struct Instance {
  struct Choice {
    Name variable;
    const fw::Type *type;
    bool isRemarkable; // polymorphic, or a type function: Hindley-Milner would not find it
  };
  std::vector<Choice> choices;
  const fw::Type *type = nullptr; // with them put in
};

/// Has no choices if there are none, or if the types are too large to work out.
Instance instanceOf(const Use &use, fw::Program &program);

} // namespace hrc::lsp
