// The lexical syntax of Haskell 2010, with the spellings that papers print. ASCII takes the short
// path everywhere. The text of a file ends in a zero byte, so looking one byte ahead is safe.
#include "frontend/lex/Lexer.h"
#include "frontend/lex/Characters.h"
#include "frontend/lex/Literals.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/ProgramText.h"
#include "llvm/ADT/StringExtras.h"
#include <array>

namespace hrc {

using namespace characters;
using llvm::StringRef;
using unicode::Class;

namespace {

constexpr DiagnosticKind UnterminatedComment{"unterminated-comment",
                                             "this comment is not closed by a `-}`"};
constexpr DiagnosticKind InvalidCharacter{"invalid-character",
                                          "the character U+{0} cannot stand here{1}"};
constexpr DiagnosticKind TypographicCharacter{"typographic-character",
                                              "`{0}` is a typographic {1}; type {2} instead"};
constexpr DiagnosticKind TooManyTokens{"too-many-tokens",
                                       "the file has more than the limit of {0} tokens"};
constexpr DiagnosticKind IntegerWraps{
    "integer-wraps", "this number does not fit the 64 bits of `Int`, and wraps around to {0}",
    Severity::Warning};

using enum TokenKind;

constexpr std::pair<llvm::StringLiteral, TokenKind> ReservedWords[] = {
    {"(", LeftParen},   {")", RightParen},   {"[", LeftBracket}, {"]", RightBracket},
    {"{", LeftBrace},   {"}", RightBrace},   {",", Comma},       {";", Semicolon},
    {"`", Backquote},   {"_", Underscore},   {"..", DotDot},     {"::", DoubleColon},
    {"=", Equals},      {"\\", Backslash},   {"|", Bar},         {"<-", LeftArrow},
    {"->", RightArrow}, {"=>", DoubleArrow}, {"case", Case},     {"data", Data},
    {"in", In},         {"infix", Infix},    {"infixl", Infixl}, {"infixr", Infixr},
    {"let", Let},       {"module", Module},  {"of", Of},         {"type", Type},
    {"where", Where}};

constexpr std::pair<llvm::StringLiteral, llvm::StringLiteral> OtherSpellings[] = {
    {"∷", "::"}, {"→", "->"}, {"←", "<-"}, {"⇒", "=>"}, {"∀", "forall"}};

/// Every other pragma after the top of a file is a comment.
constexpr llvm::StringLiteral InstancePragmas[] = {"OVERLAPPING", "OVERLAPPABLE", "OVERLAPS",
                                                   "INCOHERENT", "STRUCTURAL"};

bool endsOperand(TokenKind kind) {
  return kind == Variable || kind == Constructor || kind == TokenKind::Literal ||
         kind == Underscore || kind == RightParen || kind == RightBracket || kind == RightBrace;
}

class Lexer {
public:
  Lexer(const ProgramText &source, const Dialect &dialect, Lexicon &lexicon,
        Diagnostics &diagnostics)
      : source(source), dialect(dialect), lexicon(lexicon), diagnostics(diagnostics),
        start(source.text().begin()), next(start), end(source.text().end()), measured(next) {}

  bool readsFomega = false;

  std::vector<Token> run();

private:
  StringRef rest() const { return {next, static_cast<size_t>(end - next)}; }
  Span spanOf(StringRef text) const { return source.spanOf(text.begin(), text.end()); }
  /// Fω may have been made from Haskell. There `∀` is still a word of its own.
  bool readsHaskellOperators() const {
    return !dialect.hasCoreRules || (readsFomega && !leadingHaskellOperator(rest()).contains("∀"));
  }
  void skipLine() { next = rest().split('\n').first.end(); }

  bool skipSpace();
  StringRef instancePragma() const;
  bool atLineComment() const;
  void measure();

  void read(Token &token);
  bool hasGreekLambda() const;
  void readName(Token &token);
  void readOperator(Token &token);
  void readUnusual(Token &token);
  void readNumberOrText(Token &token);
  void readStray(Token &token);
  void suspectMissing(StringRef extension, StringRef text);
  StringRef nameAt(StringRef text) const;
  void take(Token &token, StringRef spelling);

  const ProgramText &source;
  const Dialect &dialect;
  Lexicon &lexicon;
  Diagnostics &diagnostics;
  const char *const start;
  const char *next;
  const char *const end;
  std::vector<Token> tokens;
  std::array<const Word *, 128> shortWords{}; // of one character, to save hashing them

  const char *measured; // the last place whose column is known
  unsigned column = 1;
  bool isNewLine = true;
};

// ----- White space -----

/// Brings `column` up to `next`.
void Lexer::measure() {
  auto isPlain = [](char c) { return c >= ' ' && c <= '~'; };
  StringRef passed(measured, next - measured);
  measured = next;
  if (llvm::all_of(passed, isPlain)) {
    column += passed.size();
  } else if (size_t lineEnd = passed.rfind('\n'); lineEnd != StringRef::npos) {
    column = columnAfter(1, passed.drop_front(lineEnd + 1));
  } else {
    column = columnAfter(column, passed);
  }
}

/// `-->` is an operator, but not at the margin, where no declaration can start with one.
bool Lexer::atLineComment() const {
  return *next == '-' && next[1] == '-' &&
         (firstOf(rest().ltrim('-')).type != Class::Symbol ||
          (dialect.hasCoreRules && (next == start || next[-1] == '\n')));
}

/// The word in the pragma that comes next, if it belongs to an `instance` before it.
StringRef Lexer::instancePragma() const {
  StringRef comment = leadingComment(rest());
  if (tokens.empty() || !tokens.back().is("instance") || !comment.consume_front("{-#") ||
      !comment.consume_back("#-}"))
    return "";
  const auto *found = llvm::find(InstancePragmas, comment.trim().upper());
  return found == std::end(InstancePragmas) ? StringRef() : StringRef(*found);
}

/// Returns false at a comment that never ends.
bool Lexer::skipSpace() {
  while (true) {
    if (*next == ' ') {
      ++next;
    } else if (*next == '\n') {
      measured = ++next;
      column = 1;
      isNewLine = true;
    } else if (atLineComment()) {
      skipLine();
    } else if (*next == '{' && next[1] == '-') {
      StringRef comment = leadingComment(rest());
      if (comment.empty() || !instancePragma().empty())
        return !comment.empty();
      isNewLine |= comment.contains('\n');
      next = comment.end();
    } else if (Character c = firstOf(rest()); c.type == Class::Space) {
      next += c.size;
    } else {
      return true;
    }
  }
}

// ----- Tokens -----

void Lexer::take(Token &token, StringRef spelling) {
  next = spelling.end();
  if (spelling.size() == 1) {
    const Word *&word = shortWords[spelling.front()];
    token.word = word = word ? word : lexicon.word(spelling);
  } else {
    if (dialect.hasUnicodeSyntax && !llvm::isASCII(spelling.front()))
      for (auto [other, usual] : OtherSpellings)
        spelling = spelling == other ? usual : spelling;
    token.word = lexicon.word(spelling);
  }
  token.kind = token.word->kind;
}

StringRef Lexer::nameAt(StringRef text) const {
  size_t size = leadingName(text).size();
  return text.take_front(readsFomega ? text.find_first_not_of('#', size) : size);
}

/// Fω after version 1 may come from Haskell, where `λ` is a name.
bool Lexer::hasGreekLambda() const {
  if (readsFomega && tokens.size() > 1 && tokens[0].text() == "fomega" && tokens[1].literal)
    return tokens[1].literal->integer == 1;
  return dialect.hasCoreRules;
}

void Lexer::readName(Token &token) {
  const char *first = next;
  bool isArgument = !isNewLine && !tokens.empty() && endsOperand(tokens.back().kind);
  if (StringRef after = rest();
      hasGreekLambda() && after.consume_front("λ") && !isArgument && continuesLambda(after)) {
    take(token, "\\");
    next = after.data();
    return;
  }

  take(token, nameAt(rest()));
  StringRef qualifier;
  while (token.kind == Constructor && *next == '.') {
    StringRef after = rest().drop_front();
    StringRef part = firstOf(after).isLetter() ? nameAt(after) : leadingOperator(after);
    if (part.empty() || lexicon.word(part)->kind > ConstructorOperator)
      break;
    if (part == "do" && !dialect.hasQualifiedDo) {
      suspectMissing("QualifiedDo", {first, static_cast<size_t>(part.end() - first)});
      break;
    }
    qualifier = StringRef(first, next - first);
    take(token, part);
  }
  if (qualifier.empty())
    return;
  token.qualifier = lexicon.word(qualifier);
  if (token.text() == "do" && !readsFomega)
    token.kind = QualifiedDo;
}

/// The text is valid Haskell 2010 as it is, but more likely meant the extension.
void Lexer::suspectMissing(StringRef extension, StringRef text) {
  constexpr size_t Reach = 200; // many on one long line must not take long
  StringRef before = StringRef(start, text.begin() - start).take_back(Reach);
  StringRef after = StringRef(text.end(), end - text.end()).take_front(Reach);
  Span line =
      source.spanOf(before.substr(before.rfind('\n') + 1).begin(), after.split('\n').first.end());
  diagnostics.suspect(line,
                      {spanOf(text), ("to read this as the extension does, start the file with "
                                      "`{-# LANGUAGE " +
                                      extension + " #-}`")
                                         .str()});
}

/// An operator of Haskell that starts outside ASCII, where the core rules see something else.
void Lexer::readUnusual(Token &token) {
  StringRef spelling = leadingHaskellOperator(rest());
  StringRef first = spelling;
  if (const Lookalike *lookalike = lookalikeOf(unicode::take(first)))
    diagnostics.suspect(spanOf(spelling), {{},
                                           ("this is a typographic " + lookalike->description +
                                            "; type " + lookalike->replacement + " instead")
                                               .str()});
  if (!dialect.hasUnicodeSyntax &&
      llvm::is_contained(llvm::make_first_range(OtherSpellings), spelling))
    suspectMissing("UnicodeSyntax", spelling);
  take(token, dialect.hasUnicodeSyntax && spelling.starts_with("∀")
                  ? spelling.take_front(StringRef("∀").size())
                  : spelling);
}

void Lexer::readNumberOrText(Token &token) {
  StringRef text = rest();
  token.literal = readLiteral(source, dialect, next, lexicon.arena, diagnostics);
  token.kind = token.literal ? TokenKind::Literal : Invalid;
  text = text.take_front(next - text.data());
  if (!token.literal || !llvm::isDigit(text.front()))
    return;
  if (*next == '_' && !dialect.hasNumericUnderscores)
    suspectMissing("NumericUnderscores", text);
  if (text == "0" && llvm::toLower(*next) == 'b' && !dialect.hasBinaryLiterals)
    suspectMissing("BinaryLiterals", text);
  // In Fω it is an `Int`. 2^63 is allowed for the sake of its negation, and a mask may use all
  // bits.
  uint64_t value = 0;
  if (StringRef digits = token.literal->digits;
      readsFomega && token.literal->kind == hrc::Literal::Kind::Int && !digits.empty() &&
      (digits.getAsInteger(10, value) || (text == digits && value > uint64_t{1} << 63U)))
    diagnostics.report(spanOf(text), IntegerWraps, std::to_string(token.literal->integer));
}

void Lexer::readOperator(Token &token) {
  StringRef spelling = leadingOperator(rest());
  if (readsHaskellOperators() && leadingHaskellOperator(rest()) != spelling)
    return take(token, leadingHaskellOperator(rest()));
  if (!dialect.hasCoreRules)
    return take(token, spelling);
  // A kind may be written without spaces, as in `*->*` and `(*->*)->*`.
  constexpr size_t LongestKind = 1000; // each piece looks at all the rest again
  if (spelling.size() > 2 && spelling.size() < LongestKind && !tokens.empty()) {
    const Token &last = tokens.back();
    bool isInKind = last.kind == DoubleColon || last.kind == RightArrow || last.is("*") ||
                    (last.kind == RightParen && tokens.size() > 1 && tokens.end()[-2].is("*"));
    if (spelling.starts_with("*->*") || (isInKind && spelling.starts_with("*->")))
      spelling = spelling.take_front(1);
    else if (isInKind && spelling.starts_with("->*"))
      spelling = spelling.take_front(2);
  }
  take(token, spelling);
}

/// The rest of the line is dropped, since it is likely to hold the other quote or a comment.
void Lexer::readStray(Token &token) {
  StringRef after = rest();
  char32_t code = unicode::take(after);
  StringRef spelling = rest().drop_back(after.size());
  if (code == U'∀')
    return take(token, spelling);

  Span span = spanOf(spelling);
  if (code == unicode::Invalid)
    reportInvalidByte(span, *next, diagnostics);
  else if (const Lookalike *lookalike = lookalikeOf(code))
    diagnostics.report(span, TypographicCharacter, spelling, lookalike->description,
                       lookalike->replacement);
  else
    diagnostics.report(
        span, InvalidCharacter, llvm::utohexstr(code, /*LowerCase=*/false, code > 0xFFFF ? 0 : 4),
        spelling == "\x1b" ? "\nIt starts a terminal's colour code. Save the text without those."
                           : "");
  token.kind = Invalid;
  skipLine();
}

void Lexer::read(Token &token) {
  Character first = firstOf(rest());
  if (first.isLetter()) {
    readName(token);
  } else if (readsHaskellOperators() && first.size > 1 && !leadingHaskellOperator(rest()).empty()) {
    readUnusual(token);
  } else if (first.type == Class::Symbol) {
    readOperator(token);
  } else if (*next == '{' && next[1] == '-') {
    token.word = lexicon.word(instancePragma());
    token.kind = Pragma;
    next = leadingComment(rest()).end();
  } else if (std::string_view("()[]{},;`").find(*next) != std::string_view::npos) {
    take(token, rest().take_front());
  } else if (llvm::isDigit(*next) || *next == '"' || *next == '\'') {
    readNumberOrText(token);
  } else {
    readStray(token);
  }
}

std::vector<Token> Lexer::run() {
  tokens.reserve(std::min(rest().size() / 3, MaxTokens) + 2);
  if (rest().starts_with("#!"))
    skipLine();

  const char *lastEnd = nullptr;
  for (bool isClosed = skipSpace(); next != end; isClosed = skipSpace()) {
    measure();
    Token token;
    token.column = column;
    const char *begin = next;
    if (isClosed && tokens.size() < MaxTokens) {
      read(token);
    } else {
      diagnostics.report(spanOf(rest().take_front(isClosed ? 1 : 2)),
                         isClosed ? TooManyTokens : UnterminatedComment, std::to_string(MaxTokens));
      token.kind = Invalid;
      next = end;
    }
    token.span = source.spanOf(begin, next);
    token.startsLine = std::exchange(isNewLine, false);
    if (std::exchange(lastEnd, next) == begin)
      token.touchesLeft = endsOperand(tokens.back().kind);
    token.touchesRight = firstOf(rest()).isInName() || *next == '(' || *next == '[' || *next == '"';
    tokens.push_back(token);
  }

  Token last;
  last.startsLine = true;
  last.span = spanOf(rest());
  tokens.push_back(last);
  return std::move(tokens);
}

} // namespace

Lexicon::Lexicon() {
  for (auto [spelling, kind] : ReservedWords) {
    word(spelling);
    words[spelling].kind = kind;
  }
}

const Word *Lexicon::word(StringRef text) {
  std::string composed;
  if (!llvm::isASCII(text))
    text = composed = unicode::compose(text);
  auto [entry, isNew] = words.try_emplace(text);
  if (isNew) {
    Class first = leadingHaskellOperator(text).empty() ? firstOf(text).type : Class::Symbol;
    TokenKind kind = first == Class::Upper ? Constructor : Variable;
    if (first == Class::Symbol)
      kind = text.front() == ':' ? ConstructorOperator : Operator;
    entry->second = {entry->first(), size() - 1, kind};
  }
  return &entry->second;
}

StringRef leadingComment(StringRef text) {
  if (!text.starts_with("{-"))
    return "";
  unsigned depth = 0;
  for (size_t at = 0; at + 1 < text.size();) {
    bool opens = text[at] == '{' && text[at + 1] == '-';
    bool closes = text[at] == '-' && text[at + 1] == '}';
    at += opens || closes ? 2 : 1;
    depth += opens - closes;
    if (depth == 0)
      return text.take_front(at);
  }
  return "";
}

std::vector<Token> lex(const ProgramText &text, const Dialect &dialect, Lexicon &lexicon,
                       Diagnostics &diagnostics) {
  return Lexer(text, dialect, lexicon, diagnostics).run();
}

std::vector<Token> lex(const SourceFile &file, Lexicon &lexicon, Diagnostics &diagnostics) {
  return lex(ProgramText(file), Dialect(), lexicon, diagnostics);
}

std::vector<Token> lexFomega(const SourceFile &file, Lexicon &lexicon, Diagnostics &diagnostics) {
  ProgramText text(file);
  Dialect dialect;
  Lexer lexer(text, dialect, lexicon, diagnostics);
  lexer.readsFomega = true;
  return lexer.run();
}

} // namespace hrc
