// Turns the names of modules into paths and back, and knows the modules that the library lacks.
#include "frontend/ModuleFiles.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

namespace hrc {

using llvm::StringRef;
namespace path = llvm::sys::path;

std::string fileOfModule(StringRef folder, StringRef module, StringRef extension) {
  llvm::SmallString<256> result(folder);
  for (StringRef part : llvm::split(module, '.'))
    path::append(result, part);
  return (result + extension).str();
}

std::string moduleOfFile(StringRef folder, StringRef file) {
  std::string name = file.drop_front(folder.size()).ltrim('/').rsplit('.').first.str();
  llvm::replace(name, '/', '.');
  return name;
}

std::set<std::string> modulesIn(StringRef folder) {
  constexpr unsigned MaxEntries = 5000;
  std::set<std::string> names;
  std::error_code error;
  folder = folder.empty() ? "." : folder;
  llvm::sys::fs::recursive_directory_iterator entry(folder, error), end;
  for (unsigned count = 0; entry != end && !error && count < MaxEntries;
       entry.increment(error), ++count) {
    if (llvm::is_contained({".hr", ".hs", ".lhs"}, path::extension(entry->path())))
      names.insert(moduleOfFile(folder, entry->path()));
    else if (!llvm::isUpper(path::filename(entry->path()).front()))
      entry.no_push();
  }
  return names;
}

bool isLiterate(StringRef path) { return path.ends_with_insensitive(".lhs"); }

Language languageOfFile(StringRef path) {
  return path.ends_with_insensitive(".hs") || isLiterate(path) ? Language::Haskell : Language::Hr;
}

static bool servesReleasedPrograms(StringRef name) {
  return name.starts_with(HrPrefix) || name.starts_with(ReleasedPrefix);
}

/// Whether the name is `parent`, or that of a module below it.
static bool isWithin(StringRef name, StringRef parent) {
  return name.consume_front(parent) && (name.empty() || name.starts_with("."));
}

Language languageOfLibraryModule(StringRef name) {
  return servesReleasedPrograms(name) || isWithin(name, "Hrc.Structural") ? Language::Hr
                                                                          : Language::Library;
}

bool isBelowPrelude(StringRef name) { return name.starts_with("Hrc."); }

/// The first two export unchecked operations, with which a program could crash.
bool isInternal(StringRef name) {
  return isBelowPrelude(name) || name.ends_with(".Internal") || servesReleasedPrograms(name);
}

using NamePair = std::pair<llvm::StringLiteral, llvm::StringLiteral>;

static constexpr NamePair Haskell98Modules[] = {
    {"Array", "Data.Array"},     {"CPUTime", "System.CPUTime"}, {"Char", "Data.Char"},
    {"Complex", "Data.Complex"}, {"IO", "System.IO"},           {"Directory", "System.Directory"},
    {"Ix", "Data.Ix"},           {"List", "Data.List"},         {"Maybe", "Data.Maybe"},
    {"Monad", "Control.Monad"},  {"Ratio", "Data.Ratio"},       {"System", "System.Environment"}};

/// The first module of each package that a name is within.
static constexpr NamePair Packages[] = {{"Control.Concurrent.Async", "async"},
                                        {"Control.Concurrent.STM", "stm"},
                                        {"Control.Lens", "lens"},
                                        {"Control.Monad.STM", "stm"},
                                        {"Control.Parallel", "parallel"},
                                        {"Data.Aeson", "aeson"},
                                        {"Data.Attoparsec", "attoparsec"},
                                        {"Data.Binary", "binary"},
                                        {"Data.HashMap", "unordered-containers"},
                                        {"Data.HashSet", "unordered-containers"},
                                        {"Data.Hashable", "hashable"},
                                        {"Data.List.Split", "split"},
                                        {"Data.Time", "time"},
                                        {"Data.Vector", "vector"},
                                        {"Language.Haskell.TH", "template-haskell"},
                                        {"Network", "network"},
                                        {"System.FilePath", "filepath"},
                                        {"System.Posix", "unix"},
                                        {"System.Process", "process"},
                                        {"System.Random", "random"},
                                        {"Test.HUnit", "HUnit"},
                                        {"Test.Hspec", "hspec"},
                                        {"Test.QuickCheck", "QuickCheck"},
                                        {"Text.Megaparsec", "megaparsec"},
                                        {"Text.Parsec", "parsec"},
                                        {"Text.ParserCombinators.Parsec", "parsec"}};

std::string explainMissingModule(StringRef name) {
  for (auto [old, present] : Haskell98Modules)
    if (name == old)
      return ("Haskell 98's `" + old + "` is now `" + present + "`").str();
  for (auto [module, package] : Packages)
    if (isWithin(name, module))
      return ("hrc's library lacks this module, which is from the package `" + package + "`").str();
  if (name.starts_with("GHC."))
    return "hrc's library lacks this module, which is GHC's own";
  for (StringRef parent : {"Control.", "Data.", "Debug.", "Foreign", "Numeric.", "System.", "Text.",
                           "Type.", "Unsafe."})
    if (name.starts_with(parent))
      return "hrc's library lacks this module";
  return "";
}

// Each line of the file has a module and then its missing names.
bool lacksName(llvm::StringRef library, llvm::StringRef module, llvm::StringRef name) {
  auto file = llvm::MemoryBuffer::getFile(library + "/missing.txt");
  module.consume_front(HrPrefix);
  return file && llvm::any_of(llvm::split((*file)->getBuffer(), '\n'), [&](llvm::StringRef line) {
           auto [first, rest] = line.split(' ');
           return first == module && llvm::is_contained(llvm::split(rest, ' '), name);
         });
}

} // namespace hrc
