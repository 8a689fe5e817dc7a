// Divides the functions evenly, and shares the work on the parts among a process for each core.
#include "codegen/llvm/ObjectParts.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/EndianStream.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Threading.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace hrc::codegen {
namespace {

/// Each part costs some ten milliseconds, which is about what this many instructions take.
constexpr size_t SmallestPart = 100;
constexpr size_t MostParts = 8;

size_t sizeOf(const Function &function) {
  size_t size = 0;
  for (const auto &block : function.blocks)
    for (const Instruction &instruction : block->instructions)
      size += 1 + instruction.roots.count() / 2;
  return size;
}

using Results = std::vector<std::string>;

/// Each after its length.
void send(const Results &results, llvm::raw_ostream &out) {
  for (const std::string &result : results) {
    llvm::support::endian::write<uint64_t>(out, result.size(), llvm::endianness::little);
    out << result;
  }
}

Results receive(llvm::StringRef bytes) {
  Results results;
  while (!bytes.empty()) {
    const uint64_t length = llvm::support::endian::read64le(bytes.data());
    results.emplace_back(bytes.substr(sizeof length, length));
    bytes = bytes.substr(sizeof length + length);
  }
  return results;
}

class Worker {
public:
  explicit Worker(llvm::function_ref<Results()> work) {
    int ends[2];
    if (pipe(ends) != 0)
      return;
    process = fork();
    if (process == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      // Whatever goes wrong here goes wrong again in the parent, which reports it once.
      close(STDERR_FILENO);
      llvm::raw_fd_ostream out(ends[1], /*shouldClose=*/false, /*unbuffered=*/true);
      send(work(), out);
      _exit(out.has_error() ? 1 : 0);
    }
    close(ends[1]);
    results = ends[0];
  }

  /// Gives nothing if the process could not start or did not finish.
  std::optional<Results> wait() const {
    if (results < 0)
      return {};
    llvm::SmallString<0> bytes;
    const bool unread = errorToBool(llvm::sys::fs::readNativeFileToEOF(results, bytes));
    close(results);
    int status = 1;
    if (process > 0)
      llvm::sys::RetryAfterSignal(-1, waitpid, process, &status, 0);
    if (unread || status != 0)
      return {};
    return receive(bytes);
  }

private:
  pid_t process = -1;
  int results = -1;
};

} // namespace

std::vector<ObjectPart> divide(const Module &module) {
  size_t total = 0;
  for (const Function &function : module.functions)
    total += sizeOf(function);
  // Twice the parts need four times the code, so their own cost stays a small share.
  size_t count = 1;
  while (count < MostParts && total >= 4 * count * count * SmallestPart)
    count *= 2;

  std::vector<ObjectPart> parts = {{.isOnly = count == 1}};
  size_t before = 0;
  for (auto [index, function] : llvm::enumerate(module.functions)) {
    const size_t size = sizeOf(function);
    if (before + (size / 2) > total * parts.size() / count)
      parts.push_back({static_cast<uint32_t>(index), 0, false, false});
    parts.back().endFunction = index + 1;
    before += size;
  }
  return parts;
}

std::vector<std::string> inParallel(size_t count, llvm::function_ref<std::string(size_t)> work) {
  // A process costs its page faults and LLVM's set-up, which only a core of its own repays.
  const size_t processes =
      std::min<size_t>(count, llvm::hardware_concurrency().compute_thread_count());
  const auto doShare = [&](size_t process) {
    Results results;
    for (size_t i = count * process / processes; i < count * (process + 1) / processes; ++i)
      results.push_back(work(i));
    return results;
  };
  std::vector<Worker> workers;
  for (size_t process = 1; process < processes; ++process)
    workers.emplace_back([&] { return doShare(process); });
  Results results = doShare(0);
  for (auto [index, worker] : llvm::enumerate(workers)) {
    std::optional<Results> share = worker.wait();
    llvm::append_range(results, share ? std::move(*share) : doShare(index + 1));
  }
  return results;
}

} // namespace hrc::codegen
