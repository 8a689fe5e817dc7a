// An Integer as a sign and the words of its magnitude, whichever of its three forms it has: an
// immediate, a boxed Int, or a Large object. Each number has only the first form that can hold it.
#pragma once

#include "runtime/Abi.h"

#include <cstddef>

namespace hrc::runtime {

constexpr int WordBits = 64;

/// Whether the Integer fits an Int.
inline bool isNarrow(Word x) { return tagOf(x) == ImmediateTag || *objectOf(x) == IntLayout.bits; }

inline int64_t narrowValue(Word x) {
  return tagOf(x) == ImmediateTag ? smallIntValue(x) : static_cast<int64_t>(objectOf(x)[1]);
}

/// It points into the heap, and so is valid until the next collection.
class Magnitude {
public:
  explicit Magnitude(Word x) {
    if (isNarrow(x)) {
      const auto bits = static_cast<Word>(narrowValue(x));
      isNegative = narrowValue(x) < 0;
      only = isNegative ? -bits : bits;
      size = bits != 0 ? 1 : 0;
      return;
    }
    const Word *object = objectOf(x);
    isNegative = Layout{*object}.id() != 0;
    size = static_cast<ptrdiff_t>(object[ArrayLengthIndex]);
    words = object + ArrayElementsIndex;
  }
  Magnitude(const Magnitude &) = delete;
  Magnitude &operator=(const Magnitude &) = delete;

  const Word *words = &only; ///< The least significant comes first, and the last is not 0.
  ptrdiff_t size;
  bool isNegative;

  Word operator[](int64_t index) const { return index < size ? words[index] : 0; }

  /// -1, 0 or 1, whatever the signs.
  int compare(const Magnitude &other) const {
    if (size != other.size)
      return size < other.size ? -1 : 1;
    for (ptrdiff_t i = size - 1; i >= 0; --i)
      if (words[i] != other.words[i])
        return words[i] < other.words[i] ? -1 : 1;
    return 0;
  }

private:
  Word only = 0;
};

/// Large.cpp. Only that file makes a Large object, so a program that has none need not link it.
[[gnu::weak]] Allocated digitsOfLarge(Word *hp, Word *sp, Word x);

} // namespace hrc::runtime
