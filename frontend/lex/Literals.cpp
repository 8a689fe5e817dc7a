// Reads numbers, characters and strings. The text of a file ends in a zero byte, which matches
// nothing here, so looking one byte ahead is always safe.
#include "frontend/lex/Literals.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/ProgramText.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/APFloat.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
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
constexpr DiagnosticKind NumberTooLarge{"number-limit",
                                        "{0} has more than the limit of {1} digits"};

/// Converting them to decimal takes quadratic time.
constexpr size_t MaxHexDigits = 100'000;
constexpr size_t MaxExponentDigits = 18;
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

/// Decimal digits without leading zeros, for those of another radix.
std::string toDecimal(StringRef digits, unsigned radix) {
  constexpr uint64_t LimbBase = 1'000'000'000;
  constexpr size_t LimbDigits = 9, DigitsAtOnce = 8;
  llvm::SmallVector<uint32_t> limbs{0}; // the lowest first
  for (; !digits.empty(); digits = digits.substr(DigitsAtOnce)) {
    uint64_t factor = 1, carry = 0;
    for (char digit : digits.take_front(DigitsAtOnce)) {
      factor *= radix;
      carry = carry * radix + llvm::hexDigitValue(digit);
    }
    for (size_t index = 0; index < limbs.size() || carry != 0; ++index) {
      limbs.resize(std::max(limbs.size(), index + 1));
      carry += limbs[index] * factor;
      limbs[index] = carry % LimbBase;
      carry /= LimbBase;
    }
  }
  std::string text = std::to_string(limbs.pop_back_val());
  for (uint32_t limb : llvm::reverse(limbs))
    text += std::to_string(LimbBase + limb).substr(1, LimbDigits);
  return text;
}

/// Past this many digits only whether any is not zero counts, and the conversion is quadratic.
double nearestDouble(StringRef digits, int64_t exponent) {
  constexpr size_t Significant = 800;
  constexpr int64_t PastAnyDouble = 5000;
  std::string text = digits.take_front(Significant).str();
  if (digits.size() > Significant)
    text += digits.drop_front(Significant).ltrim('0').empty() ? '0' : '1';
  exponent += static_cast<int64_t>(digits.size() - text.size());
  text += "e" + std::to_string(std::clamp(exponent, -PastAnyDouble, PastAnyDouble));
  return llvm::APFloat(llvm::APFloat::IEEEdouble(), text).convertToDouble();
}

/// The digits of `digits` times ten to the `power`, if it has no fraction. As in GHC, a large power
/// stays a fractional literal.
std::optional<std::string> asWholeNumber(StringRef digits, int64_t power) {
  constexpr int64_t MaxPower = 100;
  while (power < 0 && digits.consume_back("0"))
    ++power;
  if (digits.empty())
    return "0";
  if (power < 0 || power > MaxPower)
    return std::nullopt;
  return digits.str() + std::string(power, '0');
}

struct LiteralReader {
  const ProgramText &source;
  const Dialect &dialect;
  const char *&next;
  llvm::BumpPtrAllocator &arena;
  Diagnostics &diagnostics;
  const char *const start = next;
  bool hasFailed = false;

  StringRef rest() const { return source.text().drop_front(next - source.text().data()); }
  bool atLineEnd() const { return *next == '\n' || rest().empty(); }
  bool accept(StringRef text) {
    bool isThere = rest().starts_with(text);
    next += isThere ? text.size() : 0;
    return isThere;
  }
  Span spanFrom(const char *begin) const { return source.spanOf(begin, next); }
  void fail(const char *begin, const DiagnosticKind &kind, StringRef first = "",
            StringRef second = "") {
    if (!std::exchange(hasFailed, true))
      diagnostics.report(spanFrom(begin), kind, first, second);
  }

  /// Moves past underscores, if the dialect has them and `isWanted` holds of what follows.
  void skipUnderscores(llvm::function_ref<bool(StringRef)> isWanted) {
    if (StringRef after = rest().ltrim('_'); dialect.hasNumericUnderscores && isWanted(after))
      next = after.data();
  }

  /// Without the underscores between them, which only a number has.
  llvm::SmallString<32> digits(unsigned radix) {
    llvm::SmallString<32> text;
    while (isDigitIn(radix, *next)) {
      text += *next++;
      if (*next == '_' && llvm::isDigit(*start))
        skipUnderscores([&](StringRef after) { return isDigitIn(radix, *after.data()); });
    }
    return text;
  }

  unsigned readRadix() {
    unsigned radix = *next == '0' ? radixFor(next[1]) : 10;
    if (radix == 10 || (radix == 2 && !dialect.hasBinaryLiterals))
      return 10;
    next += 2;
    skipUnderscores([](StringRef) { return true; });
    if (isDigitIn(radix, *next))
      return radix;
    next = start;
    return 10;
  }

  std::optional<int64_t> readExponent() {
    auto isExponent = [](StringRef text) {
      if (!text.consume_front_insensitive("e"))
        return false;
      text.consume_front("-") || text.consume_front("+");
      return llvm::isDigit(*text.data());
    };
    skipUnderscores(isExponent);
    if (!isExponent(rest()))
      return std::nullopt;
    ++next;
    int sign = !accept("+") && accept("-") ? -1 : 1;
    llvm::SmallString<32> written = digits(10);
    int64_t value = 0;
    if (written.str().ltrim('0').size() > MaxExponentDigits ||
        written.str().getAsInteger(10, value))
      fail(start, NumberTooLarge, "the exponent", std::to_string(MaxExponentDigits));
    return hasFailed ? 0 : sign * value;
  }

  void keepDigits(Literal &literal, StringRef decimal) {
    decimal = decimal.ltrim('0');
    literal.digits = decimal.empty() ? "0" : decimal.copy(arena);
    literal.real = nearestDouble(literal.digits, literal.exponent);
  }

  void integer(Literal &literal, StringRef written, unsigned radix) {
    uint64_t value = 0;
    for (char digit : written)
      value = value * radix + llvm::hexDigitValue(digit);
    literal.integer = static_cast<int64_t>(value);
    literal.real = static_cast<double>(literal.integer);
    if (int64_t small = 0; !written.getAsInteger(radix, small))
      return;
    if (radix != 10 && written.size() > MaxHexDigits)
      return fail(start, NumberTooLarge, "this number, which is not decimal,",
                  std::to_string(MaxHexDigits));
    keepDigits(literal, radix == 10 ? written.str() : toDecimal(written, radix));
  }

  void number(Literal &literal) {
    unsigned radix = readRadix();
    llvm::SmallString<32> written = digits(radix);
    size_t wholeDigits = written.size();
    if (radix == 10 && *next == '.' && llvm::isDigit(next[1])) {
      ++next;
      written += digits(10);
    }
    auto fractionDigits = static_cast<int64_t>(written.size() - wholeDigits);
    std::optional<int64_t> exponent = radix == 10 ? readExponent() : std::nullopt;
    if (fractionDigits == 0 && !exponent)
      return integer(literal, written, radix);
    int64_t power = exponent.value_or(0) - fractionDigits;
    if (std::optional<std::string> whole =
            dialect.hasNumDecimals ? asWholeNumber(written, power) : std::nullopt)
      return integer(literal, *whole, radix);
    literal.kind = Literal::Kind::Double;
    literal.exponent = power;
    keepDigits(literal, written);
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
    uint32_t value = 0;
    if (digits(radix).str().getAsInteger(radix, value) || value > LastCodePoint)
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

const Literal *readLiteral(const ProgramText &source, const Dialect &dialect, const char *&next,
                           llvm::BumpPtrAllocator &arena, Diagnostics &diagnostics) {
  LiteralReader reader{source, dialect, next, arena, diagnostics};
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
