// The current run, and how to end it.
#pragma once

#include <cstddef>

namespace hrc::runtime {

struct ProgramInfo;

extern const ProgramInfo *program;

/// Ends the run with status 1, whatever handlers there are. The message follows the program's
/// output, after its name.
[[noreturn]] void endWithMessage(const char *message, size_t size);
[[noreturn, gnu::format(printf, 1, 2)]] void fail(const char *format, ...);

/// Ends the run because the heap has reached its limit.
[[noreturn]] void failHeap();

/// Ends the run if the user has pressed Ctrl-C. For code that waits.
void endIfInterrupted();

/// Overflows the stack now if it is nearly full, and not later while the C library holds a lock.
[[gnu::noinline]] void probeStack();

/// Like `realloc`, but ends the run if there is no memory.
void *reallocate(void *block, size_t size);

} // namespace hrc::runtime
