// The term is known to be well typed, so a type is read off its head and nothing is compared.
#include "elab/lint/Matches.h"

#include "elab/fomega/Subterms.h"
#include "llvm/ADT/ScopeExit.h"

using namespace llvm;
using namespace hrc::fw;

namespace hrc::lint {
namespace {

// ----- Types -----

const Type *typeOf(Kernel &kernel, const Term *term);

const Type *typeOfApplication(Kernel &kernel, const Term *term) {
  SmallVector<const Term *, 8> steps;
  for (; isa<AppTerm, TypeAppTerm>(term); kernel.budget.earn()) {
    steps.push_back(term);
    term = isa<AppTerm>(term) ? cast<AppTerm>(term)->function : cast<TypeAppTerm>(term)->function;
  }
  Telescope type(kernel.conversion, typeOf(kernel, term));
  for (const Term *step : reverse(steps)) {
    type.next();
    if (const auto *instance = dyn_cast<TypeAppTerm>(step))
      type.instantiate(instance->argument);
    else
      type.takeDomain();
  }
  return type.remainder();
}

const Type *typeOf(Kernel &kernel, const Term *term) {
  kernel.budget.earn();
  switch (term->form) {
  case Term::Form::Local:
    return cast<LocalTerm>(term)->local->type;
  case Term::Form::Global:
    return cast<GlobalTerm>(term)->global->type;
  case Term::Form::Con:
    return cast<ConTerm>(term)->constructor->type;
  case Term::Form::Literal:
    return kernel.declarations.typeOf(cast<LiteralTerm>(term)->literal);
  case Term::Form::List:
    return kernel.declarations.listOf(cast<ListTerm>(term)->itemType);
  case Term::Form::App:
  case Term::Form::TypeApp:
    return typeOfApplication(kernel, term);
  case Term::Form::Lambda: {
    const auto *lambda = cast<LambdaTerm>(term);
    return kernel.program.arrow(lambda->local->type, typeOf(kernel, lambda->body));
  }
  case Term::Form::TypeLambda: {
    const TypeVar *var = cast<TypeLambdaTerm>(term)->var;
    const Type *body = typeOf(kernel, cast<TypeLambdaTerm>(term)->body);
    return kernel.program.forall(var->name, var->kind,
                                 kernel.conversion.abstract(body, {{var, 0}}, 1));
  }
  case Term::Form::Match:
    return cast<MatchTerm>(term)->type;
  case Term::Form::Let:
    return cast<LetTerm>(term)->type;
  case Term::Form::Guarded:
    return cast<GuardedTerm>(term)->type;
  }
  llvm_unreachable("invalid Term::Form");
}

// ----- Equations -----

/// Assumes what a match of the pattern teaches, by the rule at `fw::ConPattern`.
void learn(Kernel &kernel, const Pattern *pattern, const Type *type, bool isLazy) {
  kernel.budget.earn();
  const auto *data = dyn_cast<ConPattern>(pattern);
  if (!data) {
    for (const Pattern *inner : partsOf(pattern))
      learn(kernel, inner, type, isLazy || isa<LazyPattern>(pattern));
    return;
  }
  Telescope scrutinee(kernel.conversion, type);
  for (const Type *argument : data->instantiation) {
    scrutinee.next();
    scrutinee.instantiate(argument);
  }
  ArrayRef<const TypeVar *> hidden = data->hidden;
  Contents contents = kernel.declarations.open(
      *data->constructor, Spine(kernel.conversion.headNormal(scrutinee.remainder())).arguments,
      [&](const Type *) { return hidden.consume_front(); });
  if (isLazy)
    kernel.equations.define(contents.equations, data->hidden);
  else
    kernel.equations.assume(contents.equations);
  for (auto [field, fieldType] : zip_equal(data->fields, contents.fields))
    learn(kernel, field, fieldType, isLazy);
}

/// Takes back, at the end of its life, the equations that were assumed during it.
auto restoreEquations(Kernel &kernel) {
  return scope_exit([&kernel, mark = kernel.equations.mark()] { kernel.equations.undo(mark); });
}

// ----- The walk -----

struct Walk {
  Kernel &kernel;
  MatchVisitor visit;

  /// `clauseGuards` are those of the nearest clause, which are judged with its match.
  void term(const Term *term, const GuardedTerm *clauseGuards = nullptr);
  void match(const MatchTerm &match);
  void guarded(const GuardedTerm &guarded);
  void bindings(ArrayRef<Binding> bindings);
};

void Walk::term(const Term *term, const GuardedTerm *clauseGuards) {
  kernel.budget.earn();
  if (const auto *cases = dyn_cast<MatchTerm>(term)) {
    match(*cases);
  } else if (const auto *let = dyn_cast<LetTerm>(term)) {
    auto restore = restoreEquations(kernel);
    bindings(let->bindings);
    this->term(let->body, clauseGuards);
  } else if (const auto *guards = dyn_cast<GuardedTerm>(term)) {
    guarded(*guards);
    if (guards != clauseGuards)
      visit(*guards, {});
  } else {
    forEachSubterm(term, [&](const Term *part) { this->term(part, clauseGuards); });
  }
}

void Walk::match(const MatchTerm &match) {
  Types types;
  for (const Term *scrutinee : match.scrutinees) {
    term(scrutinee);
    types.push_back(typeOf(kernel, scrutinee));
  }
  for (const Clause &clause : match.clauses) {
    auto restore = restoreEquations(kernel);
    for (auto [pattern, type] : zip_equal(clause.patterns, types))
      learn(kernel, pattern, type, /*isLazy=*/false);
    term(clause.body, guardsOf(clause.body));
  }
  visit(match, types);
}

void Walk::guarded(const GuardedTerm &guarded) {
  for (const GuardedTerm::Alternative &alternative : guarded.alternatives) {
    auto restore = restoreEquations(kernel);
    for (const Guard &guard : alternative.guards) {
      bindings(guard.bindings);
      if (guard.value)
        term(guard.value);
      if (guard.pattern)
        learn(kernel, guard.pattern, typeOf(kernel, guard.value), /*isLazy=*/false);
    }
    term(alternative.body);
  }
}

void Walk::bindings(ArrayRef<Binding> bindings) {
  for (const Binding &binding : bindings)
    learn(kernel, binding.pattern, binding.type, /*isLazy=*/true);
  for (const Binding &binding : bindings)
    term(binding.value);
}

} // namespace

void forEachMatch(Kernel &kernel, const Term *term, MatchVisitor visit) {
  Walk{kernel, visit}.term(term);
}

} // namespace hrc::lint
