// A missing instance says what needs it, and what to add where. An ambiguity shows the candidates.

#include "elab/classes/Solver.h"
#include "elab/report/Errors.h"
#include "elab/report/TermPrinter.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using hrc::ast::WiredType;
using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static constexpr DiagnosticKind MissingInstance{"missing-instance",
                                                "there is no instance `{0}`, which {1} needs"};
static constexpr DiagnosticKind MissingContext{"missing-context",
                                               "{1} needs `{0}`, and no context gives it"};
static constexpr DiagnosticKind NotANumber{
    "not-a-number", "{0} needs {1}, but `{2}` is not one\nthere is no instance `{3}`"};
static constexpr DiagnosticKind OverlappingInstances{
    "overlapping-instances", "several instances fit `{0}`, which {1} needs"};
static constexpr DiagnosticKind InstanceTooDeep{
    "instance-depth", "the search for an instance `{0}` does not end\n"
                      "after {1} instances, each for the context of the last, it still needs more"};
static constexpr DiagnosticKind AmbiguousType{
    "ambiguous-type", "{1} needs `{0}`, but nothing says which type `{2}` is"};
static constexpr DiagnosticKind SeveralFunctions{
    "ambiguous-instance", "several instances fit `{0}`, and nothing names one"};

static constexpr size_t MaxCandidates = 8, MaxPremises = 3;

namespace {

struct ClassReporter {
  const Failure &failure;
  Store &store;
  const Environment &environment;
  const ModuleInfo &module;
  TypePrinter &printer;
  Diagnostics &diagnostics;

  const ConstraintGoal &goal() const { return cast<ConstraintGoal>(*failure.goal); }
  const Type *constraint() const { return store.reduce(goal().evidence->constraint); }
  bool isClass(WiredType handle) const {
    return constraint()->head() == environment.find(handle, module);
  }
  std::string show(const InstanceInfo &instance) const {
    return TypePrinter(store, environment).showInstance(instance);
  }
};

} // namespace

static const ConstraintGoal *rootOf(const ConstraintGoal *goal) {
  return goal->parent ? rootOf(goal->parent) : goal;
}

/// What needs the constraint, to stand in a sentence.
static std::string userOf(const ConstraintGoal &goal) {
  switch (goal.demand.form) {
  case Demand::Form::Literal:
    return "this number";
  case Demand::Form::Superclass:
    return "this instance";
  case Demand::Form::Deriving:
    return "the derived instance";
  case Demand::Form::Restricted:
    return "this term";
  case Demand::Form::Use:
    break;
  }
  if (goal.expr->origin == Origin::Do)
    return nameOf(headOf(goal.expr)) == "fail" ? "a pattern that can fail in a `do` block"
                                               : "this `do` block";
  return goal.expr->origin == Origin::Generated ? "the code that is generated here"
                                                : calleeOf(goal.expr);
}

static void noteWhy(const ClassReporter &report, Diagnostic &error) {
  size_t count = 0;
  for (const ConstraintGoal *each = report.goal().parent; each; each = each->parent)
    if (++count <= MaxPremises || !each->parent)
      error.note({}, "it is needed for `" + report.printer.show(each->evidence->constraint) + "`");
  if (report.goal().demand.form == Demand::Form::Superclass)
    error.note({}, "an instance of a class needs an instance of each of its superclasses");
}

// ----- Missing instances -----

static const Eigen *variableIn(const ClassReporter &report) {
  for (const Type *argument : argumentsOf(report.constraint()))
    if (const auto *variable = dyn_cast<Eigen>(report.store.reduce(argument)->head()))
      return variable;
  return dyn_cast<Eigen>(report.constraint()->head());
}

static Diagnostic &reportMissingContext(const ClassReporter &report, const Eigen &variable) {
  const std::string shown = report.printer.show(report.constraint());
  Diagnostic &error = report.diagnostics.report(spanOf(report.goal()), MissingContext, shown,
                                                userOf(report.goal()));
  noteWhy(report, error);
  const std::string name = "`" + report.printer.nameOf(&variable) + "`";
  if (report.goal().demand.form == Demand::Form::Deriving)
    return error.note({}, "write the context yourself: `deriving instance " + shown + " => ...`");
  if (variable.source == Eigen::Source::Pattern)
    return error.note(variable.scope, "add `" + shown +
                                          "` to the context of this constructor, which hides " +
                                          name);
  return error.note(variable.binder,
                    "add `" + shown + "` to the context of the signature or instance that binds " +
                        name);
}

/// What the class's instances are, if it is one of the standard classes of numbers.
static const char *kindOfNumber(const ClassReporter &report) {
  const ClassInfo *owner = classOf(report.constraint());
  auto implies = [&](WiredType handle) {
    return owner->implies(report.environment.find(handle, report.module));
  };
  if (!owner || !owner->con->decl->module->isLibrary || report.goal().parent ||
      report.goal().demand.form > Demand::Form::Literal || !implies(WiredType::Num))
    return nullptr;
  if (implies(WiredType::Integral))
    return "a whole number";
  return implies(WiredType::Fractional) ? "a fractional number" : "a number";
}

static void noteCure(const ClassReporter &report, Diagnostic &error, const Type *type) {
  const Environment::Wired &wired = report.environment.wired;
  const auto *con = dyn_cast<Con>(type->head());
  const bool isDerivable =
      llvm::any_of(std::array{WiredType::Eq, WiredType::Ord, WiredType::Show, WiredType::Read,
                              WiredType::Enum, WiredType::Bounded, WiredType::Functor,
                              WiredType::Foldable, WiredType::Traversable},
                   [&](WiredType each) { return report.isClass(each); });
  const bool isWhole =
      type == wired.intType || type == report.environment.find(WiredType::Integer, report.module);
  if (isa<Arrow>(type) && report.goal().demand.form == Demand::Form::Use &&
      report.goal().expr->origin != Origin::Generated)
    error.note({}, "this is a function type, so a function here may need more arguments");
  else if (con == wired.st)
    error.note({}, "this is the type of an action; `x <- action` gets at its result");
  else if (kindOfNumber(report) && isWhole)
    error.note(
        {}, "`fromIntegral` turns a whole number into any other, and `div` divides whole numbers");
  else if (kindOfNumber(report) && type == wired.doubleType)
    error.note({}, "`round` or `truncate` turns a `Double` into a whole number");
  else if (con && !con->decl->module->isLibrary && isDerivable)
    error.note(con->decl->span, "add `deriving " +
                                    cast<Con>(report.constraint()->head())->decl->name.str() +
                                    "` to this type, or write an instance");
}

static Diagnostic &reportMissingInstance(const ClassReporter &report) {
  if (const Eigen *variable = variableIn(report))
    return reportMissingContext(report, *variable);
  const ConstraintGoal &goal = report.goal();
  const TypeList arguments = argumentsOf(report.constraint());
  const std::string shown = report.printer.show(report.constraint());
  Diagnostic &error =
      kindOfNumber(report)
          ? report.diagnostics.report(spanOf(goal), NotANumber, userOf(goal), kindOfNumber(report),
                                      report.printer.show(arguments.back()), shown)
          : report.diagnostics.report(spanOf(goal), MissingInstance, shown, userOf(goal));
  noteWhy(report, error);
  if (arguments.empty())
    return error;
  const ast::Expr *place = fixedAt(arguments.back());
  if (place && place != goal.expr && place->span.isValid() && !goal.parent &&
      !(place->span.begin <= error.span.begin && error.span.end <= place->span.end))
    error.note(place->span, "`" + report.printer.show(arguments.back()) + "` comes from here");
  noteCure(report, error, report.store.reduce(arguments.back()));
  return error;
}

// ----- Too many -----

static void noteInstance(const ClassReporter &report, Diagnostic &error,
                         const InstanceInfo &instance, const std::string &advice = "") {
  error.note(instance.module()->isLibrary ? Span() : instance.source->span,
             "the instance `" + report.show(instance) + "` fits" + advice);
}

static Diagnostic &reportOverlap(const ClassReporter &report) {
  Diagnostic &error =
      report.diagnostics.report(spanOf(report.goal()), OverlappingInstances,
                                report.printer.show(report.constraint()), userOf(report.goal()));
  for (const InstanceInfo *instance : report.failure.instances)
    noteInstance(report, error, *instance);
  return error.note(
      {}, "one that is more specific than the others wins if it is marked `{-# OVERLAPPING #-}`");
}

static Diagnostic &reportAmbiguity(const ClassReporter &report) {
  const ConstraintGoal &goal = report.goal();
  const auto unknowns = unknownsIn(report.store.resolve(report.constraint()));
  const std::string shown = report.printer.show(report.constraint());
  Diagnostic &error =
      report.diagnostics.report(spanOf(goal), AmbiguousType, shown, userOf(goal),
                                unknowns.empty() ? "?" : report.printer.nameOf(unknowns.front()));
  if (const ClassInfo *owner = classOf(report.constraint())) {
    InstanceList candidates =
        lookUp(report.store, report.module, *owner, argumentsOf(report.constraint())).instances;
    // The user's own are the likeliest, and were declared last.
    std::rotate(candidates.begin(),
                llvm::find_if(candidates,
                              [](const InstanceInfo *each) { return !each->module()->isLibrary; }),
                candidates.end());
    for (const InstanceInfo *instance : llvm::ArrayRef(candidates).take_front(MaxCandidates))
      error.message += "\ncandidate: " + report.show(*instance);
    if (candidates.size() > MaxCandidates)
      error.message += "\nand " + std::to_string(candidates.size() - MaxCandidates) + " more";
  }
  noteWhy(report, error);
  if (goal.demand.form == Demand::Form::Restricted)
    return error.note(
        {},
        "a definition without parameters or a signature has just one type; give it a signature");
  return error.note({}, "say which with an annotation, `(... :: T)`, or a type argument, `@T`");
}

static Diagnostic &reportSeveralFunctions(const ClassReporter &report) {
  Store &store = report.store;
  const auto &goal = cast<EquationGoal>(*report.failure.goal);
  const Type *flexible = isGuided(goal.found) ? goal.found : goal.expected;
  const Type *other = flexible == goal.found ? goal.expected : goal.found;
  Diagnostic &error =
      report.diagnostics.report(spanOf(goal), SeveralFunctions, report.printer.show(other));
  for (auto [instance, function] : llvm::zip(report.failure.instances, report.failure.functions)) {
    const Store::Trial trial(store);
    Matcher(store, Rules::Full).unify(store.app(function, argumentsOf(flexible)), other);
    const std::string argument =
        TypePrinter(store, report.environment).show(store.resolve(function));
    const bool isAtom = argument.find(' ') == std::string::npos;
    noteInstance(report, error, *instance,
                 "; to choose it, write the type argument `@" +
                     (isAtom ? argument : "(" + argument + ")") + "`");
  }
  return error;
}

Diagnostic &reportClassFailure(const Failure &failure, Store &store, const Environment &environment,
                               const ModuleInfo &module, TypePrinter &printer,
                               Diagnostics &diagnostics) {
  const ClassReporter report{failure, store, environment, module, printer, diagnostics};
  const llvm::SaveAndRestore scope(store.scope, failure.goal->scope);
  switch (failure.form) {
  case Failure::Form::Overlap:
    return reportOverlap(report);
  case Failure::Form::TooDeep:
    return diagnostics.report(spanOf(report.goal()), InstanceTooDeep,
                              printer.show(rootOf(&report.goal())->evidence->constraint),
                              std::to_string(MaxInstanceDepth));
  case Failure::Form::Ambiguous:
    return reportAmbiguity(report);
  case Failure::Form::SeveralFunctions:
    return reportSeveralFunctions(report);
  default:
    return reportMissingInstance(report);
  }
}

} // namespace hrc::elab
