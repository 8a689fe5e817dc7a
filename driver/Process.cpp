// A thread with a stack of our own, and the handlers of last resort.
#include "driver/Process.h"

#include "driver/Settings.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/raw_ostream.h"
#include <csignal>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace hrc::driver {

static constexpr size_t Megabyte = size_t{1} << 20U;
static constexpr size_t GuardSize = Megabyte;
static constexpr int CrashSignals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
static char *guard = nullptr;

/// Under a cap on memory, the stack leaves most of it to the heap.
static size_t stackSize() {
  size_t size = 2048 * Megabyte;
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      size = std::min<size_t>(size, limit.rlim_cur / 4 / Megabyte * Megabyte);
  return size;
}

/// Only one thread allocates, and the main arena grows in far fewer system calls than another. What
/// is freed is kept, since a page that goes back to the system costs a fault to have again.
static void tuneAllocator() {
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TOP_PAD, 4 * Megabyte);
  mallopt(M_MMAP_THRESHOLD, 32 * Megabyte);
  mallopt(M_TRIM_THRESHOLD, 128 * Megabyte);
}

int runOnLargeStack(llvm::function_ref<int()> body) {
  size_t size = stackSize();
  void *stack = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (stack == MAP_FAILED)
    return body();
  guard = static_cast<char *>(stack);
  mprotect(guard, GuardSize, PROT_NONE);

  tuneAllocator();

  struct Job {
    llvm::function_ref<int()> body;
    sigset_t mask;
    int status;
  } job{body, {}, InternalError};
  auto start = [](void *argument) -> void * {
    auto &job = *static_cast<Job *>(argument);
    pthread_sigmask(SIG_SETMASK, &job.mask, nullptr);
    job.status = job.body();
    return nullptr;
  };

  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &job.mask);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, guard + GuardSize, size - GuardSize);
  if (pthread_t thread; pthread_create(&thread, &attributes, start, &job) == 0)
    pthread_join(thread, nullptr);
  else
    start(&job);
  pthread_attr_destroy(&attributes);
  pthread_sigmask(SIG_SETMASK, &job.mask, nullptr);
  munmap(stack, size);
  return job.status;
}

// These write to llvm::errs(), which has no buffer and so does not allocate.

[[noreturn]] static void failForLackOf(const char *what) {
  llvm::errs() << "hrc: error: the program is too large to compile: out of " << what << '\n';
  _exit(UserError);
}

[[noreturn]] static void failOnBug(const char *reason) {
  llvm::errs() << "hrc: internal error: " << reason << '\n';
  alarm(10); // the trace may need a lock that the crash left taken
  llvm::sys::PrintStackTrace(llvm::errs());
  _exit(InternalError);
}

static void onCrash(int signal, siginfo_t *info, void * /*context*/) {
  auto *address = static_cast<char *>(info->si_addr);
  if (signal == SIGSEGV && guard && address >= guard && address < guard + GuardSize)
    failForLackOf("stack");
  failOnBug(sigdescr_np(signal));
}

void reportCrashes() {
  if (LLVM_ADDRESS_SANITIZER_BUILD)
    return; // its own reports say more

  std::set_new_handler([] { failForLackOf("memory"); });
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { failForLackOf("memory"); });
  llvm::install_fatal_error_handler([](void *, const char *reason, bool) { failOnBug(reason); });

  static char handlerStack[256 * 1024];
  stack_t alternate{.ss_sp = handlerStack, .ss_flags = 0, .ss_size = sizeof handlerStack};
  sigaltstack(&alternate, nullptr);
  struct sigaction action{};
  action.sa_sigaction = onCrash;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND;
  for (int signal : CrashSignals)
    sigaction(signal, &action, nullptr);
}

void stopReportingCrashes() {
  for (int crash : CrashSignals)
    signal(crash, SIG_DFL);
}

} // namespace hrc::driver
