// The files of a run, as its start and its end see them.
#pragma once

#include "runtime/Exceptions.h"

#include <cstddef>

namespace hrc::runtime {

/// Sets up the three standard handles.
void openHandles(bool sharesInput);
/// Writes what is buffered, and ends the run if that fails.
void flushHandles();
/// Writes what it can of what is buffered, from a signal handler.
void drainHandles();
/// Writes what it can of what is buffered, and closes every file that the program opened.
void closeHandles();

void writeBytes(int64_t number, const char *bytes, size_t size);
/// Reads what is at hand, after waiting for one byte. Gives the count, which is 0 at the end.
size_t readBytes(int64_t number, char *bytes, size_t size, bool stopsAtLine);

/// Takes a text that must be fit for a path. The bytes are valid until the next is taken.
FileAction takePath(int64_t text, const char *verb, const char *location);

/// Writes all the bytes, through short writes and interruptions. Gives 0 or an errno value.
int writeAll(int descriptor, const char *bytes, size_t size);

} // namespace hrc::runtime
