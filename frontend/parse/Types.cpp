// Parses types and kinds. Constructor declarations are parsed as types too, so `!` and record
// braces are accepted in every type, and the resolver refuses them elsewhere.
#include "frontend/parse/Parser.h"

namespace hrc::syntax {

const Node *Parser::type() {
  const Token *first = next;
  Nodes chain{typeOperand()};
  while (atTypeOperator())
    chain.append({infixName(), typeOperand()});
  const Node *result = chain.size() == 1 ? chain[0] : make(Form::Operators, first, chain);
  if (!accept(DoubleArrow))
    return result;
  return make(Form::Context, first, {result, nested([&] { return type(); })});
}

bool Parser::atTypeOperator() const {
  if (at(Comma))
    return file.conventions.hasTypeComma && !layout.commaSeparates;
  return at(RightArrow) || at(ConstructorOperator) || at(Backquote) ||
         (at(Operator) && !atPrefix("!"));
}

const Node *Parser::typeOperand() {
  allowOffsideOperand();
  if (at(Backslash) || (at(Variable) && next->is("forall")))
    return nested([&] { return quantified(at(Backslash) ? Form::TypeLambda : Form::Forall); });
  const Token *first = next;
  Nodes parts{typeAtom()};
  while (startsTypeAtom())
    parts.push_back(typeAtom());
  return parts.size() == 1 ? parts[0] : make(Form::Apply, first, parts);
}

bool Parser::startsTypeAtom() const {
  switch (peek()) {
  case Variable:
    return !next->is("forall") && !atDeriving();
  case Constructor:
  case Underscore:
  case LeftParen:
  case LeftBracket:
  case LeftBrace:
    return true;
  default:
    return at(Operator) && atPrefix("!");
  }
}

const Node *Parser::typeAtom() {
  if (!startsTypeAtom())
    return expected("a type");
  if (at(Variable) || at(Constructor) || at(Underscore))
    return leaf(at(Underscore) ? Form::Wildcard : Form::Name);
  return nested([&] {
    const Token *first = next;
    if (at(LeftParen))
      return parenthesizedType();
    if (accept(Operator))
      return make(Form::Strict, first, {typeAtom()});
    Nodes parts;
    bracketed([&] {
      if (first->kind == LeftBracket && !comes(RightBracket))
        parts.push_back(type());
      else if (first->kind == LeftBrace && !comes(RightBrace))
        commaSeparated(parts, [&] { return signature(); });
    });
    return make(first->kind == LeftBracket ? Form::List : Form::Fields, first, parts);
  });
}

const Node *Parser::parenthesizedType() {
  if (const Node *name = nameInParens())
    return name;
  const Token *first = next;
  Nodes parts;
  bracketed([&] {
    if (!comes(RightParen))
      commaSeparated(parts, [&] { return type(); });
  });
  return make(parts.size() == 1 ? Form::Paren : Form::Tuple, first, parts);
}

/// Takes `forall` or `\`, the binders and the body.
const Node *Parser::quantified(Form form) {
  const Token *first = take();
  Nodes parts;
  do
    parts.push_back(binder());
  while (at(Variable) || at(LeftParen) || at(Underscore));
  if (comes(Operator) && next->is("."))
    take();
  else
    expected("`.` after the type variables");
  parts.push_back(type());
  return make(form, first, parts);
}

const Node *Parser::binder() {
  auto name = [&] {
    bool isName = (at(Variable) && !next->qualifier) || at(Underscore);
    return isName ? leaf(Form::Name) : expected("a type variable");
  };
  if (!at(LeftParen))
    return name();
  const Token *first = next;
  Nodes parts;
  bracketed([&] {
    parts.push_back(name());
    if (accept(DoubleColon))
      parts.push_back(kind());
  });
  return parts.size() == 1 ? parts[0] : make(Form::Annotated, first, parts);
}

/// `*` is a Name, and an arrow is an Apply of its two sides.
const Node *Parser::kind() {
  const Token *first = next;
  const Node *left = nullptr;
  if (at(LeftParen))
    bracketed([&] { left = nested([&] { return kind(); }); });
  else if (at("*") || at("Type") || at("★") || at("⋆") || at("∗"))
    left = leaf(Form::Name);
  else
    return expected("a kind, such as `*` or `* -> *`");
  if (!accept(RightArrow))
    return left;
  return make(Form::Apply, first, {left, nested([&] { return kind(); })});
}

} // namespace hrc::syntax
