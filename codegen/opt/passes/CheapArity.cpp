// Gives a function the parameters of the function that it returns, if getting there is cheap:
//
//   many p = let rest = some p in \ input -> ...     becomes     many p input = ...
//
// A shared partial application then repeats that work at each call, so it must be a bounded amount:
// evaluating variables, matching, arithmetic, and making partial applications. Recursive functions
// are assumed to be cheap until that is refuted, which is right if each call of itself waits for a
// call of the function that is returned. One that may *walk*, calling itself before it returns
// anything, does any amount of work:
//
//   lookup v (Bound w f rest) = if v == w then f else lookup v rest
//
// So it, and all that are cheap only if it is, keep their parameters. They get a copy with more,
// which the simplifier uses for the calls that supply them all and so have nothing to share.
//
// `f x` may fail before it yields a function, and afterwards is a value regardless. Only `seq` can
// tell, so a function whose result is seen to be forced without being called is left alone.
#include "codegen/opt/analysis/Arity.h"
#include "codegen/opt/analysis/CallGraph.h"
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SetVector.h"

namespace hrc::opt {

namespace {

/// How many arguments a cheap expression yields a function of. Empty if it is not cheap.
using Outcome = std::optional<Arity>;

class Analysis {
public:
  explicit Analysis(Program &program) : callables(program) {
    for (const Binding &global : program.globals)
      forEachNode(global.value, [&](Expr *e) {
        if (auto *bind = dyn_cast<Bind>(e))
          markForced(bind->value);
      });
    for (Callable &callable : callables)
      if (callable.lambda && (callable.lambda->isAction() || !callable.lambda->isOrdinary()))
        extra[callable.name] = Arity::none();

    solve();
    // Nothing showed that these yield a function at all.
    for (Callable &callable : callables)
      if (!extra[callable.name].isBounded())
        extra[callable.name] = Arity::none();
    solve();
  }

  /// Takes back what rests on the cheapness of a function that walks.
  void excludeWalkers() {
    SmallVector<Callable *> candidates;
    llvm::DenseMap<const Callable *, unsigned> indexOf;
    for (Callable &callable : callables)
      if (extra[callable.name].count > 0 &&
          indexOf.try_emplace(&callable, candidates.size()).second)
        candidates.push_back(&callable);
    Graph graph(candidates.size());
    for (auto [caller, edges] : llvm::zip(candidates, graph))
      for (const Callable *callee : calledAtOnce(caller->body()))
        if (auto found = indexOf.find(callee); found != indexOf.end())
          edges.push_back(found->second);
    for (const Component &component :
         componentsOf(graph, llvm::to_vector(llvm::seq<unsigned>(graph.size()))))
      for (unsigned node : component.nodes)
        if (component.isCyclic)
          extra[candidates[node]->name] = Arity::none();
    solve();
  }

  Callables callables;
  /// How many more parameters each function can take.
  VarMap<Arity> extra;

private:
  llvm::DenseSet<const Expr *> forced;
  llvm::DenseMap<const Var *, llvm::SmallSetVector<Callable *, 2>> dependents;
  Callable *current = nullptr;

  void markForced(Expr *e) {
    if (!e || !forced.insert(e).second)
      return;
    forEachTail(e, [&](Expr *tail) {
      if (auto *eval = dyn_cast<Eval>(tail))
        markForced(callables.definitionOf(eval->value));
      if (Callable *callee = callables.calledBy(tail); callee && callee->lambda) {
        extra[callee->name] = Arity::none();
        markForced(callee->body());
      }
    });
  }

  /// The functions that may run before `body` yields, also in the thunks that it makes.
  SmallVector<const Callable *> calledAtOnce(Expr *body) {
    SmallVector<const Callable *> called;
    llvm::DenseMap<const Var *, Expr *> thunks;
    for (SmallVector<Expr *> pending{body}; !pending.empty();) {
      Expr *e = pending.pop_back_val();
      if (auto *let = dyn_cast<Let>(e)) {
        for (const Binding &binding : let->bindings)
          thunks[binding.var] = binding.value;
        pending.push_back(let->body);
        continue;
      }
      auto *app = dyn_cast<App>(e);
      const Callable *callee = app ? callables.named(app->callee.var()) : nullptr;
      if (isa<Lambda>(e) || (callee && app->args.size() < callee->params().size()))
        continue;
      if (callee)
        called.push_back(callee);
      forEachOperand(e, [&](const Var *var) {
        if (Expr *value = std::exchange(thunks[var], nullptr))
          pending.push_back(value);
      });
      forEachChild(e, [&](Expr *child) { pending.push_back(child); });
    }
    return called;
  }

  void solve() {
    llvm::SetVector<Callable *> pending;
    for (Callable &callable : llvm::reverse(callables))
      if (callable.lambda)
        pending.insert(&callable);
    while (!pending.empty()) {
      current = pending.pop_back_val();
      Arity &known = extra[current->name];
      if (known.count == 0)
        continue;
      Arity lower = known.meet(outcomeOf(current->body()).value_or(Arity::none()));
      if (std::exchange(known, lower) != lower)
        pending.insert_range(dependents[current->name]);
    }
  }

  /// Anything can be called, but where types are refined it need not be a function.
  Arity ofValue(Atom atom) {
    if (!atom.var())
      return Arity::none();
    if (Callable *function = callables.named(atom.var()))
      return Arity::of(function->lambda);
    return current->refinesTypes ? Arity::none() : Arity();
  }

  Outcome ofCall(const App *e) {
    Callable *callee = callables.named(e->callee.var());
    if (!callee)
      return std::nullopt;
    dependents[callee->name].insert(current);
    if (!extra[callee->name].isBounded())
      return Arity();
    Arity missing = Arity::of(callee->lambda).then(extra[callee->name]).after(e->args.size());
    return missing.count > 0 ? Outcome(missing) : std::nullopt;
  }

  Outcome outcomeOf(Expr *e) {
    switch (e->kind) {
    case Kind::Return:
      return cast<Return>(e)->values.size() == 1 ? ofValue(cast<Return>(e)->values.front())
                                                 : Arity::none();
    case Kind::Eval:
      return ofValue(cast<Eval>(e)->value);
    case Kind::App:
      return ofCall(cast<App>(e));
    case Kind::Prim:
      return isTotal(cast<Prim>(e)) ? Outcome(Arity::none()) : std::nullopt;
    case Kind::CCall:
      return std::nullopt;
    case Kind::Construct:
    case Kind::String:
      return Arity::none();
    case Kind::Lambda:
      return Arity::of(cast<Lambda>(e));
    case Kind::Let: {
      auto isCheap = [&](const Binding &binding) { return outcomeOf(binding.value).has_value(); };
      return llvm::all_of(cast<Let>(e)->bindings, isCheap) ? outcomeOf(cast<Let>(e)->body)
                                                           : std::nullopt;
    }
    case Kind::Bind:
      if (isa<Unreachable>(cast<Bind>(e)->body))
        return Arity();
      return outcomeOf(cast<Bind>(e)->value) ? outcomeOf(cast<Bind>(e)->body) : std::nullopt;
    case Kind::Case:
    case Kind::Join:
      return ofBranches(e);
    case Kind::Jump:
    case Kind::Fail:
    case Kind::Unreachable:
      return Arity();
    }
    llvm_unreachable("invalid Kind");
  }

  Outcome ofBranches(Expr *e) {
    if (auto *join = dyn_cast<Join>(e); join && join->recursive)
      return std::nullopt;
    Outcome all = Arity();
    forEachChild(e, [&](Expr *branch) {
      Outcome one = all ? outcomeOf(branch) : std::nullopt;
      all = all && one ? Outcome(all->meet(*one)) : std::nullopt;
    });
    return all;
  }
};

} // namespace

void expandToCheapArity(PassContext &context) {
  Analysis analysis(context.program);
  SmallVector<std::pair<Callable *, Arity>> hoped;
  for (Callable &callable : analysis.callables)
    if (Arity extra = analysis.extra[callable.name]; extra.count > 0)
      hoped.emplace_back(&callable, extra);
  analysis.excludeWalkers();

  for (auto [callable, extra] : hoped) {
    Var *name = callable->name;
    if (extra == analysis.extra[name] || !name->isGlobal || name->expanded ||
        context.growthLeft <= 0)
      continue;
    auto *copy = cast<Lambda>(clone(context.build, callable->lambda));
    etaExpand(context.build, copy, extra.count, extra.performs);
    context.build.define(name->expanded = context.build.global(name->name), copy);
    context.growthLeft -= sizeOf(copy);
  }
  for (Callable *callable : llvm::make_first_range(hoped))
    if (Arity extra = analysis.extra[callable->name]; extra.count > 0)
      etaExpand(context.build, callable->lambda, extra.count, extra.performs);
}

void endArity(PassContext &context) {
  for (const Binding &global : context.program.globals)
    global.var->expanded = nullptr;
}

} // namespace hrc::opt
