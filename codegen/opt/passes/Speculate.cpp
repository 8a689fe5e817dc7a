// Tries a small thunk at run time before allocating it:
//
//   let t = thunk (x + 1)    becomes    t <- if x is evaluated then x + 1 else thunk (x + 1)
//
// The attempt is a copy of the thunk's code that gives up wherever the original would run another
// thunk or fail. So it is total and takes bounded time, and laziness is kept. Much data that cannot
// be proved evaluated is so in practice, and a value costs far less than a thunk and its update.
//
// A tail call is attempted too if the callee's own code is of this kind, as that of `map` is. Such
// a producer then makes two cells for each thunk, and wastes at most one.
//
// Code that runs once, or only on the way to a failure, is not worth the copy.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/Support/SaveAndRestore.h"

namespace hrc::opt {

namespace {

/// The largest attempt, by `sizeOf`.
constexpr unsigned MaxSize = 70;

/// Whether a test on its operands can make the primitive total and cheap.
bool isGuardable(const Prim *e) { return isDivision(e->op) || isIntegerArithmetic(e->op); }

class Speculator {
public:
  explicit Speculator(PassContext &context)
      : context(context), build(context.build), callables(context.program) {
    for (Binding &global : context.program.globals)
      if (global.var != context.program.entry)
        unreached[global.var] = &global;
  }

  /// Attempts are copied from the code as it was, so thunks are replaced only at the end.
  void rewrite() {
    walk(cast<Lambda>(callables.definitionOf(context.program.entry))->body, true);
    while (!pending.empty()) {
      Expr *&value = pending.back()->value;
      pending.pop_back();
      if (auto *lambda = dyn_cast<Lambda>(value); !lambda || !neverReturns(lambda->body))
        walk(value, true);
    }
    for (const Change &change : llvm::reverse(changes))
      apply(change);
  }

private:
  struct Change {
    Expr **place;
    Expr *attempt;
    Var *giveUp;
  };

  PassContext &context;
  Builder build;
  Callables callables;
  std::deque<Change> changes;
  VarMap<Binding *> unreached;
  std::vector<Binding *> pending;
  bool isRepeated = false; ///< Whether the walk is inside a function or a loop.
  unsigned room = 0;
  /// Each run of Lets has a number. A thunk that was made in the current one is sure to be still a
  /// thunk.
  unsigned run = 1, runCount = 1;
  VarMap<unsigned> madeIn;

  bool spend(Expr *e) {
    unsigned size = std::max(ownSize(e), 1U);
    if (size > room)
      return false;
    room -= size;
    return true;
  }

  /// Pays for code that the attempt only allocates.
  bool spendAll(Expr *e) {
    bool all = spend(e);
    forEachChild(e, [&](Expr *child) { all = all && spendAll(child); });
    return all;
  }

  bool isSimpleStep(Expr *e) {
    if (auto *eval = dyn_cast<Eval>(e); eval && eval->value.var())
      return madeIn[eval->value.var()] != run;
    auto *prim = dyn_cast<Prim>(e);
    return isa<Eval, Return, Construct>(e) || (prim && (isTotal(prim) || isGuardable(prim)));
  }

  /// Whether `e` fits in the room that is left, and has no loop and at most one level of calls.
  bool canAttempt(Expr *e, bool mayCall) {
    if (fails(e))
      return true;
    if (isa<Lambda>(e))
      return spendAll(e);
    if (!spend(e))
      return false;
    if (auto *let = dyn_cast<Let>(e))
      return llvm::all_of(let->bindings, [&](Binding b) { return spendAll(b.value); }) &&
             canAttempt(let->body, mayCall);
    if (auto *bind = dyn_cast<Bind>(e))
      return isSimpleStep(bind->value) && spend(bind->value) && canAttempt(bind->body, mayCall);
    if (isa<App>(e)) {
      const Callable *callee = callables.calledBy(e);
      return mayCall && callee && callee->name->isGlobal && canAttempt(callee->body(), false);
    }
    if (auto *join = dyn_cast<Join>(e); join && join->recursive)
      return false;
    bool all = isa<Case, Join, Jump>(e) || isSimpleStep(e);
    forEachChild(e, [&](Expr *child) { all = all && canAttempt(child, mayCall); });
    return all;
  }

  /// Makes the copy `e` jump to `giveUp` where it cannot go on.
  void guard(Expr *&e, Var *giveUp) {
    auto *bind = dyn_cast<Bind>(e);
    Expr *step = bind ? bind->value : e;
    if (fails(e)) {
      e = build.jump(giveUp);
    } else if (auto *eval = dyn_cast<Eval>(e)) {
      e = build.ret(eval->value);
    } else if (auto *app = dyn_cast<App>(e)) {
      const Callable *callee = callables.calledBy(app);
      llvm::DenseMap<const Var *, Atom> arguments;
      for (auto [param, arg] : llvm::zip(callee->params(), app->args))
        arguments[param] = arg;
      e = clone(build, callee->body(), arguments);
      guard(e, giveUp);
    } else if (bind || isa<Let>(e)) {
      guard(bind ? bind->body : cast<Let>(e)->body, giveUp);
    } else if (isa<Case, Join>(e)) {
      forEachChild(e, [&](Expr *&child) { guard(child, giveUp); });
    }
    if (e == bind || e == step)
      test(e, step, giveUp);
  }

  static Atom guardOf(const Prim *e, Block &block) {
    if (isDivision(e->op))
      return block.prim(Op::IntLt, {Atom::rawInt(0), e->args[1]});
    Atom areSmall = block.prim(Op::BothImmediate, e->args);
    if (e->op == Op::IntegerMul)
      return areSmall;
    Atom isPositive = block.prim(Op::IntegerLt, {Atom::integer(0), e->args[1]});
    return block.prim(Op::IntAnd, {areSmall, isPositive});
  }

  /// Puts the test that `step` needs in front of `e`, which starts with it.
  void test(Expr *&e, Expr *step, Var *giveUp) {
    Block block(build.program);
    Atom passes;
    if (auto *eval = dyn_cast<Eval>(step); eval && eval->value.rep() == Rep::Lazy) {
      Atom peeked = block.prim(Op::Peek, eval->value);
      passes = block.prim(Op::IsValue, peeked);
      cast<Bind>(e)->value = build.prim(Op::AsValue, peeked);
    } else if (auto *prim = dyn_cast<Prim>(step); prim && !isTotal(prim)) {
      passes = guardOf(prim, block);
    } else {
      return;
    }
    e = block.finish(build.ifThenElse(passes, e, build.jump(giveUp)));
  }

  void walk(Expr *&e, bool mayCall) {
    if (fails(e))
      return;
    forEachOperand(e, [&](const Var *var) {
      if (Binding *global = std::exchange(unreached[var], nullptr))
        pending.push_back(global);
    });
    auto *join = dyn_cast<Join>(e);
    llvm::SaveAndRestore outer(isRepeated,
                               isRepeated || isa<Lambda>(e) || (join && join->recursive));
    auto *let = dyn_cast<Let>(e);
    Expr *value = isRepeated && let && !let->recursive ? let->bindings.front().value : nullptr;
    room = std::clamp<int64_t>(context.growthLeft, 0, MaxSize);
    if (unsigned before = room;
        value && !isAllocation(value) && canAttempt(value, mayCall) && !neverReturns(value)) {
      context.growthLeft -= before - room;
      Change &change = changes.emplace_back(Change{&e, clone(build, value), build.var("lazily")});
      guard(change.attempt, change.giveUp);
      llvm::SaveAndRestore sameRun(run);
      walk(change.attempt, false);
    } else if (value && !isAllocation(value)) {
      madeIn[let->bindings.front().var] = run;
    }
    unsigned here = run;
    forEachChild(e, [&](Expr *&child) {
      run = let && &child == &let->body ? here : ++runCount;
      walk(child, mayCall);
    });
  }

  void apply(const Change &change) {
    auto *let = cast<Let>(*change.place);
    Binding &binding = let->bindings.front();
    Var *result = std::exchange(binding.var, build.varLike(binding.var, Rep::Lazy));
    Expr *rest = std::exchange(let->body, build.ret(Atom(binding.var)));
    *change.place = build.bind(result, build.join(change.giveUp, {}, let, change.attempt), rest);
  }
};

} // namespace

void speculate(PassContext &context) { Speculator(context).rewrite(); }

} // namespace hrc::opt
