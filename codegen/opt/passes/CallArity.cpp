// Gives a function as many parameters as every use of it supplies:
//
//   go x = let r = go (x + 1) in \ acc -> r (acc + x)     becomes     go x acc = go (x + 1) (acc +
//   x)
//
// No work is repeated, since no partial application was kept to share it. This is what turns
// actions, state monads, difference lists and fused left folds into plain loops.
//
// The arity of a variable starts unbounded and only falls. A thunk passes the arity of its uses on
// to its value only if it is called at most once, and then it becomes a function itself. The idea
// is Breitner's Call Arity, here on the whole program.
#include "codegen/opt/analysis/Arity.h"
#include "codegen/opt/analysis/PathCount.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/SetVector.h"

namespace hrc::opt {

namespace {

constexpr unsigned MaxSearch = 4000;

class Analysis {
public:
  explicit Analysis(PassContext &context) {
    for (const Binding &global : context.program.globals) {
      globals[global.var] = global.value;
      if (context.isKeptForFusion(global.var))
        use(global.var, Arity::none());
      if (global.var->fused)
        use(global.var->fused, Arity::none());
      if (global.var->expanded)
        use(global.var->expanded, Arity::none());
    }
    use(context.program.entry, {1, true});
    while (!pending.empty()) {
      Var *global = pending.pop_back_val();
      shared({global, globals[global]});
    }
  }

  VarMap<Arity> arities;

private:
  VarMap<Expr *> globals;
  OneShots oneShots;
  llvm::SetVector<Var *> pending;

  void use(Var *var, Arity arity) {
    Arity &known = arities[var];
    Arity lower = known.meet(arity);
    if (std::exchange(known, lower) != lower && var->isGlobal)
      pending.insert(var);
  }

  /// Walks a binding whose value may be used any number of times.
  void shared(const Binding &binding) {
    if (!isa<Lambda>(binding.value))
      arities[binding.var] = Arity::none();
    walk(binding.value, arities[binding.var]);
  }

  void plainLet(Let *e) {
    const Binding &binding = e->bindings.front();
    Arity arity = arities[binding.var];
    if (!arity.isBounded())
      return;
    if (!isAllocation(binding.value) && arity.count > 0 &&
        isUsedOncePerPath(binding.var, e->body, MaxSearch, oneShots))
      walk(binding.value, arity);
    else
      shared(binding);
  }

  void letRec(Let *e) {
    SmallVector<Arity> walked(e->bindings.size());
    for (bool again = true; std::exchange(again, false);) {
      for (auto [binding, last] : llvm::zip(e->bindings, walked)) {
        if (last == arities[binding.var])
          continue;
        last = arities[binding.var];
        shared(binding);
        again = true;
      }
    }
  }

  /// The result of `e` is applied to `arity` arguments, once, and used in no other way.
  void walk(Expr *e, Arity arity) {
    switch (e->kind) {
    case Kind::Eval:
    case Kind::Return:
      return forEachOperand(e, [&](Var *var) { use(var, arity); });
    case Kind::App: {
      auto *app = cast<App>(e);
      if (Var *callee = app->callee.var())
        use(callee, Arity::of(app->args).then(arity));
      for (Atom arg : app->args)
        if (arg.var())
          use(arg.var(), Arity::none());
      return;
    }
    case Kind::Lambda: {
      auto *lambda = cast<Lambda>(e);
      if (arity.count >= lambda->params.size())
        oneShots.insert(lambda);
      else
        oneShots.erase(lambda);
      return walk(lambda->body, arity.after(lambda->params.size()));
    }
    case Kind::Let:
      walk(cast<Let>(e)->body, arity);
      return cast<Let>(e)->recursive ? letRec(cast<Let>(e)) : plainLet(cast<Let>(e));
    case Kind::Bind:
      walk(cast<Bind>(e)->value, Arity::none());
      return walk(cast<Bind>(e)->body, arity);
    default:
      forEachOperand(e, [&](Var *var) { use(var, Arity::none()); });
      return forEachChild(e, [&](Expr *child) { walk(child, arity); });
    }
  }
};

void expand(Builder build, Binding &binding, Arity arity) {
  if (!arity.isBounded() || arity.count == 0 || isa<Construct>(binding.value))
    return;
  auto *lambda = dyn_cast<Lambda>(binding.value);
  if (!lambda) {
    binding.value = lambda = build.lambda({}, Rep::Value, binding.value);
    binding.var->rep = Rep::Value;
  } else if (lambda->isAction() || !lambda->isOrdinary() || neverReturns(lambda->body)) {
    return;
  }
  if (Arity extra = arity.after(lambda->params.size()); extra.count > 0)
    etaExpand(build, lambda, extra.count, extra.performs);
}

} // namespace

void expandToCallArity(PassContext &context) {
  Analysis analysis(context);
  auto expandOne = [&](Binding &binding) {
    expand(context.build, binding, analysis.arities[binding.var]);
  };
  for (Binding &global : context.program.globals) {
    expandOne(global);
    forEachNode(global.value, [&](Expr *e) {
      if (auto *let = dyn_cast<Let>(e))
        llvm::for_each(let->bindings, expandOne);
    });
  }
}

} // namespace hrc::opt
