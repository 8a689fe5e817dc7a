// The typing rules for terms and patterns, one function each.
//
// No hidden type variable can escape: a match, a `let` and a guarded term each state their type,
// and that is checked outside the patterns, where those variables are not in scope.
#include "elab/fomega/kernel/Kernel.h"

#include "elab/fomega/text/Text.h"
#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {
namespace {

/// When the constructors of a pattern are seen.
enum class Timing : uint8_t {
  Strict,  // before what follows, so their equations hold there
  Lazy,    // perhaps never
  Binding, // perhaps never, and the hidden variables are in scope already
};

class Typing {
public:
  explicit Typing(Kernel &kernel)
      : kernel(kernel), program(kernel.program), conversion(kernel.conversion),
        kinding(kernel.kinding), declarations(kernel.declarations) {}

  void check(const Term *term, const Type *type);

private:
  /// Takes back the variables and equations that were added while it lived.
  class Assumptions {
  public:
    explicit Assumptions(Typing &typing)
        : typing(typing), locals(typing.locals.size()), typeVars(typing.kinding.mark()),
          equations(typing.kernel.equations.mark()) {}
    Assumptions(const Assumptions &) = delete;
    ~Assumptions() {
      while (typing.locals.size() > locals)
        typing.localsInScope.erase(typing.locals.pop_back_val());
      typing.kinding.undo(typeVars);
      typing.kernel.equations.undo(equations);
    }

  private:
    Typing &typing;
    size_t locals, typeVars;
    Equations::Mark equations;
  };

  const Type *infer(const Term *term);
  const Type *inferLocal(const LocalTerm *term);
  const Type *inferGlobal(const GlobalTerm *term);
  const Type *inferList(const ListTerm *term);
  const Type *inferApplication(const Term *term);
  const Type *inferAbstraction(const Term *term);
  const Type *inferMatch(const MatchTerm *term);
  const Type *inferLet(const LetTerm *term);
  const Type *inferGuarded(const GuardedTerm *term);
  void checkBindings(ArrayRef<Binding> bindings);
  void checkGuard(const Guard &guard);

  void checkPattern(const Pattern *pattern, const Type *type, Timing timing);
  void checkConPattern(const ConPattern *pattern, const Type *type, Timing timing);
  void bindHidden(const Pattern *pattern);

  void bind(const Local *local, Span span);
  void instantiate(Telescope &type, const Type *argument, Span span);
  const Type *proper(const Type *type, Span span);
  void requireEqual(const Type *expected, const Type *found, Span span);

  Kernel &kernel;
  Program &program;
  Conversion &conversion;
  Kinding &kinding;
  Declarations &declarations;
  SmallVector<const Local *, 16> locals;
  SmallDenseSet<const Local *, 16> localsInScope;
};

[[noreturn]] void refuseAt(Span span, StringRef what, const Type *type) {
  throw Refusal{span, what.str() + " `" + showType(type) + "`"};
}

const Type *Typing::proper(const Type *type, Span span) {
  kinding.require(type, program.star(), span);
  return type;
}

void Typing::requireEqual(const Type *expected, const Type *found, Span span) {
  if (conversion.equal(expected, found))
    return;
  std::string wanted = showType(expected), given = showType(found);
  throw Refusal{span, "expected `" + wanted + "`, but found `" + given + "`" +
                          (wanted == given ? "\nTwo different things have the same name." : "")};
}

void Typing::bind(const Local *local, Span span) {
  proper(local->type, span);
  if (!localsInScope.insert(local).second)
    throw Refusal{span, "the variable `" + local->name.str() + "` is bound twice"};
  locals.push_back(local);
}

void Typing::instantiate(Telescope &type, const Type *argument, Span span) {
  if (!type.nextIs(Type::Form::Forall))
    refuseAt(span, "a type argument is given to a value of type", type.remainder());
  kinding.require(argument, type.next()->kind, span);
  type.instantiate(argument);
}

// ----- Terms -----

void Typing::check(const Term *term, const Type *type) {
  if (!isa<LambdaTerm, TypeLambdaTerm>(term))
    return requireEqual(type, infer(term), term->span);

  Assumptions assumptions(*this);
  Telescope expected(conversion, type);
  for (;; kernel.budget.earn()) {
    if (const auto *lambda = dyn_cast<LambdaTerm>(term)) {
      if (!expected.nextIs(Type::Form::Arrow))
        refuseAt(term->span, "a function cannot have the type", expected.remainder());
      bind(lambda->local, term->span);
      requireEqual(expected.takeDomain(), lambda->local->type, term->span);
      term = lambda->body;
    } else if (const auto *abstraction = dyn_cast<TypeLambdaTerm>(term)) {
      if (!expected.nextIs(Type::Form::Forall))
        refuseAt(term->span, "a type abstraction cannot have the type", expected.remainder());
      kinding.bind(abstraction->var, term->span);
      instantiate(expected, program.var(abstraction->var), term->span);
      term = abstraction->body;
    } else {
      return check(term, expected.remainder());
    }
  }
}

const Type *Typing::infer(const Term *term) {
  kernel.budget.earn();
  switch (term->form) {
  case Term::Form::Local:
    return inferLocal(cast<LocalTerm>(term));
  case Term::Form::Global:
    return inferGlobal(cast<GlobalTerm>(term));
  case Term::Form::Con:
    return declarations.typeOf(*cast<ConTerm>(term)->constructor);
  case Term::Form::Literal:
    return declarations.typeOf(cast<LiteralTerm>(term)->literal);
  case Term::Form::List:
    return inferList(cast<ListTerm>(term));
  case Term::Form::App:
  case Term::Form::TypeApp:
    return inferApplication(term);
  case Term::Form::Lambda:
  case Term::Form::TypeLambda:
    return inferAbstraction(term);
  case Term::Form::Match:
    return inferMatch(cast<MatchTerm>(term));
  case Term::Form::Let:
    return inferLet(cast<LetTerm>(term));
  case Term::Form::Guarded:
    return inferGuarded(cast<GuardedTerm>(term));
  }
  llvm_unreachable("invalid Term::Form");
}

const Type *Typing::inferLocal(const LocalTerm *term) {
  if (!localsInScope.contains(term->local))
    throw Refusal{term->span, "the variable `" + term->local->name.str() + "` is out of scope"};
  return term->local->type;
}

const Type *Typing::inferGlobal(const GlobalTerm *term) {
  declarations.checkSignature(*term->global);
  return term->global->type;
}

const Type *Typing::inferList(const ListTerm *term) {
  proper(term->itemType, term->span);
  for (const Term *item : term->items)
    check(item, term->itemType);
  return declarations.listOf(term->itemType);
}

const Type *Typing::inferApplication(const Term *term) {
  SmallVector<const Term *, 8> spine;
  for (; isa<AppTerm, TypeAppTerm>(term); kernel.budget.earn()) {
    spine.push_back(term);
    term = isa<AppTerm>(term) ? cast<AppTerm>(term)->function : cast<TypeAppTerm>(term)->function;
  }
  Telescope type(conversion, infer(term));

  for (const Term *step : reverse(spine)) {
    if (const auto *instance = dyn_cast<TypeAppTerm>(step)) {
      instantiate(type, instance->argument, step->span);
      continue;
    }
    const Term *argument = cast<AppTerm>(step)->argument;
    if (type.nextIs(Type::Form::Forall))
      refuseAt(argument->span, "a type argument is missing before this, for", type.remainder());
    if (!type.nextIs(Type::Form::Arrow))
      refuseAt(argument->span, "an argument is given to a value of type", type.remainder());
    check(argument, type.takeDomain());
  }
  return type.remainder();
}

/// Takes a whole run of binders, so that each part of the type is abstracted once.
const Type *Typing::inferAbstraction(const Term *term) {
  Assumptions assumptions(*this);
  SmallVector<const Term *> binders;
  DenseMap<const TypeVar *, uint32_t> levels;
  for (; isa<LambdaTerm, TypeLambdaTerm>(term); kernel.budget.earn()) {
    binders.push_back(term);
    if (const auto *lambda = dyn_cast<LambdaTerm>(term)) {
      bind(lambda->local, term->span);
      term = lambda->body;
    } else {
      const auto *abstraction = cast<TypeLambdaTerm>(term);
      kinding.bind(abstraction->var, term->span);
      levels.try_emplace(abstraction->var, levels.size());
      term = abstraction->body;
    }
  }

  uint32_t depth = levels.size();
  const Type *type = conversion.abstract(infer(term), levels, depth);
  for (const Term *binder : reverse(binders)) {
    if (const auto *lambda = dyn_cast<LambdaTerm>(binder)) {
      type = program.arrow(conversion.abstract(lambda->local->type, levels, depth), type);
    } else {
      const TypeVar *var = cast<TypeLambdaTerm>(binder)->var;
      type = program.forall(var->name, var->kind, type);
      --depth;
    }
  }
  return type;
}

const Type *Typing::inferMatch(const MatchTerm *term) {
  proper(term->type, term->span);
  Types types;
  for (const Term *scrutinee : term->scrutinees)
    types.push_back(infer(scrutinee));
  for (const Clause &clause : term->clauses) {
    if (clause.patterns.size() != types.size())
      throw Refusal{clause.span, "a clause needs one pattern for each scrutinee"};
    Assumptions assumptions(*this);
    for (auto [pattern, type] : zip_equal(clause.patterns, types))
      checkPattern(pattern, type, Timing::Strict);
    check(clause.body, term->type);
  }
  return term->type;
}

const Type *Typing::inferLet(const LetTerm *term) {
  proper(term->type, term->span);
  Assumptions assumptions(*this);
  checkBindings(term->bindings);
  check(term->body, term->type);
  return term->type;
}

void Typing::checkBindings(ArrayRef<Binding> bindings) {
  for (const Binding &binding : bindings)
    bindHidden(binding.pattern);
  for (const Binding &binding : bindings)
    checkPattern(binding.pattern, proper(binding.type, binding.pattern->span), Timing::Binding);
  for (const Binding &binding : bindings)
    check(binding.value, binding.type);
}

const Type *Typing::inferGuarded(const GuardedTerm *term) {
  proper(term->type, term->span);
  for (const GuardedTerm::Alternative &alternative : term->alternatives) {
    Assumptions assumptions(*this);
    for (const Guard &guard : alternative.guards)
      checkGuard(guard);
    check(alternative.body, term->type);
  }
  return term->type;
}

void Typing::checkGuard(const Guard &guard) {
  if (guard.pattern)
    checkPattern(guard.pattern, infer(guard.value), Timing::Strict);
  else if (guard.value)
    check(guard.value, declarations.wiredType(wired::Bool));
  else
    checkBindings(guard.bindings);
}

// ----- Patterns -----

void Typing::checkPattern(const Pattern *pattern, const Type *type, Timing timing) {
  kernel.budget.earn();
  switch (pattern->form) {
  case Pattern::Form::Wildcard:
    return;
  case Pattern::Form::Bind: {
    const auto *variable = cast<BindPattern>(pattern);
    bind(variable->local, pattern->span);
    requireEqual(type, variable->local->type, pattern->span);
    if (variable->inner)
      checkPattern(variable->inner, type, timing);
    return;
  }
  case Pattern::Form::Con:
    return checkConPattern(cast<ConPattern>(pattern), type, timing);
  case Pattern::Form::Literal:
    return requireEqual(type, declarations.typeOf(cast<LiteralPattern>(pattern)->literal),
                        pattern->span);
  case Pattern::Form::Strict:
    return checkPattern(cast<StrictPattern>(pattern)->inner, type, timing);
  case Pattern::Form::Lazy:
    return checkPattern(cast<LazyPattern>(pattern)->inner, type, std::max(timing, Timing::Lazy));
  }
}

void Typing::checkConPattern(const ConPattern *pattern, const Type *type, Timing timing) {
  const Constructor &constructor = *pattern->constructor;
  auto refuse = [&](const std::string &reason) {
    throw Refusal{pattern->span, "the constructor `" + constructor.name.str() + "` " + reason};
  };
  Telescope scrutinee(conversion, type);
  for (const Type *argument : pattern->instantiation)
    instantiate(scrutinee, argument, pattern->span);
  Spine data(conversion.headNormal(scrutinee.remainder()));
  if (data.head->decl != constructor.owner)
    refuse("cannot match a value of type `" + showType(scrutinee.remainder()) + "`");

  ArrayRef<const TypeVar *> unused = pattern->hidden;
  Contents contents = declarations.open(constructor, data.arguments, [&](const Type *quantifier) {
    if (unused.empty())
      refuse("hides more type variables than the pattern binds");
    if (unused.front()->kind != quantifier->kind)
      refuse("hides a type variable of kind `" + showKind(quantifier->kind) + "`");
    return unused.consume_front();
  });
  if (!unused.empty())
    refuse("hides fewer type variables than the pattern binds");
  if (contents.fields.size() != pattern->fields.size())
    refuse("needs " + std::to_string(contents.fields.size()) + " field pattern(s)");

  if (timing != Timing::Binding)
    for (const TypeVar *var : pattern->hidden)
      kinding.bind(var, pattern->span);
  if (timing == Timing::Strict)
    kernel.equations.assume(contents.equations);
  else
    kernel.equations.define(contents.equations, pattern->hidden);
  for (auto [field, fieldType] : zip_equal(pattern->fields, contents.fields))
    checkPattern(field, fieldType, timing);
}

void Typing::bindHidden(const Pattern *pattern) {
  if (const auto *data = dyn_cast<ConPattern>(pattern))
    for (const TypeVar *var : data->hidden)
      kinding.bind(var, pattern->span);
  for (const Pattern *part : partsOf(pattern))
    bindHidden(part);
}

} // namespace

void checkTerm(Kernel &kernel, const Term *term, const Type *type) {
  Typing(kernel).check(term, type);
}

} // namespace hrc::fw
