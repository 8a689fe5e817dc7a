// Remembers a constant that a function or a loop would compute again and again:
//
//   score x = x + sum (solve 8)     becomes     score x = x + remember cell (\ _ -> sum (solve 8))
//
// Making it a top-level thunk could keep a long list alive that the source makes and drops a cell
// at a time. So the first use computes it as before, and only the later ones share it, in a cell
// that the collector empties when the heap has grown. A use keeps what it was given, so nothing is
// ever computed more often than in the source.
//
// It runs last, so that fusion and inlining have removed all that they can.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/Support/SaveAndRestore.h"

namespace hrc::opt {

namespace {

constexpr unsigned MaxSize = 300;

using Renaming = llvm::DenseMap<const Var *, Atom>;

/// Whether running the node twice could differ from running it once, as under `trace`.
bool isObservable(const Expr *e) {
  if (const auto *call = dyn_cast<CCall>(e))
    return call->function->purity == Purity::Effect;
  const auto *prim = dyn_cast<Prim>(e);
  return prim && (infoOf(prim->op).purity == Purity::Effect ||
                  llvm::is_contained({Op::RefNew, Op::RefRead, Op::RefWrite}, prim->op));
}

/// Visits the nodes that are not on the way to a failure.
void forEachUsualNode(Expr *e, function_ref<void(Expr *)> visit) {
  if (fails(e))
    return;
  visit(e);
  forEachChild(e, [&](Expr *child) { forEachUsualNode(child, visit); });
}

/// `remember cell compute`. The cell holds `[]` until the first use, and then the shared thunk.
Lambda *rememberFunction(Builder build) {
  Program &program = build.program;
  Var *cell = build.var("cell"), *compute = build.var("compute");
  Atom nil = Atom::nullary(program.nil);
  Block block(program);
  Atom reference = block.force(cell);
  Atom contents = block.force(block.prim(Op::RefRead, reference));

  Block first(program);
  Atom shared = first.delay(build.app(compute, nil), "shared");
  first.prim(Op::RefWrite, {reference, first.delay(build.construct(program.cons, {shared, nil}))});
  Vars fields = build.fieldVars(program.cons);
  Alt alternatives[] = {{program.nil, 0, {}, first.finish(build.app(compute, nil))},
                        {program.cons, 0, fields, build.eval(fields.front())}};
  return build.lambda({cell, compute}, block.finish(build.caseOf(contents, alternatives)));
}

class Rememberer {
public:
  explicit Rememberer(Program &program) : program(program), build(program), callables(program) {
    for (const Binding &global : program.globals)
      forEachUsualNode(global.value, [&](Expr *e) {
        if (isObservable(e))
          hasEffects.set(global.var);
        forEachOperand(e, [&](const Var *var) {
          if (var->isGlobal)
            hasEffects.add(var, global.var);
        });
      });
  }

  void run() {
    for (Binding &global : program.globals) {
      parent = global.var;
      auto *lambda = dyn_cast<Lambda>(global.value);
      if (!lambda || !neverReturns(lambda->body))
        walk(global.var == program.entry ? lambda->body : global.value, false);
    }
    for (const Binding &global : added)
      build.define(global.var, global.value);
  }

private:
  /// The operands of a `remember`.
  struct Memory {
    Var *cell = nullptr, *compute = nullptr;
  };
  struct ConstantJump {
    Atoms arguments;
    Memory memory;
  };

  Program &program;
  Builder build;
  Callables callables;
  Implications hasEffects;
  const Var *parent = nullptr;
  Var *remember = nullptr;
  std::vector<Binding> added;
  /// The local variables whose values are remembered.
  llvm::DenseMap<const Var *, Memory> memories;
  llvm::DenseMap<const Var *, SmallVector<ConstantJump, 1>> constantJumps;
  bool isRepeated = false;

  /// Whether `e` is pure, calls something, and depends on no local but `given` and remembered ones.
  bool isConstantWork(Expr *e, Vars given = {}) {
    if (!isSmall(e, MaxSize) || neverReturns(e))
      return false;
    llvm::SmallDenseSet<const Var *, 16> own(given.begin(), given.end());
    bool isConstant = true, works = false;
    forEachNode(e, [&](Expr *node) {
      forEachBinder(node, [&](const Var *var) { own.insert(var); });
      if (auto *join = dyn_cast<Join>(node))
        for (const JoinPoint &point : join->points)
          own.insert(point.label);
      forEachOperand(node, [&](const Var *var) {
        isConstant &= var->isGlobal || own.contains(var) || memories.contains(var);
      });
      isConstant &= !isa<Jump>(node) || own.contains(cast<Jump>(node)->label);
    });
    forEachUsualNode(e, [&](Expr *node) {
      auto *app = dyn_cast<App>(node);
      auto *prim = dyn_cast<Prim>(node);
      auto *join = dyn_cast<Join>(node);
      works |= app || (join && join->recursive);
      isConstant &= !isObservable(node) && !(app && performsAction(app->args)) &&
                    !(prim && infoOf(prim->op).purity == Purity::Mutable) && !isa<CCall>(node);
      forEachOperand(node, [&](const Var *var) { isConstant &= !hasEffects.holds(var); });
    });
    return isConstant && works;
  }

  Var *addGlobal(StringRef name, Expr *value) {
    Var *global = build.var(name);
    makeGlobal(build, global, parent);
    added.push_back({global, value});
    return global;
  }

  Expr *recall(Memory memory) { return build.app(remember, {memory.cell, memory.compute}); }

  /// Makes a cell for a copy of `e`.
  Memory memorise(Expr *e, Renaming renamed = Renaming()) {
    if (!remember)
      added.push_back({remember = build.global("remember"), rememberFunction(build)});
    Block block(program);
    forEachNode(e, [&](Expr *node) {
      forEachOperand(node, [&](const Var *var) {
        if (memories.contains(var) && !renamed.contains(var))
          renamed[var] = var->rep == Rep::Lazy ? block.delay(recall(memories[var]))
                                               : block.run(recall(memories[var]));
      });
    });
    Expr *compute = build.lambda(build.var("unit"), block.finish(clone(build, e, renamed)));
    Memory memory{addGlobal("cell", build.prim(Op::RefNew, Atom::nullary(program.nil))),
                  addGlobal("constant", compute)};
    memory.cell->trait = Trait::Cache;
    return memory;
  }

  /// The value of a thunk or of a Bind, which yields a Value.
  void definition(const Var *var, Expr *&value) {
    if (isRepeated && isConstantWork(value))
      value = recall(memories[var] = memorise(value));
    else
      walk(value, true);
  }

  /// A jump that passes constants to a point that needs nothing else is a constant too.
  void jump(Expr *&e) {
    const Jump *target = cast<Jump>(e);
    const JoinPoint *point = callables.named(target->label)->point;
    auto isClosed = [](Atom atom) { return !atom.var() || atom.var()->isGlobal; };
    auto found = constantJumps.find(target->label);
    if (found == constantJumps.end() || !llvm::all_of(target->args, isClosed))
      return;
    auto &known = found->second;
    auto *same = llvm::find_if(known, [&](auto &other) { return other.arguments == target->args; });
    if (same == known.end()) {
      Renaming arguments;
      for (auto [parameter, argument] : llvm::zip(point->params, target->args))
        arguments[parameter] = argument;
      same = &known.emplace_back(target->args, memorise(point->body, arguments));
    }
    e = recall(same->memory);
  }

  /// `yieldsValue` says whether the result of `e` is one Value.
  void walk(Expr *&e, bool yieldsValue) {
    if (fails(e))
      return;
    auto *join = dyn_cast<Join>(e);
    llvm::SaveAndRestore outer(isRepeated,
                               isRepeated || isa<Lambda>(e) || (join && join->recursive));
    if (auto *lambda = dyn_cast<Lambda>(e)) {
      walk(lambda->body, lambda->results == Reps(Rep::Value) && !lambda->isAction());
    } else if (auto *let = dyn_cast<Let>(e)) {
      for (Binding &binding : let->bindings)
        if (isAllocation(binding.value) || let->recursive)
          walk(binding.value, true);
        else
          definition(binding.var, binding.value);
      walk(let->body, yieldsValue);
    } else if (auto *bind = dyn_cast<Bind>(e)) {
      if (bind->vars.size() == 1 && bind->vars.front()->rep == Rep::Value)
        definition(bind->vars.front(), bind->value);
      else
        walk(bind->value, false);
      walk(bind->body, yieldsValue);
    } else if (isa<Jump>(e)) {
      jump(e);
    } else if (isa<App>(e) && isRepeated && yieldsValue && isConstantWork(e)) {
      e = recall(memorise(e));
    } else {
      if (join && !join->recursive && isRepeated && yieldsValue &&
          isConstantWork(join->points.front().body, join->points.front().params))
        constantJumps.try_emplace(join->points.front().label);
      forEachChild(e, [&](Expr *&child) { walk(child, yieldsValue); });
    }
  }
};

} // namespace

void rememberConstants(PassContext &context) { Rememberer(context.program).run(); }

} // namespace hrc::opt
