// Splits a recursive or global function that is both called and passed around into a worker, which
// is only called, and a wrapper, which is passed around and calls it. Later passes are then free to
// change the worker's calling convention, and the wrapper converts like any other caller.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

void wrapEscapingFunctions(PassContext &context) {
  Builder build = context.build;
  Callables callables(context.program);

  auto split = [&](auto &&bindings) {
    std::vector<Binding> result;
    for (const Binding &binding : bindings) {
      Callable *function = callables.named(binding.var);
      if (!function || !function->escapes || function->calls.empty()) {
        result.push_back(binding);
        continue;
      }
      Var *worker = build.varLike(binding.var, Rep::Value);
      worker->isGlobal = binding.var->isGlobal;
      for (Expr **call : function->calls)
        cast<App>(*call)->callee = worker;
      SmallVector<Var *> params = freshVars(build, function->params());
      result.push_back({worker, binding.value});
      result.push_back({binding.var, build.lambda(params, build.app(worker, forwarded(params)))});
    }
    return result;
  };

  // The places of calls may lie in the old lists, so those stay as they are until the end.
  std::vector<std::pair<Let *, std::vector<Binding>>> groups;
  for (const Binding &global : context.program.globals)
    forEachNode(global.value, [&](Expr *e) {
      if (auto *let = dyn_cast<Let>(e); let && let->recursive)
        groups.emplace_back(let, split(let->bindings));
    });
  context.program.globals = split(context.program.globals);
  for (auto &[let, bindings] : groups)
    let->bindings = build.copy<Binding>(bindings);
}

} // namespace hrc::opt
