// Passes numbers raw and records as their fields, and drops the parameters that nothing reads. It
// applies to join points and to functions that do not escape, and to parameters that are Values.
//
// Core has no types, so a parameter's type is told by how it is taken apart, here or in a callee.
// The callers unpack and the callee packs again, and the simplifier cancels what meets. A record is
// unpacked only if that saves making one, and does not mean making one again and again.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Packing.h"
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

namespace {

constexpr size_t MaxFields = 8;
constexpr size_t MaxParameters = 14;

class Analysis {
public:
  explicit Analysis(Program &program) : callables(program) {
    for (Callable &callable : callables)
      for (const Var *param : callable.params()) {
        // Under a refinement, one path may open a variable that has another type on other paths.
        info[param].isOpaque = callable.refinesTypes;
        if (callable.escapes)
          isLive.set(param);
      }
    for (const Binding &global : program.globals)
      forEachNode(global.value, [&](Expr *e) { survey(e); });
    while (!opened.empty()) {
      const Info &param = info[opened.pop_back_val()];
      for (const Var *arg : param.arguments)
        open(arg, param.packing);
    }
    for (Callable &callable : callables)
      for (const Var *param : callable.params())
        if (callable.escapes || !mayUnpack(param) || !isFresh.holds(param))
          isNeededWhole.set(param);
  }

  Callables callables;
  Implications isLive;

  /// Empty to pass it as it is.
  Packing packingOf(const Callable &callable, size_t index) {
    const Var *param = callable.params()[index];
    const Packing &packing = info[param].packing;
    if (!mayUnpack(param))
      return {};
    return packing.box || !isNeededWhole.holds(param) || isMostlyFresh(callable, index) ? packing
                                                                                        : Packing();
  }

private:
  struct Info {
    Packing packing;
    bool isOpaque = false;
    const Var *source = nullptr;           ///< The variable that it is the value of.
    SmallVector<const Var *, 1> arguments; ///< Those that are passed for it.
  };

  VarMap<Info> info;
  SmallVector<const Var *> opened;
  Implications isFresh;       ///< It may be a record that was made in order to be passed.
  Implications isNeededWhole; ///< It is stored, or passed to code that takes it whole.

  const Var *sourceOf(const Var *var) { return info[var].source ? info[var].source : var; }

  void open(const Var *var, Packing packing) {
    if (Info &known = info[var]; !known.packing && !known.isOpaque) {
      known.packing = packing;
      opened.push_back(var);
    }
  }

  bool mayUnpack(const Var *param) {
    const Packing &packing = info[param].packing;
    return param->rep == Rep::Value && packing && !packing.isSum() &&
           packing.parts().size() <= MaxFields;
  }

  bool isMade(Atom atom) {
    Expr *definition = callables.definitionOf(atom);
    if (!definition || atom.var()->isGlobal)
      return false;
    bool found = false;
    forEachTail(definition, [&](Expr *tail) { found |= isa<Construct>(tail); });
    return found;
  }

  /// Whether it is made for every call, except perhaps one that enters a loop.
  bool isMostlyFresh(const Callable &callable, size_t index) {
    size_t made = llvm::count_if(
        callable.calls, [&](Expr **call) { return isMade(argumentsOfCall(*call)[index]); });
    return made > 0 && made + 1 >= callable.calls.size();
  }

  void pass(Atom arg, const Var *param) {
    if (!arg.var())
      return;
    const Var *source = sourceOf(arg.var());
    info[param].arguments.push_back(source);
    isLive.add(param, arg.var());
    isNeededWhole.add(param, source);
    isFresh.add(source, param);
    if (isMade(arg))
      isFresh.set(param);
  }

  void survey(Expr *e) {
    if (const Callable *callee = callables.calledBy(e)) {
      for (auto [arg, param] : llvm::zip(argumentsOfCall(e), callee->params()))
        pass(arg, param);
      return;
    }
    if (auto *bind = dyn_cast<Bind>(e); bind && isa<Eval>(bind->value))
      if (Var *lazy = cast<Eval>(bind->value)->value.var())
        info[bind->vars.front()].source = sourceOf(lazy);
    Packing packing = Packing::openedBy(e);
    forEachOperand(e, [&](Var *var) {
      isLive.set(var);
      if (packing)
        open(sourceOf(var), packing);
      else if (!isa<Eval, Return>(e))
        isNeededWhole.set(sourceOf(var));
    });
  }
};

struct Plan {
  bool isDropped = false;
  Packing packing = {};
};

/// Empty if nothing is to change.
SmallVector<Plan> planFor(const Callable &callable, Analysis &analysis) {
  SmallVector<Plan> plans;
  size_t count = callable.params().size();
  for (auto [index, param] : llvm::enumerate(callable.params())) {
    Plan &plan = plans.emplace_back();
    plan.isDropped = param->rep != Rep::World && !analysis.isLive.holds(param);
    Packing packing = plan.isDropped ? Packing() : analysis.packingOf(callable, index);
    if (size_t parts = packing ? packing.parts().size() : 0;
        parts == 1 || (parts > 1 && count + parts - 1 <= MaxParameters)) {
      plan.packing = packing;
      count += parts - 1;
    }
  }
  if (llvm::none_of(plans, [](const Plan &plan) { return plan.isDropped || plan.packing; }))
    plans.clear();
  return plans;
}

/// A function that has lost all its parameters takes one that it ignores.
bool needsFiller(const Callable &callable, size_t count) { return callable.lambda && count == 0; }

void changeCall(Builder build, Expr *&call, const Callable &callee, ArrayRef<Plan> plans) {
  Block block(build.program);
  SmallVector<Atom> args;
  for (auto [arg, plan] : llvm::zip(argumentsOfCall(call), plans)) {
    if (plan.packing) {
      SmallVector<Var *> parts = varsFor(build, plan.packing.parts(), "v");
      block.bind(parts, plan.packing.unpack(build, arg));
      llvm::append_range(args, parts);
    } else if (!plan.isDropped) {
      args.push_back(arg);
    }
  }
  if (needsFiller(callee, args.size()))
    args.push_back(Atom::rawInt(0));
  call = block.finish(callee.call(build, args));
}

void changeDefinition(Builder build, const Callable &callable, ArrayRef<Plan> plans) {
  Block block(build.program);
  SmallVector<Var *> params;
  for (auto [param, plan] : llvm::zip(callable.params(), plans)) {
    if (plan.packing) {
      SmallVector<Var *> parts = varsFor(build, plan.packing.parts(), param->name);
      block.bind(param, plan.packing.pack(build, atomsOf(parts)));
      llvm::append_range(params, parts);
    } else if (!plan.isDropped) {
      params.push_back(param);
    }
  }
  if (needsFiller(callable, params.size()))
    params.push_back(build.var("_", Rep::Int));
  callable.params() = build.copy<Var *>(params);
  callable.body() = block.finish(callable.body());
}

} // namespace

void unboxParameters(PassContext &context) {
  Analysis analysis(context.program);
  std::vector<std::pair<const Callable *, SmallVector<Plan>>> changes;
  for (const Callable &callable : analysis.callables)
    if (!callable.escapes)
      if (SmallVector<Plan> plans = planFor(callable, analysis); !plans.empty())
        changes.emplace_back(&callable, std::move(plans));

  // Calls come first, since the place of one may be the body of a function.
  for (const auto &[callable, plans] : changes)
    for (Expr **call : callable->calls)
      changeCall(context.build, *call, *callable, plans);
  for (const auto &[callable, plans] : changes)
    changeDefinition(context.build, *callable, plans);
}

} // namespace hrc::opt
