// All that differs between `.hr` and `.hs` modules. Later stages ask this record, and never look at
// the name of a file. The defaults are those of a program's `.hr` file.
#pragma once

namespace hrc {

struct Dialect {
  /// Whether what the first release accepted keeps its meaning: numbers default to `Int`, a
  /// definition without a signature keeps its type, type arguments keep their order, and `Eq`,
  /// `Ord`, `Show` and `Enum` are structural where there is no instance.
  bool keepsFirstRelease = true;
  bool hasMonomorphismRestriction = true;
  bool hasExtendedDefaults = false;
  bool hasOverloadedStrings = false;

  // What names and sugar mean.
  bool hasImplicitPrelude = true;
  bool bindsDoInScope = true;        // `do` uses the `>>=` in scope, and not that of `Monad`
  bool scopesHeadVariables = true;   // those of a class or an instance, over its methods
  bool scopesForallVariables = true; // those of an explicit `forall`, over the body
  bool hasNPlusKPatterns = true;
  bool hasStrictData = false;
  bool derivesAnyClass = false;       // a class that cannot be derived gets its defaults
  bool derivesThroughNewtypes = true; // a newtype may derive any class that its field has

  // How the text is read. Without their pragma, these would change valid Haskell 2010.
  bool hasCoreRules = true; // `λ`, a comma with a fixity, `if` as a name, and so on
  bool hasBangPatterns = true;
  bool hasBinaryLiterals = true;
  bool hasNumericUnderscores = true;
  bool hasQualifiedDo = true;
  bool hasTypeApplications = true; // without them, `x @p` in a pattern is `x@p`
  bool hasUnicodeSyntax = true;
  bool hasPatternSynonyms = false; // under the core rules also if nothing is named `pattern`
  bool hasStrictBindings = false;
  bool hasRecursiveDo = false, hasMonadComprehensions = false;
  bool hasNegativeLiterals = false; // `f -1` is an application
  bool hasLexicalNegation = false;  // and so is `f -x`
  bool hasNumDecimals = false;      // `1e3` is an integer
  bool hasOverlappingInstances = false, hasIncoherentInstances = false;
  bool usesPreprocessor = false;
};

} // namespace hrc
