// A growable array of plain data. The runtime cannot use std::vector, because executables link
// without the C++ library. It has no destructor, since a run may end anywhere without unwinding.
#pragma once

#include "runtime/Process.h"

#include <algorithm>
#include <cstddef>
#include <cstdlib>

namespace hrc::runtime {

template <typename T> struct Vector {
  T *items = nullptr;
  size_t size = 0, capacity = 0;

  T *begin() const { return items; }
  T *end() const { return items + size; }
  T &operator[](size_t index) const { return items[index]; }
  T pop() { return items[--size]; }

  void push(T item) {
    if (size == capacity)
      reserve(std::max<size_t>(16, 2 * capacity));
    items[size++] = item;
  }

  void reserve(size_t count) {
    if (count <= capacity)
      return;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
    items = static_cast<T *>(reallocate(static_cast<void *>(items), count * sizeof(T)));
    capacity = count;
  }

  void release() {
    std::free(static_cast<void *>(items));
    *this = {};
  }
};

} // namespace hrc::runtime
