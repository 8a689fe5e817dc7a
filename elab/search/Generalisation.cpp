#include "elab/search/Generalisation.h"
#include "elab/classes/Defaulting.h"
#include "elab/classes/Givens.h"
#include "elab/classes/Solver.h"
#include "elab/search/Bindings.h"
#include "llvm/ADT/SetVector.h"

using llvm::cast;

namespace hrc::elab {

void openRegion(Prover &prover, Region region) {
  Agenda::Goals &goals = prover.agenda.state;
  region.outer = goals;
  goals = {.region = prover.store.make<Region>(region)};
}

static void leaveRegion(Prover &prover) {
  Agenda &agenda = prover.agenda;
  Agenda::Goals outer = agenda.state.region->outer;
  for (Waiting *waiting : agenda.openConstraints())
    outer.constraints = prover.store.make<Waiter>(waiting, outer.constraints);
  for (const Agenda::Parked *each = agenda.state.parked; each; each = each->next)
    if (each->waiting->isPending)
      outer.parked = prover.store.make<Agenda::Parked>(each->waiting, each->why, outer.parked);
  static_cast<Agenda::Goals &>(agenda.state) = outer;
}

namespace {

using UnknownSet = llvm::SmallSetVector<const Unknown *, 8>;

/// A constraint that still waits, and the unknowns in it that belong to the region.
struct OpenConstraint {
  Waiting *waiting;
  const Type *type;
  llvm::SmallVector<const Unknown *, 4> unknowns;

  const ConstraintGoal &goal() const { return cast<ConstraintGoal>(waiting->goal); }
  bool mentions(const UnknownSet &set) const {
    return llvm::any_of(unknowns, [&](const Unknown *each) { return set.contains(each); });
  }
};

} // namespace

static llvm::SmallVector<const Unknown *, 4> ownUnknowns(const Region &region, const Type *type) {
  auto unknowns = unknownsIn(type);
  llvm::erase_if(unknowns, [&](const Unknown *each) { return each->level <= region.level; });
  return unknowns;
}

static std::vector<OpenConstraint> openConstraints(Prover &prover, const Region &region) {
  std::vector<OpenConstraint> open;
  for (Waiting *waiting : prover.agenda.openConstraints()) {
    const Type *type =
        prover.store.resolve(cast<ConstraintGoal>(waiting->goal).evidence->constraint);
    // One about a type that only a part of the group knows cannot be asked of the group's users.
    if (type->eigenLevel <= region.level)
      open.push_back({waiting, type, ownUnknowns(region, type)});
  }
  return open;
}

/// `MonadState s m` and `MonadState t m` must agree before `s` and `t` become two variables.
static bool improveAmong(Prover &prover, llvm::ArrayRef<OpenConstraint> open) {
  llvm::SmallVector<const Type *> earlier;
  for (const OpenConstraint &each : open) {
    const ClassInfo *owner = classOf(prover.store.reduce(each.type));
    if (!owner || owner->source->dependencies.empty())
      continue;
    const llvm::SaveAndRestore scope(prover.store.scope, each.goal().scope);
    bool isNew = true;
    for (const Type *other : earlier) {
      if (classOf(prover.store.reduce(other)) == owner &&
          !improveBetween(prover, each.goal(), other))
        return false;
      isNew &= !prover.store.areIdentical(other, each.type);
    }
    if (isNew)
      earlier.push_back(each.type);
  }
  return true;
}

/// The unknowns in the types, and those that constraints tie to them. Any that must stay the same
/// at every use are handed to the enclosing scope instead.
static UnknownSet chooseVariables(Store &store, const Region &region,
                                  llvm::ArrayRef<const Type *> types,
                                  llvm::ArrayRef<OpenConstraint> open) {
  UnknownSet variables;
  llvm::SmallDenseMap<const Unknown *, size_t> memberCounts;
  for (const Type *type : types)
    for (const Unknown *unknown : ownUnknowns(region, type)) {
      variables.insert(unknown);
      ++memberCounts[unknown];
    }
  for (size_t before = 0; before != variables.size() && store.step();) {
    before = variables.size();
    for (const OpenConstraint &each : open)
      if (each.mentions(variables))
        variables.insert_range(each.unknowns);
  }

  // The members share one context, which would be ambiguous for one that lacks a variable of it.
  auto isInSomeOnly = [&](const Unknown *each) {
    return memberCounts.lookup(each) % types.size() != 0;
  };
  for (const OpenConstraint &each : open)
    if (each.mentions(variables) &&
        (region.isRestricted || llvm::any_of(each.unknowns, isInSomeOnly)))
      for (const Unknown *unknown : each.unknowns)
        store.lower(unknown, region.level);
  variables.remove_if([&](const Unknown *each) { return each->level <= region.level; });
  return variables;
}

static const Given *findIdentical(Store &store, const Given *givens, const Type *constraint) {
  for (; givens; givens = givens->outer)
    if (compareTypes(store, givens->evidence->constraint, constraint) == Fit::Yes)
      return givens;
  return nullptr;
}

/// A least context that gives all the constraints, each of which is then met from it.
static llvm::SmallVector<const Evidence *> contextFor(Prover &prover,
                                                      llvm::ArrayRef<OpenConstraint> needed) {
  Store &store = prover.store;
  llvm::SmallVector<const Evidence *> equalities;
  llvm::SmallVector<std::pair<Evidence *, const Given *>> context;
  auto findIn = [&](const Type *constraint) -> std::pair<Evidence *, const Given *> {
    for (auto [parameter, implied] : context)
      if (const Given *given = findIdentical(store, implied, constraint))
        return {parameter, given};
    return {};
  };
  for (const OpenConstraint &each : needed) {
    if (findIn(each.type).first)
      continue;
    auto *parameter = store.make<Evidence>(each.type, Evidence::Form::Parameter);
    const Given *implied = withGiven(prover, nullptr, parameter, equalities);
    llvm::erase_if(context, [&](const auto &old) {
      return findIdentical(store, implied, old.first->constraint);
    });
    context.emplace_back(parameter, implied);
  }
  for (const OpenConstraint &each : needed) {
    auto [parameter, given] = findIn(each.type);
    if (!given) // only once the steps have run out
      continue;

    parameter->prefersDouble |= prefersDouble(prover, each.goal());
    each.goal().evidence->form = Evidence::Form::Same;
    each.goal().evidence->parts = store.copy(llvm::ArrayRef(given->evidence));
    store.set(each.waiting->isPending, false);
  }
  return llvm::SmallVector<const Evidence *>(llvm::make_first_range(context));
}

static Generalisation::Member
schemeOf(Store &store, const Type *type, llvm::ArrayRef<const Evidence *> context,
         const llvm::SmallDenseMap<const Unknown *, const Eigen *> &eigens) {
  llvm::SmallSetVector<const Eigen *, 4> variables;
  auto addVariablesOf = [&](const Type *part) {
    for (const Unknown *unknown : unknownsIn(part))
      if (const Eigen *variable = eigens.lookup(unknown))
        variables.insert(variable);
  };
  const Type *inside = type;
  addVariablesOf(type);
  for (const Evidence *parameter : llvm::reverse(context)) {
    addVariablesOf(parameter->constraint);
    type = store.arrow(parameter->constraint, type, /*isContext=*/true);
  }
  return {inside, type, store.copy(variables.getArrayRef())};
}

static const Generalisation *generalise(Prover &prover, const Region &region,
                                        std::vector<OpenConstraint> open) {
  Store &store = prover.store;
  TypeList types;
  for (const Type *type : region.types)
    types.push_back(store.resolve(type));
  const UnknownSet unknowns = chooseVariables(store, region, types, open);
  llvm::erase_if(open, [&](const OpenConstraint &each) { return !each.mentions(unknowns); });
  const auto context = contextFor(prover, open);

  llvm::SmallDenseMap<const Unknown *, const Eigen *> eigens;
  llvm::SmallVector<const Eigen *> variables;
  for (const Unknown *unknown : unknowns)
    variables.push_back(eigens[unknown] = store.eigen(variableName(variables.size()), unknown->kind,
                                                      region.level + 1, Eigen::Source::Inferred));
  llvm::SmallVector<Generalisation::Member, 1> members;
  for (const Type *type : types)
    members.push_back(schemeOf(store, type, context, eigens));
  for (auto [unknown, variable] : llvm::zip(unknowns, variables))
    store.trySolve(unknown, variable);
  for (Generalisation::Member &member : members)
    if (!member.variables.empty())
      member.scheme = store.quantify(member.variables, store.resolve(member.scheme));
  return store.make<Generalisation>(store.copy(llvm::ArrayRef(variables)),
                                    store.copy(llvm::ArrayRef(context)),
                                    store.copy(llvm::ArrayRef(members)));
}

bool closeRegion(Prover &prover, bool isFinished) {
  Store &store = prover.store;
  const Region &region = *prover.agenda.state.region;
  if (region.keepsReleasedType)
    if (const Defaults result = applyReleasedMeanings(prover); result != Defaults::NoneApply)
      return result == Defaults::Applied;

  store.scope = region.goal ? region.goal->scope : GoalScope();
  const Generalisation *result = nullptr;
  if (isFinished) {
    std::vector<OpenConstraint> open = openConstraints(prover, region);
    if (!improveAmong(prover, open))
      return false;
    if (!store.justSolved.empty())
      return true;
    result = generalise(prover, region, std::move(open));
  } else {
    for (const Type *type : region.types)
      for (const Unknown *unknown : ownUnknowns(region, store.resolve(type)))
        store.lower(unknown, region.level);
  }
  leaveRegion(prover);
  if (llvm::isa_and_present<CheckGoal>(region.goal))
    return finishTerm(prover, region, result);
  if (region.goal)
    finishGroup(prover, cast<LetGoal>(*region.goal), result);
  else
    prover.generalisation = result;
  return true;
}

} // namespace hrc::elab
