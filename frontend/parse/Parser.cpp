// The parser's machinery: layout, brackets, limits and errors.
#include "frontend/parse/Parser.h"

namespace hrc::syntax {

using llvm::StringRef;

static constexpr DiagnosticKind Unexpected{"syntax", "expected {0}, found {1}"};
static constexpr DiagnosticKind UnclosedBracket{"unclosed-bracket", "this `{0}` is never closed"};
static constexpr DiagnosticKind TooDeep{"nesting-limit",
                                        "this is nested more deeply than the limit of {0} levels"};
static constexpr DiagnosticKind TooLong{
    "length-limit", "this has more than the limit of {0} parts, one after or inside another\n"
                    "Split it into several definitions."};

std::string spellingOf(const Token &token) {
  return token.qualifier ? token.qualifier->text.str() + "." + token.text().str()
                         : token.text().str();
}

File parse(std::vector<Token> tokens, Goal goal, Conventions inherited, Lexicon &lexicon,
           llvm::BumpPtrAllocator &arena, Diagnostics &diagnostics) {
  File file;
  file.tokens = std::move(tokens);
  file.conventions = inherited;
  applyConventions(file, goal, lexicon);
  Parser parser(file, lexicon, arena, diagnostics);
  if (goal == Goal::Module)
    parser.parseModule();
  else
    parser.parseAlone(goal);
  return file;
}

// ----- Layout -----

static bool onlyContinues(const Token &token) {
  using enum TokenKind;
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

void Parser::allowOffsideOperand() {
  if (next->startsLine && next->column > margin && next->column < layout.column)
    layout.first = next;
}

bool Parser::startsItem() const {
  return startsAtom() || at("-") || at(Invalid) ||
         llvm::is_contained({Backslash, Let, If, Case, Do, QualifiedDo, Infix, Infixl, Infixr},
                            peek());
}

void Parser::block(BlockStyle style, Nodes &into, llvm::function_ref<const Node *()> item) {
  if (!comes(LeftBrace))
    return implicitBlock(style, into, item);
  bracketed([&] {
    layout = {};
    do {
      if (!at(Semicolon) && !at(RightBrace) && !at(End))
        into.push_back(nested(item));
    } while (accept(Semicolon));
  });
}

void Parser::implicitBlock(BlockStyle style, Nodes &into, llvm::function_ref<const Node *()> item) {
  const Token *first = next;
  unsigned column = first->column;
  if (style.mayBeEmpty ? at(End) : column <= margin)
    return;

  llvm::SaveAndRestore outer(layout);
  layout.column = column;
  layout.takesOperators = style.takesOperators;
  auto startsAlignedLine = [&] { return next->startsLine && next->column == column; };
  while (true) {
    layout.first = next;
    if (accept(Semicolon)) {
      if (next->startsLine && next->column < column)
        break;
      continue;
    }
    if (!startsItem() || atDeriving())
      break;
    lastItem = next;
    into.push_back(nested(item));
    if (!at(Semicolon) && !startsAlignedLine())
      break;
  }
  if (next->startsLine && next->column < column && next->column > outer.get().column)
    lastBlock = {first, next};
}

// ----- Brackets -----

void Parser::bracketed(llvm::function_ref<void()> contents) {
  const Token *open = take();
  auto close = static_cast<TokenKind>(static_cast<int>(open->kind) + 1);
  unsigned blockColumn = layout.column;
  {
    llvm::SaveAndRestore outer(layout, {margin, nullptr, /*takesOperators=*/true,
                                        /*commaSeparates=*/open->kind != LeftParen});
    contents();
  }
  if (comes(close) || hasFailed) {
    take();
    return;
  }
  // Past the end of the item, the bracket itself is a better place to look than the next token.
  auto leavesItem = [&](const Token &token) {
    return token.startsLine && token.column <= std::max(blockColumn, margin);
  };
  bool isOtherCloser = llvm::is_contained({RightParen, RightBracket, RightBrace}, next->kind);
  if (next->kind != Invalid && !isOtherCloser && std::any_of(open + 1, next + 1, leavesItem)) {
    fail(open->span, UnclosedBracket, open->text());
    return;
  }
  StringRef closer = close == RightParen ? "`)`" : close == RightBracket ? "`]`" : "`}`";
  expected(closer.str() + " to close the `" + open->text().str() + "`");
}

void Parser::commaSeparated(Nodes &into, llvm::function_ref<const Node *()> item) {
  do
    into.push_back(item());
  while (comes(Comma) && take());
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
  if (!token.literal)
    return "`" + spellingOf(token) + "`";
  if (token.literal->kind == Literal::Kind::String)
    return "a string";
  return token.literal->kind == Literal::Kind::Char ? "a character" : "a number";
}

void Parser::explainUnexpected(Diagnostic &diagnostic) const {
  const Token *start = &lineStart();
  bool isSeparator = llvm::is_contained({LeftArrow, RightArrow, Equals, Let}, next->kind);
  bool isEmbedded = llvm::is_contained({Backslash, Case, Do, If, Let}, next->kind);
  if (next == lastBlock.closer || (start == lastBlock.closer && isSeparator))
    diagnostic.note(lastBlock.first->span,
                    "to be part of the block that starts here, a line must be indented as far");
  else if (isSeparator && start->column > layout.column && start > std::max(layout.first, lastItem))
    diagnostic.note({}, "this line is indented so far that it continues the one before");
  else if (isEmbedded && next != start)
    diagnostic.note({}, "as an argument, it must be in parentheses or follow a `$`");
  else if (next->kind >= Case && next->kind <= Where && next != start)
    diagnostic.note({}, describe(*next) + " is a reserved word, and cannot be a name");
}

const Node *Parser::expected(StringRef description) {
  bool isEnded = at(End);
  if (std::exchange(hasFailed, true) || (!isEnded && next->kind == Invalid))
    return &invalid;
  if (!isEnded) {
    explainUnexpected(diagnostics.report(next->span, Unexpected, description, describe(*next)));
  } else {
    uint32_t end = next == file.tokens.data() ? next->span.begin : next[-1].span.end;
    diagnostics.report({end, end}, Unexpected, description,
                       next->kind == End ? "the end of the input" : "the end of the line");
  }
  return &invalid;
}

} // namespace hrc::syntax
