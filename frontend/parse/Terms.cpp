// Parses expressions, and so patterns too.
#include "frontend/parse/Terms.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Types.h"

namespace hrc::syntax {

static constexpr DiagnosticKind LastStatement{
    "last-statement", "the last statement of a `do` block must be an expression"};
static constexpr DiagnosticKind StatementTooFar{
    "statement-too-far", "this line is indented so far that it continues the statement before\n"
                         "The statements of a block start in the same column."};
static constexpr DiagnosticKind StatementNeedsLet{
    "statement-needs-let",
    "a statement cannot have `=`\n"
    "Write `let x = ...` for a value, or `x <- ...` for the result of an action."};
static constexpr DiagnosticKind SpacedAt{
    "spaced-at", "`@` takes no space after it: write `name@pattern`, or `function @Type`"};
static constexpr DiagnosticKind NoExtension{"no-extension",
                                            "this language does not have GHC's `{0}`\n{1}"};

static const Node *parseAtom(Parser &p);
static const Node *parseOperators(Parser &p, const Node **section = nullptr);
static const Node *parseStatement(Parser &p, bool isGuard);

static const Node *parseAnnotation(Parser &p, const Node *inner) {
  return p.accept(DoubleColon) ? p.make(Form::Annotated, inner->span.begin, {inner, parseType(p)})
                               : inner;
}

const Node *parseExpression(Parser &p) { return parseAnnotation(p, parseOperators(p)); }

// ----- Names -----

static bool atOperator(const Parser &p) {
  switch (p.peek()) {
  case Operator:
    return !p.atPrefix("!") && !p.atPrefix("~");
  case ConstructorOperator:
  case Backquote:
    return true;
  case Comma:
    return p.file.conventions.hasTermComma && !p.layout.commaSeparates;
  default:
    return false;
  }
}

const Node *parseInfixName(Parser &p) {
  if (p.next->is("@") && !p.file.conventions.definesAt)
    return p.fail(p.next->span, SpacedAt);
  if (p.next->kind != Backquote)
    return p.leaf(Form::Name);
  const Token *first = p.take();
  if (!p.at(Variable) && !p.at(Constructor))
    return p.expected("a name between the backquotes");
  const Token *name = p.take();
  p.expect(Backquote, "a closing backquote");
  return p.make(Form::Name, first, {}, name);
}

const Node *parseNameInParens(Parser &p) {
  const Token *first = p.next;
  if (llvm::is_contained({Operator, ConstructorOperator, Comma, RightArrow}, p.ahead(1).kind) &&
      p.ahead(2).kind == RightParen) {
    p.next += 3;
    return p.make(Form::Name, first, {}, first + 1);
  }
  if (p.ahead(1).kind != Comma || p.ahead(2).kind != Comma)
    return nullptr;
  NodeList commas;
  bracketed(p, [&] {
    while (p.at(Comma))
      commas.push_back(p.leaf(Form::Name));
  });
  return p.make(Form::TupleConstructor, first, commas);
}

// ----- Atoms -----

static const Node *parseParenthesized(Parser &p) {
  auto tupleSection = [&] {
    return p.fail(p.next->span, NoExtension, "TupleSections",
                  "Give every part of the tuple, or write a lambda such as `\\ x -> (x, 1)`.");
  };
  if (const Node *name = parseNameInParens(p))
    return name;
  const Token *first = p.next;
  Form form = Form::Tuple;
  NodeList parts;
  bracketed(p, [&] {
    if (p.comes(RightParen))
      return;
    if (atOperator(p) && !p.at("-")) {
      form = Form::RightSection;
      parts = {parseInfixName(p), parseOperators(p)};
      return;
    }
    const Node *section = nullptr;
    const Node *inner = p.at(Comma) ? tupleSection() : parseOperators(p, &section);
    if (section) {
      form = Form::LeftSection;
      parts = {inner, section};
      return;
    }
    parts.push_back(parseAnnotation(p, inner));
    if (p.comes(Comma) && p.take())
      commaSeparated(p, parts, [&] {
        return p.at(Comma) || p.at(RightParen) ? tupleSection() : parseExpression(p);
      });
    else
      form = Form::Paren;
  });
  return p.make(form, first, parts);
}

static const Node *parseList(Parser &p) {
  const Token *first = p.next;
  Form form = Form::List;
  NodeList parts;
  bracketed(p, [&] {
    if (p.comes(RightBracket))
      return;
    commaSeparated(p, parts, [&] { return parseExpression(p); });
    if (parts.size() <= 2 && p.accept(DotDot)) {
      form = Form::Range;
      parts.resize(2);
      parts.push_back(p.comes(RightBracket) ? nullptr : parseExpression(p));
    } else if (parts.size() == 1 && p.accept(Bar)) {
      form = Form::Comprehension;
      commaSeparated(p, parts, [&] { return parseStatement(p, /*isGuard=*/false); });
    }
  });
  return p.make(form, first, parts);
}

static const Node *parseRecord(Parser &p, const Node *head) {
  NodeList parts{head};
  bracketed(p, [&] {
    if (p.comes(RightBrace))
      return;
    commaSeparated(p, parts, [&] {
      if (p.at(DotDot))
        return p.fail(p.next->span, NoExtension, "RecordWildCards",
                      "Name each field that is needed, as in `C { f = x }`.");
      const Node *name = p.at(Variable)    ? p.leaf(Form::Name)
                         : p.at(LeftParen) ? parseNameInParens(p)
                                           : nullptr;
      if (!name || !name->is(Form::Name))
        return p.expected("the name of a field");
      if (p.at(Comma) || p.at(RightBrace))
        return p.fail(name->span, NoExtension, "NamedFieldPuns",
                      "A field is followed by `=`, as in `C { f = f }`.");
      p.expect(Equals, "`=` after the name of the field");
      return p.make(Form::Field, name->span.begin, {parseExpression(p)}, name->token);
    });
  });
  return p.make(Form::Record, head->span.begin, parts);
}

bool startsAtom(const Parser &p) {
  switch (p.peek()) {
  case Variable:
  case Constructor:
  case TokenKind::Literal:
  case Underscore:
  case LeftParen:
  case LeftBracket:
    return true;
  case Operator:
    return p.atPrefix("!") || p.atPrefix("~");
  default:
    return false;
  }
}

static const Node *parsePlainAtom(Parser &p) {
  const Token *first = p.next;
  auto inner = [&] { return p.nested([&] { return parseAtom(p); }); };
  switch (startsAtom(p) ? p.peek() : End) {
  case Variable:
    if (p.next[1].kind == Operator && p.next[1].is("@") && p.next[1].touchesLeft &&
        p.next[1].touchesRight) {
      p.next += 2;
      return p.make(Form::As, first, {inner()}, first);
    }
    return p.leaf(Form::Name);
  case Constructor:
    return p.leaf(Form::Name);
  case TokenKind::Literal:
    return p.leaf(Form::Literal);
  case Underscore:
    return p.leaf(Form::Wildcard);
  case LeftParen:
    return p.nested([&] { return parseParenthesized(p); });
  case LeftBracket:
    return p.nested([&] { return parseList(p); });
  case Operator:
    p.take();
    return p.make(first->is("!") ? Form::Strict : Form::Lazy, first, {inner()});
  default:
    return p.expected("an expression");
  }
}

static const Node *parseAtom(Parser &p) {
  const Node *result = parsePlainAtom(p);
  while (p.at(LeftBrace))
    result = p.nested([&] { return parseRecord(p, result); });
  return result;
}

// ----- Forms that start with a keyword -----

const Node *parseLocalBlock(Parser &p, BlockStyle style) {
  const Token *first = p.take();
  NodeList declarations;
  parseBlock(p, style, declarations, [&] { return parseDeclaration(p); });
  return p.make(Form::Block, first, declarations);
}

static const Node *parseLet(Parser &p) {
  const Token *first = p.next;
  const Node *declarations = parseLocalBlock(p, {.takesOperators = true});
  p.expect(In, "`in`");
  return p.make(Form::Let, first, {declarations, parseExpression(p)});
}

static const Node *parseStatement(Parser &p, bool isGuard) {
  const Token *first = p.next;
  if (p.at(Let)) {
    const Node *declarations = parseLocalBlock(p, {.mayBeEmpty = true});
    if (!p.comes(In))
      return declarations;
    p.take();
    return p.make(Form::Let, first, {declarations, p.nested([&] { return parseExpression(p); })});
  }
  // After a guard, `->` would be taken for part of a type.
  auto part = [&] { return isGuard ? parseOperators(p) : parseExpression(p); };
  const Node *left = part();
  // If this is no pattern, a later line was most likely meant to be a statement of its own.
  if (p.at(LeftArrow) && left->is(Form::Apply) && first->kind == Variable && &p.lineStart() > first)
    return p.fail(p.lineStart().span, StatementTooFar);
  return p.accept(LeftArrow) ? p.make(Form::Bind, first, {left, part()}) : left;
}

const Node *parseRightSide(Parser &p, TokenKind separator) {
  const Token *first = p.next;
  auto body = [&] {
    p.expect(separator, separator == Equals ? "`=`" : "`->`");
    return parseExpression(p);
  };
  NodeList alternatives;
  while (p.at(Bar)) {
    const Token *bar = p.take();
    NodeList parts;
    {
      llvm::SaveAndRestore commas(p.layout.commaSeparates, true);
      commaSeparated(p, parts, [&] { return parseStatement(p, /*isGuard=*/separator != Equals); });
    }
    parts.push_back(body());
    alternatives.push_back(p.make(Form::Alternative, bar, parts));
  }
  const Node *result = alternatives.empty() ? body() : p.make(Form::Guarded, first, alternatives);
  if (!p.at(Where))
    return result;
  return p.make(Form::Let, result->span.begin, {parseLocalBlock(p, {.mayBeEmpty = true}), result});
}

static void parseClauses(Parser &p, NodeList &into) {
  parseBlock(p, {}, into, [&] {
    const Token *first = p.next;
    return p.make(Form::Clause, first, {parseOperators(p), parseRightSide(p, RightArrow)});
  });
}

static const Node *parseLambda(Parser &p) {
  const Token *first = p.take();
  NodeList parts;
  if (p.accept(Case)) {
    parseClauses(p, parts);
    return p.make(Form::LambdaCase, first, parts);
  }
  while (startsAtom(p))
    parts.push_back(parseAtom(p));
  if (parts.empty())
    return p.expected("a pattern after `\\`");
  bool isGreek = first->span.end - first->span.begin > 1;
  if (!isGreek || !p.accept("."))
    p.expect(RightArrow, "`->` after the patterns of the lambda");
  parts.push_back(parseExpression(p));
  return p.make(Form::Lambda, first, parts);
}

static const Node *parseIf(Parser &p) {
  const Token *first = p.take();
  if (p.at(Bar))
    return p.fail(p.next->span, NoExtension, "MultiWayIf",
                  "Put the guards in a `case () of _ | ...`, or chain `else if`.");
  NodeList parts{parseExpression(p)};
  for (TokenKind keyword : {Then, Else}) {
    if (p.comes(Semicolon) && p.ahead(1).kind == keyword)
      p.take();
    p.expect(keyword, keyword == Then ? "`then`" : "`else`");
    parts.push_back(parseExpression(p));
  }
  return p.make(Form::If, first, parts);
}

static const Node *parseDo(Parser &p) {
  const Token *first = p.take();
  NodeList parts;
  parseBlock(p, {}, parts, [&] {
    const Node *node = parseStatement(p, /*isGuard=*/false);
    return p.at(Equals) && &p.lineStart() <= p.layout.first
               ? p.fail(p.next->span, StatementNeedsLet)
               : node;
  });
  if (parts.empty())
    return p.expected("a statement");
  if (!parts.back()->is(Form::Bind) && !parts.back()->is(Form::Block))
    return p.make(Form::Do, first, parts, first);
  bool isCutShort = !p.at(End) && (p.next == p.lastBlock.closer || !p.next->startsLine) &&
                    !llvm::is_contained({RightParen, RightBracket, Where}, p.next->kind);
  return isCutShort ? p.expected("another statement") : p.fail(parts.back()->span, LastStatement);
}

// ----- Applications and operators -----

static const Node *parseApplication(Parser &p) {
  const Token *first = p.next;
  NodeList parts{parseAtom(p)};
  while (true) {
    if (startsAtom(p)) {
      parts.push_back(parseAtom(p));
    } else if (p.at(Operator) && p.atPrefix("@")) {
      const Token *sign = p.take();
      parts.push_back(p.make(Form::TypeArgument, sign, {parseTypeAtom(p)}));
    } else {
      return parts.size() == 1 ? parts[0] : p.make(Form::Apply, first, parts);
    }
  }
}

static const Node *parseOperand(Parser &p) {
  const Token *first = p.next;
  NodeList parts;
  switch (p.peek()) {
  case Backslash:
    return p.nested([&] { return parseLambda(p); });
  case Let:
    return p.nested([&] { return parseLet(p); });
  case If:
    return p.nested([&] { return parseIf(p); });
  case Case:
    p.take();
    parts.push_back(p.nested([&] { return parseExpression(p); }));
    p.expect(Of, "`of`");
    parseClauses(p, parts);
    return p.make(Form::Case, first, parts);
  case Do:
  case QualifiedDo:
    return parseDo(p);
  default:
    return parseApplication(p);
  }
}

/// With `section`, the chain may end in an operator, which is stored there.
static const Node *parseOperators(Parser &p, const Node **section) {
  const Token *first = p.next;
  NodeList chain;
  while (true) {
    allowOffsideOperand(p);
    if (p.at(Operator) && p.next->is("-"))
      chain.push_back(p.leaf(Form::Minus));
    chain.push_back(parseOperand(p));
    if (!atOperator(p))
      break;
    const Node *name = parseInfixName(p);
    if (section && p.comes(RightParen)) {
      *section = name;
      break;
    }
    chain.push_back(name);
  }
  return chain.size() == 1 ? chain[0] : p.make(Form::Operators, first, chain);
}

} // namespace hrc::syntax
