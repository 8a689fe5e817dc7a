// Moves a computation out of the functions that it does not depend on, so that their calls share
// it:
//
//   filter (\ y -> y < length xs) ys     becomes     let n = length xs in filter (\ y -> y < n) ys
//
// It becomes a thunk, so it still runs only if it is needed. Only numbers and tables move. A shared
// list could stay alive whole, where the source makes and drops it a cell at a time. But a list
// that looks itself up, as `primes = 2 : filter (\ n -> ... primes ...) [3 ..]` does, stays alive
// whole in any case. It is a table too.
//
// It runs first, while an expression is still one piece of the tree.
#include "codegen/opt/analysis/CallGraph.h"
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/analysis/Occurrences.h"

namespace hrc::opt {

namespace {

constexpr unsigned MaxSize = 300;

bool takesNumbers(Op op) { return isUnbox(op) || (op >= Op::IntegerToInt && op <= Op::IntegerXor); }

class Floater {
public:
  explicit Floater(PassContext &context) : build(context.build), program(context.program) {
    for (Binding &global : program.globals) {
      countOccurrences(context, global.value, occurrences);
      if (isAllocation(global.value))
        global.var->rep = Rep::Value;
    }
    Graph references = referencesOf(program);
    for (auto [global, targets] : llvm::zip(program.globals, references)) {
      if (global.var->trait == Trait::Traces)
        isTraced.set(global.var);
      for (unsigned target : targets)
        isTraced.add(program.globals[target].var, global.var);
    }
  }

  void run() {
    for (Binding &global : program.globals) {
      parent = global;
      findNumbers(global.value);
      walk(global.value, global.value);
      for (auto [place, let] : llvm::reverse(moves))
        let->body = std::exchange(*place, let);
      moves.clear();
    }
    llvm::append_range(program.globals, constants);
  }

private:
  struct Move {
    Expr **place;
    Let *let;
  };

  Builder build;
  Program &program;
  Occurrences occurrences;
  Binding parent = {};
  Implications isTraced; ///< Sharing it would change what `trace` prints.
  VarMap<bool> isNumber;
  VarMap<unsigned> levels;      ///< How many of `outside` a variable's binder is in.
  SmallVector<Expr **> outside; ///< For each enclosing function, the place just outside it.
  std::vector<Move> moves;
  std::vector<Binding> constants;

  void findNumbers(Expr *e) {
    forEachChild(e, [&](Expr *child) { findNumbers(child); });
    if (auto *prim = dyn_cast<Prim>(e); prim && takesNumbers(prim->op))
      forEachOperand(e, [&](const Var *var) { isNumber[var] = true; });
    auto *bind = dyn_cast<Bind>(e);
    auto *eval = bind ? dyn_cast<Eval>(bind->value) : nullptr;
    if (eval && eval->value.var() && isNumber[bind->vars.front()])
      isNumber[eval->value.var()] = true;
  }

  static bool makesTable(Expr *e) {
    while (auto *let = dyn_cast<Let>(e))
      e = let->body;
    auto *app = dyn_cast<App>(e);
    Var *callee = app ? app->callee.var() : nullptr;
    if (callee && callee->trait == Trait::Apply)
      callee = app->args.front().var();
    return callee && callee->trait == Trait::MakesTable;
  }

  /// The level that `e` could move out to. The present one if that would not pay.
  unsigned levelOf(Expr *e) {
    llvm::SmallDenseSet<const Var *, 16> own;
    unsigned level = 0;
    bool calls = false, mustStay = false;
    forEachNode(e, [&](Expr *node) {
      forEachBinder(node, [&](const Var *var) { own.insert(var); });
      forEachOperand(node, [&](const Var *var) {
        mustStay |= isTraced.holds(var);
        if (!var->isGlobal && !own.contains(var))
          level = std::max(level, levels[var]);
      });
      auto *app = dyn_cast<App>(node);
      auto *prim = dyn_cast<Prim>(node);
      calls |= app != nullptr;
      mustStay |= isa<CCall>(node) || (app && performsAction(app->args)) ||
                  (prim && infoOf(prim->op).purity >= Purity::Mutable);
    });
    return calls && !mustStay ? level : outside.size();
  }

  /// Replaces the value of `var` by the evaluation of a thunk further out, if it can.
  bool tryToMove(const Var *var, Expr *&value) {
    if (outside.empty() || !(isNumber[var] || makesTable(value)) || !isSmall(value, MaxSize))
      return false;
    unsigned level = levelOf(value);
    if (level >= outside.size())
      return false;
    Binding binding{build.varLike(var, Rep::Lazy), value};
    value = build.eval(binding.var);
    move(build.let(binding.var, binding.value, nullptr), level);
    return true;
  }

  void move(Let *let, unsigned level) {
    // Outside a global function there is only the top level.
    bool becomesGlobal = isa<Lambda>(parent.value) && level == 0;
    for (const Binding &binding : let->bindings) {
      levels[binding.var] = level;
      if (becomesGlobal)
        makeGlobal(build, binding.var, parent.var);
    }
    if (becomesGlobal)
      llvm::append_range(constants, let->bindings);
    else
      moves.push_back({outside[level], let});
  }

  /// Whether a function in `e`, other than the one that `build` calls once, mentions `table`.
  bool looksUp(Expr *e, const Var *table) {
    if (isa<Lambda>(e))
      return mentions(e, table);
    auto *let = dyn_cast<Let>(e);
    bool found = false;
    forEachChild(e, [&](Expr *child) {
      bool isBuilt = let && child == let->bindings[0].value && isa<Lambda>(child) &&
                     occurrences[let->bindings[0].var].isBuilt;
      found = found || looksUp(isBuilt ? cast<Lambda>(child)->body : child, table);
    });
    return found;
  }

  /// Moves a recursive group that holds a table.
  bool tryToMove(const Let *group) {
    Let *values = build.letRec(group->bindings, build.unreachable());
    auto isTable = [&](Binding binding) {
      return !isa<Lambda>(binding.value) && looksUp(values, binding.var);
    };
    if (outside.empty() || !isSmall(values, MaxSize) || llvm::none_of(group->bindings, isTable))
      return false;
    unsigned level = levelOf(values);
    if (level < outside.size())
      move(values, level);
    return level < outside.size();
  }

  /// `statement` is the place of `e`, or of the Let that binds it.
  void walk(Expr *&e, Expr *&statement) {
    if (isa<Lambda>(e))
      outside.push_back(&statement);
    forEachBinder(e, [&](const Var *var) { levels[var] = outside.size(); });

    if (auto *let = dyn_cast<Let>(e)) {
      if (let->recursive && tryToMove(let)) {
        e = let->body;
        return walk(e, e);
      }
      // A group is not in scope just outside itself.
      for (const Binding &binding : let->bindings)
        levels[binding.var] += let->recursive;
      for (Binding &binding : let->bindings)
        if (isAllocation(binding.value) || let->recursive || !tryToMove(binding.var, binding.value))
          walk(binding.value, isa<Lambda>(binding.value) ? e : binding.value);
      for (const Binding &binding : let->bindings)
        levels[binding.var] -= let->recursive;
      return walk(let->body, let->body);
    }
    auto *bind = dyn_cast<Bind>(e);
    if (bind && bind->vars.size() == 1 && bind->vars.front()->rep == Rep::Value)
      tryToMove(bind->vars.front(), bind->value);
    forEachChild(e, [&](Expr *&child) { walk(child, child); });
    if (isa<Lambda>(e))
      outside.pop_back();
  }
};

} // namespace

void floatInvariants(PassContext &context) { Floater(context).run(); }

} // namespace hrc::opt
