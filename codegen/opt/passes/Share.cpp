// Shares a value with a context among its uses at the same dictionaries, if it is recursive:
//
//   fibs :: Num a => [a]
//   fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
//
// Erasure leaves such a value a function of `()`, which computes it afresh as the source says, so
// that a long list is not kept alive. But one that is defined by itself was written to be shared,
// and may take exponential time if it is not.
#include "codegen/opt/analysis/CallGraph.h"
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

void shareRecursiveValues(PassContext &context) {
  Program &program = context.program;
  for (const Component &component : reachableGlobals(program, referencesOf(program))) {
    for (unsigned node : component.nodes) {
      Binding global = program.globals[node];
      if (!component.isCyclic || global.var->trait != Trait::Overloaded)
        continue;
      Var *shared = context.build.global(global.var->name);
      Expr *&body = cast<Lambda>(global.value)->body;
      context.build.define(shared, std::exchange(body, context.build.eval(shared)));
    }
  }
}

} // namespace hrc::opt
