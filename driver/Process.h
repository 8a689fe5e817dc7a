// The conditions that the compiler runs under: a stack deep enough for any nesting that the
// frontend admits, and a message in place of a crash.
#pragma once

#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::driver {

/// Runs `body` on a stack of up to 2 GB, of which only the part in use takes memory. Signals sent
/// to the process go to `body`'s thread.
int runOnLargeStack(llvm::function_ref<int()> body);

/// From now on a full stack or heap ends the process with a message and `UserError`, and a crash
/// with `InternalError`. Call it on the large stack.
void reportCrashes();

/// For when the user's program starts to run: a crash in its C code is no bug in hrc.
void stopReportingCrashes();

} // namespace hrc::driver
