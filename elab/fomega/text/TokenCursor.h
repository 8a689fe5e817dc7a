// A place among the tokens of a `.fw` file, and the smallest things that are read there.
#pragma once

#include "elab/fomega/Program.h"
#include "frontend/lex/Lexer.h"
#include "llvm/ADT/Twine.h"

namespace hrc::fw {

/// Thrown at the first thing in a declaration that cannot be read.
struct ReadError {
  Span span;
  std::string message;
};

struct WrittenName {
  Name qualifier, name;
  Span span;
};

class TokenCursor {
public:
  TokenCursor(Program &program, std::vector<Token> tokens);

  Program &program;

  size_t position() const { return next; }
  void moveTo(size_t position) { next = position; }
  /// Reads on from `begin`, as if the file ended at `end`.
  void focus(size_t begin, size_t end);
  const Token &tokenAt(size_t position) const { return tokens[position]; }
  const Token &peek(size_t ahead = 0) const {
    return next + ahead < stop ? tokens[next + ahead] : ending;
  }
  const Token &take();
  bool accept(TokenKind kind);
  bool accept(llvm::StringRef spelling);
  void expect(llvm::StringRef spelling);
  void expectEnd() const;
  [[noreturn]] void fail(const llvm::Twine &expected) const;

  /// The position of the next token of this kind outside brackets, or else of the closing brace.
  size_t find(TokenKind kind) const;

  /// How many tokens the name here has: a word, or an operator in parentheses. 0 if there is none.
  size_t nameLength(size_t ahead = 0) const;
  WrittenName name();
  /// An unqualified name, which lives as long as the program.
  WrittenName newName();
  bool atLiteral() const;
  Literal literal();

  /// Any number of items, and what closes them.
  template <typename ReadItem>
  auto separated(llvm::StringRef separator, llvm::StringRef closer, ReadItem readItem) {
    llvm::SmallVector<decltype(readItem()), 2> items;
    while (!accept(closer)) {
      if (!items.empty() && !accept(separator))
        fail("`" + separator + "` or `" + closer + "`");
      items.push_back(readItem());
    }
    return program.copy(llvm::ArrayRef(items));
  }

  Span spanFrom(size_t first) const {
    return {tokens[first].span.begin, tokens[next - 1].span.end};
  }
  /// Gives a node the span from the token `first` to here.
  template <typename Node> Node *finish(Node *node, size_t first) {
    node->span = spanFrom(first);
    return node;
  }

private:
  std::vector<Token> tokens;
  std::vector<uint32_t> closers; // for each opening bracket, the position of its partner
  size_t next = 0, stop = 0;
  Token ending;
};

} // namespace hrc::fw
