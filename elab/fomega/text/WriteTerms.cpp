// The writer's patterns and terms. Variables are declared in the order in which the reader will
// bring them into scope.
#include "elab/fomega/text/TermWriter.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {

// ----- Patterns -----

void Writer::declareAll(const Pattern *pattern) {
  if (const auto *variable = dyn_cast<BindPattern>(pattern))
    declare(variable->local->name, Space::Term, variable->local);
  if (const auto *data = dyn_cast<ConPattern>(pattern))
    for (const TypeVar *var : data->hidden)
      declare(var->name, Space::Type, var);
  for (const Pattern *part : partsOf(pattern))
    declareAll(part);
}

/// `x :: T`
void Writer::localBinder(const Local *local, bool isDeclared) {
  mention(isDeclared ? variableOf.at(local) : declare(local->name, Space::Term, local));
  text(" :: ");
  type(local->type);
}

void Writer::pattern(const Pattern *pattern, bool isArgument, bool isDeclared) {
  if (isa<WildcardPattern>(pattern))
    return text("_");
  if (const auto *constant = dyn_cast<LiteralPattern>(pattern))
    return literal(constant->literal);
  if (isa<StrictPattern, LazyPattern>(pattern)) {
    const Pattern *inner = partsOf(pattern).front();
    text(isa<StrictPattern>(pattern) ? "!" : "~");
    if (isa<StrictPattern, LazyPattern>(inner))
      text(" ");
    return this->pattern(inner, true, isDeclared);
  }

  const auto *data = dyn_cast<ConPattern>(pattern);
  bool isInParentheses = !data || (isArgument && !(data->instantiation.empty() &&
                                                   data->hidden.empty() && data->fields.empty()));
  out.beginGroup();
  if (isInParentheses)
    text("(");
  if (data) {
    conPattern(data, isDeclared);
  } else {
    const auto *variable = cast<BindPattern>(pattern);
    localBinder(variable->local, isDeclared);
    if (variable->inner) {
      text(" =");
      out.fill(4);
      this->pattern(variable->inner, false, isDeclared);
    }
  }
  if (isInParentheses)
    text(")");
  out.endGroup();
}

void Writer::conPattern(const ConPattern *pattern, bool isDeclared) {
  for (const Type *argument : pattern->instantiation) {
    text("[");
    type(argument);
    text("] ");
  }
  use(Symbol(pattern->constructor));
  for (const TypeVar *var : pattern->hidden) {
    out.fill(4);
    text("@");
    typeBinder(isDeclared ? variableOf.at(var) : declare(var->name, Space::Type, var), var->kind);
  }
  for (const Pattern *field : pattern->fields) {
    out.fill(4);
    this->pattern(field, true, isDeclared);
  }
}

// ----- Terms -----

static bool isLambda(const Term *term) { return isa<LambdaTerm, TypeLambdaTerm>(term); }

static bool isOperatorUse(const Term *term) {
  if (const auto *use = dyn_cast<GlobalTerm>(term))
    return isOperator(use->global->name);
  return isa<LocalTerm>(term) && isOperator(cast<LocalTerm>(term)->local->name);
}

void Writer::term(const Term *term, const Type *inherited) {
  switch (term->form) {
  case Term::Form::Local:
    return use(cast<LocalTerm>(term)->local, cast<LocalTerm>(term)->local->name);
  case Term::Form::Global:
    return use(Symbol(cast<GlobalTerm>(term)->global));
  case Term::Form::Con:
    return use(Symbol(cast<ConTerm>(term)->constructor));
  case Term::Form::Literal:
    return literal(cast<LiteralTerm>(term)->literal);
  case Term::Form::List:
    return list(cast<ListTerm>(term));
  case Term::Form::App:
  case Term::Form::TypeApp:
    return application(term);
  case Term::Form::Lambda:
  case Term::Form::TypeLambda:
    return lambda(term);
  case Term::Form::Match:
    return match(cast<MatchTerm>(term), inherited);
  case Term::Form::Let:
    return let(cast<LetTerm>(term), inherited);
  case Term::Form::Guarded:
    return guarded(cast<GuardedTerm>(term), inherited);
  }
}

void Writer::atom(const Term *term) {
  if (isa<LocalTerm, GlobalTerm, ConTerm, LiteralTerm, ListTerm, GuardedTerm>(term))
    return this->term(term, nullptr);
  text("(");
  this->term(term, nullptr);
  text(")");
}

void Writer::body(const Term *term, const Type *inherited) {
  out.line(2);
  this->term(term, inherited);
}

void Writer::list(const ListTerm *list) {
  out.beginGroup();
  text("[");
  typeArgument(list->itemType);
  for (auto [index, item] : enumerate(list->items)) {
    if (index != 0)
      text(",");
    out.fill(2);
    term(item, nullptr);
  }
  text("]");
  out.endGroup();
}

/// A lambda that is the last argument hangs: its binders end the line, and its body has the next.
/// After an operator the body is not indented, so that a `do` block stays one column of lines.
void Writer::application(const Term *term) {
  const auto *last = dyn_cast<AppTerm>(term);
  const Term *hanging = last && isLambda(last->argument) ? last->argument : nullptr;
  SmallVector<const Term *> steps;
  for (; isa<AppTerm, TypeAppTerm>(term); term = isa<AppTerm>(term)
                                                     ? cast<AppTerm>(term)->function
                                                     : cast<TypeAppTerm>(term)->function)
    steps.push_back(term);

  out.beginGroup();
  out.beginGroup();
  atom(term);
  for (const Term *step : reverse(drop_begin(steps, hanging ? 1 : 0))) {
    out.fill(2);
    if (const auto *instance = dyn_cast<TypeAppTerm>(step))
      typeArgument(instance->argument);
    else
      atom(cast<AppTerm>(step)->argument);
  }
  if (hanging) {
    Scope scope(*this);
    out.fill(2);
    text("(");
    const Term *rest = lambdaBinders(hanging);
    out.endGroup();
    out.line(isOperatorUse(term) ? 0 : 2);
    this->term(rest, nullptr);
    text(")");
  } else {
    out.endGroup();
  }
  out.endGroup();
}

void Writer::lambda(const Term *term) {
  Scope scope(*this);
  out.beginGroup();
  body(lambdaBinders(term), nullptr);
  out.endGroup();
}

/// Writes `\\ a b . \ (x :: a) .`, and gives the term under it.
const Term *Writer::lambdaBinders(const Term *term) {
  out.beginGroup();
  while (isLambda(term)) {
    text(isa<LambdaTerm>(term) ? "\\" : "\\\\");
    for (Term::Form form = term->form; term->form == form;) {
      out.fill(4);
      if (const auto *abstraction = dyn_cast<TypeLambdaTerm>(term)) {
        const TypeVar *var = abstraction->var;
        typeBinder(declare(var->name, Space::Type, var), var->kind);
        term = abstraction->body;
      } else {
        text("(");
        localBinder(cast<LambdaTerm>(term)->local, false);
        text(")");
        term = cast<LambdaTerm>(term)->body;
      }
    }
    text(" .");
    if (isLambda(term))
      out.fill(4);
  }
  out.endGroup();
  return term;
}

void Writer::statedType(const Type *type, const Type *inherited) {
  if (type == inherited)
    return;
  text(" ");
  typeArgument(type);
}

void Writer::match(const MatchTerm *match, const Type *inherited) {
  out.beginGroup();
  out.beginGroup();
  text("case");
  statedType(match->type, inherited);
  for (auto [index, scrutinee] : enumerate(match->scrutinees)) {
    if (index != 0)
      text(",");
    out.fill(4);
    term(scrutinee, nullptr);
  }
  text(" of {");
  out.endGroup();

  for (auto [index, clause] : enumerate(match->clauses)) {
    if (index != 0)
      text(";");
    match->clauses.size() > 1 ? out.newline(2) : out.line(2);
    Scope scope(*this);
    out.beginGroup();
    for (auto [position, pattern] : enumerate(clause.patterns)) {
      if (position != 0) {
        text(",");
        out.fill(4);
      }
      this->pattern(pattern, false, false);
    }
    text(" ->");
    body(clause.body, match->type);
    out.endGroup();
  }
  text(" }");
  out.endGroup();
}

void Writer::let(const LetTerm *let, const Type *inherited) {
  Scope scope(*this);
  out.beginGroup();
  out.beginGroup();
  text("let");
  statedType(let->type, inherited);
  bindings(let->bindings);
  text(" in");
  out.endGroup();
  out.line(0);
  term(let->body, let->type);
  out.endGroup();
}

void Writer::bindings(ArrayRef<Binding> bindings) {
  for (const Binding &binding : bindings)
    declareAll(binding.pattern);
  text(" {");
  for (auto [index, binding] : enumerate(bindings)) {
    if (index != 0)
      text(";");
    bindings.size() > 1 ? out.newline(2) : out.line(2);
    out.beginGroup();
    const auto *variable = dyn_cast<BindPattern>(binding.pattern);
    if (variable && !variable->inner && variable->local->type == binding.type) {
      localBinder(variable->local, true);
    } else {
      // A bare name would be read as a variable.
      bool isInParentheses = isa<ConPattern>(binding.pattern);
      text(isInParentheses ? "(" : "");
      pattern(binding.pattern, false, true);
      text(isInParentheses ? ")" : "");
      text(" :: ");
      type(binding.type);
    }
    text(" =");
    body(binding.value, binding.type);
    out.endGroup();
  }
  text(" }");
}

void Writer::guarded(const GuardedTerm *guarded, const Type *inherited) {
  out.beginGroup();
  text("{");
  statedType(guarded->type, inherited);
  for (auto [index, alternative] : enumerate(guarded->alternatives)) {
    index == 0 && guarded->type == inherited ? text(" ") : out.newline(2);
    Scope scope(*this);
    out.beginGroup();
    text("|");
    for (auto [position, condition] : enumerate(alternative.guards)) {
      if (position != 0)
        text(",");
      out.fill(4);
      guard(condition);
    }
    text(" ->");
    out.line(4);
    term(alternative.body, guarded->type);
    out.endGroup();
  }
  text(" }");
  out.endGroup();
}

void Writer::guard(const Guard &guard) {
  out.beginGroup();
  if (!guard.value) {
    text("let");
    bindings(guard.bindings);
  } else {
    isa<AppTerm>(guard.value) ? term(guard.value, nullptr) : atom(guard.value);
  }
  if (guard.pattern) {
    text(" =>");
    out.line(2);
    pattern(guard.pattern, false, false);
  }
  out.endGroup();
}

} // namespace hrc::fw
