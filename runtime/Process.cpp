// Starts and ends a run. The program gets a native stack and a root stack of its own, each with a
// guard beyond it. Every ending, also a fault in a guard, switches back to the stack of hrRun,
// which flushes, reports and cleans up. So the same code serves an executable and the JIT.
#include "runtime/Process.h"

#include "runtime/Abi.h"
#include "runtime/Api.h"
#include "runtime/Exceptions.h"
#include "runtime/Handles.h"
#include "runtime/Settings.h"
#include "runtime/Text.h"
#include "runtime/gc/Heap.h"
#include "runtime/gc/Memory.h"

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

namespace hrc::runtime {

const ProgramInfo *program;

namespace {

enum class Ending : uint8_t { Exit, Message, FullStack, FullHeap, Interrupt };

struct Run {
  int argumentCount;
  const char *const *arguments;
  Settings settings;
  Reservation stacks;
  ucontext_t host;
  Ending ending;
  int status;
  char *message; ///< From malloc; null if there was no room for it.
  size_t messageSize;
  bool isOver;
  pid_t thread;
  volatile sig_atomic_t interrupted;
} run;

[[noreturn]] void end(Ending ending, int status) {
  run.ending = ending;
  run.status = status;
  setcontext(&run.host);
  std::abort();
}

const char *programName() {
  const char *path = run.argumentCount > 0 ? run.arguments[0] : "program";
  const char *slash = std::strrchr(path, '/');
  return slash != nullptr ? slash + 1 : path;
}

/// The pages of the generated code under the JIT.
Range codePages() {
  const Word page = getpagesize();
  const Word first = program->codeStart / page * page;
  return {first, ((program->codeEnd / page + 1) * page) - first};
}

/// The run cannot end here, for it may be in the middle of `malloc`. Instead its code stops being
/// executable, so it faults as soon as it is back there. That costs a running program nothing.
void onInterrupt(int signal) {
  const int savedError = errno;
  run.interrupted = 1;
  mprotect(objectOf(codePages().start), codePages().size, PROT_READ);
  // The program may be waiting for input, which only a signal to its own thread cuts short.
  if (gettid() != run.thread)
    tgkill(getpid(), run.thread, signal);
  errno = savedError;
}

/// An executable dies of the signal, as its shell expects, but only after its output.
void onLastInterrupt(int signal) {
  if (!run.isOver)
    drainHandles();
  ::raise(signal);
}

void onFault(int signal, siginfo_t *info, void * /*context*/) {
  if (program->codeStart != 0 && codePages().contains(addressOf(info->si_addr)))
    endIfInterrupted();
  if (run.stacks.contains(info->si_addr))
    end(Ending::FullStack, 1);
  if (heap.reservation.contains(info->si_addr))
    end(Ending::FullHeap, 1);
  // Foreign code has crashed, or somebody sent the signal: let it have its usual effect.
  std::signal(signal, SIG_DFL);
  ::raise(signal);
}

/// Catches faults in the guards, and turns the signals of a failed write into error codes.
class SignalScope {
public:
  SignalScope() {
    static char handlerStack[64 * Kilobyte];
    const stack_t stack{.ss_sp = handlerStack, .ss_flags = 0, .ss_size = sizeof handlerStack};
    sigaltstack(&stack, &oldStack);

    struct sigaction action = {};
    action.sa_handler = SIG_IGN;
    sigaction(SIGPIPE, &action, &oldPipe);
    sigaction(SIGXFSZ, &action, &oldFileSize);
    sigaction(SIGINT, nullptr, &oldInterrupt);
    const bool isInMemory = program->codeStart != 0;
    action.sa_handler = isInMemory ? onInterrupt : onLastInterrupt;
    action.sa_flags =
        static_cast<int>(isInMemory ? SA_ONSTACK : SA_ONSTACK | SA_RESETHAND | SA_NODEFER);
    if (oldInterrupt.sa_handler != SIG_IGN)
      sigaction(SIGINT, &action, nullptr);
    action.sa_sigaction = onFault;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaction(SIGSEGV, &action, &oldFault);
  }

  ~SignalScope() {
    sigaction(SIGSEGV, &oldFault, nullptr);
    sigaction(SIGINT, &oldInterrupt, nullptr);
    sigaction(SIGXFSZ, &oldFileSize, nullptr);
    sigaction(SIGPIPE, &oldPipe, nullptr);
    sigaltstack(&oldStack, nullptr);
  }

  SignalScope(const SignalScope &) = delete;
  SignalScope &operator=(const SignalScope &) = delete;

private:
  stack_t oldStack = {};
  struct sigaction oldPipe = {}, oldFileSize = {}, oldInterrupt = {}, oldFault = {};
};

void perform() {
  // The word below a frame is always readable: hrEnter looks there for a waiting thunk.
  *heap.stackBase = Filler;
  hrPerform(heap.eden.start, heap.stackBase + 1, program->entry);
  hrExit(0);
}

[[noreturn]] void start(bool sharesInput) {
  run.settings = readSettings();
  size_t &size = run.settings.maxStack;
  while (!run.stacks.reserve(2 * Reservation::footprint(size)))
    size = halveOrFail(size);
  const Space native = run.stacks.take(size, Growth::Down);
  const Space roots = run.stacks.take(size, Growth::Up);
  openHeap(run.settings, roots.start);
  openHandles(sharesInput);
  forgetHandlers();

  ucontext_t context;
  getcontext(&context);
  context.uc_stack.ss_sp = native.start;
  context.uc_stack.ss_size = native.capacity();
  context.uc_link = nullptr;
  makecontext(&context, perform, 0);
  setcontext(&context);
  std::abort();
}

void report(const char *message, size_t size) {
  writeAll(STDERR_FILENO, programName(), std::strlen(programName()));
  writeAll(STDERR_FILENO, ": ", 2);
  writeAll(STDERR_FILENO, message, size);
  writeAll(STDERR_FILENO, "\n", 1);
}

void reportLimit(const char *problem, size_t limit, const char *variable) {
  const bool small = limit < 10 * Megabyte && limit % Megabyte != 0;
  char text[160];
  std::snprintf(text, sizeof text, "%s: the limit is %zu%c; set %s to raise it", problem,
                limit / (small ? Kilobyte : Megabyte), small ? 'k' : 'm', variable);
  report(text, std::strlen(text));
}

void reportEnding() {
  switch (run.ending) {
  case Ending::Exit:
    return;
  case Ending::Message:
    if (run.message != nullptr) {
      report(run.message, run.messageSize);
      return;
    }
    [[fallthrough]];
  case Ending::FullHeap:
    reportLimit("out of memory, heap exhausted", heap.limit, "HR_MAX_HEAP");
    return;
  case Ending::FullStack:
    reportLimit("stack overflow", run.settings.maxStack, "HR_MAX_STACK");
    return;
  case Ending::Interrupt:
    report("interrupted", std::strlen("interrupted"));
    return;
  }
}

} // namespace

void endWithMessage(const char *message, size_t size) {
  probeStack();
  run.message = static_cast<char *>(std::malloc(size + 1));
  if (run.message != nullptr)
    std::memcpy(run.message, message, size);
  run.messageSize = size;
  end(Ending::Message, 1);
}

void fail(const char *format, ...) {
  char text[8 * Kilobyte];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  endWithMessage(text, std::strlen(text));
}

void failHeap() { end(Ending::FullHeap, 1); }

void endIfInterrupted() {
  if (run.interrupted != 0 && !run.isOver)
    end(Ending::Interrupt, InterruptStatus);
}

void probeStack() {
  volatile char room[16 * Kilobyte];
  room[0] = 0;
  static_cast<void>(room[0]);
}

void *reallocate(void *block, size_t size) {
  probeStack();
  void *grown = std::realloc(block, size);
  if (grown == nullptr)
    fail("out of memory");
  return grown;
}

int hrRun(const ProgramInfo *info, int argumentCount, const char *const *arguments,
          bool sharesInput) {
  program = info;
  run = {};
  run.argumentCount = argumentCount;
  run.arguments = arguments;
  run.thread = gettid();
  const SignalScope signals;

  volatile bool started = false;
  getcontext(&run.host);
  if (!started) {
    started = true;
    start(sharesInput);
  }

  run.isOver = true;
  closeHandles();
  reportEnding();
  if (run.settings.statistics)
    printHeapStatistics();
  std::free(run.message);
  releaseTexts();
  closeHeap();
  run.stacks.release();
  return run.status;
}

} // namespace hrc::runtime

using namespace hrc::runtime;

int64_t hrArgumentCount() { return std::max(run.argumentCount - 1, 0); }

int64_t hrArgument(int64_t index) { return makeText(run.arguments[index + 1]); }

int64_t hrProgramName() { return makeText(programName()); }

int64_t hrEnvironment(int64_t name) {
  const Bytes bytes = takeText(name);
  const char *value = bytes.hasNul() ? nullptr : std::getenv(bytes.data);
  return value != nullptr ? makeText(value) : -1;
}

void hrSetEnvironment(int64_t name, int64_t value) {
  char variable[PATH_MAX];
  std::snprintf(variable, sizeof variable, "%s", takeText(name).data);
  const Bytes text = takeText(value);
  probeStack();
  if ((text.size == 0 ? unsetenv(variable) : setenv(variable, text.data, 1)) != 0)
    raiseSystemError({variable, "set the variable", "setEnv"}, errno);
}

int64_t hrEnvironmentEntry(int64_t index) {
  return environ[index] != nullptr ? makeText(environ[index]) : -1;
}

int64_t hrCpuTime() {
  timespec time{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return (time.tv_sec * 1'000'000'000) + time.tv_nsec;
}

void hrExit(int64_t status) {
  flushHandles();
  // The system keeps only the low byte, which must not turn a failure into a success.
  end(Ending::Exit, status >= 0 && status <= UINT8_MAX ? static_cast<int>(status) : UINT8_MAX);
}

void hrFail(int64_t message) {
  const Bytes bytes = takeText(message);
  endWithMessage(bytes.data, bytes.size);
}
