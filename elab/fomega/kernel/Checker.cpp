// Runs the rules on one declaration at a time, and reports a refusal as a diagnostic.
#include "elab/fomega/kernel/Checker.h"

#include "elab/fomega/kernel/Kernel.h"
#include "frontend/source/Diagnostics.h"

using namespace llvm;

namespace hrc::fw {

static constexpr DiagnosticKind IllTyped{"ill-typed-fomega", "{0}"};
static constexpr DiagnosticKind UnsupportedDeclaration{"unsupported-declaration", "{0}"};
static constexpr DiagnosticKind TypesTooLarge{
    "types-too-large", "the types in `{0}` are too large for the proof checker\n"
                       "Their synonyms or type functions expand far beyond what is written."};

template <typename Declaration>
static Verdict attempt(Kernel &kernel, Diagnostics &diagnostics, const Declaration &declaration,
                       function_ref<void()> rules) {
  try {
    kernel.budget.reset();
    rules();
    return Verdict::Accepted;
  } catch (const Refusal &refusal) {
    kernel.kinding.reset();
    Span span = refusal.span.isValid() ? refusal.span : declaration.span;
    if (refusal.verdict == Verdict::TooLarge)
      diagnostics.report(span, TypesTooLarge, declaration.name);
    else if (refusal.verdict == Verdict::Unsupported)
      diagnostics.report(span, UnsupportedDeclaration, refusal.message);
    else
      diagnostics.report(span, IllTyped, refusal.message)
          .note({}, "found by the proof checker in `" + declaration.name.str() + "`");
    return refusal.verdict;
  }
}

Checker::Checker(Program &program, Diagnostics &diagnostics)
    : kernel(std::make_unique<Kernel>(program)), diagnostics(diagnostics) {}
Checker::~Checker() = default;

Verdict Checker::checkModule(const Module &module) {
  // Each use of a faulty type would repeat its error, so the first one ends the check.
  for (const TypeDecl *decl : module.types) {
    Verdict verdict =
        attempt(*kernel, diagnostics, *decl, [&] { kernel->declarations.checkType(*decl); });
    if (verdict != Verdict::Accepted)
      return verdict;
  }

  Verdict worst = Verdict::Accepted;
  for (const Global *global : module.globals)
    worst = std::max(worst, attempt(*kernel, diagnostics, *global,
                                    [&] { kernel->declarations.checkSignature(*global); }));
  if (worst != Verdict::Accepted || module.isLibrary)
    return worst;

  for (const Global *global : module.globals) {
    Verdict verdict = checkGlobal(*global);
    worst = std::max(worst, verdict);
    if (verdict == Verdict::TooLarge) // many more of the same would take long
      break;
  }
  return worst;
}

Verdict Checker::checkGlobal(const Global &global) {
  return attempt(*kernel, diagnostics, global, [&] {
    kernel->declarations.checkSignature(global);
    if (global.implementation != Implementation::Defined)
      return;
    if (!global.body)
      throw Refusal{global.span, "the definition has no body"};
    checkTerm(*kernel, global.body, global.type);
  });
}

} // namespace hrc::fw
