// Which characters make up a name or an operator. ASCII takes the short path.
#pragma once

#include "frontend/source/Unicode.h"
#include <array>

namespace hrc::characters {

using llvm::StringRef;
using unicode::Class;

/// What word processors and PDF files put in place of ASCII.
struct Lookalike {
  std::u32string_view characters;
  llvm::StringLiteral description, replacement;
};
/// Null for any other character.
const Lookalike *lookalikeOf(char32_t code);

inline constexpr std::array<Class, 128> AsciiClasses = [] {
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

Character firstBeyondAscii(StringRef text);

inline Character firstOf(StringRef text) {
  if (text.empty())
    return {Class::Other, 0};
  auto byte = static_cast<uint8_t>(text.front());
  return byte < AsciiClasses.size() ? Character{AsciiClasses[byte], 1} : firstBeyondAscii(text);
}

StringRef leadingName(StringRef text);
StringRef leadingOperator(StringRef text);
/// In Haskell these too may be part of an operator: `∀`, and the dashes that look like `-`.
StringRef leadingHaskellOperator(StringRef text);

/// Whether the `λ` before `text` is a lambda, and not the first letter of a name: a Latin name or
/// a single letter follows, and then only more binders up to an arrow or a dot.
bool continuesLambda(StringRef text);

} // namespace hrc::characters
