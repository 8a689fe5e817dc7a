// UTF-8, text buffers, and string literals.
#include "runtime/Text.h"

#include "runtime/Abi.h"
#include "runtime/Api.h"
#include "runtime/Vector.h"

namespace hrc::runtime {
namespace {

/// Byte B, where it is not UTF-8, is the character EscapeBase + B.
constexpr uint32_t EscapeBase = 0xDC00;
constexpr uint32_t Replacement = 0xFFFD;
constexpr uint32_t LastCharacter = 0x10FFFF;

Vector<Vector<uint32_t>> texts;
Vector<int64_t> freeTexts;
Vector<char> taken;

bool isSurrogate(uint32_t character) { return character >= 0xD800 && character <= 0xDFFF; }

size_t encodedSize(uint32_t character) {
  if (character < 0x800)
    return character < 0x80 ? 1 : 2;
  return character < 0x10000 ? 3 : 4;
}

} // namespace

size_t sequenceSize(char first) {
  const auto byte = static_cast<uint8_t>(first);
  if (byte < 0xC2 || byte > 0xF4)
    return 1;
  if (byte < 0xE0)
    return 2;
  return byte < 0xF0 ? 3 : 4;
}

Decoded decodeTrusted(const char *bytes) {
  const auto size = static_cast<uint32_t>(sequenceSize(*bytes));
  uint32_t character = static_cast<uint8_t>(*bytes);
  if (size > 1)
    character &= 0x7FU >> size;
  for (uint32_t i = 1; i < size; ++i)
    character = character << 6 | (bytes[i] & 0x3F);
  return {character, size};
}

Decoded decode(const char *bytes, size_t size) {
  const auto first = static_cast<uint8_t>(*bytes);
  if (first < 0x80)
    return {first, 1};
  const Decoded escaped{EscapeBase + first, 1};
  const size_t needed = sequenceSize(*bytes);
  if (needed == 1 || needed > size)
    return escaped;
  for (size_t i = 1; i < needed; ++i)
    if ((bytes[i] & 0xC0) != 0x80)
      return escaped;
  const Decoded decoded = decodeTrusted(bytes);
  const bool isValid = encodedSize(decoded.character) == needed &&
                       !isSurrogate(decoded.character) && decoded.character <= LastCharacter;
  return isValid ? decoded : escaped;
}

size_t encode(uint32_t character, char *bytes) {
  if (character < 0x80 || (character >= EscapeBase + 0x80 && character <= EscapeBase + 0xFF)) {
    *bytes = static_cast<char>(character);
    return 1;
  }
  if (isSurrogate(character) || character > LastCharacter)
    character = Replacement;
  const size_t size = encodedSize(character);
  for (size_t i = size - 1; i > 0; --i, character >>= 6)
    bytes[i] = static_cast<char>(0x80 | (character & 0x3F));
  *bytes = static_cast<char>(0xFF00U >> size | character);
  return size;
}

void appendText(int64_t text, const char *bytes, size_t size) {
  for (const char *end = bytes + size; bytes != end;) {
    const Decoded next = decode(bytes, end - bytes);
    hrTextAppend(text, next.character);
    bytes += next.size;
  }
}

int64_t makeText(const char *bytes) {
  return hrTextDecode(static_cast<int64_t>(addressOf(bytes)),
                      static_cast<int64_t>(std::strlen(bytes)));
}

Bytes takeText(int64_t text) {
  taken.reserve((texts[text].size * LongestCharacter) + 1);
  size_t size = 0;
  for (const uint32_t character : texts[text])
    size += encode(character, &taken[size]);
  taken[size] = 0;
  hrTextFree(text);
  return {taken.begin(), size};
}

void releaseTexts() {
  for (Vector<uint32_t> &text : texts)
    text.release();
  texts.release();
  freeTexts.release();
  taken.release();
}

Allocated hrUnpack(Word *hp, const char *text, int64_t size, Word tail) {
  if (size == 0)
    return {hp, tail};
  const Word list = addressOf(hp) + FirstObjectTag;
  const Word header = program->consHeader;
  for (const char *end = text + size; text < end; hp += ConsWords) {
    const Decoded next = decodeTrusted(text);
    text += next.size;
    hp[0] = header;
    hp[1] = immediate(Mark::Char, next.character);
    hp[2] = addressOf(hp + ConsWords) + FirstObjectTag;
  }
  hp[-1] = tail;
  return {hp, list};
}

} // namespace hrc::runtime

using namespace hrc::runtime;

int64_t hrTextNew() {
  if (freeTexts.size != 0)
    return freeTexts.pop();
  texts.push({});
  return static_cast<int64_t>(texts.size) - 1;
}

void hrTextAppend(int64_t text, uint32_t character) { texts[text].push(character); }

int64_t hrTextLength(int64_t text) { return static_cast<int64_t>(texts[text].size); }

uint32_t hrTextAt(int64_t text, int64_t index) { return texts[text][index]; }

void hrTextFree(int64_t text) {
  texts[text].size = 0;
  freeTexts.push(text);
}

int64_t hrTextDecode(int64_t address, int64_t size) {
  const int64_t text = hrTextNew();
  appendText(text, reinterpret_cast<const char *>(address), std::max<int64_t>(size, 0));
  return text;
}

int64_t hrTextEncode(int64_t text, int64_t address) {
  const Bytes bytes = takeText(text);
  std::memcpy(reinterpret_cast<char *>(address), bytes.data, bytes.size + 1);
  return static_cast<int64_t>(bytes.size);
}
