// Writes patterns and terms. Variables are declared in the order in which the reader will
// bring them into scope.
#include "elab/fomega/text/TermWriter.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {

// ----- Patterns. With `isDeclared`, their variables are in scope already. -----

static void writeConPattern(TermWriter &writer, const ConPattern *pattern, bool isDeclared);

static void declareAll(TermWriter &writer, const Pattern *pattern) {
  if (const auto *variable = dyn_cast<BindPattern>(pattern))
    writer.declare(variable->local->name, Space::Term, variable->local);
  if (const auto *data = dyn_cast<ConPattern>(pattern))
    for (const TypeVar *var : data->hidden)
      writer.declare(var->name, Space::Type, var);
  for (const Pattern *part : partsOf(pattern))
    declareAll(writer, part);
}

/// `x :: T`
static void writeLocalBinder(TermWriter &writer, const Local *local, bool isDeclared) {
  writer.mention(isDeclared ? writer.variableFor(local)
                            : writer.declare(local->name, Space::Term, local));
  writer.text(" :: ");
  writeType(writer, local->type);
}

static void writePattern(TermWriter &writer, const Pattern *pattern, bool isArgument,
                         bool isDeclared) {
  if (isa<WildcardPattern>(pattern))
    return writer.text("_");
  if (const auto *constant = dyn_cast<LiteralPattern>(pattern))
    return writeLiteral(writer, constant->literal);
  if (isa<StrictPattern, LazyPattern>(pattern)) {
    const Pattern *inner = partsOf(pattern).front();
    writer.text(isa<StrictPattern>(pattern) ? "!" : "~");
    if (isa<StrictPattern, LazyPattern>(inner))
      writer.text(" ");
    return writePattern(writer, inner, true, isDeclared);
  }

  const auto *data = dyn_cast<ConPattern>(pattern);
  bool isInParentheses = !data || (isArgument && !(data->instantiation.empty() &&
                                                   data->hidden.empty() && data->fields.empty()));
  writer.out.beginGroup();
  if (isInParentheses)
    writer.text("(");
  if (data) {
    writeConPattern(writer, data, isDeclared);
  } else {
    const auto *variable = cast<BindPattern>(pattern);
    writeLocalBinder(writer, variable->local, isDeclared);
    if (variable->inner) {
      writer.text(" =");
      writer.out.fill(4);
      writePattern(writer, variable->inner, false, isDeclared);
    }
  }
  if (isInParentheses)
    writer.text(")");
  writer.out.endGroup();
}

static void writeConPattern(TermWriter &writer, const ConPattern *pattern, bool isDeclared) {
  for (const Type *argument : pattern->instantiation) {
    writer.text("[");
    writeType(writer, argument);
    writer.text("] ");
  }
  writer.use(Symbol(pattern->constructor));
  for (const TypeVar *var : pattern->hidden) {
    writer.out.fill(4);
    writer.text("@");
    writeTypeBinder(
        writer, isDeclared ? writer.variableFor(var) : writer.declare(var->name, Space::Type, var),
        var->kind);
  }
  for (const Pattern *field : pattern->fields) {
    writer.out.fill(4);
    writePattern(writer, field, true, isDeclared);
  }
}

// ----- Terms -----

static bool isLambda(const Term *term) { return isa<LambdaTerm, TypeLambdaTerm>(term); }

static StringRef lambdaSymbol(const Term *term) {
  if (const auto *lambda = dyn_cast<LambdaTerm>(term))
    return lambda->isErased ? "\\~" : "\\";
  return isa<TypeLambdaTerm>(term) ? "\\\\" : "";
}

static bool isOperatorUse(const Term *term) {
  if (const auto *use = dyn_cast<GlobalTerm>(term))
    return isOperator(use->global->name);
  return isa<LocalTerm>(term) && isOperator(cast<LocalTerm>(term)->local->name);
}

static void writeAtom(TermWriter &writer, const Term *term) {
  if (isa<LocalTerm, GlobalTerm, ConTerm, LiteralTerm, ListTerm, GuardedTerm>(term))
    return writeTerm(writer, term, nullptr);
  writer.text("(");
  writeTerm(writer, term, nullptr);
  writer.text(")");
}

/// A right side, after `=` or `->`.
static void writeBody(TermWriter &writer, const Term *term, const Type *inherited) {
  writer.out.line(2);
  writeTerm(writer, term, inherited);
}

static void writeList(TermWriter &writer, const ListTerm *list) {
  writer.out.beginGroup();
  writer.text("[");
  writeTypeArgument(writer, list->itemType);
  for (auto [index, item] : enumerate(list->items)) {
    if (index != 0)
      writer.text(",");
    writer.out.fill(2);
    writeTerm(writer, item, nullptr);
  }
  writer.text("]");
  writer.out.endGroup();
}

/// Writes `\\ a b . \ (x :: a) .`, and gives the term under it.
static const Term *writeLambdaBinders(TermWriter &writer, const Term *term) {
  writer.out.beginGroup();
  while (isLambda(term)) {
    StringRef symbol = lambdaSymbol(term);
    writer.text(symbol);
    while (lambdaSymbol(term) == symbol) {
      writer.out.fill(4);
      if (const auto *abstraction = dyn_cast<TypeLambdaTerm>(term)) {
        const TypeVar *var = abstraction->var;
        writeTypeBinder(writer, writer.declare(var->name, Space::Type, var), var->kind);
        term = abstraction->body;
      } else {
        writer.text("(");
        writeLocalBinder(writer, cast<LambdaTerm>(term)->local, false);
        writer.text(")");
        term = cast<LambdaTerm>(term)->body;
      }
    }
    writer.text(" .");
    if (isLambda(term))
      writer.out.fill(4);
  }
  writer.out.endGroup();
  return term;
}

/// A lambda that is the last argument hangs: its binders end the line, and its body has the next.
/// After an operator the body is not indented, so that a `do` block stays one column of lines.
static void writeApplication(TermWriter &writer, const Term *term) {
  const auto *last = dyn_cast<AppTerm>(term);
  const Term *hanging = last && isLambda(last->argument) ? last->argument : nullptr;
  SmallVector<const Term *> steps;
  for (; isa<AppTerm, TypeAppTerm>(term); term = isa<AppTerm>(term)
                                                     ? cast<AppTerm>(term)->function
                                                     : cast<TypeAppTerm>(term)->function)
    steps.push_back(term);

  writer.out.beginGroup();
  writer.out.beginGroup();
  writeAtom(writer, term);
  for (const Term *step : reverse(drop_begin(steps, hanging ? 1 : 0))) {
    writer.out.fill(2);
    if (const auto *instance = dyn_cast<TypeAppTerm>(step))
      writeTypeArgument(writer, instance->argument);
    else
      writeAtom(writer, cast<AppTerm>(step)->argument);
  }
  if (hanging) {
    TermWriter::Binders binders(writer);
    writer.out.fill(2);
    writer.text("(");
    const Term *rest = writeLambdaBinders(writer, hanging);
    writer.out.endGroup();
    writer.out.line(isOperatorUse(term) ? 0 : 2);
    writeTerm(writer, rest, nullptr);
    writer.text(")");
  } else {
    writer.out.endGroup();
  }
  writer.out.endGroup();
}

static void writeLambda(TermWriter &writer, const Term *term) {
  TermWriter::Binders binders(writer);
  writer.out.beginGroup();
  writeBody(writer, writeLambdaBinders(writer, term), nullptr);
  writer.out.endGroup();
}

static void writeStatedType(TermWriter &writer, const Type *type, const Type *inherited) {
  if (type == inherited)
    return;
  writer.text(" ");
  writeTypeArgument(writer, type);
}

static void writeMatch(TermWriter &writer, const MatchTerm *match, const Type *inherited) {
  writer.out.beginGroup();
  writer.out.beginGroup();
  writer.text("case");
  writeStatedType(writer, match->type, inherited);
  for (auto [index, scrutinee] : enumerate(match->scrutinees)) {
    if (index != 0)
      writer.text(",");
    writer.out.fill(4);
    writeTerm(writer, scrutinee, nullptr);
  }
  writer.text(" of {");
  writer.out.endGroup();

  for (auto [index, clause] : enumerate(match->clauses)) {
    if (index != 0)
      writer.text(";");
    match->clauses.size() > 1 ? writer.out.newline(2) : writer.out.line(2);
    TermWriter::Binders binders(writer);
    writer.out.beginGroup();
    for (auto [position, pattern] : enumerate(clause.patterns)) {
      if (position != 0) {
        writer.text(",");
        writer.out.fill(4);
      }
      writePattern(writer, pattern, false, false);
    }
    writer.text(" ->");
    writeBody(writer, clause.body, match->type);
    writer.out.endGroup();
  }
  writer.text(" }");
  writer.out.endGroup();
}

static void writeBindings(TermWriter &writer, ArrayRef<Binding> bindings) {
  for (const Binding &binding : bindings)
    declareAll(writer, binding.pattern);
  writer.text(" {");
  for (auto [index, binding] : enumerate(bindings)) {
    if (index != 0)
      writer.text(";");
    bindings.size() > 1 ? writer.out.newline(2) : writer.out.line(2);
    writer.out.beginGroup();
    const auto *variable = dyn_cast<BindPattern>(binding.pattern);
    if (variable && !variable->inner && variable->local->type == binding.type) {
      writeLocalBinder(writer, variable->local, true);
    } else {
      // A bare name would be read as a variable.
      bool isInParentheses = isa<ConPattern>(binding.pattern);
      writer.text(isInParentheses ? "(" : "");
      writePattern(writer, binding.pattern, false, true);
      writer.text(isInParentheses ? ")" : "");
      writer.text(" :: ");
      writeType(writer, binding.type);
    }
    writer.text(" =");
    writeBody(writer, binding.value, binding.type);
    writer.out.endGroup();
  }
  writer.text(" }");
}

static void writeLet(TermWriter &writer, const LetTerm *let, const Type *inherited) {
  TermWriter::Binders binders(writer);
  writer.out.beginGroup();
  writer.out.beginGroup();
  writer.text("let");
  writeStatedType(writer, let->type, inherited);
  writeBindings(writer, let->bindings);
  writer.text(" in");
  writer.out.endGroup();
  writer.out.line(0);
  writeTerm(writer, let->body, let->type);
  writer.out.endGroup();
}

static void writeGuard(TermWriter &writer, const Guard &guard) {
  writer.out.beginGroup();
  if (!guard.value) {
    writer.text("let");
    writeBindings(writer, guard.bindings);
  } else {
    isa<AppTerm>(guard.value) ? writeTerm(writer, guard.value, nullptr)
                              : writeAtom(writer, guard.value);
  }
  if (guard.pattern) {
    writer.text(" =>");
    writer.out.line(2);
    writePattern(writer, guard.pattern, false, false);
  }
  writer.out.endGroup();
}

static void writeGuarded(TermWriter &writer, const GuardedTerm *guarded, const Type *inherited) {
  writer.out.beginGroup();
  writer.text("{");
  writeStatedType(writer, guarded->type, inherited);
  for (auto [index, alternative] : enumerate(guarded->alternatives)) {
    index == 0 && guarded->type == inherited ? writer.text(" ") : writer.out.newline(2);
    TermWriter::Binders binders(writer);
    writer.out.beginGroup();
    writer.text("|");
    for (auto [position, condition] : enumerate(alternative.guards)) {
      if (position != 0)
        writer.text(",");
      writer.out.fill(4);
      writeGuard(writer, condition);
    }
    writer.text(" ->");
    writer.out.line(4);
    writeTerm(writer, alternative.body, guarded->type);
    writer.out.endGroup();
  }
  writer.text(" }");
  writer.out.endGroup();
}

void writeTerm(TermWriter &writer, const Term *term, const Type *inherited) {
  switch (term->form) {
  case Term::Form::Local:
    return writer.use(cast<LocalTerm>(term)->local, cast<LocalTerm>(term)->local->name);
  case Term::Form::Global:
    return writer.use(Symbol(cast<GlobalTerm>(term)->global));
  case Term::Form::Con:
    return writer.use(Symbol(cast<ConTerm>(term)->constructor));
  case Term::Form::Literal:
    return writeLiteral(writer, cast<LiteralTerm>(term)->literal);
  case Term::Form::List:
    return writeList(writer, cast<ListTerm>(term));
  case Term::Form::App:
  case Term::Form::TypeApp:
    return writeApplication(writer, term);
  case Term::Form::Lambda:
  case Term::Form::TypeLambda:
    return writeLambda(writer, term);
  case Term::Form::Match:
    return writeMatch(writer, cast<MatchTerm>(term), inherited);
  case Term::Form::Let:
    return writeLet(writer, cast<LetTerm>(term), inherited);
  case Term::Form::Guarded:
    return writeGuarded(writer, cast<GuardedTerm>(term), inherited);
  }
}

} // namespace hrc::fw
