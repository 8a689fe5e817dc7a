// Builds the index of functions and join points in one walk.
#include "codegen/opt/analysis/Callables.h"

namespace hrc::opt {

Atoms argumentsOfCall(const Expr *call) {
  return isa<App>(call) ? cast<App>(call)->args : cast<Jump>(call)->args;
}

Callables::Callables(Program &program) {
  for (const Binding &global : program.globals)
    declare(global);
  named(program.entry)->escapes = true;
  for (Binding &global : program.globals)
    enter(global.var, global.value);
}

Callable *Callables::calledBy(const Expr *e) {
  if (const auto *jump = dyn_cast<Jump>(e))
    return named(jump->label);
  const auto *app = dyn_cast<App>(e);
  Callable *callee = app ? named(app->callee.var()) : nullptr;
  return callee && callee->params().size() == app->args.size() ? callee : nullptr;
}

void Callables::declare(const Binding &binding) {
  entries[binding.var].definition = binding.value;
  if (auto *lambda = dyn_cast<Lambda>(binding.value))
    entries[binding.var].callable = &all.emplace_back(Callable{binding.var, lambda});
}

void Callables::enter(const Var *name, Expr *&e) {
  unsigned before = refinements;
  walk(e);
  if (Callable *callable = named(name))
    callable->refinesTypes = refinements != before;
}

void Callables::walk(Expr *&e) {
  if (auto *let = dyn_cast<Let>(e)) {
    for (const Binding &binding : let->bindings)
      declare(binding);
    for (Binding &binding : let->bindings)
      enter(binding.var, binding.value);
    return walk(let->body);
  }
  if (auto *join = dyn_cast<Join>(e)) {
    for (JoinPoint &point : join->points)
      entries[point.label].callable = &all.emplace_back(Callable{point.label, nullptr, &point});
    for (JoinPoint &point : join->points)
      enter(point.label, point.body);
    return walk(join->body);
  }
  if (auto *bind = dyn_cast<Bind>(e); bind && bind->vars.size() == 1)
    entries[bind->vars.front()].definition = bind->value;

  auto escape = [&](const Var *var) {
    if (Callable *callable = named(var))
      callable->escapes = true;
  };
  if (Callable *callee = calledBy(e)) {
    callee->calls.push_back(&e);
    for (Atom arg : argumentsOfCall(e))
      escape(arg.var());
  } else {
    forEachOperand(e, escape);
  }
  refinements += refinesTypes(e);
  forEachChild(e, [&](Expr *&child) { walk(child); });
}

void Implications::set(const Var *var) {
  SmallVector<const Var *> todo{var};
  while (!todo.empty())
    if (Node &node = nodes[todo.pop_back_val()]; !std::exchange(node.holds, true))
      llvm::append_range(todo, node.effects);
}

void Implications::add(const Var *cause, const Var *effect) {
  if (holds(cause))
    set(effect);
  else
    nodes[cause].effects.push_back(effect);
}

} // namespace hrc::opt
