// Shows the loader's modules to the reader and the printer of `.fw` files.
#pragma once

#include "driver/Compilation.h"

namespace hrc::driver {

fw::Importer importerFor(Compilation &compilation);

} // namespace hrc::driver
