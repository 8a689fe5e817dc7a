// `hrc lsp`: the language server.
#pragma once

#include "driver/Settings.h"

namespace hrc::lsp {

/// Serves one client on standard input and output, and gives the exit status.
int serve(const driver::Settings &settings);

} // namespace hrc::lsp
