// Reads `LANGUAGE` and `OPTIONS_GHC` pragmas. Most extensions are always on, so their pragma
// changes nothing. In a `.hr` file a pragma was at first a comment, so there few count and none is
// an error.
#include "frontend/lex/Pragmas.h"
#include "frontend/lex/Lexer.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc {

using llvm::StringRef;

namespace {

constexpr DiagnosticKind UnsupportedExtension{"unsupported-extension",
                                              "hrc does not have the extension `{0}`"};
constexpr DiagnosticKind UnsupportedOption{
    "unsupported-option", "hrc does not run other preprocessors than `CPP`, as `{0}` asks"};

/// An extension that sets a part of the dialect, which `No...` clears.
struct Switch {
  llvm::StringLiteral name;
  bool Dialect::*flag;
  bool countsInHr = false;
};

constexpr Switch Switches[] = {
    {"BangPatterns", &Dialect::hasBangPatterns},
    {"BinaryLiterals", &Dialect::hasBinaryLiterals},
    {"CPP", &Dialect::usesPreprocessor},
    {"DeriveAnyClass", &Dialect::derivesAnyClass, true},
    {"DoRec", &Dialect::hasRecursiveDo},
    {"ExtendedDefaultRules", &Dialect::hasExtendedDefaults},
    {"GeneralisedNewtypeDeriving", &Dialect::derivesThroughNewtypes},
    {"GeneralizedNewtypeDeriving", &Dialect::derivesThroughNewtypes},
    {"ImplicitPrelude", &Dialect::hasImplicitPrelude},
    {"IncoherentInstances", &Dialect::hasIncoherentInstances, true},
    {"LexicalNegation", &Dialect::hasLexicalNegation},
    {"MonadComprehensions", &Dialect::hasMonadComprehensions},
    {"MonomorphismRestriction", &Dialect::hasMonomorphismRestriction},
    {"NPlusKPatterns", &Dialect::hasNPlusKPatterns},
    {"NegativeLiterals", &Dialect::hasNegativeLiterals},
    {"NumDecimals", &Dialect::hasNumDecimals},
    {"NumericUnderscores", &Dialect::hasNumericUnderscores},
    {"OverlappingInstances", &Dialect::hasOverlappingInstances, true},
    {"OverloadedStrings", &Dialect::hasOverloadedStrings, true},
    {"PatternSignatures", &Dialect::scopesHeadVariables},
    {"PatternSynonyms", &Dialect::hasPatternSynonyms, true},
    {"QualifiedDo", &Dialect::hasQualifiedDo},
    {"RecursiveDo", &Dialect::hasRecursiveDo},
    {"ScopedTypeVariables", &Dialect::scopesHeadVariables},
    {"Strict", &Dialect::hasStrictBindings},
    {"Strict", &Dialect::hasStrictData},
    {"StrictData", &Dialect::hasStrictData},
    {"TypeApplications", &Dialect::hasTypeApplications},
    {"UnicodeSyntax", &Dialect::hasUnicodeSyntax},
};

/// With one of these GHC reads `forall`, whose variables then scope only with a pragma.
constexpr llvm::StringLiteral ForallExtensions[] = {
    "ExistentialQuantification", "ExplicitForAll", "ImpredicativeTypes", "LiberalTypeSynonyms",
    "PolymorphicComponents",     "Rank2Types",     "RankNTypes"};

/// These are always on, or only limit what GHC accepts.
constexpr llvm::StringLiteral StandingExtensions[] = {"AllowAmbiguousTypes",
                                                      "AutoDeriveTypeable",
                                                      "BlockArguments",
                                                      "CUSKs",
                                                      "ConstrainedClassMethods",
                                                      "ConstraintKinds",
                                                      "DatatypeContexts",
                                                      "DefaultSignatures",
                                                      "DeriveDataTypeable",
                                                      "DeriveFoldable",
                                                      "DeriveFunctor",
                                                      "DeriveGeneric",
                                                      "DeriveLift",
                                                      "DeriveTraversable",
                                                      "DerivingStrategies",
                                                      "DerivingVia",
                                                      "DisambiguateRecordFields",
                                                      "DoAndIfThenElse",
                                                      "EmptyCase",
                                                      "EmptyDataDecls",
                                                      "EmptyDataDeriving",
                                                      "ExplicitNamespaces",
                                                      "FlexibleContexts",
                                                      "FlexibleInstances",
                                                      "ForeignFunctionInterface",
                                                      "FunctionalDependencies",
                                                      "GADTSyntax",
                                                      "GADTs",
                                                      "Haskell2010",
                                                      "Haskell98",
                                                      "ImportQualifiedPost",
                                                      "InstanceSigs",
                                                      "KindSignatures",
                                                      "LambdaCase",
                                                      "MonadFailDesugaring",
                                                      "MonoLocalBinds",
                                                      "MonoPatBinds",
                                                      "MultiParamTypeClasses",
                                                      "MultiWayIf",
                                                      "NamedFieldPuns",
                                                      "NondecreasingIndentation",
                                                      "NullaryTypeClasses",
                                                      "PackageImports",
                                                      "ParallelListComp",
                                                      "PartialTypeSignatures",
                                                      "PatternGuards",
                                                      "PostfixOperators",
                                                      "RecordPuns",
                                                      "RecordWildCards",
                                                      "RelaxedPolyRec",
                                                      "Safe",
                                                      "StandaloneDeriving",
                                                      "StandaloneKindSignatures",
                                                      "StarIsType",
                                                      "TraditionalRecordSyntax",
                                                      "Trustworthy",
                                                      "TupleSections",
                                                      "TypeOperators",
                                                      "TypeSynonymInstances",
                                                      "UndecidableInstances",
                                                      "UndecidableSuperClasses",
                                                      "Unsafe",
                                                      "ViewPatterns"};

/// What the pragmas of one file say.
struct Header {
  const ProgramText &text;
  Language language;
  Diagnostics &diagnostics;
  Dialect dialect = dialectOf(language);
  std::vector<std::string> preprocessorOptions{};
  bool namesForall = false;

  void refuse(StringRef word, const DiagnosticKind &kind) {
    if (language == Language::Haskell)
      diagnostics.report(text.spanOf(word.begin(), word.end()), kind, word);
  }
};

void readExtension(Header &header, StringRef name) {
  bool isOff = name.size() > 2 && name.starts_with("No") && llvm::isUpper(name[2]);
  bool isKnown = isOff; // to do without an extension needs nothing
  for (const Switch &entry : Switches) {
    if (entry.name != name.drop_front(isOff ? 2 : 0))
      continue;
    isKnown = true;
    if (entry.countsInHr || header.language != Language::Hr)
      header.dialect.*entry.flag = !isOff;
  }
  if (llvm::is_contained(ForallExtensions, name))
    header.namesForall = true;

  else if (!isKnown && !llvm::is_contained(StandingExtensions, name))
    header.refuse(name, UnsupportedExtension);
}

/// Warnings and optimisations are GHC's own business.
void readOption(Header &header, StringRef option) {
  if (option.consume_front("-X")) {
    readExtension(header, option);
  } else if (option == "-cpp") {
    readExtension(header, "CPP");
  } else if (option == "-fglasgow-exts") {
    for (StringRef name : {"GeneralizedNewtypeDeriving", "ScopedTypeVariables", "UnicodeSyntax"})
      readExtension(header, name);
  } else if (option == "-F") {
    header.refuse(option, UnsupportedOption);
  } else if (option.size() > 2 && llvm::is_contained({"-D", "-U", "-I"}, option.take_front(2))) {
    header.preprocessorOptions.push_back(option.str());
  }
}

void readPragma(Header &header, StringRef contents) {
  auto [keyword, rest] = llvm::getToken(contents);
  bool isLanguage = keyword.equals_insensitive("LANGUAGE");
  if (!isLanguage && !keyword.equals_insensitive("OPTIONS_GHC") &&
      !keyword.equals_insensitive("OPTIONS"))
    return;
  for (StringRef line : llvm::split(rest, '\n')) {
    llvm::SmallVector<StringRef> words;
    if (!isLanguage)
      llvm::SplitString(line, words);
    else if (!isDirective(line))
      llvm::SplitString(line.split("--").first, words, ", \t\v\f");
    for (StringRef word : words)
      isLanguage ? readExtension(header, word) : readOption(header, word);
  }
}

/// Reads the pragmas that come before the first token.
Header readHeader(const ProgramText &text, Language language, Diagnostics &diagnostics) {
  Header header{text, language, diagnostics};
  for (StringRef rest = text.text().ltrim();; rest = rest.ltrim()) {
    if (rest.starts_with("--") || rest.starts_with("#")) {
      rest = rest.split('\n').second;
    } else if (StringRef comment = leadingComment(rest); !comment.empty()) {
      rest = rest.drop_front(comment.size());
      if (comment.consume_front("{-#") && comment.consume_back("#-}"))
        readPragma(header, comment);
    } else if (!rest.consume_front("\u00A0")) {
      break;
    }
  }
  Dialect &dialect = header.dialect;
  dialect.scopesForallVariables = dialect.scopesHeadVariables || !header.namesForall;
  return header;
}

/// Builds often pass `-cpp` as a flag. A directive outside comments tells as much, unless it could
/// continue an expression, which at the margin it can only between braces.
bool hasDirective(const ProgramText &text, const Dialect &dialect) {
  if (llvm::none_of(llvm::split(text.text(), '\n'), isDirective))
    return false;
  Lexicon lexicon;
  Diagnostics ignored;
  int braces = 0;
  TokenKind last = TokenKind::Semicolon;
  for (const Token &token : lex(text, dialect, lexicon, ignored)) {
    if ((braces == 0 || last == TokenKind::Semicolon || last == TokenKind::LeftBrace) &&
        token.column == 1 &&
        isDirective(text.text().drop_front(token.span.begin - text.origin().base)))
      return true;
    braces += (token.kind == TokenKind::LeftBrace) - (token.kind == TokenKind::RightBrace);
    last = token.kind;
  }
  return false;
}

} // namespace

Dialect dialectOf(Language language) {
  Dialect dialect;
  dialect.keepsFirstRelease = language == Language::Hr;
  if (language == Language::Haskell)
    for (bool Dialect::*flag :
         {&Dialect::bindsDoInScope, &Dialect::scopesHeadVariables, &Dialect::hasCoreRules,
          &Dialect::hasBangPatterns, &Dialect::hasBinaryLiterals, &Dialect::hasNumericUnderscores,
          &Dialect::hasQualifiedDo, &Dialect::hasTypeApplications, &Dialect::hasUnicodeSyntax})
      dialect.*flag = false;
  return dialect;
}

PreparedFile prepare(const SourceFile &file, Language language, bool isLiterate,
                     llvm::ArrayRef<std::string> includes, SourceManager &sources,
                     Diagnostics &diagnostics) {
  ProgramText text = isLiterate ? unliterate(file) : ProgramText(file);
  Diagnostics ignored; // the preprocessor may yet remove a pragma
  Header first = readHeader(text, language, ignored);
  auto failed = [&]() -> PreparedFile {
    return {{file, "", {{0, file.base, 0}}}, first.dialect, /*hasFailed=*/true};
  };
  if (first.dialect.usesPreprocessor ||
      (language != Language::Library && hasDirective(text, first.dialect))) {
    for (const std::string &folder : includes)
      first.preprocessorOptions.insert(first.preprocessorOptions.end(), {"-I", folder});
    std::optional<ProgramText> output =
        preprocess(text, first.preprocessorOptions, sources, diagnostics);
    if (!output)
      return failed();
    text = std::move(*output);
  }
  unsigned errors = diagnostics.errorCount();
  Header header = readHeader(text, language, diagnostics);
  if (errors != diagnostics.errorCount()) // each use of the extension would be another
    return failed();

  return {std::move(text), header.dialect};
}

} // namespace hrc
