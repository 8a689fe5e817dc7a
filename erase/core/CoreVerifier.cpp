// Checks the invariants that Core.h states: scopes, representations, and where jumps may stand.
#include "erase/core/Core.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Twine.h"

using namespace llvm;

namespace hrc::core {

namespace {

class Verifier {
public:
  explicit Verifier(const Program &program) : program(program), states(program.varCount) {}

  std::string run() {
    for (const Binding &global : program.globals) {
      current = global.var;
      declare(global);
    }
    for (const Binding &global : program.globals) {
      current = global.var;
      require(global.var->isGlobal, "is not marked as global", global.var);
      bindingValue(global);
    }
    const Lambda *entry = program.entry ? states[program.entry->id].function : nullptr;
    require(entry && entry->params.size() == 1 && entry->isAction() && entry->isOrdinary(),
            "the entry is not an action");
    return problem;
  }

private:
  struct State {
    bool wasBound = false, inScope = false;
    const Lambda *function = nullptr;
    const JoinPoint *point = nullptr;
    unsigned region = 0; ///< Of a label: the tail context that its Join is in.
  };

  /// Where an expression stands: what it must yield, and which labels it may jump to.
  struct Place {
    Reps results;
    unsigned region;
  };

  const Program &program;
  std::vector<State> states;
  DenseSet<const Expr *> seen;
  const Var *current = nullptr;
  unsigned regions = 0;
  std::string problem;

  bool require(bool holds, const Twine &message, const Var *culprit = nullptr) {
    if (holds || !problem.empty())
      return holds;
    if (current)
      problem = ("in " + current->name + ": ").str();
    if (culprit)
      problem += ("`" + culprit->name + "` ").str();
    problem += message.str();
    return false;
  }

  static SmallVector<Rep> repsOf(Vars vars) {
    return to_vector(map_range(vars, [](const Var *var) { return var->rep; }));
  }

  void declare(Vars vars) {
    for (const Var *var : vars) {
      State &state = states[var->id];
      require(!state.wasBound, "is bound twice", var);
      state.wasBound = state.inScope = true;
    }
  }

  void declare(const Binding &binding) {
    declare(binding.var);
    states[binding.var->id].function = dyn_cast<Lambda>(binding.value);
    require(binding.var->rep == (isAllocation(binding.value) ? Rep::Value : Rep::Lazy),
            "has the wrong representation for its value", binding.var);
  }

  void forget(Vars vars) {
    for (const Var *var : vars)
      states[var->id].inScope = false;
  }

  void under(Vars vars, const Expr *body, Place place) {
    declare(vars);
    expr(body, place);
    forget(vars);
  }

  void operand(Atom atom, Rep want) {
    const Var *var = atom.var();
    require(fits(atom.rep(), want), "is an operand with the wrong representation", var);
    if (!var)
      return;
    const State &state = states[var->id];
    require(state.inScope && !state.point, "is not in scope", var);
    require(!state.function || state.function->isOrdinary(), "may only be called", var);
  }

  void operands(Atoms atoms, Reps want, StringRef of) {
    if (require(atoms.size() == want.size(), "wrong number of operands for " + of))
      for (auto [atom, rep] : zip(atoms, want))
        operand(atom, rep);
  }

  void yields(Reps have, Place place, StringRef what) {
    require(have.size() == place.results.size() && all_of_zip(have, place.results, fits),
            what + " yields the wrong results");
  }

  void function(const Lambda *lambda) {
    if (!require(!lambda->params.empty(), "a function has no parameters"))
      return;
    require(!is_contained(repsOf(lambda->params.drop_back()), Rep::World),
            "the world is not the last parameter");
    under(lambda->params, lambda->body, {lambda->results, ++regions});
  }

  void bindingValue(const Binding &binding) {
    if (const auto *lambda = dyn_cast<Lambda>(binding.value))
      function(lambda);
    else
      expr(binding.value, {Rep::Value, ++regions});
  }

  void app(const App *e, Place place) {
    if (!require(!e->args.empty(), "a call has no arguments"))
      return;
    const Var *callee = e->callee.var();
    const Lambda *known = callee ? states[callee->id].function : nullptr;
    if (known && !known->isOrdinary()) {
      require(states[callee->id].inScope, "is not in scope", callee);
      operands(e->args, repsOf(known->params), callee->name);
      return yields(known->results, place, callee->name);
    }
    operand(e->callee, Rep::Lazy);
    bool performs = e->args.back().rep() == Rep::World;
    for (Atom arg : e->args.drop_back(performs))
      operand(arg, Rep::Lazy);
    bool isExact = known && known->params.size() == e->args.size();
    yields(isExact ? known->results[0] : performs ? Rep::Lazy : Rep::Value, place, "a call");
  }

  void construct(const Construct *e, Place place) {
    auto reps = to_vector(map_range(e->con->fields, [](const Field &f) { return f.rep; }));
    require(!reps.empty(), "a constructor without fields is allocated");
    operands(e->args, reps, e->con->name);
    yields(Rep::Value, place, e->con->name);
  }

  void let(const Let *e, Place place) {
    require(e->recursive || e->bindings.size() == 1, "a plain let has several bindings");
    if (!e->recursive)
      bindingValue(e->bindings.front());
    for (const Binding &binding : e->bindings)
      declare(binding);
    if (e->recursive)
      for (const Binding &binding : e->bindings)
        bindingValue(binding);
    expr(e->body, place);
    for (const Binding &binding : e->bindings)
      forget(binding.var);
  }

  void caseOf(const Case *e, Place place) {
    bool isOnInt = e->scrutinee.rep() == Rep::Int;
    operand(e->scrutinee, isOnInt ? Rep::Int : Rep::Value);
    require(e->fallback || !e->alts.empty(), "a case has no branch");
    SmallVector<int64_t> keys;
    for (const Alt &alt : e->alts) {
      require(isOnInt == !alt.con, "an alternative does not suit its scrutinee");
      keys.push_back(alt.con ? alt.con->tag : alt.literal);
      auto suits = [](const Var *var, const Field &field) { return fits(var->rep, field.rep); };
      require(all_of_zip(alt.fields, alt.con ? alt.con->fields : ArrayRef<Field>(), suits),
              "an alternative binds the wrong fields");
      under(alt.fields, alt.body, place);
    }
    sort(keys);
    require(std::adjacent_find(keys.begin(), keys.end()) == keys.end(), "a case repeats itself");
    if (e->fallback)
      expr(e->fallback, place);
  }

  void join(const Join *e, Place place) {
    require(e->recursive || e->points.size() == 1, "a plain join has several points");
    if (!e->recursive)
      under(e->points.front().params, e->points.front().body, place);
    for (const JoinPoint &point : e->points) {
      declare(point.label);
      states[point.label->id].point = &point;
      states[point.label->id].region = place.region;
    }
    if (e->recursive)
      for (const JoinPoint &point : e->points)
        under(point.params, point.body, place);
    expr(e->body, place);
    for (const JoinPoint &point : e->points)
      forget(point.label);
  }

  void jump(const Jump *e, Place place) {
    const State &state = states[e->label->id];
    if (!require(state.inScope && state.point, "is not a label in scope", e->label))
      return;
    require(state.region == place.region, "is jumped to from outside tail position", e->label);
    operands(e->args, repsOf(state.point->params), e->label->name);
  }

  void expr(const Expr *e, Place place) {
    if (!require(e && seen.insert(e).second, "an expression is missing or shared"))
      return;
    switch (e->kind) {
    case Kind::Return:
      return operands(cast<Return>(e)->values, place.results, "return");
    case Kind::Eval:
      operand(cast<Eval>(e)->value, Rep::Lazy);
      return yields(Rep::Value, place, "eval");
    case Kind::App:
      return app(cast<App>(e), place);
    case Kind::Prim: {
      const OpInfo &info = infoOf(cast<Prim>(e)->op);
      operands(cast<Prim>(e)->args, info.operands, info.name);
      return yields(info.results, place, info.name);
    }
    case Kind::CCall: {
      const Foreign *foreign = cast<CCall>(e)->function;
      operands(cast<CCall>(e)->args, foreign->operands, foreign->symbol);
      return yields(foreign->results, place, foreign->symbol);
    }
    case Kind::Construct:
      return construct(cast<Construct>(e), place);
    case Kind::String:
      require(!cast<String>(e)->text.empty(), "a string is empty");
      operand(cast<String>(e)->tail, Rep::Lazy);
      return yields(Rep::Value, place, "a string");
    case Kind::Lambda:
      function(cast<Lambda>(e));
      require(!problem.empty() || cast<Lambda>(e)->isOrdinary(), "a worker has no name");
      return yields(Rep::Value, place, "a function");
    case Kind::Let:
      return let(cast<Let>(e), place);
    case Kind::Bind:
      expr(cast<Bind>(e)->value, {repsOf(cast<Bind>(e)->vars), ++regions});
      return under(cast<Bind>(e)->vars, cast<Bind>(e)->body, place);
    case Kind::Case:
      return caseOf(cast<Case>(e), place);
    case Kind::Join:
      return join(cast<Join>(e), place);
    case Kind::Jump:
      return jump(cast<Jump>(e), place);
    case Kind::Fail:
    case Kind::Unreachable:
      return;
    }
  }
};

} // namespace

std::string verify(const Program &program) { return Verifier(program).run(); }

} // namespace hrc::core
