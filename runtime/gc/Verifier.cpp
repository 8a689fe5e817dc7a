// Checks the heap after each collection under HR_GC_STRESS=1. A root that generated code forgot to
// save, or a store without its barrier, leaves a pointer into a space that was emptied. Emptied
// spaces are poisoned, so the program or this check trips over such a pointer at once.
#include "runtime/gc/Heap.h"

#include <algorithm>
#include <cinttypes>

namespace hrc::runtime {
namespace {

/// As a value it points to no address that a process can have; as a header it is no code.
constexpr Word Poison = 0x7ead'dead'dead'dea8;

[[noreturn]] void corrupt(const char *problem, const Word *slot) {
  fail("internal error: the heap is corrupt: %s (%#" PRIx64 " at %p)", problem, *slot,
       static_cast<const void *>(slot));
}

bool tagSuits(Word tag, Word header) {
  switch (Layout::ofHeader(header).kind()) {
  case Kind::Constructor:
  case Kind::Function:
    return tag != ThunkTag;
  case Kind::Thunk:
    return tag == ThunkTag || (tag == UpdateTag && header == reinterpret_cast<Word>(&hrBlackhole));
  case Kind::Selector:
  case Kind::Alias:
    return tag == ThunkTag;
  case Kind::Int:
  case Kind::Double:
  case Kind::Reference:
  case Kind::Array:
  case Kind::Bytes:
  case Kind::Large:
    return tag == FirstObjectTag;
  }
  return false;
}

void verifyValue(const Word *slot) {
  const Word value = *slot;
  if (tagOf(value) == ImmediateTag)
    return;
  if (value == Poison)
    corrupt("a value was read from freed memory", slot);
  if (heap.reservation.contains(objectOf(value)) && !heap.old.usedRange().contains(value) &&
      !heap.survivors.usedRange().contains(value))
    corrupt("a value points to freed memory", slot);
  const Word header = *objectOf(value);
  const bool hasRun = tagOf(value) == ThunkTag && tagOf(header) != ThunkTag;
  if (!hasRun && !tagSuits(tagOf(value), header))
    corrupt("a value's tag does not suit its object", slot);
}

/// The objects must be fresh from the collector, which leaves no finished thunk among them.
void verifyObjects(const Word *object, const Word *end) {
  while (object < end) {
    const Layout layout = Layout::ofHeader(*object);
    const bool isArray = layout.kind() == Kind::Array;
    const Word *first = object + (isArray ? ArrayElementsIndex : 1);
    const Word values = isArray ? object[ArrayLengthIndex] : layout.values();
    for (Word i = 0; i < values; ++i)
      verifyValue(first + i);
    object += 1 + layout.fields() +
              (layout.hasLength() ? layout.elementWords(object[ArrayLengthIndex]) : 0);
  }
}

} // namespace

void verifyHeap(const Word *sp, const Word *firstOld) {
  for (const Word *root = heap.stackBase; root != sp; ++root)
    verifyValue(root);
  for (const Word *slot : heap.remembered)
    verifyValue(slot);
  verifyObjects(heap.survivors.start, heap.survivors.top);
  verifyObjects(firstOld, heap.old.top);
}

void poison(const Space &space) { std::fill(space.start, space.top, Poison); }

} // namespace hrc::runtime
