// What the frontend needs to know about code points.
#pragma once

#include "llvm/ADT/StringRef.h"
#include <string>

namespace hrc::unicode {

/// Stands for a byte that is not part of a UTF-8 sequence.
inline constexpr char32_t Invalid = 0xFFFFFFFF;

/// Removes the first code point of `text`, which is not empty, or else its first byte.
char32_t take(llvm::StringRef &text);
void append(std::string &text, char32_t code);

/// The part that a code point can play in a program.
enum class Class : uint8_t {
  Upper,     // starts a constructor
  Lower,     // starts a variable; so do the letters of scripts without case
  Continues, // digits and marks: in a name, but not first
  Symbol,
  Space,
  Other,
};
Class classify(char32_t code);

/// Whether an unqualified name is written between its operands.
inline bool isOperatorName(llvm::StringRef name) {
  return name == "," ||
         (!name.empty() && name.front() != '_' && classify(take(name)) == Class::Symbol);
}

/// Normalization Form C, so that a name is the same whether its accents are composed or not.
std::string compose(llvm::StringRef text);

} // namespace hrc::unicode
