// The lexical syntax of Haskell 2010, with the spellings that papers print. ASCII takes the short
// path everywhere. The text of a file ends in a zero byte, so looking one byte ahead is safe.
#include "frontend/lex/Lexer.h"
#include "frontend/lex/Literals.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Source.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"
#include <array>

namespace hrc {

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
    {"∷", "::"}, {"→", "->"}, {"←", "<-"}, {"⇒", "=>"}, {"λ", "\\"}, {"∀", "forall"}};

/// What word processors and PDF files put in place of ASCII.
struct Lookalike {
  std::u32string_view characters;
  llvm::StringLiteral description, replacement;
};
constexpr Lookalike Lookalikes[] = {{U"“”„‟″«»", "quote", "`\"`"},
                                    {U"‘’‚‛′´", "quote", "`'`"},
                                    {U"‐‑‒–—―−", "dash", "`-`, or `--` for a comment,"},
                                    {U"…", "ellipsis", "`..`"}};

const Lookalike *lookalikeOf(char32_t code) {
  for (const Lookalike &lookalike : Lookalikes)
    if (lookalike.characters.find(code) != std::u32string_view::npos)
      return &lookalike;
  return nullptr;
}

constexpr std::array<Class, 128> AsciiClasses = [] {
  std::array<Class, 128> classes{};
  classes.fill(Class::Other);
  auto mark = [&](std::string_view characters, Class characterClass) {
    for (char c : characters)
      classes[c] = characterClass;
  };
  mark("ABCDEFGHIJKLMNOPQRSTUVWXYZ", Class::Upper);
  mark("abcdefghijklmnopqrstuvwxyz_", Class::Lower);
  mark("0123456789'", Class::Continues);
  mark("!#$%&*+./<=>?@\\^|-~:", Class::Symbol);
  mark(" \t\n\v\f", Class::Space);
  return classes;
}();

struct Character {
  Class type;
  unsigned size;

  bool isLetter() const { return type == Class::Upper || type == Class::Lower; }
  bool isInName() const { return isLetter() || type == Class::Continues; }
};

Character firstOf(StringRef text) {
  if (text.empty())
    return {Class::Other, 0};
  if (llvm::isASCII(text.front()))
    return {AsciiClasses[text.front()], 1};
  StringRef after = text;
  char32_t code = unicode::take(after);
  return {lookalikeOf(code) || code == U'∀' ? Class::Other : unicode::classify(code),
          static_cast<unsigned>(text.size() - after.size())};
}

StringRef leadingName(StringRef text) {
  size_t size = 0;
  for (Character c = firstOf(text); c.isInName(); c = firstOf(text.drop_front(size)))
    size += c.size;
  return text.take_front(size);
}

StringRef leadingOperator(StringRef text) {
  size_t size = 0;
  for (Character c = firstOf(text); c.type == Class::Symbol; c = firstOf(text.drop_front(size)))
    size += c.size;
  return text.take_front(size);
}

/// Whether the `λ` before `text` is a lambda, and not the first letter of a name: a Latin name or
/// a single letter follows, and then only more binders up to an arrow or a dot.
bool continuesLambda(StringRef text) {
  StringRef binder = leadingName(text);
  if (binder.empty() || binder == "case")
    return true;
  if (!firstOf(binder).isLetter() || (!llvm::isASCII(binder.front()) &&
                                      firstOf(binder.drop_front(firstOf(binder).size)).isLetter()))
    return false;
  int depth = 0;
  for (text = text.take_front(400).split('\n').first; !text.empty() && depth >= 0;
       text = text.drop_front(firstOf(text).size)) {
    depth += text.starts_with("(") - text.starts_with(")");
    if (StringRef symbol = leadingOperator(text); depth == 0 && !symbol.empty())
      return symbol == "->" || symbol == "→" || symbol == ".";
  }
  return false;
}

bool endsOperand(TokenKind kind) {
  return kind == Variable || kind == Constructor || kind == TokenKind::Literal ||
         kind == Underscore || kind == RightParen || kind == RightBracket || kind == RightBrace;
}

class Lexer {
public:
  Lexer(const SourceFile &file, Dialect dialect, Lexicon &lexicon, Diagnostics &diagnostics)
      : file(file), dialect(dialect), lexicon(lexicon), diagnostics(diagnostics),
        next(file.text.data()), end(next + file.text.size()), measured(next) {}

  std::vector<Token> run();

private:
  StringRef rest() const { return {next, static_cast<size_t>(end - next)}; }
  uint32_t offset() const { return file.base + (next - file.text.data()); }
  void skipLine() { next = rest().split('\n').first.end(); }

  bool skipSpace();
  bool skipBlockComment();
  bool atLineComment() const;
  void measure();

  void read(Token &token);
  void readName(Token &token);
  void readOperator(Token &token);
  void readStray(Token &token);
  StringRef nameAt(StringRef text) const;
  void take(Token &token, StringRef spelling);

  const SourceFile &file;
  Dialect dialect;
  Lexicon &lexicon;
  Diagnostics &diagnostics;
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
         (firstOf(rest().ltrim('-')).type != Class::Symbol || next == file.text.data() ||
          next[-1] == '\n');
}

bool Lexer::skipBlockComment() {
  unsigned depth = 0;
  for (const char *at = next; at < end;) {
    bool opens = at[0] == '{' && at[1] == '-';
    bool closes = at[0] == '-' && at[1] == '}';
    isNewLine |= *at == '\n';
    at += opens || closes ? 2 : 1;
    depth += opens - closes;
    if (depth == 0) {
      next = at;
      return true;
    }
  }
  return false;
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
      if (!skipBlockComment())
        return false;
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
    token.word = lexicon.word(spelling);
  }
  token.kind = token.word->kind;
}

StringRef Lexer::nameAt(StringRef text) const {
  size_t size = leadingName(text).size();
  return text.take_front(dialect == Dialect::Fomega ? text.find_first_not_of('#', size) : size);
}

void Lexer::readName(Token &token) {
  const char *start = next;
  bool isArgument = !isNewLine && !tokens.empty() && endsOperand(tokens.back().kind);
  if (StringRef after = rest(); after.consume_front("λ") && !isArgument && continuesLambda(after))
    return take(token, rest().drop_back(after.size()));

  take(token, nameAt(rest()));
  StringRef qualifier;
  while (token.kind == Constructor && *next == '.') {
    StringRef after = rest().drop_front();
    StringRef part = firstOf(after).isLetter() ? nameAt(after) : leadingOperator(after);
    if (part.empty() || lexicon.word(part)->kind > ConstructorOperator)
      break;
    qualifier = StringRef(start, next - start);
    take(token, part);
  }
  if (qualifier.empty())
    return;
  token.qualifier = lexicon.word(qualifier);
  if (token.text() == "do" && dialect == Dialect::Source)
    token.kind = QualifiedDo;
}

void Lexer::readOperator(Token &token) {
  StringRef spelling = leadingOperator(rest());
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

  Span span{offset(), static_cast<uint32_t>(offset() + spelling.size())};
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
  } else if (first.type == Class::Symbol) {
    readOperator(token);
  } else if (std::string_view("()[]{},;`").find(*next) != std::string_view::npos) {
    take(token, rest().take_front());
  } else if (llvm::isDigit(*next) || *next == '"' || *next == '\'') {
    token.literal = readLiteral(file, next, lexicon.arena, diagnostics);
    token.kind = token.literal ? TokenKind::Literal : Invalid;
  } else {
    readStray(token);
  }
}

std::vector<Token> Lexer::run() {
  tokens.reserve(std::min(file.text.size() / 2, MaxTokens) + 2);
  if (rest().starts_with("#!"))
    skipLine();

  for (bool isClosed = skipSpace(); next != end; isClosed = skipSpace()) {
    measure();
    Token token;
    token.column = column;
    token.span.begin = offset();
    if (isClosed && tokens.size() < MaxTokens) {
      read(token);
    } else {
      diagnostics.report({offset(), offset() + (isClosed ? 1 : 2)},
                         isClosed ? TooManyTokens : UnterminatedComment, std::to_string(MaxTokens));
      token.kind = Invalid;
      next = end;
    }
    token.span.end = offset();
    token.startsLine = std::exchange(isNewLine, false);
    if (!tokens.empty() && tokens.back().span.end == token.span.begin)
      token.touchesLeft = endsOperand(tokens.back().kind);
    token.touchesRight = firstOf(rest()).isInName() || *next == '(' || *next == '[' || *next == '"';
    tokens.push_back(token);
  }

  Token last;
  last.startsLine = true;
  last.span = {offset(), offset()};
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
  if (!llvm::isASCII(text)) {
    text = composed = unicode::compose(text);
    for (auto [other, usual] : OtherSpellings)
      if (text == other)
        text = usual;
  }
  auto [entry, isNew] = words.try_emplace(text);
  if (isNew) {
    Class first = firstOf(text).type;
    TokenKind kind = first == Class::Upper ? Constructor : Variable;
    if (first == Class::Symbol)
      kind = text.front() == ':' ? ConstructorOperator : Operator;
    entry->second = {entry->first(), size() - 1, kind};
  }
  return &entry->second;
}

std::vector<Token> lex(const SourceFile &file, Dialect dialect, Lexicon &lexicon,
                       Diagnostics &diagnostics) {
  return Lexer(file, dialect, lexicon, diagnostics).run();
}

} // namespace hrc
