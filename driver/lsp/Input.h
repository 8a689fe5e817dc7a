// Reads the protocol's messages from standard input. LLVM's reader is not used: it trusts the
// announced length, and cannot say whether more is waiting.
#pragma once

#include <optional>
#include <string>

namespace hrc::lsp {

class Input {
public:
  /// The body of the next message, or nothing at the end of the input. Bytes that belong to no
  /// message are skipped, and a body that is too long comes back empty.
  std::optional<std::string> read();
  /// Whether `read` would find bytes without waiting.
  bool isReady() const;

private:
  bool fill();
  std::optional<std::string> readLine();

  std::string buffer;
  size_t next = 0;
};

} // namespace hrc::lsp
