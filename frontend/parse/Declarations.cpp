// Parses the header of a module and declarations, and recovers from an error at the next one.
#include "frontend/parse/Parser.h"

namespace hrc::syntax {

using llvm::StringRef;

static constexpr DiagnosticKind NoClasses{
    "no-classes", "there are no type classes, so no `{0}` declarations\n{1}"};
static constexpr DiagnosticKind QualifiedDefinition{
    "qualified-definition", "`{0}` has a qualifier, so it cannot be defined here"};
static constexpr DiagnosticKind MissingEquals{
    "missing-equals", "this is not a declaration: it has neither `=` nor `::`{0}"};

static constexpr DiagnosticKind BareArgumentPattern{
    "bare-argument-pattern",
    "as an argument of `{0}`, a pattern with `{1}` must be in parentheses"};

// ----- Files -----

void Parser::parseModule() {
  if (at(Module))
    header();
  if (accept(LeftBrace)) {
    const Token *open = next - 1;
    topLevel();
    if (!accept(RightBrace))
      expected("`}` to close the module's `" + open->text().str() + "`");
    else if (!at(End))
      expected("nothing after the module's `}`");
  } else {
    margin = std::max(next->column, 1U);
    topLevel();
  }
  const Token &last = file.tokens[std::max<size_t>(file.tokens.size(), 2) - 2];
  file.excusesAll |= last.kind == Invalid && last.span.end == file.tokens.back().span.end;
}

void Parser::header() {
  const Token *first = take();
  if (next->word && next->kind != Where && next->kind != LeftParen)
    file.name = take();
  else
    expected("the name of the module");
  if (at(LeftParen))
    file.exports = items(nullptr);
  expect(Where, "`where`");
  if (!std::exchange(hasFailed, false))
    return;
  file.exports = nullptr;
  auto endsHeader = [](const Token &token) {
    return token.kind == End || token.kind == Where ||
           (token.column == 1 && token.kind != RightParen);
  };
  for (next = first + 1; !endsHeader(*next);)
    ++next;
  accept(Where);
}

/// Whether a declaration that is complete may end here. It also may before an indented line that
/// can only start another.
bool Parser::atBoundary() const {
  if (at(End) || at(Semicolon) || (margin == 0 && at(RightBrace)))
    return true;
  return next->startsLine &&
         (at(Data) || at(Type) || at("prog") || at("primitive") ||
          (at(Variable) && next->word == lastSigned) || (!at(Constructor) && atSignature()));
}

void Parser::topLevel() {
  while (next->kind != End && (margin != 0 || next->kind != RightBrace)) {
    const Token *first = next;
    if (first->startsLine)
      margin = std::min(margin, first->column);
    layout = {margin, first, /*takesOperators=*/true};
    if (accept(Semicolon))
      continue;
    const Node *node = topDeclaration();
    if (!atBoundary())
      expected("the end of the declaration");
    if (hasFailed)
      recover(first);
    else
      (node->is(Form::Import) ? file.imports : file.declarations).push_back(node);
  }
  layout = {};
}

/// Skips the declaration that starts at `first`. Its name stays defined if it had a signature.
void Parser::recover(const Token *first) {
  hasFailed = false;
  next = first;
  const Node *name = atSignature() && first->kind == Variable ? leaf(Form::Name) : nullptr;
  file.excusesAll |= first->is("import");

  int braces = 0;
  auto isBoundary = [&] {
    if (margin == 0)
      return braces <= 0 && (at(Semicolon) || at(RightBrace));
    return at(End) && (next->word == nullptr || next->kind == LeftParen || next->kind == Variable ||
                       next->kind == Constructor ||
                       (next->kind >= Data && next->kind != In && next->kind <= Type));
  };
  layout = {margin, first, /*takesOperators=*/true};
  for (next = first; next == first || (next->kind != End && !isBoundary()); ++next) {
    braces += (next->kind == LeftBrace) - (next->kind == RightBrace);
    if (next->word)
      file.excused.insert(next->word);
  }
  if (name)
    file.declarations.push_back(make(Form::Signature, first, {name, new (arena) Node()}));
}

void Parser::parseAlone(Goal goal) {
  auto *name = new (arena) Token(*next);
  name->word = lexicon.word(goal == Goal::Type ? "It" : "it");
  name->kind = name->word->kind;
  name->qualifier = nullptr;
  const Token *first = next;
  const Node *body = goal == Goal::Type ? type() : expression();
  if (goal == Goal::Expression && at(Where))
    body = make(Form::Let, first, {localBlock({.mayBeEmpty = true}), body});
  if (!at(End))
    expected("the end of the input");
  if (hasFailed)
    body = new (arena) Node{Form::Invalid, 0, first->span, nullptr, {}};

  auto node = [&](Form form, llvm::ArrayRef<const Node *> parts) {
    return new (arena) Node{form, 0, body->span, name, parts.copy(arena)};
  };
  file.declarations.push_back(goal == Goal::Type
                                  ? node(Form::Synonym, {node(Form::Head, {nullptr}), body})
                                  : node(Form::Equation, {body}));
}

// ----- Telling declarations apart -----

static int bracketsOpenedBy(const Token &token) {
  using enum TokenKind;
  return llvm::is_contained({LeftParen, LeftBracket, LeftBrace}, token.kind) -
         llvm::is_contained({RightParen, RightBracket, RightBrace}, token.kind);
}

/// The first `=`, `|`, `::`, `=>` or `where` outside brackets in this declaration, or else `End`.
TokenKind Parser::firstSeparator() const {
  int brackets = 0;
  for (const Token *token = next + 1; token->kind != End && token->kind != Semicolon; ++token) {
    if (token->startsLine && token->column <= margin)
      break;
    brackets += bracketsOpenedBy(*token);
    if (brackets <= 0 &&
        llvm::is_contained({Equals, Bar, DoubleColon, DoubleArrow, Where}, token->kind))
      return token->kind;
  }
  return End;
}

bool startsDeclaration(llvm::ArrayRef<Token> tokens) {
  using enum TokenKind;
  const Token &first = tokens.front();
  if (llvm::is_contained({Data, Type, Infix, Infixl, Infixr, Module}, first.kind))
    return true;
  if (llvm::is_contained({"import", "newtype", "primitive", "foreign", "prog", "class", "instance"},
                         first.text()))
    return tokens[1].kind != End && tokens[1].kind != Operator;
  int brackets = 0;
  for (const Token &token : tokens) {
    brackets += bracketsOpenedBy(token);
    if (brackets == 0 && llvm::is_contained({Let, Case, Backslash, Where}, token.kind))
      return false;
    if (brackets == 0 && token.is("do"))
      return false;
    if (brackets == 0 && (token.kind == Equals || token.kind == Bar))
      return true;
  }
  return false;
}

/// Whether `word` is next and is not simply the name that is being declared.
bool Parser::atKeyword(StringRef word) const {
  return at(word) && !atSignature() &&
         llvm::is_contained({Variable, Constructor, LeftParen}, ahead(1).kind);
}

const Node *Parser::topDeclaration() {
  const Token *first = next;
  if (at(Data))
    return data();
  if ((at(Type) || at("prog")) && ahead(1).kind >= Infix && ahead(1).kind <= Infixr)
    return fixity(leaf(Form::Name));
  if (at(Type))
    return synonym();
  if (atKeyword("newtype") && next->word != lastSigned && ahead(1).kind != Variable)
    return data();
  if (atKeyword("import") && firstSeparator() == End)
    return import();
  if (atKeyword("foreign") && firstSeparator() == DoubleColon)
    return foreign();
  if (atKeyword("primitive") && firstSeparator() == DoubleColon) {
    take();
    return make(Form::Primitive, first, {signature()});
  }
  if (atKeyword("deriving") && ahead(1).is("instance") && firstSeparator() != Equals) {
    next += 2;
    return make(Form::Deriving, first, {type()});
  }
  if (atKeyword("class") && firstSeparator() != Equals && next->word != lastSigned)
    return fail(next->span, NoClasses, "class",
                "Declare a record of functions instead, and pass it as an argument:\n"
                "  data Shape a = Shape { area :: a -> Double }");
  if (atKeyword("instance") && firstSeparator() != Equals && next->word != lastSigned)
    return fail(next->span, NoClasses, "instance",
                "`==`, `compare` and `show` already work at every type. For anything else, define\n"
                "a record of functions, and pass it as an argument.");
  return startsItem() && !at(Let) ? declaration() : expected("a declaration");
}

const Node *Parser::declaration() {
  if (at(Infix) || at(Infixl) || at(Infixr))
    return fixity(nullptr);
  if (!atSignature() || at(Constructor))
    return definition();
  const Node *node = signature();
  if (node->parts.size() != 2 || !at(Equals))
    return node;
  // `x :: T = e` is a pattern with a type.
  const Node *pattern = make(Form::Annotated, node->span.begin, node->parts);
  return make(Form::PatternBinding, node->span.begin, {pattern, rightSide(Equals)});
}

// ----- Values -----

bool Parser::atSignature() const {
  for (size_t index = 0;; ++index) {
    TokenKind kind = ahead(index).kind;
    if (kind == Variable || kind == Constructor)
      index += 1;
    else if (kind == LeftParen && ahead(index + 2).kind == RightParen)
      index += 3;
    else
      return false;
    if (ahead(index).kind != Comma)
      return ahead(index).kind == DoubleColon;
  }
}

/// `x`, `C` or `(+)`.
const Node *Parser::declaredName() {
  const Node *name = nullptr;
  if (at(Variable) || at(Constructor))
    name = leaf(Form::Name);
  else if (at(LeftParen) && ahead(1).kind != RightArrow)
    name = nameInParens();
  if (!name || !name->is(Form::Name))
    return expected("a name");
  if (name->token->qualifier)
    return fail(name->span, QualifiedDefinition, spellingOf(*name->token));
  return name;
}

const Node *Parser::signature() {
  const Token *first = next;
  Nodes parts;
  commaSeparated(parts, [&] { return declaredName(); });
  expect(DoubleColon, "`::`");
  if (!hasFailed && depth == 0)
    lastSigned = parts.back()->token->word;
  parts.push_back(type());
  return make(Form::Signature, first, parts);
}

/// The name that a left side defines, with its patterns in order. Null if it is itself a pattern.
const Node *Parser::splitLeftSide(const Node &left, Nodes &patterns) {
  auto isDefinable = [&](const Node &node) {
    if (!node.is(Form::Name))
      return false;
    // The core dialect lets the name of a function start with a colon.
    if (node.token->kind == ConstructorOperator)
      return node.token->word == lastSigned && depth == 0;
    return node.token->kind != Constructor;
  };
  if (left.is(Form::Apply)) {
    const Node *name = splitLeftSide(left[0].withoutParens(), patterns);
    llvm::append_range(patterns, left.parts.drop_front());
    return name;
  }
  if (!left.is(Form::Operators))
    return isDefinable(left) ? &left : nullptr;

  auto side = [&](llvm::ArrayRef<const Node *> chain) {
    Span span{chain.front()->span.begin, chain.back()->span.end};
    return chain.size() == 1 ? chain[0]
                             : new (arena) Node{Form::Operators, 0, span, nullptr, chain};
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

const Node *Parser::definition() {
  const Token *first = next;
  const Node *left = expression();
  if (at(End) && !comes(Equals))
    return fail(left->span, MissingEquals, adviceOn(*left));
  Nodes parts;
  const Node *name = splitLeftSide(*left, parts);
  if (!name && first->kind == Variable && left->is(Form::Operators) && (*left)[0].is(Form::Apply))
    return fail((*left)[1].span, BareArgumentPattern, first->text(), (*left)[1].token->text());
  if (!name)
    return make(Form::PatternBinding, first, {left, rightSide(Equals)});
  if (name->token->qualifier)
    return fail(name->span, QualifiedDefinition, spellingOf(*name->token));
  parts.push_back(rightSide(Equals));
  return make(Form::Equation, first, parts, name->token);
}

const Node *Parser::fixity(const Node *scale) {
  const Token *keyword = take();
  bool hasLevel = at(TokenKind::Literal) && next->literal->kind == Literal::Kind::Int;
  Nodes parts{scale, hasLevel ? leaf(Form::Literal) : nullptr};
  if (scale && !hasLevel)
    return expected("a level");
  commaSeparated(parts, [&] {
    if (at(Operator) || at(ConstructorOperator) || at(Backquote) || at(Comma) || at(RightArrow))
      return infixName();
    return expected("an operator, or a name in backquotes");
  });
  return make(Form::Fixity, scale ? scale->token : keyword, parts, keyword);
}

const Node *Parser::foreign() {
  const Token *first = take();
  if (!accept("import"))
    return expected("`import` after `foreign`");
  if (!at("ccall") && !at("builtin"))
    return expected("the calling convention `ccall`");
  const Token *convention = take();
  if ((at("safe") || at("unsafe")) && ahead(1).kind != DoubleColon)
    take();
  bool hasEntity = at(TokenKind::Literal) && next->literal->kind == Literal::Kind::String;
  const Node *entity = hasEntity ? leaf(Form::Literal) : nullptr;
  return make(Form::Foreign, first, {entity, signature()}, convention);
}

// ----- Types -----

/// `T a b`, `(+) a b` or `a + b`, and perhaps a kind.
const Node *Parser::head() {
  const Token *first = next;
  Nodes parts{nullptr};
  const Node *name = nullptr;
  bool isInfix = at(Variable) || (at(LeftParen) && ahead(1).kind == Variable);
  if (isInfix) {
    parts.push_back(binder());
    if (!atTypeOperator() || at(RightArrow)) {
      next = first;
      return expected("the name of a type, which starts with a capital letter");
    }
    name = infixName();
  } else {
    name = declaredName();
  }
  while ((at(Variable) && !atDeriving()) || at(LeftParen) || at(Underscore))
    parts.push_back(binder());
  if (accept(DoubleColon))
    parts[0] = kind();
  return make(Form::Head, first, parts, name->token);
}

const Node *Parser::synonym() {
  const Token *first = take();
  const Node *left = head();
  expect(Equals, "`=`");
  return make(Form::Synonym, first, {left, type()});
}

const Node *Parser::data() {
  bool hasContext = firstSeparator() == DoubleArrow;
  const Token *keyword = take();
  if (hasContext) { // it means no more than a `deriving` does
    file.declarations.push_back(make(Form::Deriving, keyword, {typeOperand()}));
    expect(DoubleArrow, "`=>`");
  }
  Nodes parts{head(), nullptr};
  if (accept(Equals)) {
    do {
      const Token *first = next;
      parts.push_back(make(Form::Constructor, first, {type()}));
    } while (accept(Bar));
  } else if (accept(Where)) {
    block({.mayBeEmpty = true, .takesOperators = true}, parts, [&] {
      return at(Variable) ? expected("a constructor, which starts with a capital letter")
                          : signature();
    });
  }
  if (atDeriving())
    parts[1] = deriving();
  return make(Form::Data, keyword, parts, keyword);
}

bool Parser::atDeriving() const {
  return at(Variable) && next->is("deriving") &&
         (ahead(1).kind == Constructor ||
          (ahead(1).kind == LeftParen &&
           (ahead(2).kind == Constructor || ahead(2).kind == RightParen)));
}

const Node *Parser::deriving() {
  const Token *first = take();
  Nodes classes;
  auto name = [&] { return at(Constructor) ? leaf(Form::Name) : expected("the name of a class"); };
  if (at(LeftParen))
    bracketed([&] {
      if (!comes(RightParen))
        commaSeparated(classes, name);
    });
  else
    classes.push_back(name());
  return make(Form::Deriving, first, classes);
}

// ----- Imports and exports -----

const Node *Parser::import() {
  const Token *first = take();
  auto moduleName = [&] {
    return at(Constructor) || at(Variable) ? leaf(Form::Name) : expected("the name of a module");
  };
  const Node *qualified = at("qualified") ? leaf(Form::Name) : nullptr;
  const Node *name = moduleName();
  if (!qualified && at("qualified"))
    qualified = leaf(Form::Name);
  const Node *alias = accept("as") ? moduleName() : nullptr;
  const Token *hiding = at("hiding") ? take() : nullptr;
  const Node *list = hiding || at(LeftParen) ? items(hiding) : nullptr;
  return make(Form::Import, first, {qualified, alias, list}, name->token);
}

const Node *Parser::items(const Token *hiding) {
  const Token *first = next;
  if (!at(LeftParen))
    return expected("a list of names in parentheses");
  Nodes parts;
  bracketed([&] {
    do {
      if (!comes(Comma) && !comes(RightParen))
        parts.push_back(item());
    } while (comes(Comma) && take());
  });
  return make(Form::Items, first, parts, hiding);
}

const Node *Parser::item() {
  const Token *first = next;
  if (accept(Module))
    return at(Constructor) || at(Variable) ? make(Form::ModuleItem, first, {}, take())
                                           : expected("the name of a module");
  accept(Type);
  const Node *name = at(Variable) || at(Constructor) ? leaf(Form::Name) : declaredName();
  Form form = Form::Item;
  Nodes members;
  if (at(LeftParen))
    bracketed([&] {
      if (accept(DotDot))
        form = Form::WholeItem;
      else if (!comes(RightParen))
        commaSeparated(members, [&] { return declaredName(); });
    });
  return make(form, first, members, name->token);
}

} // namespace hrc::syntax
