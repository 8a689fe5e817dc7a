// A binding has its signature or one free variable, and is not generalised.

#include "elab/search/Bindings.h"
#include "elab/search/Quantifiers.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::elab {

void startGroup(Prover &prover, llvm::ArrayRef<const ast::Value *> group) {
  for (const ast::Value *value : llvm::reverse(group)) {
    if (value->signature)
      prover.agenda.push(signedGoal(prover, value->body, value->signature,
                                    prover.environment.of(value), value->name));
    else
      prover.agenda.push(
          subgoal(prover, value->body, prover.inferred[value] = prover.store.unknown()));
  }
}

void checkBindings(Prover &prover, llvm::ArrayRef<ast::Binding> bindings, ClauseGoal rest) {
  Store &store = prover.store;
  // The types that a pattern hides are in scope in the whole `let`, and must not leave it.
  if (llvm::any_of(bindings, [](const ast::Binding &each) { return !asVariable(each.pattern); }))
    rest.scope.level = ++store.scope.level;
  prover.agenda.push(rest);

  for (const ast::Binding &binding : bindings)
    forEachLocal(binding.pattern, [&](const ast::Local *local) {
      prover.facts[local].type =
          local->signature ? writtenType(prover, local->signature) : store.unknown();
    });
  for (const ast::Binding &binding : llvm::reverse(bindings)) {
    const ast::Local *local = asVariable(binding.pattern);
    const Type *type = local ? prover.facts[local].type : store.unknown();
    prover.facts[binding.pattern].type = type;
    if (!local) {
      auto match = continuing<ClauseGoal, TermGoal>(subgoal(prover, nullptr, nullptr));
      match.steps =
          store.make<Step>(Step{.mode = Step::Mode::Let, .pattern = binding.pattern, .type = type});
      prover.agenda.push(match);
    }
    prover.agenda.push(local && local->signature
                           ? signedGoal(prover, binding.value, local->signature, type, local->name)
                           : subgoal(prover, binding.value, type));
  }
}

} // namespace hrc::elab
