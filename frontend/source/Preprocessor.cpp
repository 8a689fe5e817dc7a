// The preprocessor runs in its traditional mode, as under GHC, which leaves Haskell's tokens and
// indentation alone. Its line markers tell which line of which file each line of output was. Within
// a line, what it did not change keeps its place, and what a macro made points at the macro.
#include "frontend/source/Preprocessor.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include <array>
#include <chrono>
#include <csignal>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

namespace hrc {

using llvm::StringRef;
namespace fs = llvm::sys::fs;

static constexpr DiagnosticKind PreprocessorFailed{"preprocessor", "{0}"};

static constexpr std::chrono::seconds TimeLimit{10};
static constexpr rlim_t MemoryLimit = rlim_t{1} << 30U;

// ----- Running it -----

/// `MIN_VERSION_base(4,15,0)` and the like, for what the library follows.
static void addVersionMacros(std::vector<std::string> &arguments) {
  struct Package {
    StringRef name;
    unsigned major, minor, patch;
  };
  static constexpr Package Packages[] = {{"base", 4, 15, 1},        {"array", 0, 5, 4},
                                         {"bytestring", 0, 10, 12}, {"containers", 0, 6, 4},
                                         {"deepseq", 1, 4, 5},      {"directory", 1, 3, 6},
                                         {"mtl", 2, 2, 2},          {"pretty", 1, 1, 3},
                                         {"text", 1, 2, 5},         {"transformers", 0, 5, 6}};
  auto define = [&](const std::string &macro, const Package &package) {
    arguments.push_back(
        llvm::formatv("-D{0}=((a)<{1}||(a)=={1}&&(b)<{2}||(a)=={1}&&(b)=={2}&&(c)<={3})", macro,
                      package.major, package.minor, package.patch));
  };
  for (const Package &package : Packages)
    define(("MIN_VERSION_" + package.name + "(a,b,c)").str(), package);
  define("MIN_VERSION_GLASGOW_HASKELL(a,b,c,d)", {"", 9, 0, 2});
}

namespace {
/// The files of one run, in a folder of their own.
struct Scratch {
  std::string input, output, errors;
};
} // namespace

/// In the child. It calls only what is safe after a `fork`.
[[noreturn]] static void becomePreprocessor(const char *const *arguments, const Scratch &scratch) {
  setpgid(0, 0);
  for (auto [resource, most] : {std::pair{RLIMIT_AS, MemoryLimit},
                                {RLIMIT_FSIZE, MaxFileSize + 1},
                                {RLIMIT_CPU, TimeLimit.count() + 1},
                                {RLIMIT_CORE, 0}}) {
    rlimit limit{most, most};
    setrlimit(resource, &limit); // it fails where the limit is lower already
  }
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  dup2(creat(scratch.output.c_str(), S_IRUSR | S_IWUSR), STDOUT_FILENO);
  dup2(creat(scratch.errors.c_str(), S_IRUSR | S_IWUSR), STDERR_FILENO);
  execv(arguments[0], const_cast<char *const *>(arguments));
  _exit(EXIT_FAILURE);
}

namespace {
enum class Outcome : uint8_t { Succeeded, Failed, TimedOut };
} // namespace

/// The program is a driver that starts another, so on a timeout its whole group is ended.
static Outcome run(llvm::ArrayRef<std::string> arguments, const Scratch &scratch) {
  auto pointers = llvm::map_to_vector(arguments, [](const auto &text) { return text.c_str(); });
  pointers.push_back(nullptr);
  pid_t child = fork();
  if (child == 0)
    becomePreprocessor(pointers.data(), scratch);
  if (child < 0)
    return Outcome::Failed;
  auto deadline = std::chrono::steady_clock::now() + TimeLimit;
  int status = -1;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      kill(-child, SIGKILL);
      waitpid(child, &status, 0);
      return Outcome::TimedOut;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return status == 0 ? Outcome::Succeeded : Outcome::Failed;
}

static std::vector<std::string> commandFor(std::string program, const SourceFile &file,
                                           llvm::ArrayRef<std::string> options,
                                           const Scratch &scratch) {
  StringRef folder = llvm::sys::path::parent_path(file.path);
  std::vector<std::string> command{std::move(program),
                                   "-E",
                                   "-undef",
                                   "-nostdinc",
                                   "-traditional-cpp",
                                   "-w",
                                   "-xassembler-with-cpp",
                                   "-D__GLASGOW_HASKELL__=900",
                                   "-D__HRC__=1",
                                   "-Dlinux_HOST_OS=1",
                                   "-Dx86_64_HOST_ARCH=1",
                                   "-I",
                                   folder.empty() ? "." : folder.str()};
  addVersionMacros(command);
  llvm::append_range(command, options);
  command.push_back(scratch.input);
  return command;
}

// ----- Reading what it wrote -----

static std::string contentsOf(const std::string &path) {
  auto buffer = llvm::MemoryBuffer::getFile(path);
  return buffer ? (*buffer)->getBuffer().str() : "";
}

namespace {
/// The files that the preprocessor names.
struct Origins {
  SourceManager &sources;
  llvm::StringMap<const SourceFile *> byName;

  /// Null for what is no file, such as `<built-in>`.
  const SourceFile *named(StringRef name) {
    auto [entry, isNew] = byName.try_emplace(name);
    if (isNew && sources.exists(name)) {
      if (llvm::Expected<const SourceFile &> opened = sources.open(name))
        entry->second = &*opened;
      else
        llvm::consumeError(opened.takeError());
    }
    return entry->second;
  }
};
} // namespace

/// Reads `# 12 "path"`.
static bool readMarker(StringRef text, unsigned &line, std::string &path) {
  unsigned number = 0;
  if (!text.consume_front("# ") || text.consumeInteger(10, number) || !text.consume_front(" \""))
    return false;
  line = number;
  path.clear();
  for (; !text.empty() && text.front() != '"'; text = text.drop_front()) {
    if (text.size() > 1)
      text.consume_front("\\");
    path += text.front();
  }
  return true;
}

static void addPieces(std::vector<ProgramText::Piece> &pieces, uint32_t start, StringRef made,
                      uint32_t offset, StringRef written) {
  auto [left, right] = std::ranges::mismatch(llvm::reverse(made), llvm::reverse(written));
  uint32_t suffix = left - made.rbegin();
  made = made.drop_back(suffix);
  written = written.drop_back(suffix);
  // The first column of a literate line differs, but has not moved.
  size_t skipped = written.starts_with(">") && !made.empty() ? 1 : 0;
  uint32_t prefix =
      std::ranges::mismatch(made.drop_front(skipped), written.drop_front(skipped)).in1 -
      made.begin();
  pieces.push_back({start, offset, prefix});
  pieces.push_back({static_cast<uint32_t>(start + made.size()),
                    static_cast<uint32_t>(offset + written.size()), suffix});
}

static ProgramText withOrigins(StringRef output, const SourceFile &root, Origins &origins) {
  std::string text, path;
  std::vector<ProgramText::Piece> pieces{{0, root.base, 0}};
  const SourceFile *file = &root;
  unsigned line = 1;
  for (StringRef made : llvm::split(output, '\n')) {
    if (readMarker(made, line, path)) {
      file = origins.named(path);
      continue;
    }
    if (file && line > 0 && !made.empty())
      addPieces(pieces, text.size(), made, file->lineOffset(line), file->lineText(line));
    if (!made.starts_with("#pragma"))
      text += made;
    else
      text.append(made.size(), ' ');
    text += '\n';
    ++line;
  }
  return {root, std::move(text), std::move(pieces)};
}

/// Reports the first line of the form `path:line[:column]: [fatal] error: message`.
static void reportErrors(StringRef errors, Span fallback, Origins &origins,
                         Diagnostics &diagnostics) {
  for (StringRef text : llvm::split(errors, '\n')) {
    auto [place, message] = text.split("error: ");
    if (message.empty())
      continue;
    auto [path, position] = place.split(':');
    unsigned line = 0;
    const SourceFile *file = origins.named(path);
    if (file && !position.consumeInteger(10, line) && line > 0) {
      // GCC misses a file only once it has left the line that includes it.
      StringRef before = line > 1 ? file->lineText(line - 1) : "";
      line -= isDirective(before) && before.contains(message.split(':').first);
      fallback.begin = file->lineOffset(line);
      fallback.end = fallback.begin + file->lineText(line).size();
    }
    diagnostics.report(fallback, PreprocessorFailed, "the preprocessor says: " + message.str());
    return;
  }
  diagnostics.report(fallback, PreprocessorFailed,
                     "the preprocessor failed\n" + errors.trim().take_front(400).str());
}

static llvm::ErrorOr<std::string> findPreprocessor() {
  llvm::ErrorOr<std::string> found = llvm::sys::findProgramByName("cpp");
  return found ? found : llvm::sys::findProgramByName("cc");
}

std::optional<ProgramText> preprocess(const ProgramText &input, llvm::ArrayRef<std::string> options,
                                      SourceManager &sources, Diagnostics &diagnostics) {
  const SourceFile &file = input.origin();
  Span start{file.base, file.base};
  auto fail = [&](const llvm::Twine &reason) {
    diagnostics.report(start, PreprocessorFailed, reason.str());
    return std::nullopt;
  };
  llvm::ErrorOr<std::string> program = findPreprocessor();
  if (!program)
    return fail("`CPP` needs `cpp` or `cc`, and neither is installed\n"
                "On Debian: apt install cpp");

  llvm::SmallString<128> folder;
  if (std::error_code error = fs::createUniqueDirectory("hrc-cpp", folder))
    return fail("cannot make a temporary folder for the preprocessor: " + error.message());
  llvm::scope_exit remove([&] { std::ignore = fs::remove_directories(folder); });
  // One level down, so that `#include "../x"` finds nothing among other temporary files.
  std::string inner = (folder + "/input").str();
  Scratch scratch{inner + "/text", (folder + "/output").str(), (folder + "/errors").str()};
  std::ignore = fs::create_directory(inner);
  if (llvm::Error error = llvm::writeToOutput(scratch.input, [&](llvm::raw_ostream &out) {
        out << input.text() << '\n';
        return llvm::Error::success();
      }))
    return fail("cannot write the preprocessor's input: " + llvm::toString(std::move(error)));

  Outcome outcome = run(commandFor(*program, file, options, scratch), scratch);
  if (outcome == Outcome::TimedOut)
    return fail("the preprocessor took more than the limit of " + llvm::Twine(TimeLimit.count()) +
                " seconds");
  std::string output = contentsOf(scratch.output);
  if (output.size() > MaxFileSize)
    return fail("the preprocessor wrote more than the limit of " + llvm::Twine(MaxFileSize >> 20U) +
                " MiB");
  Origins origins{sources, {{scratch.input, &file}}};
  if (outcome == Outcome::Succeeded)
    return withOrigins(output, file, origins);
  reportErrors(contentsOf(scratch.errors), start, origins, diagnostics);
  return std::nullopt;
}

} // namespace hrc
