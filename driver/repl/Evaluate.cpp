// Checks what the user names or types, and hands it to the JIT.
#include "driver/repl/Evaluate.h"

#include "codegen/Backend.h"
#include "driver/Lowering.h"
#include "driver/Process.h"
#include "elab/fomega/reduce/Normalize.h"

namespace hrc::driver {

int execute(Compilation &compilation, const fw::Global &root, std::vector<std::string> arguments,
            Purpose purpose) {
  std::unique_ptr<core::Program> core = lower(compilation, root, purpose != Purpose::Program);
  compilation.printDiagnostics();
  if (!core)
    return compilation.status();

  const Settings &settings = compilation.settings;
  auto stepDone = [&](llvm::StringRef step) { compilation.timing.charge(step); };
  llvm::outs().flush();
  codegen::RunOptions run;
  run.arguments = std::move(arguments);
  run.libraries = settings.libraries;
  run.libraryFolders = settings.libraryFolders;
  run.sharesInput = purpose == Purpose::Prompt;
  run.beforeStart = stopReportingCrashes;
  llvm::Expected<int> status =
      codegen::runInMemory(*core, {settings.optLevel, stepDone, settings.wholeLlvmPipeline}, run);
  if (!status) {
    compilation.fail(llvm::toString(status.takeError()));
    return compilation.status();
  }
  compilation.timing.charge("run");
  return *status;
}

bool checkSourceFile(Compilation &compilation, llvm::StringRef path) {
  if (!path.ends_with(".fw"))
    return compilation.checkFile(path) != nullptr;
  compilation.fail("this command takes a source file, and `" + path + "` is Fω");
  return false;
}

const Entity *lookupWritten(const Compilation &compilation, const ast::Module &module,
                            Namespace space, llvm::StringRef name) {
  if (name.size() > 2 && name.starts_with("(") && name.ends_with(")"))
    name = name.drop_front().drop_back().trim();
  return compilation.loader.lookup(module, space, name);
}

const fw::Global *checkExpression(Compilation &compilation, llvm::StringRef name,
                                  llvm::StringRef text, bool isGeneral) {
  const fw::Module *module = compilation.check(
      compilation.loader.extendWithExpression(*compilation.root(), name, text, isGeneral));
  return module ? module->globals.front() : nullptr;
}

void printNormalForm(Compilation &compilation, llvm::StringRef name, llvm::StringRef text) {
  // A name alone keeps its context. Anything else is defaulted, so that `1 + 1` gets an answer.
  const Entity *entity = lookupWritten(compilation, *compilation.root(), Namespace::Term, text);
  const fw::Global *global = entity && entity->value ? &compilation.elaborated(*entity->value)
                                                     : checkExpression(compilation, name, text);
  if (!global)
    return;
  auto define = [&](const fw::Global &needed) { return compilation.define(needed); };
  llvm::Expected<std::string> form = reduce::normalForm(
      compilation.program, *global, {compilation.settings.normalizeLimit, define});
  if (form)
    llvm::outs() << *form << '\n';
  else if (std::string reason = llvm::toString(form.takeError()); !reason.empty())
    compilation.fail(reason);
}

} // namespace hrc::driver
