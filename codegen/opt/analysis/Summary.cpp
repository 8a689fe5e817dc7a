// Summarises a function in one walk.
#include "codegen/opt/analysis/Summary.h"

namespace hrc::opt {

static bool isLeaf(Expr *e) {
  if (fails(e))
    return true;
  auto *join = dyn_cast<Join>(e);
  bool all = !isa<App, Let, Lambda>(e) && !(join && join->recursive);
  forEachChild(e, [&](Expr *child) { all = all && isLeaf(child); });
  return all;
}

Summary summarise(Lambda *function, const Var *foldr) {
  Summary summary;
  summary.size = sizeOf(function->body);
  summary.isLeaf = isLeaf(function->body);
  summary.params.resize(function->params.size());

  // A parameter goes by two names once it has been evaluated.
  llvm::SmallDenseMap<const Var *, ParamUse *, 8> names;
  for (auto [param, use] : llvm::zip(function->params, summary.params))
    names[param] = &use;
  ParamUse ignored;
  auto useOf = [&](Atom atom) { return names.lookup_or(atom.var(), &ignored); };

  forEachNode(function->body, [&](Expr *e) {
    if (auto *bind = dyn_cast<Bind>(e); bind && isa<Eval>(bind->value)) {
      if (ParamUse *use = useOf(cast<Eval>(bind->value)->value); use != &ignored)
        names[bind->vars.front()] = use;
    } else if (auto *eval = dyn_cast<Eval>(e)) {
      useOf(eval->value)->isEvaluated = true;
    } else if (auto *match = dyn_cast<Case>(e)) {
      useOf(match->scrutinee)->isMatched = true;
    } else if (auto *join = dyn_cast<Join>(e)) {
      summary.hasLoop |= join->recursive;
    } else if (auto *app = dyn_cast<App>(e)) {
      useOf(app->callee)->isCalled = true;
      for (Atom arg : app->args)
        useOf(arg)->isPassed = true;
      if (foldr && app->callee.var() == foldr && app->args.size() >= 3)
        useOf(app->args[2])->isFolded = true;
    }
  });

  forEachTail(function->body, [&](Expr *tail) {
    auto *ret = dyn_cast<Return>(tail);
    auto *prim = dyn_cast<Prim>(tail);
    summary.returnsFunction |= isa<Lambda>(tail);
    summary.returnsData |= isa<Construct>(tail) || (prim && isBox(prim->op)) ||
                           (ret && ret->values.size() == 1 && !ret->values[0].var());
  });
  return summary;
}

} // namespace hrc::opt
