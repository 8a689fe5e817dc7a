// The current run, and how to end it.
#pragma once

namespace hrc::runtime {

struct ProgramInfo;

extern const ProgramInfo *program;

/// Ends the run with status 1. The message follows the program's output, after its name.
[[noreturn, gnu::format(printf, 1, 2)]] void fail(const char *format, ...);

/// Ends the run because the heap has reached its limit.
[[noreturn]] void failHeap();

} // namespace hrc::runtime
