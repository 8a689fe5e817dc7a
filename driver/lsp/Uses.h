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

  /// A type, or else a term.
  struct Argument {
    const fw::Type *type = nullptr;
    const fw::Global *instance = nullptr; // if the term is a dictionary that no context gave
  };
  /// What it is applied to, up to the last type or dictionary.
  std::vector<Argument> arguments;
};

std::vector<Use> usesIn(const fw::Module &module);

struct Instantiation {
  struct Choice {
    Name variable;
    const fw::Type *type;
    bool isRemarkable; // polymorphic, or a type function: Hindley-Milner would not find it
  };
  std::vector<Choice> choices;
  std::vector<const fw::Global *> instances;
  const fw::Type *type = nullptr; // with them put in, and without the constraints that were met
};

/// Is empty if the types are too large to work out.
Instantiation instantiationOf(const Use &use, fw::Program &program);

} // namespace hrc::lsp
