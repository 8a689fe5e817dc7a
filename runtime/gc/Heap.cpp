// Decides when to collect and how large the nursery is, and allocates arrays.
//
// Each cost of a collection is paid for by allocation, which keeps the total linear: the nursery is
// at least as large as the root stack that a minor collection scans, and the old space at least
// doubles between major collections.
#include "runtime/gc/Heap.h"

#include "runtime/Exceptions.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <utility>

namespace hrc::runtime {

Heap heap;
Registers hrRegisters;

namespace {

/// These two fit a second-level cache, and a share of a third-level one.
constexpr size_t SmallestNursery = 256 * Kilobyte;
constexpr size_t CachedNursery = 1920 * Kilobyte;
constexpr size_t LargestNursery = 16 * Megabyte;
constexpr size_t SmallestMajorThreshold = 2 * Megabyte;
/// A small old space may triple between major collections, and a large one only double.
constexpr size_t LargestSpare = 8 * Megabyte;
constexpr size_t StressNursery = 512;
/// An array of this size is never copied.
constexpr size_t LargeArray = 16 * Kilobyte;
constexpr size_t InitialRemembered = 4096;

double now() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_nsec) * 1e-9);
}

size_t collectionCount() { return heap.statistics.minorCount + heap.statistics.majorCount; }

size_t oldBytes() { return heap.old.used() + heap.largeBytes; }

/// The memory that a major collection may need, since it copies all but the large arrays.
size_t peakBytes() { return (2 * (heap.old.used() + heap.survivors.used())) + heap.largeBytes; }

void publishRemembered() {
  heap.remembered.reserve(std::max(InitialRemembered, 2 * heap.remembered.size));
  hrRegisters.rememberedTop = heap.remembered.end();
  hrRegisters.rememberedEnd = heap.remembered.begin() + heap.remembered.capacity;
}

void retrieveRemembered() {
  heap.remembered.size = hrRegisters.rememberedTop - heap.remembered.begin();
}

/// A larger nursery gives objects more time to die, but makes each copy and each allocation dearer
/// once it outgrows the caches. So the more it holds, the more must survive for it to grow further.
/// It also stays in proportion to the memory that the program has needed anyway.
size_t adaptedNursery(size_t allocated, size_t copied) {
  const double survival = static_cast<double>(copied) / static_cast<double>(allocated + 1);
  const size_t size = heap.nurserySize;
  const bool grows = survival * LargestNursery > static_cast<double>(size);
  return std::clamp(grows ? size + (size / 2) : size - (size / 8),
                    survival * 64 > 1 ? CachedNursery : SmallestNursery,
                    std::clamp(heap.statistics.mostOld, 2 * CachedNursery, LargestNursery));
}

/// Tiny at first, and slowly larger, so that a long run still ends.
size_t stressedNursery() { return StressNursery + (collectionCount() / 8); }

void setNursery(size_t size) {
  heap.nurserySize = std::min(size, heap.limit / 4) / WordSize * WordSize;
  hrRegisters.heapLimit = addressOf(heap.eden.start) + heap.nurserySize;
}

void sweepLargeArrays() {
  probeStack();
  size_t kept = 0;
  for (Word *array : heap.largeArrays) {
    if (std::exchange(array[LargeMarkIndex], 0) != 0) {
      heap.largeArrays[kept++] = array;
      continue;
    }
    heap.largeBytes -= arrayBytes({array[0]}, array[ArrayLengthIndex]);
    std::free(array + LargeMarkIndex);
  }
  heap.largeArrays.size = kept;
}

void retire(Space &space, size_t keptBytes) {
  if (heap.stress)
    poison(space);
  space.clear(keptBytes);
}

void finishMajor(size_t stackBytes) {
  sweepLargeArrays();
  std::swap(heap.old, heap.spareOld);
  // The next major collection will need about this much again, at the very moment of the peak.
  retire(heap.spareOld, std::max(heap.old.used(), SmallestMajorThreshold));
  const size_t live = oldBytes() + heap.survivors.used();
  heap.statistics.mostLive = std::max(heap.statistics.mostLive, live);
  // Closer to the limit, the program would do little else than collect.
  if (peakBytes() > heap.limit / 8 * 7)
    failHeap();
  const size_t spare = heap.stress ? 0 : std::clamp(live, SmallestMajorThreshold, LargestSpare);
  const size_t room = live + stackBytes + spare;
  heap.majorThreshold = oldBytes() + room;
}

bool isMajorDue() {
  if (oldBytes() >= heap.majorThreshold || peakBytes() + heap.eden.used() > heap.limit)
    return true;
  // Under stress, also whenever the program has allocated a few times what there is to copy.
  const size_t period = 4 + (4 * oldBytes() / heap.nurserySize);
  return heap.stress && collectionCount() % period == 0;
}

Word *collect(Word *hp, Word *sp, bool major) {
  const double startTime = heap.timed ? now() : 0;
  heap.eden.top = hp;
  heap.statistics.mostOld = std::max(heap.statistics.mostOld, oldBytes());
  retrieveRemembered();
  major = major || isMajorDue();
  const size_t allocated = heap.eden.used();
  const size_t stackBytes = (sp - heap.stackBase) * WordSize;
  const Word *firstCopied = major ? heap.spareOld.start : heap.old.top;

  if (major)
    collectMajor(sp);
  else
    collectMinor(sp);
  std::swap(heap.survivors, heap.spareSurvivors);
  if (major)
    finishMajor(stackBytes);
  heap.firstFreshArray = heap.largeArrays.size;

  const size_t copied = heap.survivors.used() + ((heap.old.top - firstCopied) * WordSize);
  if (heap.stress)
    setNursery(std::max(stressedNursery(), stackBytes / 4));
  else if (!major)
    setNursery(std::max(std::min(adaptedNursery(allocated, copied), heap.limit / 16), stackBytes));
  // Only memory from an unusual burst goes back, for the kernel clears a page each time it is
  // taken.
  retire(heap.eden, std::max(2 * heap.nurserySize, LargestNursery + Megabyte));
  retire(heap.spareSurvivors, heap.nurserySize);
  publishRemembered();
  if (heap.stress)
    verifyHeap(sp, firstCopied);

  heap.statistics.allocated += allocated;
  heap.statistics.copied += copied;
  heap.statistics.rootsScanned += stackBytes;
  ++(major ? heap.statistics.majorCount : heap.statistics.minorCount);
  if (heap.timed)
    heap.statistics.seconds += now() - startTime;
  return heap.eden.start;
}

Word *allocateLarge(size_t bytes) {
  if (peakBytes() + bytes > heap.limit)
    failHeap();
  probeStack();
  auto *block = static_cast<Word *>(std::malloc(bytes + WordSize));
  if (block == nullptr)
    failHeap();
  adviseHugePages(block, bytes);
  Word *array = block - LargeMarkIndex;
  array[LargeMarkIndex] = 0;
  heap.largeArrays.push(array);
  heap.largeBytes += bytes;
  heap.statistics.allocated += bytes;
  return array;
}

} // namespace

void openHeap(const Settings &settings, Word *stackBase) {
  heap.limit = settings.maxHeap;
  // Eden is far larger than the nursery, because allocation goes on until the next check.
  const auto edenSize = [] { return (heap.limit / 2) + Megabyte; };
  const auto oldSize = [] { return (heap.limit / 8 * 5) + Megabyte; };
  const auto survivorSize = [] { return (heap.limit / 16) + Megabyte; };
  while (!heap.reservation.reserve(Reservation::footprint(edenSize()) +
                                   (3 * Reservation::footprint(oldSize())) +
                                   (2 * Reservation::footprint(survivorSize()))))
    heap.limit = halveOrFail(heap.limit);
  heap.old = heap.reservation.take(oldSize(), Growth::Up);
  heap.spareOld = heap.reservation.take(oldSize(), Growth::Up);
  heap.pendingSlots = heap.reservation.take(oldSize(), Growth::Up);
  heap.survivors = heap.reservation.take(survivorSize(), Growth::Up);
  heap.eden = heap.reservation.take(edenSize(), Growth::Up);
  heap.spareSurvivors = heap.reservation.take(survivorSize(), Growth::Up);

  const Range young = Range::between(heap.survivors.start, heap.spareSurvivors.end);
  hrRegisters.youngStart = young.start;
  hrRegisters.youngSize = young.size;
  heap.stackBase = stackBase;
  heap.stress = settings.stress;
  heap.majorThreshold = SmallestMajorThreshold;
  heap.timed = settings.statistics;
  setNursery(heap.stress ? stressedNursery() : SmallestNursery);
  publishRemembered();
}

void closeHeap() {
  for (Word *array : heap.largeArrays)
    std::free(array + LargeMarkIndex);
  heap.largeArrays.release();
  heap.remembered.release();
  heap.keptNodes.release();
  heap.pendingNodes.release();
  heap.pendingArrays.release();
  heap.reservation.release();
  heap = {};
}

void printHeapStatistics() {
  const HeapStatistics &totals = heap.statistics;
  std::fprintf(stderr,
               "%14zu bytes allocated before the last collection\n"
               "%14zu bytes copied\n"
               "%14zu bytes of roots scanned\n"
               "%14zu bytes live at most, as major collections saw it\n"
               "%14zu bytes in the nursery at the end\n"
               "%14zu minor collections\n"
               "%14zu major collections\n"
               "%14.3f seconds in the collector\n",
               totals.allocated, totals.copied, totals.rootsScanned, totals.mostLive,
               heap.nurserySize, totals.minorCount, totals.majorCount, totals.seconds);
}

void remember(Word *slot) {
  if (isYoung(addressOf(slot)))
    return;
  *hrRegisters.rememberedTop++ = slot;
  if (hrRegisters.rememberedTop == hrRegisters.rememberedEnd)
    hrGrowRemembered();
}

Allocated allocateArray(Word *hp, Word *sp, Layout layout, Word length, Word &root) {
  if (layout.elementWords(length) > heap.limit / WordSize)
    failHeap();
  const size_t bytes = arrayBytes(layout, length);
  const bool large = bytes >= LargeArray;
  const bool major =
      large && (oldBytes() + bytes > heap.majorThreshold || peakBytes() + bytes > heap.limit);
  if (major || addressOf(hp) > hrRegisters.heapLimit) {
    *sp = root;
    hp = collect(hp, sp + 1, major);
    root = *sp;
  }
  if (major)
    heap.majorThreshold += bytes;
  Word *array = large ? allocateLarge(bytes) : std::exchange(hp, hp + (bytes / WordSize));
  array[0] = layout.bits;
  array[ArrayLengthIndex] = length;
  return {hp, addressOf(array) + FirstObjectTag};
}

Word *hrCollect(Word *hp, Word *sp) { return collect(hp, sp, false); }

void hrGrowRemembered() {
  // A loop that does not allocate can note the same slots again and again.
  retrieveRemembered();
  Vector<Word *> &slots = heap.remembered;
  if (slots.size * WordSize > Megabyte + (oldBytes() / 4)) {
    // NOLINTNEXTLINE(bugprone-nondeterministic-pointer-iteration-order): any order will do.
    std::sort(slots.begin(), slots.end());
    slots.size = std::unique(slots.begin(), slots.end()) - slots.begin();
  }
  publishRemembered();
}

Word hrResolveAlias(Word alias) {
  Word target = alias;
  while (isAlias(target))
    target = objectOf(target)[1];
  if (tagOf(target) == ThunkTag && tagOf(*objectOf(target)) != ThunkTag)
    target = *objectOf(target);

  while (isAlias(alias)) {
    Word *object = objectOf(alias);
    alias = object[1];
    Word *slot = tagOf(target) == ThunkTag ? object + 1 : object;
    *slot = target;
    remember(slot);
  }
  return target;
}

Allocated hrArrayNew(Word *hp, Word *sp, int64_t length, Word element) {
  if (length < 0)
    raise(Cause::Index, "an array cannot have the negative length %" PRId64, length);
  const Allocated array = allocateArray(hp, sp, ArrayLayout, length, element);
  std::fill_n(objectOf(array.value) + ArrayElementsIndex, length, element);
  return array;
}

Allocated hrArrayClone(Word *hp, Word *sp, Word array) {
  const Layout layout{*objectOf(array)};
  const Word length = objectOf(array)[ArrayLengthIndex];
  const Allocated clone = allocateArray(hp, sp, layout, length, array);
  std::memcpy(objectOf(clone.value), objectOf(array), arrayBytes(layout, length));
  return clone;
}

} // namespace hrc::runtime
