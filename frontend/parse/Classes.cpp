// Parses `class`, `instance`, `deriving instance` and `default` declarations.
#include "frontend/parse/Classes.h"
#include "frontend/parse/DataTypes.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Types.h"

namespace hrc::syntax {

static constexpr DiagnosticKind AssociatedType{
    "unsupported-extension",
    "a type in a class or an instance needs the extension `TypeFamilies`, which hrc does not have\n"
    "Make it a parameter of the class, with a functional dependency: `class C a t | a -> t`."};

static const Node *parseMember(Parser &p) {
  const Token *first = p.next;
  if (!p.at("default") || atSignature(p))
    return parseDeclaration(p);
  p.take();
  if (atSignature(p))
    return p.make(Form::DefaultSignature, first, {parseSignature(p)});
  p.next = first;
  return parseDeclaration(p);
}

static void parseMembers(Parser &p, NodeList &into) {
  if (!p.accept(Where))
    return;
  parseBlock(p, {.mayBeEmpty = true}, into, [&] { return parseMember(p); });
  if ((p.at(Type) || p.at(Data)) && p.next->column > p.margin)
    p.fail(p.next->span, AssociatedType);
}

static const Node *parseVariables(Parser &p) {
  const Token *first = p.next;
  NodeList names;
  while (p.at(Variable))
    names.push_back(p.leaf(Form::Name));
  return p.make(Form::List, first, names);
}

static const Node *parseDependencies(Parser &p) {
  const Token *bar = p.take();
  NodeList dependencies;
  commaSeparated(p, dependencies, [&] {
    const Token *first = p.next;
    const Node *from = parseVariables(p);
    p.expect(RightArrow, "`->` in the dependency");
    return p.make(Form::Dependency, first, {from, parseVariables(p)});
  });
  return p.make(Form::List, bar, dependencies);
}

const Node *parseClass(Parser &p) {
  bool hasContext = firstSeparator(p) == DoubleArrow;
  const Token *first = p.take();
  const Node *context = parseHeadContext(p, hasContext);
  NodeList parts{parseHead(p), context};
  parts.push_back(p.at(Bar) ? parseDependencies(p) : nullptr);
  parseMembers(p, parts);
  return p.make(Form::Class, first, parts);
}

/// Takes `instance`, and returns the pragma after it, or the one that an extension implies.
static const Token *parseOverlap(Parser &p) {
  const Token *keyword = p.next;
  if (!p.accept("instance"))
    p.expected("`instance`");
  if (p.at(Pragma))
    return p.take();
  if (p.dialect.hasIncoherentInstances)
    return p.implied("INCOHERENT", *keyword);
  return p.dialect.hasOverlappingInstances ? p.implied("OVERLAPS", *keyword) : nullptr;
}

const Node *parseInstance(Parser &p) {
  const Token *first = p.next;
  const Token *pragma = parseOverlap(p);
  NodeList parts{parseType(p)};
  parseMembers(p, parts);
  return p.make(Form::Instance, first, parts, pragma);
}

const Node *parseStandaloneDeriving(Parser &p) {
  const Token *first = p.take();
  const Token *strategy = parseStrategy(p);
  const Node *via = p.accept("via") ? parseType(p) : nullptr;
  const Token *pragma = parseOverlap(p);
  const Node *type = parseType(p);
  const Node *derived = p.make(Form::Derived, type->span.begin, {via, type}, strategy);
  return p.make(Form::StandaloneDeriving, first, {derived}, pragma);
}

const Node *parseDefault(Parser &p) {
  const Token *first = p.take();
  if (!p.at(LeftParen))
    return p.expected("a list of types in parentheses");
  NodeList types;
  bracketed(p, [&] {
    p.layout.commaSeparates = true;
    if (!p.comes(RightParen))
      commaSeparated(p, types, [&] { return parseType(p); });
  });
  return p.make(Form::Default, first, types);
}

} // namespace hrc::syntax
