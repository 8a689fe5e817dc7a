// Writes to a new file beside the target and renames it, which POSIX makes atomic.
#include "driver/cli/Output.h"

#include "driver/cli/Interrupts.h"
#include "frontend/source/Source.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include <fcntl.h>
#include <unistd.h>

namespace fs = llvm::sys::fs;

namespace hrc::driver {

/// The stream retries after a short write and after EINTR.
static std::error_code writeAndClose(int descriptor, llvm::StringRef bytes) {
  if (descriptor < 0)
    return llvm::errnoAsErrorCode();
  llvm::raw_fd_ostream out(descriptor, /*shouldClose=*/false);
  out << bytes;
  out.flush();
  std::error_code error = out.error();
  out.clear_error();
  std::error_code closing = llvm::sys::Process::SafelyCloseFileDescriptor(descriptor);
  return error ? error : closing;
}

static std::error_code replaceFile(const std::string &path, llvm::StringRef bytes, FileKind kind) {
  DeferredInterrupts interrupts;
  llvm::SmallString<256> temporary = llvm::sys::path::parent_path(path);
  llvm::sys::path::append(temporary, ".hrc-" + llvm::Twine(getpid()) + "-" +
                                         llvm::Twine(llvm::sys::Process::GetRandomNumber()));
  int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                        kind == FileKind::Executable ? 0777 : 0666);
  if (descriptor < 0)
    return llvm::errnoAsErrorCode();
  llvm::FileRemover remover(temporary);
  if (std::error_code error = writeAndClose(descriptor, bytes))
    return error;
  return fs::rename(temporary, path);
}

std::error_code writeOutput(llvm::StringRef path, llvm::StringRef bytes, FileKind kind) {
  // Were standard output a file, `/dev/stdout` would be a link to it, and `>>` would lose its text.
  if (path == "-" || path == "/dev/stdout")
    return writeAndClose(dup(STDOUT_FILENO), bytes);
  if (path.ends_with("/") || (fs::exists(path) && !fs::is_regular_file(path)))
    return writeAndClose(llvm::sys::RetryAfterSignal(-1, open, path.str().c_str(), O_WRONLY),
                         bytes);
  return replaceFile(canonicalPath(path), bytes, kind);
}

} // namespace hrc::driver
