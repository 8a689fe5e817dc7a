// The services that the standard library calls through `foreign import ccall`.
//
// None of them sees the heap: they take and return only Int (int64_t), Char (uint32_t) and Double,
// so the collector never runs inside one. A string crosses a character at a time, in a numbered
// text buffer. Buffers are independent, so producing one string may fill and use others meanwhile.
//
// An operation that cannot be done (a missing file, a closed handle, a full disk) does not return:
// it flushes the output, prints one message and ends the program with status 1.
#pragma once

#include <cstdint>

extern "C" {

// Text buffers. A function that "takes" a text also frees it.
int64_t hrTextNew();
void hrTextAppend(int64_t text, uint32_t character);
int64_t hrTextLength(int64_t text);
uint32_t hrTextAt(int64_t text, int64_t index);
void hrTextFree(int64_t text);

// Handles 0, 1 and 2 are the standard streams. All text is UTF-8; a byte that is not reads as a
// lone surrogate (U+DC80 to U+DCFF), which is written back as that byte.

/// Takes `path`. The mode is 0 to read, 1 to write, 2 to append, 3 to read and write.
int64_t hrOpen(int64_t path, int64_t mode);
/// Closing twice is harmless.
void hrClose(int64_t handle);
int64_t hrIsClosed(int64_t handle);
void hrPutChar(int64_t handle, uint32_t character);
/// Marks the end of one `putStr`: a handle without buffering is flushed here.
void hrPutDone(int64_t handle);
void hrFlush(int64_t handle);
/// The next code point, or -1 at the end of the input.
int64_t hrGetChar(int64_t handle);
/// The same, without consuming it.
int64_t hrPeekChar(int64_t handle);
/// The mode is 0 for no buffering, 1 for lines, 2 for blocks.
void hrSetBuffering(int64_t handle, int64_t mode);
int64_t hrGetBuffering(int64_t handle);
/// A new text: the path of the handle, or `<stdin>`, `<stdout>`, `<stderr>`.
int64_t hrHandleName(int64_t handle);

// The process.
int64_t hrArgumentCount();
/// A new text: argument `index`, counted from 0 after the program's name.
int64_t hrArgument(int64_t index);
/// A new text: the program's name without its folder.
int64_t hrProgramName();
/// Takes `name`. A new text with the variable's value, or -1 if it is not set.
int64_t hrEnvironment(int64_t name);
/// Flushes every handle and ends the program.
[[noreturn]] void hrExit(int64_t status);
/// Flushes every handle, prints `PROGRAM: MESSAGE` on standard error and ends with status 1.
[[noreturn]] void hrFail(int64_t message);

// Doubles. The first two are pure and need a finite `x`: |x| is 0.DIGITS * 10^EXPONENT, with the
// fewest digits that read back as `x`. Zero has digits 0 and exponent 0.
int64_t hrDoubleDigits(double x);
int64_t hrDoubleExponent(double x);
/// Takes `text`, a decimal literal, and rounds it correctly.
double hrParseDouble(int64_t text);

// Unicode: pure, and the same in every locale.
/// The general category, numbered as `Data.Char.GeneralCategory`: 0 is Lu and 29 is Cn.
int64_t hrGeneralCategory(uint32_t character);
uint32_t hrToUpper(uint32_t character);
uint32_t hrToLower(uint32_t character);
uint32_t hrToTitle(uint32_t character);
}
