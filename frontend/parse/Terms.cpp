// Parses expressions, and so patterns too.
#include "frontend/parse/Parser.h"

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

const Node *Parser::expression() { return annotated(operators()); }

const Node *Parser::annotated(const Node *inner) {
  return accept(DoubleColon) ? make(Form::Annotated, inner->span.begin, {inner, type()}) : inner;
}

// ----- Operators -----

bool Parser::atOperator() const {
  switch (peek()) {
  case Operator:
    return !atPrefix("!") && !atPrefix("~");
  case ConstructorOperator:
  case Backquote:
    return true;
  case Comma:
    return file.conventions.hasTermComma && !layout.commaSeparates;
  default:
    return false;
  }
}

const Node *Parser::infixName() {
  if (next->is("@") && !file.conventions.definesAt)
    return fail(next->span, SpacedAt);
  if (next->kind != Backquote)
    return leaf(Form::Name);
  const Token *first = take();
  if (!at(Variable) && !at(Constructor))
    return expected("a name between the backquotes");
  const Token *name = take();
  expect(Backquote, "a closing backquote");
  return make(Form::Name, first, {}, name);
}

const Node *Parser::operators(const Node **section) {
  const Token *first = next;
  Nodes chain;
  while (true) {
    allowOffsideOperand();
    if (at(Operator) && next->is("-"))
      chain.push_back(leaf(Form::Minus));
    chain.push_back(operand());
    if (!atOperator())
      break;
    const Node *name = infixName();
    if (section && comes(RightParen)) {
      *section = name;
      break;
    }
    chain.push_back(name);
  }
  return chain.size() == 1 ? chain[0] : make(Form::Operators, first, chain);
}

const Node *Parser::operand() {
  const Token *first = next;
  Nodes parts;
  switch (peek()) {
  case Backslash:
    return nested([&] { return lambda(); });
  case Let:
    return nested([&] { return letExpression(); });
  case If:
    return nested([&] { return conditional(); });
  case Case:
    take();
    parts.push_back(nested([&] { return expression(); }));
    expect(Of, "`of`");
    clauses(parts);
    return make(Form::Case, first, parts);
  case Do:
  case QualifiedDo:
    return doBlock();
  default:
    return application();
  }
}

// ----- Applications and atoms -----

const Node *Parser::application() {
  const Token *first = next;
  Nodes parts{atom()};
  while (true) {
    if (startsAtom()) {
      parts.push_back(atom());
    } else if (at(Operator) && atPrefix("@")) {
      const Token *sign = take();
      parts.push_back(make(Form::TypeArgument, sign, {typeAtom()}));
    } else {
      return parts.size() == 1 ? parts[0] : make(Form::Apply, first, parts);
    }
  }
}

bool Parser::startsAtom() const {
  switch (peek()) {
  case Variable:
  case Constructor:
  case TokenKind::Literal:
  case Underscore:
  case LeftParen:
  case LeftBracket:
    return true;
  case Operator:
    return atPrefix("!") || atPrefix("~");
  default:
    return false;
  }
}

const Node *Parser::atom() {
  const Node *result = plainAtom();
  while (at(LeftBrace))
    result = nested([&] { return record(result); });
  return result;
}

const Node *Parser::plainAtom() {
  const Token *first = next;
  auto inner = [&] { return nested([&] { return atom(); }); };
  switch (startsAtom() ? peek() : End) {
  case Variable:
    if (next[1].kind == Operator && next[1].is("@") && next[1].touchesLeft &&
        next[1].touchesRight) {
      next += 2;
      return make(Form::As, first, {inner()}, first);
    }
    return leaf(Form::Name);
  case Constructor:
    return leaf(Form::Name);
  case TokenKind::Literal:
    return leaf(Form::Literal);
  case Underscore:
    return leaf(Form::Wildcard);
  case LeftParen:
    return nested([&] { return parenthesized(); });
  case LeftBracket:
    return nested([&] { return listExpression(); });
  case Operator:
    take();
    return make(first->is("!") ? Form::Strict : Form::Lazy, first, {inner()});
  default:
    return expected("an expression");
  }
}

/// `(+)`, `(->)` or `(,,)`. Null, with nothing taken, if the parenthesis holds something else.
const Node *Parser::nameInParens() {
  const Token *first = next;
  if (llvm::is_contained({Operator, ConstructorOperator, Comma, RightArrow}, ahead(1).kind) &&
      ahead(2).kind == RightParen) {
    next += 3;
    return make(Form::Name, first, {}, first + 1);
  }
  if (ahead(1).kind != Comma || ahead(2).kind != Comma)
    return nullptr;
  Nodes commas;
  bracketed([&] {
    while (at(Comma))
      commas.push_back(leaf(Form::Name));
  });
  return make(Form::TupleConstructor, first, commas);
}

const Node *Parser::parenthesized() {
  auto tupleSection = [&] {
    return fail(next->span, NoExtension, "TupleSections",
                "Give every part of the tuple, or write a lambda such as `\\ x -> (x, 1)`.");
  };
  if (const Node *name = nameInParens())
    return name;
  const Token *first = next;
  Form form = Form::Tuple;
  Nodes parts;
  bracketed([&] {
    if (comes(RightParen))
      return;
    if (atOperator() && !at("-")) {
      form = Form::RightSection;
      parts = {infixName(), operators()};
      return;
    }
    const Node *section = nullptr;
    const Node *inner = at(Comma) ? tupleSection() : operators(&section);
    if (section) {
      form = Form::LeftSection;
      parts = {inner, section};
      return;
    }
    parts.push_back(annotated(inner));
    if (comes(Comma) && take())
      commaSeparated(parts,
                     [&] { return at(Comma) || at(RightParen) ? tupleSection() : expression(); });
    else
      form = Form::Paren;
  });
  return make(form, first, parts);
}

const Node *Parser::listExpression() {
  const Token *first = next;
  Form form = Form::List;
  Nodes parts;
  bracketed([&] {
    if (comes(RightBracket))
      return;
    commaSeparated(parts, [&] { return expression(); });
    if (parts.size() <= 2 && accept(DotDot)) {
      form = Form::Range;
      parts.resize(2);
      parts.push_back(comes(RightBracket) ? nullptr : expression());
    } else if (parts.size() == 1 && accept(Bar)) {
      form = Form::Comprehension;
      commaSeparated(parts, [&] { return statement(/*isGuard=*/false); });
    }
  });
  return make(form, first, parts);
}

const Node *Parser::record(const Node *head) {
  Nodes parts{head};
  bracketed([&] {
    if (comes(RightBrace))
      return;
    commaSeparated(parts, [&] {
      if (at(DotDot))
        return fail(next->span, NoExtension, "RecordWildCards",
                    "Name each field that is needed, as in `C { f = x }`.");
      const Node *name = at(Variable) ? leaf(Form::Name) : at(LeftParen) ? nameInParens() : nullptr;
      if (!name || !name->is(Form::Name))
        return expected("the name of a field");
      if (at(Comma) || at(RightBrace))
        return fail(name->span, NoExtension, "NamedFieldPuns",
                    "A field is followed by `=`, as in `C { f = f }`.");
      expect(Equals, "`=` after the name of the field");
      return make(Form::Field, name->span.begin, {expression()}, name->token);
    });
  });
  return make(Form::Record, head->span.begin, parts);
}

// ----- Forms that start with a keyword -----

const Node *Parser::lambda() {
  const Token *first = take();
  Nodes parts;
  if (accept(Case)) {
    clauses(parts);
    return make(Form::LambdaCase, first, parts);
  }
  while (startsAtom())
    parts.push_back(atom());
  if (parts.empty())
    return expected("a pattern after `\\`");
  bool isGreek = first->span.end - first->span.begin > 1;
  if (!isGreek || !accept("."))
    expect(RightArrow, "`->` after the patterns of the lambda");
  parts.push_back(expression());
  return make(Form::Lambda, first, parts);
}

const Node *Parser::conditional() {
  const Token *first = take();
  if (at(Bar))
    return fail(next->span, NoExtension, "MultiWayIf",
                "Put the guards in a `case () of _ | ...`, or chain `else if`.");
  Nodes parts{expression()};
  for (TokenKind keyword : {Then, Else}) {
    if (comes(Semicolon) && ahead(1).kind == keyword)
      take();
    expect(keyword, keyword == Then ? "`then`" : "`else`");
    parts.push_back(expression());
  }
  return make(Form::If, first, parts);
}

/// Takes `let` or `where`, and the declarations after it.
const Node *Parser::localBlock(BlockStyle style) {
  const Token *first = take();
  Nodes declarations;
  block(style, declarations, [&] { return declaration(); });
  return make(Form::Block, first, declarations);
}

const Node *Parser::letExpression() {
  const Token *first = next;
  const Node *declarations = localBlock({.takesOperators = true});
  expect(In, "`in`");
  return make(Form::Let, first, {declarations, expression()});
}

void Parser::clauses(Nodes &into) {
  block({}, into, [&] {
    const Token *first = next;
    return make(Form::Clause, first, {operators(), rightSide(RightArrow)});
  });
}

const Node *Parser::doBlock() {
  const Token *first = take();
  Nodes parts;
  block({}, parts, [&] {
    const Node *node = statement(/*isGuard=*/false);
    return at(Equals) && &lineStart() <= layout.first ? fail(next->span, StatementNeedsLet) : node;
  });
  if (parts.empty())
    return expected("a statement");
  if (!parts.back()->is(Form::Bind) && !parts.back()->is(Form::Block))
    return make(Form::Do, first, parts, first);
  bool isCutShort = !at(End) && (next == lastBlock.closer || !next->startsLine) &&
                    !llvm::is_contained({RightParen, RightBracket, Where}, next->kind);
  return isCutShort ? expected("another statement") : fail(parts.back()->span, LastStatement);
}

const Node *Parser::statement(bool isGuard) {
  const Token *first = next;
  if (at(Let)) {
    const Node *declarations = localBlock({.mayBeEmpty = true});
    if (!comes(In))
      return declarations;
    take();
    return make(Form::Let, first, {declarations, nested([&] { return expression(); })});
  }
  // After a guard, `->` would be taken for part of a type.
  auto part = [&] { return isGuard ? operators() : expression(); };
  const Node *left = part();
  // If this is no pattern, a later line was most likely meant to be a statement of its own.
  if (at(LeftArrow) && left->is(Form::Apply) && first->kind == Variable && &lineStart() > first)
    return fail(lineStart().span, StatementTooFar);
  return accept(LeftArrow) ? make(Form::Bind, first, {left, part()}) : left;
}

/// `= e` or `-> e`, or guards and several of those, and then perhaps a `where`.
const Node *Parser::rightSide(TokenKind separator) {
  const Token *first = next;
  auto body = [&] {
    expect(separator, separator == Equals ? "`=`" : "`->`");
    return expression();
  };
  Nodes alternatives;
  while (at(Bar)) {
    const Token *bar = take();
    Nodes parts;
    {
      llvm::SaveAndRestore commas(layout.commaSeparates, true);
      commaSeparated(parts, [&] { return statement(/*isGuard=*/separator != Equals); });
    }
    parts.push_back(body());
    alternatives.push_back(make(Form::Alternative, bar, parts));
  }
  const Node *result = alternatives.empty() ? body() : make(Form::Guarded, first, alternatives);
  if (!at(Where))
    return result;
  return make(Form::Let, result->span.begin, {localBlock({.mayBeEmpty = true}), result});
}

} // namespace hrc::syntax
