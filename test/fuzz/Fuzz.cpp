// The libFuzzer target: `hrc check` on any bytes must end with a result or a diagnostic. It is
// built twice, with `HRC_FUZZED_FILE` naming a `.hr` file and a `.fw` file.
//
// What is accepted is also printed as Fω, which must be accepted in turn and print the same.
#include "driver/Compilation.h"
#include "frontend/Report.h"
#include "llvm/Support/raw_ostream.h"

#include <cstdlib>

using namespace hrc;

[[noreturn]] static void fail(driver::Compilation &compilation, llvm::StringRef reason) {
  compilation.printDiagnostics();
  llvm::errs() << "fuzzer: " << reason << '\n';
  std::abort();
}

static const fw::Module *check(driver::Compilation &compilation, llvm::StringRef path,
                               llvm::StringRef text) {
  compilation.sources.overlay(path, text.str());
  const fw::Module *module = compilation.checkFile(path);
  if (compilation.status() == driver::InternalError)
    fail(compilation, "an internal error");
  if (!module && compilation.diagnostics.errorCount() == 0)
    fail(compilation, "a failure without an error");
  for (const Diagnostic &diagnostic : compilation.diagnostics.all()) {
    printDiagnostic(diagnostic, compilation.sources, /*useColor=*/true, llvm::nulls());
    printDiagnosticAsJson(diagnostic, compilation.sources, llvm::nulls());
  }
  return module;
}

static void tryInput(llvm::StringRef text) {
  driver::Settings settings;
  settings.search.searchLimit = 20'000; // the default would spend most of the time on a few inputs
  settings.search.rules = text.size() % 4 == 0 ? elab::Rules::Paper : elab::Rules::Full;
  driver::Compilation first(settings);
  const fw::Module *module = check(first, HRC_FUZZED_FILE, text);
  std::optional<std::string> printed = module ? first.printFomega(*module) : std::nullopt;
  if (!printed)
    return;

  driver::Compilation second(settings);
  const fw::Module *again = check(second, "printed.fw", *printed);
  if (!again)
    fail(second, "the printed program is refused");
  if (second.printFomega(*again) != printed)
    fail(second, "the printed program is read as another");
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  tryInput({reinterpret_cast<const char *>(data), size});
  return 0;
}
