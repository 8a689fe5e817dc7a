// Finds the files that come with hrc. They lie at fixed places relative to the executable, in the
// build folder as in an installed tree, so either can be moved.
#pragma once

#include <string>

namespace hrc::driver {

std::string standardLibraryFolder();
std::string runtimeArchive();

} // namespace hrc::driver
