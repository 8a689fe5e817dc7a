// Reserves and returns memory with mmap. The first 2 MB of each space use small pages, so that a
// small program stays small, and the rest huge ones, which take far fewer faults and TLB entries.
#include "runtime/gc/Memory.h"

#include "runtime/Process.h"

#include <algorithm>
#include <sys/mman.h>

namespace hrc::runtime {
namespace {

constexpr size_t HugePage = 2 * Megabyte;
/// A multiple of the page size on every supported machine.
constexpr size_t Page = 64 * Kilobyte;
/// Wider than any object or root frame, so that no store can step over it.
constexpr size_t Guard = HugePage;

Word roundUp(Word size, Word unit) { return (size + unit - 1) / unit * unit; }
Word *pointerTo(Word address) { return reinterpret_cast<Word *>(address); }

} // namespace

void Space::clear(size_t keptBytes) {
  touched = std::max(touched, top);
  top = start;
  const Word kept = addressOf(start) + roundUp(keptBytes, HugePage);
  if (addressOf(touched) <= kept)
    return;
  madvise(pointerTo(kept), roundUp(addressOf(touched), HugePage) - kept, MADV_DONTNEED);
  touched = pointerTo(kept);
}

size_t Reservation::footprint(size_t size) { return roundUp(size, HugePage) + Guard; }

bool Reservation::reserve(size_t size) {
  size += Guard + HugePage;
  void *block = mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (block == MAP_FAILED)
    return false;
  range = {addressOf(block), size};
  // Where the kernel never overcommits, only making the pages writable shows whether it has room.
  if (mprotect(block, size, PROT_READ | PROT_WRITE) != 0 || mprotect(block, size, PROT_NONE) != 0) {
    release();
    return false;
  }
  next = roundUp(range.start + Guard, HugePage);
  return true;
}

Space Reservation::take(size_t size, Growth growth) {
  size = roundUp(size, Page);
  Word *start = pointerTo(next);
  next += footprint(size);
  if (mprotect(start, size, PROT_READ | PROT_WRITE) != 0)
    fail("out of memory");
  if (size > HugePage)
    adviseHugePages(growth == Growth::Up ? start + (HugePage / WordSize) : start, size - HugePage);
  return {.start = start, .top = start, .end = start + (size / WordSize), .touched = start};
}

void Reservation::release() {
  if (range.size != 0)
    munmap(pointerTo(range.start), range.size);
  *this = {};
}

void adviseHugePages(void *block, size_t size) {
  const Word first = roundUp(addressOf(block), HugePage);
  const Word end = (addressOf(block) + size) / HugePage * HugePage;
  if (first < end)
    madvise(pointerTo(first), end - first, MADV_HUGEPAGE);
}

size_t halveOrFail(size_t size) {
  if (size < Megabyte)
    fail("out of memory: there is no room for the heap and the stacks");
  return size / 2;
}

} // namespace hrc::runtime
