// Reports a name that is unknown or ambiguous, and looks for what was meant: a name that an
// imported module keeps back, one from a library module that is not imported, or a similar one.
#include "frontend/resolve/FirstRelease.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::resolve {

using llvm::StringRef;

static constexpr DiagnosticKind UnknownName{"unknown-name", "unknown {0} `{1}`{2}"};
static constexpr DiagnosticKind AmbiguousName{
    "ambiguous-name", "`{0}` is ambiguous: both `{1}` and `{2}` export one\n"
                      "Write `{3}.{4}` or `{5}.{4}`, or hide one of them in its import."};

/// Names that people bring from other languages, and what stands in their place here.
static constexpr std::pair<llvm::StringLiteral, llvm::StringLiteral> Counterparts[] = {
    {"!=", "/="}, {"%", "mod"}};

static bool swapsNeighbours(StringRef left, StringRef right) {
  auto [inLeft, inRight] = std::mismatch(left.begin(), left.end(), right.begin(), right.end());
  size_t at = inLeft - left.begin();
  return left.size() == right.size() && at + 1 < left.size() && left[at] == right[at + 1] &&
         left[at + 1] == right[at] && left.drop_front(at + 2) == right.drop_front(at + 2);
}

void Suggestion::consider(StringRef candidate) {
  constexpr size_t MaxLength = 100;
  size_t length = wrong.size() - (wrong.rfind('.') + 1); // a shared qualifier is no likeness
  unsigned allowed = std::min<size_t>((length + 1) / 4 + (length > 1 && length < 3), 3);
  if (wrong.size() > MaxLength || candidate == wrong || candidate.ends_with("#"))
    return;
  unsigned distance = swapsNeighbours(wrong, candidate)
                          ? 1
                          : wrong.edit_distance_insensitive(candidate, true, allowed + 1);
  unsigned cost = 2 * distance + (candidate.front() != wrong.front());
  if (distance <= allowed && (cost < bestCost || (cost == bestCost && candidate < best))) {
    best = candidate;
    bestCost = cost;
  }
}

/// Why an imported module that has the name does not supply it, if one has.
static std::optional<Diagnostic::Note> withheld(const ModuleScope &scope, const Token &token,
                                                Key key) {
  for (const ModuleScope::Import &import : scope.imports) {
    if ((token.qualifier && token.qualifier != import.qualifier) ||
        (import.isPrelude && isHiddenFromHaskell(scope, token.text())))
      continue;
    std::string module = "`" + import.from->module.name.str() + "`";
    if (import.table().contains(key))
      return {{{},
               module + " is imported qualified, so write `" + import.qualifier->text.str() + "." +
                   token.text().str() + "`"}};
    if (import.from->exported.contains(key))
      return {{{}, module + " exports it, but the import leaves it out"}};
    if (const Entity *entity = import.from->own.lookup(key); entity && !import.from->isInLibrary)
      return {{entity->span, module + " defines it here, but does not export it"}};
  }
  return std::nullopt;
}

static std::string similarName(const ModuleScope &scope, const Token &token, Namespace space,
                               llvm::ArrayRef<Name> locals) {
  std::string spelling = syntax::spellingOf(token);
  for (auto [foreign, ours] : Counterparts)
    if (spelling == foreign)
      return "; did you mean `" + ours.str() + "`?";
  Suggestion suggestion(spelling);
  for (Name local : locals)
    suggestion.consider(local);
  bool isOperator =
      token.kind == TokenKind::Operator || token.kind == TokenKind::ConstructorOperator;
  bool isTypeVariable = space == Namespace::Type && token.kind == TokenKind::Variable;
  if (isOperator || isTypeVariable)
    return isOperator ? "" : suggestion.text();
  scope.forEachName([&](const Word *qualifier, Key, const Entity &entity) {
    if (spaceOf(entity) == space && qualifier == token.qualifier)
      suggestion.consider(qualifier ? (qualifier->text + "." + entity.name).str()
                                    : entity.name.str());
  });
  return suggestion.text();
}

static std::string importAdvice(const Token &token, const std::vector<std::string> &modules) {
  if (!token.qualifier)
    return "it is exported by `" + llvm::join(modules, "` and `") + "`; add an `import`";
  StringRef qualifier = token.qualifier->text;
  auto fits = [&](StringRef name) { return name.rsplit('.').second.starts_with(qualifier); };
  auto best = llvm::find_if(modules, fits);
  const std::string &module = best == modules.end() ? modules.front() : *best;
  bool isOwnName = llvm::is_contained(modules, qualifier);
  return "add `import qualified " + (isOwnName ? "" : module + " as ") + qualifier.str() + "`";
}

void reportUnknown(const ModuleScope &scope, const Token &token, Namespace space, StringRef what,
                   llvm::ArrayRef<Name> locals, Compilation &compilation) {
  if (scope.excuses(token.word))
    return;
  auto report = [&](StringRef suggestion) -> Diagnostic & {
    return compilation.diagnostics.report(token.span, UnknownName, what, syntax::spellingOf(token),
                                          suggestion);
  };
  if (++compilation.suggestionCount > MaxSuggestions) {
    report("");
    return;
  }
  if (std::optional<Diagnostic::Note> note = withheld(scope, token, keyOf(token.word, space))) {
    report("").notes.push_back(*note);
    return;
  }

  for (const ModuleScope::Import &import : scope.imports) {
    if ((!token.qualifier || token.qualifier == import.qualifier) &&
        compilation.lacks(*import.from, token.text())) {
      report("").note({}, "GHC's `" + import.from->module.name.str() +
                              "` has it, but hrc's library lacks it");
      return;
    }
  }

  Diagnostic &error = report(similarName(scope, token, space, locals));
  bool isImported = false;
  for (const ModuleScope *outer = &scope; outer; outer = outer->extended)
    for (const ModuleScope::Import &import : outer->imports)
      isImported |= import.qualifier == token.qualifier;
  if (isImported)
    return;
  if (token.qualifier)
    error.note({}, "no module is imported as `" + token.qualifier->text.str() + "`");
  std::vector<std::string> modules = compilation.exportersOf(token.text(), space);
  if (isHiddenFromHaskell(scope, token.text()))
    llvm::erase(modules, "Prelude");
  if (!modules.empty())
    error.note({}, importAdvice(token, modules));
}

void reportAmbiguous(const Token &token, const ModuleScope::Found &found,
                     Compilation &compilation) {
  compilation.diagnostics.report(token.span, AmbiguousName, syntax::spellingOf(token),
                                 found.import->from->module.name, found.rival->from->module.name,
                                 found.import->qualifier->text, token.text(),
                                 found.rival->qualifier->text);
}

} // namespace hrc::resolve
