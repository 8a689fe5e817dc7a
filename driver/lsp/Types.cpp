// The answers that show types: hover, inlay hints, and the action that inserts a signature.
#include "driver/Describe.h"
#include "driver/lsp/Analysis.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::lsp {

using driver::asPrefix;
using llvm::StringRef;

static std::string codeBlock(const std::string &code) { return "```hr\n" + code + "\n```\n"; }

/// Fω numbers its type variables, as in `a0#` and `t1_2#`. The user knows them as `a` and `t1`.
static std::string show(const fw::Type *type) {
  std::string text;
  for (char c : fw::showType(type)) {
    StringRef stem = c == '#' ? StringRef(text).rtrim("0123456789") : StringRef(text);
    if (stem.size() == text.size())
      text += c;
    else
      text.resize(stem.size() - (stem.size() > 1 && stem.ends_with("_")));
  }
  return text;
}

static std::string show(const Instantiation::Choice &choice) {
  return choice.variable.str() + " := " + show(choice.type);
}

std::string Analysis::classify(const Entity &entity) const {
  if (entity.type) {
    const fw::TypeDecl &decl = compilation.elaborated(*entity.type);
    return decl.kind ? driver::showKindOf(decl) : "";
  }
  return driver::showTypeOf(compilation, entity);
}

/// The `-- |` comment above the declaration.
std::string Analysis::documentationOf(const Entity &entity) const {
  uint32_t start = entity.span.begin;
  if (entity.value && entity.value->signature)
    start = std::min(start, entity.value->signature->span.begin);
  const SourceFile &there = compilation.sources.fileAt(start);
  std::string text;
  for (unsigned line = there.lineOf(start) - 1; line > 0 && !entity.constructor; --line) {
    StringRef comment = there.lineText(line).trim();
    if (!comment.consume_front("--"))
      break;
    comment = comment.ltrim();
    bool isFirst = comment.consume_front("|");
    text.insert(0, comment.ltrim().str() + "\n");
    if (isFirst)
      return text;
  }
  return "";
}

json::Value Analysis::hover(Place place) {
  index();
  std::optional<Reference> reference = module ? referenceAt(offsetOf(*file, place)) : std::nullopt;
  if (!reference)
    return nullptr;
  auto found = entities.find(reference->definition.begin);
  const Entity *entity =
      found != entities.end() && found->second.span.end == reference->definition.end
          ? &found->second
          : nullptr;
  const Use *use = useAt(reference->use.begin);
  if (!use && !entity)
    use = useAt(reference->definition.begin); // a local's signature, or a later equation
  std::string type = use ? show(use->type) : entity ? classify(*entity) : "";
  if (type.empty())
    return nullptr;

  std::string name = asPrefix(use ? use->name : entity->name);
  std::string text = codeBlock(name + " :: " + type);
  if (Instantiation instance = use ? instantiationOf(*use, compilation.program) : Instantiation();
      !instance.choices.empty() || !instance.instances.empty()) {
    std::string lines = name + " :: " + show(instance.type);
    for (const Instantiation::Choice &choice : instance.choices)
      lines += "\n  " + show(choice);
    for (const fw::Global *chosen : instance.instances)
      lines += "\n  " + driver::showInstance(*chosen);
    text += "Here:\n" + codeBlock(lines);
  }
  if (entity)
    text += documentationOf(*entity);
  return json::Object{{"contents", json::Object{{"kind", "markdown"}, {"value", validText(text)}}},
                      {"range", rangeOf(*file, reference->use)}};
}

/// An instance for one of these is chosen by written names, where equal types may have others.
static bool isTypeFunction(const fw::Type *type) {
  if (type->form == fw::Type::Form::Lambda)
    return true;
  size_t arguments = 0;
  for (; type->form == fw::Type::Form::App; type = type->left)
    ++arguments;
  const fw::Type *body = type->decl ? type->decl->body : nullptr;
  for (; body && body->form == fw::Type::Form::Lambda; body = body->right)
    if (arguments-- == 0)
      return true;
  return false;
}

json::Value Analysis::inlayHints(Range range) {
  constexpr size_t MaxHints = 2000;
  index();
  json::Array hints;
  Span shown = module ? spanOf(*file, range) : Span();
  for (const Use &use : uses) {
    if (use.arguments.empty() || use.span.end < shown.begin || use.span.end > shown.end ||
        hints.size() == MaxHints)
      continue;
    std::vector<std::string> choices;
    Instantiation instantiation = instantiationOf(use, compilation.program);
    for (const Instantiation::Choice &choice : instantiation.choices)
      if (choice.isRemarkable)
        choices.push_back(show(choice));
    for (const fw::Global *chosen : instantiation.instances)
      if (llvm::any_of(driver::instanceHead(*chosen), isTypeFunction))
        choices.push_back(driver::showInstance(*chosen));
    if (!choices.empty())
      hints.push_back(json::Object{{"position", placeOf(*file, use.span.end)},
                                   {"label", "{" + llvm::join(choices, ", ") + "}"},
                                   {"kind", static_cast<int>(llvm::lsp::InlayHintKind::Type)},
                                   {"paddingLeft", true}});
  }
  return hints;
}

static void collectDecls(const fw::Type *type, llvm::DenseSet<const fw::Type *> &seen,
                         llvm::StringMap<const fw::TypeDecl *> &into, bool &namesClash) {
  if (!type || !seen.insert(type).second)
    return;
  if (type->decl)
    namesClash |= into.try_emplace(type->decl->name, type->decl).first->second != type->decl;
  collectDecls(type->left, seen, into, namesClash);
  collectDecls(type->right, seen, into, namesClash);
}

/// The type as this file has to spell it, with qualifiers. Nothing if it cannot name a part.
std::optional<std::string> Analysis::asSource(const fw::Type *type) const {
  llvm::DenseSet<const fw::Type *> seen;
  llvm::StringMap<const fw::TypeDecl *> decls;
  bool namesClash = false;
  collectDecls(type, seen, decls, namesClash);
  SourceFile shown("", fw::showType(type), 1);
  if (namesClash || StringRef(shown.text).ends_with("..."))
    return std::nullopt;

  llvm::StringMap<std::string> spellings;
  for (const auto &[name, entity] : compilation.loader.visibleNames(*module)) {
    if (!entity->type || decls.lookup(entity->name) != &compilation.elaborated(*entity->type))
      continue;
    std::string &spelling = spellings[entity->name];
    spelling = spelling.empty() || name.size() < spelling.size() ? name : spelling;
  }

  Lexicon lexicon;
  Diagnostics ignored;
  std::string result;
  size_t copied = 0;
  for (const Token &token : lexFomega(shown, lexicon, ignored)) {
    if (!decls.contains(token.text()))
      continue;
    if (!spellings.contains(token.text()))
      return std::nullopt;
    result += StringRef(shown.text).slice(copied, token.span.begin - shown.base);
    result += spellings[token.text()];
    copied = token.span.end - shown.base;
  }
  return result + shown.text.substr(copied);
}

json::Value Analysis::codeActions(Range range) {
  constexpr size_t MaxActions = 20;
  json::Array actions;
  Span chosen = module ? spanOf(*file, range) : Span();
  for (const ast::Value *value : module ? module->values : llvm::ArrayRef<const ast::Value *>()) {
    const fw::Type *type = compilation.elaborated(*value).type;
    Span extent = extentOf(*value);
    if (value->signature || !type || driver::isGenerated(value->name) ||
        chosen.end < extent.begin || chosen.begin > extent.end || actions.size() == MaxActions)
      continue;
    std::optional<std::string> spelling = asSource(type);
    if (!spelling)
      continue;
    std::string signature = asPrefix(value->name) + " :: " + *spelling;
    StringRef indent = file->lineText(file->lineOf(extent.begin)).take_while(llvm::isSpace);
    json::Object edit{{"range", rangeOf(*file, {extent.begin, extent.begin})},
                      {"newText", indent.str() + signature + "\n"}};
    json::Object changes{{uri, json::Array{std::move(edit)}}};
    actions.push_back(json::Object{{"title", "Add signature: " + signature},
                                   {"kind", "quickfix"},
                                   {"edit", json::Object{{"changes", std::move(changes)}}}});
  }
  return actions;
}

} // namespace hrc::lsp
