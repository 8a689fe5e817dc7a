// The services that the standard library calls through `foreign import ccall`.
//
// None of them sees the heap: they take and return only Int (int64_t), Char (uint32_t) and Double,
// so the collector never runs inside one. A string crosses a character at a time, in a numbered
// text buffer. Buffers are independent, so producing one string may fill and use others meanwhile.
//
// An operation that cannot be done (a missing file, a closed handle, a full disk) does not return:
// it raises an IOException. If nothing catches that, it flushes the output, prints one message and
// ends the program with status 1.
#pragma once

#include <cstdint>

extern "C" {

// Text buffers. A function that "takes" a text also frees it.
int64_t hrTextNew();
void hrTextAppend(int64_t text, uint32_t character);
int64_t hrTextLength(int64_t text);
uint32_t hrTextAt(int64_t text, int64_t index);
void hrTextFree(int64_t text);
/// A new text, from bytes in foreign memory.
int64_t hrTextDecode(int64_t address, int64_t size);
/// Takes `text`, and writes its bytes and a NUL to foreign memory. Gives the number of the bytes.
int64_t hrTextEncode(int64_t text, int64_t address);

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
/// As hrOpen numbers it.
int64_t hrHandleMode(int64_t handle);
/// In binary mode a character is one byte.
void hrSetBinary(int64_t handle, int64_t isBinary);
int64_t hrIsBinary(int64_t handle);
int64_t hrIsSeekable(int64_t handle);
/// The offset counts from the start if `origin` is 0, from here if 1, and from the end if 2.
void hrSeek(int64_t handle, int64_t origin, int64_t offset);
int64_t hrTell(int64_t handle);
int64_t hrFileSize(int64_t handle);
void hrSetFileSize(int64_t handle, int64_t size);
int64_t hrIsTerminal(int64_t handle);
int64_t hrGetEcho(int64_t handle);
void hrSetEcho(int64_t handle, int64_t echoes);
/// Whether reading would not wait, after at most so many milliseconds. A negative time is for ever.
int64_t hrWaitForInput(int64_t handle, int64_t milliseconds);
/// Takes both. Makes and opens a new file, whose path has some characters between the two.
int64_t hrOpenTemporary(int64_t prefix, int64_t suffix);

// The file system. Each takes its paths.
/// 0 if there is nothing, 1 for a folder, 2 for a symbolic link that is not followed, else 3.
int64_t hrPathKind(int64_t path, int64_t followsLinks);
int64_t hrPathSize(int64_t path);
/// The sum of 4 if it may be read, 2 if written, and 1 if executed or searched.
int64_t hrPathAccess(int64_t path);
/// A new text: the absolute path without links, or -1 if there is no such file.
int64_t hrRealPath(int64_t path);
void hrRemoveFile(int64_t path);
void hrRename(int64_t from, int64_t to);
void hrMakeDirectory(int64_t path);
void hrRemoveDirectory(int64_t path);
/// A new text: each name in the folder, followed by a NUL.
int64_t hrListDirectory(int64_t path);
void hrChangeDirectory(int64_t path);

// Foreign memory: integers of 1, 2, 4 or 8 bytes, read without a sign.
int64_t hrPeek(int64_t address, int64_t size);
void hrPoke(int64_t address, int64_t size, int64_t value);

// The process.
int64_t hrArgumentCount();
/// A new text: argument `index`, counted from 0 after the program's name.
int64_t hrArgument(int64_t index);
/// A new text: the program's name without its folder.
int64_t hrProgramName();
/// Takes `name`. A new text with the variable's value, or -1 if it is not set.
int64_t hrEnvironment(int64_t name);
/// Takes both. An empty value removes the variable.
void hrSetEnvironment(int64_t name, int64_t value);
/// A new text: `NAME=value` for the variable with this index, or -1 just after the last.
int64_t hrEnvironmentEntry(int64_t index);
/// The processor time that the process has used, in nanoseconds.
int64_t hrCpuTime();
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
// The same for a Float, which a double holds.
int64_t hrFloatDigits(double x);
int64_t hrFloatExponent(double x);
double hrParseFloat(int64_t text);

// Unicode: pure, and the same in every locale.
/// The general category, numbered as `Data.Char.GeneralCategory`: 0 is Lu and 29 is Cn.
int64_t hrGeneralCategory(uint32_t character);
uint32_t hrToUpper(uint32_t character);
uint32_t hrToLower(uint32_t character);
uint32_t hrToTitle(uint32_t character);
}
