// Parses types and kinds. Constructor declarations are parsed as types too, so `!` and record
// braces are accepted in every type, and the resolver refuses them elsewhere.
#include "frontend/parse/Types.h"
#include "frontend/parse/DataTypes.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Terms.h"

namespace hrc::syntax {

const Node *parseKind(Parser &p) {
  const Token *first = p.next;
  const Node *left = nullptr;
  if (p.at(LeftParen))
    bracketed(p, [&] { left = p.nested([&] { return parseKind(p); }); });
  else if (p.at(Variable) ||
           (!p.at(End) &&
            llvm::is_contained({"*", "Type", "Constraint", "★", "⋆", "∗"}, p.next->text())))
    left = p.leaf(Form::Name);
  else
    return p.expected("a kind, such as `*` or `* -> *`");
  if (!p.accept(RightArrow))
    return left;
  return p.make(Form::Apply, first, {left, p.nested([&] { return parseKind(p); })});
}

const Node *parseBinder(Parser &p) {
  auto name = [&] {
    bool isName = (p.at(Variable) && !p.next->qualifier) || p.at(Underscore);
    return isName ? p.leaf(Form::Name) : p.expected("a type variable");
  };
  if (!p.at(LeftParen))
    return name();
  const Token *first = p.next;
  NodeList parts;
  bracketed(p, [&] {
    parts.push_back(name());
    if (p.accept(DoubleColon))
      parts.push_back(parseKind(p));
  });
  return parts.size() == 1 ? parts[0] : p.make(Form::Annotated, first, parts);
}

/// Takes `forall` or `\`, the binders and the body.
static const Node *parseQuantified(Parser &p, Form form) {
  const Token *first = p.take();
  NodeList parts;
  if (form == Form::TypeLambda || !p.at("."))
    do
      parts.push_back(parseBinder(p));
    while (p.at(Variable) || p.at(LeftParen) || p.at(Underscore));
  if (p.comes(Operator) && p.next->is("."))
    p.take();
  else
    p.expected("`.` after the type variables");
  parts.push_back(parseType(p));
  return p.make(form, first, parts);
}

/// In brackets, a type may have a kind.
static const Node *parseKindedType(Parser &p) {
  const Node *type = parseType(p);
  return p.accept(DoubleColon) ? p.make(Form::Annotated, type->span.begin, {type, parseKind(p)})
                               : type;
}

static const Node *parseParenthesizedType(Parser &p) {
  if (const Node *name = parseNameInParens(p))
    return name;
  const Token *first = p.next;
  NodeList parts;
  bracketed(p, [&] {
    if (!p.comes(RightParen))
      commaSeparated(p, parts, [&] { return parseKindedType(p); });
  });
  return p.make(parts.size() == 1 ? Form::Paren : Form::Tuple, first, parts);
}

/// In Haskell 2010 `forall` may be a type variable, but then no binders and dot follow it.
static bool atForall(const Parser &p) {
  if (!p.at(Variable) || !p.next->is("forall"))
    return false;
  if (p.dialect.hasCoreRules)
    return true;
  const Token *token = p.next + 1;
  for (int brackets = 0; token->kind != End; ++token) {
    brackets += bracketsOpenedBy(*token);
    if (brackets < 0 ||
        (brackets == 0 && !llvm::is_contained({Variable, Underscore, RightParen}, token->kind)) ||
        token->is("forall") || token->column == 1)
      break;
  }
  return token->is(".");
}

/// Whether `!` or `~` marks a field. Haskell 2010 allows any space around `!`.
static bool atFieldMark(const Parser &p) {
  return p.atPrefix("!") || (p.at("!") && !p.dialect.hasCoreRules) ||
         (p.atPrefix("~") && p.dialect.hasStrictData);
}

/// In `deriving via T instance ...`. Elsewhere the core rules let a variable have that name.
static bool endsVia(const Parser &p) {
  return p.next->is("instance") && p.layout.first && p.layout.first->is("deriving");
}

static bool startsTypeAtom(const Parser &p) {
  switch (p.peek()) {
  case Variable:
    return !atForall(p) && !atDeriving(p) && !endsVia(p);
  case Constructor:
  case Underscore:
  case LeftParen:
  case LeftBracket:
  case LeftBrace:
    return true;
  default:
    return p.at(Operator) && atFieldMark(p);
  }
}

const Node *parseTypeAtom(Parser &p) {
  if (!startsTypeAtom(p))
    return p.expected("a type");
  if (p.at(Variable) || p.at(Constructor) || p.at(Underscore))
    return p.leaf(p.at(Underscore) ? Form::Wildcard : Form::Name);
  return p.nested([&] {
    const Token *first = p.next;
    if (p.at(LeftParen))
      return parseParenthesizedType(p);
    if (p.accept(Operator))
      return p.make(first->is("!") ? Form::Strict : Form::Lazy, first, {parseTypeAtom(p)});
    NodeList parts;
    bracketed(p, [&] {
      if (first->kind == LeftBracket && !p.comes(RightBracket))
        parts.push_back(parseType(p));
      else if (first->kind == LeftBrace && !p.comes(RightBrace))
        commaSeparated(p, parts, [&] { return parseSignature(p); });
    });
    return p.make(first->kind == LeftBracket ? Form::List : Form::Fields, first, parts);
  });
}

static const Node *parseTypeOperand(Parser &p) {
  allowOffsideOperand(p);
  if (p.at(Backslash) || atForall(p))
    return p.nested(
        [&] { return parseQuantified(p, p.at(Backslash) ? Form::TypeLambda : Form::Forall); });
  const Token *first = p.next;
  NodeList parts{parseTypeAtom(p)};
  while (startsTypeAtom(p))
    parts.push_back(parseTypeAtom(p));
  return parts.size() == 1 ? parts[0] : p.make(Form::Apply, first, parts);
}

bool atTypeOperator(const Parser &p) {
  if (p.at(Comma))
    return p.file.conventions.hasTypeComma && !p.layout.commaSeparates;
  return p.at(RightArrow) || p.at(ConstructorOperator) || p.at(Backquote) ||
         (p.at(Operator) && !atFieldMark(p));
}

const Node *parseTypeOperators(Parser &p) {
  const Token *first = p.next;
  NodeList chain{parseTypeOperand(p)};
  while (atTypeOperator(p))
    chain.append({parseInfixName(p), parseTypeOperand(p)});
  return chain.size() == 1 ? chain[0] : p.make(Form::Operators, first, chain);
}

/// `=>` binds as `->` does, so in `a -> C b => b` the constraint is what follows the last arrow.
const Node *parseType(Parser &p) {
  const Token *first = p.next;
  const Node *left = parseTypeOperators(p);
  if (!p.at(DoubleArrow))
    return left;
  NodeList chain;
  if (left->is(Form::Operators)) {
    llvm::ArrayRef<const Node *> last = left->parts;
    for (size_t index = 1; index < left->parts.size(); index += 2)
      if ((*left)[index].token->kind == RightArrow)
        last = left->parts.drop_front(index + 1);
    llvm::append_range(chain, left->parts.drop_back(last.size()));
    left = last.size() == 1 ? last[0] : p.make(Form::Operators, last[0]->span.begin, last);
  }
  p.take();
  chain.push_back(
      p.make(Form::Context, left->span.begin, {left, p.nested([&] { return parseType(p); })}));
  return chain.size() == 1 ? chain[0] : p.make(Form::Operators, first, chain);
}

} // namespace hrc::syntax
