#include "elab/OpenTypes.h"
#include "elab/classes/Solver.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

namespace {

/// Makes lasting copies of the types of one search, with an open type for each unknown.
class Preserver {
public:
  Preserver(Prover &prover, TypeMaker &lasting) : store(prover.store), lasting(lasting) {
    llvm::SmallVector<std::pair<const Eigen *, const Type *>> solved;
    for (auto [type, unknown] : prover.opened)
      if (const auto *still = dyn_cast<Unknown>(store.resolve(unknown));
          !still || !open.try_emplace(still, type).second)
        solved.emplace_back(type, unknown);
    for (auto [type, unknown] : solved)
      type->alias = preserve(unknown);
  }

  const Type *preserve(const Type *type) {
    return lasting.rewrite(store.resolve(type), [&](const Type *leaf, uint32_t) {
      const Eigen *&known = open[cast<Unknown>(leaf)];
      if (!known)
        known = newOpenType(*cast<Unknown>(leaf));
      return known;
    });
  }

  bool hasOpenTypes() const { return !open.empty(); }

private:
  const Eigen *newOpenType(const Unknown &unknown) {
    auto *type = lasting.make<Eigen>();
    type->hasEigen = true;
    type->name = unknown.name;
    type->kind = unknown.kind;
    type->source = Eigen::Source::Open;
    return type;
  }

  Store &store;
  TypeMaker &lasting;
  llvm::SmallDenseMap<const Unknown *, const Eigen *> open;
};

} // namespace

bool OpenTypes::record(const Workspace &workspace, Prover &prover,
                       llvm::MutableArrayRef<const Type *> inferred) {
  Store &store = workspace.store;
  store.scope = {};
  Preserver preserver(prover, workspace.environment.lasting);
  for (const Type *&type : inferred)
    type = preserver.preserve(type);
  if (!preserver.hasOpenTypes())
    return false;
  for (const Waiting *waiting : prover.agenda.openConstraints()) {
    const auto &goal = cast<ConstraintGoal>(waiting->goal);
    const Type *type = store.resolve(goal.evidence->constraint);
    if (!type->hasEigen && llvm::any_of(unknownsIn(type), [](const Unknown *each) {
          return each->level == ModuleLevel;
        }))
      constraints.push_back({preserver.preserve(type), goal.demand.span});
  }
  return true;
}

bool OpenTypes::settle(const Workspace &workspace) {
  Prover prover = workspace.proverForConstraints();
  // One that has become about known types alone is left to its own definition, which may be given
  // it.
  for (const Constraint &each : llvm::reverse(constraints))
    if (const Type *type = reopened(prover, each.type, ModuleLevel + 1); type->hasUnknown)
      want(prover, type, {Demand::Form::Restricted, each.span});
  if (!workspace.solve(prover))
    return false;
  const Preserver preserver(prover, workspace.environment.lasting);
  return true;
}

const Type *OpenTypes::closed(TypeMaker &lasting, const Type *type) {
  return lasting.rewrite(type, [&](const Type *leaf, uint32_t) {
    const auto *open = cast<Eigen>(leaf);
    // No constraint is on one that is open still, so any type will do.
    if (!open->alias) {
      const Kind *star = open->kind;
      while (!star->isStar())
        star = star->to;
      open->alias =
          lasting.lambdas(parametersOf(open->kind),
                          lasting.binder(Type::Form::Forall, "t", star, lasting.bound(0)));
    }
    return closed(lasting, open->alias);
  });
}

} // namespace hrc::elab
