#include "elab/Definition.h"
#include "elab/classes/Defaulting.h"
#include "elab/fomega/Program.h"
#include "elab/output/Terms.h"
#include "elab/report/Errors.h"
#include "elab/report/StructuralUses.h"
#include "elab/report/Trace.h"
#include "elab/search/Bindings.h"
#include "elab/search/Generalisation.h"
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
static constexpr Reading ReleasedReading{.generalises = Reading::Locals::None,
                                         .hasPlainNumbers = true};
/// Each more multiplies the cost of a mistake.
static constexpr uint32_t MaxInventions = 2;

Definition::Definition(const Workspace &workspace, llvm::ArrayRef<const ast::Value *> group,
                       Types types)
    : Workspace(workspace), group(group), types(types),
      surveyed(survey(group, facts, kinds, environment)),
      limit(module.options.searchLimit != 0 ? module.options.searchLimit
                                            : defaultLimit(surveyed.size)) {
  surveyed.isSound &= types == Types::Inferred || environment.of(group.front());
}

SearchResult Definition::run(const Attempt &attempt, uint64_t steps, Observer *observer,
                             uint64_t stopAt) {
  store.reset(steps);
  prover.emplace(store, environment, module, facts, attempt.strategy, attempt.reading, observer);
  // A hole, or a name whose type is not known, would leave constraints open through no fault of
  // theirs.
  prover->leavesConstraints = !surveyed.holes.empty() || !surveyed.isComplete;
  if (types == Types::Known)
    startDefinition(*prover, *group.front());
  else
    startInference(*prover, group);
  return search(*prover, stopAt);
}

llvm::SmallVector<Definition::Attempt> Definition::attempts() const {
  using enum Reading::Locals;
  if (module.options.rules == Rules::Paper)
    return {{ReleasedReading, Strategy::Paper, /*isReported=*/true}};

  llvm::SmallVector<Reading, 4> readings{{Shared}};
  if (surveyed.hasUnsharedBindings)
    readings.push_back({All});
  const size_t mostGeneral = readings.size() - 1;
  if (surveyed.hasSharedBindings)
    readings.push_back({None});
  if (module.dialect().keepsFirstRelease)
    readings.push_back(ReleasedReading);

  llvm::SmallVector<Attempt> all;
  for (auto [index, reading] : llvm::enumerate(readings)) {
    const bool isLast = index + 1 == readings.size();
    const bool getsLongTurns = index == 0 || isLast;
    all.push_back({reading, Strategy::ProducersFirst, /*isReported=*/false, getsLongTurns});
    all.push_back({reading, Strategy::LeftToRight, index == mostGeneral, index == mostGeneral});
  }
  const Reading plainest{None, readings.back().hasPlainNumbers};
  all.insert(all.end() - 1, {plainest, Strategy::Paper});
  auto addBrief = [&](Reading reading) {
    all.push_back(
        {reading, Strategy::ProducersFirst, /*isReported=*/false, /*getsLongTurns=*/false});
  };
  // These come last, so that a term which needs no coercion and no new quantifier gets none.
  addBrief({.coerces = true});
  addBrief({.generalisesTerms = true});
  all.push_back({{.coerces = true, .generalisesTerms = true}, Strategy::ProducersFirst});
  // Any misuse of a parameter checks if the parameter may be given the type `forall a . a`.
  if (types == Types::Inferred && llvm::isa<ast::FunctionExpr>(group.front()->body))
    return all;
  for (uint32_t inventions = 1; inventions <= MaxInventions; ++inventions)
    addBrief({.inventions = inventions});
  return all;
}

/// In the first release all uses of a local binding had one type, so `show none` could learn it
/// from `putStrLn none`. Where generalising has left such a type unknown, that reading still holds.
Definition::Attempt Definition::asReleased(const Attempt &found) {
  if (!prover->hasUnknownStructure || !surveyed.hasSharedBindings ||
      found.reading.generalises == Reading::Locals::None)
    return found;
  Attempt released{ReleasedReading, Strategy::ProducersFirst};
  released.result = run(released, limit);
  if (released.result.form == SearchResult::Form::Found)
    return released;
  run(found, limit);
  return found;
}

Definition::Attempt Definition::findDerivation() {
  llvm::SmallVector<Attempt> all = attempts();
  bool mayNeedCoercion = false;
  bool mayNeedQuantifiers = false;
  for (const uint64_t share : {256, 64, 16, 4, 1}) {
    if (share > 1 && limit / share < ampleSteps(surveyed.size))
      continue;
    for (Attempt &attempt : all) {
      // The longest turn is not spent on what is most likely a plain type error.
      if (share == 1 ? !blamesLimit(attempt.result)
                     : attempt.result.form != SearchResult::Form::OutOfSteps)
        continue;
      if (!attempt.getsLongTurns && share < 16 && limit / 16 >= ampleSteps(surveyed.size))
        continue;
      const bool addsQuantifiers =
          attempt.reading.generalisesTerms || attempt.reading.inventions > 0;
      if (addsQuantifiers ? !mayNeedQuantifiers : attempt.reading.coerces && !mayNeedCoercion)
        continue;
      attempt.result = run(attempt, limit / share);
      if (attempt.result.form == SearchResult::Form::Found)
        return asReleased(attempt);
      mayNeedCoercion |= prover->matcher.hasMetScheme || prover->hasRefined;
      mayNeedQuantifiers =
          (mayNeedQuantifiers || attempt.result.hasBacktracked) && !prover->hasMetRivals;
    }
  }
  return *llvm::find_if(all, [](const Attempt &each) { return each.isReported; });
}

bool Definition::blamesLimit(const SearchResult &result) {
  return result.form == SearchResult::Form::OutOfSteps &&
         (result.failure == 0 || result.hasRetriedGuess);
}

/// A literal that has the very type for which the failure found no instance of a class of numbers.
static const Literal *misplacedNumber(Prover &prover) {
  const auto *goal = llvm::dyn_cast<ConstraintGoal>(prover.failure.goal);
  if (prover.failure.form != Failure::Form::NoInstance || goal->parent)
    return nullptr;
  const Type *constraint = prover.store.reduce(goal->evidence->constraint);
  const Type *type = llvm::isa<App>(constraint) ? llvm::cast<App>(constraint)->argument : nullptr;
  if (!type || llvm::isa<Eigen>(prover.store.reduce(type)))
    return nullptr;
  if (goal->demand.literal || constraint->head() != prover.find(ast::WiredType::Num))
    return goal->demand.literal;
  for (; const auto *unknown = llvm::dyn_cast<Unknown>(type); type = unknown->solution)
    for (const Waiter *waiter = unknown->waiters; waiter; waiter = waiter->next)
      if (const auto *other = llvm::dyn_cast<ConstraintGoal>(&waiter->waiting->goal);
          other && other->demand.literal)
        return other->demand.literal;
  return nullptr;
}

/// A literal of a type that is no number is better told as a mismatch than as a missing instance.
/// The search finds that mismatch if the literal has a type of its own.
void Definition::failOnPlainNumber(Attempt attempt) {
  Attempt plain = attempt;
  plain.reading.plainNumber = misplacedNumber(*prover);
  if (!plain.reading.plainNumber)
    return;
  const SearchResult result = run(plain, limit / 16);
  if (result.form != SearchResult::Form::Found && !blamesLimit(result))
    run(plain, limit, nullptr, result.failure);
  if (result.form == SearchResult::Form::Found || blamesLimit(result) ||
      llvm::isa<ConstraintGoal>(prover->failure.goal))
    run(attempt, limit, nullptr, attempt.result.failure);
}

void Definition::report(Attempt attempt) {
  const SearchResult &result = attempt.result;
  const ast::Value &first = *group.front();
  if (blamesLimit(result)) {
    diagnostics.report(first.span, SearchLimit, writtenName(first), std::to_string(limit))
        .note(result.mostRetried.isValid() ? result.mostRetried : first.body->span,
              "an annotation would help most here: `(... :: T)`, or a type argument `@T`");
    return;
  }
  run(attempt, limit, nullptr, result.failure);
  failOnPlainNumber(attempt);
  if (prover->failure.form != Failure::Form::Ambiguous)
    defaultForMessage(*prover);
  TypePrinter printer(store, environment);
  Diagnostic &error =
      reportFailure(prover->failure, store, environment, module, printer, diagnostics);
  if (first.instance && first.instance->isDerived)
    error.note({}, "this is in the derived instance of `" + first.owner->decl->name.str() + "`");
  if (result.form == SearchResult::Form::OutOfSteps && module.options.searchLimit != 0)
    error.note({}, "the search limit was reached before every other reading had been tried");
}

Definition::Outcome Definition::elaborate(OpenTypes &openTypes) {
  if (!surveyed.isSound)
    return Outcome::Failed;
  if (types == Types::Inferred && module.options.rules == Rules::Paper &&
      group.front()->body->origin != Origin::Generated) {
    for (const ast::Value *value : group)
      diagnostics.report(value->span, NeedsSignature, value->name);
    return Outcome::Failed;
  }
  const Attempt attempt = findDerivation();
  if (attempt.result.form != SearchResult::Form::Found) {
    report(attempt);
    return Outcome::Failed;
  }
  for (const ast::HoleExpr *hole : surveyed.holes)
    reportHole(*hole, module, facts, store, environment, diagnostics);
  return surveyed.isComplete && surveyed.holes.empty() ? writeOut(openTypes) : Outcome::Failed;
}

Definition::Outcome Definition::writeOut(OpenTypes &openTypes) {
  store.allowSteps(std::max(limit, defaultLimit(surveyed.size)) / 4);
  TypeList schemes;
  if (types == Types::Inferred)
    for (const Generalisation::Member &member : prover->generalisation->members)
      schemes.push_back(member.scheme);
  const bool isDeferred = !store.isOutOfSteps() && openTypes.record(*this, *prover, schemes);

  llvm::SmallVector<const fw::Term *, 1> bodies;
  for (size_t member = 0; member < group.size() && !isDeferred; ++member) {
    ProofWriter writer(*prover, diagnostics);
    bodies.push_back(writeDefinition(writer, group, member));
    warnOfStructuralUses(writer.structuralUses, store, environment, module, diagnostics);
  }
  if (store.isOutOfSteps()) {
    diagnostics.report(group.front()->span, TypesTooLarge, writtenName(*group.front()));
    return Outcome::Failed;
  }
  for (auto [value, body] : llvm::zip(group, bodies))
    module.output->globals[value->index]->body = body;
  for (auto [value, scheme] : llvm::zip(group, schemes)) {
    if (isDeferred)
      module.values[value->index] = scheme;
    else
      setType(*value, scheme);
  }
  return isDeferred ? Outcome::Deferred : Outcome::Written;
}

void Definition::explain(const ast::Value &value, bool withAbandoned, llvm::raw_ostream &out) {
  if (!surveyed.isSound) {
    out << "There is no derivation to show: `" << value.name << "` has an error before types.\n";
    return;
  }
  const Attempt attempt = findDerivation();
  const bool isFound = attempt.result.form == SearchResult::Form::Found;
  const bool isCut = blamesLimit(attempt.result) || (withAbandoned && !isFound);
  Trace trace(store, environment, module);
  const SearchResult shown =
      run(attempt, isCut ? std::min(limit, MaxStepsShownInFull + ampleSteps(surveyed.size)) : limit,
          &trace, isFound || isCut ? 0 : attempt.result.failure);

  out << writtenName(value);
  if (const Type *type = environment.of(&value))
    out << " :: " << TypePrinter(store, environment).show(type);
  out << '\n';
  trace.print(value.body, facts, withAbandoned, out);
  if (shown.form == SearchResult::Form::OutOfSteps)
    out << "The search goes on; this is where it stood when the record was cut.\n";
  out << (isFound ? "accepted\n" : "rejected\n");
}

} // namespace hrc::elab
