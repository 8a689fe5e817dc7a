// The entry of hrc: read the command line, do what it says, and see that the output arrived.
#include "driver/Process.h"
#include "driver/cli/Commands.h"
#include "llvm/Support/raw_ostream.h"
#include <csignal>

using namespace hrc::driver;

static int flushOutput(int status) {
  llvm::outs().flush();
  if (std::error_code error = llvm::outs().error()) {
    llvm::errs() << "hrc: error: cannot write to standard output: " << error.message() << '\n';
    return UserError;
  }
  return status;
}

int main(int count, char **words) {
  signal(SIGXFSZ, SIG_IGN); // a write past `ulimit -f` then fails, and is reported
  signal(SIGCHLD, SIG_DFL); // if it was left ignored, no child could be waited for

  llvm::Expected<Invocation> invocation = parseCommandLine({words + 1, words + count});
  if (!invocation) {
    llvm::errs() << "hrc: error: " << invocation.takeError() << "\nTry `hrc --help`.\n";
    std::_Exit(WrongUsage);
  }
  int status = runOnLargeStack([&] {
    reportCrashes();
    return flushOutput(perform(*invocation));
  });
  std::_Exit(status); // LLVM's static destructors take time, and abort if a stream had an error
}
