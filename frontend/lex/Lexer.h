// Cuts a file into tokens. Layout is left to the parser, which finds each token's column here.
// The reader of `.fw` files uses the same lexer.
#pragma once

#include "frontend/ast/Dialect.h"
#include "frontend/source/Basics.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"
#include <vector>

namespace hrc {

class Diagnostics;
class ProgramText;
class SourceFile;

enum class TokenKind : uint8_t {
  End,
  Invalid, // reported already
  Variable,
  Constructor,
  Operator,            // also `.`, `-`, `*`, `!`, `~`, `@` and `\\`
  ConstructorOperator, // starts with a colon; also `:` itself
  Literal,
  QualifiedDo, // `M.do`
  Pragma,      // after `instance`; the word is `OVERLAPPING` or the like
  // Punctuation.
  LeftParen,
  RightParen,
  LeftBracket,
  RightBracket,
  LeftBrace,
  RightBrace,
  Comma,
  Semicolon,
  Backquote,
  Underscore,
  // Reserved operators. `∷`, `→`, `←`, `⇒` and `λ` are other spellings of some.
  DotDot,
  DoubleColon,
  Equals,
  Backslash,
  Bar,
  LeftArrow,
  RightArrow,
  DoubleArrow,
  // Reserved words. `if`, `then`, `else`, `do`, `forall` (or `∀`) and the words that only start a
  // declaration are `Variable`s, since a program may also use them as names.
  Case,
  Data,
  In,
  Infix,
  Infixl,
  Infixr,
  Let,
  Module,
  Of,
  Type,
  Where,
  // The parser gives these kinds to the words that the file does not define.
  If,
  Then,
  Else,
  Do,
};

/// A spelling. Each is made once, so words are compared by address and numbered densely.
struct Word {
  Name text;
  uint32_t id = 0;
  TokenKind kind = TokenKind::Variable;
};

/// Owns the words and the literals that tokens point to.
class Lexicon {
public:
  Lexicon();
  const Word *word(llvm::StringRef text);
  uint32_t size() const { return words.size(); }

  llvm::BumpPtrAllocator arena;

private:
  llvm::StringMap<Word, llvm::BumpPtrAllocator> words;
};

struct Token {
  TokenKind kind = TokenKind::End;
  bool startsLine = false;
  /// As in GHC: a name, literal or closing bracket touches it from the left; a name, literal or
  /// opening bracket touches it from the right.
  bool touchesLeft = false, touchesRight = false;
  uint32_t column = 0; // 0 for `End`
  Span span;
  const Word *word = nullptr;       // without the qualifier; null for a literal
  const Word *qualifier = nullptr;  // `A.B` in `A.B.c`
  const Literal *literal = nullptr; // never negative, but an `Int` wraps around

  /// The spelling without the qualifier, or nothing for a literal.
  Name text() const { return word ? word->text : Name(); }
  /// Whether it is this unqualified name, operator or punctuation.
  bool is(llvm::StringRef spelling) const { return !qualifier && word && word->text == spelling; }
};

inline constexpr size_t MaxTokens = 10'000'000;

/// The last token is the only `End`.
std::vector<Token> lex(const ProgramText &text, const Dialect &dialect, Lexicon &lexicon,
                       Diagnostics &diagnostics);
/// By the rules of a `.hr` file.
std::vector<Token> lex(const SourceFile &file, Lexicon &lexicon, Diagnostics &diagnostics);
/// The same, but a name may end in `#`.
std::vector<Token> lexFomega(const SourceFile &file, Lexicon &lexicon, Diagnostics &diagnostics);

/// The whole `{- ... -}` that `text` starts with. Empty if there is none, or it never ends.
llvm::StringRef leadingComment(llvm::StringRef text);

} // namespace hrc
