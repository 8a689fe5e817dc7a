// `hrc repl`.
#pragma once

#include "driver/Settings.h"

namespace hrc::driver {

/// Reads and answers input until it ends. `path` is the file to load first, or empty.
int runRepl(const Settings &settings, const std::string &path);

} // namespace hrc::driver
