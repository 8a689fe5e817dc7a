// The loop of the prompt, and its table of commands.
//
// Every input is tried in a forked copy of the process. Whatever happens there (a type error, a
// full stack, Ctrl-C, a crash in C code) the session is as it was, and the memory comes back. An
// input that is meant to change the session, and succeeded, is then repeated here in silence.
#include "driver/repl/Repl.h"

#include "driver/repl/Session.h"
#include "driver/repl/Terminal.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include <csignal>
#include <cstring>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

using llvm::StringRef;

namespace hrc::driver {
namespace {

enum class Effect : uint8_t { Answers, Loads, Reloads, Helps, Quits };

struct Command {
  llvm::StringLiteral name, operand, summary;
  Effect effect = Effect::Answers;
  void (Session::*action)(StringRef) = nullptr;
};

/// A command may be shortened to any prefix; the first that fits is taken.
constexpr Command Commands[] = {
    {":type", "EXPR", "show its type", Effect::Answers, &Session::showType},
    {":kind", "TYPE", "show its kind", Effect::Answers, &Session::showKind},
    {":fomega", "EXPR", "show the Fω term that the checker found", Effect::Answers,
     &Session::showFomega},
    {":explain", "EXPR", "show its derivation; --all first adds abandoned branches",
     Effect::Answers, &Session::explain},
    {":normalize", "EXPR", "reduce it, also under lambdas", Effect::Answers, &Session::normalize},
    {":info", "NAME...", "show declarations, instances, fixities and places", Effect::Answers,
     &Session::showInfo},
    {":browse", "[MODULE]", "list what a module exports, or what is defined here", Effect::Answers,
     &Session::browse},
    {":load", "[FILE]", "start again from a file", Effect::Loads},
    {":reload", "", "load the last file again", Effect::Reloads},
    {":help", "", "show this list", Effect::Helps},
    {":quit", "", "leave; so does Ctrl-D", Effect::Quits},
};

void complain(const llvm::Twine &message) { llvm::errs() << "hrc: error: " << message << '\n'; }

void printHelp() {
  llvm::outs() << "Type an expression, an IO action, a declaration or an import.\n"
                  "Several lines go between :{ and :}.\n\n";
  for (const Command &command : Commands)
    llvm::outs() << llvm::formatv("  {0,-18}{1}\n", command.name + " " + command.operand,
                                  command.summary);
}

/// Runs `work` in a copy of this process, and says whether it gave `Success`.
bool tryInCopy(llvm::function_ref<int()> work) {
  llvm::outs().flush();
  pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGINT, SIG_DFL);
    int status = work();
    llvm::outs().flush();
    _exit(status);
  }
  int status = 0;
  if (child < 0 || llvm::sys::RetryAfterSignal(-1, waitpid, child, &status, 0) < 0) {
    complain("cannot start a process: " + llvm::sys::StrError());
    return false;
  }
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGINT)
    llvm::errs() << "hrc: interrupted\n";
  else if (WIFSIGNALED(status))
    complain(llvm::Twine("the program was stopped: ") + strsignal(WTERMSIG(status)));
  return status == 0;
}

std::vector<std::string> filesStartingWith(StringRef start) {
  StringRef folder = start.take_front(start.rfind('/') + 1);
  std::vector<std::string> paths;
  std::error_code error;
  for (llvm::sys::fs::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    std::string path = (folder + llvm::sys::path::filename(entry->path())).str();
    if (llvm::sys::fs::is_directory(path))
      paths.push_back(path + "/");
    else if (llvm::is_contained({".hr", ".hs", ".lhs"}, llvm::sys::path::extension(path)))
      paths.push_back(path);
  }
  return paths;
}

class Repl {
public:
  explicit Repl(const Settings &settings)
      : session(settings), terminal([this](StringRef line) { return complete(line); }) {}

  int run(const std::string &path) {
    session.load("");
    session.compilation().printDiagnostics();
    if (session.compilation().status() != Success)
      return session.compilation().status();

    if (terminal.isInteractive()) {
      // Without SA_RESTART, so that Ctrl-C ends the reading of a line.
      struct sigaction action{};
      action.sa_handler = [](int) {};
      sigaction(SIGINT, &action, nullptr);
      llvm::outs() << "Type :help for help, :quit to leave.\n";
    }
    if (!path.empty())
      load(path);
    for (std::string input; !hasQuit && read(input);)
      answer(input);
    return Success;
  }

private:
  /// One line, or those between `:{` and `:}`. Ctrl-C drops what was typed so far.
  bool read(std::string &input) {
    llvm::outs().flush();
    Terminal::Event event = terminal.readLine("hr> ", input);
    if (event == Terminal::Event::Line && StringRef(input).trim() == ":{") {
      input.clear();
      for (std::string line; (event = terminal.readLine("..| ", line)) == Terminal::Event::Line &&
                             StringRef(line).trim() != ":}";)
        input += line + "\n";
      if (event == Terminal::Event::End)
        complain("the input ends before the `:}` that closes `:{`");
    }
    if (event == Terminal::Event::Interrupt)
      input.clear();
    return event != Terminal::Event::End;
  }

  void answer(StringRef input) {
    StringRef trimmed = input.trim();
    auto isComment = [](StringRef line) {
      return line.trim().empty() || line.trim().starts_with("--");
    };
    if (llvm::all_of(llvm::split(input, '\n'), isComment))
      return;
    if (trimmed.starts_with(":"))
      return obey(trimmed);
    if (llvm::getToken(llvm::getToken(trimmed).second).first == "<-")
      return complain("the result of an action does not outlive its input; use a `do` block");
    if (std::optional<std::string> text = asDeclarations(input))
      change(&Session::declare, *text);
    else
      attempt(&Session::evaluate, input);
  }

  /// As in GHCi, declarations may follow a `let` that has no `in`. Blanks keep their columns.
  std::optional<std::string> asDeclarations(StringRef input) {
    llvm::SmallVector<StringRef> words;
    llvm::SplitString(input, words);
    std::string text = input.str();
    if (words.front() != "let")
      return startsDeclaration(text) ? std::optional(text) : std::nullopt;
    text.replace(text.find("let"), 3, "   ");
    auto parses = [&] { return session.parsesAsDeclarations(text) ? Success : UserError; };
    if (llvm::is_contained(words, "in") && !tryInCopy(parses))
      return std::nullopt;
    return text;
  }

  void obey(StringRef input) {
    StringRef name = input.take_until(llvm::isSpace), operand = input.substr(name.size()).trim();
    if (name == ":?")
      name = ":help";
    const Command *command =
        llvm::find_if(Commands, [&](const Command &each) { return each.name.starts_with(name); });
    if (name == ":" || command == std::end(Commands))
      return complain("unknown command `" + name + "`; `:help` lists the commands");
    if (!command->operand.starts_with("[") && command->operand.empty() != operand.empty())
      return complain("usage: " + command->name + " " + command->operand);

    switch (command->effect) {
    case Effect::Answers:
      attempt(command->action, operand);
      return;
    case Effect::Loads:
      return load(operand.str());
    case Effect::Reloads:
      return load(lastPath);
    case Effect::Helps:
      return printHelp();
    case Effect::Quits:
      hasQuit = true;
      return;
    }
  }

  /// `:reload` tries the same file again even if it failed, since that is how errors get mended.
  void load(const std::string &path) {
    lastPath = path;
    if (change(&Session::load, path) && terminal.isInteractive() && !path.empty())
      llvm::outs() << "Loaded " << path << ".\n";
  }

  bool attempt(void (Session::*action)(StringRef), StringRef operand) {
    return tryInCopy([&] {
      (session.*action)(operand);
      llvm::outs().flush();
      session.compilation().printDiagnostics();
      return session.compilation().status();
    });
  }

  bool change(void (Session::*action)(StringRef), StringRef operand) {
    if (!attempt(action, operand))
      return false;
    (session.*action)(operand);
    if (session.compilation().status() == Success) {
      session.compilation().skipDiagnostics(); // the copy has printed them
      return true;
    }
    // A file was saved between the two runs.
    session.compilation().printDiagnostics();
    session.load("");
    return false;
  }

  Terminal::Completions complete(StringRef line) const {
    line = line.ltrim();
    StringRef start = line;
    std::vector<std::string> words;
    if (line.starts_with(":") && !line.contains(' ')) {
      for (const Command &command : Commands)
        words.push_back(command.name.str() + " ");
    } else if (line.starts_with(":l")) {
      start = line.split(' ').second.ltrim();
      words = filesStartingWith(start);
    } else {
      auto endsName = [](char c) {
        return llvm::isASCII(c) && !llvm::isAlnum(c) && !StringRef("_'.").contains(c);
      };
      start = line.take_back(llvm::find_if(llvm::reverse(line), endsName) - line.rbegin());
      for (const Loader::Visible &visible : session.visibleNames())
        words.push_back(visible.name);
    }
    llvm::erase_if(words, [&](StringRef word) { return !word.starts_with(start); });
    llvm::sort(words);
    words.erase(llvm::unique(words), words.end());
    return {start.size(), std::move(words)};
  }

  Session session;
  Terminal terminal;
  std::string lastPath;
  bool hasQuit = false;
};

} // namespace

int runRepl(const Settings &settings, const std::string &path) { return Repl(settings).run(path); }

} // namespace hrc::driver
