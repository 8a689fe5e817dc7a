// Brackets are paired up once, so that skipping over one takes a single step.
#include "elab/fomega/text/TokenCursor.h"

using namespace llvm;

namespace hrc::fw {

using T = TokenKind;

// ----- Tokens -----

TokenCursor::TokenCursor(Program &program, std::vector<Token> allTokens)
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

void TokenCursor::focus(size_t begin, size_t end) {
  next = begin;
  stop = end;
  ending.span = {tokens[end - 1].span.end, tokens[end - 1].span.end};
}

const Token &TokenCursor::take() {
  if (next == stop)
    fail("more");
  return tokens[next++];
}

bool TokenCursor::accept(TokenKind kind) {
  bool isThere = peek().kind == kind;
  next += isThere;
  return isThere;
}

bool TokenCursor::accept(StringRef spelling) {
  bool isThere = peek().is(spelling);
  next += isThere;
  return isThere;
}

void TokenCursor::expect(StringRef spelling) {
  if (!accept(spelling))
    fail("`" + spelling + "`");
}

void TokenCursor::expectEnd() const {
  if (next != stop)
    fail("the end of the declaration");
}

void TokenCursor::fail(const Twine &expected) const {
  const Token &token = peek();
  std::string found = token.word      ? "`" + token.text().str() + "`"
                      : token.literal ? "a literal"
                                      : "the end of the declaration";
  throw ReadError{token.span, ("expected " + expected + ", but found " + found).str()};
}

size_t TokenCursor::find(TokenKind kind) const {
  size_t position = next;
  while (position < stop && tokens[position].kind != kind && tokens[position].kind != T::RightBrace)
    position = std::max<size_t>(position, closers[position]) + 1;
  return std::min(position, stop);
}

bool TokenCursor::atLiteral() const {
  return peek().literal || (peek().kind == T::LeftParen && peek(1).is("-") && peek(2).literal);
}

Literal TokenCursor::literal() {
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

size_t TokenCursor::nameLength(size_t ahead) const {
  auto kindAt = [&](size_t offset) { return peek(ahead + offset).kind; };
  if (kindAt(0) == T::Variable || kindAt(0) == T::Constructor)
    return 1;
  if (kindAt(0) != T::LeftParen)
    return 0;
  if (is_contained({T::Operator, T::ConstructorOperator, T::Comma}, kindAt(1)))
    return kindAt(2) == T::RightParen ? 3 : 0;
  return kindAt(1) == T::Constructor && kindAt(2) == T::Comma && kindAt(3) == T::RightParen ? 4 : 0;
}

WrittenName TokenCursor::name() {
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

WrittenName TokenCursor::newName() {
  WrittenName written = name();
  if (!written.qualifier.empty())
    throw ReadError{written.span, "a name that is being bound cannot be qualified"};
  written.name = program.copy(written.name);
  return written;
}

} // namespace hrc::fw
