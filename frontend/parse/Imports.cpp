// Parses imports, and the lists of names in imports and exports.
#include "frontend/parse/Imports.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Terms.h"

namespace hrc::syntax {

/// `x`, `C` or `(+)`, perhaps with a qualifier.
static const Node *parseListedName(Parser &p) {
  if (p.at(Variable) || p.at(Constructor))
    return p.leaf(Form::Name);
  return p.at(LeftParen) && p.ahead(1).qualifier && p.ahead(2).kind == RightParen &&
                 llvm::is_contained({Operator, ConstructorOperator}, p.ahead(1).kind)
             ? parseNameInParens(p)
             : parseDeclaredName(p);
}

static const Node *parseItem(Parser &p) {
  const Token *first = p.next;
  if (p.accept(Module))
    return p.at(Constructor) || p.at(Variable) ? p.make(Form::ModuleItem, first, {}, p.take())
                                               : p.expected("the name of a module");
  if (p.at("pattern") &&
      (p.ahead(1).kind == Constructor || p.ahead(2).kind == ConstructorOperator)) {
    p.take();
    const Node *name = p.at(Constructor) ? p.leaf(Form::Name) : parseNameInParens(p);
    return name ? p.make(Form::PatternItem, first, {}, name->token) : p.expected("a name");
  }
  p.accept(Type);
  const Node *name = parseListedName(p);
  Form form = Form::Item;
  NodeList members;
  if (p.at(LeftParen))
    bracketed(p, [&] {
      do {
        if (p.accept(DotDot))
          form = Form::WholeItem;
        else if (!p.comes(RightParen))
          members.push_back(parseListedName(p));
      } while (p.accept(Comma));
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
  if (p.at("safe") &&
      (p.ahead(1).kind == Constructor || p.ahead(1).literal || p.ahead(1).is("qualified")))
    p.take();
  const Node *qualified = p.at("qualified") ? p.leaf(Form::Name) : nullptr;
  if (p.at(TokenKind::Literal) && p.next->literal->kind == hrc::Literal::Kind::String)
    p.take(); // the package: there is only one library
  const Node *name = moduleName();
  if (!qualified && p.at("qualified"))
    qualified = p.leaf(Form::Name);
  const Node *alias = p.accept("as") ? moduleName() : nullptr;
  const Token *hiding = p.at("hiding") ? p.take() : nullptr;
  const Node *list = hiding || p.at(LeftParen) ? parseItems(p, hiding) : nullptr;
  return p.make(Form::Import, first, {qualified, alias, list}, name->token);
}

} // namespace hrc::syntax
