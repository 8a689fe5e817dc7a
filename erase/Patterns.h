// Compiles patterns to flat `case` expressions.
#pragma once

#include "erase/Erasure.h"

namespace hrc::erase {

/// What the translation of one definition knows.
struct LocalScope {
  explicit LocalScope(Erasure &erasure) : erasure(erasure) {}

  core::Expr *jumpTo(core::Var *label) {
    usedLabels.insert(label);
    return erasure.build.jump(label);
  }

  /// Makes `body`, which may jump to the label that it is given, and then `otherwise` if it does.
  core::Expr *withFallback(llvm::function_ref<core::Expr *(core::Var *label)> body,
                           llvm::function_ref<core::Expr *()> otherwise);
  /// The fallback is to stop the program, and to report a failed match at `span`.
  core::Expr *withFailure(Span span, llvm::function_ref<core::Expr *(core::Var *label)> body);

  Erasure &erasure;
  llvm::DenseMap<const fw::Local *, core::Atom> locals;
  llvm::DenseSet<core::Var *> usedLabels;
};

struct Arm {
  llvm::ArrayRef<const fw::Pattern *> patterns; ///< One for each subject.
  bool mayDecline = false;                      ///< Whether its guards can all fail.
};

/// Makes the body of an arm, whose variables are then in the scope. It is called at most once for
/// each. An arm that may decline does so by a jump to `decline`.
using MakeBody = llvm::function_ref<core::Expr *(size_t arm, core::Var *decline)>;

/// Runs the first arm that matches the subjects, or else jumps to `orElse`. A subject has not run
/// yet, and runs only if a pattern or a body needs it.
core::Expr *compileMatch(LocalScope &scope, llvm::ArrayRef<core::Expr *> subjects,
                         llvm::ArrayRef<Arm> arms, core::Var *orElse, MakeBody makeBody);

/// Puts a new Core variable in the scope for each variable of a pattern that is matched lazily.
void declareVariables(LocalScope &scope, const fw::Pattern *pattern);
/// Adds the bindings that define those variables. The first that is needed matches the pattern.
void bindLazily(LocalScope &scope, const fw::Pattern *pattern, core::Atom subject,
                std::vector<core::Binding> &bindings);
/// Matches a pattern only for the evaluation and the failure that this brings, and yields `()`.
core::Expr *checkMatch(LocalScope &scope, const fw::Pattern *pattern, core::Atom subject);

} // namespace hrc::erase
