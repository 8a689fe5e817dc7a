// Parses imports, and the lists of names in imports and exports.
#include "frontend/parse/Imports.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"

namespace hrc::syntax {

static const Node *parseItem(Parser &p) {
  const Token *first = p.next;
  if (p.accept(Module))
    return p.at(Constructor) || p.at(Variable) ? p.make(Form::ModuleItem, first, {}, p.take())
                                               : p.expected("the name of a module");
  p.accept(Type);
  const Node *name =
      p.at(Variable) || p.at(Constructor) ? p.leaf(Form::Name) : parseDeclaredName(p);
  Form form = Form::Item;
  NodeList members;
  if (p.at(LeftParen))
    bracketed(p, [&] {
      if (p.accept(DotDot))
        form = Form::WholeItem;
      else if (!p.comes(RightParen))
        commaSeparated(p, members, [&] { return parseDeclaredName(p); });
    });
  return p.make(form, first, members, name->token);
}

const Node *parseItems(Parser &p, const Token *hiding) {
  const Token *first = p.next;
  if (!p.at(LeftParen))
    return p.expected("a list of names in parentheses");
  NodeList parts;
  bracketed(p, [&] {
    do {
      if (!p.comes(Comma) && !p.comes(RightParen))
        parts.push_back(parseItem(p));
    } while (p.comes(Comma) && p.take());
  });
  return p.make(Form::Items, first, parts, hiding);
}

const Node *parseImport(Parser &p) {
  const Token *first = p.take();
  auto moduleName = [&] {
    return p.at(Constructor) || p.at(Variable) ? p.leaf(Form::Name)
                                               : p.expected("the name of a module");
  };
  const Node *qualified = p.at("qualified") ? p.leaf(Form::Name) : nullptr;
  const Node *name = moduleName();
  if (!qualified && p.at("qualified"))
    qualified = p.leaf(Form::Name);
  const Node *alias = p.accept("as") ? moduleName() : nullptr;
  const Token *hiding = p.at("hiding") ? p.take() : nullptr;
  const Node *list = hiding || p.at(LeftParen) ? parseItems(p, hiding) : nullptr;
  return p.make(Form::Import, first, {qualified, alias, list}, name->token);
}

} // namespace hrc::syntax
