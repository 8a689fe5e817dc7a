#include "elab/classes/Givens.h"
#include "elab/search/Refinement.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

bool isTuple(const Prover &prover, const Type *constraint) {
  const auto &tuples = prover.module.source->wired->tuples;
  const size_t size = argumentsOf(constraint).size();
  return size < tuples.size() && tuples[size] &&
         constraint->head() == prover.environment.of(tuples[size]);
}

const Type *selectedAt(Store &store, const Type *selector, const TypeList &arguments) {
  while (isForall(selector))
    selector = cast<Binder>(selector)->body;
  return store.substitute(cast<Arrow>(selector)->to, arguments);
}

const Given *withGiven(Prover &prover, const Given *givens, const Evidence *evidence,
                       llvm::SmallVectorImpl<const Evidence *> &equalities) {
  Store &store = prover.store;
  const Type *constraint = store.reduce(evidence->constraint);
  if (!store.step())
    return givens;
  if (constraint->head() == prover.environment.wired.equality) {
    equalities.push_back(evidence);
    return givens;
  }

  const TypeList arguments = argumentsOf(constraint);
  auto addPart = [&](Evidence part) {
    part.types = store.copy(llvm::ArrayRef(arguments));
    part.parts = store.copy(llvm::ArrayRef(evidence));
    givens = withGiven(prover, givens, store.make<Evidence>(part), equalities);
  };
  const ClassInfo *owner = classOf(constraint);
  if (!owner && isTuple(prover, constraint)) {
    for (uint32_t index = 0; index < arguments.size(); ++index)
      addPart({.constraint = arguments[index], .form = Evidence::Form::Part, .index = index});
    return givens;
  }

  // A superclass comes by many paths, and the first will do.
  if (evidence->form != Evidence::Form::Parameter)
    for (const Given *known = givens; known; known = known->outer)
      if (known->head == constraint->head() &&
          store.areIdentical(known->evidence->constraint, constraint))
        return givens;
  givens = store.make<Given>(evidence, constraint->head(), givens);
  if (owner)
    for (const ast::Value *selector : owner->source->superclasses)
      if (const Type *type = prover.environment.of(selector))
        addPart({selectedAt(store, type, arguments), Evidence::Form::Applied, selector});
  return givens;
}

static void learnEqualities(Store &store, GoalScope &scope, Evidence &parameter,
                            llvm::ArrayRef<const Evidence *> equalities) {
  parameter.equalities = store.copy(equalities);
  store.scope = scope;
  for (const Evidence *equality : equalities) {
    const TypeList sides = argumentsOf(store.reduce(equality->constraint));
    assumeEqual(store, scope, sides[0], sides[1]);
  }
}

/// The eigenvariables at the heads of a reduced constraint and of its arguments.
static llvm::SmallVector<const Eigen *, 2> subjectsOf(Store &store, const Type *constraint) {
  llvm::SmallVector<const Eigen *, 2> subjects;
  if (const auto *variable = dyn_cast<Eigen>(constraint->head()))
    subjects.push_back(variable);
  for (const Type *argument : argumentsOf(constraint))
    if (const auto *variable = dyn_cast<Eigen>(store.reduce(argument)->head()))
      subjects.push_back(variable);
  return subjects;
}

const Evidence *assumeContext(Prover &prover, GoalScope &scope, const Type *constraint,
                              const Type *scopeType, bool isLate) {
  Store &store = prover.store;
  auto *parameter = store.make<Evidence>(store.because(constraint), Evidence::Form::Parameter);
  parameter->scopeType = scopeType;
  llvm::SmallVector<const Evidence *, 1> equalities;
  const Given *outer =
      std::exchange(scope.givens, withGiven(prover, scope.givens, parameter, equalities));
  learnEqualities(store, scope, *parameter, equalities);
  for (const Given *given = scope.givens; isLate && given != outer; given = given->outer)
    for (const Eigen *subject : subjectsOf(store, store.reduce(given->evidence->constraint)))
      if (subject->eigenLevel == scope.level)
        store.set(subject->givens,
                  store.make<Given>(given->evidence, given->head, subject->givens));
  return parameter;
}

const Evidence *assumeField(Prover &prover, GoalScope &scope, const Type *constraint, bool learns) {
  auto *parameter = prover.store.make<Evidence>(constraint, Evidence::Form::Parameter);
  llvm::SmallVector<const Evidence *, 1> equalities;
  scope.givens = withGiven(prover, scope.givens, parameter, equalities);
  // A pattern can match on the field itself, but not on what a selector would take out of it.
  llvm::erase_if(equalities, [&](const Evidence *each) { return !learns || each != parameter; });
  learnEqualities(prover.store, scope, *parameter, equalities);
  return parameter;
}

llvm::SmallVector<const Evidence *, 2> givensFor(Store &store, const Type *constraint) {
  llvm::SmallVector<const Evidence *, 2> found;
  auto collect = [&](const Given *given) {
    for (; given; given = given->outer) {
      // What was a variable when it was given may have been solved or refined since.
      const Type *head = llvm::isa<Con>(given->head)
                             ? given->head
                             : store.reduce(given->evidence->constraint)->head();
      if (head == constraint->head())
        found.push_back(given->evidence);
    }
  };
  collect(store.scope.givens);
  for (const Eigen *subject : subjectsOf(store, constraint))
    collect(subject->givens);
  return found;
}

} // namespace hrc::elab
