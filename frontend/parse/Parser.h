// The state of a recursive-descent parser that applies the layout rule as it goes. The grammar is
// in the free functions of the files beside this one.
//
// Layout inserts no tokens. While an item of a block is parsed, a line that starts at or left of
// the block's column looks like the end of the input, and a block ends at any token that neither
// continues its item nor starts another. That is Haskell's parse-error rule. The parser is more
// lenient than Haskell only where Haskell has an error: inside brackets, and where one particular
// token or an operand must come next, only the margin counts.
//
// After an error the input also looks ended, until the next top-level declaration. So no function
// tests for failure: each returns some node, and the declaration is dropped as a whole.
#pragma once

#include "frontend/parse/Syntax.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/SaveAndRestore.h"

namespace hrc::syntax {

using enum TokenKind;
using NodeList = llvm::SmallVector<const Node *, 8>;

/// Where the item that is being parsed ends.
struct ItemBounds {
  unsigned column = 0;
  const Token *first = nullptr;
  bool takesOperators = false; // a line that cannot start an item goes on with this one
  bool commaSeparates = false; // even if it has a fixity
};

class Parser {
public:
  Parser(File &file, const Dialect &dialect, Lexicon &lexicon, llvm::BumpPtrAllocator &arena,
         Diagnostics &diagnostics)
      : file(file), dialect(dialect), lexicon(lexicon), arena(arena), diagnostics(diagnostics),
        next(file.tokens.data()) {}

  /// The kind of the next token, or `End` if the current item has no more.
  TokenKind peek() const {
    if (hasFailed || (next->startsLine && next->column <= layout.column && isOffside()))
      return End;
    return next->kind;
  }
  bool at(TokenKind kind) const { return peek() == kind; }
  bool at(llvm::StringRef spelling) const { return !at(End) && next->is(spelling); }
  /// Whether a token that has to come does, however it is indented.
  bool comes(TokenKind kind) const { return !hasFailed && next->kind == kind; }
  /// Whether the next token is this operator, with space only before it.
  bool atPrefix(llvm::StringRef spelling) const {
    return at(spelling) && next->touchesRight && !next->touchesLeft;
  }
  const Token &ahead(size_t count) const {
    return next[std::min<size_t>(count, &file.tokens.back() - next)];
  }
  /// The first token on the line of the next one.
  const Token &lineStart() const;
  const Token *take() { return next->kind == End ? next : next++; }
  template <typename Wanted> bool accept(Wanted wanted) { return at(wanted) && take(); }
  void expect(TokenKind kind, llvm::StringRef description);

  template <typename... Arguments>
  const Node *fail(Span span, const DiagnosticKind &kind, const Arguments &...arguments) {
    if (!std::exchange(hasFailed, true))
      diagnostics.report(span, kind, arguments...);
    return &invalid;
  }
  const Node *expected(llvm::StringRef description);

  /// A node from `begin` to the last token taken.
  const Node *make(Form form, uint32_t begin, llvm::ArrayRef<const Node *> parts = {},
                   const Token *token = nullptr);
  const Node *make(Form form, const Token *first, llvm::ArrayRef<const Node *> parts = {},
                   const Token *token = nullptr) {
    return make(form, first->span.begin, parts, token);
  }
  const Node *leaf(Form form);
  /// A token that stands where `like` does, for a word that the source only implies.
  const Token *implied(llvm::StringRef word, const Token &like);
  /// Parses something that may contain itself, within the limit on nesting.
  const Node *nested(llvm::function_ref<const Node *()> parse);

  File &file;
  const Dialect &dialect;
  Lexicon &lexicon;
  llvm::BumpPtrAllocator &arena;
  Diagnostics &diagnostics;

  const Token *next;
  ItemBounds layout;
  unsigned margin = 0; // the column of top-level declarations, if layout separates them
  unsigned depth = 0;
  bool hasFailed = false;
  bool isInPattern = false;         // for certain; some patterns are known as such only afterwards
  const Word *lastSigned = nullptr; // the name in the latest top-level signature
  /// The latest block that ended at a line left of it, to explain an error on that line.
  struct {
    const Token *first = nullptr, *closer = nullptr;
  } lastBlock;
  const Token *lastItem = nullptr; // where the latest item of any block starts

private:
  bool isOffside() const;

  const Node invalid{};
};

/// 1 for an opening bracket of any shape, -1 for a closing one.
int bracketsOpenedBy(const Token &token);
/// The first of `kinds` outside brackets in this declaration, or else `End`.
TokenKind firstSeparator(const Parser &p, std::initializer_list<TokenKind> kinds = {
                                              Equals, Bar, DoubleColon, DoubleArrow, Where});

} // namespace hrc::syntax
