// Turns local functions into join points, and recursive ones into loops.
//
// A region is a body whose tail calls all return to one place: that of a function, of a thunk, or
// the value of a Bind. If a group of functions is only ever tail-called, from its own bodies and
// from one other region, then it always returns where that region does, and needs no closure.
// Its bodies then belong to that region, which may let an outer function follow.
//
// A thunk that is only evaluated in tail position of its own region runs at most once, so it needs
// no closure either. A call that ends it is then a true tail call.
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/SetVector.h"

namespace hrc::opt {

namespace {

void turnIntoJump(Builder build, Expr *&call) {
  if (auto *app = dyn_cast<App>(call))
    call = build.jump(app->callee.var(), app->args.drop_back(performsAction(app->args)));
  else
    call = build.jump(cast<Eval>(call)->value.var());
}

Vars paramsOf(const Binding &binding) {
  const auto *lambda = dyn_cast<Lambda>(binding.value);
  return lambda ? lambda->params.drop_back(lambda->isAction()) : Vars();
}

Expr *&bodyOf(Binding &binding) {
  auto *lambda = dyn_cast<Lambda>(binding.value);
  return lambda ? lambda->body : binding.value;
}

class Contifier {
public:
  explicit Contifier(Builder build) : build(build) {}

  /// The walk only decides, since it holds places in the tree.
  bool run(Expr *&e) {
    region(e);
    for (Expr **call : jumps)
      turnIntoJump(build, *call);
    for (const Move &move : moves) {
      SmallVector<JoinPoint> points;
      for (const Binding &binding : move.let->bindings)
        points.push_back({binding.var, paramsOf(binding), nullptr});
      Join *join = build.joinRec(points, *move.target);
      join->recursive = move.let->recursive;
      *move.target = join;
      joins[move.let] = join;
    }
    if (!moves.empty())
      removeLets(e);
    return !moves.empty();
  }

private:
  struct Call {
    Expr **place;
    unsigned region;
  };

  struct Function {
    size_t arity = 0;
    bool escapes = false;
    SmallVector<Call, 2> calls = {};
  };

  struct Move {
    Let *let;
    Expr **target;
  };

  Builder build;
  llvm::DenseMap<const Var *, Function> functions;
  std::vector<Expr **> roots;       ///< Of each region.
  std::vector<unsigned> mergedInto; ///< For each region, itself or one that it has joined.
  std::vector<Expr **> jumps;
  std::vector<Move> moves;
  llvm::DenseMap<const Let *, Join *> joins;

  unsigned find(unsigned region) {
    while (mergedInto[region] != region)
      region = mergedInto[region] = mergedInto[mergedInto[region]];
    return region;
  }

  unsigned region(Expr *&e) {
    unsigned id = roots.size();
    roots.push_back(&e);
    mergedInto.push_back(id);
    walk(e, id);
    return id;
  }

  void escape(const Var *var) {
    if (auto found = functions.find(var); found != functions.end())
      found->second.escapes = true;
  }

  void enter(const Var *var, size_t argCount, Call call) {
    if (auto found = functions.find(var); found != functions.end()) {
      found->second.escapes |= found->second.arity != argCount;
      found->second.calls.push_back(call);
    }
  }

  void walk(Expr *&e, unsigned here) {
    if (isa<Let>(e))
      return let(e, here);
    if (auto *lambda = dyn_cast<Lambda>(e)) {
      region(lambda->body);
    } else if (auto *bind = dyn_cast<Bind>(e)) {
      region(bind->value);
      walk(bind->body, here);
    } else if (auto *app = dyn_cast<App>(e)) {
      for (Atom arg : app->args)
        escape(arg.var());
      enter(app->callee.var(), app->args.size(), {&e, here});
    } else if (auto *eval = dyn_cast<Eval>(e)) {
      enter(eval->value.var(), 0, {&e, here});
    } else {
      forEachOperand(e, [&](Var *var) { escape(var); });
      forEachChild(e, [&](Expr *&child) { walk(child, here); });
    }
  }

  void let(Expr *&e, unsigned here) {
    auto *let = cast<Let>(e);
    bool isThunk = !let->recursive && !isAllocation(let->bindings.front().value);
    if (!isThunk && !llvm::all_of(let->bindings, [](Binding b) { return isa<Lambda>(b.value); })) {
      for (Binding &binding : let->bindings)
        region(binding.value);
      return walk(let->body, here);
    }
    for (const Binding &binding : let->bindings)
      functions[binding.var].arity = isThunk ? 0 : cast<Lambda>(binding.value)->params.size();
    llvm::SmallSetVector<unsigned, 2> own;
    for (Binding &binding : let->bindings)
      own.insert(region(bodyOf(binding)));
    walk(let->body, here);

    SmallVector<Call> inner, outer;
    for (const Binding &binding : let->bindings) {
      const Function &function = functions[binding.var];
      if (function.escapes)
        return;
      for (Call call : function.calls)
        (own.contains(find(call.region)) ? inner : outer).push_back(call);
    }
    if (outer.empty())
      return;
    unsigned home = find(isThunk ? here : outer.front().region);
    if (!llvm::all_of(outer, [&](Call call) { return find(call.region) == home; }))
      return;

    for (unsigned body : own)
      mergedInto[body] = home;
    for (Call call : llvm::concat<Call>(inner, outer))
      jumps.push_back(call.place);
    // Next to a lone call, the bodies can use all that is known there.
    Expr **start = home == find(here) ? &let->body : roots[home];
    moves.push_back({let, outer.size() == 1 ? outer.front().place : start});
  }

  void removeLets(Expr *&e) {
    while (Join *join = joins.lookup(dyn_cast<Let>(e))) {
      for (auto [point, binding] : llvm::zip(join->points, cast<Let>(e)->bindings))
        point.body = bodyOf(binding);
      e = cast<Let>(e)->body;
    }
    forEachChild(e, [&](Expr *&child) { removeLets(child); });
  }
};

/// Whether `function` calls itself, and does so only in tail position.
bool isLoop(const Binding &function) {
  auto *lambda = dyn_cast<Lambda>(function.value);
  if (!lambda)
    return false;
  unsigned uses = 0, tailCalls = 0;
  forEachNode(lambda,
              [&](Expr *e) { forEachOperand(e, [&](Var *var) { uses += var == function.var; }); });
  forEachTail(lambda->body, [&](Expr *tail) {
    auto *app = dyn_cast<App>(tail);
    tailCalls += app && app->callee == function.var && app->args.size() == lambda->params.size();
  });
  return uses != 0 && uses == tailCalls;
}

} // namespace

bool contify(Builder build, Expr *&value) { return Contifier(build).run(value); }

/// A global that is a loop gets a local one, and is then not recursive and can be inlined.
void makeLoops(PassContext &context) {
  Builder build = context.build;
  for (Binding &global : context.program.globals) {
    if (!isLoop(global))
      continue;
    auto *lambda = cast<Lambda>(global.value);
    Var *loop = build.var("loop");
    renameAll(lambda, {{global.var, loop}});
    SmallVector<Var *> params = freshVars(build, lambda->params);
    Expr *body = build.letRec(Binding{loop, lambda}, build.app(loop, forwarded(params)));
    global.value = build.lambda(params, lambda->results, body);
  }
}

} // namespace hrc::opt
