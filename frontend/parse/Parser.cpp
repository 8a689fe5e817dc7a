// The parser's state: where an item ends, making nodes within the limits, and errors.
#include "frontend/parse/Parser.h"

namespace hrc::syntax {

using llvm::StringRef;

static constexpr DiagnosticKind Unexpected{"syntax", "expected {0}, found {1}"};
static constexpr DiagnosticKind TooDeep{"nesting-limit",
                                        "this is nested more deeply than the limit of {0} levels"};
static constexpr DiagnosticKind TooLong{
    "length-limit", "this has more than the limit of {0} parts, one after or inside another\n"
                    "Split it into several definitions."};

std::string spellingOf(const Token &token) {
  return token.qualifier ? token.qualifier->text.str() + "." + token.text().str()
                         : token.text().str();
}

// ----- Tokens -----

static bool onlyContinues(const Token &token) {
  if (token.kind == Operator)
    return !((token.is("!") || token.is("~")) && token.touchesRight);
  return llvm::is_contained(
      {ConstructorOperator, Backquote, RightArrow, DoubleArrow, DoubleColon, Equals, Bar, Where},
      token.kind);
}

bool Parser::isOffside() const {
  return next != layout.first && !(layout.takesOperators && onlyContinues(*next));
}

const Token &Parser::lineStart() const {
  constexpr ptrdiff_t MaxDistance = 1000; // many errors on one long line must not take long
  const Token *token = next;
  while (!token->startsLine && next - token < MaxDistance)
    --token;
  return *token;
}

int bracketsOpenedBy(const Token &token) {
  return llvm::is_contained({LeftParen, LeftBracket, LeftBrace}, token.kind) -
         llvm::is_contained({RightParen, RightBracket, RightBrace}, token.kind);
}

TokenKind firstSeparator(const Parser &p, std::initializer_list<TokenKind> kinds) {
  int brackets = 0;
  for (const Token *token = p.next + 1; token->kind != End && token->kind != Semicolon; ++token) {
    if (token->startsLine && token->column <= p.margin)
      break;
    brackets += bracketsOpenedBy(*token);
    if (brackets <= 0 && llvm::is_contained(kinds, token->kind))
      return token->kind;
  }
  return End;
}

// ----- Nodes -----

const Node *Parser::make(Form form, uint32_t begin, llvm::ArrayRef<const Node *> parts,
                         const Token *token) {
  if (hasFailed)
    return &invalid;
  uint32_t heaviest = 0;
  for (const Node *part : parts)
    heaviest = std::max(heaviest, part ? part->weight : 0);
  if (heaviest + parts.size() > MaxWeight)
    return fail({begin, begin + 1}, TooLong, std::to_string(MaxWeight));
  Span span{begin, std::max(begin, next[-1].span.end)};
  return new (arena) Node{form, heaviest + static_cast<uint32_t>(parts.size()), span, token,
                          parts.empty() ? llvm::ArrayRef<const Node *>() : parts.copy(arena)};
}

const Node *Parser::leaf(Form form) {
  const Token *token = take();
  return new (arena) Node{form, 0, token->span, token, {}};
}

const Token *Parser::implied(StringRef word, const Token &like) {
  auto *token = new (arena) Token(like);
  token->word = lexicon.word(word);
  token->kind = token->word->kind;
  token->qualifier = nullptr;
  return token;
}

const Node *Parser::nested(llvm::function_ref<const Node *()> parse) {
  llvm::SaveAndRestore deeper(depth, depth + 1);
  if (depth > MaxNesting)
    return fail(next->span, TooDeep, std::to_string(MaxNesting));
  return parse();
}

// ----- Errors -----

void Parser::expect(TokenKind kind, StringRef description) {
  if (comes(kind))
    take();
  else
    expected(description);
}

static std::string describe(const Token &token) {
  if (token.kind == Pragma)
    return "a pragma";
  if (!token.literal)
    return "`" + spellingOf(token) + "`";
  if (token.literal->kind == hrc::Literal::Kind::String)
    return "a string";
  return token.literal->kind == hrc::Literal::Kind::Char ? "a character" : "a number";
}

static void explainUnexpected(const Parser &p, Diagnostic &diagnostic) {
  const Token *start = &p.lineStart();
  bool isSeparator = llvm::is_contained({LeftArrow, RightArrow, Equals, Let}, p.next->kind);
  if (p.next == p.lastBlock.closer || (start == p.lastBlock.closer && isSeparator))
    diagnostic.note(p.lastBlock.first->span,
                    "to be part of the block that starts here, a line must be indented as far");
  else if (isSeparator && start->column > p.layout.column &&
           start > std::max(p.layout.first, p.lastItem))
    diagnostic.note({}, "this line is indented so far that it continues the one before");
  else if (p.next->kind >= Case && p.next->kind <= Where && p.next != start)
    diagnostic.note({}, describe(*p.next) + " is a reserved word, and cannot be a name");
}

const Node *Parser::expected(StringRef description) {
  bool isEnded = at(End);
  if (std::exchange(hasFailed, true) || (!isEnded && next->kind == Invalid))
    return &invalid;
  if (!isEnded) {
    explainUnexpected(*this,
                      diagnostics.report(next->span, Unexpected, description, describe(*next)));
  } else {
    uint32_t end = next == file.tokens.data() ? next->span.begin : next[-1].span.end;
    diagnostics.report({end, end}, Unexpected, description,
                       next->kind == End ? "the end of the input" : "the end of the line");
  }
  return &invalid;
}

} // namespace hrc::syntax
