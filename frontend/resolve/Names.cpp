#include "frontend/resolve/Names.h"
#include "frontend/source/Source.h"

namespace hrc::resolve {

using llvm::StringRef;

static constexpr DiagnosticKind BoundTwice{"bound-twice", "`{0}` is bound twice"};
static constexpr DiagnosticKind BinderHidden{"binder-hidden", "this `{0}` hides the one before it",
                                             Severity::Warning};

ModuleScope::Found findName(Resolver &r, const Token &token, Namespace space) {
  ModuleScope::Found found = r.scope.find(token.qualifier, keyOf(token.word, space));
  if (!found.entity && !token.qualifier)
    found.entity = r.compilation.punctuation.lookup(keyOf(token.word, space));
  return found;
}

const Entity *lookUp(Resolver &r, const Token &token, Namespace space, StringRef what) {
  ModuleScope::Found found = findName(r, token, space);
  if (found.rival) {
    reportAmbiguous(token, found, r.compilation);
    return nullptr;
  }
  if (found.entity) {
    refer(r, token.span, found.entity->span);
    return found.entity;
  }

  constexpr size_t MaxCandidates = 500;
  llvm::SmallVector<Name> candidates;
  auto addAll = [&](auto slots) {
    for (const auto &slot : slots.take_back(token.qualifier ? 0 : MaxCandidates))
      candidates.push_back(slot.word->text);
  };
  space == Namespace::Term ? addAll(r.locals.all()) : addAll(r.typeVars.all());
  reportUnknown(r.scope, token, space, what, candidates, r.compilation);
  return nullptr;
}

void refer(Resolver &r, Span use, Span definition) {
  if (r.compilation.keepsReferences && !r.module.isLibrary)
    r.scope.references.push_back({use, definition});
}

ast::Local *bindLocal(Resolver &r, const Token &token, size_t first) {
  ast::Local *local = r.at(token.span).newLocal(token.text());
  if (const LocalEntry *earlier = r.locals.find(token.word, first))
    r.diagnostics.report(token.span, BoundTwice, token.text())
        .note(earlier->local->span, "it is first bound here");
  else
    r.locals.bind(token.word, {local, std::nullopt});
  return local;
}

void reportHidden(Resolver &r, Name name, Span span) {
  r.diagnostics.report(span, r.dialect.keepsFirstRelease ? BinderHidden : BoundTwice, name);
}

const ast::Expr *makeHole(Resolver &r, Name name, Span span) {
  constexpr size_t MaxLocals = 200; // far more than a message shows
  llvm::SmallVector<const ast::Local *> visible;
  for (const auto &slot : llvm::reverse(r.locals.all().take_back(MaxLocals)))
    if (r.locals.find(slot.word) == &slot.entry)
      visible.push_back(slot.entry.local);
  auto *node = r.at(span).make<ast::HoleExpr>();
  node->name = name;
  node->localsInScope = r.build.copy<const ast::Local *>(visible);
  r.hasHole = true;
  return node;
}

void listImportedValues(Resolver &r) {
  llvm::SetVector<const ast::Value *> imported;
  r.scope.forEachName([&](const Word *qualifier, Key key, const Entity &entity) {
    if (!qualifier && entity.value && entity.module != &r.module &&
        r.scope.find(nullptr, key).entity == &entity)
      imported.insert(entity.value);
  });
  auto sorted = r.build.copy(imported.getArrayRef());
  llvm::sort(sorted, [](const auto *left, const auto *right) { return left->name < right->name; });
  r.module.importedValues = sorted;
}

/// The types that `select` gives for the names in scope, in the order of their declarations.
static llvm::ArrayRef<const ast::TypeDecl *>
typesInScope(Resolver &r, ast::TypeDecl::Form form,
             llvm::function_ref<const ast::TypeDecl *(const Entity &)> select) {
  llvm::SetVector<const ast::TypeDecl *> found;
  r.scope.forEachName([&](const Word *, Key, const Entity &entity) {
    if (const ast::TypeDecl *decl = select(entity); decl && decl->form == form)
      found.insert(decl);
  });
  auto sorted = r.build.copy(found.getArrayRef());
  llvm::sort(sorted, [](auto *left, auto *right) { return left->span.begin < right->span.begin; });
  return sorted;
}

void listTypesInScope(Resolver &r) {
  r.module.synonymsInScope = typesInScope(r, ast::TypeDecl::Form::Synonym,
                                          [](const Entity &entity) { return entity.type; });
  if (r.compilation.wired[WiredType::Coercible])
    r.module.newtypesInScope =
        typesInScope(r, ast::TypeDecl::Form::Newtype, [](const Entity &entity) {
          return entity.constructor ? entity.owner : nullptr;
        });
}

std::string placeOf(const Resolver &r, Span span) {
  const SourceFile &file = *r.scope.file;
  auto lineAndColumn = [&](uint32_t offset) {
    unsigned line = file.lineOf(offset);
    llvm::StringRef before = file.lineText(line).take_front(offset - file.lineOffset(line));
    auto startsCodePoint = [](char byte) { return (byte & 0xC0) != 0x80; };
    return std::pair(std::to_string(line),
                     std::to_string(llvm::count_if(before, startsCodePoint) + 1));
  };
  auto [line, column] = lineAndColumn(span.begin);
  auto [lastLine, lastColumn] = lineAndColumn(span.end - 1);
  if (line != lastLine)
    return file.path + ":(" + line + "," + column + ")-(" + lastLine + "," + lastColumn + ")";
  return file.path + ":" + line + ":" + column + (column == lastColumn ? "" : "-" + lastColumn);
}

} // namespace hrc::resolve
