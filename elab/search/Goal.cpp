#include "elab/search/Goal.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

llvm::SmallVector<const Link *, 4> earliestFirst(const Link *latest) {
  llvm::SmallVector<const Link *, 4> links;
  for (; latest; latest = latest->earlier)
    links.push_back(latest);
  std::reverse(links.begin(), links.end());
  return links;
}

template <typename Form> static const Goal &keepAs(Store &store, const Goal &goal) {
  return *store.make<Form>(cast<Form>(goal));
}

const Goal &keep(Store &store, const Goal &goal) {
  switch (goal.form) {
  case Goal::Form::Check:
    return keepAs<CheckGoal>(store, goal);
  case Goal::Form::Function:
    return keepAs<FunctionGoal>(store, goal);
  case Goal::Form::Block:
    return keepAs<BlockGoal>(store, goal);
  case Goal::Form::Clause:
    return keepAs<ClauseGoal>(store, goal);
  case Goal::Form::Spine:
    return keepAs<SpineGoal>(store, goal);
  case Goal::Form::Result:
    return keepAs<ResultGoal>(store, goal);
  case Goal::Form::Siblings:
    return keepAs<SiblingsGoal>(store, goal);
  case Goal::Form::Equation:
    return keepAs<EquationGoal>(store, goal);
  case Goal::Form::Constraint:
    return keepAs<ConstraintGoal>(store, goal);
  case Goal::Form::Let:
    return keepAs<LetGoal>(store, goal);
  }
  llvm_unreachable("invalid form");
}

Span spanOf(const Goal &goal) {
  if (const auto *equation = dyn_cast<EquationGoal>(&goal))
    return spanOf(*equation->origin->goal);
  if (const auto *constraint = dyn_cast<ConstraintGoal>(&goal))
    return constraint->demand.span;
  const auto *clause = dyn_cast<ClauseGoal>(&goal);
  if (clause && clause->steps && clause->steps->pattern)
    return clause->steps->pattern->span;
  return goal.expr->span;
}

} // namespace hrc::elab
