// Moves `main` into the entry. As a global it is a shared value, so nothing in it could move under
// the action that it yields. In the entry it is plainly run once.
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

void inlineMain(PassContext &context) {
  Program &program = context.program;
  VarMap<unsigned> uses;
  VarMap<Expr *> values;
  for (const Binding &global : program.globals) {
    values[global.var] = global.value;
    forEachNode(global.value, [&](Expr *e) { forEachOperand(e, [&](Var *var) { ++uses[var]; }); });
  }

  auto *first = dyn_cast<Bind>(cast<Lambda>(values[program.entry])->body);
  auto *eval = first ? dyn_cast<Eval>(first->value) : nullptr;
  Var *main = eval ? eval->value.var() : nullptr;
  if (!main || !main->isGlobal || uses[main] != 1)
    return;
  first->value = values[main];
  llvm::erase_if(program.globals, [&](const Binding &global) { return global.var == main; });
}

} // namespace hrc::opt
