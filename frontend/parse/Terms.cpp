// Parses expressions, and so patterns too.
#include "frontend/parse/Terms.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Rewrites.h"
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

static const Node *parseAtom(Parser &p);
static const Node *parseOperators(Parser &p, const Node **section = nullptr);
static const Node *parseStatement(Parser &p);

static const Node *parseAnnotation(Parser &p, const Node *inner) {
  return p.accept(DoubleColon) ? p.make(Form::Annotated, inner->span.begin, {inner, parseType(p)})
                               : inner;
}

const Node *parseExpression(Parser &p) { return parseAnnotation(p, parseOperators(p)); }

// ----- Patterns -----

static const Node *inPattern(Parser &p, llvm::function_ref<const Node *()> parse) {
  llvm::SaveAndRestore known(p.isInPattern, true);
  return parse();
}

const Node *parsePattern(Parser &p) {
  return inPattern(p, [&] { return parseExpression(p); });
}

const Node *asBinder(Parser &p, const Node *pattern) {
  const Node &inner = pattern->withoutParens();
  if (!p.dialect.hasStrictBindings || inner.is(Form::Strict))
    return pattern;
  if (inner.is(Form::Lazy))
    return inner.parts[0];
  return new (p.arena) Node{Form::Strict, pattern->weight + 1, pattern->span, nullptr,
                            llvm::ArrayRef(pattern).copy(p.arena)};
}

/// In brackets, what was read may turn out to be the function of a view pattern.
static const Node *parseView(Parser &p, const Node *function) {
  if (!p.accept(RightArrow))
    return function;
  const Node *pattern = p.nested([&] { return parseView(p, parsePattern(p)); });
  return p.make(Form::View, function->span.begin, {function, pattern});
}

static const Node *parseItemInBrackets(Parser &p) { return parseView(p, parseExpression(p)); }

/// Whether `!` or `~` marks a pattern, and is no operator. GHC goes by the space around it. In
/// Haskell 2010 `a !i` is an application of `!`, and `~` is never an operator.
static bool atPatternMark(const Parser &p) {
  if (p.at("~"))
    return p.atPrefix("~") || !p.dialect.hasCoreRules;
  return p.atPrefix("!") && (p.dialect.hasBangPatterns || p.isInPattern);
}

/// Whether the variable that is next is followed by the `@` of a pattern.
static bool atAsPattern(const Parser &p) {
  const Token &sign = p.next[1];
  if (sign.kind != Operator || !sign.is("@"))
    return false;
  if (p.dialect.hasCoreRules)
    return sign.touchesLeft && sign.touchesRight;
  return sign.touchesLeft || !sign.touchesRight ||
         (p.isInPattern && !p.dialect.hasTypeApplications);
}

// ----- Names -----

/// Whether an extension makes the `-` that is next a part of the atom after it.
static bool atNegatedAtom(const Parser &p) {
  return p.atPrefix("-") &&
         (p.dialect.hasLexicalNegation || (p.dialect.hasNegativeLiterals && p.ahead(1).literal));
}

static bool atOperator(const Parser &p) {
  switch (p.peek()) {
  case Operator:
    return !atPatternMark(p) && !atNegatedAtom(p);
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
  size_t end = 1;
  while (p.ahead(end).kind == Comma)
    ++end;
  if (end <= 2 || p.ahead(end).kind != RightParen)
    return nullptr;
  NodeList commas;
  bracketed(p, [&] {
    while (p.at(Comma))
      commas.push_back(p.leaf(Form::Name));
  });
  return p.make(Form::TupleConstructor, first, commas);
}

// ----- Atoms -----

/// The items after the first, any of which may be missing.
static Form parseTupleItems(Parser &p, NodeList &items) {
  while (p.comes(Comma) && p.take())
    items.push_back(p.comes(Comma) || p.comes(RightParen) ? nullptr : parseItemInBrackets(p));
  if (items.size() == 1)
    return Form::Paren;
  return llvm::is_contained(items, nullptr) ? Form::TupleSection : Form::Tuple;
}

static Form parseInParentheses(Parser &p, NodeList &parts) {
  if (p.comes(RightParen))
    return Form::Tuple;
  // `(!a, b)` is no section, so it may be a pattern in any dialect.
  bool isBang = p.atPrefix("!") && p.ahead(2).kind == Comma;
  if (atOperator(p) && (!p.at("-") || p.dialect.hasLexicalNegation) && !isBang) {
    parts = {parseInfixName(p), parseOperators(p)};
    return Form::RightSection;
  }
  if (p.at(Comma)) {
    parts.push_back(nullptr);
    return parseTupleItems(p, parts);
  }
  const Node *section = nullptr;
  const Node *inner = parseOperators(p, &section);
  if (section) {
    parts = {inner, section};
    return Form::LeftSection;
  }
  parts.push_back(parseView(p, parseAnnotation(p, inner)));
  return parseTupleItems(p, parts);
}

static const Node *parseParenthesized(Parser &p) {
  if (const Node *name = parseNameInParens(p))
    return name;
  const Token *first = p.next;
  Form form = Form::Tuple;
  NodeList parts;
  bracketed(p, [&] { form = parseInParentheses(p, parts); });
  return p.make(form, first, parts);
}

static const Node *parseList(Parser &p) {
  const Token *first = p.next;
  Form form = Form::List;
  NodeList parts;
  llvm::SmallVector<NodeList, 1> branches;
  bracketed(p, [&] {
    if (p.comes(RightBracket))
      return;
    commaSeparated(p, parts, [&] { return parseItemInBrackets(p); });
    if (parts.size() <= 2 && p.accept(DotDot)) {
      form = Form::Range;
      parts.resize(2);
      parts.push_back(p.comes(RightBracket) ? nullptr : parseExpression(p));
    }
    while (parts.size() == 1 && p.accept(Bar))
      commaSeparated(p, branches.emplace_back(), [&] { return parseStatement(p); });
  });
  return branches.empty() ? p.make(form, first, parts)
                          : comprehension(p, *first, parts[0], branches);
}

static const Node *parseField(Parser &p) {
  if (p.at(DotDot)) {
    const Node *rest = p.leaf(Form::Ellipsis);
    return p.comes(RightBrace) ? rest : p.expected("`}` after `..`");
  }
  const Node *name = p.at(Variable)    ? p.leaf(Form::Name)
                     : p.at(LeftParen) ? parseNameInParens(p)
                                       : nullptr;
  if (!name || !name->is(Form::Name))
    return p.expected("the name of a field");
  const Node *value = nullptr;
  if (p.comes(Comma) || p.comes(RightBrace)) {
    value = p.make(Form::Name, name->span.begin, {}, p.implied(name->token->text(), *name->token));
  } else {
    p.expect(Equals, "`=` after the name of the field");
    value = parseItemInBrackets(p);
  }
  return p.make(Form::Field, name->span.begin, {value}, name->token);
}

static const Node *parseRecord(Parser &p, const Node *head) {
  NodeList parts{head};
  bracketed(p, [&] {
    if (!p.comes(RightBrace))
      commaSeparated(p, parts, [&] { return parseField(p); });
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
    return atPatternMark(p) || atNegatedAtom(p);
  default:
    return false;
  }
}

static const Node *parsePlainAtom(Parser &p) {
  const Token *first = p.next;
  auto inner = [&] { return p.nested([&] { return parseAtom(p); }); };
  switch (startsAtom(p) || p.atPrefix("!") ? p.peek() : End) {
  case Variable:
    if (atAsPattern(p)) {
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
    if (first->is("-"))
      return p.make(Form::Paren, first,
                    {p.make(Form::Operators, first, {p.leaf(Form::Minus), inner()})});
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
  parseBlock(p, style, declarations, [&] { return parseLocalDeclaration(p); });
  return p.make(Form::Block, first, declarations);
}

static const Node *parseLet(Parser &p, bool isArgument) {
  const Token *first = p.next;
  const Node *declarations = parseLocalBlock(p, {.takesOperators = true});
  if (isArgument && first->startsLine && !p.comes(In))
    return p.fail(first->span, StatementTooFar);
  p.expect(In, "`in`");
  return p.make(Form::Let, first, {declarations, parseExpression(p)});
}

static const Node *parseStatement(Parser &p) {
  const Token *first = p.next;
  if (p.at(Let)) {
    const Node *declarations = parseLocalBlock(p, {.mayBeEmpty = true});
    if (!p.comes(In))
      return declarations;
    p.take();
    return p.make(Form::Let, first, {declarations, p.nested([&] { return parseExpression(p); })});
  }
  const Node *left = parseExpression(p);
  // If this is no pattern, a later line was most likely meant to be a statement of its own.
  if (p.at(LeftArrow) && left->is(Form::Apply) && first->kind == Variable && &p.lineStart() > first)
    return p.fail(p.lineStart().span, StatementTooFar);
  return p.accept(LeftArrow) ? p.make(Form::Bind, first, {asBinder(p, left), parseExpression(p)})
                             : left;
}

static const Node *parseBody(Parser &p, TokenKind separator) {
  p.expect(separator, separator == Equals ? "`=`" : "`->`");
  return parseExpression(p);
}

static const Node *parseGuarded(Parser &p, TokenKind separator) {
  const Token *first = p.next;
  NodeList alternatives;
  while (p.at(Bar)) {
    const Token *bar = p.take();
    NodeList parts;
    {
      llvm::SaveAndRestore commas(p.layout.commaSeparates, true);
      commaSeparated(p, parts, [&] { return parseStatement(p); });
    }
    parts.push_back(parseBody(p, separator));
    alternatives.push_back(p.make(Form::Alternative, bar, parts));
  }
  return p.make(Form::Guarded, first, alternatives);
}

const Node *parseRightSide(Parser &p, TokenKind separator) {
  const Node *result = p.at(Bar) ? parseGuarded(p, separator) : parseBody(p, separator);
  if (!p.at(Where))
    return result;
  return p.make(Form::Let, result->span.begin, {parseLocalBlock(p, {.mayBeEmpty = true}), result});
}

static void parseClauses(Parser &p, NodeList &into) {
  parseBlock(p, {.mayBeEmpty = !p.dialect.hasCoreRules}, into, [&] {
    const Token *first = p.next;
    const Node *pattern = asBinder(p, inPattern(p, [&] { return parseOperators(p); }));
    return p.make(Form::Clause, first, {pattern, parseRightSide(p, RightArrow)});
  });
}

static const Node *parseLambda(Parser &p) {
  const Token *first = p.take();
  NodeList parts;
  if (p.accept(Case)) {
    parseClauses(p, parts);
    return p.make(Form::LambdaCase, first, parts);
  }
  for (llvm::SaveAndRestore known(p.isInPattern, true); startsAtom(p);)
    parts.push_back(asBinder(p, parseAtom(p)));
  if (parts.empty())
    return p.expected("a pattern after `\\`");
  bool isGreek = p.dialect.hasCoreRules && first->span.end - first->span.begin > 1;
  if (!isGreek || !p.accept("."))
    p.expect(RightArrow, "`->` after the patterns of the lambda");
  parts.push_back(parseExpression(p));
  return p.make(Form::Lambda, first, parts);
}

static const Node *parseIf(Parser &p) {
  const Token *first = p.take();
  if (p.at(Bar)) {
    // The guards line up, so that those of an inner `if` end where the outer ones go on.
    llvm::SaveAndRestore outer(
        p.layout, {p.next->column - 1, p.next, /*takesOperators=*/false, p.layout.commaSeparates});
    return p.make(Form::MultiWayIf, first, {parseGuarded(p, RightArrow)});
  }
  NodeList parts{parseExpression(p)};
  for (TokenKind keyword : {Then, Else}) {
    if (p.comes(Semicolon) && p.ahead(1).kind == keyword)
      p.take();
    p.expect(keyword, keyword == Then ? "`then`" : "`else`");
    parts.push_back(parseExpression(p));
  }
  return p.make(Form::If, first, parts);
}

static NodeList parseStatements(Parser &p) {
  NodeList statements;
  parseBlock(p, {.mayStartAtMargin = !p.dialect.hasCoreRules}, statements, [&] {
    if (p.dialect.hasRecursiveDo && p.at("rec")) {
      const Token *keyword = p.take();
      return recursiveStatement(p, *keyword, parseStatements(p));
    }
    const Node *node = parseStatement(p);
    return p.at(Equals) && &p.lineStart() <= p.layout.first
               ? p.fail(p.next->span, StatementNeedsLet)
               : node;
  });
  return statements;
}

static const Node *parseDo(Parser &p) {
  const Token *first = p.take();
  NodeList parts = parseStatements(p);
  if (parts.empty())
    return p.expected("a statement");
  if (!parts.back()->is(Form::Bind) && !parts.back()->is(Form::Block))
    return p.make(Form::Do, first, first->is("mdo") ? withRecursiveRuns(p, *first, parts) : parts,
                  first);
  bool isCutShort = !p.at(End) && (p.next == p.lastBlock.closer || !p.next->startsLine) &&
                    !llvm::is_contained({RightParen, RightBracket, Where}, p.next->kind);
  return isCutShort ? p.expected("another statement") : p.fail(parts.back()->span, LastStatement);
}

// ----- Applications and operators -----

static bool startsKeywordForm(const Parser &p) {
  return llvm::is_contained({Backslash, Let, If, Case, Do, QualifiedDo}, p.peek());
}

static const Node *parseKeywordForm(Parser &p, bool isArgument) {
  const Token *first = p.next;
  llvm::SaveAndRestore known(p.isInPattern, false); // it may be in the function of a view
  switch (p.peek()) {
  case Backslash:
    return p.nested([&] { return parseLambda(p); });
  case Let:
    return p.nested([&] { return parseLet(p, isArgument); });
  case If:
    return p.nested([&] { return parseIf(p); });
  case Case: {
    p.take();
    NodeList parts{p.nested([&] { return parseExpression(p); })};
    p.expect(Of, "`of`");
    parseClauses(p, parts);
    return p.make(Form::Case, first, parts);
  }
  default:
    return parseDo(p);
  }
}

/// An application. A line that merely falls out of a block is most likely a mistake, so a form with
/// a keyword takes arguments only after a closing brace.
static const Node *parseOperand(Parser &p) {
  const Token *first = p.next;
  bool isKeywordForm = startsKeywordForm(p);
  NodeList parts{isKeywordForm ? parseKeywordForm(p, /*isArgument=*/false) : parseAtom(p)};
  if (isKeywordForm && (p.hasFailed || p.next[-1].kind != RightBrace || p.next->startsLine))
    return parts[0];
  while (true) {
    if (startsAtom(p)) {
      parts.push_back(parseAtom(p));
    } else if (startsKeywordForm(p)) {
      parts.push_back(parseKeywordForm(p, /*isArgument=*/true));
    } else if (p.at(Operator) && p.atPrefix("@")) {
      const Token *sign = p.take();
      parts.push_back(p.make(Form::TypeArgument, sign, {parseTypeAtom(p)}));
    } else {
      return parts.size() == 1 ? parts[0] : p.make(Form::Apply, first, parts);
    }
  }
}

/// With `section`, the chain may end in an operator, which is stored there.
static const Node *parseOperators(Parser &p, const Node **section) {
  const Token *first = p.next;
  NodeList chain;
  while (true) {
    allowOffsideOperand(p);
    if (p.at(Operator) && p.next->is("-") && !atNegatedAtom(p))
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
