// First-order unification in which anything headed by a type variable is opaque.
#include "elab/fomega/kernel/Equations.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;

bool Equations::assume(ArrayRef<Equation> equations) {
  if (equations.empty())
    return true;
  size_t earlier = stuck.size();
  append_range(stuck, equations);
  Round round;
  solveToFixedPoint(stuck, round);
  if (!round.isStuck)
    stuck.resize(earlier);
  return !round.isContradictory;
}

void Equations::define(ArrayRef<Equation> equations, ArrayRef<const TypeVar *> variables) {
  Round round;
  round.onlyVariables = variables;
  solveToFixedPoint(equations, round);
}

void Equations::undo(Mark mark) {
  for (; refined.size() > mark.refined; refined.pop_back())
    conversion.refine(refined.back(), nullptr);
  stuck.resize(mark.stuck);
}

void Equations::solveToFixedPoint(ArrayRef<Equation> equations, Round &round) {
  size_t before = 0;
  do {
    before = refined.size();
    round.seen.clear();
    round.isStuck = false;
    for (auto [left, right] : equations)
      solve(left, right, round);
  } while (round.isStuck && refined.size() != before);
}

void Equations::solve(const Type *left, const Type *right, Round &round) {
  if (left == right || !round.seen.insert({left, right}).second)
    return;
  Budget::Level level(budget);
  const Type *a = conversion.etaHeadNormal(left), *b = conversion.etaHeadNormal(right);
  if (a == b || tryRefine(a, right, round) || tryRefine(b, left, round))
    return;

  auto isRigid = [](const Type *head) {
    return head->form == Form::Con || head->form == Form::Arrow || head->form == Form::Forall;
  };
  Spine x(a), y(b);
  if (a->form == Form::Arrow && b->form == Form::Arrow) {
    solve(a->left, b->left, round);
    solve(a->right, b->right, round);
  } else if (x.head->form == Form::Con && x.head == y.head) {
    for (auto [first, second] : zip_equal(x.arguments, y.arguments))
      solve(first, second, round);
  } else if (isRigid(x.head) && isRigid(y.head) &&
             (a->form != Form::Forall || b->form != Form::Forall)) {
    round.isContradictory = true;
  } else {
    round.isStuck = true;
  }
}

bool Equations::tryRefine(const Type *variable, const Type *value, const Round &round) {
  const TypeVar *var = variable->var;
  if (!var || (round.onlyVariables && !is_contained(*round.onlyVariables, var)))
    return false;
  // A mention may be one that reduction drops, as in `a = Const Int a`.
  if (mentions(value, var)) {
    value = conversion.normalize(value);
    if (mentions(value, var))
      return false;
  }
  conversion.refine(var, value);
  refined.push_back(var);
  return true;
}

/// Also looks into what refined variables stand for.
bool Equations::mentions(const Type *type, const TypeVar *var) {
  SmallPtrSet<const Type *, 16> seen;
  Types pending{type};
  while (!pending.empty()) {
    const Type *node = pending.pop_back_val();
    if (!node || !node->hasVars || !seen.insert(node).second)
      continue;
    budget.spend();
    if (node->var == var)
      return true;
    pending.append({node->left, node->var ? conversion.refinementOf(node->var) : node->right});
  }
  return false;
}

} // namespace hrc::fw
