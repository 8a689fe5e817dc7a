// Decodes UTF-8 with LLVM, and asks utf8proc for what LLVM does not have: categories and
// normalization.
#include "frontend/source/Unicode.h"
#include "llvm/Support/ConvertUTF.h"
#include <array>
#include <cstdlib>
#include <utf8proc.h>

namespace hrc::unicode {

char32_t take(llvm::StringRef &text) {
  const llvm::UTF8 *next = text.bytes_begin();
  llvm::UTF32 code = *next;
  if (code < 0x80) {
    ++next;
  } else if (llvm::convertUTF8Sequence(&next, text.bytes_end(), &code, llvm::strictConversion) !=
             llvm::conversionOK) {
    next = text.bytes_begin() + 1;
    code = Invalid;
  }
  text = text.drop_front(next - text.bytes_begin());
  return code;
}

void append(std::string &text, char32_t code) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
  char *end = bytes.data();
  if (llvm::ConvertCodePointToUTF8(code, end))
    text.append(bytes.data(), end);
}

Class classify(char32_t code) {
  constexpr char32_t ZeroWidthSpace = 0x200B, NonJoiner = 0x200C, Joiner = 0x200D, Mark = 0xFEFF;
  if (code == Invalid)
    return Class::Other;
  if (code == ZeroWidthSpace || code == Mark)
    return Class::Space;
  if (code == NonJoiner || code == Joiner) // Persian and Indic words are spelt with them
    return Class::Continues;
  switch (utf8proc_category(static_cast<utf8proc_int32_t>(code))) {
  case UTF8PROC_CATEGORY_LU:
  case UTF8PROC_CATEGORY_LT:
    return Class::Upper;
  case UTF8PROC_CATEGORY_LL:
  case UTF8PROC_CATEGORY_LO:
    return Class::Lower;
  case UTF8PROC_CATEGORY_LM:
  case UTF8PROC_CATEGORY_MN:
  case UTF8PROC_CATEGORY_MC:
  case UTF8PROC_CATEGORY_ND:
  case UTF8PROC_CATEGORY_NL:
  case UTF8PROC_CATEGORY_NO:
    return Class::Continues;
  case UTF8PROC_CATEGORY_PC:
  case UTF8PROC_CATEGORY_PD:
  case UTF8PROC_CATEGORY_PO:
  case UTF8PROC_CATEGORY_SM:
  case UTF8PROC_CATEGORY_SC:
  case UTF8PROC_CATEGORY_SK:
  case UTF8PROC_CATEGORY_SO:
    return Class::Symbol;
  case UTF8PROC_CATEGORY_ZS:
  case UTF8PROC_CATEGORY_ZL:
  case UTF8PROC_CATEGORY_ZP:
    return Class::Space;
  default:
    return Class::Other;
  }
}

std::string compose(llvm::StringRef text) {
  utf8proc_uint8_t *bytes = nullptr;
  utf8proc_ssize_t size = utf8proc_map(
      text.bytes_begin(), static_cast<utf8proc_ssize_t>(text.size()), &bytes, UTF8PROC_COMPOSE);
  std::string result = size < 0 ? text.str() : std::string(bytes, bytes + size);
  std::free(bytes);
  return result;
}

} // namespace hrc::unicode
