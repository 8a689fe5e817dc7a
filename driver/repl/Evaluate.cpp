// Hands a lowered program to the JIT.
#include "driver/repl/Evaluate.h"

#include "codegen/Backend.h"
#include "driver/Lowering.h"

namespace hrc::driver {

int execute(Compilation &compilation, const fw::Global &root, std::vector<std::string> arguments,
            bool printsResult) {
  std::unique_ptr<core::Program> core = lower(compilation, root, printsResult);
  compilation.printDiagnostics();
  if (!core)
    return compilation.status();

  const Settings &settings = compilation.settings;
  auto stepDone = [&](llvm::StringRef step) { compilation.timing.charge(step); };
  llvm::outs().flush();
  llvm::Expected<int> status =
      codegen::runInMemory(*core, {settings.optLevel, stepDone},
                           {std::move(arguments), settings.libraries, settings.libraryFolders});
  if (!status) {
    compilation.fail(llvm::toString(status.takeError()));
    return compilation.status();
  }
  compilation.timing.charge("run");
  return *status;
}

const fw::Global *checkExpression(Compilation &compilation, llvm::StringRef name,
                                  llvm::StringRef text) {
  const fw::Module *module =
      compilation.check(compilation.loader.extendWithExpression(*compilation.root(), name, text));
  return module ? module->globals.front() : nullptr;
}

} // namespace hrc::driver
