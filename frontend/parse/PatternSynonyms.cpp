// Parses pattern synonyms and their signatures.
#include "frontend/parse/PatternSynonyms.h"
#include "frontend/parse/Declarations.h"
#include "frontend/parse/Layout.h"
#include "frontend/parse/Terms.h"

namespace hrc::syntax {

static constexpr DiagnosticKind NoPatternSynonyms{
    "no-pattern-synonyms", "here `pattern` is an ordinary name, and starts no pattern synonym\n"
                           "Start the file with `{-# LANGUAGE PatternSynonyms #-}`."};

/// `pattern P ::` and `pattern P a <-` cannot define a function.
static bool canOnlyBeSynonym(const Parser &p) {
  size_t index = 2;
  while (p.ahead(index).kind == Variable && !p.ahead(index).startsLine)
    ++index;
  return p.ahead(1).kind == Constructor &&
         llvm::is_contained({DoubleColon, LeftArrow}, p.ahead(index).kind);
}

bool atPatternSynonym(const Parser &p) {
  return p.at("pattern") && !atSignature(p) && p.next->word != p.lastSigned &&
         llvm::is_contained({Variable, Constructor, LeftParen}, p.ahead(1).kind) &&
         (!p.file.conventions.definesPattern || canOnlyBeSynonym(p));
}

static const Node *parseParameter(Parser &p) {
  return p.at(Variable) && !p.next->qualifier ? p.leaf(Form::Name) : p.expected("a variable");
}

/// `P a b`, `a :+ b` or `P {a, b}`.
static const Node *parseParameters(Parser &p, const Node *&name) {
  const Token *first = p.next;
  NodeList names;
  if (p.at(Variable)) {
    names.push_back(parseParameter(p));
    name = p.at(ConstructorOperator) || p.at(Backquote)
               ? parseInfixName(p)
               : p.expected("an operator that starts with `:`");
    names.push_back(parseParameter(p));
    return p.make(Form::List, first, names);
  }
  name = parseDeclaredName(p);
  if (p.at(LeftBrace)) {
    bracketed(p, [&] { commaSeparated(p, names, [&] { return parseParameter(p); }); });
    return p.make(Form::Fields, first, names);
  }
  while (p.at(Variable))
    names.push_back(parseParameter(p));
  return p.make(Form::List, first, names);
}

const Node *parsePatternSynonym(Parser &p) {
  const Token *first = p.take();
  if (p.file.conventions.definesPattern)
    return p.fail(first->span, NoPatternSynonyms);
  if (atSignature(p)) {
    llvm::SaveAndRestore unchanged(p.lastSigned);
    return p.make(Form::PatternSignature, first, parseSignature(p)->parts);
  }
  const Node *name = nullptr;
  NodeList parts{parseParameters(p, name)};
  bool isMatcher = p.accept(LeftArrow);
  if (!isMatcher)
    p.expect(Equals, "`=` or `<-`");
  parts.push_back(parsePattern(p));
  if (isMatcher && p.accept(Where))
    parseBlock(p, {}, parts, [&] { return parseBuilderEquation(p, *name->token); });
  return p.make(isMatcher ? Form::PatternMatcher : Form::PatternSynonym, first, parts, name->token);
}

} // namespace hrc::syntax
