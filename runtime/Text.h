// UTF-8, and the text buffers of Api.h as the rest of the runtime sees them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace hrc::runtime {

constexpr size_t LongestCharacter = 4;

struct Decoded {
  uint32_t character;
  uint32_t size;
};

/// The length of the sequence that a byte begins; 1 if it begins none.
size_t sequenceSize(char first);
/// Reads one character from `size` bytes, at least one. A byte that is not UTF-8 reads as a lone
/// surrogate, which `encode` turns back into it.
Decoded decode(const char *bytes, size_t size);
/// Reads one character of the compiler's own text, which may spell out any surrogate.
Decoded decodeTrusted(const char *bytes);
/// Writes at most LongestCharacter bytes, and gives their number.
size_t encode(uint32_t character, char *bytes);

/// NUL-terminated, and valid until the next takeText.
struct Bytes {
  const char *data;
  size_t size;

  bool hasNul() const { return std::strlen(data) != size; }
};

void appendText(int64_t text, const char *bytes, size_t size);
int64_t makeText(const char *bytes);
/// Encodes a text and frees it.
Bytes takeText(int64_t text);
void releaseTexts();

} // namespace hrc::runtime
