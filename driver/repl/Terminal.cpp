// Uses libedit directly, because llvm::LineEditor cannot tell Ctrl-C from the end of the input.
#include "driver/repl/Terminal.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <clocale>
#include <histedit.h>
#include <unistd.h>

namespace hrc::driver {

static constexpr int HistorySize = 1000;
static constexpr size_t MostCompletionsShown = 100;

/// Empty if there is no place for one.
static std::string findHistoryFile() {
  llvm::SmallString<256> path;
  if (const char *state = getenv("XDG_STATE_HOME"); state && *state)
    path = state;
  else if (llvm::sys::path::home_directory(path))
    llvm::sys::path::append(path, ".local", "state");
  else
    return "";
  llvm::sys::path::append(path, "hrc");
  return llvm::sys::fs::create_directories(path) ? "" : (path + "/history").str();
}

Terminal &Terminal::of(editline *editor) {
  void *terminal = nullptr;
  el_get(editor, EL_CLIENTDATA, &terminal);
  return *static_cast<Terminal *>(terminal);
}

Terminal::Terminal(Completer completer) : completer(std::move(completer)) {
  if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
    return;
  setlocale(LC_CTYPE, "C.UTF-8"); // source text is UTF-8, whatever the locale

  HistEvent event;
  past = history_init();
  history(past, &event, H_SETSIZE, HistorySize);
  history(past, &event, H_SETUNIQUE, 1);
  historyPath = findHistoryFile();
  history(past, &event, H_LOAD, historyPath.c_str());

  editor = el_init("hrc", stdin, stdout, stderr);
  el_set(editor, EL_CLIENTDATA, this);
  el_set(editor, EL_PROMPT, +[](editline *editor) { return of(editor).prompt; });
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_HIST, history, past);
  el_set(
      editor, EL_ADDFN, "complete", "Complete a name",
      +[](editline *editor, int) { return of(editor).complete(); });
  el_set(editor, EL_BIND, "\t", "complete", nullptr);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor, EL_BIND, "\033[3~", "ed-delete-next-char", nullptr);
  el_source(editor, nullptr); // ~/.editrc
}

Terminal::~Terminal() {
  if (!editor)
    return;
  el_end(editor);
  history_end(past);
}

/// Inserts what all completions share, or else lists them.
unsigned char Terminal::complete() {
  const LineInfo *line = el_line(editor);
  llvm::StringRef before(line->buffer, line->cursor - line->buffer);
  if (before.trim().empty()) {
    el_insertstr(editor, "  ");
    return CC_REFRESH;
  }
  auto [typed, words] = completer(before);
  if (words.empty())
    return CC_ERROR;
  llvm::StringRef shared = words.front();
  for (llvm::StringRef word : words)
    while (!word.starts_with(shared))
      shared = shared.drop_back();
  if (shared.size() > typed || words.size() == 1) {
    el_insertstr(editor, shared.drop_front(typed).str().c_str());
    return CC_REFRESH;
  }
  putchar('\n');
  for (const std::string &word : llvm::ArrayRef(words).take_front(MostCompletionsShown))
    printf("%s  ", word.c_str());
  puts(words.size() > MostCompletionsShown ? "..." : "");
  return CC_REDISPLAY;
}

/// A byte at a time, so that the lines after this one are still there for a program to read.
static Terminal::Event readPipedLine(std::string &line) {
  line.clear();
  char byte = 0;
  while (llvm::sys::RetryAfterSignal(-1, read, STDIN_FILENO, &byte, 1) == 1) {
    if (byte == '\n')
      return Terminal::Event::Line;
    line += byte;
  }
  return line.empty() ? Terminal::Event::End : Terminal::Event::Line;
}

Terminal::Event Terminal::readLine(const char *newPrompt, std::string &line) {
  if (!editor)
    return readPipedLine(line);
  prompt = newPrompt;
  int length = 0;
  const char *text = el_gets(editor, &length);
  if (!text) {
    bool isInterrupt = length < 0 && errno == EINTR;
    putchar('\n');
    fflush(stdout);
    return isInterrupt ? Event::Interrupt : Event::End;
  }
  line = llvm::StringRef(text).rtrim('\n');
  if (!llvm::StringRef(line).trim().empty()) {
    HistEvent event;
    history(past, &event, H_ENTER, line.c_str());
    history(past, &event, H_SAVE, historyPath.c_str());
  }
  return Event::Line;
}

} // namespace hrc::driver
