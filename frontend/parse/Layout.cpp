// Blocks and brackets: the two things that change where an item ends.
#include "frontend/parse/Layout.h"
#include "frontend/parse/DataTypes.h"
#include "frontend/parse/Terms.h"

namespace hrc::syntax {

using llvm::StringRef;

static constexpr DiagnosticKind UnclosedBracket{"unclosed-bracket", "this `{0}` is never closed"};

void allowOffsideOperand(Parser &p) {
  if (p.next->startsLine && p.next->column > p.margin && p.next->column < p.layout.column)
    p.layout.first = p.next;
}

bool startsItem(const Parser &p) {
  return startsAtom(p) || p.at("-") || p.atPrefix("!") || p.at("~") || p.at(Invalid) ||
         llvm::is_contained({Backslash, Let, If, Case, Do, QualifiedDo, Infix, Infixl, Infixr},
                            p.peek());
}

static void parseImplicitBlock(Parser &p, BlockStyle style, NodeList &into,
                               llvm::function_ref<const Node *()> item) {
  const Token *first = p.next;
  unsigned column = first->column;
  bool isTooFarLeft = column < p.margin || (column == p.margin && !style.mayStartAtMargin);
  if (style.mayBeEmpty ? p.at(End) : isTooFarLeft || first->kind == End)
    return;

  llvm::SaveAndRestore outer(p.layout);
  p.layout.column = column;
  p.layout.takesOperators = style.takesOperators;
  auto startsAlignedLine = [&] { return p.next->startsLine && p.next->column == column; };
  while (true) {
    p.layout.first = p.next;
    if (p.accept(Semicolon)) {
      if (p.next->startsLine && p.next->column < column)
        break;
      continue;
    }
    if (!startsItem(p) || atDeriving(p))
      break;
    p.lastItem = p.next;
    into.push_back(p.nested(item));
    if (!p.at(Semicolon) && !startsAlignedLine())
      break;
  }
  if (p.next->startsLine && p.next->column < column && p.next->column > outer.get().column)
    p.lastBlock = {first, p.next};
}

void parseBlock(Parser &p, BlockStyle style, NodeList &into,
                llvm::function_ref<const Node *()> item) {
  if (!p.comes(LeftBrace))
    return parseImplicitBlock(p, style, into, item);
  bracketed(p, [&] {
    p.layout = {};
    do {
      if (!p.at(Semicolon) && !p.at(RightBrace) && !p.at(End))
        into.push_back(p.nested(item));
    } while (p.accept(Semicolon));
  });
}

void bracketed(Parser &p, llvm::function_ref<void()> contents) {
  const Token *open = p.take();
  auto close = static_cast<TokenKind>(static_cast<int>(open->kind) + 1);
  unsigned blockColumn = p.layout.column;
  {
    // In Haskell there is no layout between braces, also those of a record.
    llvm::SaveAndRestore margin(p.margin,
                                open->kind == LeftBrace && !p.dialect.hasCoreRules ? 0 : p.margin);
    llvm::SaveAndRestore outer(p.layout, {p.margin, nullptr, /*takesOperators=*/true,
                                          /*commaSeparates=*/open->kind != LeftParen});
    contents();
  }
  if (p.comes(close) || p.hasFailed) {
    p.take();
    return;
  }
  // Past the end of the item, the bracket itself is a better place to look than the next token.
  auto leavesItem = [&](const Token &token) {
    return token.startsLine && token.column <= std::max(blockColumn, p.margin);
  };
  bool isOtherCloser = llvm::is_contained({RightParen, RightBracket, RightBrace}, p.next->kind);
  if (p.next->kind != Invalid && !isOtherCloser && std::any_of(open + 1, p.next + 1, leavesItem)) {
    p.fail(open->span, UnclosedBracket, open->text());
    return;
  }
  StringRef closer = close == RightParen ? "`)`" : close == RightBracket ? "`]`" : "`}`";
  p.expected(closer.str() + " to close the `" + open->text().str() + "`");
}

void commaSeparated(Parser &p, NodeList &into, llvm::function_ref<const Node *()> item) {
  do
    into.push_back(item());
  while (p.comes(Comma) && p.take());
}

} // namespace hrc::syntax
