// Decides which matches and guards deserve a warning, and words it. A guard is taken to be able to
// fail unless it is `otherwise`, `True`, a `let` or a pattern that every value matches.
#include "elab/lint/Lint.h"

#include "elab/lint/Cases.h"
#include "elab/lint/Matches.h"
#include "frontend/ast/Wired.h"

using namespace llvm;
using namespace hrc::fw;

namespace hrc::lint {
namespace {

constexpr DiagnosticKind IncompleteMatch{"incomplete-match", "this match does not cover `{0}`{1}",
                                         Severity::Warning};
constexpr DiagnosticKind IncompleteGuards{"incomplete-guards",
                                          "these guards may all fail\nEnd them with `| otherwise`.",
                                          Severity::Warning};
constexpr DiagnosticKind RedundantClause{
    "redundant-clause",
    "this clause is never used\nEarlier clauses cover it, or the types rule it out.",
    Severity::Warning};
constexpr DiagnosticKind RedundantGuard{
    "redundant-guard", "this alternative is never used, since an earlier guard always holds",
    Severity::Warning};
constexpr DiagnosticKind MatchTooComplex{
    "match-too-complex", "this match has too many cases to check that all are covered",
    Severity::Warning};

constexpr int64_t StepsPerMatch = 1'000'000;

bool isIrrefutable(const Pattern *pattern) {
  if (isa<LazyPattern>(pattern))
    return true;
  const auto *data = dyn_cast<ConPattern>(pattern);
  if (isa<LiteralPattern>(pattern) || (data && data->constructor->owner->constructors.size() > 1))
    return false;
  return all_of(partsOf(pattern), isIrrefutable);
}

bool alwaysHolds(const Guard &guard) {
  if (guard.pattern || !guard.value)
    return !guard.pattern || isIrrefutable(guard.pattern);
  if (const auto *use = dyn_cast<ConTerm>(guard.value))
    return use->constructor->name == wired::True;
  const auto *use = dyn_cast<GlobalTerm>(guard.value);
  if (!use || use->global->name != "otherwise")
    return false;
  const auto *meaning = dyn_cast_if_present<ConTerm>(use->global->body);
  return use->global->module->isLibrary || (meaning && meaning->constructor->name == wired::True);
}

/// Returns whether all the alternatives may fail.
bool checkGuards(const GuardedTerm &guarded, Diagnostics &diagnostics) {
  bool mayFail = true;
  for (const GuardedTerm::Alternative &alternative : guarded.alternatives) {
    if (!mayFail)
      diagnostics.report(alternative.body->span, RedundantGuard);
    mayFail &= !all_of(alternative.guards, alwaysHolds);
  }
  return mayFail;
}

void report(const MatchTerm &match, const Findings &findings, bool hasGuards,
            Diagnostics &diagnostics) {
  if (!findings.missing.empty()) {
    std::string details;
    for (auto [index, missing] : enumerate(drop_begin(findings.missing)))
      details += (index == 0 ? "\nAlso missing: `" : ", `") + missing + "`";
    details += findings.hasMoreMissing ? " and more" : "";
    details += hasGuards ? "\nA clause whose guards may all fail covers nothing." : "";
    diagnostics.report(match.span, IncompleteMatch, findings.missing.front(), details);
  }
  for (auto [clause, isReached] : zip_equal(match.clauses, findings.isReached))
    if (!isReached)
      diagnostics.report(clause.span, RedundantClause);
}

void checkMatch(const MatchTerm &match, ArrayRef<const Type *> types, bool wantsComplete,
                Kernel &kernel, Diagnostics &diagnostics) {
  SmallVector<bool> isGuarded;
  for (const Clause &clause : match.clauses) {
    const GuardedTerm *guards = guardsOf(clause.body);
    isGuarded.push_back(guards && checkGuards(*guards, diagnostics));
  }

  // The search for warnings must not use up what the walk has left.
  int64_t walkSteps = kernel.budget.reset(StepsPerMatch);
  try {
    Findings findings = exploreCases(match.clauses, isGuarded, types, kernel);
    if (!wantsComplete)
      findings.missing.clear();
    report(match, findings, is_contained(isGuarded, true), diagnostics);
  } catch (const Refusal &) {
    if (wantsComplete)
      diagnostics.report(match.span, MatchTooComplex);
  }
  kernel.budget.reset(walkSteps);
}

/// Whether the user wrote it as a list of cases.
bool isWritten(const Term &term) {
  return !is_contained(
      {Origin::If, Origin::Do, Origin::Comprehension, Origin::RecordUpdate, Origin::Generated},
      term.origin);
}

} // namespace

void checkCoverage(Program &program, const Module &module, bool wantsComplete,
                   Diagnostics &diagnostics) {
  Kernel kernel(program);
  auto check = [&](const Term &term, ArrayRef<const Type *> types) {
    if (!isWritten(term))
      return;
    if (const auto *match = dyn_cast<MatchTerm>(&term))
      checkMatch(*match, types, wantsComplete, kernel, diagnostics);
    else if (checkGuards(cast<GuardedTerm>(term), diagnostics) && wantsComplete)
      diagnostics.report(term.span, IncompleteGuards);
  };
  for (const Global *global : module.globals) {
    try {
      kernel.budget.reset();
      if (global->body)
        forEachMatch(kernel, global->body, check);
    } catch (const Refusal &) {
      if (wantsComplete)
        diagnostics.report(global->span, MatchTooComplex);
    }
  }
}

} // namespace hrc::lint
