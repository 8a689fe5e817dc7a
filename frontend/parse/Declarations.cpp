// Parses the declarations of values, which may stand at the top level or in a block.
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Terms.h"
#include "frontend/parse/Types.h"

namespace hrc::syntax {

using llvm::StringRef;

static constexpr DiagnosticKind QualifiedDefinition{
    "qualified-definition", "`{0}` has a qualifier, so it cannot be defined here"};
static constexpr DiagnosticKind MissingEquals{
    "missing-equals", "this is not a declaration: it has neither `=` nor `::`{0}"};
static constexpr DiagnosticKind BareArgumentPattern{
    "bare-argument-pattern",
    "as an argument of `{0}`, a pattern with `{1}` must be in parentheses"};
static constexpr DiagnosticKind OtherBuilder{
    "other-builder", "the `where` of the pattern synonym `{0}` holds only equations for `{0}`"};

bool atSignature(const Parser &p) {
  for (size_t index = 0;; ++index) {
    TokenKind kind = p.ahead(index).kind;
    if (kind == Variable || kind == Constructor)
      index += 1;
    else if (kind == LeftParen && p.ahead(index + 2).kind == RightParen)
      index += 3;
    else
      return false;
    if (p.ahead(index).kind != Comma)
      return p.ahead(index).kind == DoubleColon;
  }
}

const Node *parseDeclaredName(Parser &p) {
  const Node *name = nullptr;
  if (p.at(Variable) || p.at(Constructor))
    name = p.leaf(Form::Name);
  else if (p.at(LeftParen) && p.ahead(1).kind != RightArrow)
    name = parseNameInParens(p);
  if (!name || !name->is(Form::Name))
    return p.expected("a name");
  if (name->token->qualifier)
    return p.fail(name->span, QualifiedDefinition, spellingOf(*name->token));
  return name;
}

const Node *parseSignature(Parser &p) {
  const Token *first = p.next;
  NodeList parts;
  commaSeparated(p, parts, [&] { return parseDeclaredName(p); });
  p.expect(DoubleColon, "`::`");
  if (!p.hasFailed && p.depth == 0)
    p.lastSigned = parts.back()->token->word;
  parts.push_back(parseType(p));
  return p.make(Form::Signature, first, parts);
}

/// The name that a left side defines, with its patterns in order. Null if it is itself a pattern.
static const Node *splitLeftSide(Parser &p, const Node &left, NodeList &patterns,
                                 llvm::function_ref<bool(const Token &)> mayDefine) {
  auto isDefinable = [&](const Node &node) {
    return node.is(Form::Name) && mayDefine(*node.token);
  };
  if (left.is(Form::Apply)) {
    const Node *name = splitLeftSide(p, left[0].withoutParens(), patterns, mayDefine);
    llvm::append_range(patterns, left.parts.drop_front());
    return name;
  }
  if (!left.is(Form::Operators))
    return isDefinable(left) ? &left : nullptr;

  auto side = [&](llvm::ArrayRef<const Node *> chain) {
    Span span{chain.front()->span.begin, chain.back()->span.end};
    return chain.size() == 1 ? chain[0]
                             : new (p.arena) Node{Form::Operators, 0, span, nullptr, chain};
  };
  for (size_t index = 0; index < left.parts.size(); ++index) {
    index += left[index].is(Form::Minus) ? 2 : 1;
    if (index < left.parts.size() && isDefinable(left[index])) {
      patterns = {side(left.parts.take_front(index)), side(left.parts.drop_front(index + 1))};
      return &left[index];
    }
  }
  return nullptr;
}

/// What may have been meant by an expression that stands where a declaration should.
static StringRef adviceOn(const Node &left) {
  if (left.is(Form::Annotated) && left[0].is(Form::Name))
    return "\nA constructor's signature is indented below its `data`, and the name of a value "
           "starts in lower case.";
  if (left.is(Form::Operators) && left[0].is(Form::Name) && left[1].is(":"))
    return "\nA signature has two colons.";
  return "";
}

/// Without bang patterns, `a !i = e` defines `!`. It cannot where `a` has a signature or is
/// applied.
static const Node *withBangAsOperator(Parser &p, const Node *left) {
  if (p.dialect.hasBangPatterns || !left->is(Form::Apply) || !left->last().is(Form::Strict))
    return left;
  const Node &head = (*left)[0], &bang = left->last();
  bool isFunction = head.is(Form::Name) && head.token->kind == Variable;
  if (isFunction && (left->parts.size() > 2 || head.token->word == p.lastSigned))
    return left;
  Token sign;
  sign.span = {bang.span.begin, bang.span.begin + 1};
  if (isFunction)
    p.diagnostics.suspect({p.file.tokens.front().span.begin, p.file.tokens.back().span.end},
                          {sign.span, "this defines the operator `!`; for a strict argument, start "
                                      "the file with `{-# LANGUAGE BangPatterns #-}`"});
  const Node *operand = left->parts.size() == 2
                            ? &head
                            : p.make(Form::Apply, left->span.begin, left->parts.drop_back());
  const Node *name = new (p.arena) Node{Form::Name, 0, sign.span, p.implied("!", sign), {}};
  return p.make(Form::Operators, left->span.begin, {operand, name, bang.parts[0]});
}

static const Node *finishEquation(Parser &p, const Token *first, const Node &name,
                                  NodeList &parts) {
  if (name.token->qualifier)
    return p.fail(name.span, QualifiedDefinition, spellingOf(*name.token));
  for (const Node *&pattern : parts)
    pattern = asBinder(p, pattern);
  parts.push_back(parseRightSide(p, Equals));
  return p.make(Form::Equation, first, parts, name.token);
}

static const Node *parseDefinition(Parser &p) {
  const Token *first = p.next;
  const Node *left = withBangAsOperator(p, parsePattern(p));
  if (p.at(End) && !p.comes(Equals))
    return p.fail(left->span, MissingEquals, adviceOn(*left));
  NodeList parts;
  const Node *name = splitLeftSide(p, *left, parts, [&](const Token &token) {
    // The core dialect lets the name of a function start with a colon.
    if (token.kind == ConstructorOperator)
      return p.dialect.hasCoreRules && token.word == p.lastSigned && p.depth == 0;
    return token.kind != Constructor;
  });
  if (name)
    return finishEquation(p, first, *name, parts);
  if (first->kind == Variable && left->is(Form::Operators) && (*left)[0].is(Form::Apply))
    return p.fail((*left)[1].span, BareArgumentPattern, first->text(), (*left)[1].token->text());
  return p.make(Form::PatternBinding, first, {left, parseRightSide(p, Equals)});
}

const Node *parseBuilderEquation(Parser &p, const Token &name) {
  const Token *first = p.next;
  NodeList parts;
  if (const Node *defined = splitLeftSide(
          p, *parsePattern(p), parts, [&](const Token &token) { return token.word == name.word; }))
    return finishEquation(p, first, *defined, parts);
  return p.fail(first->span, OtherBuilder, name.text());
}

const Node *parseFixity(Parser &p, const Node *scale) {
  const Token *keyword = p.take();
  bool hasLevel = p.at(TokenKind::Literal) && p.next->literal->kind == hrc::Literal::Kind::Int;
  NodeList parts{scale, hasLevel ? p.leaf(Form::Literal) : nullptr};
  if (scale && !hasLevel)
    return p.expected("a level");
  commaSeparated(p, parts, [&] {
    if (p.at(Operator) || p.at(ConstructorOperator) || p.at(Backquote) || p.at(Comma) ||
        p.at(RightArrow))
      return parseInfixName(p);
    return p.expected("an operator, or a name in backquotes");
  });
  return p.make(Form::Fixity, scale ? scale->token : keyword, parts, keyword);
}

const Node *parseForeign(Parser &p) {
  const Token *first = p.take();
  if (!p.accept("import"))
    return p.expected("`import` after `foreign`");
  if (!p.at("ccall") && !p.at("builtin"))
    return p.expected("the calling convention `ccall`");
  const Token *convention = p.take();
  if ((p.at("safe") || p.at("unsafe")) && p.ahead(1).kind != DoubleColon)
    p.take();
  bool hasEntity = p.at(TokenKind::Literal) && p.next->literal->kind == hrc::Literal::Kind::String;
  const Node *entity = hasEntity ? p.leaf(Form::Literal) : nullptr;
  return p.make(Form::Foreign, first, {entity, parseSignature(p)}, convention);
}

const Node *parseDeclaration(Parser &p) {
  if (p.at(Infix) || p.at(Infixl) || p.at(Infixr))
    return parseFixity(p, nullptr);
  if (!atSignature(p) || p.at(Constructor))
    return parseDefinition(p);
  const Node *node = parseSignature(p);
  if (node->parts.size() != 2 || !p.at(Equals))
    return node;
  // `x :: T = e` is a pattern with a type.
  const Node *pattern = p.make(Form::Annotated, node->span.begin, node->parts);
  return p.make(Form::PatternBinding, node->span.begin, {pattern, parseRightSide(p, Equals)});
}

const Node *parseLocalDeclaration(Parser &p) {
  const Node *node = parseDeclaration(p);
  bool isVariable = node->is(Form::Equation) && node->parts.size() == 1;
  if (!p.dialect.hasStrictBindings || (!isVariable && !node->is(Form::PatternBinding)))
    return node;
  const Node *pattern = isVariable ? new (p.arena)
                                         Node{Form::Name, 0, node->token->span, node->token, {}}
                                   : node->parts[0];
  return p.make(Form::PatternBinding, node->span.begin, {asBinder(p, pattern), &node->last()});
}

} // namespace hrc::syntax
