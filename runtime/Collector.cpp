// The copying collector: Cheney's algorithm, with two destinations.
//
// An object in eden moves to a survivor space, and any other to the old space. So does an object in
// eden that an old one points to, since it is bound to live as long. A minor collection condemns
// eden and the survivors, and takes the root stack and the remembered set as roots. A major one
// also condemns the old space, and follows the keep graph to find the top-level thunks in use.
//
// Three kinds of thunk are skipped instead of copied: one that has run, an alias, and a selector
// whose subject is evaluated. The last keeps `let (a, b) = span p xs` from holding all of `a`.
#include "runtime/Heap.h"

#include <algorithm>
#include <cstring>

namespace hrc::runtime {
namespace {

/// With its new address, this makes the header of an object that has moved.
constexpr Word Moved = Word{1} << 63;
/// How far a selector looks through other selectors for its subject.
constexpr unsigned SelectorDepth = 64;
/// Most objects are this small, and copying a fixed size needs no branch.
constexpr Word QuickWords = 4;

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

template <bool Major> class Collector {
public:
  Collector()
      : oldSpace(Major ? heap.spareOld : heap.old), youngTop(heap.spareSurvivors.start),
        oldTop(oldSpace.top), youngScan(youngTop), oldScan(oldTop) {
    // Eden lies between the survivor spaces, so it forms one range with either of them.
    condemned.young = heap.survivors.start < heap.eden.start
                          ? Range::between(heap.survivors.start, heap.eden.end)
                          : Range::between(heap.eden.start, heap.survivors.end);
    condemned.old = heap.old.usedRange();
    if (heap.eden.used() + (QuickWords * WordSize) <= heap.spareSurvivors.capacity())
      unaged = heap.eden.usedRange();
    survivors = Range::between(heap.spareSurvivors.start, heap.spareSurvivors.end);
  }

  [[gnu::always_inline]] void run(Word *sp) {
    if constexpr (Major)
      startMajor();
    else
      scanRemembered();
    for (Word *root = heap.stackBase; root != sp; ++root) {
      if (Major && hasMark(*root, Mark::Keep))
        keep(payloadOf(*root));
      update<Age::Young>(root);
    }
    do {
      scanCopies();
    } while (Major && scanUnmoved());
    heap.spareSurvivors.top = youngTop;
    oldSpace.top = oldTop;
  }

private:
  Condemned<Major> condemned;
  Range unaged, survivors;
  Space &oldSpace;
  Word *youngTop, *oldTop, *youngScan, *oldScan;

  static void startMajor() {
    heap.remembered.size = 0;
    heap.keptNodes.reserve(program->nodeCount);
    std::fill_n(heap.keptNodes.begin(), program->nodeCount, false);
    heap.keptNodes[0] = true;
    keep(program->rootNode);
  }

  static void keep(Word node) {
    if (heap.keptNodes[node])
      return;
    heap.keptNodes[node] = true;
    heap.pendingNodes.push(node);
  }

  /// Notes a large array or a static object for scanUnmoved.
  static void reachUnmoved(Word value) {
    Word *object = objectOf(value);
    if (heap.reservation.contains(object))
      return;
    if (tagOf(value) != FirstObjectTag || object[0] != ArrayLayout.bits) {
      keep(object[StaticKeepIndex]);
    } else if (object[LargeMarkIndex] == 0) {
      object[LargeMarkIndex] = 1;
      heap.pendingArrays.push(object);
    }
  }

  [[gnu::always_inline]] static Word *copy(const Word *object, Layout layout, Word *&top) {
    Word words = 1 + layout.fields();
    if (layout.kind() == Kind::Array) [[unlikely]]
      words += object[ArrayLengthIndex];
    Word *copied = top;
    top += words;
    std::memcpy(copied, object, QuickWords * WordSize);
    for (Word i = QuickWords; i < words; i += QuickWords)
      std::memcpy(copied + i, object + i, QuickWords * WordSize);
    return copied;
  }

  /// The new form of a value that an object of the given age holds.
  template <Age Holder> [[gnu::always_inline]] Word evacuate(Word value) {
    bool simplified = false;
    while (tagOf(value) != ImmediateTag) {
      if (!condemned.contains(value)) {
        if constexpr (Major)
          reachUnmoved(value);
        break;
      }
      Word *object = objectOf(value);
      const Word header = *object;
      if (tagOf(value) == ThunkTag && tagOf(header) != ThunkTag) {
        value = header;
        continue;
      }
      if (hasMoved(header))
        return (header & ~Moved) | tagOf(value);
      const Layout layout = Layout::ofHeader(header);
      if ((layout.kind() == Kind::Selector || layout.kind() == Kind::Alias) && !simplified) {
        value = Condemned<Major>(condemned).simplify(value, 0);
        simplified = true;
        continue;
      }
      Word *copied = Holder == Age::Young && unaged.contains(value) ? copy(object, layout, youngTop)
                                                                    : copy(object, layout, oldTop);
      *object = addressOf(copied) | Moved;
      return addressOf(copied) | tagOf(value);
    }
    return value;
  }

  template <Age Holder> [[gnu::always_inline]] void update(Word *slot) {
    const Word value = evacuate<Holder>(*slot);
    *slot = value;
    if (Holder == Age::Old && survivors.contains(value)) [[unlikely]]
      heap.remembered.push(slot);
  }

  /// Updates the values in an object, and gives the address after it.
  template <Age Holder> [[gnu::always_inline]] Word *scan(Word *object) {
    const Layout layout = Layout::ofHeader(*object);
    Word *first = object + 1;
    Word *end = first + layout.values();
    Word *next = first + layout.fields();
    if (layout.kind() == Kind::Array) [[unlikely]] {
      first = object + ArrayElementsIndex;
      next = end = first + object[ArrayLengthIndex];
    }
    if (Major && (layout.kind() == Kind::Function || layout.kind() == Kind::Thunk))
      keep(layout.id());
    for (Word *slot = first; slot != end; ++slot)
      update<Holder>(slot);
    return next;
  }

  [[gnu::always_inline]] void scanRemembered() {
    // The set is refilled from its start while it is read: a slot adds at most itself.
    const size_t count = heap.remembered.size;
    heap.remembered.size = 0;
    for (size_t i = 0; i < count; ++i)
      update<Age::Old>(heap.remembered[i]);
    for (size_t i = heap.firstFreshArray; i < heap.largeArrays.size; ++i)
      scan<Age::Old>(heap.largeArrays[i]);
  }

  [[gnu::always_inline]] void scanCopies() {
    while (oldScan != oldTop || youngScan != youngTop) {
      while (oldScan != oldTop)
        oldScan = scan<Age::Old>(oldScan);
      while (youngScan != youngTop)
        youngScan = scan<Age::Young>(youngScan);
    }
  }

  /// Scans the large arrays and the keep nodes reached so far. Says whether there were any.
  [[gnu::always_inline]] bool scanUnmoved() {
    const bool any = heap.pendingArrays.size + heap.pendingNodes.size != 0;
    while (heap.pendingArrays.size != 0)
      scan<Age::Old>(heap.pendingArrays.pop());
    while (heap.pendingNodes.size != 0) {
      const uint32_t node = heap.pendingNodes.pop();
      if (node <= program->thunkCount) {
        Word *thunk = program->thunks[node - 1];
        const bool hasRun = tagOf(*thunk) != ThunkTag;
        if (hasRun || *thunk == reinterpret_cast<Word>(&hrAlias)) {
          update<Age::Old>(hasRun ? thunk : thunk + 1);
          continue;
        }
        // Once it runs, the frames on the root stack say what its code still needs.
        if (*thunk == reinterpret_cast<Word>(&hrBlackhole))
          continue;
      }
      for (uint32_t i = program->firstEdge[node]; i != program->firstEdge[node + 1]; ++i)
        keep(program->edges[i]);
    }
    return any;
  }
};

} // namespace

void collectMinor(Word *sp) { Collector<false>().run(sp); }
void collectMajor(Word *sp) { Collector<true>().run(sp); }

} // namespace hrc::runtime
