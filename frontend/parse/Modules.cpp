// Parses a whole file: tells its declarations apart, and recovers from an error at the next one.
#include "frontend/parse/Classes.h"
#include "frontend/parse/Conventions.h"
#include "frontend/parse/DataTypes.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Imports.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/PatternSynonyms.h"
#include "frontend/parse/Terms.h"
#include "frontend/parse/Types.h"

namespace hrc::syntax {

using llvm::StringRef;

// ----- Telling declarations apart -----

bool startsDeclaration(llvm::ArrayRef<Token> tokens) {
  const Token &first = tokens.front();
  if (llvm::is_contained({Data, Type, Infix, Infixl, Infixr, Module}, first.kind))
    return true;
  if (llvm::is_contained({"import", "newtype", "primitive", "foreign", "prog", "class", "instance",
                          "deriving", "default"},
                         first.text()))
    return tokens[1].kind != End && tokens[1].kind != Operator;
  if (first.is("pattern") && tokens[1].kind == Constructor &&
      llvm::any_of(tokens, [](const Token &token) { return token.kind == LeftArrow; }))
    return true;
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
static bool atKeyword(const Parser &p, StringRef word) {
  return p.at(word) && !atSignature(p) &&
         llvm::is_contained({Variable, Constructor, LeftParen, Pragma}, p.ahead(1).kind);
}

/// Whether `word` starts a declaration that has no `=` of its own. Under the core rules the word
/// may also be the name of a function, whose equations have one.
static bool atClassKeyword(const Parser &p, StringRef word) {
  if (!p.dialect.hasCoreRules)
    return p.at(word) && !atSignature(p) && p.ahead(1).kind != Equals;
  return atKeyword(p, word) && p.next->word != p.lastSigned &&
         firstSeparator(p, {Equals, Where, DoubleArrow}) != Equals;
}

/// An equation of a function `newtype` has a pattern where a type has its name.
static bool atNewtype(const Parser &p) {
  if (!p.dialect.hasCoreRules)
    return p.at("newtype");
  bool isInfix = p.ahead(2).kind == ConstructorOperator ||
                 (p.ahead(2).kind == Backquote && p.ahead(3).kind == Constructor);
  return atKeyword(p, "newtype") && p.next->word != p.lastSigned &&
         (p.ahead(1).kind != Variable || isInfix);
}

static const Node *parseTopDeclaration(Parser &p) {
  const Token *first = p.next;
  if (p.at(Data))
    return parseData(p);
  if ((p.at(Type) || p.at("prog")) && p.ahead(1).kind >= Infix && p.ahead(1).kind <= Infixr)
    return parseFixity(p, p.leaf(Form::Name));
  if (p.at(Type))
    return parseSynonym(p);
  if (atNewtype(p))
    return parseData(p);
  if (p.dialect.hasCoreRules ? atKeyword(p, "import") && firstSeparator(p) == End : p.at("import"))
    return parseImport(p);
  if (atKeyword(p, "foreign") && firstSeparator(p) == DoubleColon)
    return parseForeign(p);
  if (atKeyword(p, "primitive") && firstSeparator(p) == DoubleColon) {
    p.take();
    return p.make(Form::Primitive, first, {parseSignature(p)});
  }
  if (atClassKeyword(p, "class"))
    return parseClass(p);
  if (atClassKeyword(p, "instance"))
    return parseInstance(p);
  if (atClassKeyword(p, "deriving"))
    return parseStandaloneDeriving(p);
  if (atClassKeyword(p, "default"))
    return parseDefault(p);
  if (atPatternSynonym(p))
    return parsePatternSynonym(p);
  return startsItem(p) && !p.at(Let) ? parseDeclaration(p) : p.expected("a declaration");
}

// ----- Files -----

/// Whether a declaration that is complete may end here. It also may before an indented line that
/// can only start another.
static bool atBoundary(const Parser &p) {
  if (p.at(End) || p.at(Semicolon) || (p.margin == 0 && p.at(RightBrace)))
    return true;
  return p.next->startsLine && (p.at(Data) || p.at(Type) || p.at("prog") || p.at("primitive") ||
                                (p.at(Variable) && p.next->word == p.lastSigned) ||
                                (!p.at(Constructor) && atSignature(p)));
}

/// Skips the declaration that starts at `first`. Its name stays defined if it had a signature.
static void recover(Parser &p, const Token *first) {
  p.hasFailed = false;
  p.next = first;
  const Node *name = atSignature(p) && first->kind == Variable ? p.leaf(Form::Name) : nullptr;
  p.file.excusesAll |= first->is("import");

  int braces = 0;
  auto isBoundary = [&] {
    if (p.margin == 0)
      return braces <= 0 && (p.at(Semicolon) || p.at(RightBrace));
    return p.at(End) && (p.next->word == nullptr || p.next->kind == LeftParen ||
                         p.next->kind == Variable || p.next->kind == Constructor ||
                         (p.next->kind >= Data && p.next->kind != In && p.next->kind <= Type));
  };
  p.layout = {p.margin, first, /*takesOperators=*/true};
  for (p.next = first; p.next == first || (p.next->kind != End && !isBoundary()); ++p.next) {
    braces += (p.next->kind == LeftBrace) - (p.next->kind == RightBrace);
    if (p.next->word)
      p.file.excused.insert(p.next->word);
  }
  if (name)
    p.file.declarations.push_back(p.make(Form::Signature, first, {name, new (p.arena) Node()}));
}

static void parseTopLevel(Parser &p) {
  while (p.next->kind != End && (p.margin != 0 || p.next->kind != RightBrace)) {
    const Token *first = p.next;
    if (first->startsLine)
      p.margin = std::min(p.margin, first->column);
    p.layout = {p.margin, first, /*takesOperators=*/true};
    if (p.accept(Semicolon))
      continue;
    const Node *node = parseTopDeclaration(p);
    if (!atBoundary(p))
      p.expected("the end of the declaration");
    if (p.hasFailed)
      recover(p, first);
    else
      (node->is(Form::Import) ? p.file.imports : p.file.declarations).push_back(node);
  }
  p.layout = {};
}

static void parseHeader(Parser &p) {
  const Token *first = p.take();
  if (p.next->word && p.next->kind != Where && p.next->kind != LeftParen)
    p.file.name = p.take();
  else
    p.expected("the name of the module");
  if (p.at(LeftParen))
    p.file.exports = parseItems(p, nullptr);
  p.expect(Where, "`where`");
  if (!std::exchange(p.hasFailed, false))
    return;
  p.file.exports = nullptr;
  auto endsHeader = [](const Token &token) {
    return token.kind == End || token.kind == Where ||
           (token.column == 1 && token.kind != RightParen);
  };
  for (p.next = first + 1; !endsHeader(*p.next);)
    ++p.next;
  p.accept(Where);
}

static void parseModule(Parser &p) {
  if (p.at(Module))
    parseHeader(p);
  if (p.accept(LeftBrace)) {
    const Token *open = p.next - 1;
    parseTopLevel(p);
    if (!p.accept(RightBrace))
      p.expected("`}` to close the module's `" + open->text().str() + "`");
    else if (!p.at(End))
      p.expected("nothing after the module's `}`");
  } else {
    p.margin = std::max(p.next->column, 1U);
    parseTopLevel(p);
  }
  const Token &last = p.file.tokens[std::max<size_t>(p.file.tokens.size(), 2) - 2];
  p.file.excusesAll |= last.kind == Invalid && last.span.end == p.file.tokens.back().span.end;
}

static void parseAlone(Parser &p, Goal goal) {
  const Token *name = p.implied(goal == Goal::Type ? "It" : "it", *p.next);
  const Token *first = p.next;
  const Node *body = goal == Goal::Type ? parseType(p) : parseExpression(p);
  if (goal == Goal::Expression && p.at(Where))
    body = p.make(Form::Let, first, {parseLocalBlock(p, {.mayBeEmpty = true}), body});
  if (!p.at(End))
    p.expected("the end of the input");
  if (p.hasFailed)
    body = new (p.arena) Node{Form::Invalid, 0, first->span, nullptr, {}};

  auto node = [&](Form form, llvm::ArrayRef<const Node *> parts) {
    return new (p.arena) Node{form, 0, body->span, name, parts.copy(p.arena)};
  };
  p.file.declarations.push_back(goal == Goal::Type
                                    ? node(Form::Synonym, {node(Form::Head, {nullptr}), body})
                                    : node(Form::Equation, {body}));
}

File parse(std::vector<Token> tokens, Goal goal, const Dialect &dialect, Conventions inherited,
           Lexicon &lexicon, llvm::BumpPtrAllocator &arena, Diagnostics &diagnostics) {
  File file;
  file.tokens = std::move(tokens);
  file.conventions = inherited;
  applyConventions(file, goal, dialect, lexicon);
  Parser parser(file, dialect, lexicon, arena, diagnostics);
  if (goal == Goal::Module)
    parseModule(parser);
  else
    parseAlone(parser, goal);
  return file;
}

} // namespace hrc::syntax
