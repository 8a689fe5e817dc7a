// The names that the top level of a module can use, and those that it offers to others.
//
// Imports are not copied into one table. A name is looked up in rank order, and the first rank that
// has it decides: the module's own names, its imports, the Prelude, and the scope that it extends.
#pragma once

#include "frontend/Loader.h"
#include "frontend/ast/WiredTable.h"
#include "frontend/parse/Syntax.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::resolve {

using Key = uint32_t;
inline Key keyOf(const Word *word, Namespace space) {
  return word->id * 2 + static_cast<Key>(space);
}

inline Namespace spaceOf(const Entity &entity) {
  return entity.type ? Namespace::Type : Namespace::Term;
}

using Table = llvm::DenseMap<Key, const Entity *>;

struct Compilation;

struct ModuleScope {
  struct Import {
    const ModuleScope *from = nullptr;
    const Word *qualifier = nullptr;
    bool needsQualifier = false, isPrelude = false;
    std::optional<Table> chosen; // if there is a list
    bool listsItsNames = false;  // and that is not after `hiding`

    const Table &table() const { return chosen ? *chosen : from->exported; }
  };

  struct Found {
    const Entity *entity = nullptr;
    const Import *import = nullptr, *rival = nullptr; // with a rival, the name is ambiguous
    bool hidesPrelude = false;
  };

  Found find(const Word *qualifier, Key key) const;
  /// A constructor, field or method of `owner` that is in scope at all, even if only with a
  /// qualifier or under a name that another hides.
  const Entity *findMember(const Word *word, const ast::TypeDecl &owner) const;
  /// Visits every way to name something, also where another name hides it.
  void
  forEachName(llvm::function_ref<void(const Word *qualifier, Key, const Entity &)> visit) const;
  /// Whether an earlier error may be the reason that the word is unknown.
  bool excuses(const Word *word) const;
  bool isBelowPrelude() const { return isInLibrary && module.name.starts_with("Hrc."); }

  ast::Module module;
  const Word *name = nullptr;
  const SourceFile *file = nullptr;
  bool isInLibrary = false; // even if it is named on the command line
  const ModuleScope *extended = nullptr;
  const Compilation *compilation = nullptr;

  Table own, exported;
  std::vector<Import> imports;
  std::vector<const Entity *> exportList;

  syntax::Conventions conventions;
  /// `prog` and `type` fixities belong to a spelling in one file, whatever it names.
  llvm::DenseMap<Key, Fixity> spellingFixities;
  llvm::DenseSet<const Word *> excused;
  bool excusesAll = false;
  std::vector<Reference> references;
};

/// What the modules of one compilation share.
struct Compilation {
  Diagnostics &diagnostics;
  Lexicon lexicon{};
  llvm::BumpPtrAllocator arena{};
  const ModuleScope *base = nullptr; // `wired::Module`
  ast::WiredTable wired{};
  Table punctuation{}; // what `:`, `,` and `~` name unless a file defines them
  const ModuleScope *prelude = nullptr;
  /// The pattern synonyms that some export list attaches to a type, as in `T (.., P)`.
  llvm::DenseMap<const ast::TypeDecl *, llvm::SmallVector<const Word *, 0>> bundled{};
  bool keepsReferences = false;
  unsigned suggestionCount = 0;
  /// The library modules that export a name. It is slow, and only for errors.
  std::function<std::vector<std::string>(Name, Namespace)> exportersOf{};
  /// Whether only GHC's version of a library module exports a name. It too is only for errors.
  std::function<bool(const ModuleScope &, Name)> lacks{};
  /// `Released.M` for the library module `M`, which is loaded on demand. Null if there is none.
  std::function<const ModuleScope *(const ModuleScope &)> releasedOf{};
};

/// Adds the import declaration `node`, whose module is `from`.
void addImport(ModuleScope &scope, const ModuleScope &from, const syntax::Node &node,
               Compilation &compilation);
/// Fills in the exports, from a list or, without one, with all the module's own names.
void addExports(ModuleScope &scope, const syntax::Node *list, Compilation &compilation);
/// Fills in the module and its own names, once it has its imports.
void resolveModule(ModuleScope &scope, const syntax::File &file, syntax::Goal goal,
                   Compilation &compilation);

/// Each search looks at every name, so a file of nothing but mistakes would take quadratic time.
inline constexpr unsigned MaxSuggestions = 100;

/// Keeps the candidate that is most like a misspelt name, if any is close.
class Suggestion {
public:
  explicit Suggestion(llvm::StringRef wrong) : wrong(wrong) {}
  void consider(llvm::StringRef candidate);
  /// `; did you mean ...?`, or nothing.
  std::string text() const { return best.empty() ? "" : "; did you mean `" + best + "`?"; }

private:
  llvm::StringRef wrong;
  std::string best;
  unsigned bestCost = ~0U;
};

/// Reports that `token` names nothing, with what may have been meant. `what` is a noun.
void reportUnknown(const ModuleScope &scope, const Token &token, Namespace space,
                   llvm::StringRef what, llvm::ArrayRef<Name> locals, Compilation &compilation);
void reportAmbiguous(const Token &token, const ModuleScope::Found &found, Compilation &compilation);

} // namespace hrc::resolve
