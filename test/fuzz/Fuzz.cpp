// The libFuzzer target: on any bytes, hrc must end with a result or a diagnostic. It is built
// for each kind of file, with `HRC_FUZZED_SUFFIX` saying which the bytes are.
//
// What is accepted is printed as Fω, which must be accepted in turn and print the same. With
// HRC_FUZZ_OPTIMISE set, a `main` is also erased and optimised, which is many times slower.
#include "driver/Compilation.h"
#include "driver/Lowering.h"
#include "frontend/source/Report.h"
#include "llvm/Support/raw_ostream.h"

#include <cstdlib>

using namespace hrc;

namespace {

/// Loading the Prelude takes far longer than a small input does, so inputs share a compilation.
class Session {
public:
  static constexpr unsigned Inputs = 200;

  void tryInput(llvm::StringRef text);
  bool isUsedUp() const { return fileCount >= Inputs; }

private:
  static driver::Settings settings();
  const fw::Module *check(llvm::StringRef suffix, llvm::StringRef text);
  void require(bool holds, llvm::StringRef complaint);

  driver::Compilation compilation{settings()};
  unsigned fileCount = 0;
};

driver::Settings Session::settings() {
  driver::Settings settings;
  settings.search.searchLimit = 20'000; // the default would spend most of the time on a few inputs
  settings.verifyCore = true;
  return settings;
}

void Session::require(bool holds, llvm::StringRef complaint) {
  if (holds)
    return;
  compilation.printDiagnostics();
  llvm::errs() << "fuzzer: " << complaint << '\n';
  std::abort();
}

const fw::Module *Session::check(llvm::StringRef suffix, llvm::StringRef text) {
  std::string path = "input" + std::to_string(++fileCount) + suffix.str();
  compilation.diagnostics = {};
  compilation.sources.overlay(path, text.str());
  const fw::Module *module = compilation.checkFile(path);
  require(compilation.status() != driver::InternalError, "an internal error");
  require(module || compilation.diagnostics.errorCount() != 0, "a failure without an error");
  for (const Diagnostic &diagnostic : compilation.diagnostics.all()) {
    printDiagnostic(diagnostic, compilation.sources, /*useColor=*/true, llvm::nulls());
    printDiagnosticAsJson(diagnostic, compilation.sources, llvm::nulls());
  }
  return module;
}

void Session::tryInput(llvm::StringRef text) {
  const fw::Module *module = check(HRC_FUZZED_SUFFIX, text);
  std::optional<std::string> printed = module ? compilation.printFomega(*module) : std::nullopt;
  if (!printed)
    return;
  const fw::Module *again = check(".fw", *printed);
  require(again != nullptr, "the printed program is refused");
  require(compilation.printFomega(*again) == printed, "the printed program is read as another");

  if (!std::getenv("HRC_FUZZ_OPTIMISE"))
    return;
  for (const fw::Global *global : module->globals)
    if (global->name == "main" && !global->isRepeated)
      driver::lower(compilation, *global);
  require(compilation.status() != driver::InternalError, "an internal error after the check");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static std::optional<Session> session;
  if (!session || session->isUsedUp())
    session.emplace();
  session->tryInput({reinterpret_cast<const char *>(data), size});
  return 0;
}
