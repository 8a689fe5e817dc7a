// Ranges of packed bytes, and foreign memory. Generated code reads and writes single elements
// itself.
#include "runtime/Api.h"
#include "runtime/Handles.h"
#include "runtime/Services.h"
#include "runtime/gc/Heap.h"

#include <bit>
#include <cinttypes>
#include <cstring>

namespace hrc::runtime {

static char *rangeOf(Word bytes, int64_t offset, int64_t count) {
  Word *object = objectOf(bytes);
  const auto length = static_cast<int64_t>(object[ArrayLengthIndex]);
  if (offset < 0 || count < 0 || count > length - offset)
    raise(Cause::Index,
          "%" PRId64 " bytes at %" PRId64 " are out of range for an array of length %" PRId64,
          count, offset, length);
  return reinterpret_cast<char *>(object + ArrayElementsIndex) + offset;
}

Allocated hrBytesNew(Word *hp, Word *sp, int64_t size) {
  if (size < 0)
    raise(Cause::Index, "an array cannot have the negative length %" PRId64, size);
  Word unused = Filler;
  const Allocated bytes = allocateArray(hp, sp, BytesLayout, size, unused);
  std::fill_n(objectOf(bytes.value) + ArrayElementsIndex, BytesLayout.elementWords(size), 0);
  return bytes;
}

void hrBytesCopy(Word source, int64_t from, Word target, int64_t to, int64_t count) {
  std::memmove(rangeOf(target, to, count), rangeOf(source, from, count), count);
}

void hrBytesFill(Word bytes, int64_t offset, int64_t count, int64_t byte) {
  std::memset(rangeOf(bytes, offset, count), static_cast<uint8_t>(byte), count);
}

int64_t hrBytesCompare(Word left, int64_t leftOffset, Word right, int64_t rightOffset,
                       int64_t count) {
  return std::clamp(
      std::memcmp(rangeOf(left, leftOffset, count), rangeOf(right, rightOffset, count), count), -1,
      1);
}

int64_t hrBytesFind(Word bytes, int64_t offset, int64_t count, int64_t byte) {
  const char *start = rangeOf(bytes, offset, count);
  const void *found = std::memchr(start, static_cast<uint8_t>(byte), count);
  return found != nullptr ? offset + (static_cast<const char *>(found) - start) : -1;
}

void hrBytesPut(int64_t handle, Word bytes, int64_t offset, int64_t count) {
  writeBytes(handle, rangeOf(bytes, offset, count), count);
}

int64_t hrBytesGet(int64_t handle, Word bytes, int64_t offset, int64_t count, int64_t stopsAtLine) {
  return static_cast<int64_t>(
      readBytes(handle, rangeOf(bytes, offset, count), count, stopsAtLine != 0));
}

} // namespace hrc::runtime

static_assert(std::endian::native == std::endian::little);

int64_t hrPeek(int64_t address, int64_t size) {
  int64_t value = 0;
  std::memcpy(&value, reinterpret_cast<const void *>(address), size);
  return value;
}

void hrPoke(int64_t address, int64_t size, int64_t value) {
  std::memcpy(reinterpret_cast<void *>(address), &value, size);
}
