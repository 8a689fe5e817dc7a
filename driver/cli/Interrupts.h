// Holds back the signals that ask hrc to stop, for as long as a temporary file exists. Ordinary
// destructors then remove the file, and the signal takes effect afterwards.
#pragma once

#include <csignal>

namespace hrc::driver {

class DeferredInterrupts {
public:
  DeferredInterrupts() {
    sigemptyset(&held);
    for (int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
      // One that is ignored, as under `nohup`, must not stop the linker either.
      struct sigaction action{};
      if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
        sigaddset(&held, signal);
    }
    sigaddset(&held, SIGCHLD);
    pthread_sigmask(SIG_BLOCK, &held, &before);
  }
  ~DeferredInterrupts() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }
  DeferredInterrupts(const DeferredInterrupts &) = delete;
  DeferredInterrupts &operator=(const DeferredInterrupts &) = delete;

  /// The mask that a child process should start with.
  const sigset_t &outerMask() const { return before; }

  /// Waits until a child changes state (true) or an interrupt comes (false), which stays pending.
  bool awaitChild() {
    int signal = SIGCHLD;
    sigwait(&held, &signal);
    if (signal == SIGCHLD)
      return true;
    raise(signal);
    interrupted = true;
    return false;
  }

  bool wasInterrupted() const { return interrupted; }

private:
  sigset_t held{}, before{};
  bool interrupted = false;
};

} // namespace hrc::driver
