// A message is lines of headers, an empty line, and as many bytes as `Content-Length` says.
#include "driver/lsp/Input.h"
#include "frontend/source/Source.h"
#include "llvm/Support/Errno.h"
#include <poll.h>
#include <unistd.h>

namespace hrc::lsp {

/// Room for the largest file, with every other character escaped.
static constexpr size_t MaxMessageSize = size_t{2} * MaxFileSize;
static constexpr size_t BlockSize = size_t{1} << 16U;

bool Input::isReady() const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return next < buffer.size() || poll(&input, 1, 0) > 0;
}

bool Input::fill() {
  buffer.erase(0, std::exchange(next, 0));
  size_t size = buffer.size();
  buffer.resize(size + BlockSize);
  ssize_t count = llvm::sys::RetryAfterSignal(-1, ::read, STDIN_FILENO, &buffer[size], BlockSize);
  buffer.resize(size + std::max<ssize_t>(count, 0));
  return count > 0;
}

std::optional<std::string> Input::readLine() {
  size_t end = 0;
  while ((end = buffer.find('\n', next)) == std::string::npos) {
    if (buffer.size() - next > BlockSize)
      next = buffer.size() - BlockSize; // no header is that long
    if (!fill())
      return std::nullopt;
  }
  size_t begin = std::exchange(next, end + 1);
  return buffer.substr(begin, end - begin);
}

std::optional<std::string> Input::read() {
  constexpr llvm::StringLiteral Header = "Content-Length:";
  std::optional<size_t> length;
  for (bool isBlank = false; !isBlank || !length;) {
    std::optional<std::string> text = readLine();
    if (!text)
      return std::nullopt;
    llvm::StringRef line = llvm::StringRef(*text).trim();
    isBlank = line.empty();
    // After a length that was too short, the header does not start its line.
    size_t header = line.rfind_insensitive(Header), value = 0;
    if (header != llvm::StringRef::npos &&
        !line.drop_front(header + Header.size()).trim().getAsInteger(10, value))
      length = value;
  }
  if (*length > MaxMessageSize)
    return "";
  while (buffer.size() - next < *length)
    if (!fill())
      return std::nullopt;
  next += *length;
  return buffer.substr(next - *length, *length);
}

} // namespace hrc::lsp
