// The parser's tokens, names, kinds and types.
#include "elab/fomega/text/TermReader.h"

using namespace llvm;

namespace hrc::fw {

using T = TokenKind;

// ----- Tokens -----

Parser::Parser(Program &program, std::vector<Token> allTokens)
    : program(program), tokens(std::move(allTokens)), closers(tokens.size()) {
  std::vector<uint32_t> open;
  for (auto [position, token] : enumerate(tokens)) {
    if (token.column <= 1)
      open.clear();
    if (is_contained({T::LeftParen, T::LeftBracket, T::LeftBrace}, token.kind)) {
      open.push_back(position);
    } else if (is_contained({T::RightParen, T::RightBracket, T::RightBrace}, token.kind) &&
               !open.empty()) {
      closers[open.back()] = position;
      open.pop_back();
    }
  }
}

void Parser::focus(size_t begin, size_t end) {
  next = begin;
  stop = end;
  ending.span = {tokens[end - 1].span.end, tokens[end - 1].span.end};
}

const Token &Parser::take() {
  if (next == stop)
    fail("more");
  return tokens[next++];
}

bool Parser::accept(TokenKind kind) {
  bool isThere = peek().kind == kind;
  next += isThere;
  return isThere;
}

bool Parser::accept(StringRef spelling) {
  bool isThere = peek().is(spelling);
  next += isThere;
  return isThere;
}

void Parser::expect(StringRef spelling) {
  if (!accept(spelling))
    fail("`" + spelling + "`");
}

void Parser::expectEnd() const {
  if (next != stop)
    fail("the end of the declaration");
}

void Parser::fail(const Twine &expected) const {
  const Token &token = peek();
  std::string found = token.word      ? "`" + token.text().str() + "`"
                      : token.literal ? "a literal"
                                      : "the end of the declaration";
  throw ReadError{token.span, ("expected " + expected + ", but found " + found).str()};
}

/// The position of the next token of this kind outside brackets, or else of the closing brace.
size_t Parser::skipTo(TokenKind kind) const {
  size_t position = next;
  while (position < stop && tokens[position].kind != kind && tokens[position].kind != T::RightBrace)
    position = std::max<size_t>(position, closers[position]) + 1;
  return std::min(position, stop);
}

bool Parser::atLiteral() const {
  return peek().literal || (peek().kind == T::LeftParen && peek(1).is("-") && peek(2).literal);
}

Literal Parser::literal() {
  if (!atLiteral())
    fail("a literal");
  bool isNegative = accept(T::LeftParen) && accept("-");
  Literal literal = *peek().literal;
  if (isNegative && literal.kind != Literal::Kind::Int && literal.kind != Literal::Kind::Double)
    fail("a number");
  take();
  if (isNegative) {
    literal.integer = static_cast<int64_t>(0 - static_cast<uint64_t>(literal.integer));
    literal.real = literal.kind == Literal::Kind::Double ? -literal.real : 0;
    expect(")");
  }
  literal.text = program.copy(literal.text);
  return literal;
}

// ----- Names -----

size_t Parser::nameLength(size_t ahead) const {
  auto kindAt = [&](size_t offset) { return peek(ahead + offset).kind; };
  if (kindAt(0) == T::Variable || kindAt(0) == T::Constructor)
    return 1;
  if (kindAt(0) != T::LeftParen)
    return 0;
  if (is_contained({T::Operator, T::ConstructorOperator, T::Comma}, kindAt(1)))
    return kindAt(2) == T::RightParen ? 3 : 0;
  return kindAt(1) == T::Constructor && kindAt(2) == T::Comma && kindAt(3) == T::RightParen ? 4 : 0;
}

Parser::WrittenName Parser::name() {
  size_t first = next, length = nameLength();
  if (length == 0)
    fail("a name");
  next += length;
  const Token &token = tokens[length == 1 ? first : first + 1];
  Name qualifier = token.qualifier ? token.qualifier->text : Name();
  if (length < 4)
    return {qualifier, token.text(), spanFrom(first)};
  // `(A.B ,)` is the comma of the module `A.B`.
  return {program.copy((qualifier + (qualifier.empty() ? "" : ".") + token.text()).str()), ",",
          spanFrom(first)};
}

Parser::WrittenName Parser::newName() {
  WrittenName written = name();
  if (!written.qualifier.empty())
    throw ReadError{written.span, "a name that is being bound cannot be qualified"};
  written.name = program.copy(written.name);
  return written;
}

Parser::Scope::Scope(Parser &parser)
    : parser(parser), variables(parser.inScope.size()), nesting(parser.nesting),
      typeLevel(parser.typeLevel) {
  deepen();
}

void Parser::Scope::deepen() {
  if (parser.nesting == MaxNesting)
    throw ReadError{parser.peek().span,
                    "this is nested deeper than the limit of " + std::to_string(MaxNesting)};
  ++parser.nesting;
}

Parser::Scope::~Scope() {
  for (; parser.inScope.size() > variables; parser.inScope.pop_back())
    parser.variables[parser.inScope.back()].pop_back();
  parser.nesting = nesting;
  parser.typeLevel = typeLevel;
}

void Parser::bind(Name name, Space space, Variable variable) {
  inScope.emplace_back(name, space);
  variables[{name, space}].push_back(variable);
}

const Parser::Variable *Parser::findVariable(const WrittenName &name, Space space) const {
  auto namesakes = variables.find({name.name, space});
  if (!name.qualifier.empty() || namesakes == variables.end() || namesakes->second.empty())
    return nullptr;
  return &namesakes->second.back();
}

Symbol Parser::findSymbol(const WrittenName &name, Space space) const {
  if (Symbol symbol = names->lookup(name.qualifier, name.name, space))
    return symbol;
  throw ReadError{name.span, ((space == Space::Type ? "the type `" : "`") + name.qualifier +
                              (name.qualifier.empty() ? "" : ".") + name.name + "` is not in scope")
                                 .str()};
}

// ----- Kinds and types -----

const Kind *Parser::kind() {
  Scope scope(*this);
  const Kind *from = program.star();
  if (accept(T::LeftParen)) {
    from = kind();
    expect(")");
  } else if (!accept("*")) {
    fail("a kind");
  }
  return accept(T::RightArrow) ? program.kindArrow(from, kind()) : from;
}

/// `a` or `(a :: K)`
TypeVar Parser::typeBinder() {
  bool hasKind = accept(T::LeftParen);
  TypeVar var{newName().name, program.star()};
  if (hasKind) {
    expect("::");
    var.kind = kind();
    expect(")");
  }
  return var;
}

const TypeVar *Parser::bindTypeVar() {
  size_t first = next;
  TypeVar written = typeBinder();
  if (const TypeVar *var = boundEarly.lookup(first))
    return var;
  auto *var = program.make<TypeVar>();
  *var = written;
  bind(var->name, Space::Type, {nullptr, var});
  return var;
}

const Type *Parser::type() {
  Scope scope(*this);
  bool isForall = accept("forall");
  if (!isForall && !accept(T::Backslash)) {
    const Type *from = typeApplication();
    return accept(T::RightArrow) ? program.arrow(from, type()) : from;
  }

  SmallVector<TypeVar> binders;
  do {
    scope.deepen();
    binders.push_back(typeBinder());
    bind(binders.back().name, Space::Type, {nullptr, nullptr, typeLevel++});
  } while (!accept("."));
  const Type *body = type();
  for (const TypeVar &binder : reverse(binders))
    body = isForall ? program.forall(binder.name, binder.kind, body)
                    : program.lambda(binder.name, binder.kind, body);
  return body;
}

const Type *Parser::typeApplication() {
  Scope scope(*this);
  const Type *function = typeAtom();
  for (; nameLength() != 0 || peek().kind == T::LeftParen; scope.deepen())
    function = program.app(function, typeAtom());
  return function;
}

const Type *Parser::typeAtom() {
  if (nameLength() == 0) {
    if (!accept(T::LeftParen))
      fail("a type");
    const Type *inner = type();
    expect(")");
    return inner;
  }
  WrittenName written = name();
  if (const Variable *variable = findVariable(written, Space::Type))
    return variable->var ? program.var(variable->var)
                         : program.bound(typeLevel - 1 - variable->level);
  return program.con(cast<const TypeDecl *>(findSymbol(written, Space::Type)));
}

} // namespace hrc::fw
