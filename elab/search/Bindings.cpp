// In the paper a binding has its signature or one free variable. The full rules also generalise.

#include "elab/search/Bindings.h"
#include "elab/search/Generalisation.h"
#include "elab/search/Quantifiers.h"
#include "elab/search/Terms.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast;

namespace hrc::elab {

/// Haskell's monomorphism restriction: what looks like a value is computed once, so it may not
/// become a function of dictionaries.
static bool isRestricted(const Prover &prover, const ast::Expr *value) {
  const bool hasParameters =
      llvm::isa<ast::FunctionExpr>(value) &&
      (value->origin == Origin::Equations || value->origin == Origin::Generated);
  return !hasParameters && prover.module.dialect().hasMonomorphismRestriction;
}

static CheckGoal unsignedGoal(const Prover &prover, const ast::Expr *value, const Type *type) {
  static constexpr Expectation Restricted{.form = Expectation::Form::Restricted};
  // In the first release `let same = (==)` could be used at several types.
  const bool forbidsContext =
      isRestricted(prover, value) && !prover.module.dialect().keepsFirstRelease;
  return subgoal(prover, value, type, forbidsContext ? &Restricted : nullptr);
}

// ----- The top level -----

/// The type of an instance's method without the instance's own quantifiers and context.
static const Type *inInstance(Prover &prover, const ast::Value &method) {
  Store &store = prover.store;
  const uint32_t count = countLayers(store, prover.environment.of(method.instance->dictionary));
  auto variable = [&](const Binder &binder) {
    return store.eigen(binder, 0, Eigen::Source::Comparison, {});
  };
  return openLayers(store, prover.environment.of(&method), count, variable, [](const Arrow &) {});
}

void startDefinition(Prover &prover, const ast::Value &value) {
  const Type *type = reopened(prover, prover.environment.of(&value));
  if (value.role == Role::InstanceMethod) {
    const Expectation method{.form = Expectation::Form::Method,
                             .calleeType = inInstance(prover, value),
                             .name = writtenName(value),
                             .span = value.instance->span};
    prover.agenda.push(
        signedGoal(prover, value.body, value.instance->dictionary->signature, type, method));
  } else if (value.signature) {
    prover.agenda.push(signedGoal(prover, value.body, value.signature, type,
                                  {.form = Expectation::Form::Signature,
                                   .name = writtenName(value),
                                   .span = value.signature->span}));
  } else {
    prover.agenda.push(subgoal(prover, value.body, type));
  }
}

/// Haskell's `main` is an action, whatever else its equations would allow.
static const Type *initialType(Prover &prover, const ast::Value &value) {
  const Type *type = prover.store.unknown();
  const bool isMain = value.name == "main" && value.module->name == "Main";
  return isMain && !prover.module.dialect().keepsFirstRelease
             ? prover.store.app(prover.environment.wired.io, type)
             : type;
}

void startInference(Prover &prover, llvm::ArrayRef<const ast::Value *> group) {
  TypeList types;
  Region region{.level = ModuleLevel, .types = {}};
  for (const ast::Value *value : group) {
    types.push_back(prover.inferred[value] = initialType(prover, *value));
    region.isRestricted |= isRestricted(prover, value->body);
  }
  // A field's selector has just the constraints that the field has.
  const ast::Expr *first = group.front()->body;
  const bool isSelector = llvm::isa<ast::FunctionExpr>(first) && first->origin == Origin::Generated;
  region.keepsReleasedType = prover.module.dialect().keepsFirstRelease && !isSelector;
  region.types = prover.store.copy(llvm::ArrayRef(types));
  openRegion(prover, region);
  for (const ast::Value *value : llvm::reverse(group))
    prover.agenda.push(unsignedGoal(prover, value->body, prover.inferred[value]));
}

// ----- Local bindings -----

static void declareLocals(Prover &prover, const ast::Binding &binding) {
  prover.facts[binding.pattern].generalisation = nullptr;

  forEachLocal(binding.pattern, [&](const ast::Local *local) {
    LocalFacts &known = prover.facts[local];
    known.type = local->signature ? writtenType(prover, local->signature) : prover.store.unknown();
    known.generalisation = nullptr;
  });
  const ast::Local *local = asVariable(binding.pattern);
  prover.facts[binding.pattern].type = local ? prover.facts[local].type : prover.store.unknown();
}

static void pushBinding(Prover &prover, const ast::Binding &binding) {
  const ast::Local *local = asVariable(binding.pattern);
  const Type *type = prover.facts[binding.pattern].type;
  if (!local) {
    auto match = continuing<ClauseGoal, TermGoal>(subgoal(prover, nullptr, nullptr));
    match.steps = prover.store.make<Step>(
        Step{.mode = Step::Mode::Let, .pattern = binding.pattern, .type = type});
    prover.agenda.push(match);
  }
  if (local && local->signature)
    prover.agenda.push(signedGoal(prover, binding.value, local->signature, type,
                                  {.form = Expectation::Form::Signature,
                                   .name = local->name,
                                   .span = local->signature->span}));
  else
    prover.agenda.push(unsignedGoal(prover, binding.value, type));
}

/// Whether the pattern only takes a value apart, lazily, and names the parts.
static bool isPlain(const Prover &prover, const ast::Pattern *pattern) {
  if (const auto *data = llvm::dyn_cast<ast::ConPattern>(pattern);
      data && !prover.environment.of(data->constructor).isPlain)
    return false;
  if (const auto *bind = llvm::dyn_cast<ast::BindPattern>(pattern); bind && bind->local->signature)
    return false;
  return llvm::isa<ast::ConPattern, ast::BindPattern, ast::WildcardPattern, ast::LazyPattern>(
             pattern) &&
         llvm::all_of(partsOf(pattern),
                      [&](const ast::Pattern *part) { return isPlain(prover, part); });
}

static bool isGeneralised(const Prover &prover, const BindingGroup &group) {
  using enum Reading::Locals;
  if (prover.reading.generalises != All)
    return prover.reading.generalises == Shared && group.isShared;
  return group.bindsOnlyVariables ||
         (!group.isRecursive && isPlain(prover, group.bindings.front()->pattern));
}

void checkBindings(Prover &prover, llvm::ArrayRef<ast::Binding> bindings, ClauseGoal rest) {
  Store &store = prover.store;
  // The types that a pattern hides are in scope in the whole `let`, and must not leave it.
  if (llvm::any_of(bindings, [](const ast::Binding &each) { return !asVariable(each.pattern); }))
    rest.scope.level = ++store.scope.level;
  for (const ast::Binding &binding : bindings)
    declareLocals(prover, binding);

  const auto groups = prover.facts.groups.find(bindings.data());
  if (bindings.empty() || llvm::none_of(groups->second, [&](const BindingGroup &each) {
        return isGeneralised(prover, each);
      })) {
    prover.agenda.push(rest);
    for (const ast::Binding &binding : llvm::reverse(bindings))
      pushBinding(prover, binding);
    return;
  }
  LetGoal goal;
  goal.scope = store.scope;
  goal.groups = groups->second;
  goal.bindings = bindings;
  goal.rest = &cast<ClauseGoal>(keep(store, rest));
  checkGroups(prover, goal);
}

void checkGroups(Prover &prover, LetGoal goal) {
  const auto plain =
      goal.groups.take_until([&](const BindingGroup &each) { return isGeneralised(prover, each); });
  goal.groups = goal.groups.drop_front(plain.size());
  if (goal.groups.empty()) {
    prover.agenda.push(*goal.rest);
    for (const ast::Binding &binding : llvm::reverse(goal.bindings))
      if (const ast::Local *local = asVariable(binding.pattern); local && local->signature)
        pushBinding(prover, binding);
  } else {
    // What is known of the variables around the group should reach it first.
    goal.expr = goal.groups.front().bindings.front()->value;
    prover.agenda.wait(goal, Urgency::Producer, prover.facts[goal.expr].order, {});
  }
  for (const BindingGroup &group : llvm::reverse(plain))
    for (const ast::Binding *binding : llvm::reverse(group.bindings))
      pushBinding(prover, *binding);
}

void inferGroup(Prover &prover, const LetGoal &goal) {
  Store &store = prover.store;
  const auto &bindings = goal.groups.front().bindings;
  Region region{.level = store.scope.level++, .types = {}, .goal = &goal};
  TypeList types;
  for (const ast::Binding *binding : bindings) {
    declareLocals(prover, *binding);
    const bool isPattern = !asVariable(binding->pattern);
    if (isPattern)
      types.push_back(prover.facts[binding->pattern].type);
    forEachLocal(binding->pattern,
                 [&](const ast::Local *local) { types.push_back(prover.facts[local].type); });
    region.isRestricted |= isPattern || isRestricted(prover, binding->value);
  }
  region.types = store.copy(llvm::ArrayRef(types));
  openRegion(prover, region);
  for (const ast::Binding *binding : llvm::reverse(bindings))
    pushBinding(prover, *binding);
}

/// Unlike other facts these are undone, since the group itself uses the types that it had before.
static void recordSchemes(Prover &prover, const BindingGroup &group,
                          const Generalisation *generalisation) {
  Store &store = prover.store;
  uint32_t member = 0;
  for (const ast::Binding *binding : group.bindings) {
    PatternFacts &whole = prover.facts[binding->pattern];
    store.set(whole.type, generalisation->members[member].scheme);
    if (!asVariable(binding->pattern)) {
      store.set(whole.generalisation, generalisation);
      ++member;
    }
    forEachLocal(binding->pattern, [&](const ast::Local *local) {
      LocalFacts &known = prover.facts[local];
      known.member = member++;
      store.set(known.type, store.because(generalisation->members[known.member].scheme));
      store.set(known.generalisation, generalisation);
    });
  }
}

void finishGroup(Prover &prover, LetGoal goal, const Generalisation *generalisation) {
  if (generalisation && !generalisation->variables.empty())
    recordSchemes(prover, goal.groups.front(), generalisation);
  goal.groups = goal.groups.drop_front();
  prover.agenda.push(goal);
}

bool inferTerm(Prover &prover, const CheckGoal &goal) {
  Store &store = prover.store;
  const Level level = store.scope.level++;
  const Type *type = store.unknown();
  openRegion(
      prover,
      {.level = level, .types = store.copy(llvm::ArrayRef(type)), .goal = &keep(store, goal)});
  return checkAsWritten(prover, subgoal(prover, goal.expr, store.because(type), goal.expectation));
}

bool finishTerm(Prover &prover, const Region &region, const Generalisation *generalisation) {
  const auto &goal = cast<CheckGoal>(*region.goal);
  // Without a quantifier this would only repeat the choice not to generalise.
  if (!generalisation || generalisation->variables.empty()) {
    prover.store.follow(goal.expected);
    return fail(prover, Failure::Form::Undetermined, goal);
  }
  prover.store.set(prover.facts[goal.expr].generalisation, generalisation);
  return unify(prover, goal, generalisation->members.front().scheme, goal.expected);
}

} // namespace hrc::elab
