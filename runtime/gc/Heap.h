// The heap: its spaces, and what the collector remembers between collections.
//
//   | old 0 | old 1 | survivor 0 | eden | survivor 1 |      and large arrays, from malloc
//                   \------------- young ------------/
//
// The program allocates in eden. What is alive at a collection moves to a survivor space, and from
// there to the old space at the next. Every word outside the young spaces that points into them is
// in the remembered set, or in a large array that was made since the last collection. Generated
// code relies on the order: a thunk in the heap is old if it lies below the young spaces.
#pragma once

#include "runtime/Abi.h"
#include "runtime/Settings.h"
#include "runtime/Vector.h"
#include "runtime/gc/Memory.h"

namespace hrc::runtime {

/// The word before a large array says whether the current major collection has reached it.
constexpr int LargeMarkIndex = -1;

struct HeapStatistics {
  size_t allocated, copied, rootsScanned, mostLive, mostOld, minorCount, majorCount;
  double seconds;
};

struct Heap {
  Reservation reservation;
  Space eden, survivors, spareSurvivors, old, spareOld;
  Space pendingSlots; ///< The collector's stack.
  Word *stackBase;

  Vector<Word *> remembered; ///< Outside a collection, hrRegisters knows its real size.
  Vector<Word *> largeArrays;
  size_t firstFreshArray; ///< The large arrays from this index on are newer than any collection.
  size_t largeBytes;

  Vector<bool> keptNodes; ///< The nodes of the keep graph that a major collection has reached.
  Vector<uint32_t> pendingNodes;
  Vector<Word *> pendingArrays;

  size_t limit;
  size_t nurserySize;    ///< How much of eden is filled between collections.
  size_t majorThreshold; ///< The size of the old space and the large arrays that calls for one.
  bool stress, timed;
  HeapStatistics statistics;
};

extern Heap heap;

void openHeap(const Settings &settings, Word *stackBase);
void closeHeap();
void printHeapStatistics();

inline bool isYoung(Word address) {
  return address - hrRegisters.youngStart < hrRegisters.youngSize;
}

inline bool isAlias(Word value) {
  return tagOf(value) == ThunkTag && *objectOf(value) == reinterpret_cast<Word>(&hrAlias);
}

/// The size of an object that has a length.
inline size_t arrayBytes(Layout layout, Word length) {
  return (ArrayElementsIndex + layout.elementWords(length)) * WordSize;
}

inline Allocated box(Word *hp, Layout layout, Word bits) {
  hp[0] = layout.bits;
  hp[1] = bits;
  return {hp + 2, addressOf(hp) + FirstObjectTag};
}

inline Allocated boxInt(Word *hp, int64_t n) {
  return fitsSmallInt(n) ? Allocated{hp, smallInt(n)} : box(hp, IntLayout, n);
}

/// Makes an object with a length, whose elements the caller must fill. It may collect, and keeps
/// `root` up to date.
Allocated allocateArray(Word *hp, Word *sp, Layout layout, Word length, Word &root);

/// The heap check of a function that has allocated what it yields.
inline Allocated collectIfDue(Allocated result, Word *sp) {
  if (addressOf(result.hp) <= hrRegisters.heapLimit) [[likely]]
    return result;
  *sp = result.value;
  Word *hp = hrCollect(result.hp, sp + 1);
  return {hp, *sp};
}

/// Notes that a slot may hold a young value.
void remember(Word *slot);

// Collector.cpp. Both copy into `spareSurvivors`; a minor collection also appends to `old`, and a
// major one copies into `spareOld` and marks large arrays.
void collectMinor(Word *sp);
void collectMajor(Word *sp);

// Verifier.cpp.
/// Checks the roots, the survivors, and the old objects from `firstOld` on.
void verifyHeap(const Word *sp, const Word *firstOld);
/// Overwrites what is in a space, so that a stale pointer into it cannot go unnoticed.
void poison(const Space &space);

} // namespace hrc::runtime
