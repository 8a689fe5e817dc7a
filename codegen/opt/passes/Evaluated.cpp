// Finds the parameters, fields and results that always hold a Value, so that reading them needs no
// test, and computes on the spot each thunk that is cheap and total once that is known:
//
//   count n = ... let m = n + 1 in count m ...
//
// Here `n` is a Value if `m` is, and `m` can be one if `n` is. So everything is assumed to be a
// Value, and laziness spreads from the real thunks along the flow of data through the program.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

namespace {

/// The largest thunk, by `sizeOf`, that is run although it may not be needed.
constexpr unsigned MaxSpeculated = 24;

/// Whether `e` is small, and neither fails nor calls. If so, lists the variables that it evaluates.
bool isCheap(Expr *e, unsigned &room, SmallVector<Var *> &evaluated) {
  if (ownSize(e) > room || isa<App, CCall, Fail, Unreachable, String>(e))
    return false;
  room -= ownSize(e);
  if (auto *prim = dyn_cast<Prim>(e))
    return isTotal(prim);
  if (auto *eval = dyn_cast<Eval>(e); eval && eval->value.var())
    evaluated.push_back(eval->value.var());
  if (auto *let = dyn_cast<Let>(e))
    return !let->recursive && isCheap(let->body, room, evaluated);
  if (auto *join = dyn_cast<Join>(e); join && join->recursive)
    return false;
  bool all = true;
  if (!isa<Lambda>(e))
    forEachChild(e, [&](Expr *child) { all = all && isCheap(child, room, evaluated); });
  return all;
}

class Marker {
public:
  explicit Marker(PassContext &context) : build(context.build), callables(context.program) {}

  void run() {
    Program &program = build.program;
    // The runtime makes lists too.
    for (const Var *field : fieldsOf(program.cons))
      isLazy.set(field);
    for (const Binding &global : program.globals)
      value(global);

    for (Callable &callable : callables) {
      settle(callable.params());
      if (!callable.lambda)
        continue;
      settle(resultsOf(callable));
      auto reps = llvm::map_range(resultsOf(callable), [](const Var *var) { return var->rep; });
      callable.lambda->results = build.copy<Rep>(llvm::to_vector(reps));
    }
    for (auto [con, vars] : fields) {
      settle(vars);
      // The program owns its constructors, and shows them as constant only to its readers.
      for (auto [field, var] : llvm::zip(con->fields, vars))
        const_cast<Field &>(field).rep = var->rep;
    }
    for (Binding &global : program.globals)
      rewrite(global.value);
  }

private:
  Builder build;
  Callables callables;
  Implications isLazy;
  /// Variables that stand for the fields of a constructor, and for the results of a function.
  llvm::DenseMap<const Constructor *, Vars> fields;
  VarMap<Vars> results;

  Vars fieldsOf(const Constructor *con) {
    auto [entry, isNew] = fields.try_emplace(con);
    if (isNew)
      entry->second = build.fieldVars(con);
    return entry->second;
  }

  Vars resultsOf(const Callable &function) {
    Vars &vars = results[function.name];
    if (vars.empty()) {
      auto named = [&](Rep rep) { return build.var("", rep); };
      vars = build.copy<Var *>(llvm::to_vector(llvm::map_range(function.lambda->results, named)));
    }
    return vars;
  }

  template <class Sources> void flow(const Sources &sources, Vars targets) {
    for (auto [source, target] : llvm::zip(sources, targets))
      if (Atom atom = source; atom.rep() == Rep::Lazy)
        isLazy.add(atom.var(), target);
  }

  void makeLazy(Vars vars) {
    for (const Var *var : vars)
      isLazy.set(var);
  }

  void value(const Binding &binding, bool maySpeculate = false) {
    if (const Callable *function = callables.named(binding.var)) {
      if (function->escapes)
        makeLazy(function->params());
      return walk(function->body(), resultsOf(*function));
    }
    walk(binding.value, {});
    if (isAllocation(binding.value))
      return;
    unsigned room = MaxSpeculated;
    SmallVector<Var *> evaluated;
    if (!maySpeculate || !isCheap(binding.value, room, evaluated))
      return isLazy.set(binding.var);
    for (Var *var : evaluated)
      flow(Vars(var), binding.var);
  }

  void call(const Expr *e, Vars targets) {
    if (const Callable *callee = callables.calledBy(e)) {
      flow(argumentsOfCall(e), callee->params());
      if (callee->lambda)
        flow(resultsOf(*callee), targets);
    } else if (performsAction(argumentsOfCall(e))) {
      makeLazy(targets);
    }
  }

  /// What `e` yields goes to `targets`, if there are any.
  void walk(Expr *e, Vars targets) {
    if (auto *ret = dyn_cast<Return>(e)) {
      flow(ret->values, targets);
    } else if (isa<App, Jump>(e)) {
      call(e, targets);
    } else if (auto *prim = dyn_cast<Prim>(e)) {
      if (llvm::is_contained(infoOf(prim->op).results, Rep::Lazy))
        makeLazy(targets);
    } else if (auto *construct = dyn_cast<Construct>(e)) {
      flow(construct->args, fieldsOf(construct->con));
    } else if (auto *lambda = dyn_cast<Lambda>(e)) {
      makeLazy(lambda->params);
      walk(lambda->body, {});
    } else if (auto *let = dyn_cast<Let>(e)) {
      for (const Binding &binding : let->bindings)
        value(binding, !let->recursive);
      walk(let->body, targets);
    } else if (auto *bind = dyn_cast<Bind>(e)) {
      walk(bind->value, bind->vars);
      walk(bind->body, targets);
    } else {
      if (auto *match = dyn_cast<Case>(e))
        for (const Alt &alt : match->alts)
          if (alt.con)
            flow(fieldsOf(alt.con), alt.fields);
      forEachChild(e, [&](Expr *child) { walk(child, targets); });
    }
  }

  void settle(Vars vars) {
    for (Var *var : vars)
      if (var->rep == Rep::Lazy && !isLazy.holds(var))
        var->rep = Rep::Value;
  }

  void rewrite(Expr *&e) {
    if (auto *let = dyn_cast<Let>(e)) {
      const Binding &first = let->bindings.front();
      if (!isAllocation(first.value) && !isLazy.holds(first.var))
        e = build.bind(first.var, first.value, let->body);
    }
    if (auto *bind = dyn_cast<Bind>(e))
      settle(bind->vars);
    if (auto *match = dyn_cast<Case>(e))
      for (const Alt &alt : match->alts)
        settle(alt.fields);
    forEachChild(e, [&](Expr *&child) { rewrite(child); });
  }
};

} // namespace

void markEvaluated(PassContext &context) { Marker(context).run(); }

} // namespace hrc::opt
