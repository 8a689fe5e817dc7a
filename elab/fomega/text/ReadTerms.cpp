// The parser's patterns and terms.
#include "elab/fomega/text/TermReader.h"

using namespace llvm;

namespace hrc::fw {

using T = TokenKind;

// ----- Patterns -----

/// `x :: T`
const Local *Parser::localBinder() {
  auto *local = program.make<Local>();
  WrittenName written = newName();
  expect("::");
  *local = {written.name, written.span, type()};
  bind(local->name, Space::Term, {local});
  return local;
}

BindPattern *Parser::variablePattern() {
  size_t first = next;
  auto *variable = program.make<BindPattern>();
  variable->local = localBinder();
  return finish(variable, first);
}

const Pattern *Parser::pattern() {
  return nameLength() != 0 || peek().kind == T::LeftBracket ? conPattern(true) : patternAtom();
}

const Pattern *Parser::patternAtom() {
  Scope scope(*this);
  scope.keepVariables();
  size_t first = next;
  auto wrap = [&](auto *outer) {
    outer->inner = patternAtom();
    return finish(outer, first);
  };
  if (accept("!"))
    return wrap(program.make<StrictPattern>());
  if (accept("~"))
    return wrap(program.make<LazyPattern>());
  if (accept(T::Underscore))
    return finish(program.make<WildcardPattern>(), first);
  if (atLiteral()) {
    auto *constant = program.make<LiteralPattern>();
    constant->literal = literal();
    return finish(constant, first);
  }
  if (nameLength() != 0)
    return conPattern(false);
  if (!accept(T::LeftParen))
    fail("a pattern");

  const Pattern *inner = nullptr;
  if (nameLength() != 0 && peek(nameLength()).kind == T::DoubleColon) {
    BindPattern *variable = variablePattern();
    variable->inner = accept(T::Equals) ? pattern() : nullptr;
    inner = variable;
  } else {
    inner = pattern();
  }
  expect(")");
  return inner;
}

const Pattern *Parser::conPattern(bool withFields) {
  size_t first = next;
  auto *data = program.make<ConPattern>();
  SmallVector<const Type *> instantiation;
  while (accept(T::LeftBracket)) {
    instantiation.push_back(type());
    expect("]");
  }
  data->instantiation = program.copy(ArrayRef(instantiation));

  WrittenName written = name();
  data->constructor = dyn_cast_if_present<const Constructor *>(
      names->lookup(written.qualifier, written.name, Space::Term));
  if (!data->constructor)
    throw ReadError{written.span, "`" + written.name.str() + "` is not a constructor in scope\n" +
                                      "A variable in a pattern is written `(x :: T)`."};

  SmallVector<const TypeVar *> hidden;
  while (withFields && accept("@"))
    hidden.push_back(bindTypeVar());
  SmallVector<const Pattern *> fields;
  while (withFields && (nameLength() != 0 || peek().literal || peek().is("!") || peek().is("~") ||
                        is_contained({T::LeftParen, T::Underscore}, peek().kind)))
    fields.push_back(patternAtom());
  data->hidden = program.copy(ArrayRef(hidden));
  data->fields = program.copy(ArrayRef(fields));
  return finish(data, first);
}

// ----- Terms -----

const Term *Parser::term(const Type *inherited) {
  Scope scope(*this);
  if (peek().kind == T::Backslash || peek().is("\\\\"))
    return lambda();
  if (peek().kind == T::Case)
    return match(inherited);
  if (peek().kind == T::Let)
    return let(inherited);
  return application(inherited);
}

const Term *Parser::lambda() {
  Scope scope(*this);
  size_t first = next;
  SmallVector<Term *> lambdas;
  while (peek().kind == T::Backslash || peek().is("\\\\")) {
    bool bindsTypes = take().kind != T::Backslash;
    do {
      scope.deepen();
      if (bindsTypes) {
        auto *abstraction = program.make<TypeLambdaTerm>();
        abstraction->var = bindTypeVar();
        lambdas.push_back(abstraction);
      } else {
        auto *function = program.make<LambdaTerm>();
        expect("(");
        function->local = localBinder();
        expect(")");
        lambdas.push_back(function);
      }
      finish(lambdas.back(), first);
      first = next;
    } while (!accept("."));
    first = next;
  }

  const Term *body = term(nullptr);
  for (Term *outer : reverse(lambdas)) {
    (isa<LambdaTerm>(outer) ? cast<LambdaTerm>(outer)->body : cast<TypeLambdaTerm>(outer)->body) =
        std::exchange(body, outer);
  }
  return body;
}

const Term *Parser::application(const Type *inherited) {
  Scope scope(*this);
  size_t first = next;
  const Term *function = peek().kind == T::LeftBrace ? guarded(inherited) : atom();
  auto apply = [&](auto *application, auto *argument) {
    scope.deepen();
    application->function = function;
    application->argument = argument;
    function = finish(application, first);
  };
  while (true) {
    if (accept("@"))
      apply(program.make<TypeAppTerm>(), typeAtom());
    else if (nameLength() != 0 || peek().literal ||
             is_contained({T::LeftParen, T::LeftBracket, T::LeftBrace}, peek().kind))
      apply(program.make<AppTerm>(), atom());
    else
      return function;
  }
}

const Term *Parser::atom() {
  if (nameLength() != 0)
    return reference();
  if (size_t first = next; atLiteral()) {
    auto *constant = program.make<LiteralTerm>();
    constant->literal = literal();
    return finish(constant, first);
  }
  if (peek().kind == T::LeftBracket)
    return list();
  if (peek().kind == T::LeftBrace)
    return guarded(nullptr);
  if (!accept(T::LeftParen))
    fail("a term");
  const Term *inner = term(nullptr);
  expect(")");
  return inner;
}

const Term *Parser::reference() {
  size_t first = next;
  WrittenName written = name();
  if (const Variable *variable = findVariable(written, Space::Term)) {
    auto *use = program.make<LocalTerm>();
    use->local = variable->local;
    return finish(use, first);
  }
  Symbol symbol = findSymbol(written, Space::Term);
  if (const auto *constructor = dyn_cast<const Constructor *>(symbol)) {
    auto *use = program.make<ConTerm>();
    use->constructor = constructor;
    return finish(use, first);
  }
  auto *use = program.make<GlobalTerm>();
  use->global = cast<const Global *>(symbol);
  return finish(use, first);
}

const Term *Parser::list() {
  size_t first = next;
  auto *list = program.make<ListTerm>();
  expect("[");
  list->itemType = statedType(nullptr);
  list->items = separated(",", "]", [&] { return term(nullptr); });
  return finish(list, first);
}

const Type *Parser::statedType(const Type *inherited) {
  if (accept("@"))
    return typeAtom();
  if (!inherited)
    fail("`@` and a type");
  return inherited;
}

const Term *Parser::match(const Type *inherited) {
  size_t first = next;
  auto *match = program.make<MatchTerm>();
  expect("case");
  match->type = statedType(inherited);
  match->scrutinees = separated(",", "of", [&] { return term(nullptr); });
  expect("{");
  match->clauses = separated(";", "}", [&] {
    Scope scope(*this);
    size_t start = next;
    Clause clause;
    clause.patterns = separated(",", "->", [&] { return pattern(); });
    clause.span = spanFrom(start);
    clause.body = term(match->type);
    return clause;
  });
  return finish(match, first);
}

const Term *Parser::let(const Type *inherited) {
  size_t first = next;
  auto *let = program.make<LetTerm>();
  expect("let");
  let->type = statedType(inherited);
  let->bindings = bindings();
  expect("in");
  let->body = term(let->type);
  return finish(let, first);
}

/// All the variables are in scope everywhere, so the bindings are gone through three times: for the
/// hidden type variables, for the patterns, and for the values.
ArrayRef<Binding> Parser::bindings() {
  expect("{");
  SmallVector<size_t> starts;
  for (; peek().kind != T::RightBrace && peek().kind != T::End; accept(T::Semicolon)) {
    starts.push_back(next);
    size_t end = skipTo(T::Semicolon);
    for (size_t equals = std::min(skipTo(T::Equals), end); next < equals;)
      if (take().is("@")) {
        size_t position = next;
        const TypeVar *var = bindTypeVar();
        boundEarly[position] = var;
      }
    next = std::max(next, end);
  }

  SmallVector<Binding> bindings;
  for (size_t &start : starts) {
    next = start;
    bindings.push_back(bindingHead());
    start = next;
  }
  for (auto [binding, start] : zip_equal(bindings, starts)) {
    next = start;
    binding.value = term(binding.type);
    if (!accept(T::Semicolon) && peek().kind != T::RightBrace)
      fail("`;` or `}`");
  }
  expect("}");
  return program.copy(ArrayRef(bindings));
}

/// `x :: T =` or `pattern :: T =`
Binding Parser::bindingHead() {
  Binding binding;
  if (nameLength() != 0) {
    const BindPattern *variable = variablePattern();
    binding = {variable, variable->local->type};
  } else {
    binding.pattern = patternAtom();
    expect("::");
    binding.type = type();
  }
  expect("=");
  return binding;
}

const Term *Parser::guarded(const Type *inherited) {
  size_t first = next;
  auto *guarded = program.make<GuardedTerm>();
  expect("{");
  guarded->type = statedType(inherited);
  SmallVector<GuardedTerm::Alternative> alternatives;
  while (accept(T::Bar)) {
    Scope scope(*this);
    ArrayRef<Guard> guards = separated(",", "->", [&] { return guard(); });
    alternatives.push_back({guards, term(guarded->type)});
  }
  expect("}");
  guarded->alternatives = program.copy(ArrayRef(alternatives));
  return finish(guarded, first);
}

Guard Parser::guard() {
  Guard guard;
  if (accept(T::Let)) {
    guard.bindings = bindings();
    return guard;
  }
  guard.value = term(nullptr);
  guard.pattern = accept(T::DoubleArrow) ? pattern() : nullptr;
  return guard;
}

} // namespace hrc::fw
