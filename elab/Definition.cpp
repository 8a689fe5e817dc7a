#include "elab/Definition.h"
#include "elab/fomega/Program.h"
#include "elab/output/Terms.h"
#include "elab/report/Errors.h"
#include "elab/report/Trace.h"
#include "elab/search/Bindings.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc::elab {

static constexpr DiagnosticKind NeedsSignature{
    "needs-signature", "`{0}` has no signature, and the paper's rules infer none"};
static constexpr DiagnosticKind SearchLimit{
    "search-limit", "checking `{0}` reached the search limit of {1} steps\n"
                    "it may have a type error; if not, annotate it or raise `--search-limit`"};
static constexpr DiagnosticKind TypesTooLarge{"types-too-large",
                                              "the types in `{0}` are too large to write out"};

// Ordinary code takes about five steps for each node of its syntax tree.
static uint64_t ampleSteps(uint64_t size) { return 2'000 + (20 * size); }
static uint64_t defaultLimit(uint64_t size) { return 2'000'000 + (80 * size); }
/// Recording a step costs far more than making it, and nobody reads that many.
static constexpr uint64_t MaxStepsShownInFull = 50'000;

Definition::Definition(const Workspace &workspace, llvm::ArrayRef<const ast::Value *> group)
    : Workspace(workspace), group(group), surveyed(survey(group, facts, kinds, environment)),
      limit(module.options.searchLimit != 0 ? module.options.searchLimit
                                            : defaultLimit(surveyed.size)) {
  surveyed.isSound &= !group.front()->signature || environment.of(group.front());
}

SearchResult Definition::run(Strategy strategy, uint64_t steps, Observer *observer,
                             uint64_t stopAt) {
  store.reset(steps);
  prover.emplace(store, environment, module, facts, strategy, observer);
  startGroup(*prover, group);
  return search(*prover, stopAt);
}

Definition::Attempt Definition::findDerivation() {
  llvm::SmallVector<Attempt, 3> attempts{{Strategy::Paper}};
  if (module.options.rules == Rules::Full)
    attempts = {{Strategy::ProducersFirst}, {Strategy::Paper}, {Strategy::LeftToRight}};
  for (const uint64_t share : {256, 64, 16, 4, 1}) {
    if (share > 1 && limit / share < ampleSteps(surveyed.size))
      continue;
    for (Attempt &attempt : attempts) {
      // The longest turn is not spent on what is most likely a plain type error.
      if (share == 1 ? !blamesLimit(attempt.result)
                     : attempt.result.form != SearchResult::Form::OutOfSteps)
        continue;
      attempt.result = run(attempt.strategy, limit / share);
      if (attempt.result.form == SearchResult::Form::Found)
        return attempt;
    }
  }
  return attempts.back();
}

bool Definition::blamesLimit(const SearchResult &result) {
  return result.form == SearchResult::Form::OutOfSteps &&
         (result.failure == 0 || result.hasRetriedGuess);
}

void Definition::report(const Attempt &attempt) {
  const SearchResult &result = attempt.result;
  const ast::Value &first = *group.front();
  if (blamesLimit(result)) {
    diagnostics.report(first.span, SearchLimit, first.name, std::to_string(limit))
        .note(result.mostRetried.isValid() ? result.mostRetried : first.body->span,
              "an annotation would help most here: `(... :: T)`, or a type argument `@T`");
    return;
  }
  run(attempt.strategy, limit, nullptr, result.failure);
  TypePrinter printer(store, environment);
  Diagnostic &error = reportFailure(prover->failure, store, environment, printer, diagnostics);
  if (result.form == SearchResult::Form::OutOfSteps && module.options.searchLimit != 0)
    error.note({}, "the search limit was reached before every other reading had been tried");
}

void Definition::elaborate() {
  const ast::Value &first = *group.front();
  if (!surveyed.isSound)
    return;
  if (!first.signature && module.options.rules == Rules::Paper &&
      first.body->origin != Origin::Generated) {
    for (const ast::Value *value : group)
      diagnostics.report(value->span, NeedsSignature, value->name);
    return;
  }
  const Attempt attempt = findDerivation();
  if (attempt.result.form != SearchResult::Form::Found) {
    report(attempt);
    return;
  }
  for (const ast::HoleExpr *hole : surveyed.holes)
    reportHole(*hole, module, facts, store, environment, diagnostics);
  if (surveyed.isComplete && surveyed.holes.empty())
    writeOut();
}

void Definition::writeOut() {
  store.allowSteps(std::max(limit, defaultLimit(surveyed.size)) / 4);
  Generalised generalised;
  for (auto &[value, type] : prover->inferred) {
    type = store.resolve(type);
    generalised[value] = unknownsIn(type);
  }

  for (const ast::Value *value : group) {
    Exporter exporter(store);
    const auto unknowns = generalised.lookup(value);
    llvm::SmallVector<const fw::TypeVar *, 4> variables;
    for (auto [position, unknown] : llvm::enumerate(unknowns))
      variables.push_back(exporter.generalise(unknown, quantifierName(position)));
    const fw::Term *body =
        writeTerm(value->body, facts, generalised, environment, exporter, store.program);
    if (store.isOutOfSteps()) {
      diagnostics.report(value->span, TypesTooLarge, value->name);
      return;
    }
    for (const fw::TypeVar *variable : llvm::reverse(variables)) {
      auto *abstraction = store.program.make<fw::TypeLambdaTerm>();
      abstraction->span = body->span;
      abstraction->var = variable;
      abstraction->body = std::exchange(body, abstraction);
    }

    fw::Global &global = *module.output->globals[value->index];
    global.body = body;
    if (!value->signature) {
      module.values[value->index] =
          quantify(prover->inferred.lookup(value), unknowns, environment.lasting);
      global.type = exporter.type(module.values[value->index]);
    }
  }
}

void Definition::explain(const ast::Value &value, bool withAbandoned, llvm::raw_ostream &out) {
  if (!surveyed.isSound) {
    out << "There is no derivation to show: `" << value.name << "` has an error before types.\n";
    return;
  }
  const Attempt attempt = findDerivation();
  const bool isFound = attempt.result.form == SearchResult::Form::Found;
  const bool isCut = blamesLimit(attempt.result) || (withAbandoned && !isFound);
  Trace trace(store, environment);
  const SearchResult shown =
      run(attempt.strategy,
          isCut ? std::min(limit, MaxStepsShownInFull + ampleSteps(surveyed.size)) : limit, &trace,
          isFound || isCut ? 0 : attempt.result.failure);

  out << value.name;
  if (const Type *type = environment.of(&value))
    out << " :: " << TypePrinter(store, environment).show(type);
  out << '\n';
  trace.print(value.body, facts, withAbandoned, out);
  if (shown.form == SearchResult::Form::OutOfSteps)
    out << "The search goes on; this is where it stood when the record was cut.\n";
  out << (isFound ? "accepted\n" : "rejected\n");
}

} // namespace hrc::elab
