// Parses `data`, `newtype` and `type` declarations.
#include "frontend/parse/DataTypes.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Terms.h"
#include "frontend/parse/Types.h"

namespace hrc::syntax {

static constexpr DiagnosticKind NoExtension{
    "unsupported-extension", "this needs the extension `{0}`, which hrc does not have"};

// ----- Heads -----

static bool atInfixHead(const Parser &p) {
  return p.at(Variable) ||
         (p.at(LeftParen) && llvm::is_contained({Variable, LeftParen}, p.ahead(1).kind));
}

/// `a + b`, or with more parameters to come `(a + b)`. Returns the name.
static const Node *parseInfixHead(Parser &p, NodeList &binders) {
  const Token *first = p.next;
  const Node *name = nullptr;
  if (p.at(LeftParen) && (p.ahead(1).kind == LeftParen ||
                          !llvm::is_contained({DoubleColon, RightParen}, p.ahead(2).kind))) {
    bracketed(p, [&] { name = p.nested([&] { return parseInfixHead(p, binders); }); });
    return name;
  }
  binders.push_back(parseBinder(p));
  if (!atTypeOperator(p) || p.at(RightArrow)) {
    p.next = first;
    return p.expected("the name of a type, which starts with a capital letter");
  }
  name = parseInfixName(p);
  binders.push_back(parseBinder(p));
  return name;
}

const Node *parseHead(Parser &p) {
  const Token *first = p.next;
  if ((p.at("family") || p.at("instance")) &&
      llvm::is_contained({Constructor, Variable, LeftParen}, p.ahead(1).kind))
    return p.fail(first->span, NoExtension, "TypeFamilies");
  NodeList parts{nullptr};
  const Node *name = atInfixHead(p) ? parseInfixHead(p, parts) : parseDeclaredName(p);
  while ((p.at(Variable) && !atDeriving(p)) || p.at(LeftParen) || p.at(Underscore))
    parts.push_back(parseBinder(p));
  if (p.accept(DoubleColon))
    parts[0] = parseKind(p);
  return p.make(Form::Head, first, parts, name->token);
}

const Node *parseHeadContext(Parser &p, bool isThere) {
  if (!isThere)
    return nullptr;
  const Node *constraints = parseTypeOperators(p);
  p.expect(DoubleArrow, "`=>`");
  return constraints;
}

const Node *parseSynonym(Parser &p) {
  const Token *first = p.take();
  const Node *head = parseHead(p);
  if (head->parts.size() == 1 && head->parts[0] && !p.comes(Equals)) {
    const Node *name = new (p.arena) Node{Form::Name, 0, head->token->span, head->token, {}};
    return p.make(Form::KindSignature, first, {name, head->parts[0]});
  }
  p.expect(Equals, "`=`");
  return p.make(Form::Synonym, first, {head, parseType(p)});
}

// ----- Deriving -----

static bool isStrategy(const Token &token) {
  return token.is("stock") || token.is("newtype") || token.is("anyclass");
}

const Token *parseStrategy(Parser &p) {
  return p.at(Variable) && isStrategy(*p.next) ? p.take() : nullptr;
}

bool atDeriving(const Parser &p) {
  if (!p.at(Variable) || !p.next->is("deriving"))
    return false;
  return !p.dialect.hasCoreRules || p.ahead(1).kind == Constructor || isStrategy(p.ahead(1)) ||
         (p.ahead(1).kind == LeftParen &&
          (p.ahead(2).kind == Constructor || p.ahead(2).kind == RightParen));
}

static void parseDerivingClause(Parser &p, NodeList &classes) {
  p.take();
  const Token *strategy = parseStrategy(p);
  NodeList types;
  if (p.at(LeftParen))
    bracketed(p, [&] {
      if (!p.comes(RightParen))
        commaSeparated(p, types, [&] { return parseType(p); });
    });
  else
    types.push_back(p.at(Constructor) ? p.leaf(Form::Name) : p.expected("the name of a class"));
  const Node *via = p.accept("via") ? parseType(p) : nullptr;
  for (const Node *type : types)
    classes.push_back(p.make(Form::Derived, type->span.begin, {via, type}, strategy));
}

static const Node *parseDeriving(Parser &p) {
  const Token *first = p.next;
  NodeList classes;
  while (atDeriving(p))
    parseDerivingClause(p, classes);
  return p.make(Form::Deriving, first, classes);
}

// ----- Data types -----

const Node *parseData(Parser &p) {
  bool hasContext = firstSeparator(p) == DoubleArrow;
  const Token *keyword = p.take();
  if (const Node *context = parseHeadContext(p, hasContext); context && !p.hasFailed)
    p.file.declarations.push_back(p.make(Form::DataContext, keyword, {context}));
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
