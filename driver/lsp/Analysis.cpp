// Compiles a document, and answers from its diagnostics and its resolved names.
#include "driver/lsp/Analysis.h"
#include "driver/Describe.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

namespace hrc::lsp {

using llvm::StringRef;
using llvm::lsp::CompletionItemKind;

Analysis::Analysis(const driver::Settings &settings, std::string uri, StringRef path,
                   llvm::ArrayRef<Buffer> buffers)
    : compilation(settings), uri(std::move(uri)) {
  for (const Buffer &buffer : buffers)
    compilation.sources.overlay(buffer.path, buffer.text.str());
  compilation.loader.keepReferences();
  compilation.checkFile(path);
  module = compilation.root();
  if (!compilation.sources.files().empty())
    file = &compilation.sources.files().front();
}

bool Analysis::dependsOn(StringRef path) const {
  std::string canonical = canonicalPath(path);
  auto isThatFile = [&](const SourceFile &read) { return canonicalPath(read.path) == canonical; };
  return compilation.diagnostics.errorCount() != 0 ||
         llvm::any_of(compilation.sources.files(), isThatFile);
}

json::Value Analysis::locationOf(Span span) const {
  const SourceFile &there = compilation.sources.fileAt(span.begin);
  std::string target = uri;
  if (&there != file)
    target = llvm::cantFail(llvm::lsp::URIForFile::fromFile(canonicalPath(there.path))).uri();
  return json::Object{{"uri", target}, {"range", rangeOf(there, span)}};
}

// ----- Diagnostics -----

Span Analysis::importLeadingTo(const SourceFile &other) const {
  llvm::DenseSet<const ast::Module *> seen;
  for (const ast::Import &import : module ? module->imports : llvm::ArrayRef<ast::Import>())
    for (llvm::SmallVector<const ast::Module *> pending{import.module}; !pending.empty();) {
      const ast::Module *next = pending.pop_back_val();
      if (&compilation.loader.fileOf(*next) == &other)
        return import.span;
      for (const ast::Import &further : next->imports)
        if (seen.insert(further.module).second)
          pending.push_back(further.module);
    }
  return {file->base, file->base};
}

/// One that lies in another file is shown at the import that leads there.
json::Object Analysis::convert(const Diagnostic &diagnostic) const {
  std::string message = diagnostic.message;
  json::Array related;
  auto relate = [&](Span span, const std::string &text) {
    related.push_back(json::Object{{"location", locationOf(span)}, {"message", validText(text)}});
  };
  Span span = diagnostic.span;
  if (span.isValid() && !isHere(span)) {
    relate(span, message);
    message = compilation.sources.describe(span) + ": " + message;
    span = importLeadingTo(compilation.sources.fileAt(span.begin));
  }
  for (const Diagnostic::Note &note : diagnostic.notes) {
    if (note.span.isValid())
      relate(note.span, note.message);
    else
      message += "\n" + note.message;
  }
  bool isError = diagnostic.severity == Severity::Error ||
                 compilation.settings.warnings == driver::Warnings::AreErrors;
  return json::Object{{"range", span.isValid() ? rangeOf(*file, span) : Range()},
                      {"severity", isError ? 1 : 2},
                      {"code", diagnostic.id.str()},
                      {"source", "hrc"},
                      {"message", validText(message)},
                      {"relatedInformation", std::move(related)}};
}

json::Value Analysis::diagnostics() const {
  constexpr size_t MaxDiagnostics = 1000;
  json::Array result;
  llvm::SmallPtrSet<const SourceFile *, 4> faultyImports;
  for (const Diagnostic &diagnostic : compilation.diagnostics.all()) {
    bool isWarning = diagnostic.severity == Severity::Warning;
    bool isShown = !isWarning || compilation.settings.warnings != driver::Warnings::Hide;
    if (diagnostic.span.isValid() && !isHere(diagnostic.span))
      isShown = !isWarning &&
                faultyImports.insert(&compilation.sources.fileAt(diagnostic.span.begin)).second;
    if (isShown && result.size() < MaxDiagnostics)
      result.push_back(convert(diagnostic));
  }
  return result;
}

// ----- Names -----

void Analysis::index() {
  if (std::exchange(isIndexed, true) || !module)
    return;
  uses = usesIn(compilation.elaborated(*module));
  for (const ast::Module *owner : compilation.loader.modules()) {
    auto add = [&](const auto *declaration) -> Entity & {
      Entity &entity = entities[declaration->span.begin] = Entity();
      entity.name = declaration->name;
      entity.span = declaration->span;
      entity.module = owner;
      return entity;
    };
    for (const ast::Value *value : owner->values)
      if (!driver::isGenerated(value->name))
        add(value).value = value;
    for (const ast::TypeDecl *type : owner->types) {
      if (!driver::isGenerated(type->name))
        add(type).type = type;
      for (const ast::Constructor *constructor : type->constructors)
        if (!driver::isGenerated(constructor->name))
          add(constructor).constructor = constructor;
    }
  }
}

std::vector<Token> Analysis::tokensNear(uint32_t offset, Lexicon &lexicon) const {
  auto startsDeclaration = [&](unsigned line) {
    StringRef text = file->lineText(line);
    return !text.empty() && !llvm::isSpace(text.front()) && !text.starts_with("--");
  };
  unsigned first = file->lineOf(offset), end = first + 1;
  while (first > 1 && !startsDeclaration(first))
    --first;
  while (file->lineOffset(end) < file->endOffset() && !startsDeclaration(end))
    ++end;

  Span span{file->lineOffset(first), file->lineOffset(end)};
  SourceFile part("", compilation.sources.text(span).str(), span.begin);
  Diagnostics ignored;
  return lex(part, lexicon, ignored);
}

std::optional<Reference> Analysis::referenceAt(uint32_t offset) const {
  // A cursor just after a name is on it too, unless another name starts there.
  for (uint32_t at : {offset, offset - 1}) {
    auto holds = [&](Span span) { return span.begin <= at && at < span.end; };
    for (const Reference &reference : compilation.loader.references(*module))
      if (holds(reference.use))
        return reference;
    for (const auto &[begin, entity] : entities)
      if (holds(entity.span))
        return Reference{entity.span, entity.span};
    if (const Use *use = useAt(at))
      return Reference{use->span, use->span};
  }
  return guessReferenceAt(offset);
}

/// The top-level name that the token at an offset spells, for a declaration that did not parse.
std::optional<Reference> Analysis::guessReferenceAt(uint32_t offset) const {
  Lexicon lexicon;
  Namespace space = Namespace::Term;
  for (const Token &token : tokensNear(offset, lexicon)) {
    if (llvm::is_contained({TokenKind::DoubleColon, TokenKind::Data, TokenKind::Type}, token.kind))
      space = Namespace::Type;
    else if (token.kind == TokenKind::Equals)
      space = Namespace::Term;
    if (offset < token.span.begin || offset >= token.span.end)
      continue;
    if (const Entity *entity =
            compilation.loader.lookup(*module, space, compilation.sources.text(token.span)))
      return Reference{token.span, entity->span};
  }
  return std::nullopt;
}

const Use *Analysis::useAt(uint32_t offset) const {
  auto after =
      llvm::partition_point(uses, [&](const Use &use) { return use.span.begin <= offset; });
  return after != uses.begin() && offset < after[-1].span.end ? &after[-1] : nullptr;
}

json::Value Analysis::definition(Place place) {
  index();
  std::optional<Reference> reference = module ? referenceAt(offsetOf(*file, place)) : std::nullopt;
  return reference ? json::Value(json::Array{locationOf(reference->definition)}) : nullptr;
}

// ----- Completion -----

static CompletionItemKind completionKindOf(const Entity &entity) {
  if (entity.type)
    return entity.type->asClass ? CompletionItemKind::Class : CompletionItemKind::Struct;
  if (!entity.value)
    return CompletionItemKind::Constructor;
  if (entity.value->role == Role::Method)
    return CompletionItemKind::Method;
  return entity.owner ? CompletionItemKind::Field : CompletionItemKind::Function;
}

json::Value Analysis::completion(Place place) {
  constexpr size_t MaxItems = 500;
  if (!module)
    return nullptr;
  uint32_t offset = offsetOf(*file, place);
  StringRef before = compilation.sources.text({file->lineOffset(file->lineOf(offset)), offset});
  auto isInName = [](char c) {
    return llvm::isAlnum(c) || !llvm::isASCII(c) || c == '_' || c == '\'' || c == '.';
  };
  StringRef prefix = before.take_back(std::find_if_not(before.rbegin(), before.rend(), isInName) -
                                      before.rbegin());
  while (prefix.contains('.') && !llvm::isUpper(prefix.front())) // a composition, as in `f.g`
    prefix = prefix.split('.').second;
  size_t qualifier = prefix.rfind('.') + 1;
  Range replaced =
      rangeOf(*file, {offset - static_cast<uint32_t>(prefix.size() - qualifier), offset});

  json::Array items;
  llvm::StringSet<> offered;
  auto offer = [&](StringRef name, CompletionItemKind kind, const std::string &detail) {
    offered.insert(name);
    items.push_back(
        json::Object{{"label", name.str()},
                     {"kind", static_cast<int>(kind)},
                     {"detail", detail},
                     {"textEdit", json::Object{{"range", replaced}, {"newText", name.str()}}}});
  };
  for (const auto &[name, entity] : compilation.loader.visibleNames(*module))
    if (StringRef(name).starts_with(prefix) && name.size() - entity->name.size() == qualifier &&
        !driver::isGenerated(entity->name) && items.size() < MaxItems)
      offer(entity->name, completionKindOf(*entity), classify(*entity));
  bool isIncomplete = items.size() == MaxItems;
  Lexicon lexicon;
  for (const Token &token : tokensNear(offset, lexicon))
    if (token.kind == TokenKind::Variable && !token.qualifier && token.text().starts_with(prefix) &&
        (offset < token.span.begin || offset > token.span.end) && !offered.contains(token.text()))
      offer(token.text(), CompletionItemKind::Variable, "");
  return json::Object{{"isIncomplete", isIncomplete}, {"items", std::move(items)}};
}

} // namespace hrc::lsp
