// From PREFIX/bin/hrc to PREFIX/lib/hrc.
#include "driver/Installation.h"

#include "frontend/source/Source.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

namespace hrc::driver {

static std::string installed(llvm::StringRef name) {
  std::string executable = llvm::sys::fs::getMainExecutable("hrc", nullptr);
  llvm::SmallString<256> path = llvm::sys::path::parent_path(executable);
  llvm::sys::path::append(path, "..", "lib", "hrc", name);
  return canonicalPath(path);
}

std::string standardLibraryFolder() { return installed("stdlib"); }
std::string runtimeArchive() { return installed("libhrcRuntime.a"); }

} // namespace hrc::driver
