// The services that see the heap. The library declares them as `foreign import builtin "runtime
// f"`.
//
// Int, Char and Double cross raw, as in Api.h, and anything else as a Word: evaluated, unless its
// type is a variable. One that yields a Word also takes the two pointers first, and may collect.
#pragma once

#include "runtime/Abi.h"

namespace hrc::runtime {
extern "C" {

// Exceptions.
/// Unwinds to the innermost handler, or returns if there is none. The first field of `failure`,
/// which must be evaluated, is an action that ends the run.
void hrRaise(Word failure);
/// The Cause that ended the last hrTry, once.
int64_t hrCaught();

// Integer. Those named hrLarge need GMP.
int64_t hrIntegerBitLength(Word x);
int64_t hrIntegerPopCount(Word x);
int64_t hrIntegerTestBit(Word x, int64_t index);
/// x * 2^exponent, rounded to even among the doubles, or among the floats.
double hrIntegerEncode(Word x, int64_t exponent, int64_t isFloat);
/// Bytes: the decimal digits of the magnitude of an Integer beyond 64 bits.
Allocated hrIntegerDigits(Word *hp, Word *sp, Word x);
/// Takes a text of decimal digits.
Allocated hrLargeParse(Word *hp, Word *sp, int64_t text);
Allocated hrLargeGcd(Word *hp, Word *sp, Word x, Word y);
/// To the left if the count is positive, and else to the right.
Allocated hrLargeShift(Word *hp, Word *sp, Word x, int64_t count);

// Packed bytes. A range is an offset and a count, and must lie inside.
Allocated hrBytesNew(Word *hp, Word *sp, int64_t size);
void hrBytesCopy(Word source, int64_t from, Word target, int64_t to, int64_t count);
void hrBytesFill(Word bytes, int64_t offset, int64_t count, int64_t byte);
int64_t hrBytesCompare(Word left, int64_t leftOffset, Word right, int64_t rightOffset,
                       int64_t count);
int64_t hrBytesFind(Word bytes, int64_t offset, int64_t count, int64_t byte);
void hrBytesPut(int64_t handle, Word bytes, int64_t offset, int64_t count);
int64_t hrBytesGet(int64_t handle, Word bytes, int64_t offset, int64_t count, int64_t stopsAtLine);
}
} // namespace hrc::runtime
