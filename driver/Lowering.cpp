// Erases and optimises, and gives the options that look inside the optimiser their meaning.
#include "driver/Lowering.h"

#include "codegen/opt/Pipeline.h"
#include "driver/Installation.h"
#include "erase/Erase.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::driver {

static constexpr DiagnosticKind UnknownPass{
    "unknown-pass", "no pass `{0}` runs at this level\nthese do: {1}", Severity::Warning};

/// Erasure looks for `print` and the like in the library, and a file that the command line names is
/// not taken as part of that.
static bool namesLibraryInternals(const Compilation &compilation) {
  std::string internals = standardLibraryFolder() + "/Hrc/";
  return llvm::any_of(compilation.loader.modules(), [&](const ast::Module *module) {
    return !module->isLibrary &&
           canonicalPath(compilation.loader.fileOf(*module).path).starts_with(internals);
  });
}

static std::unique_ptr<core::Program> erase(Compilation &compilation, const fw::Global &root,
                                            bool printsResult) {
  erase::Options options;
  options.define = [&](const fw::Global &global) { return compilation.define(global); };
  // An executable must not depend on where hrc is installed.
  options.describePosition = [&, library = standardLibraryFolder() + "/"](Span span) {
    std::string position = compilation.sources.describe(span);
    return position.starts_with(library) ? position.substr(library.size()) : position;
  };
  options.withFusion = compilation.settings.optLevel > 1;
  if (options.withFusion && !compilation.import("Hrc.Fusion"))
    return nullptr;
  options.printsResult = printsResult;
  return erase::eraseProgram(compilation.program, root, options, compilation.diagnostics);
}

static void optimise(Compilation &compilation, core::Program &core) {
  const Settings &settings = compilation.settings;
  llvm::SetVector<llvm::StringRef> passes;
  auto aroundPass = [&](llvm::StringRef name, llvm::function_ref<void()> run) {
    passes.insert(name);
    if (!llvm::is_contained(settings.skippedPasses, name))
      compilation.timing.measure(name, run);
    if (llvm::is_contained(settings.printAfter, name) ||
        llvm::is_contained(settings.printAfter, "all")) {
      llvm::buffer_ostream out(llvm::errs());
      out << "-- after " << name << '\n';
      core::print(core, out);
    }
  };
  aroundPass("erase", [] {});

  opt::Options options;
  options.level = settings.optLevel;
  options.verifyEach = settings.verifyCore;
  options.aroundPass = aroundPass;
  if (std::string fault = opt::optimise(core, options); !fault.empty())
    compilation.failInternally(fault);

  for (const std::string &name :
       llvm::concat<const std::string>(settings.printAfter, settings.skippedPasses))
    if (name != "all" && !passes.contains(name))
      compilation.diagnostics.report({}, UnknownPass, name, llvm::join(passes, ", "));
}

std::unique_ptr<core::Program> lower(Compilation &compilation, const fw::Global &root,
                                     bool printsResult) {
  if (namesLibraryInternals(compilation))
    compilation.fail("a module under `Hrc` is part of the compiler: it can be checked but not run");
  std::unique_ptr<core::Program> core;
  if (compilation.status() == Success)
    compilation.timing.measure("erase", [&] { core = erase(compilation, root, printsResult); });
  if (core)
    optimise(compilation, *core);
  return compilation.status() == Success ? std::move(core) : nullptr;
}

} // namespace hrc::driver
