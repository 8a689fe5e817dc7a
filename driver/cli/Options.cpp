// The tables of commands and options, which give both the parser and `--help`.
#include "driver/cli/Options.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Process.h"
#include <boost/program_options.hpp>
#include <iomanip>
#include <sstream>

namespace po = boost::program_options;
using Words = std::vector<std::string>;

namespace hrc::driver {
namespace {

struct CommandForm {
  Command command;
  llvm::StringLiteral name, operands;
  size_t least, most;
  llvm::StringLiteral summary;
};

constexpr size_t Any = SIZE_MAX;
constexpr CommandForm Commands[] = {
    {Command::Compile, "", "FILE [-o OUT]", 1, 1, "compile to an executable"},
    {Command::Run, "run", "FILE [ARG...]", 1, Any, "compile and run; options go before FILE"},
    {Command::Check, "check", "FILE...", 1, Any, "type-check and proof-check"},
    {Command::Eval, "eval", "FILE EXPR", 2, 2, "print the value of EXPR in the file's scope"},
    {Command::Explain, "explain", "FILE NAME", 2, 2, "print the derivation of one definition"},
    {Command::Repl, "repl", "[FILE]", 0, 1, "start the interactive prompt"},
    {Command::Lsp, "lsp", "", 0, 0, "start the language server"},
};

struct ProductForm {
  Product product;
  const char *option, *summary;
};

constexpr ProductForm Products[] = {
    {Product::Fomega, "emit-fomega", "print the proof-checked Fω program"},
    {Product::Core, "emit-core", "print the erased and optimised program"},
    {Product::Closures, "emit-closures", "print it with closures and thunks made explicit"},
    {Product::Llvm, "emit-llvm", "print the LLVM IR"},
};

} // namespace

/// An option with a value. It may be repeated, and where only one value makes sense the last wins.
static po::typed_value<Words> *value(const char *name) {
  return po::value<Words>()->value_name(name);
}

static constexpr unsigned HelpWidth = 100;

static po::options_description outputOptions() {
  po::options_description group("Output", HelpWidth);
  auto add = group.add_options();
  add(",o", value("OUT"), "write to OUT; - is standard output");
  add(",O", value("0|1|2"), "how hard to optimise (default 2)");
  add(",l", value("LIB"), "link a C library");
  add(",L", value("DIR"), "look for C libraries in DIR");
  for (const ProductForm &form : Products)
    add(form.option, form.summary);
  add("normalize", "with eval: reduce under lambdas");
  add("normalize-limit", value("N"), "steps that this may take (default 10000000)");
  add("all", "with explain: show abandoned branches too");
  return group;
}

static po::options_description checkingOptions() {
  po::options_description group("Checking", HelpWidth);
  auto add = group.add_options();
  add(",I", value("DIR"), "look for modules in DIR");
  add("rules", value("paper|full"), "the typing rules for FILE (default full)");
  add("search-limit", value("N"), "steps that the search may spend on one definition");
  return group;
}

static po::options_description messageOptions() {
  po::options_description group("Messages", HelpWidth);
  auto add = group.add_options();
  add(",w", "hide warnings");
  add(",W", value("error|all"), "make warnings errors; warn of incomplete matches in Haskell too");
  add("color", value("auto|always|never"), "auto is on a terminal, unless NO_COLOR is set");
  add("diagnostics-format", value("text|json"), "json is one object a line");
  add("help,h", "print this help");
  add("version", "print the version");
  return group;
}

static po::options_description compilerOptions() {
  po::options_description group("Inside the compiler", HelpWidth);
  auto add = group.add_options();
  add("time-passes", "print the time that each step took");
  add("llvm-pipeline", "also run LLVM's whole O2 pipeline");
  add("verify-core", "verify Core after each pass");
  add("print-after", value("PASS|all"), "print Core after a pass, on standard error");
  add("skip-pass", value("PASS"), "leave out a pass");
  return group;
}

static po::options_description allOptions() {
  po::options_description all(HelpWidth);
  all.add(outputOptions()).add(checkingOptions()).add(messageOptions()).add(compilerOptions());
  return all;
}

static std::string synopsis(const CommandForm &form) {
  return llvm::StringRef("hrc " + form.name.str()).rtrim().str() + " " + form.operands.str();
}

std::string helpText() {
  std::ostringstream out;
  out << "hrc compiles .hs, .lhs and .hr programs, and the Fω that it prints for them "
         "(.fw).\n\nUsage:\n";
  for (const CommandForm &form : Commands)
    out << "  " << std::left << std::setw(26) << synopsis(form) << form.summary.str() << '\n';
  out << allOptions()
      << "\nExit status: 0 success, 1 an error in the program, 2 wrong usage, 70 a bug in hrc.\n";
  return out.str();
}

namespace {

/// Reads the values of the options that were given. Like Boost, it throws `po::error`.
struct Given {
  po::variables_map map;

  bool has(const std::string &option) const { return map.contains(option); }

  Words all(const std::string &option) const {
    Words words = has(option) ? map[option].as<Words>() : Words();
    if (llvm::is_contained(words, ""))
      refuse(option, "", "a value");
    return words;
  }

  /// The position of the value among `choices`, or 0 if the option is absent.
  unsigned choice(const std::string &option, llvm::ArrayRef<llvm::StringRef> choices) const {
    unsigned position = 0;
    for (const std::string &word : all(option)) {
      position = llvm::find(choices, word) - choices.begin();
      if (position == choices.size())
        refuse(option, word, llvm::join(choices, " or "));
    }
    return position;
  }

  void readCount(const std::string &option, uint64_t &count) const {
    for (const std::string &word : all(option))
      if (!llvm::to_integer(word, count, 10) || count == 0)
        refuse(option, word, "a positive number");
  }

  void allowOnlyIf(bool allowed, const std::string &option, const std::string &where) const {
    if (has(option) && !allowed)
      throw po::error(spelling(option) + " is only for " + where);
  }

  static std::string spelling(const std::string &option) {
    return (option.front() == '-' ? "`" : "`--") + option + "`";
  }

  [[noreturn]] static void refuse(const std::string &option, const std::string &word,
                                  const std::string &wanted) {
    throw po::error(spelling(option) + " takes " + wanted + ", not `" + word + "`");
  }
};

} // namespace

static bool terminalWantsColor() {
  const char *noColor = getenv("NO_COLOR");
  return !(noColor && *noColor) && llvm::sys::Process::StandardErrHasColors();
}

static Settings readSettings(const Given &given) {
  Settings settings;
  if (given.choice("rules", {"full", "paper"}) == 1)
    settings.search.rules = elab::Rules::Paper;
  given.readCount("search-limit", settings.search.searchLimit);
  given.readCount("normalize-limit", settings.normalizeLimit);
  settings.includes = given.all("-I");
  settings.libraries = given.all("-l");
  settings.libraryFolders = given.all("-L");
  if (given.has("-O"))
    settings.optLevel = given.choice("-O", {"0", "1", "2"});

  given.choice("-W", {"error", "all", "incomplete-patterns"});
  Words wanted = given.all("-W");
  settings.warnsOfIncompleteMatches =
      llvm::any_of(wanted, [](auto &word) { return word != "error"; });
  if (given.has("-w"))
    settings.warnings = Warnings::Hide;
  else if (llvm::is_contained(wanted, "error"))
    settings.warnings = Warnings::AreErrors;
  unsigned color = given.choice("color", {"auto", "always", "never"});
  settings.useColor = color == 0 ? terminalWantsColor() : color == 1;
  settings.useJson = given.choice("diagnostics-format", {"text", "json"}) == 1;

  settings.timePasses = given.has("time-passes");
  settings.wholeLlvmPipeline = given.has("llvm-pipeline");
  settings.verifyCore = given.has("verify-core");
  settings.printAfter = given.all("print-after");
  settings.skippedPasses = given.all("skip-pass");
  return settings;
}

static const CommandForm *commandNamed(llvm::StringRef word) {
  const auto *form = llvm::find_if(Commands, [&](const auto &form) { return form.name == word; });
  return word.empty() || form == std::end(Commands) ? nullptr : form;
}

/// Whether `word` is an option whose value is the next word.
static bool wantsValue(const po::options_description &options, const std::string &word) {
  const po::option_description *option =
      options.find_nothrow(word.starts_with("--") ? word.substr(2) : word, /*approx=*/false);
  return option && option->semantic()->min_tokens() > 0;
}

/// Sets the operands aside, since Boost would take some for options: a negative number, and
/// whatever follows the file of `run`. Gives the other words.
static Words takeOperands(const po::options_description &options, const Words &words,
                          Words &operands) {
  Words rest;
  bool onlyOperands = false;
  for (size_t at = 0; at < words.size(); ++at) {
    const std::string &word = words[at];
    bool isOption = word.size() > 1 && word[0] == '-' && (word[1] == '-' || llvm::isAlpha(word[1]));
    if (onlyOperands || !isOption) {
      operands.push_back(word);
      onlyOperands |= operands.size() == 2 && operands.front() == "run";
    } else if (word == "--") {
      onlyOperands = true;
    } else {
      rest.push_back(word);
      if (!wantsValue(options, word))
        continue;
      if (++at == words.size())
        throw po::error("`" + word + "` needs a value");
      rest.push_back(words[at]);
    }
  }
  return rest;
}

static Given readOptions(const Words &words, Words &operands) {
  namespace style = po::command_line_style;
  po::options_description options = allOptions();
  po::parsed_options parsed = po::command_line_parser(takeOperands(options, words, operands))
                                  .options(options)
                                  .style(style::unix_style & ~style::allow_guessing)
                                  .run();

  // Boost would refuse a flag that is given twice.
  Given given;
  std::set<std::string> flags;
  llvm::erase_if(parsed.options, [&](const po::option &option) {
    return option.value.empty() && !flags.insert(option.string_key).second;
  });
  po::store(parsed, given.map);
  return given;
}

static const CommandForm &takeCommand(Words &operands) {
  if (operands.empty())
    throw po::error("no input file");
  const CommandForm *form = commandNamed(operands.front());
  if (form)
    operands.erase(operands.begin());
  else if (operands.size() > 1 && !llvm::StringRef(operands.front()).contains('.'))
    throw po::error("unknown command `" + operands.front() + "`");
  else
    form = &Commands[0];
  if (operands.size() < form->least || operands.size() > form->most)
    throw po::error(std::string(operands.size() < form->least ? "too few" : "too many") +
                    " arguments; usage: " + synopsis(*form));
  return *form;
}

static Invocation parse(const Words &words) {
  Invocation result;
  Given given = readOptions(words, result.operands);
  if (given.has("help") || result.operands == Words{"help"} || given.has("version")) {
    result.command = given.has("version") ? Command::Version : Command::Help;
    return result;
  }
  result.command = takeCommand(result.operands).command;
  result.settings = readSettings(given);

  given.allowOnlyIf(result.command == Command::Compile, "-o", "`hrc FILE`");
  given.allowOnlyIf(result.command == Command::Eval, "normalize", "`hrc eval`");
  given.allowOnlyIf(result.command == Command::Explain, "all", "`hrc explain`");
  for (const ProductForm &form : Products) {
    given.allowOnlyIf(result.command == Command::Compile && result.product == Product::Executable,
                      form.option, "`hrc FILE`, with no other `--emit` option");
    if (given.has(form.option))
      result.product = form.product;
  }
  if (given.has("-o"))
    result.output = given.all("-o").back();
  result.normalize = given.has("normalize");
  result.showAll = given.has("all");
  return result;
}

llvm::Expected<Invocation> parseCommandLine(const Words &words) {
  try {
    return parse(words);
  } catch (const po::error &error) {
    return llvm::createStringError(llvm::Twine(error.what()));
  }
}

} // namespace hrc::driver
