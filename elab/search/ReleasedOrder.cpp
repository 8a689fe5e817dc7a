// The released type is an instance of today's. Matching the two tells which of today's quantifiers
// each released one went into, and those alone get the arguments.

#include "elab/search/ReleasedOrder.h"
#include "elab/search/Quantifiers.h"

namespace hrc::elab {

static const Type *withUnknowns(Store &store, const Type *type, TypeList &unknowns) {
  auto variable = [&](const Binder &binder) {
    Unknown *unknown = store.unknown(binder.kind, store.scope.level, binder.name);
    if (!binder.kind->isStar())
      unknown->guide = Unknown::Guide::Haskell;
    return unknowns.emplace_back(unknown);
  };
  return openLayers(store, type, Option::All, variable, [](const Arrow &) {});
}

static bool haveKindsOf(Prover &prover, llvm::ArrayRef<ast::Argument> arguments,
                        const TypeList &quantifiers) {
  return arguments.size() <= quantifiers.size() &&
         llvm::all_of(llvm::zip(arguments, quantifiers), [&](const auto &pair) {
           const auto &[argument, quantifier] = pair;
           return !argument.type ||
                  prover.facts.argumentKinds.lookup(argument.type) == kindOfHead(quantifier);
         });
}

void applyInReleasedOrder(Prover &prover, SpineGoal &goal) {
  const auto *global = llvm::dyn_cast<ast::GlobalExpr>(headOf(goal.expr));
  if (!global || !global->released || !prover.environment.of(global->released))
    return;
  Store &store = prover.store;
  const auto arguments =
      argumentsOf(goal.expr).take_until([](const ast::Argument &each) { return each.value; });
  TypeList released;
  TypeList current;
  const Type *before = withUnknowns(store, prover.environment.of(global->released), released);
  const Type *now = withUnknowns(store, goal.found, current);
  Matcher matcher(store, Rules::Full);
  if (arguments.empty() || !haveKindsOf(prover, arguments, released) || !matcher.unify(now, before))
    return;

  released.resize(arguments.size());
  for (const Type *&quantifier : current)
    if (llvm::none_of(unknownsIn(store.resolve(quantifier)), [&](const Unknown *inside) {
          return llvm::any_of(released,
                              [&](const Type *each) { return store.follow(each) == inside; });
        }))
      quantifier = nullptr;
  for (auto [argument, quantifier] : llvm::zip(arguments, released))
    if (argument.type)
      matcher.unify(quantifier, writtenType(prover, argument.type));

  goal.position = static_cast<uint32_t>(arguments.size());
  size_t next = 0;
  goal.found = instantiate(prover, goal.found, goal.instantiations, goal.position, Option::All,
                           [&](const Binder &) { return current[next++]; });
}

} // namespace hrc::elab
