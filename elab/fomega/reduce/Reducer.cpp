// A Krivine machine with sharing: a term, its scope, and a stack of arguments. Calls in tail
// position stay in the loop of `evaluate`; only forcing a thunk recurses.
#include "elab/fomega/reduce/Reducer.h"

#include "elab/fomega/Classes.h"
#include "elab/fomega/Coercions.h"
#include "elab/fomega/reduce/Arithmetic.h"
#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast;
using llvm::dyn_cast;

namespace hrc::reduce {

struct Reducer::Machine {
  const fw::Term *term;
  const ValueScope *scope;
  llvm::SmallVector<Thunk *, 4> arguments; // last first
  const Value *call;                       // a named call that equals this whole state
};

Call::Call(const Value *value) : head(value) {
  for (; head->form == Value::Form::Apply; head = head->function)
    arguments.push_back(head->thunk);
  std::reverse(arguments.begin(), arguments.end());
}

Reducer::Reducer(fw::Program &program, const Options &options)
    : program(program), options(options) {
  for (const fw::TypeDecl *type : program.modules().front().types)
    for (const fw::Constructor *constructor : type->constructors)
      wiredConstructors[constructor->name] = constructor;
}

void Reducer::step() {
  if (++steps > options.stepLimit)
    throw GaveUp{"no normal form within " + std::to_string(options.stepLimit) +
                 " steps\nthere may be none; `--normalize-limit=N` allows more"};
}

llvm::SaveAndRestore<unsigned> Reducer::descend() {
  constexpr unsigned MaxDepth = 200'000;
  step();
  if (depth == MaxDepth)
    throw GaveUp{"no normal form within a depth of " + std::to_string(MaxDepth)};
  return {depth, depth + 1};
}

// ----- Making values -----

template <typename Node> Node *Reducer::make() { return program.make<Node>(); }

Value *Reducer::make(Value::Form form) {
  step();
  auto *value = make<Value>();
  value->form = form;
  return value;
}

Thunk *Reducer::ready(const Value *value) {
  auto *thunk = make<Thunk>();
  thunk->value = value;
  return thunk;
}

Thunk *Reducer::variable(Name name) {
  Value *value = make(Value::Form::Variable);
  value->name = program.copy(name);
  return ready(value);
}

const Value *Reducer::applied(const Value *function, Thunk *argument) {
  Value *value = make(Value::Form::Apply);
  value->function = function;
  value->thunk = argument;
  value->call = function->call ? applied(function->call, argument) : nullptr;
  return value;
}

const Value *Reducer::wired(Name constructor) {
  Value *value = make(Value::Form::Constructor);
  value->constructor = wiredConstructors.at(constructor);
  return value;
}

bool Reducer::isWired(const Value *value, Name name) const {
  return value->constructor && value->constructor == wiredConstructors.lookup(name);
}

const Value *Reducer::listOf(llvm::ArrayRef<Thunk *> items) {
  const Value *list = wired(wired::Nil), *cons = wired(wired::Cons);
  for (Thunk *item : llvm::reverse(items))
    list = applied(applied(cons, item), ready(list));
  return list;
}

const Value *Reducer::valueOf(const Literal &literal) {
  if (literal.kind != Literal::Kind::String) {
    Value *value = make(Value::Form::Literal);
    value->literal = literal;
    return value;
  }
  std::vector<Thunk *> characters;
  for (char32_t code : literal.text)
    characters.push_back(
        ready(valueOf({.kind = Literal::Kind::Char, .integer = code, .text = {}})));
  return listOf(characters);
}

// ----- Thunks and scopes -----

Thunk *Reducer::thunkOf(const fw::Global &global) {
  if (Thunk *known = globals.lookup(&global))
    return known;
  Value *name = make(Value::Form::Global);
  name->global = &global;
  if (global.implementation != Implementation::Defined)
    return globals[&global] = ready(name);
  if (!options.define(global))
    throw GaveUp{};
  auto *scope = make<ValueScope>();
  scope->isLibrary = global.module->isLibrary;
  auto *thunk = make<Thunk>();
  *thunk = {global.body, scope, nullptr, name};
  return globals[&global] = thunk;
}

Thunk *Reducer::delay(const fw::Term *term, const ValueScope *scope) {
  if (const auto *use = dyn_cast<fw::LocalTerm>(term)) {
    while (scope->local != use->local)
      scope = scope->outer;
    return scope->thunk;
  }
  auto *thunk = make<Thunk>();
  *thunk = {term, scope, nullptr, nullptr, fw::isDictionary(term)};
  return thunk;
}

const Value *Reducer::force(Thunk *thunk) {
  if (thunk->value)
    return thunk->value;
  const fw::Term *term = std::exchange(thunk->term, nullptr);
  if (!term)
    throw GaveUp{"there is no normal form: a value needs itself"};
  return thunk->value = evaluate(term, thunk->scope, {}, thunk->name);
}

const ValueScope *Reducer::bind(const ValueScope *scope, const fw::Local *local, Thunk *thunk) {
  auto *inner = make<ValueScope>();
  *inner = {scope, local, thunk, scope->isLibrary};
  return inner;
}

static void collectLocals(const fw::Pattern *pattern, std::vector<const fw::Local *> &locals) {
  if (const auto *bound = dyn_cast<fw::BindPattern>(pattern)) {
    locals.push_back(bound->local);
    if (bound->inner)
      collectLocals(bound->inner, locals);
  } else if (const auto *con = dyn_cast<fw::ConPattern>(pattern)) {
    for (const fw::Pattern *field : con->fields)
      collectLocals(field, locals);
  } else if (const auto *strict = dyn_cast<fw::StrictPattern>(pattern)) {
    collectLocals(strict->inner, locals);
  } else if (const auto *lazy = dyn_cast<fw::LazyPattern>(pattern)) {
    collectLocals(lazy->inner, locals);
  }
}

/// Binds each `x` of the pattern to `case subject of pattern -> x`.
const ValueScope *Reducer::bindLazily(const ValueScope *scope, const fw::Pattern *pattern,
                                      Thunk *subject) {
  auto use = [&](const fw::Local *local) {
    auto *term = make<fw::LocalTerm>();
    term->local = local;
    return term;
  };
  const auto *whole = make<fw::Local>();
  const ValueScope *withSubject = bind(scope, whole, subject);
  std::vector<const fw::Local *> locals;
  collectLocals(pattern, locals);
  for (const fw::Local *local : locals) {
    auto *selection = make<fw::MatchTerm>();
    selection->scrutinees = program.copy<const fw::Term *>(use(whole));
    selection->clauses = program.copy<fw::Clause>(
        fw::Clause{{}, program.copy<const fw::Pattern *>(pattern), use(local)});
    scope = bind(scope, local, delay(selection, withSubject));
  }
  return scope;
}

const ValueScope *Reducer::bind(const ValueScope *scope, llvm::ArrayRef<fw::Binding> bindings) {
  llvm::SmallVector<Thunk *> thunks;
  for (const fw::Binding &binding : bindings) {
    Thunk *thunk = thunks.emplace_back(make<Thunk>());
    thunk->term = binding.value;
    thunk->isDictionary = fw::isConstraint(binding.type);
    const auto *simple = dyn_cast<fw::BindPattern>(binding.pattern);
    if (!simple || simple->inner) {
      scope = bindLazily(scope, binding.pattern, thunk);
      continue;
    }
    Value *name = make(Value::Form::Local);
    name->name = simple->local->name;
    name->thunk = thunk;
    thunk->name = name;
    scope = bind(scope, simple->local, thunk);
  }
  for (Thunk *thunk : thunks)
    thunk->scope = scope;
  return scope;
}

void Reducer::enterLets(const fw::Term *&term, const ValueScope *&scope) {
  while (llvm::isa<fw::LetTerm, fw::TypeLambdaTerm>(term)) {
    if (const auto *let = dyn_cast<fw::LetTerm>(term)) {
      scope = bind(scope, let->bindings);
      term = let->body;
    } else {
      term = cast<fw::TypeLambdaTerm>(term)->body;
    }
  }
}

// ----- Matching -----

Reducer::Match Reducer::match(const fw::Pattern *pattern, Thunk *subject,
                              const ValueScope *&scope) {
  switch (pattern->form) {
  case fw::Pattern::Form::Wildcard:
    return Match::Yes;
  case fw::Pattern::Form::Bind: {
    const auto *bound = cast<fw::BindPattern>(pattern);
    scope = bind(scope, bound->local, subject);
    return bound->inner ? match(bound->inner, subject, scope) : Match::Yes;
  }
  case fw::Pattern::Form::Strict:
    force(subject);
    return match(cast<fw::StrictPattern>(pattern)->inner, subject, scope);
  case fw::Pattern::Form::Lazy:
    scope = bindLazily(scope, cast<fw::LazyPattern>(pattern)->inner, subject);
    return Match::Yes;
  case fw::Pattern::Form::Literal: {
    auto order =
        compare(subject, ready(valueOf(plain(cast<fw::LiteralPattern>(pattern)->literal))));
    return !order ? Match::Stuck : std::is_eq(*order) ? Match::Yes : Match::No;
  }
  case fw::Pattern::Form::Con: {
    const auto *con = cast<fw::ConPattern>(pattern);
    Call found(force(subject));
    if (found.head->constructor != con->constructor)
      return found.head->constructor ? Match::No : Match::Stuck;
    for (auto [field, argument] : llvm::zip(con->fields, found.arguments))
      if (Match result = match(field, argument, scope); result != Match::Yes)
        return result;
    return Match::Yes;
  }
  }
  llvm_unreachable("invalid Pattern::Form");
}

/// Moves from guards to the body of the first alternative that applies.
Reducer::Match Reducer::chooseAlternative(const fw::Term *&term, const ValueScope *&scope) {
  for (const auto &alternative : cast<fw::GuardedTerm>(term)->alternatives) {
    const ValueScope *inner = scope;
    Match result = Match::Yes;
    for (const fw::Guard &guard : alternative.guards) {
      if (guard.pattern) {
        result = match(guard.pattern, delay(guard.value, inner), inner);
      } else if (guard.value) {
        const Value *truth = evaluate(guard.value, inner);
        if (!isWired(truth, wired::True))
          result = isWired(truth, wired::False) ? Match::No : Match::Stuck;
      } else {
        inner = bind(inner, guard.bindings);
      }
      if (result != Match::Yes)
        break;
    }
    if (result == Match::Yes)
      std::tie(term, scope) = std::pair(alternative.body, inner);
    if (result != Match::No)
      return result;
  }
  return Match::No;
}

Reducer::Match Reducer::matchClause(const fw::Clause &clause, llvm::ArrayRef<Thunk *> subjects,
                                    const fw::Term *&term, const ValueScope *&scope) {
  for (auto [pattern, subject] : llvm::zip(clause.patterns, subjects))
    if (Match result = match(pattern, subject, scope); result != Match::Yes)
      return result;
  term = clause.body;
  enterLets(term, scope);
  return llvm::isa<fw::GuardedTerm>(term) ? chooseAlternative(term, scope) : Match::Yes;
}

/// Takes the branch of a match or of guards that applies, or else gives the stuck value. A match
/// that fails is left standing too.
const Value *Reducer::branch(Machine &machine) {
  size_t stuckAt = 0;
  if (const auto *cases = dyn_cast<fw::MatchTerm>(machine.term)) {
    llvm::SmallVector<Thunk *, 4> subjects;
    for (const fw::Term *scrutinee : cases->scrutinees)
      subjects.push_back(delay(scrutinee, machine.scope));
    for (auto [index, clause] : llvm::enumerate(cases->clauses)) {
      const fw::Term *body = nullptr;
      const ValueScope *scope = machine.scope;
      Match result = matchClause(clause, subjects, body, scope);
      if (result == Match::Yes) {
        std::tie(machine.term, machine.scope) = std::pair(body, scope);
        return nullptr;
      }
      if (result == Match::Stuck) {
        stuckAt = index;
        break;
      }
    }
  } else if (chooseAlternative(machine.term, machine.scope) == Match::Yes) {
    return nullptr;
  }
  Value *stuck = make(Value::Form::Stuck);
  stuck->term = machine.term;
  stuck->scope = machine.scope;
  stuck->clause = stuckAt;
  stuck->arguments = program.copy<Thunk *>(machine.arguments);
  stuck->call = machine.call;
  return stuck;
}

// ----- The machine -----

static bool isFromLibrary(const fw::Global *global) { return global && global->module->isLibrary; }
static Role roleOf(const fw::Global *global) { return global ? global->role : Role::Ordinary; }

/// A user knows the function or the method that they called, and not what carries it out.
static bool speaksFor(const Value *call, const Value *callee) {
  const fw::Global *caller = call ? Call(call).head->global : nullptr;
  Role role = roleOf(callee->call ? Call(callee->call).head->global : nullptr);
  if (roleOf(caller) == Role::Method && (role == Role::InstanceMethod || role == Role::Default))
    return true;
  return isFromLibrary(caller) &&
         (callee->scope ? callee->scope->isLibrary : isFromLibrary(Call(callee).head->global));
}

/// `(+)` gives back `addInt`, and `subtract 1 x` a call of `minusInt`. But what `id` gives back is
/// not known by that name.
const Value *Reducer::underCallersName(const Machine &machine, const Value *result,
                                       bool wasApplied) {
  if (!speaksFor(machine.call, result))
    return result;
  bool isAlias = machine.call->global || roleOf(Call(machine.call).head->global) == Role::Method;
  bool isFunction = result->form == Value::Form::Closure || result->form == Value::Form::Global;
  if (isFunction ? !isAlias : !wasApplied)
    return result;
  Value *renamed = make(result->form);
  *renamed = *result;
  renamed->call = machine.call;
  return renamed;
}

/// Applies `function` to the machine's arguments. Null if the machine is to go on in its body.
const Value *Reducer::enter(Machine &machine, const Value *function) {
  bool wasApplied = !machine.arguments.empty();
  while (!machine.arguments.empty() && function->form != Value::Form::Closure) {
    Thunk *argument = machine.arguments.pop_back_val();
    if (function->form == Value::Form::Stuck) {
      Value *stuck = make(Value::Form::Stuck);
      *stuck = *function;
      llvm::SmallVector<Thunk *> all{argument};
      llvm::append_range(all, function->arguments);
      stuck->arguments = program.copy<Thunk *>(all);
      stuck->call = function->call ? applied(function->call, argument) : nullptr;
      function = stuck;
      continue;
    }
    function = applied(function, argument);
    if (const Value *result = callBuiltin(Call(function)))
      function = result;
  }
  if (machine.arguments.empty())
    return underCallersName(machine, function, wasApplied);

  if (!speaksFor(machine.call, function)) {
    machine.call = function->call;
    if (machine.call)
      for (Thunk *argument : llvm::reverse(machine.arguments))
        machine.call = applied(machine.call, argument);
  }
  machine.term = function->term;
  machine.scope = function->scope;
  return nullptr;
}

const Value *Reducer::apply(const Value *function, Thunk *argument) {
  Machine machine{nullptr, nullptr, {argument}, nullptr};
  const Value *result = enter(machine, function);
  return result ? result : evaluate(machine.term, machine.scope, machine.arguments, machine.call);
}

const Value *Reducer::evaluate(const fw::Term *term, const ValueScope *scope,
                               llvm::ArrayRef<Thunk *> arguments, const Value *call) {
  Machine machine{term, scope, llvm::SmallVector<Thunk *, 4>(arguments), call};
  auto level = descend();
  const Value *result = nullptr;
  while (!result) {
    step();
    term = machine.term;
    switch (term->form) {
    case fw::Term::Form::Local:
      result = enter(machine, force(delay(term, machine.scope)));
      break;
    case fw::Term::Form::Global:
      result = enter(machine, force(thunkOf(*cast<fw::GlobalTerm>(term)->global)));
      break;
    case fw::Term::Form::Con: {
      Value *constructor = make(Value::Form::Constructor);
      constructor->constructor = cast<fw::ConTerm>(term)->constructor;
      result = enter(machine, constructor);
      break;
    }
    case fw::Term::Form::Literal:
      return valueOf(plain(cast<fw::LiteralTerm>(term)->literal));
    case fw::Term::Form::List: {
      llvm::SmallVector<Thunk *, 0> items;
      for (const fw::Term *item : cast<fw::ListTerm>(term)->items)
        items.push_back(delay(item, machine.scope));
      return listOf(items);
    }
    case fw::Term::Form::App:
      machine.arguments.push_back(delay(cast<fw::AppTerm>(term)->argument, machine.scope));
      machine.term = cast<fw::AppTerm>(term)->function;
      break;
    case fw::Term::Form::TypeApp:
      machine.term = cast<fw::TypeAppTerm>(term)->function;
      break;
    case fw::Term::Form::Lambda: {
      const auto *lambda = cast<fw::LambdaTerm>(term);
      if (lambda->isErased) {
        machine.term = fw::withoutEta(*lambda);
        break;
      }
      if (machine.arguments.empty()) {
        Value *closure = make(Value::Form::Closure);
        closure->term = lambda;
        closure->scope = machine.scope;
        closure->call = machine.call;
        return closure;
      }
      machine.scope = bind(machine.scope, lambda->local, machine.arguments.pop_back_val());
      machine.term = lambda->body;
      break;
    }
    case fw::Term::Form::TypeLambda:
    case fw::Term::Form::Let:
      enterLets(machine.term, machine.scope);
      break;
    case fw::Term::Form::Match:
    case fw::Term::Form::Guarded:
      result = branch(machine);
      break;
    }
  }
  return result;
}

} // namespace hrc::reduce
