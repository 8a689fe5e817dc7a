// Finds the file of each imported module, and runs the lexer, the parser and the resolver on it.
// A module is known by its canonical path, so that it is loaded once however it is reached.
#include "frontend/Loader.h"
#include "frontend/ModuleFiles.h"
#include "frontend/ast/Wired.h"
#include "frontend/resolve/ModuleScope.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Source.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include <deque>
#include <set>

namespace hrc {

using llvm::StringRef;
using resolve::ModuleScope;
using syntax::Goal;
namespace path = llvm::sys::path;

static constexpr DiagnosticKind UnreadableFile{"unreadable-file", "cannot read `{0}`: {1}"};
static constexpr DiagnosticKind UnknownModule{"unknown-module", "cannot find the module `{0}`{1}"};
static constexpr DiagnosticKind MissingLibrary{
    "missing-library", "cannot find the standard library: `{0}` is missing"};
static constexpr DiagnosticKind InternalModule{
    "internal-module", "`{0}` is internal to the standard library, and cannot be imported"};
static constexpr DiagnosticKind ImportCycle{"import-cycle", "modules import each other: {0}"};

static constexpr llvm::StringLiteral Prelude = "Prelude";

namespace {
/// Who asks for a module, which decides where it is looked for.
enum class Importer : uint8_t { Library, Hr, Haskell, Fomega };

struct FoundFile {
  std::string path, module;
  bool isInLibrary;
};
} // namespace

struct Loader::State {
  State(SourceManager &sources, Diagnostics &diagnostics, SearchPaths paths)
      : sources(sources), diagnostics(diagnostics), paths(std::move(paths)),
        libraryRoot(canonicalPath(this->paths.library) + "/"), compilation{diagnostics} {
    compilation.exportersOf = [this](Name name, Namespace space) {
      return exportersOf(name, space);
    };
    compilation.lacks = [this](const ModuleScope &scope, Name name) {
      return scope.isInLibrary && lacksName(this->paths.library, scope.module.name, name);
    };
    compilation.releasedOf = [this](const ModuleScope &scope) {
      return scope.isInLibrary ? importReleased(scope.module.name) : nullptr;
    };
  }

  struct Request {
    const SourceFile &file;
    std::string name{}; // if empty, the file's header decides
    bool isInLibrary = false, isRoot = false;
    const ModuleScope *extended = nullptr;
    Goal goal = Goal::Module;
    bool isGeneral = false;
  };

  const ModuleScope *loadRoot(const SourceFile &file);
  const ModuleScope *extend(const ast::Module &base, StringRef name, StringRef text, Goal goal,
                            bool isGeneral = false);
  const ModuleScope *import(StringRef name, Span span, Importer importer);
  const ModuleScope *importReleased(StringRef name);
  std::vector<std::string> programFolders(Importer importer) const;
  std::optional<FoundFile> find(StringRef name, Importer importer) const;
  PreparedFile prepareText(const Request &request);
  bool loadBase();
  void addProgramFolder(const ModuleScope &root);
  const SourceFile *open(StringRef file, Span span);
  const ModuleScope *compile(const Request &request);
  void addImports(ModuleScope &scope, const syntax::File &file);
  void reportUnknownModule(StringRef name, Span span, Importer importer);
  void reportCycle(const ModuleScope &first, Span span);
  std::vector<std::string> exportersOf(Name name, Namespace space);

  SourceManager &sources;
  Diagnostics &diagnostics;
  SearchPaths paths;
  std::string libraryRoot, rootFolder;
  bool isRootHaskell = false;
  resolve::Compilation compilation;

  std::deque<ModuleScope> allScopes;
  std::vector<const ModuleScope *> scopes; // the finished ones, by the module's index
  std::vector<const ast::Module *> modules;
  llvm::StringMap<const ModuleScope *> byPath, libraryByName;
  std::vector<const ModuleScope *> unfinished; // each imports the next

  /// A second loader for the whole library, which only `exportersOf` looks into.
  struct Index {
    SourceManager sources;
    Diagnostics diagnostics;
    std::unique_ptr<State> state;
  };
  std::unique_ptr<Index> index;
};

// ----- Finding modules -----

const SourceFile *Loader::State::open(StringRef file, Span span) {
  llvm::Expected<const SourceFile &> opened = sources.open(file);
  if (opened)
    return &*opened;
  std::string reason = llvm::toString(opened.takeError());
  reason.front() = llvm::toLower(reason.front());
  diagnostics.report(span, UnreadableFile, file, reason);
  return nullptr;
}

bool Loader::State::loadBase() {
  return compilation.base || import(wired::Module, {}, Importer::Library);
}

const ModuleScope *Loader::State::loadRoot(const SourceFile &file) {
  rootFolder = path::parent_path(file.path);
  isRootHaskell = languageOfFile(file.path) == Language::Haskell;
  Request request{file};
  request.isRoot = true;
  std::string canonical = canonicalPath(file.path);
  if (StringRef(canonical).starts_with(libraryRoot) && StringRef(canonical).ends_with(".hr")) {
    request.name = moduleOfFile(libraryRoot, canonical);
    request.isInLibrary = true;
  }
  bool isBase = request.name == wired::Module && !compilation.base;
  return isBase || loadBase() ? compile(request) : nullptr;
}

/// A module `A.B` that is checked on its own finds its imports where its program would.
void Loader::State::addProgramFolder(const ModuleScope &root) {
  std::string file = canonicalPath(root.file->path),
              suffix = fileOfModule("/", root.module.name, path::extension(file));
  if (root.module.name.contains('.') && StringRef(file).ends_with(suffix))
    paths.includes.push_back(file.substr(0, file.size() - suffix.size() + 1));
}

std::vector<std::string> Loader::State::programFolders(Importer importer) const {
  if (importer == Importer::Library)
    return {};
  std::vector<std::string> folders{rootFolder};
  llvm::append_range(folders, paths.includes);
  return folders;
}

/// A `.hr` program looks for Haskell files last, so that a stray one never changes its meaning.
std::optional<FoundFile> Loader::State::find(StringRef name, Importer importer) const {
  std::vector<FoundFile> candidates;
  auto addProgramFiles = [&](std::initializer_list<StringRef> extensions) {
    for (const std::string &folder : programFolders(importer))
      for (StringRef extension : extensions)
        candidates.push_back({fileOfModule(folder, name, extension), name.str(), false});
  };
  auto addLibraryFile = [&](const std::string &module) {
    candidates.push_back({fileOfModule(paths.library, module), module, true});
  };
  isRootHaskell ? addProgramFiles({".hs", ".lhs", ".hr"}) : addProgramFiles({".hr"});
  if (importer == Importer::Hr)
    addLibraryFile((HrPrefix + name).str());
  addLibraryFile(name.str());
  if (!isRootHaskell)
    addProgramFiles({".hs", ".lhs"});
  for (FoundFile &candidate : candidates)
    if (sources.exists(candidate.path))
      return std::move(candidate);
  return std::nullopt;
}

const ModuleScope *Loader::State::import(StringRef name, Span span, Importer importer) {
  bool isFromLibrary = importer == Importer::Library;
  if (const ModuleScope *known = isFromLibrary ? libraryByName.lookup(name) : nullptr)
    return known;
  std::optional<FoundFile> found = find(name, importer);
  if (!found) {
    reportUnknownModule(name, span, importer);
    return nullptr;
  }
  std::string canonical = canonicalPath(found->path);
  bool isInLibrary = found->isInLibrary || StringRef(canonical).starts_with(libraryRoot);
  bool isOpen = isFromLibrary || (importer == Importer::Fomega && name.starts_with(HrPrefix));
  if (isInLibrary && !isOpen && isInternal(name)) {
    diagnostics.report(span, InternalModule, name);
    return nullptr;
  }
  if (const ModuleScope *known = byPath.lookup(canonical)) {
    if (!llvm::is_contained(unfinished, known))
      return known;
    reportCycle(*known, span);
    return nullptr;
  }
  const SourceFile *source = open(found->path, span);
  return source ? compile({*source, found->module, isInLibrary}) : nullptr;
}

const ModuleScope *Loader::State::importReleased(StringRef name) {
  name.consume_front(HrPrefix); // `Hr.M` continues the released `M`
  std::string released = (ReleasedPrefix + name).str();
  if (const ModuleScope *known = libraryByName.lookup(released))
    return known;
  std::string file = fileOfModule(paths.library, released);
  // It may be the one that asks, or import that one.
  return sources.exists(file) && !byPath.contains(canonicalPath(file))
             ? import(released, {}, Importer::Library)
             : nullptr;
}

void Loader::State::reportUnknownModule(StringRef name, Span span, Importer importer) {
  if (!span.isValid()) {
    diagnostics.report(span, MissingLibrary, fileOfModule(paths.library, name));
    return;
  }
  std::vector<std::string> folders = programFolders(importer), places;
  for (const std::string &folder : folders)
    places.push_back("`" + fileOfModule(folder, name, isRootHaskell ? ".hs" : ".hr") + "`");
  folders.push_back(paths.library);
  resolve::Suggestion suggestion(name);
  if (++compilation.suggestionCount <= resolve::MaxSuggestions)
    for (const std::string &folder : folders)
      for (const std::string &candidate : modulesIn(folder))
        if (!isInternal(candidate))
          suggestion.consider(candidate);
  Diagnostic &error = diagnostics.report(span, UnknownModule, name, suggestion.text());
  std::string reason = suggestion.text().empty() ? explainMissingModule(name) : "";
  if (!places.empty())
    error.note({}, (reason.empty() ? "it is not in the standard library" : reason) +
                       ", and there is no " + llvm::join(places, " or "));
}

void Loader::State::reportCycle(const ModuleScope &first, Span span) {
  std::string chain;
  for (const auto *scope = llvm::find(llvm::ArrayRef(unfinished), &first);
       scope != unfinished.data() + unfinished.size(); ++scope)
    chain += "`" + (*scope)->module.name.str() + "` imports ";
  diagnostics.report(span, ImportCycle, chain + "`" + first.module.name.str() + "`");
}

std::vector<std::string> Loader::State::exportersOf(Name name, Namespace space) {
  if (!index) {
    index = std::make_unique<Index>();
    index->state = std::make_unique<State>(index->sources, index->diagnostics, paths);
    index->state->compilation.exportersOf = [](Name, Namespace) {
      return std::vector<std::string>();
    };
    if (index->state->loadBase())
      for (const std::string &module : modulesIn(paths.library))
        if (!isInternal(module))
          index->state->import(module, {}, Importer::Library);
  }
  std::set<std::string> names;
  resolve::Key key = resolve::keyOf(index->state->compilation.lexicon.word(name), space);
  for (const ModuleScope *scope : index->state->scopes)
    if (!isInternal(scope->module.name) && scope->exported.contains(key))
      names.insert(scope->module.name.str());
  // GHC's own modules mostly repeat the usual ones.
  auto isGhcs = [](StringRef module) { return module.starts_with("GHC."); };
  if (!llvm::all_of(names, isGhcs))
    std::erase_if(names, isGhcs);
  return {names.begin(), names.end()};
}

// ----- Compiling one -----

void Loader::State::addImports(ModuleScope &scope, const syntax::File &file) {
  std::vector<ast::Import> written;
  if (scope.extended)
    written.push_back({&scope.extended->module, {}});

  StringRef name = scope.module.name;
  if (!scope.extended && !(scope.isInLibrary && (isBelowPrelude(name) || name == Prelude))) {
    // Loaded even if it is not imported, since sugar and erasure rely on the modules behind it.
    const ModuleScope *prelude = import(Prelude, {}, Importer::Library);
    scope.excusesAll |= !prelude;
    auto namesPrelude = [](const syntax::Node *node) { return node->token->is(Prelude); };
    if (prelude && scope.module.dialect.hasImplicitPrelude &&
        llvm::none_of(file.imports, namesPrelude))
      scope.imports.push_back({prelude, prelude->name, false, /*isPrelude=*/true, std::nullopt});
  }

  Importer importer = scope.isInLibrary                        ? Importer::Library
                      : scope.module.dialect.keepsFirstRelease ? Importer::Hr
                                                               : Importer::Haskell;
  for (const syntax::Node *node : file.imports) {
    const Token &token = *node->token;
    const ModuleScope *from = import(syntax::spellingOf(token), token.span, importer);
    scope.excusesAll |= !from;
    if (!from)
      continue;
    written.push_back({&from->module, node->span});
    scope.references.push_back({token.span, {from->file->base, from->file->base}});
    resolve::addImport(scope, *from, *node, compilation);
  }
  scope.module.imports = llvm::ArrayRef(written).copy(compilation.arena);
}

PreparedFile Loader::State::prepareText(const Request &request) {
  const SourceFile &file = request.file;
  if (request.extended) {
    Dialect dialect = request.extended->module.dialect;
    dialect.hasExtendedDefaults = true;
    dialect.hasMonomorphismRestriction &= !request.isGeneral;
    return {ProgramText(file), dialect};
  }
  Language language =
      request.isInLibrary ? languageOfLibraryModule(request.name) : languageOfFile(file.path);
  return prepare(file, language, isLiterate(file.path), paths.includes, sources, diagnostics);
}

const ModuleScope *Loader::State::compile(const Request &request) {
  ModuleScope &scope = allScopes.emplace_back();
  scope.file = &request.file;
  scope.isInLibrary = request.isInLibrary;
  scope.extended = request.extended;
  if (scope.extended) {
    scope.conventions = scope.extended->conventions;
    scope.spellingFixities = scope.extended->spellingFixities;
  } else {
    byPath[canonicalPath(request.file.path)] = &scope;
  }
  if (!compilation.base)
    compilation.base = &scope;

  auto [text, dialect, hasFailed] = prepareText(request);
  scope.module.dialect = dialect;
  llvm::BumpPtrAllocator nodes;
  syntax::File file =
      syntax::parse(lex(text, dialect, compilation.lexicon, diagnostics), request.goal, dialect,
                    scope.conventions, compilation.lexicon, nodes, diagnostics);
  scope.conventions = file.conventions;
  scope.excused = std::move(file.excused);
  scope.excusesAll = file.excusesAll || hasFailed;
  scope.name = compilation.lexicon.word(!request.name.empty() ? request.name
                                        : file.name           ? syntax::spellingOf(*file.name)
                                                              : "Main");
  scope.module.name = scope.name->text;
  scope.module.isLibrary = request.isInLibrary && !request.isRoot;

  if (request.isRoot)
    addProgramFolder(scope);
  unfinished.push_back(&scope);
  addImports(scope, file);
  unfinished.pop_back();
  resolve::resolveModule(scope, file, request.goal, compilation);
  resolve::addExports(scope, file.exports, compilation);

  scope.module.index = scopes.size();
  scopes.push_back(&scope);
  modules.push_back(&scope.module);
  if (scope.isInLibrary)
    libraryByName[scope.module.name] = &scope;
  return &scope;
}

const ModuleScope *Loader::State::extend(const ast::Module &base, StringRef name, StringRef text,
                                         Goal goal, bool isGeneral) {
  Request request{sources.add(name, text), "Input" + std::to_string(scopes.size())};
  request.extended = scopes[base.index];
  request.goal = goal;
  request.isGeneral = isGeneral;
  return compile(request);
}

// ----- The interface -----

static const ast::Module *moduleOf(const ModuleScope *scope) {
  return scope ? &scope->module : nullptr;
}

Loader::Loader(SourceManager &sources, Diagnostics &diagnostics, SearchPaths paths)
    : state(std::make_unique<State>(sources, diagnostics, std::move(paths))) {}

Loader::~Loader() = default;

const ast::Module *Loader::loadFile(StringRef path) {
  const SourceFile *file = state->open(path, {});
  return file ? moduleOf(state->loadRoot(*file)) : nullptr;
}

const ast::Module *Loader::loadText(StringRef name, StringRef text) {
  return moduleOf(state->loadRoot(state->sources.add(name, text)));
}

const ast::Module *Loader::loadImport(Name name, Span span, StringRef importer) {
  state->rootFolder = path::parent_path(importer);
  // No program asks without a span: the compiler does, for the library modules that it relies on.
  bool isForCompiler = name == Prelude || (!span.isValid() && isBelowPrelude(name));
  Importer asker = isForCompiler ? Importer::Library : Importer::Fomega;
  return state->loadBase() ? moduleOf(state->import(name, span, asker)) : nullptr;
}

const ast::Module *Loader::loadReleased(Name name) {
  return state->loadBase() ? moduleOf(state->importReleased(name)) : nullptr;
}

const ast::Module *Loader::extend(const ast::Module &base, StringRef name, StringRef text) {
  return moduleOf(state->extend(base, name, text, Goal::Module));
}

const ast::Module *Loader::extendWithExpression(const ast::Module &base, StringRef name,
                                                StringRef text, bool isGeneral) {
  return moduleOf(state->extend(base, name, text, Goal::Expression, isGeneral));
}

const ast::Module *Loader::extendWithType(const ast::Module &base, StringRef name, StringRef text) {
  return moduleOf(state->extend(base, name, text, Goal::Type));
}

llvm::ArrayRef<const ast::Module *> Loader::modules() const { return state->modules; }

const SourceFile &Loader::fileOf(const ast::Module &module) const {
  return *state->scopes[module.index]->file;
}

llvm::ArrayRef<const Entity *> Loader::exports(const ast::Module &module) const {
  return state->scopes[module.index]->exportList;
}

static const Entity *usable(const ModuleScope::Found &found) {
  const Entity *entity = found.rival ? nullptr : found.entity;
  return entity && (entity->value || entity->constructor || entity->type) ? entity : nullptr;
}

const Entity *Loader::lookup(const ast::Module &module, Namespace space, StringRef name) const {
  SourceFile file("", name.str(), 1);
  Diagnostics ignored;
  std::vector<Token> tokens = lex(file, state->compilation.lexicon, ignored);
  if (tokens.size() != 2 || !tokens[0].word)
    return nullptr;
  return usable(state->scopes[module.index]->find(tokens[0].qualifier,
                                                  resolve::keyOf(tokens[0].word, space)));
}

std::vector<Loader::Visible> Loader::visibleNames(const ast::Module &module) const {
  const ModuleScope &scope = *state->scopes[module.index];
  std::vector<Visible> names;
  scope.forEachName([&](const Word *qualifier, resolve::Key key, const Entity &entity) {
    if (usable(scope.find(qualifier, key)) == &entity)
      names.push_back(
          {(qualifier ? qualifier->text.str() + "." : "") + entity.name.str(), &entity});
  });
  auto order = [](const Visible &visible) {
    return std::pair<StringRef, Namespace>(visible.name, resolve::spaceOf(*visible.entity));
  };
  llvm::sort(names, [&](const Visible &a, const Visible &b) { return order(a) < order(b); });
  names.erase(llvm::unique(names, [&](auto &a, auto &b) { return order(a) == order(b); }),
              names.end());
  return names;
}

void Loader::keepReferences() { state->compilation.keepsReferences = true; }

llvm::ArrayRef<Reference> Loader::references(const ast::Module &module) const {
  return state->scopes[module.index]->references;
}

bool startsDeclaration(StringRef text) {
  SourceFile file("", text.str(), 1);
  Lexicon lexicon;
  Diagnostics ignored;
  return syntax::startsDeclaration(lex(file, lexicon, ignored));
}

} // namespace hrc
