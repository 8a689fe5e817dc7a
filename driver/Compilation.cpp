// Calls the stages in order. The one subtlety is the standard library: its modules are declared on
// every compilation, but a definition is elaborated and proof-checked only when erasure reaches it.
#include "driver/Compilation.h"

#include "driver/FomegaImports.h"
#include "driver/Installation.h"
#include "elab/lint/Lint.h"
#include "frontend/ast/WiredTable.h"
#include "frontend/source/Report.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::driver {

static constexpr DiagnosticKind Failure{"failure", "{0}"};
static constexpr DiagnosticKind CannotRead{"cannot-read", "cannot read `{0}`: {1}"};
static constexpr DiagnosticKind NoMain{"no-main", "there is no `main` to run\n"
                                                  "`hrc check` checks a file without one"};

Compilation::Compilation(Settings given)
    : settings(std::move(given)),
      loader(sources, diagnostics, {settings.includes, standardLibraryFolder()}),
      elaborator(program, diagnostics), checker(program, diagnostics) {}

const fw::Module *Compilation::checkFile(llvm::StringRef path) {
  rootPath = path;
  if (path.ends_with(".fw"))
    return checkProofFile(path);
  const ast::Module *module = nullptr;
  timing.measure("parse", [&] { module = loader.loadFile(path); });
  namedModule = module;
  return check(module);
}

const fw::Module *Compilation::check(const ast::Module *module) {
  if (!module)
    return nullptr;
  rootModule = module;
  checkNewModules();
  checkTypeable();
  return diagnostics.errorCount() == 0 ? &elaborated(*module) : nullptr;
}

void Compilation::checkNewModules() {
  for (const ast::Module *source : loader.modules().drop_front(modules.size())) {
    elab::Options options = settings.search;
    if (source != namedModule)
      options.rules = elab::Rules::Full;
    if (source->isLibrary)
      options.searchLimit = 0;
    timing.measure("elaborate", [&] { modules.push_back(&elaborator.add(*source, options)); });
    if (source->isLibrary || diagnostics.errorCount() != 0)
      continue;
    timing.measure("proof-check", [&] {
      if (accepts(checkProofs(*modules.back())))
        lint::checkCoverage(program, *modules.back(),
                            settings.warnsOfIncompleteMatches || source->dialect.keepsFirstRelease,
                            diagnostics);
    });
  }
}

fw::Verdict Compilation::checkProofs(const fw::Module &module) {
  lint::checkForeignSignatures(program, module, diagnostics);
  fw::Verdict verdict = checker.checkModule(module);
  for (const fw::Global *global : module.globals)
    verdict = checkCoercions(*global, verdict);
  return verdict;
}

/// Erasure trusts the marks, so a false one is as bad as a wrong type.
fw::Verdict Compilation::checkCoercions(const fw::Global &global, fw::Verdict soFar) {
  return lint::checkCoercions(global, diagnostics) ? soFar : fw::Verdict::Wrong;
}

/// For terms that the elaborator made, where a wrong one is our fault.
bool Compilation::accepts(fw::Verdict verdict) {
  if (verdict == fw::Verdict::Wrong)
    failInternally("the proof checker refused the elaborator's output");
  return verdict == fw::Verdict::Accepted;
}

const fw::Module *Compilation::checkProofFile(llvm::StringRef path) {
  llvm::Expected<const SourceFile &> file = sources.open(path);
  if (!file) {
    diagnostics.report({}, CannotRead, path, llvm::toString(file.takeError()));
    return nullptr;
  }
  const fw::Module *module = nullptr;
  timing.measure("parse",
                 [&] { module = fw::readModule(program, *file, importerFor(*this), diagnostics); });
  if (module)
    timing.measure("proof-check", [&] { checkProofs(*module); });
  checkTypeable();
  return diagnostics.errorCount() == 0 ? module : nullptr;
}

/// Comes last, since a type's name may be taken again by a module that is loaded after it.
void Compilation::checkTypeable() {
  if (diagnostics.errorCount() != 0)
    return;
  if (const ast::TypeDecl *typeable = wired()[ast::WiredType::Typeable])
    lint::checkTypeable(program,
                        {elaborated(*typeable).constructors.front(),
                         &elaborated(*typeable->asClass->methods.front().selector),
                         &elaborated(*wired()[ast::WiredTerm::TypeNamed].value)},
                        diagnostics);
}

const ast::Module *Compilation::import(Name name, Span span) {
  const ast::Module *module = nullptr;
  timing.measure("parse", [&] { module = loader.loadImport(name, span, rootPath); });
  checkNewModules();
  return diagnostics.errorCount() == 0 ? module : nullptr;
}

const ast::Module *Compilation::importReleased(Name name) {
  const ast::Module *module = nullptr;
  timing.measure("parse", [&] { module = loader.loadReleased(name); });
  checkNewModules();
  return module;
}

std::optional<std::string> Compilation::printFomega(const fw::Module &module) {
  return fw::printModule(program, module, importerFor(*this), diagnostics);
}

const fw::Module &Compilation::elaborated(const ast::Module &module) const {
  return *modules[module.index];
}

const fw::TypeDecl &Compilation::elaborated(const ast::TypeDecl &type) const {
  return *elaborated(*type.module).types[type.index];
}

const fw::Constructor &Compilation::elaborated(const ast::Constructor &constructor) const {
  return *elaborated(*constructor.owner).constructors[constructor.tag];
}

const fw::Global &Compilation::elaborated(const ast::Value &value) const {
  return *elaborated(*value.module).globals[value.index];
}

bool Compilation::define(const fw::Global &global) {
  if (!global.module->isLibrary || global.implementation != Implementation::Defined ||
      defined.contains(&global))
    return true;
  bool succeeded = false;
  timing.measure("elaborate", [&] { succeeded = elaborator.define(global); });
  if (succeeded)
    timing.measure("proof-check", [&] {
      succeeded = accepts(checkCoercions(global, checker.checkGlobal(global)));
    });
  if (succeeded)
    defined.insert(&global);
  return succeeded;
}

const fw::Global *Compilation::findMain(const fw::Module &module) {
  for (const fw::Global *global : module.globals)
    if (global->name == "main" && !global->isRepeated)
      return global;
  if (rootModule)
    if (const Entity *imported = loader.lookup(*rootModule, Namespace::Term, "main"))
      return &elaborated(*imported->value);
  uint32_t start = sources.files().front().base;
  for (const SourceFile &file : sources.files())
    if (file.path == rootPath)
      start = file.base;
  diagnostics.report({start, start}, NoMain);
  return nullptr;
}

void Compilation::fail(const llvm::Twine &message) {
  diagnostics.report({}, Failure, message.str());
}

void Compilation::failInternally(const llvm::Twine &message) {
  if (bug.empty())
    bug = message.str();
}

void Compilation::printDiagnostics() {
  // The stages report in the order of their work. A reader wants each file from top to bottom.
  llvm::DenseMap<const SourceFile *, size_t> fileOrder;
  std::vector<std::tuple<size_t, uint32_t, size_t>> pending;
  for (; printedCount < diagnostics.all().size(); ++printedCount) {
    Span span = diagnostics.all()[printedCount].span;
    const SourceFile *file = span.isValid() ? &sources.fileAt(span.begin) : nullptr;
    size_t rank = fileOrder.try_emplace(file, fileOrder.size()).first->second;
    pending.emplace_back(rank, span.begin, printedCount);
  }
  llvm::sort(pending);

  llvm::buffer_ostream out(llvm::errs());
  for (auto [rank, offset, index] : pending) {
    Diagnostic diagnostic = diagnostics.all()[index];
    if (diagnostic.severity == Severity::Warning && settings.warnings == Warnings::Hide)
      continue;
    if (settings.warnings == Warnings::AreErrors)
      diagnostic.severity = Severity::Error;
    if (settings.useJson)
      printDiagnosticAsJson(diagnostic, sources, out);
    else
      printDiagnostic(diagnostic, sources, settings.useColor, out);
  }
  if (!bug.empty() && !std::exchange(printedBug, true))
    out << "hrc: internal error: " << bug << '\n';
}

ExitStatus Compilation::status() const {
  if (!bug.empty())
    return InternalError;
  bool warningsCount = settings.warnings == Warnings::AreErrors;
  size_t errors = warningsCount ? diagnostics.all().size() : diagnostics.errorCount();
  return errors == 0 ? Success : UserError;
}

} // namespace hrc::driver
