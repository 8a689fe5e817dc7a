// What closure conversion knows about the whole program: which variables name constants, static
// objects and known functions. Lowering.cpp converts one function at a time against it.
#pragma once

#include "codegen/closures/Closures.h"

#include "llvm/ADT/DenseMap.h"

#include <map>

namespace hrc::codegen {

class ProgramScope {
public:
  explicit ProgramScope(Module &module) : module(module), variables(module.program.varCount) {}

  struct Meaning {
    /// It is bound in a function's code, and so is captured by the closures that mention it.
    bool isDynamic = false;
    /// Otherwise its value. A static function has none until it is used other than by calls.
    std::optional<Operand> constant;
    /// The code to call, if it is bound to a lambda.
    const core::Lambda *lambda = nullptr;
    uint32_t function = 0;
  };

  Module &module;

  Meaning &operator[](const core::Var *var) { return variables[var->id]; }
  /// The value of a constant, or of a variable that is not dynamic.
  Operand constant(core::Atom atom);
  Operand addStatic(std::string name, Object object);

  /// Adds a function without a body.
  uint32_t addFunction(std::string name, core::Vars params, core::Reps results);
  /// The function whose address heads the closures of `function`. That is itself, unless it takes
  /// more arguments than an unknown call can pass. Its captures must be known by now.
  uint32_t entryOf(uint32_t function, const core::Lambda *lambda);

private:
  std::vector<Meaning> variables;
  std::map<std::pair<core::Atom::Kind, uint64_t>, Operand> boxes;

  Operand box(core::Atom number);
  uint32_t addCollector(uint32_t target, uint32_t held);
};

} // namespace hrc::codegen
