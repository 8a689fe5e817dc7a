// Where the prompt's lines come from: a terminal, with editing, history and completion, or a pipe.
#pragma once

#include "llvm/ADT/StringRef.h"
#include <functional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace hrc::driver {

class Terminal {
public:
  struct Completions {
    size_t typed = 0; // how many bytes before the cursor each word starts with
    std::vector<std::string> words;
  };
  /// Is given the line up to the cursor.
  using Completer = std::function<Completions(llvm::StringRef)>;

  explicit Terminal(Completer completer);
  ~Terminal();
  Terminal(const Terminal &) = delete;
  Terminal &operator=(const Terminal &) = delete;

  bool isInteractive() const { return editor != nullptr; }

  enum class Event : uint8_t { Line, Interrupt, End };
  /// The prompt is shown only on a terminal. `line` has no line feed.
  Event readLine(const char *prompt, std::string &line);

private:
  static Terminal &of(editline *editor);
  unsigned char complete();

  Completer completer;
  editline *editor = nullptr;
  struct history *past = nullptr;
  std::string historyPath;
  const char *prompt = "";
};

} // namespace hrc::driver
