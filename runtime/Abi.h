// The contract between generated code and the runtime: the tables that a program brings, and the
// functions that it calls. `hp` is the next free word of the nursery, and `sp` the next free word
// of the root stack. Only a function that takes `sp` can collect.
#pragma once

#include "runtime/Layout.h"

#include <cstdint>

namespace hrc::runtime {

/// The runtime's state that generated code reads. calls.py relies on the order.
struct Registers {
  Word heapLimit; ///< A collection is due once `hp` is above this.
  Word youngStart, youngSize;
  Word **rememberedTop, **rememberedEnd; ///< The free part of the remembered set.
  /// Stored before a call that may raise, if the program has handlers. Every running thunk is then
  /// on the root stack below `sp`.
  Word *hp, *sp;
};

enum class FieldRep : uint8_t { Value, Int, Double };

/// Names are offsets of NUL-terminated UTF-8 in ProgramInfo::names.
struct FieldInfo {
  uint32_t name;
  uint32_t index; ///< Of its word in the object.
  uint32_t rep;   ///< A FieldRep.
};

/// The constructors of one type are adjacent in the table, in order.
struct ConstructorInfo {
  uint32_t name;
  uint32_t tag, arity;
  uint32_t firstField; ///< Indexes ProgramInfo::fields.
  int32_t precedence;
  uint32_t typeId, typeShape, typeSize;
};

/// The keep graph says which top-level thunks a piece of code or static data may still need. Node 0
/// needs none. Nodes 1 to `thunkCount` are the thunks, whose edges count only until they have run.
struct ProgramInfo {
  Word entry; ///< An action.
  const ConstructorInfo *constructors;
  const FieldInfo *fields;
  const char *names;
  Word nil, consHeader;
  Word *const *thunks;
  Word thunkCount;
  /// Indexes the `thunks` that are always needed and yield a reference that may be set to `nil`.
  const uint32_t *caches;
  Word cacheCount;
  const uint32_t *firstEdge; ///< By node, with one more at the end; indexes `edges`.
  const uint32_t *edges;
  Word nodeCount;
  Word rootNode; ///< Always needed.
  /// Under the JIT, where an interrupt ends the run and not the process, all generated code lies
  /// between these. They are null in an executable.
  Word codeStart, codeEnd;
};

/// A value, and the heap pointer after making it.
struct Allocated {
  Word *hp;
  Word value;
};

/// What hrKindOf yields. An Integer is an Int unless it is Large: beyond 64 bits.
enum class ValueKind : uint8_t {
  Int,
  Char,
  Double,
  Data,
  Function,
  Reference,
  Array,
  Large,
  Bytes
};

/// A program needs GMP if it calls a function whose name starts so.
constexpr const char *GmpUserPrefix = "hrLarge";

/// The status of a run that Ctrl-C ended, as a shell would report it.
constexpr int InterruptStatus = 130;

extern "C" {

extern Registers hrRegisters;

/// Runs a program to its end, however that comes, releases all it held, and gives its exit status.
/// With `sharesInput` it takes no more of the standard input than the program asks for.
int hrRun(const ProgramInfo *program, int argumentCount, const char *const *arguments,
          bool sharesInput);

// Failures, which a handler can catch.
[[noreturn]] void hrFailWith(const char *message, int64_t size);
[[noreturn]] void hrFailDivision(int64_t divisor);
[[noreturn]] void hrFailIndex(int64_t index, int64_t length);
[[noreturn]] void hrFailLoop();
/// Raises once more what a thunk raised.
[[noreturn]] void hrFailAgain(Word payload, int64_t cause);
/// Performs an action under a handler. Gives its result, or the payload of its failure.
Allocated hrTry(Word *hp, Word *sp, Word action);

// The heap.
Word *hrCollect(Word *hp, Word *sp);
void hrGrowRemembered();
/// Follows a chain of aliases to its end, and shortens it.
Word hrResolveAlias(Word alias);
Allocated hrArrayNew(Word *hp, Word *sp, int64_t length, Word element);
Allocated hrArrayClone(Word *hp, Word *sp, Word array);
/// Lays out `text ++ tail` from `hp` on, one cell for each character.
Allocated hrUnpack(Word *hp, const char *text, int64_t size, Word tail);

// Integer, where an operand or the result is no immediate. Those named hrLarge need GMP.
int64_t hrIntegerCompare(Word x, Word y);
int64_t hrIntegerToInt(Word x);
Allocated hrLargeAdd(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeSub(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeMul(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeQuot(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeRem(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeDiv(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeMod(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeAnd(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeOr(Word *hp, Word *sp, Word x, Word y);
Allocated hrLargeXor(Word *hp, Word *sp, Word x, Word y);

// Reflection, as erase/core/Primitives.def describes it.
int64_t hrKindOf(Word value);
int64_t hrConTag(Word value);
int64_t hrConArity(Word value);
int64_t hrConPrecedence(Word value);
int64_t hrTypeId(Word value);
int64_t hrTypeShape(Word value);
int64_t hrTypeSize(Word value);
Word hrConSibling(Word value, int64_t tag);
Allocated hrConField(Word *hp, Word value, int64_t index);
Allocated hrConName(Word *hp, Word value);
Allocated hrConFieldName(Word *hp, Word value, int64_t index);

// The way from C into generated code, which calls.py writes.
Allocated hrPerform(Word *hp, Word *sp, Word action);
/// Not for calling: the headers of an Alias, of a thunk under evaluation, and of one that raises.
void hrAlias();
void hrBlackhole();
void hrRaiseAgain();

/// Everything that generated code may refer to, for the JIT. A null name ends the table.
struct Symbol {
  const char *name;
  const void *address;
};
extern const Symbol hrSymbols[];
}

} // namespace hrc::runtime
