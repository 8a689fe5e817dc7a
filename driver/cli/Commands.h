// What each command does.
#pragma once

#include "driver/cli/Options.h"

namespace hrc::driver {

/// Gives the exit status.
int perform(const Invocation &invocation);

} // namespace hrc::driver
