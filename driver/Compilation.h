// The front half of the pipeline, from source text to proof-checked Fω. Every command, the prompt,
// the language server and the fuzzers go through it, so they agree on what a program means.
//
// Errors go to `diagnostics`, and a step that fails gives null. Run it under `runOnLargeStack`.
#pragma once

#include "driver/Settings.h"
#include "driver/Timing.h"
#include "elab/Elaborator.h"
#include "elab/fomega/Program.h"
#include "elab/fomega/kernel/Checker.h"
#include "elab/fomega/text/Text.h"
#include "frontend/Loader.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Source.h"
#include "llvm/ADT/DenseSet.h"

namespace hrc::driver {

class Compilation {
public:
  explicit Compilation(Settings settings);

  const Settings settings;
  SourceManager sources;
  Diagnostics diagnostics;
  Loader loader;
  fw::Program program;
  elab::Elaborator elaborator;
  Timing timing;

  /// Loads, elaborates and proof-checks a source file with its imports, or reads and proof-checks a
  /// `.fw` file. To check text that is not saved, give it to `sources.overlay` first.
  const fw::Module *checkFile(llvm::StringRef path);
  /// The same for a module that `loader` gave, which may be null. Whatever it has loaded since the
  /// last call is elaborated, even after errors, so that an editor has something to show.
  const fw::Module *check(const ast::Module *module);

  /// Loads and checks a module as if the file that was checked imported it at `span`.
  const ast::Module *import(Name name, Span span = {});
  /// The same for `Loader::loadReleased`.
  const ast::Module *importReleased(Name name);

  /// The source module last given to either, also if it has errors.
  const ast::Module *root() const { return rootModule; }
  const ast::WiredTable &wired() const { return *loader.modules().front()->wired; }
  /// What became of a module that was checked. After errors, see `Elaborator::add`.
  const fw::Module &elaborated(const ast::Module &module) const;
  const fw::TypeDecl &elaborated(const ast::TypeDecl &type) const;
  const fw::Constructor &elaborated(const ast::Constructor &constructor) const;
  const fw::Global &elaborated(const ast::Value &value) const;

  /// Gives a global of the library its proof-checked body, unless it has one.
  bool define(const fw::Global &global);

  /// The `.fw` text of the module that `checkFile` gave.
  std::optional<std::string> printFomega(const fw::Module &module);
  /// The `main` of the module that `checkFile` gave.
  const fw::Global *findMain(const fw::Module &module);

  /// Reports an error that belongs to no place in the source.
  void fail(const llvm::Twine &message);
  /// Reports a fault of hrc itself.
  void failInternally(const llvm::Twine &message);
  /// Prints the diagnostics that it has not printed before, on standard error.
  void printDiagnostics();
  void skipDiagnostics() { printedCount = diagnostics.all().size(); }
  ExitStatus status() const;

private:
  const fw::Module *checkProofFile(llvm::StringRef path);
  void checkNewModules();
  fw::Verdict checkProofs(const fw::Module &module);
  fw::Verdict checkCoercions(const fw::Global &global, fw::Verdict soFar);
  void checkTypeable();
  bool accepts(fw::Verdict verdict);

  fw::Checker checker;
  std::string rootPath;
  const ast::Module *rootModule = nullptr;
  const ast::Module *namedModule = nullptr; // the one that `--rules` is for
  std::vector<const fw::Module *> modules;  // by the index of the ast::Module
  llvm::DenseSet<const fw::Global *> defined;
  std::string bug;
  size_t printedCount = 0;
  bool printedBug = false;
};

} // namespace hrc::driver
