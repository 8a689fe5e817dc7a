// Evaluates now what is sure to be evaluated later: a Let becomes a Bind, and an argument is
// evaluated before the call. Evaluated.cpp then finds that such a parameter is always a Value.
//
// The analysis runs backwards, and finds for each expression the variables that it must evaluate
// before it returns or does anything that is seen outside. So no evaluation moves across input or
// output. Code that fails or loops counts as evaluating everything: as in Haskell, a program that
// can fail in two ways may report either. `throwIO` is no such failure, for it starts with an
// effect. So does a handler, which also hides its action in a closure. Where a handler could see
// whether a reference was written before a failure, that write counts as an effect too.
//
// Data that is needed only after a local loop is not counted as needed before it. Evaluating it
// might unfold a list that the loop would have consumed as it went, as with the two halves of a
// `span`.
//
// Recursive functions start out as never returning, and their signatures are weakened until stable.
#include "codegen/opt/analysis/CallGraph.h"
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/SetVector.h"

namespace hrc::opt {

namespace {

struct Demand {
  /// Forgetting a variable is safe, and keeps the analysis linear.
  static constexpr size_t MaxVars = 48;

  SmallVector<Var *, 6> vars = {};
  bool diverges = false;
  bool hasEffect = false;

  static Demand failure() { return {.diverges = true}; }
  static Demand effect() { return {.hasEffect = true}; }

  bool has(const Var *var) const { return llvm::is_contained(vars, var); }
  void forget(Vars bound) {
    llvm::erase_if(vars, [&](Var *var) { return llvm::is_contained(bound, var); });
  }
  void add(Var *var) {
    if (vars.size() < MaxVars && !has(var))
      vars.push_back(var);
  }

  /// This, and afterwards `next`.
  void then(const Demand &next) {
    if (hasEffect)
      return;
    for (Var *var : next.vars)
      add(var);
    hasEffect = next.hasEffect && !diverges;
    diverges |= next.diverges;
  }

  /// This or `other`. Tells whether that is any weaker.
  bool orElse(const Demand &other) {
    if (other.diverges)
      return false;
    if (diverges) {
      *this = other;
      return true;
    }
    size_t before = vars.size();
    llvm::erase_if(vars, [&](Var *var) { return !other.has(var); });
    return std::exchange(hasEffect, hasEffect || other.hasEffect) != hasEffect ||
           vars.size() != before;
  }
};

/// Finds the variables that a recursive group uses on its way round, and not only on its way out.
class CycleSurvey {
public:
  explicit CycleSurvey(Expr *group) {
    if (auto *join = dyn_cast<Join>(group)) {
      for (const JoinPoint &point : join->points)
        cycle.insert(point.label);
      for (const JoinPoint &point : join->points)
        goesRound(point.body, false);
      return;
    }
    forEachBinder(group, [&](const Var *var) { cycle.insert(var); });
    for (const Binding &binding : cast<Let>(group)->bindings)
      goesRound(binding.value, false);
  }

  llvm::DenseSet<const Var *> used;

private:
  llvm::DenseSet<const Var *> cycle;

  bool goesRound(Expr *e, bool doesLater) {
    if (auto *bind = dyn_cast<Bind>(e)) {
      bool does = goesRound(bind->body, doesLater);
      return goesRound(bind->value, does || doesLater) || does;
    }
    if (auto *join = dyn_cast<Join>(e)) {
      for (const JoinPoint &point : join->points)
        if (goesRound(point.body, doesLater))
          cycle.insert(point.label);
      return goesRound(join->body, doesLater);
    }
    bool does = isa<Jump>(e) && cycle.contains(cast<Jump>(e)->label);
    forEachOperand(e, [&](const Var *var) { does |= cycle.contains(var); });
    if (does || doesLater)
      forEachOperand(e, [&](const Var *var) { used.insert(var); });
    forEachChild(e, [&](Expr *child) { does |= goesRound(child, doesLater); });
    return does;
  }
};

class Analysis {
public:
  explicit Analysis(Program &program) : callables(program), hasHandlers(catches(program)) {
    for (const Binding &global : program.globals)
      forEachNode(global.value, [&](Expr *e) { findNumber(e); });
    Graph references = referencesOf(program);
    for (const Component &component : reachableGlobals(program, references))
      solve(program, references, component);
  }

  Callables callables;
  /// Of calling a function, of jumping to a join point, or of evaluating a local thunk.
  VarMap<std::optional<Demand>> signatures;
  /// Whether a local thunk is evaluated by its scope.
  VarMap<bool> isNeeded;
  /// What to evaluate before entering a group of functions or a loop.
  llvm::DenseMap<const Expr *, SmallVector<Var *, 2>> neededByLoop;

private:
  bool hasHandlers;
  VarMap<bool> isNumber;
  llvm::DenseMap<const Expr *, std::unique_ptr<CycleSurvey>> surveys;

  void findNumber(const Expr *e) {
    const auto *prim = dyn_cast<Prim>(e);
    if (!prim ||
        !(isUnbox(prim->op) || (prim->op >= Op::IntegerToInt && prim->op <= Op::IntegerXor)))
      return;
    for (Atom operand : prim->args)
      if (const auto *eval = dyn_cast_or_null<Eval>(callables.definitionOf(operand));
          eval && eval->value.var())
        isNumber[eval->value.var()] = true;
  }

  const CycleSurvey *surveyOf(Expr *group) {
    std::unique_ptr<CycleSurvey> &survey = surveys[group];
    if (!survey)
      survey = std::make_unique<CycleSurvey>(group);
    return survey.get();
  }

  void solve(Program &program, const Graph &references, const Component &component) {
    llvm::DenseMap<unsigned, SmallVector<unsigned, 2>> users;
    llvm::SetVector<unsigned> pending;
    for (unsigned node : component.nodes) {
      assumeFailure(program.globals[node].var);
      pending.insert(node);
      for (unsigned target : references[node])
        users[target].push_back(node);
    }
    while (!pending.empty())
      if (unsigned node = pending.pop_back_val(); weaken(program.globals[node]))
        pending.insert_range(users[node]);
  }

  /// A signature is kept from one round of an outer recursion to the next, since it can only get
  /// weaker. Otherwise nested loops would take exponential time.
  void assumeFailure(const Var *name) {
    if (callables.named(name) && !signatures[name])
      signatures[name] = Demand::failure();
  }

  bool weaken(const Callable &callable, const CycleSurvey *cycle = nullptr) {
    Demand demand = of(callable.body());
    llvm::erase_if(demand.vars, [&](Var *var) {
      return cycle && !cycle->used.contains(var) && !isNumber[var] &&
             !llvm::is_contained(callable.params(), var);
    });
    // What a pure function does on the way, such as printing an error, has no place in the order.
    if (callable.lambda && !callable.lambda->isAction()) {
      demand.diverges |= neverReturns(callable.body());
      demand.hasEffect = false;
    }
    std::optional<Demand> &known = signatures[callable.name];
    return known && known->orElse(demand);
  }

  bool weaken(const Binding &binding) {
    if (const Callable *function = callables.named(binding.var))
      return weaken(*function);
    of(binding.value);
    return false;
  }

  Demand evaluating(Atom atom) {
    Var *var = atom.var();
    if (!var || var->isGlobal || var->rep != Rep::Lazy)
      return {};
    Demand demand{{var}};
    if (const std::optional<Demand> &thunk = signatures[var])
      demand.then({thunk->vars});
    return demand;
  }

  Demand entering(const Callable &callee, Atoms args) {
    const Demand signature = signatures[callee.name].value_or(Demand::effect());
    Demand demand;
    for (auto [param, arg] : llvm::zip(callee.params(), args))
      if (signature.has(param))
        demand.then(evaluating(arg));
    Demand rest = signature;
    rest.forget(callee.params());
    demand.then(rest);
    return demand;
  }

  Demand call(const App *e) {
    const Callable *callee = callables.named(e->callee.var());
    if (callee && e->args.size() < callee->params().size())
      return {};
    Demand demand = callee ? entering(*callee, e->args) : evaluating(e->callee);
    if (performsAction(e->args) && !callables.calledBy(e))
      demand.then(Demand::effect());
    return demand;
  }

  /// Solves a group of functions or join points, and then analyses its scope.
  Demand group(Expr *e, Vars names, bool isRecursive, Expr *scope) {
    for (const Var *name : names)
      assumeFailure(name);
    for (bool again = true; std::exchange(again, false);)
      for (const Var *name : names)
        if (const Callable *member = callables.named(name))
          again |= weaken(*member, isRecursive ? surveyOf(e) : nullptr) && isRecursive;
    Demand demand = of(scope);
    demand.forget(names);
    if (isRecursive && !demand.diverges)
      neededByLoop[e].assign(demand.vars.begin(), demand.vars.end());
    else
      neededByLoop.erase(e);
    return demand;
  }

  Demand let(Let *e) {
    const Binding &first = e->bindings.front();
    if (!e->recursive && !isAllocation(first.value)) {
      signatures[first.var] = of(first.value);
      Demand demand = of(e->body);
      isNeeded[first.var] = demand.has(first.var);
      demand.forget(first.var);
      return demand;
    }
    auto names = llvm::to_vector(llvm::map_range(e->bindings, [](Binding b) { return b.var; }));
    Demand demand = group(e, names, e->recursive, e->body);
    for (const Binding &binding : e->bindings)
      if (!isAllocation(binding.value))
        of(binding.value);
    return demand;
  }

  Demand caseOf(Case *e) {
    Demand demand = Demand::failure();
    for (const Alt &alt : e->alts) {
      Demand branch = of(alt.body);
      branch.forget(alt.fields);
      demand.orElse(branch);
    }
    if (e->fallback)
      demand.orElse(of(e->fallback));
    return demand;
  }

  Demand of(Expr *e) {
    switch (e->kind) {
    case Kind::Return:
    case Kind::Construct:
    case Kind::String:
      return {};
    case Kind::Prim: {
      Op op = cast<Prim>(e)->op;
      return {.hasEffect =
                  infoOf(op).purity == Purity::Effect || (hasHandlers && op == Op::RefWrite)};
    }
    case Kind::Eval:
      return evaluating(cast<Eval>(e)->value);
    case Kind::App:
      return call(cast<App>(e));
    case Kind::CCall:
      return {.hasEffect = cast<CCall>(e)->function->purity == Purity::Effect};
    case Kind::Lambda:
      of(cast<Lambda>(e)->body);
      return {};
    case Kind::Let:
      return let(cast<Let>(e));
    case Kind::Bind: {
      Demand demand = of(cast<Bind>(e)->value), rest = of(cast<Bind>(e)->body);
      rest.forget(cast<Bind>(e)->vars);
      demand.then(rest);
      return demand;
    }
    case Kind::Case:
      return caseOf(cast<Case>(e));
    case Kind::Join: {
      auto *join = cast<Join>(e);
      auto labels = llvm::map_range(join->points, [](JoinPoint point) { return point.label; });
      return group(e, llvm::to_vector(labels), join->recursive, join->body);
    }
    case Kind::Jump:
      return entering(*callables.named(cast<Jump>(e)->label), cast<Jump>(e)->args);
    case Kind::Fail:
    case Kind::Unreachable:
      return Demand::failure();
    }
    llvm_unreachable("invalid Kind");
  }
};

class Rewriter {
public:
  explicit Rewriter(PassContext &context) : build(context.build), analysis(context.program) {}

  void rewrite(Expr *&e) {
    forEachChild(e, [&](Expr *&child) { rewrite(child); });
    if (const Callable *callee = analysis.callables.calledBy(e))
      e = byValue(e, *callee);
    else if (auto found = analysis.neededByLoop.find(e); found != analysis.neededByLoop.end())
      e = before(e, found->second);
    else if (auto *let = dyn_cast<Let>(e); let && analysis.isNeeded[let->bindings.front().var])
      e = eager(let);
  }

private:
  Builder build;
  Analysis analysis;

  Expr *eager(Let *e) {
    const Binding &binding = e->bindings.front();
    binding.var->rep = Rep::Value;
    return build.bind(binding.var, binding.value, e->body);
  }

  /// The simplifier passes the evaluated forms on into the loop.
  Expr *before(Expr *loop, Vars needed) {
    Block block(build.program);
    for (Var *var : needed)
      block.force(var);
    return block.finish(loop);
  }

  Expr *byValue(Expr *call, const Callable &callee) {
    const std::optional<Demand> &signature = analysis.signatures[callee.name];
    if (!signature || callee.escapes)
      return call;
    Block block(build.program);
    SmallVector<Atom> args(argumentsOfCall(call));
    for (auto [param, arg] : llvm::zip(callee.params(), args))
      if (signature->has(param))
        arg = block.force(arg);
    return ArrayRef(args) == argumentsOfCall(call) ? call : block.finish(callee.call(build, args));
  }
};

} // namespace

void evaluateStrictly(PassContext &context) {
  Rewriter rewriter(context);
  for (Binding &global : context.program.globals)
    rewriter.rewrite(global.value);
}

} // namespace hrc::opt
