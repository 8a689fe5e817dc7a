// Makes a global of each group of local functions that is only ever called. What it captured is
// passed as arguments, so no closure is allocated for it.
//
// A thunk or a function that calls it has to capture those arguments in its place. So a group that
// is called from such code is lifted only if it captures little.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/SetVector.h"

namespace hrc::opt {

namespace {

constexpr size_t MaxParameters = 14;
constexpr size_t MaxCapturedByCallers = 3;

class Lifter {
public:
  explicit Lifter(PassContext &context) : build(context.build), callables(context.program) {}

  void run() {
    for (Binding &global : build.program.globals) {
      parent = global.var;
      survey(global.value, 0);
      rewrite(global.value);
    }
    llvm::append_range(build.program.globals, lifted);
  }

private:
  struct Info {
    unsigned order = 0;        ///< Of its binder in the walk; binders further out come first.
    unsigned closures = 0;     ///< How many closures its binder is in.
    bool isCaptured = false;   ///< Some use is in a closure that its binder is outside of.
    std::optional<Vars> extra; ///< If it is lifted, the arguments that its calls gain.
  };

  Builder build;
  Callables callables;
  VarMap<Info> info;
  unsigned order = 0;
  const Var *parent = nullptr;
  std::vector<Binding> lifted;

  bool isOnlyCalled(const Let *e) {
    return llvm::all_of(e->bindings, [&](const Binding &binding) {
      const Callable *function = callables.named(binding.var);
      return function && !function->escapes;
    });
  }

  void survey(Expr *e, unsigned closures) {
    forEachBinder(e, [&](Var *var) { info[var] = {++order, closures, false, {}}; });
    forEachOperand(e, [&](Var *var) { info[var].isCaptured |= info[var].closures != closures; });
    auto *let = dyn_cast<Let>(e);
    if (!let)
      return forEachChild(e, [&](Expr *child) { survey(child, closures + isa<Lambda>(e)); });
    bool needsClosure = !isOnlyCalled(let);
    for (const Binding &binding : let->bindings) {
      if (needsClosure) {
        survey(binding.value, closures + 1);
        continue;
      }
      forEachBinder(binding.value, [&](Var *var) { info[var] = {++order, closures, false, {}}; });
      survey(cast<Lambda>(binding.value)->body, closures);
    }
    survey(let->body, closures);
  }

  /// The locals from outside the group that it uses, once the groups around it are lifted.
  SmallVector<Var *> capturedBy(const Let *e) {
    llvm::SmallSetVector<Var *, 8> captured;
    unsigned first = info[e->bindings.front().var].order;
    auto capture = [&](Var *var) {
      if (const std::optional<Vars> &extra = info[var].extra)
        captured.insert_range(*extra);
      else if (!var->isGlobal && info[var].order < first)
        captured.insert(var);
    };
    for (const Binding &binding : e->bindings)
      forEachNode(binding.value, [&](Expr *node) { forEachOperand(node, capture); });
    return {captured.begin(), captured.end()};
  }

  bool pays(const Let *e, size_t captured) {
    return llvm::all_of(e->bindings, [&](const Binding &binding) {
      size_t count = cast<Lambda>(binding.value)->params.size() + captured;
      return captured <= (info[binding.var].isCaptured ? MaxCapturedByCallers : MaxParameters) &&
             (captured == 0 || count <= MaxParameters);
    });
  }

  void lift(Let *e, Vars captured) {
    for (const Binding &binding : e->bindings) {
      info[binding.var].extra = build.copy(captured);
      makeGlobal(build, binding.var, parent);
    }
    for (const Binding &binding : e->bindings) {
      auto *lambda = cast<Lambda>(binding.value);
      rewrite(lambda->body);
      SmallVector<Var *> params = freshVars(build, captured);
      llvm::DenseMap<const Var *, Atom> renamed;
      for (auto [from, to] : llvm::zip(captured, params))
        renamed[from] = to;
      renameAll(lambda, renamed);
      llvm::append_range(params, lambda->params);
      lambda->params = build.copy<Var *>(params);
      lifted.push_back(binding);
    }
  }

  /// A function that is not ordinary may only be called, so it cannot become an argument.
  bool mayPass(const Var *var) {
    const Callable *function = callables.named(var);
    return !function || function->lambda->isOrdinary();
  }

  void rewrite(Expr *&e) {
    for (Let *let; (let = dyn_cast<Let>(e)) && isOnlyCalled(let); e = let->body) {
      SmallVector<Var *> captured = capturedBy(let);
      if (!pays(let, captured.size()) ||
          !llvm::all_of(captured, [&](const Var *var) { return mayPass(var); }))
        break;
      lift(let, captured);
    }
    if (auto *app = dyn_cast<App>(e); app && app->callee.var()) {
      if (const std::optional<Vars> &extra = info[app->callee.var()].extra) {
        SmallVector<Atom> args = atomsOf(*extra);
        llvm::append_range(args, app->args);
        app->args = build.copy<Atom>(args);
      }
    }
    forEachChild(e, [&](Expr *&child) { rewrite(child); });
  }
};

} // namespace

void liftLambdas(PassContext &context) { Lifter(context).run(); }

} // namespace hrc::opt
