// The outline of a document: its types, classes, instances and values, in the order of the text.
#include "driver/Describe.h"
#include "driver/lsp/Analysis.h"

#include <map>

namespace hrc::lsp {

using llvm::lsp::SymbolKind;

namespace {

struct Symbol {
  std::string name, detail;
  SymbolKind kind;
  Span selection, extent;
  std::vector<Symbol> children = {};

  void cover(Span part) { extent.end = std::max(extent.end, part.end); }
  void adopt(Symbol child) {
    cover(child.extent);
    children.push_back(std::move(child));
  }
};

} // namespace

static json::Object toJson(const Symbol &symbol, const SourceFile &file) {
  json::Array children;
  for (const Symbol &child : symbol.children)
    children.push_back(toJson(child, file));
  return json::Object{{"name", symbol.name},
                      {"detail", symbol.detail},
                      {"kind", static_cast<int>(symbol.kind)},
                      {"range", rangeOf(file, symbol.extent)},
                      {"selectionRange", rangeOf(file, symbol.selection)},
                      {"children", std::move(children)}};
}

Span Analysis::fromLineStart(Span span) const {
  return {file->lineOffset(file->lineOf(span.begin)), span.end};
}

Span Analysis::extentOf(const ast::Value &value) const {
  Span extent = value.span;
  for (Span part :
       {value.signature ? value.signature->span : Span(), value.body ? value.body->span : Span()})
    if (isHere(part))
      extent = {std::min(extent.begin, part.begin), std::max(extent.end, part.end)};
  return fromLineStart(extent);
}

json::Value Analysis::documentSymbols() {
  index();
  if (!module)
    return nullptr;
  auto named = [&](Span name, Span extent, SymbolKind kind) {
    const Entity entity = entities.lookup(name.begin);
    return Symbol{entity.name.str(), classify(entity), kind, name, extent};
  };
  std::map<uint32_t, Symbol> symbols;
  auto add = [&](Symbol symbol) -> Symbol & {
    return symbols.insert_or_assign(symbol.selection.begin, symbol).first->second;
  };

  for (const ast::TypeDecl *type : module->types) {
    if (driver::isGenerated(type->name)) { // it stands for a pattern synonym
      Span name = type->constructors.front()->span;
      add(named(name, fromLineStart(name), SymbolKind::Constructor));
      continue;
    }
    Symbol &symbol = add(named(type->span, fromLineStart(type->span),
                               type->asClass ? SymbolKind::Class
                               : type->body  ? SymbolKind::Interface
                                             : SymbolKind::Struct));
    if (type->body)
      symbol.cover(type->body->span);
    for (const ast::Constructor *constructor : type->constructors)
      if (!type->asClass) {
        symbol.adopt(named(constructor->span, constructor->span, SymbolKind::Constructor));
        symbol.cover(constructor->type->span);
      }
  }
  for (const ast::Instance *instance : module->instances) {
    const fw::Global &dictionary = compilation.elaborated(*instance->dictionary);
    if (instance->isDerived || !dictionary.type)
      continue;
    Symbol &symbol = add({driver::showInstance(dictionary), "", SymbolKind::Object, instance->span,
                          fromLineStart(instance->span)});
    for (auto [value, method] : llvm::zip(instance->methods, instance->owner->methods))
      if (value && value->body && value->body->origin != Origin::Generated)
        symbol.adopt(
            {method.selector->name.str(), "", SymbolKind::Method, value->span, extentOf(*value)});
  }
  for (const ast::Value *value : module->values) {
    bool isField = value->body && value->body->origin == Origin::Generated &&
                   llvm::isa<ast::FunctionExpr>(value->body);
    if (value->role == Role::Method)
      symbols.at(value->owner->decl->span.begin)
          .adopt(named(value->span, value->span, SymbolKind::Method));
    else if (value->role == Role::Default)
      symbols.at(value->owner->decl->span.begin).cover(extentOf(*value));
    else if (!driver::isGenerated(value->name))
      add(named(value->span, isField ? value->span : extentOf(*value),
                isField ? SymbolKind::Field : SymbolKind::Function));
  }

  json::Array result;
  for (const auto &[offset, symbol] : symbols)
    result.push_back(toJson(symbol, *file));
  return result;
}

} // namespace hrc::lsp
