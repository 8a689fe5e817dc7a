// A marked lambda must apply a function to its variable, and use that nowhere else.
#include "elab/lint/Lint.h"

#include "elab/fomega/Coercions.h"
#include "elab/fomega/Subterms.h"
#include "llvm/ADT/DenseMap.h"

using namespace llvm;
using namespace hrc::fw;

namespace hrc::lint {

static constexpr DiagnosticKind FalseCoercion{
    "false-coercion", "this lambda cannot be erased, since it does more than pass `{0}` on"};

/// `uses` counts those of the marked variables in scope.
static bool check(const Term *term, DenseMap<const Local *, unsigned> &uses,
                  Diagnostics &diagnostics) {
  if (const auto *use = dyn_cast<LocalTerm>(term); use && uses.contains(use->local))
    ++uses[use->local];
  const auto *lambda = dyn_cast<LambdaTerm>(term);
  bool isMarked = lambda && lambda->isErased, isSound = true;
  if (isMarked)
    uses[lambda->local] = 0;
  forEachSubterm(term, [&](const Term *part) { isSound &= check(part, uses, diagnostics); });
  if (!isMarked || !isSound || (uses[lambda->local] == 1 && withoutEta(*lambda)))
    return isSound;
  diagnostics.report(term->span, FalseCoercion, lambda->local->name);
  return false;
}

bool checkCoercions(const Global &global, Diagnostics &diagnostics) {
  DenseMap<const Local *, unsigned> uses;
  return !global.body || check(global.body, uses, diagnostics);
}

} // namespace hrc::lint
