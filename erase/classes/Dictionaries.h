// Evaluates dictionaries at compile time.
//
// A dictionary is *closed* if it is an instance applied to closed dictionaries, a superclass of
// one, or a tuple of them. Equal ones are one object, so they can be part of a copy's key. Most
// never exist at run time: a function that is given one is copied for it, and a method of one is a
// global that is known here.
#pragma once

#include "erase/Copies.h"
#include "erase/Spines.h"

#include "llvm/ADT/DenseSet.h"

#include <optional>

namespace hrc::erase {

class Erasure;

/// What one copy of a definition knows about its variables.
struct Knowledge {
  Substitution types;
  llvm::SmallDenseMap<const fw::Local *, const Dictionary *> dictionaries; ///< May hold nulls.
  bool isInLibrary = false;
};

struct Dictionary {
  const fw::Constructor *constructor = nullptr;
  /// Null for a tuple of dictionaries, and for the evidence of `a ~ b`.
  const fw::Global *instance = nullptr;
  /// The arguments of the instance, or else of the constructor.
  Key key;
  /// The instance's body, which applies the constructor, and what its variables are.
  const fw::Term *construction = nullptr;
  Knowledge known = Knowledge();
  unsigned depth = 0;
};

unsigned depthOf(llvm::ArrayRef<const Dictionary *> dictionaries);

/// The field that a definition selects, if all it does is to take one from a dictionary.
std::optional<size_t> selectedField(const fw::Term *definition);

class Dictionaries {
public:
  /// A dictionary that is nested more deeply than this is built at run time.
  static constexpr unsigned MaxDepth = 32;

  explicit Dictionaries(Erasure &erasure) : erasure(erasure) {}

  /// The closed dictionary that a term is, or null.
  const Dictionary *evaluate(const fw::Term *term, Knowledge &known);
  /// The same for each of the terms.
  DictionaryList evaluateAll(llvm::ArrayRef<const fw::Term *> terms, Knowledge &known);
  /// The closed dictionary that a global yields for these arguments, or null.
  const Dictionary *apply(const fw::Global &global, const Key &arguments);

  /// Adds the bindings that are of closed dictionaries to `known`. Returns whether all are.
  bool bind(llvm::ArrayRef<fw::Binding> bindings, Knowledge &known);
  /// If the match takes closed dictionaries out of another, adds them and returns its one body.
  const fw::Term *project(const fw::MatchTerm *match, Knowledge &known);

  /// The dictionary as a value of the running program.
  core::Expr *materialise(const Dictionary *dictionary);
  /// Notes that reached code takes this field from a dictionary at run time.
  void select(const fw::Constructor *constructor, size_t field);
  /// Whether any does. A dictionary is built without the other fields, so that they are not
  /// reached.
  bool isSelected(const fw::Constructor *constructor, size_t field);

private:
  const Dictionary *unfold(const fw::Global &global, const Key &key);
  const Dictionary *tuple(const fw::Constructor *constructor, const DictionaryList &parts);
  const Dictionary *partOf(const Dictionary *dictionary, size_t field);

  Erasure &erasure;
  std::deque<Dictionary> all;
  /// By the global or constructor that was applied.
  std::map<std::pair<const void *, Key>, const Dictionary *> results;
  llvm::DenseSet<std::pair<const fw::Constructor *, size_t>> selected;
};

} // namespace hrc::erase
