// The copying collector. It goes depth first, with a stack of slots to visit: that is nearly the
// order in which objects were made, so it reads memory in sequence, and leaves a list in one piece.
//
// An object in eden moves to a survivor space, and any other to the old space. So does an object in
// eden that an old one points to, since it is bound to live as long. A minor collection condemns
// eden and the survivors, and takes the root stack and the remembered set as roots. A major one
// also condemns the old space, and follows the keep graph to find the top-level thunks in use.
//
// Three kinds of thunk are skipped instead of copied: one that has run, an alias, and a selector
// whose subject is evaluated. The last keeps `let (a, b) = span p xs` from holding all of `a`.
#include "runtime/gc/Heap.h"

#include <algorithm>
#include <cstring>

namespace hrc::runtime {
namespace {

/// With its new address, this makes the header of an object that has moved.
constexpr Word Moved = Word{1} << 63;
/// How far a selector looks through other selectors for its subject.
constexpr unsigned SelectorDepth = 64;
/// An old space of more bytes than this is too large to keep what can be computed again.
constexpr size_t LargestHeapWithCaches = size_t{16} << 20;
/// Most objects are this small, and copying a fixed size needs no branch.
constexpr Word QuickWords = 4;

/// What is copied next was mostly allocated about the same time, and so lies this many words away.
/// Asking for those places early lets their cache misses overlap.
constexpr int Neighbours[] = {16, 32, 64, 128, -16, -64};

bool hasMoved(Word header) { return (header & Moved) != 0; }

enum class Age : uint8_t { Young, Old };

/// The objects that a collection moves.
template <bool Major> struct Condemned {
  Range young, old;

  bool contains(Word value) const {
    return young.contains(value) || (Major && old.contains(value));
  }

  /// The kind of a condemned thunk that has neither run nor moved; Thunk for anything else.
  Kind pendingKind(Word value) const {
    if (tagOf(value) != ThunkTag || !contains(value))
      return Kind::Thunk;
    const Word header = *objectOf(value);
    if (tagOf(header) != ThunkTag || hasMoved(header))
      return Kind::Thunk;
    return Layout::ofHeader(header).kind();
  }

  /// Makes a condemned thunk stand for `target`.
  static void redirect(Word thunk, Word target) {
    Word *object = objectOf(thunk);
    object[0] = tagOf(target) == ThunkTag ? reinterpret_cast<Word>(&hrAlias) : target;
    object[1] = target;
  }

  /// Follows aliases and a finished thunk, shortening the chain so that nobody walks it twice.
  Word skipAliases(Word value) const {
    Word target = value;
    while (pendingKind(target) == Kind::Alias)
      target = objectOf(target)[1];
    if (tagOf(target) == ThunkTag && tagOf(*objectOf(target)) != ThunkTag)
      target = *objectOf(target);
    while (pendingKind(value) == Kind::Alias) {
      const Word next = objectOf(value)[1];
      redirect(value, target);
      value = next;
    }
    return target;
  }

  /// The simplest stand-in for `value` that can be had without running anything.
  [[gnu::noinline]] Word simplify(Word value, unsigned depth) const {
    value = skipAliases(value);
    while (depth < SelectorDepth && pendingKind(value) == Kind::Selector) {
      const Word *selector = objectOf(value);
      const Word index = Layout::ofHeader(selector[0]).id();
      const Word subject = simplify(selector[1], depth + 1);
      if (tagOf(subject) == ThunkTag || pendingKind(value) != Kind::Selector)
        return skipAliases(value);
      // An object that has moved has lost only its header, so the field is still there.
      const Word field = skipAliases(objectOf(subject)[index]);
      if (field == value)
        break;
      redirect(value, field);
      value = field;
    }
    return value;
  }
};

void keep(Word node) {
  if (heap.keptNodes[node])
    return;
  heap.keptNodes[node] = true;
  heap.pendingNodes.push(node);
}

/// Forgets the constants that the program remembered, one of which may be why the heap has grown.
void emptyCaches() {
  for (Word i = 0; i < program->cacheCount; ++i)
    if (const Word reference = *program->thunks[program->caches[i]]; tagOf(reference) != ThunkTag)
      objectOf(reference)[1] = program->nil;
}

/// Notes a large array or a static object, for a major collection to scan later.
void reachUnmoved(Word value) {
  Word *object = objectOf(value);
  if (heap.reservation.contains(object))
    return;
  if (tagOf(value) != FirstObjectTag || !Layout::ofHeader(*object).hasLength()) {
    keep(object[StaticKeepIndex]);
  } else if (object[LargeMarkIndex] == 0) {
    object[LargeMarkIndex] = 1;
    heap.pendingArrays.push(object);
  }
}

template <bool Major> class Collector {
public:
  Collector() : oldSpace(Major ? heap.spareOld : heap.old) {
    // Eden lies between the survivor spaces, so it forms one range with either of them.
    condemned.young = heap.survivors.start < heap.eden.start
                          ? Range::between(heap.survivors.start, heap.eden.end)
                          : Range::between(heap.eden.start, heap.survivors.end);
    condemned.old = heap.old.usedRange();
    if (heap.eden.used() + (QuickWords * WordSize) <= heap.spareSurvivors.capacity())
      unaged = heap.eden.usedRange();
    survivors = Range::between(heap.spareSurvivors.start, heap.spareSurvivors.end);
  }

  void run(Word *sp) {
    if constexpr (Major)
      startMajor();
    else
      scanRemembered();
    for (Word *root = heap.stackBase; root != sp; ++root) {
      if (Major && hasMark(*root, Mark::Keep))
        keep(payloadOf(*root));
      visit<Age::Young>(root);
    }
    while (Major && heap.pendingArrays.size + heap.pendingNodes.size != 0) {
      if (heap.pendingArrays.size != 0)
        scanArray(heap.pendingArrays.pop());
      else
        scanNode(heap.pendingNodes.pop());
    }
  }

private:
  Condemned<Major> condemned;
  Range unaged, survivors;
  Space &oldSpace;

  /// Whether a slot with this value must be looked at. It may also hold of an immediate.
  static bool isOfInterest(Word value, Range young) {
    return Major ? tagOf(value) != ImmediateTag : young.contains(value);
  }

  [[gnu::always_inline]] bool mustMove(Word value, Range young) const {
    if (tagOf(value) == ImmediateTag)
      return false;
    if (young.contains(value) || (Major && condemned.old.contains(value)))
      return true;
    if constexpr (Major)
      reachUnmoved(value);
    return false;
  }

  /// What a condemned thunk stands for, if that can be had without running it. Otherwise itself.
  [[gnu::always_inline]] Word skipThunk(Word thunk) const {
    const Word header = *objectOf(thunk);
    if (tagOf(header) != ThunkTag)
      return header;
    if (hasMoved(header))
      return thunk;
    const Kind kind = Layout::ofHeader(header).kind();
    if (kind == Kind::Thunk)
      return thunk;
    // The usual alias leads straight to a thunk that has run.
    const Word target = objectOf(thunk)[1];
    if (kind == Kind::Alias && tagOf(target) == ThunkTag && tagOf(*objectOf(target)) != ThunkTag)
      return *objectOf(target);
    return condemned.simplify(thunk, 0);
  }

  /// Brings a value up to date, and says whether its object has yet to be copied.
  [[gnu::always_inline]] bool resolve(Word &value, Range young) const {
    if (!mustMove(value, young))
      return false;
    if (tagOf(value) == ThunkTag) {
      value = skipThunk(value);
      if (!mustMove(value, young))
        return false;
    }
    const Word header = *objectOf(value);
    if (!hasMoved(header))
      return true;
    value = (header & ~Moved) | tagOf(value);
    return false;
  }

  /// Moves an object to `top`, and pushes those of its slots that are of interest, the first last.
  [[gnu::always_inline]] static Word copy(Word value, Range young, Word *&top, Word **&pending) {
    Word *object = objectOf(value);
    const Layout layout = Layout::ofHeader(*object);
    Word *copied = top;
    Word words = 1 + layout.fields();
    Word first = 1;
    Word last = layout.values();
    if (layout.hasLength()) [[unlikely]] {
      words += layout.elementWords(object[ArrayLengthIndex]);
      first = ArrayElementsIndex;
      last = layout.kind() == Kind::Array ? words - 1 : 0;
    }
    top += words;
    for (const int distance : Neighbours)
      __builtin_prefetch(object + distance);
    std::memcpy(copied, object, QuickWords * WordSize);
#pragma GCC unroll 1
    for (Word i = QuickWords; i < words; i += QuickWords)
      std::memcpy(copied + i, object + i, QuickWords * WordSize);
#pragma GCC unroll 1
    for (Word i = last; i >= first; --i) {
      *pending = copied + i;
      pending += isOfInterest(object[i], young) ? 1 : 0;
    }
    *object = addressOf(copied) | Moved;
    if (Major && layout.id() != 0 &&
        (layout.kind() == Kind::Function || layout.kind() == Kind::Thunk))
      keep(layout.id());
    return addressOf(copied) | tagOf(value);
  }

  /// Updates a slot, and copies all that it leads to into the space of the given age. The stack of
  /// slots that wait their turn starts at `base`.
  template <Age To> [[gnu::noinline]] void trace(Word *slot, Word **const base) {
    Space &space = To == Age::Old ? oldSpace : heap.spareSurvivors;
    // Locals stay in registers, which members would not across all these stores.
    const Range young = condemned.young;
    Word *top = space.top;
    Word **pending = base;
    while (true) {
      Word value = *slot;
      if (!resolve(value, young)) {
        *slot = value;
        if (To == Age::Old && survivors.contains(value)) [[unlikely]]
          heap.remembered.push(slot);
      } else if (To == Age::Old || unaged.contains(value)) {
        *slot = copy(value, young, top, pending);
      } else {
        *slot = value;
        trace<Age::Old>(slot, pending);
      }
      if (pending == base)
        break;
      slot = *--pending;
    }
    space.top = top;
  }

  template <Age To> void visit(Word *slot) {
    if (isOfInterest(*slot, condemned.young))
      trace<To>(slot, reinterpret_cast<Word **>(heap.pendingSlots.start));
  }

  void scanArray(Word *array) {
    if (array[0] != ArrayLayout.bits)
      return;
    for (Word i = 0; i < array[ArrayLengthIndex]; ++i)
      visit<Age::Old>(array + ArrayElementsIndex + i);
  }

  void scanRemembered() {
    // Everything is promoted here, so no slot comes to need remembering again.
    for (Word *slot : heap.remembered)
      visit<Age::Old>(slot);
    heap.remembered.size = 0;
    for (size_t i = heap.firstFreshArray; i < heap.largeArrays.size; ++i)
      scanArray(heap.largeArrays[i]);
  }

  static void startMajor() {
    heap.remembered.size = 0;
    heap.keptNodes.reserve(program->nodeCount);
    std::fill_n(heap.keptNodes.begin(), program->nodeCount, false);
    heap.keptNodes[0] = true;
    keep(program->rootNode);
    if (heap.stress || heap.old.used() > std::min(LargestHeapWithCaches, heap.limit / 8))
      emptyCaches();
  }

  void scanNode(uint32_t node) {
    if (node <= program->thunkCount) {
      Word *thunk = program->thunks[node - 1];
      const bool hasRun = tagOf(*thunk) != ThunkTag;
      if (hasRun || *thunk == reinterpret_cast<Word>(&hrAlias)) {
        visit<Age::Old>(hasRun ? thunk : thunk + 1);
        return;
      }
      // Once it runs, the frames on the root stack say what its code still needs.
      if (*thunk == reinterpret_cast<Word>(&hrBlackhole))
        return;
    }
    for (uint32_t i = program->firstEdge[node]; i != program->firstEdge[node + 1]; ++i)
      keep(program->edges[i]);
  }
};

} // namespace

void collectMinor(Word *sp) { Collector<false>().run(sp); }
void collectMajor(Word *sp) { Collector<true>().run(sp); }

} // namespace hrc::runtime
