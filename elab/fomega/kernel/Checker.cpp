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
static Verdict attempt(Context &context, Diagnostics &diagnostics, const Declaration &declaration,
                       function_ref<void()> rules) {
  try {
    context.budget.reset();
    rules();
    return Verdict::Accepted;
  } catch (const Refusal &refusal) {
    context.kinding.reset();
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
    : context(std::make_unique<Context>(program)), diagnostics(diagnostics) {}
Checker::~Checker() = default;

Verdict Checker::checkModule(const Module &module, const MatchObserver &observer) {
  // Each use of a faulty type would repeat its error, so the first one ends the check.
  for (const TypeDecl *decl : module.types) {
    Verdict verdict =
        attempt(*context, diagnostics, *decl, [&] { context->declarations.checkType(*decl); });
    if (verdict != Verdict::Accepted)
      return verdict;
  }

  Verdict worst = Verdict::Accepted;
  for (const Global *global : module.globals)
    worst = std::max(worst, attempt(*context, diagnostics, *global,
                                    [&] { context->declarations.checkSignature(*global); }));
  if (worst != Verdict::Accepted || module.isLibrary)
    return worst;

  for (const Global *global : module.globals) {
    Verdict verdict = checkGlobal(*global, observer);
    worst = std::max(worst, verdict);
    if (verdict == Verdict::TooLarge) // many more of the same would take long
      break;
  }
  return worst;
}

Verdict Checker::checkGlobal(const Global &global, const MatchObserver &observer) {
  return attempt(*context, diagnostics, global, [&] {
    context->declarations.checkSignature(global);
    if (global.implementation != Implementation::Defined)
      return;
    if (!global.body)
      throw Refusal{global.span, "the definition has no body"};
    checkTerm(*context, global.body, global.type, observer);
  });
}

} // namespace hrc::fw
