// Reads patterns and terms, by recursive descent.
#include "elab/fomega/text/TermReader.h"

using namespace llvm;

namespace hrc::fw {

using T = TokenKind;

// ----- Patterns -----

static const Pattern *readPatternAtom(TermReader &in);
static const Pattern *readConPattern(TermReader &in, bool withFields);

/// `x :: T`
static const Local *readLocalBinder(TermReader &in) {
  auto *local = in.program.make<Local>();
  WrittenName written = in.newName();
  in.expect("::");
  *local = {written.name, written.span, readType(in)};
  in.bind(local->name, Space::Term, {local});
  return local;
}

static BindPattern *readVariablePattern(TermReader &in) {
  size_t first = in.position();
  auto *variable = in.program.make<BindPattern>();
  variable->local = readLocalBinder(in);
  return in.finish(variable, first);
}

static const Pattern *readPattern(TermReader &in) {
  return in.nameLength() != 0 || in.peek().kind == T::LeftBracket ? readConPattern(in, true)
                                                                  : readPatternAtom(in);
}

static const Pattern *readPatternAtom(TermReader &in) {
  Nesting nesting(in);
  nesting.keepVariables();
  size_t first = in.position();
  auto wrap = [&](auto *outer) {
    outer->inner = readPatternAtom(in);
    return in.finish(outer, first);
  };
  if (in.accept("!"))
    return wrap(in.program.make<StrictPattern>());
  if (in.accept("~"))
    return wrap(in.program.make<LazyPattern>());
  if (in.accept(T::Underscore))
    return in.finish(in.program.make<WildcardPattern>(), first);
  if (in.atLiteral()) {
    auto *constant = in.program.make<LiteralPattern>();
    constant->literal = in.literal();
    return in.finish(constant, first);
  }
  if (in.nameLength() != 0)
    return readConPattern(in, false);
  if (!in.accept(T::LeftParen))
    in.fail("a pattern");

  const Pattern *inner = nullptr;
  if (in.nameLength() != 0 && in.peek(in.nameLength()).kind == T::DoubleColon) {
    BindPattern *variable = readVariablePattern(in);
    variable->inner = in.accept(T::Equals) ? readPattern(in) : nullptr;
    inner = variable;
  } else {
    inner = readPattern(in);
  }
  in.expect(")");
  return inner;
}

static const Pattern *readConPattern(TermReader &in, bool withFields) {
  size_t first = in.position();
  auto *data = in.program.make<ConPattern>();
  SmallVector<const Type *> instantiation;
  while (in.accept(T::LeftBracket)) {
    instantiation.push_back(readType(in));
    in.expect("]");
  }
  data->instantiation = in.program.copy(ArrayRef(instantiation));

  WrittenName written = in.name();
  data->constructor = dyn_cast_if_present<const Constructor *>(
      in.names->lookup(written.qualifier, written.name, Space::Term));
  if (!data->constructor)
    throw ReadError{written.span, "`" + written.name.str() + "` is not a constructor in scope\n" +
                                      "A variable in a pattern is written `(x :: T)`."};

  SmallVector<const TypeVar *> hidden;
  while (withFields && in.accept("@"))
    hidden.push_back(readTypeVar(in));
  SmallVector<const Pattern *> fields;
  while (withFields &&
         (in.nameLength() != 0 || in.peek().literal || in.peek().is("!") || in.peek().is("~") ||
          is_contained({T::LeftParen, T::Underscore}, in.peek().kind)))
    fields.push_back(readPatternAtom(in));
  if (in.migration)
    in.migration->skipDictionaries(*data->constructor, fields);
  data->hidden = in.program.copy(ArrayRef(hidden));
  data->fields = in.program.copy(ArrayRef(fields));
  return in.finish(data, first);
}

// ----- Terms -----

static bool atLambda(const TermReader &in) {
  return in.peek().kind == T::Backslash || in.peek().is("\\\\") || in.peek().is("\\~");
}

static const Term *readLambda(TermReader &in) {
  Nesting nesting(in);
  size_t first = in.position();
  SmallVector<Term *> lambdas;
  while (atLambda(in)) {
    bool isErased = in.peek().is("\\~"), bindsTypes = in.take().is("\\\\");
    do {
      nesting.deepen();
      if (bindsTypes) {
        auto *abstraction = in.program.make<TypeLambdaTerm>();
        abstraction->var = readTypeVar(in);
        lambdas.push_back(abstraction);
      } else {
        auto *function = in.program.make<LambdaTerm>();
        function->isErased = isErased;
        in.expect("(");
        function->local = readLocalBinder(in);
        in.expect(")");
        lambdas.push_back(function);
      }
      in.finish(lambdas.back(), first);
      first = in.position();
    } while (!in.accept("."));
    first = in.position();
  }

  const Term *body = readTerm(in, nullptr);
  for (Term *outer : reverse(lambdas)) {
    (isa<LambdaTerm>(outer) ? cast<LambdaTerm>(outer)->body : cast<TypeLambdaTerm>(outer)->body) =
        std::exchange(body, outer);
  }
  return body;
}

static const Term *readReference(TermReader &in) {
  size_t first = in.position();
  WrittenName written = in.name();
  if (const TermReader::Variable *variable = in.findVariable(written, Space::Term)) {
    auto *use = in.program.make<LocalTerm>();
    use->local = variable->local;
    return in.finish(use, first);
  }
  Symbol symbol = in.findSymbol(written, Space::Term);
  if (const auto *constructor = dyn_cast<const Constructor *>(symbol)) {
    auto *use = in.program.make<ConTerm>();
    use->constructor = constructor;
    return in.finish(use, first);
  }
  auto *use = in.program.make<GlobalTerm>();
  use->global = cast<const Global *>(symbol);
  if (in.migration)
    in.migration->notice(use);
  return in.finish(use, first);
}

static const Type *readStatedType(TermReader &in, const Type *inherited) {
  if (in.accept("@"))
    return readTypeAtom(in);
  if (!inherited)
    in.fail("`@` and a type");
  return inherited;
}

static const Term *readList(TermReader &in) {
  size_t first = in.position();
  auto *list = in.program.make<ListTerm>();
  in.expect("[");
  list->itemType = readStatedType(in, nullptr);
  list->items = in.separated(",", "]", [&] { return readTerm(in, nullptr); });
  return in.finish(list, first);
}

static const Term *readMatch(TermReader &in, const Type *inherited) {
  size_t first = in.position();
  auto *match = in.program.make<MatchTerm>();
  in.expect("case");
  match->type = readStatedType(in, inherited);
  match->scrutinees = in.separated(",", "of", [&] { return readTerm(in, nullptr); });
  in.expect("{");
  match->clauses = in.separated(";", "}", [&] {
    Nesting nesting(in);
    size_t start = in.position();
    Clause clause;
    clause.patterns = in.separated(",", "->", [&] { return readPattern(in); });
    clause.span = in.spanFrom(start);
    clause.body = readTerm(in, match->type);
    return clause;
  });
  return in.finish(match, first);
}

/// `x :: T =` or `pattern :: T =`
static Binding readBindingHead(TermReader &in) {
  Binding binding;
  if (in.nameLength() != 0) {
    const BindPattern *variable = readVariablePattern(in);
    binding = {variable, variable->local->type};
  } else {
    binding.pattern = readPatternAtom(in);
    in.expect("::");
    binding.type = readType(in);
  }
  in.expect("=");
  return binding;
}

/// All the variables are in scope everywhere, so the bindings are gone through three times: for the
/// hidden type variables, for the patterns, and for the values.
static ArrayRef<Binding> readBindings(TermReader &in) {
  in.expect("{");
  SmallVector<size_t> starts;
  for (; in.peek().kind != T::RightBrace && in.peek().kind != T::End; in.accept(T::Semicolon)) {
    starts.push_back(in.position());
    size_t end = in.find(T::Semicolon);
    for (size_t equals = std::min(in.find(T::Equals), end); in.position() < equals;)
      if (in.take().is("@")) {
        size_t position = in.position();
        const TypeVar *var = readTypeVar(in);
        in.boundEarly[position] = var;
      }
    in.moveTo(std::max(in.position(), end));
  }

  SmallVector<Binding> bindings;
  for (size_t &start : starts) {
    in.moveTo(start);
    bindings.push_back(readBindingHead(in));
    start = in.position();
  }
  for (auto [binding, start] : zip_equal(bindings, starts)) {
    in.moveTo(start);
    binding.value = readTerm(in, binding.type);
    if (!in.accept(T::Semicolon) && in.peek().kind != T::RightBrace)
      in.fail("`;` or `}`");
  }
  in.expect("}");
  return in.program.copy(ArrayRef(bindings));
}

static const Term *readLet(TermReader &in, const Type *inherited) {
  size_t first = in.position();
  auto *let = in.program.make<LetTerm>();
  in.expect("let");
  let->type = readStatedType(in, inherited);
  let->bindings = readBindings(in);
  in.expect("in");
  let->body = readTerm(in, let->type);
  return in.finish(let, first);
}

static Guard readGuard(TermReader &in) {
  Guard guard;
  if (in.accept(T::Let)) {
    guard.bindings = readBindings(in);
    return guard;
  }
  guard.value = readTerm(in, nullptr);
  guard.pattern = in.accept(T::DoubleArrow) ? readPattern(in) : nullptr;
  return guard;
}

static const Term *readGuarded(TermReader &in, const Type *inherited) {
  size_t first = in.position();
  auto *guarded = in.program.make<GuardedTerm>();
  in.expect("{");
  guarded->type = readStatedType(in, inherited);
  SmallVector<GuardedTerm::Alternative> alternatives;
  while (in.accept(T::Bar)) {
    Nesting nesting(in);
    ArrayRef<Guard> guards = in.separated(",", "->", [&] { return readGuard(in); });
    alternatives.push_back({guards, readTerm(in, guarded->type)});
  }
  in.expect("}");
  guarded->alternatives = in.program.copy(ArrayRef(alternatives));
  return in.finish(guarded, first);
}

static const Term *readAtom(TermReader &in) {
  if (in.nameLength() != 0)
    return readReference(in);
  if (size_t first = in.position(); in.atLiteral()) {
    auto *constant = in.program.make<LiteralTerm>();
    constant->literal = in.literal();
    return in.finish(constant, first);
  }
  if (in.peek().kind == T::LeftBracket)
    return readList(in);
  if (in.peek().kind == T::LeftBrace)
    return readGuarded(in, nullptr);
  if (!in.accept(T::LeftParen))
    in.fail("a term");
  const Term *inner = readTerm(in, nullptr);
  in.expect(")");
  return inner;
}

static const Term *readApplication(TermReader &in, const Type *inherited) {
  Nesting nesting(in);
  size_t first = in.position();
  const Term *function = in.peek().kind == T::LeftBrace ? readGuarded(in, inherited) : readAtom(in);
  auto apply = [&](auto *application, auto *argument) {
    nesting.deepen();
    application->function = function;
    application->argument = argument;
    function = in.finish(application, first);
    if (in.migration && isa<TypeAppTerm>(function))
      function = in.migration->withDictionary(cast<TypeAppTerm>(function));
  };
  while (true) {
    if (in.accept("@"))
      apply(in.program.make<TypeAppTerm>(), readTypeAtom(in));
    else if (in.nameLength() != 0 || in.peek().literal ||
             is_contained({T::LeftParen, T::LeftBracket, T::LeftBrace}, in.peek().kind))
      apply(in.program.make<AppTerm>(), readAtom(in));
    else
      return function;
  }
}

const Term *readTerm(TermReader &in, const Type *inherited) {
  Nesting nesting(in);
  if (atLambda(in))
    return readLambda(in);
  if (in.peek().kind == T::Case)
    return readMatch(in, inherited);
  if (in.peek().kind == T::Let)
    return readLet(in, inherited);
  return readApplication(in, inherited);
}

} // namespace hrc::fw
