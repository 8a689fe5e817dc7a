// Orders the passes and runs them.
#include "codegen/opt/Pipeline.h"

#include "codegen/opt/Passes.h"

namespace hrc::opt {

std::string optimise(core::Program &program, const Options &options) {
  if (options.verifyEach)
    if (std::string problem = verify(program); !problem.empty())
      return "after erasure: " + problem;
  for (core::Binding &global : program.globals)
    global.var->fused = nullptr;
  dropUnreachable(program);
  return {};
}

} // namespace hrc::opt
