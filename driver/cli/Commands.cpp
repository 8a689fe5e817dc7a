// Each command is a short list of steps over one Compilation, which gathers what goes wrong.
#include "driver/cli/Commands.h"

#include "codegen/Backend.h"
#include "driver/Lowering.h"
#include "driver/cli/Link.h"
#include "driver/cli/Output.h"
#include "driver/lsp/Server.h"
#include "driver/repl/Evaluate.h"
#include "driver/repl/Repl.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

namespace hrc::driver {

/// `dir/a.hr` gives `dir/a`.
static std::string programPath(llvm::StringRef source) {
  return source.drop_back(llvm::sys::path::extension(source).size()).str();
}

static std::string outputPath(const Invocation &invocation) {
  if (!invocation.output.empty())
    return invocation.output;
  return invocation.product == Product::Executable ? programPath(invocation.operands[0]) : "-";
}

/// Compares files and not names, so links and other spellings of a path are seen through.
static bool isInput(const Compilation &compilation, llvm::StringRef path) {
  return path != "-" && llvm::sys::fs::is_regular_file(path) &&
         llvm::any_of(compilation.sources.files(), [&](const SourceFile &file) {
           return llvm::sys::fs::equivalent(file.path, path);
         });
}

static llvm::Expected<std::string> generate(Compilation &compilation, const core::Program &core,
                                            Product product) {
  auto stepDone = [&](llvm::StringRef step) { compilation.timing.charge(step); };
  const Settings &settings = compilation.settings;
  codegen::Options options{settings.optLevel, stepDone, settings.wholeLlvmPipeline};
  if (product == Product::Executable) {
    llvm::Expected<std::vector<std::string>> objects = codegen::emitObjects(core, options);
    if (!objects)
      return objects.takeError();
    llvm::Expected<std::string> executable = link(*objects, compilation.settings);
    compilation.timing.charge("link");
    return executable;
  }
  std::string text;
  llvm::raw_string_ostream out(text);
  if (product == Product::Core)
    core::print(core, out);
  else if (product == Product::Closures)
    codegen::printClosures(core, out);
  else if (llvm::Error error = codegen::emitLlvm(core, options, out))
    return error;
  return text;
}

static std::optional<std::string> make(Compilation &compilation, const fw::Module &module,
                                       Product product) {
  if (product == Product::Fomega)
    return compilation.printFomega(module);
  const fw::Global *main = compilation.findMain(module);
  std::unique_ptr<core::Program> core = main ? lower(compilation, *main) : nullptr;
  if (!core)
    return std::nullopt;
  llvm::Expected<std::string> bytes = generate(compilation, *core, product);
  if (bytes)
    return std::move(*bytes);
  compilation.fail(llvm::toString(bytes.takeError()));
  return std::nullopt;
}

static void compile(Compilation &compilation, const Invocation &invocation) {
  const fw::Module *module = compilation.checkFile(invocation.operands[0]);
  if (!module)
    return;
  std::string path = outputPath(invocation);
  if (isInput(compilation, path))
    return compilation.fail("the output would overwrite the input `" + path +
                            "`\nname another file with `-o`");
  std::optional<std::string> bytes = make(compilation, *module, invocation.product);
  if (!bytes || compilation.status() != Success)
    return;
  compilation.printDiagnostics();
  FileKind kind = invocation.product == Product::Executable ? FileKind::Executable : FileKind::Data;
  if (std::error_code error = writeOutput(path, *bytes, kind))
    compilation.fail("cannot write " + (path == "-" ? "to standard output" : "`" + path + "`") +
                     ": " + error.message());
}

static int run(Compilation &compilation, std::vector<std::string> operands) {
  const fw::Module *module = compilation.checkFile(operands[0]);
  const fw::Global *main = module ? compilation.findMain(*module) : nullptr;
  operands[0] = programPath(operands[0]);
  return main ? execute(compilation, *main, std::move(operands), Purpose::Program) : UserError;
}

static int eval(Compilation &compilation, const Invocation &invocation) {
  const std::string &path = invocation.operands[0];
  if (!checkSourceFile(compilation, path))
    return UserError;
  constexpr llvm::StringLiteral Place = "<expression>";
  if (invocation.normalize) {
    printNormalForm(compilation, Place, invocation.operands[1]);
    return Success;
  }
  const fw::Global *it = checkExpression(compilation, Place, invocation.operands[1]);
  return it ? execute(compilation, *it, {programPath(path)}, Purpose::Expression) : UserError;
}

static void explain(Compilation &compilation, const Invocation &invocation) {
  const std::string &path = invocation.operands[0];
  checkSourceFile(compilation, path);
  if (!compilation.root())
    return;
  llvm::StringRef name = invocation.operands[1];
  const Entity *entity = lookupWritten(compilation, *compilation.root(), Namespace::Term, name);
  if (!entity || !entity->value)
    return compilation.fail("`" + path + "` has no definition of `" + name + "`");
  compilation.elaborator.explain(*entity->value, invocation.showAll, llvm::outs());
}

/// Runs `steps` on a new compilation and prints what they leave to be said.
template <typename Steps> static int withCompilation(const Settings &settings, Steps steps) {
  Compilation compilation(settings);
  int status = Success;
  if constexpr (std::is_void_v<decltype(steps(compilation))>)
    steps(compilation);
  else
    status = steps(compilation);
  llvm::outs().flush();
  compilation.printDiagnostics();
  if (settings.timePasses)
    compilation.timing.print(llvm::errs());
  return compilation.status() == Success ? status : compilation.status();
}

static int checkEach(const Invocation &invocation) {
  int worst = Success;
  for (const std::string &path : invocation.operands) {
    auto check = [&](Compilation &compilation) { compilation.checkFile(path); };
    worst = std::max(worst, withCompilation(invocation.settings, check));
  }
  return worst;
}

int perform(const Invocation &invocation) {
  const Settings &settings = invocation.settings;
  const std::vector<std::string> &operands = invocation.operands;
  switch (invocation.command) {
  case Command::Compile:
    return withCompilation(settings, [&](Compilation &c) { compile(c, invocation); });
  case Command::Run:
    return withCompilation(settings, [&](Compilation &c) { return run(c, operands); });
  case Command::Check:
    return checkEach(invocation);
  case Command::Eval:
    return withCompilation(settings, [&](Compilation &c) { return eval(c, invocation); });
  case Command::Explain:
    return withCompilation(settings, [&](Compilation &c) { explain(c, invocation); });
  case Command::Repl:
    return runRepl(settings, operands.empty() ? "" : operands[0]);
  case Command::Lsp:
    return lsp::serve(settings);
  case Command::Help:
    llvm::outs() << helpText();
    return Success;
  case Command::Version:
    llvm::outs() << "hrc " HRC_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
    return Success;
  }
  llvm_unreachable("invalid Command");
}

} // namespace hrc::driver
