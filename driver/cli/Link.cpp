// Runs `cc`, without a shell, in a private temporary folder. The files there have fixed names, so
// neither the user's file names nor the moment of the build can reach the linker or its result.
#include "driver/cli/Link.h"

#include "codegen/Backend.h"
#include "driver/Installation.h"
#include "driver/cli/Interrupts.h"
#include "driver/cli/Output.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace fs = llvm::sys::fs;

namespace hrc::driver {

static std::vector<char *> asCStrings(std::vector<std::string> &words) {
  std::vector<char *> result;
  result.reserve(words.size() + 1);
  for (std::string &word : words)
    result.push_back(word.data());
  result.push_back(nullptr);
  return result;
}

/// Ours, but with the linker's own temporary files sent to `folder` too.
static std::vector<std::string> environmentFor(const std::string &folder) {
  std::vector<std::string> variables{"TMPDIR=" + folder};
  for (char **variable = environ; *variable; ++variable)
    if (!llvm::StringRef(*variable).starts_with("TMPDIR="))
      variables.emplace_back(*variable);
  return variables;
}

/// Starts `command` in a process group of its own, so that all of it can be stopped at once.
static int spawn(pid_t &child, std::vector<std::string> command, const std::string &folder,
                 const std::string &log, const sigset_t &mask) {
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
  posix_spawnattr_setsigmask(&attributes, &mask);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   0600);
  posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);

  std::vector<std::string> environment = environmentFor(folder);
  int error = posix_spawn(&child, command.front().c_str(), &files, &attributes,
                          asCStrings(command).data(), asCStrings(environment).data());
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  return error;
}

static llvm::Expected<std::string> readFile(const std::string &path) {
  auto buffer = llvm::MemoryBuffer::getFile(path);
  if (!buffer)
    return llvm::createStringError("`cc` wrote no file: " + buffer.getError().message());
  return (*buffer)->getBuffer().str();
}

static llvm::Error runLinker(std::vector<std::string> command, const std::string &folder,
                             DeferredInterrupts &interrupts) {
  std::string log = folder + "/log";
  pid_t child = 0;
  if (int error = spawn(child, std::move(command), folder, log, interrupts.outerMask()))
    return llvm::createStringError("cannot run `cc`: " + llvm::sys::StrError(error));

  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (!interrupts.awaitChild()) {
      kill(-child, SIGKILL);
      waitpid(child, &status, 0);
    }
  }
  if (status == 0)
    return llvm::Error::success();
  llvm::Expected<std::string> said = readFile(log);
  if (!said)
    return said.takeError();
  return llvm::createStringError("linking failed\n" + llvm::StringRef(*said).rtrim());
}

/// Tries the way that takes half the time: with gold, if it is installed, and without the plug-in
/// for link-time optimisation. Not every `cc` can, so a failure here is not reported.
static bool linkQuickly(std::vector<std::string> command, const std::string &folder,
                        DeferredInterrupts &interrupts) {
  command.emplace_back("-fno-use-linker-plugin");
  if (llvm::sys::findProgramByName("ld.gold"))
    command.emplace_back("-fuse-ld=gold");
  return !llvm::errorToBool(runLinker(std::move(command), folder, interrupts));
}

llvm::Expected<std::string> link(llvm::ArrayRef<std::string> objects, const Settings &settings) {
  llvm::ErrorOr<std::string> cc = llvm::sys::findProgramByName("cc");
  if (!cc)
    return llvm::createStringError(
        "cannot find `cc`, which links executables\n"
        "install a C compiler (on Debian: apt install gcc libc6-dev); `hrc run` needs none");
  std::string runtime = runtimeArchive();
  if (!fs::exists(runtime))
    return llvm::createStringError("the installation is incomplete: there is no " + runtime);

  DeferredInterrupts interrupts;
  const char *parent = getenv("TMPDIR");
  std::string folder = std::string(parent && *parent ? parent : "/tmp") + "/hrc-XXXXXX";
  if (!mkdtemp(folder.data()))
    return llvm::createStringError("cannot make a temporary folder (is TMPDIR right?): " +
                                   llvm::sys::StrError());
  llvm::scope_exit removeFolder([&] { std::ignore = fs::remove_directories(folder); });

  std::string output = folder + "/program";
  std::vector<std::string> command{*cc, "-o", output, "-Wl,--gc-sections"};
  for (auto [number, object] : llvm::enumerate(objects)) {
    command.push_back(output + std::to_string(number) + ".o");
    if (std::error_code error = writeOutput(command.back(), object, FileKind::Data))
      return llvm::createStringError("cannot write a temporary file: " + error.message());
  }
  command.push_back(runtime);
  for (const std::string &path : settings.libraryFolders)
    command.push_back("-L" + path);
  for (const std::string &library : settings.libraries)
    command.push_back("-l" + library);
  if (llvm::any_of(objects, codegen::needsGmp))
    command.emplace_back("-lgmp");
  command.emplace_back("-lm");

  // The user's own libraries may need anything that the usual linker does.
  if (settings.libraries.empty() && linkQuickly(command, folder, interrupts))
    return readFile(output);
  if (interrupts.wasInterrupted())
    return llvm::createStringError("linking was interrupted");
  if (llvm::Error error = runLinker(std::move(command), folder, interrupts))
    return error;
  return readFile(output);
}

} // namespace hrc::driver
