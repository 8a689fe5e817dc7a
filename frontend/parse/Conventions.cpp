// Some declarations change how the whole file is read, wherever they stand: a fixity for `,`, or
// a definition of `if` or `do`. One look over the tokens finds them before parsing starts.
#include "frontend/parse/Conventions.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::syntax {

using enum TokenKind;

/// In the core dialect there are no qualified names, so `Succ.f` is a composition.
static void splitQualifiedNames(std::vector<Token> &tokens, Lexicon &lexicon) {
  std::vector<Token> split;
  for (const Token &token : tokens) {
    if (!token.qualifier || (token.kind != Variable && token.kind != Constructor)) {
      split.push_back(token);
      continue;
    }
    Token piece = token;
    piece.qualifier = nullptr;
    piece.span.end = token.span.begin;
    auto add = [&](const Word *word) {
      piece.word = word;
      piece.kind = word->kind;
      piece.span.begin = piece.span.end;
      piece.span.end = std::min<uint32_t>(piece.span.begin + word->text.size(), token.span.end);
      split.push_back(piece);
      piece.startsLine = false;
    };
    for (llvm::StringRef name : llvm::split(token.qualifier->text, '.')) {
      add(lexicon.word(name));
      add(lexicon.word("."));
    }
    add(token.word);
  }
  tokens = std::move(split);
}

namespace {

/// What one pass over the tokens finds. Each token that it sees has one before and two after it.
struct Survey {
  Conventions &conventions;
  bool definesTermComma = false, definesTypeComma = false;
  bool namesModules = false, hasBraces = false;
  bool isInNameList = false; // in the header of the module, or in an import

  void seeFixity(const Token *token) {
    conventions.hasProgFixity |= token[-1].is("prog");
    conventions.definesAt |= token[2].is("@");
    if (token[1].kind == TokenKind::Literal && token[2].kind == Comma)
      (token[-1].kind == Type ? conventions.hasTypeComma : conventions.hasTermComma) = true;
  }

  void seeParenthesis(const Token *token) {
    if (token[2].kind != RightParen)
      return;
    conventions.definesAt |= token[1].is("@");
    definesTypeComma |=
        token[1].kind == Comma && (token[-1].kind == Type || token[-1].kind == Data);
    definesTermComma |= token[1].kind == Comma && token->column == 1;
  }

  /// Whether `pattern` stands where the keyword can, and is followed by what a synonym starts with.
  bool mayStartSynonym(const Token *token) const {
    bool isInfix = token[2].kind == ConstructorOperator || token[2].kind == Backquote;
    return (token->startsLine || token[-1].kind == Semicolon || isInNameList) &&
           (token[1].kind == Constructor || (token[1].kind == Variable && isInfix) ||
            (token[1].kind == LeftParen && token[2].kind == ConstructorOperator));
  }

  void seeVariable(const Token *token) {
    conventions.definesPattern |= token->is("pattern") && !mayStartSynonym(token);
    namesModules |= token->startsLine && token->is("import");
    if (!token->is("if") && !token->is("do"))
      return;
    // No expression starts at the margin, unless braces have switched layout off.
    if (token[1].kind == DoubleColon || (token->column == 1 && !hasBraces))
      (token->is("if") ? conventions.definesIf : conventions.definesDo) = true;
  }

  void see(const Token *token) {
    if (token->column == 1 && token->kind != RightParen)
      isInNameList = token->kind == Module || token->is("import");
    if (token->qualifier) {
      namesModules |= token->qualifier->text == "Prelude" || token[-1].kind == Module;
    } else if (token->kind == Variable) {
      seeVariable(token);
    } else if (token->kind == LeftParen) {
      seeParenthesis(token);
    } else if (token->kind == LeftBrace) {
      hasBraces |= llvm::is_contained({Where, Of, Let}, token[-1].kind) || token[-1].is("do");
    } else if (token->kind >= Infix && token->kind <= Infixr) {
      seeFixity(token);
    }
  }
};

} // namespace

static void survey(File &file, Lexicon &lexicon) {
  Conventions &conventions = file.conventions;
  Survey found{conventions};
  found.namesModules = conventions.hasProgFixity; // inherited, with whatever that file imports
  llvm::ArrayRef<Token> tokens = file.tokens;
  if (tokens.size() > 2) {
    const Token start[] = {Token(), tokens[0], tokens[1], tokens[2]};
    found.see(&start[1]);
    for (const Token &token : tokens.drop_front().drop_back(2))
      found.see(&token);
  }
  conventions.hasTypeComma |= conventions.hasTermComma && found.definesTypeComma;
  conventions.hasTermComma |= conventions.hasTypeComma && found.definesTermComma;
  if (!found.namesModules && conventions.hasProgFixity &&
      llvm::any_of(tokens, [](const Token &token) { return token.qualifier != nullptr; }))
    splitQualifiedNames(file.tokens, lexicon);
}

void applyConventions(File &file, Goal goal, const Dialect &dialect, Lexicon &lexicon) {
  if (!dialect.hasCoreRules)
    file.conventions.definesPattern = true;
  else if (goal == Goal::Module)
    survey(file, lexicon);
  file.conventions.definesPattern &= !dialect.hasPatternSynonyms;
  llvm::SmallVector<std::pair<const Word *, TokenKind>, 4> keywords;
  if (!file.conventions.definesIf)
    keywords = {
        {lexicon.word("if"), If}, {lexicon.word("then"), Then}, {lexicon.word("else"), Else}};
  if (!file.conventions.definesDo)
    keywords.emplace_back(lexicon.word("do"), Do);
  if (dialect.hasRecursiveDo)
    keywords.emplace_back(lexicon.word("mdo"), Do);
  for (Token &token : file.tokens)
    for (auto [word, kind] : keywords)
      if (token.word == word && !token.qualifier)
        token.kind = kind;
}

} // namespace hrc::syntax
