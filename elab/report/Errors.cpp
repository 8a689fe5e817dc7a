// A type error says what was expected and what was found, at the term that the search was looking
// at. Its notes say where the expectation came from, and name the usual cause if there is one.

#include "elab/report/Errors.h"
#include "elab/report/TermPrinter.h"
#include "frontend/source/Diagnostics.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static constexpr DiagnosticKind TypeMismatch{"type-mismatch", "expected `{0}`, found `{1}`"};
static constexpr DiagnosticKind PatternMismatch{
    "pattern-mismatch", "this pattern matches `{1}`, but the value has type `{0}`"};
static constexpr DiagnosticKind InfiniteType{
    "infinite-type", "expected `{0}`, found `{1}`, and only an infinite type could be both"};
static constexpr DiagnosticKind Escape{
    "escape", "type variable `{2}` would escape its scope\nexpected `{0}`, found `{1}`"};
static constexpr DiagnosticKind NotAFunction{"not-a-function",
                                             "{0} has type `{1}`, which is not a function"};
static constexpr DiagnosticKind TooManyArguments{
    "too-many-arguments", "{0} takes {1}, but is given {2}\nits result has type `{3}`"};
static constexpr DiagnosticKind TooManyParameters{
    "too-many-parameters", "this function has {0}, but its type has room for {1}\n"
                           "what is left is `{2}`, which is not a function type"};
static constexpr DiagnosticKind UnexpectedFunction{"unexpected-function",
                                                   "expected `{0}`, found a function"};
static constexpr DiagnosticKind NotPolymorphic{
    "not-polymorphic", "a type argument needs a `forall`, but here the type is `{0}`"};
static constexpr DiagnosticKind ArgumentKind{"type-argument-kind",
                                             "this type argument must have kind `{0}`"};
static constexpr DiagnosticKind PatternArity{
    "pattern-arity", "constructor `{0}` has {1}, but this pattern gives it {2}"};
static constexpr DiagnosticKind Inaccessible{
    "impossible-pattern", "constructor `{0}` cannot occur here: it needs `{1}` to be `{2}`"};
static constexpr DiagnosticKind Undetermined{"undetermined-type",
                                             "nothing determines the type of this {0}"};
static constexpr DiagnosticKind NeedsFullRules{
    "needs-full-rules", "the paper's rules cannot check this {0}\n`--rules=full` may"};

static std::string counted(size_t count, const std::string &noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

namespace {

class Reporter {
public:
  Reporter(const Failure &failure, Store &store, const Environment &environment,
           const ModuleInfo &module, TypePrinter &printer, Diagnostics &diagnostics)
      : failure(failure), goal(*failure.goal), mismatch(failure.mismatch), span(spanOf(goal)),
        store(store), wired(environment.wired), environment(environment), module(module),
        printer(printer), diagnostics(diagnostics) {}

  Diagnostic &report() {
    const char *subject = isPattern() ? "pattern" : "term";
    switch (failure.form) {
    case Failure::Form::Mismatch:
      return reportMismatch();
    case Failure::Form::NotAFunction:
      return reportExtraArgument();
    case Failure::Form::TooManyParameters:
      return reportExtraParameter();
    case Failure::Form::NotPolymorphic:
      return diagnostics.report(nextArgument().span, NotPolymorphic, printer.show(call().found));
    case Failure::Form::ArgumentKind:
      return diagnostics.report(nextArgument().span, ArgumentKind,
                                showKind(cast<Binder>(store.reduce(call().found))->kind));
    case Failure::Form::PatternArity:
      return diagnostics.report(span, PatternArity, pattern().constructor->name,
                                counted(environment.of(pattern().constructor).fieldCount, "field"),
                                std::to_string(pattern().fields.size()));
    case Failure::Form::Inaccessible: {
      const auto [actual, index] = printer.showBoth(step().type, step().index);
      return diagnostics.report(span, Inaccessible, pattern().constructor->name, actual, index);
    }
    case Failure::Form::NoInstance:
    case Failure::Form::Overlap:
    case Failure::Form::TooDeep:
    case Failure::Form::Ambiguous:
    case Failure::Form::SeveralFunctions:
      return reportClassFailure(failure, store, environment, module, printer, diagnostics);
    case Failure::Form::Undetermined:
      return diagnostics.report(span, Undetermined, subject)
          .note({}, "give it one with an annotation: `(... :: T)`");
    case Failure::Form::NeedsFullRules:
      return diagnostics.report(span, NeedsFullRules, subject);
    }
    llvm_unreachable("invalid form");
  }

private:
  bool isPattern() const { return goal.form == Goal::Form::Clause; }
  const ast::ConPattern &pattern() const { return *cast<ast::ConPattern>(step().pattern); }
  const Step &step() const { return *cast<ClauseGoal>(goal).steps; }
  const CallGoal &call() const { return cast<CallGoal>(goal); }
  const ast::Argument &nextArgument() const { return argumentsOf(goal.expr)[call().position]; }

  Diagnostic &reportExtraArgument() {
    const std::string type = printer.show(call().found);
    const ast::Expr *head = headOf(goal.expr);
    if (call().position == 0)
      return diagnostics.report(head->span, NotAFunction, calleeOf(goal.expr), type);
    return diagnostics
        .report(nextArgument().span, TooManyArguments, calleeOf(goal.expr),
                counted(call().position, "argument"), std::to_string(argumentsOf(goal.expr).size()),
                type)
        .note(head->span, "it has type `" + printer.show(call().headType) + "`");
  }

  Diagnostic &reportExtraParameter() {
    const auto patterns = cast<ast::FunctionExpr>(goal.expr)->clauses.front().patterns;
    const auto &function = cast<FunctionGoal>(goal);
    const uint32_t room = function.parameterCount;
    const std::string type = printer.show(function.expected);
    Diagnostic &error =
        room == 0 && goal.expr->origin != Origin::Equations
            ? diagnostics.report(span, UnexpectedFunction, type)
            : diagnostics.report(patterns[room]->span, TooManyParameters,
                                 counted(patterns.size(), "parameter"), std::to_string(room), type);
    noteExpectation(error);
    return error;
  }

  bool isWhole(const Type *part, const Type *type) {
    return store.areIdentical(store.reduce(part), store.reduce(type));
  }

  static std::string unfolding(const std::string &folded, const std::string &unfolded) {
    const bool isFamiliar = folded == "String" && unfolded == "[Char]";
    return folded == unfolded || isFamiliar ? ""
                                            : "\n`" + folded + "` stands for `" + unfolded + "`";
  }

  /// If the goal is about the function that a pattern synonym stands for: the type that it matches,
  /// and the type of the value.
  std::optional<std::pair<const Type *, const Type *>> synonymMismatch() {
    const Arrow *found = asFunction(store.reduce(failure.found));
    const Arrow *expected = asFunction(store.reduce(failure.expected));
    const auto *result = found ? dyn_cast<Con>(store.reduce(found->to)->head()) : nullptr;
    if (!result || !expected ||
        llvm::none_of(result->source->constructors,
                      [](const ast::Constructor *each) { return each->synonym; }))
      return std::nullopt;
    return std::pair(found->from, expected->from);
  }

  Diagnostic &reportMismatch() {
    if (const auto types = synonymMismatch()) {
      const auto [matched, actual] = printer.showBoth(types->first, types->second);
      return diagnostics.report(span, PatternMismatch, actual, matched);
    }
    // A clash inside a quantified type is easier to read against the type as it was declared.
    const bool isDeclared = isa<ResultGoal>(goal) && call().abstractions &&
                            !isForall(store.reduceFolded(call().declared));
    const auto [expected, found] =
        printer.showBoth(isDeclared ? call().declared : failure.expected, failure.found);
    if (mismatch.form == Mismatch::Form::Escape)
      return reportEscape(expected, found);

    const DiagnosticKind &clash = isPattern() ? PatternMismatch : TypeMismatch;
    Diagnostic &error = diagnostics.report(
        span, mismatch.form == Mismatch::Form::Cycle ? InfiniteType : clash, expected, found);
    const auto [expectedPart, foundPart] = printer.showBoth(mismatch.expected, mismatch.found);
    if (mismatch.form == Mismatch::Form::NoFunctionFits)
      error.message +=
          "\nno type function makes `" + foundPart + "` equal to `" + expectedPart + "`";
    else if (isWhole(mismatch.expected, failure.expected))
      error.message += unfolding(expected, expectedPart) + unfolding(found, foundPart);
    else
      error.message += "\n`" + foundPart + "` is not `" + expectedPart + "`";
    noteExpectation(error);
    noteFixedAt(error, mismatch.expectedFixedAt, expectedPart);
    noteFixedAt(error, mismatch.foundFixedAt, foundPart);
    noteVariable(error, mismatch.expected);
    noteVariable(error, mismatch.found);
    noteUsualCause(error);
    return error;
  }

  Diagnostic &reportEscape(const std::string &expected, const std::string &found) {
    const Eigen &variable = *mismatch.escaping;
    const std::string name = "`" + printer.nameOf(&variable) + "`";
    Diagnostic &error =
        diagnostics.report(span, Escape, expected, found, printer.nameOf(&variable));
    if (variable.source == Eigen::Source::Pattern)
      return error.note(variable.scope,
                        name + " is the type that this pattern's constructor hides. "
                               "Each value may hide another, so it cannot leave the branch");
    return error.note(variable.binder,
                      name + " is bound here, and stands for any type at all. "
                             "A type that is chosen outside this `forall` cannot depend on it");
  }

  void noteExpectation(Diagnostic &error) {
    if (const auto *constraint = dyn_cast<ConstraintGoal>(&goal))
      error.note({},
                 "that is what `" + printer.show(constraint->evidence->constraint) + "` asks for");
    const auto *term = dyn_cast<TermGoal>(&goal);
    if (!term || !term->expectation || isPattern())
      return;
    const Expectation &source = *term->expectation;
    switch (source.form) {
    case Expectation::Form::Signature:
      error.note(source.span, "expected because of the signature of `" + source.name.str() + "`");
      break;
    case Expectation::Form::Method:
      error.note(source.span, "in this instance, `" + source.name.str() + "` has type `" +
                                  printer.show(source.calleeType) + "`");
      break;
    case Expectation::Form::Annotation:
      error.note(source.span, "expected because of this annotation");
      break;
    case Expectation::Form::Argument:
      noteArgument(error, source);
      break;
    case Expectation::Form::Condition:
      error.note({}, "a condition has the Prelude's type `Bool`");
      break;
    case Expectation::Form::Item:
      error.note({}, "all items of a list have one type");
      break;
    case Expectation::Form::Scrutinee:
    case Expectation::Form::Restricted:
    case Expectation::Form::None:
      break;
    }
  }

  void noteArgument(Diagnostic &error, const Expectation &source) {
    const std::string type = "`" + printer.show(source.calleeType) + "`";
    if (source.call->origin == Origin::Do)
      noteDoBlock(error, source.call, source.calleeType);
    else if (source.call->origin == Origin::Comprehension)
      error.note({}, "a generator of a comprehension draws from a list");
    else if (source.call->origin != Origin::Tuple)
      error.note(headOf(source.call)->span, "expected for argument " +
                                                std::to_string(source.position + 1) + " of " +
                                                calleeOf(source.call) + ", which has type " + type);
  }

  void noteFixedAt(Diagnostic &error, const ast::Expr *place, const std::string &type) {
    if (!place || place == goal.expr || place->span.begin == span.begin || !place->span.isValid())
      return;
    const bool isAround = place->span.begin <= span.begin && span.end <= place->span.end;
    if (!isAround)
      error.note(place->span, "`" + type + "` comes from here");
  }

  void noteVariable(Diagnostic &error, const Type *part) {
    const auto *variable = dyn_cast<Eigen>(part->head());
    if (!variable || variable->source == Eigen::Source::Comparison)
      return;
    const std::string name = "`" + printer.nameOf(variable) + "`";
    if (variable->source == Eigen::Source::Pattern)
      error.note(variable->scope, name + " is a type that this pattern's constructor hides");
    else
      error.note(variable->binder,
                 name + " is bound here, and the code must work whatever type it is");
  }

  void noteDoBlock(Diagnostic &error, const ast::Expr *call, const Type *bindType) {
    const auto *bind = dyn_cast<ast::GlobalExpr>(headOf(call));
    if (bind && bind->value->role == Role::Method)
      error.note({}, "the statements of a `do` block are all actions of one monad; `return` makes "
                     "an action of a value");
    else
      error.note({}, "this `do` block joins its statements with the `>>=` in scope, of type `" +
                         printer.show(bindType) + "`");
  }

  void noteUsualCause(Diagnostic &error) {
    if (isPattern() || isa<ConstraintGoal>(goal))
      return;
    const Type *found = store.reduce(failure.found);
    const Type *expected = store.reduce(failure.expected);
    if (goal.expr->origin == Origin::Do && isa<CallGoal>(goal) && call().position > 0)
      noteDoBlock(error, goal.expr, call().headType);
    else if (isa<Arrow>(found) && !isa<Arrow>(expected) && !flexibleHead(expected) &&
             !nameOf(headOf(goal.expr)).empty())
      error.note({}, calleeOf(goal.expr) + " may need more arguments");
    else if (found == wired.intType && expected == wired.doubleType)
      error.note({}, "`fromIntegral` turns an `Int` into a `Double`");
    else if (found == wired.doubleType && expected == wired.intType)
      error.note({}, "`round` or `truncate` turns a `Double` into an `Int`");
    else if (isForall(mismatch.found) != isForall(mismatch.expected))
      error.note({}, "a `forall` inside a data type has to match as it stands");
  }

  const Failure &failure;
  const Goal &goal;
  const Mismatch &mismatch;
  Span span;
  Store &store;
  const Environment::Wired &wired;
  const Environment &environment;
  const ModuleInfo &module;
  TypePrinter &printer;
  Diagnostics &diagnostics;
};

} // namespace

Diagnostic &reportFailure(const Failure &failure, Store &store, const Environment &environment,
                          const ModuleInfo &module, TypePrinter &printer,
                          Diagnostics &diagnostics) {
  const Store::Aside aside(store, 100'000);
  return Reporter(failure, store, environment, module, printer, diagnostics).report();
}

} // namespace hrc::elab
