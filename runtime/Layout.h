// How values and heap objects are laid out. The code generator, the runtime and calls.py (which
// reads the `constexpr Word` lines) all take it from here. docs/runtime.md has the pictures.
//
// A value is one word, and its low three bits say what it is:
//   0     the address of a thunk, which may have run already
//   1     an immediate: a small Int, a Char, or a constructor without fields
//   2..7  the address of an evaluated object. The tag tells constructors apart, or gives the
//         number of arguments that a function takes.
//
// An object is a header, then the words that hold values, then the raw words. The header of data is
// its Layout. That of a function or thunk is the address of its code, and the Layout lies in the
// word before that code. A thunk that has run has its value for a header.
#pragma once

#include <cstdint>

namespace hrc::runtime {

using Word = uint64_t;

constexpr Word WordSize = 8;
constexpr Word TagMask = 7;
constexpr Word ThunkTag = 0;
constexpr Word ImmediateTag = 1;
/// Also the tag of a boxed number, a reference and an array.
constexpr Word FirstObjectTag = 2;
/// Shared by a type's sixth and later constructors with fields, which only the header tells apart.
constexpr Word LastObjectTag = 7;
/// On the root stack, a thunk under evaluation that is waiting for the current call's result.
constexpr Word UpdateTag = 7;

/// The most arguments that an unknown call passes at once: one for each object tag.
constexpr Word MaxArity = 6;
/// Selector thunks have shared code for this many leading fields.
constexpr Word SelectorCount = 16;

constexpr Word tagOf(Word value) { return value & TagMask; }
constexpr Word functionTag(Word arity) { return FirstObjectTag + arity - 1; }
inline Word *objectOf(Word value) { return reinterpret_cast<Word *>(value & ~TagMask); }
inline Word addressOf(const void *pointer) { return reinterpret_cast<Word>(pointer); }

//===-- Immediates ---------------------------------------------------------------------------===//

/// An Int of up to 60 bits is `n << 4 | 1`. Any other Int is boxed, and no small one ever is.
/// An Integer of up to 64 bits is held exactly as that Int.
constexpr Word IntShift = 4;
/// The other immediates are `payload << 8 | mark`.
constexpr Word MarkShift = 8;
enum class Mark : uint8_t {
  Constructor = 0x09, ///< The payload indexes ProgramInfo::constructors.
  Char = 0x19,
  Keep = 0x29, ///< Only on the root stack: the payload is a node of the keep graph.
};

constexpr Word smallInt(int64_t n) { return static_cast<Word>(n) << IntShift | ImmediateTag; }
constexpr int64_t smallIntValue(Word value) { return static_cast<int64_t>(value) >> IntShift; }
constexpr bool fitsSmallInt(int64_t n) { return smallIntValue(smallInt(n)) == n; }
constexpr bool isSmallInt(Word value) { return (value & ((1U << IntShift) - 1)) == ImmediateTag; }

constexpr Word immediate(Mark mark, Word payload) {
  return payload << MarkShift | static_cast<Word>(mark);
}
constexpr bool hasMark(Word value, Mark mark) {
  return static_cast<uint8_t>(value) == static_cast<uint8_t>(mark);
}
constexpr Word payloadOf(Word value) { return value >> MarkShift; }

/// Fills a place that the collector reads and the program does not.
constexpr Word Filler = 1;

//===-- Objects ------------------------------------------------------------------------------===//

enum class Kind : uint8_t {
  Constructor, ///< Its id indexes ProgramInfo::constructors.
  Function,    ///< Its id is the keep node of its code.
  Thunk,       ///< Likewise. A thunk has at least one field, so that it can become an Alias.
  Selector,    ///< A thunk for one field of its only value. Its id is the index of that word.
  Alias,       ///< A thunk that has the same value as the one in its field.
  Int,
  Double,
  Reference,
  // In these a raw length follows the header, and the elements follow that.
  Array,
  Bytes,
  Large, ///< An Integer beyond 64 bits: the words of its magnitude. Its id is 1 if it is negative.
};

constexpr Word KindShift = 1;
constexpr Word ValuesShift = 5;
constexpr Word FieldsShift = 22;
constexpr Word IdShift = 39;
constexpr Word MaxFields = (Word{1} << (FieldsShift - ValuesShift)) - 1;
constexpr Word MaxId = (Word{1} << (63 - IdShift)) - 1;

/// What the collector must know about an object. The low bit is set, unlike in a code address, and
/// the high bit is clear, unlike in the header of an object that has moved.
struct Layout {
  Word bits;

  static constexpr Layout make(Kind kind, Word values, Word raws, Word id = 0) {
    return {1 | static_cast<Word>(kind) << KindShift | values << ValuesShift |
            (values + raws) << FieldsShift | id << IdShift};
  }

  /// Reads the header of an object that has neither moved nor been overwritten by its value.
  static Layout ofHeader(Word header) {
    return {(header & 1) != 0 ? header : reinterpret_cast<const Word *>(header)[-1]};
  }

  constexpr Kind kind() const {
    return static_cast<Kind>((bits & ((1U << ValuesShift) - 1)) >> KindShift);
  }
  constexpr Word values() const { return bits >> ValuesShift & MaxFields; }
  constexpr Word fields() const { return bits >> FieldsShift & MaxFields; }
  constexpr Word id() const { return bits >> IdShift; }

  constexpr bool hasLength() const { return kind() >= Kind::Array; }
  /// How many words follow the length.
  constexpr Word elementWords(Word length) const {
    return kind() == Kind::Bytes ? (length + WordSize - 1) / WordSize : length;
  }
};

constexpr Layout IntLayout = Layout::make(Kind::Int, 0, 1);
constexpr Layout DoubleLayout = Layout::make(Kind::Double, 0, 1);
constexpr Layout ReferenceLayout = Layout::make(Kind::Reference, 1, 0);
constexpr Layout ArrayLayout = Layout::make(Kind::Array, 0, 1);
constexpr Layout BytesLayout = Layout::make(Kind::Bytes, 0, 1);
constexpr Layout largeLayout(bool isNegative) {
  return Layout::make(Kind::Large, 0, 1, isNegative ? 1 : 0);
}

constexpr Word ArrayLengthIndex = 1;
constexpr Word ArrayElementsIndex = 2;
/// A list cell is a header, a head and a tail.
constexpr Word ConsWords = 3;

/// An object in the program's static data follows one word that holds its keep node.
constexpr int StaticKeepIndex = -1;

} // namespace hrc::runtime
