// Address space. A Reservation is cut into Spaces with inaccessible guards around them; the kernel
// supplies memory only for the pages that are touched.
#pragma once

#include "runtime/Layout.h"

#include <cstddef>

namespace hrc::runtime {

constexpr size_t Kilobyte = 1024;
constexpr size_t Megabyte = 1024 * Kilobyte;

/// A range of addresses that is tested with one comparison.
struct Range {
  Word start = 0, size = 0;

  static Range between(const void *first, const void *end) {
    return {addressOf(first), addressOf(end) - addressOf(first)};
  }
  bool contains(Word address) const { return address - start < size; }
};

/// Words are in use from `start` to `top`.
struct Space {
  Word *start = nullptr, *top = nullptr, *end = nullptr;
  Word *touched = nullptr; ///< No page beyond this and `top` holds memory.

  size_t used() const { return (top - start) * WordSize; }
  size_t capacity() const { return (end - start) * WordSize; }
  Range usedRange() const { return Range::between(start, top); }

  /// Empties the space, and gives the kernel back its memory beyond about `keptBytes`.
  void clear(size_t keptBytes);
};

enum class Growth : uint8_t { Up, Down };

class Reservation {
public:
  /// The addresses that a space of this size takes, with its guard.
  static size_t footprint(size_t size);

  bool reserve(size_t size);
  /// Cuts off the next space.
  Space take(size_t size, Growth growth);
  void release();
  bool contains(const void *address) const { return range.contains(addressOf(address)); }

private:
  Range range;
  Word next = 0;
};

/// Asks for huge pages in the part of a block that can have them.
void adviseHugePages(void *block, size_t size);

/// The next size to try after a reservation was refused.
size_t halveOrFail(size_t size);

} // namespace hrc::runtime
