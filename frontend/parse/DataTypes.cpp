// Parses `data`, `newtype` and `type` declarations.
#include "frontend/parse/DataTypes.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Terms.h"
#include "frontend/parse/Types.h"

namespace hrc::syntax {

/// `T a b`, `(+) a b` or `a + b`, and perhaps a kind.
static const Node *parseHead(Parser &p) {
  const Token *first = p.next;
  NodeList parts{nullptr};
  const Node *name = nullptr;
  bool isInfix = p.at(Variable) || (p.at(LeftParen) && p.ahead(1).kind == Variable);
  if (isInfix) {
    parts.push_back(parseBinder(p));
    if (!atTypeOperator(p) || p.at(RightArrow)) {
      p.next = first;
      return p.expected("the name of a type, which starts with a capital letter");
    }
    name = parseInfixName(p);
  } else {
    name = parseDeclaredName(p);
  }
  while ((p.at(Variable) && !atDeriving(p)) || p.at(LeftParen) || p.at(Underscore))
    parts.push_back(parseBinder(p));
  if (p.accept(DoubleColon))
    parts[0] = parseKind(p);
  return p.make(Form::Head, first, parts, name->token);
}

const Node *parseSynonym(Parser &p) {
  const Token *first = p.take();
  const Node *left = parseHead(p);
  p.expect(Equals, "`=`");
  return p.make(Form::Synonym, first, {left, parseType(p)});
}

bool atDeriving(const Parser &p) {
  return p.at(Variable) && p.next->is("deriving") &&
         (p.ahead(1).kind == Constructor ||
          (p.ahead(1).kind == LeftParen &&
           (p.ahead(2).kind == Constructor || p.ahead(2).kind == RightParen)));
}

static const Node *parseDeriving(Parser &p) {
  const Token *first = p.take();
  NodeList classes;
  auto name = [&] {
    return p.at(Constructor) ? p.leaf(Form::Name) : p.expected("the name of a class");
  };
  if (p.at(LeftParen))
    bracketed(p, [&] {
      if (!p.comes(RightParen))
        commaSeparated(p, classes, name);
    });
  else
    classes.push_back(name());
  return p.make(Form::Deriving, first, classes);
}

const Node *parseData(Parser &p) {
  bool hasContext = firstSeparator(p) == DoubleArrow;
  const Token *keyword = p.take();
  if (hasContext) { // it means no more than a `deriving` does
    p.file.declarations.push_back(p.make(Form::Deriving, keyword, {parseTypeOperand(p)}));
    p.expect(DoubleArrow, "`=>`");
  }
  NodeList parts{parseHead(p), nullptr};
  if (p.accept(Equals)) {
    do {
      const Token *first = p.next;
      parts.push_back(p.make(Form::Constructor, first, {parseType(p)}));
    } while (p.accept(Bar));
  } else if (p.accept(Where)) {
    parseBlock(p, {.mayBeEmpty = true, .takesOperators = true}, parts, [&] {
      return p.at(Variable) ? p.expected("a constructor, which starts with a capital letter")
                            : parseSignature(p);
    });
  }
  if (atDeriving(p))
    parts[1] = parseDeriving(p);
  return p.make(Form::Data, keyword, parts, keyword);
}

} // namespace hrc::syntax
