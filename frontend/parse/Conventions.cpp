// Some declarations change how the whole file is read, wherever they stand: a fixity for `,`, or
// a definition of `if` or `do`. One look over the tokens finds them before parsing starts.
#include "frontend/parse/Parser.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::syntax {

using enum TokenKind;

/// `token` is `infix`, `infixl` or `infixr`, and is not the first.
static void noteFixity(const Token *token, Conventions &conventions) {
  bool isForTypes = token[-1].kind == Type;
  conventions.hasProgFixity |= token[-1].is("prog");
  if (token[1].kind == TokenKind::Literal && token[2].kind == Comma)
    (isForTypes ? conventions.hasTypeComma : conventions.hasTermComma) = true;
}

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

void applyConventions(File &file, Lexicon &lexicon) {
  const Word *wordIf = lexicon.word("if"), *wordThen = lexicon.word("then");
  const Word *wordElse = lexicon.word("else"), *wordDo = lexicon.word("do");
  const Word *wordImport = lexicon.word("import"), *wordPrelude = lexicon.word("Prelude");
  Conventions &conventions = file.conventions;
  bool hasQualifiers = false, meansModules = conventions.hasProgFixity, hasBraces = false;

  for (const Token &token : file.tokens) {
    const Token *previous = &token == file.tokens.data() ? nullptr : &token - 1;
    if (token.word == wordIf || token.word == wordDo) {
      bool startsEquation = token.column == 1 && previous && !hasBraces;
      if ((&token)[1].kind == DoubleColon || startsEquation ||
          (previous && previous->startsLine && previous->is("primitive") && !token.startsLine &&
           previous->column == 1))
        (token.word == wordIf ? conventions.definesIf : conventions.definesDo) = true;
    } else if (token.kind >= Infix && token.kind <= Infixr && previous) {
      noteFixity(&token, conventions);
    }
    hasBraces |= token.kind == LeftBrace && previous &&
                 (previous->kind == Where || previous->word == wordDo || previous->kind == Of);
    hasQualifiers |= token.qualifier != nullptr;
    meansModules |= token.word == wordImport || token.qualifier == wordPrelude ||
                    (token.qualifier && previous && previous->kind == Module);
  }
  if (hasQualifiers && conventions.hasProgFixity && !meansModules)
    splitQualifiedNames(file.tokens, lexicon);

  for (Token &token : file.tokens) {
    if (token.kind != Variable || token.qualifier)
      continue;
    if (token.word == wordDo && !conventions.definesDo)
      token.kind = Do;
    else if (!conventions.definesIf)
      token.kind = token.word == wordIf     ? If
                   : token.word == wordThen ? Then
                   : token.word == wordElse ? Else
                                            : Variable;
  }
}

} // namespace hrc::syntax
