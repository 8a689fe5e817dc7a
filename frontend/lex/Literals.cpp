// Reads numbers, characters and strings. The text of a file ends in a zero byte, which matches
// nothing here, so looking one byte ahead is always safe.
#include "frontend/lex/Literals.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Source.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/APFloat.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MathExtras.h"
#include <array>
#include <optional>

namespace hrc {

using llvm::StringRef;

namespace {

constexpr DiagnosticKind InvalidByte{
    "invalid-utf8", "the byte 0x{0} is not valid UTF-8\n"
                    "The file seems to be in Latin-1 or Windows-1252. Save it as UTF-8."};
constexpr DiagnosticKind UnterminatedString{"unterminated-string",
                                            "this string is not closed by a `\"` on its line{0}"};
constexpr DiagnosticKind InvalidCharacterLiteral{
    "invalid-character-literal",
    "expected one character between single quotes\nA string goes in double quotes."};
constexpr DiagnosticKind InvalidEscape{
    "invalid-escape", "`{0}` is not an escape\nA backslash itself is written `\\\\`."};
constexpr DiagnosticKind EscapeTooLarge{"escape-too-large",
                                        "this escape is past the last code point, `\\x10FFFF`"};
constexpr DiagnosticKind IntegerWraps{
    "integer-wraps", "this number does not fit the 64 bits of `Int`, and wraps around to {0}",
    Severity::Warning};

constexpr char32_t LastCodePoint = 0x10FFFF;

/// By code. `SOH` stands before `SO`, so the first match is the longest.
constexpr std::array<llvm::StringLiteral, 33> ControlNames = {
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
    "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
    "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP"};

bool isDigitIn(unsigned radix, char c) { return llvm::hexDigitValue(c) < radix; }

unsigned radixFor(char letter) {
  switch (llvm::toLower(letter)) {
  case 'x':
    return 16;
  case 'o':
    return 8;
  case 'b':
    return 2;
  default:
    return 10;
  }
}

struct LiteralReader {
  const SourceFile &file;
  const char *&next;
  llvm::BumpPtrAllocator &arena;
  Diagnostics &diagnostics;
  const char *const start = next;
  bool hasFailed = false;

  StringRef rest() const { return StringRef(file.text).drop_front(next - file.text.data()); }
  bool atLineEnd() const { return *next == '\n' || rest().empty(); }
  bool accept(StringRef text) {
    bool isThere = rest().starts_with(text);
    next += isThere ? text.size() : 0;
    return isThere;
  }
  Span spanFrom(const char *begin) const {
    auto offset = [&](const char *at) -> uint32_t { return file.base + (at - file.text.data()); };
    return {offset(begin), offset(next)};
  }
  void fail(const char *begin, const DiagnosticKind &kind, StringRef argument = "") {
    if (!std::exchange(hasFailed, true))
      diagnostics.report(spanFrom(begin), kind, argument);
  }

  /// The value modulo 2^64, and whether that is all of it.
  std::pair<uint64_t, bool> digits(unsigned radix) {
    uint64_t value = 0;
    bool overflows = false;
    while (isDigitIn(radix, *next)) {
      unsigned digit = llvm::hexDigitValue(*next++);
      overflows |= value > (UINT64_MAX - digit) / radix;
      value = value * radix + digit;
      if (*next == '_' && isDigitIn(radix, next[1]) && llvm::isDigit(*start))
        ++next;
    }
    return {value, !overflows};
  }

  /// Moves past a fraction and an exponent, and says whether there was either.
  bool skipDecimalPart() {
    const char *before = next;
    if (*next == '.' && llvm::isDigit(next[1])) {
      ++next;
      digits(10);
    }
    if (llvm::toLower(*next) == 'e') {
      const char *exponent = next + (next[1] == '-' || next[1] == '+' ? 2 : 1);
      if (llvm::isDigit(*exponent)) {
        next = exponent;
        digits(10);
      }
    }
    return next != before;
  }

  void number(Literal &literal) {
    unsigned radix = *next == '0' ? radixFor(next[1]) : 10;
    if (radix != 10 && isDigitIn(radix, next[2]))
      next += 2;
    else
      radix = 10;
    auto [value, isWhole] = digits(radix);
    if (radix == 10 && skipDecimalPart()) {
      std::string text(start, next);
      llvm::erase(text, '_');
      literal.kind = Literal::Kind::Double;
      literal.real = llvm::APFloat(llvm::APFloat::IEEEdouble(), text).convertToDouble();
      return;
    }
    literal.integer = static_cast<int64_t>(value);
    // 2^63 is allowed for the sake of its negation, and a mask may use all 64 bits.
    if (!isWhole || (radix == 10 && value > uint64_t{1} << 63U))
      diagnostics.report(spanFrom(start), IntegerWraps, std::to_string(literal.integer));
  }

  char32_t plainCharacter() {
    const char *begin = next;
    StringRef text = rest();
    char32_t code = unicode::take(text);
    next = text.data();
    if (code == unicode::Invalid && !std::exchange(hasFailed, true))
      reportInvalidByte(spanFrom(begin), *begin, diagnostics);
    return code;
  }

  std::optional<char32_t> namedEscape() {
    constexpr llvm::StringLiteral Letters = "abfnrtv\\\"'", Meanings = "\a\b\f\n\r\t\v\\\"'";
    if (size_t index = Letters.find(*next); index != StringRef::npos) {
      ++next;
      return Meanings[index];
    }
    if (*next == '^' && next[1] >= '@' && next[1] <= '_') {
      next += 2;
      return next[-1] - '@';
    }
    for (auto [code, name] : llvm::enumerate(ControlNames))
      if (accept(name))
        return code;
    return accept("DEL") ? std::optional<char32_t>(0x7F) : std::nullopt;
  }

  char32_t character() {
    const char *begin = next;
    if (!accept("\\"))
      return plainCharacter();
    if (std::optional<char32_t> code = namedEscape())
      return *code;
    unsigned radix = *next == 'x' || *next == 'o' ? radixFor(*next++) : 10;
    if (!isDigitIn(radix, *next)) {
      if (radix == 10 && !atLineEnd())
        plainCharacter();
      fail(begin, InvalidEscape, StringRef(begin, next - begin));
      return 0;
    }
    auto [value, isWhole] = digits(radix);
    if (!isWhole || value > LastCodePoint)
      fail(begin, EscapeTooLarge);
    return value;
  }

  void characterLiteral(Literal &literal) {
    literal.kind = Literal::Kind::Char;
    ++next;
    if (!atLineEnd() && *next != '\'') {
      literal.integer = character();
      if (accept("'"))
        return;
    }
    size_t close = rest().take_front(80).find_first_of("'\n");
    if (close != StringRef::npos && next[close] == '\'')
      next += close + 1;
    fail(start, InvalidCharacterLiteral);
  }

  /// Skips `\&`, or white space between two backslashes.
  bool skipGap() {
    if (*next != '\\' || !llvm::isSpace(next[1]))
      return accept("\\&");
    StringRef after = rest().drop_front().ltrim();
    if (!after.consume_front("\\"))
      return false;
    next = after.data();
    return true;
  }

  void stringLiteral(Literal &literal) {
    llvm::SmallVector<char32_t, 64> text;
    for (++next; !accept("\"");) {
      if (atLineEnd()) {
        fail(start, UnterminatedString,
             llvm::is_contained(text, U'”') ? "\nType a straight `\"` in place of `”`." : "");
        return;
      }
      if (!skipGap())
        text.push_back(character());
    }
    literal.kind = Literal::Kind::String;
    literal.text = llvm::ArrayRef(text).copy(arena);
  }
};

} // namespace

void reportInvalidByte(Span span, char byte, Diagnostics &diagnostics) {
  diagnostics.report(span, InvalidByte, llvm::utohexstr(static_cast<uint8_t>(byte)));
}

const Literal *readLiteral(const SourceFile &file, const char *&next, llvm::BumpPtrAllocator &arena,
                           Diagnostics &diagnostics) {
  LiteralReader reader{file, next, arena, diagnostics};
  auto *literal = new (arena) Literal();
  if (*next == '"')
    reader.stringLiteral(*literal);
  else if (*next == '\'')
    reader.characterLiteral(*literal);
  else
    reader.number(*literal);
  return reader.hasFailed ? nullptr : literal;
}

} // namespace hrc
