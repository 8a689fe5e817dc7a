#pragma once

#include "erase/Core.h"

namespace hrc::opt {

void dropUnreachable(core::Program &program);

} // namespace hrc::opt
