// The files of a run, as its start and its end see them.
#pragma once

#include <cstddef>

namespace hrc::runtime {

/// Sets up the three standard handles.
void openHandles(bool sharesInput);
/// Writes what is buffered, and ends the run if that fails.
void flushHandles();
/// Writes what it can of what is buffered, and closes every file that the program opened.
void closeHandles();

/// Writes all the bytes, through short writes and interruptions. Gives 0 or an errno value.
int writeAll(int descriptor, const char *bytes, size_t size);

} // namespace hrc::runtime
