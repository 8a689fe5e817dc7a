// Writes kinds, types, patterns and terms into a document.
//
// A bound variable keeps its name unless it would capture a use of another of that name. This shows
// only when the use is reached, so the names of such variables are filled in at the end.
#pragma once

#include "elab/fomega/text/Document.h"
#include "elab/fomega/text/NameTable.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/StringSaver.h"

namespace hrc::fw {

/// Thrown when there is more to write than the limit allows.
struct Overflow {};

/// Whether the lexer reads this as one name, or as one operator.
bool isWord(Name name);
bool isOperator(Name name);

class Writer {
public:
  /// Without `names`, nothing is qualified. `limit` counts pieces of text, of one or two tokens.
  Writer(const Names *names, size_t limit) : names(names), room(limit) {}

  Document out;

  void text(llvm::StringRef text);
  /// For text that does not outlive the call.
  void copy(const llvm::Twine &text) { this->text(saver.save(text)); }
  /// In parentheses if it is an operator.
  void name(Name name, Name qualifier = {});
  void literal(const Literal &literal);
  void kind(const Kind *kind);
  void type(const Type *type);
  /// `inherited` is the type that the reader gives to a match, `let` or guarded term here that
  /// states none.
  void term(const Term *term, const Type *inherited);

  /// Takes this `Forall` or `Lambda` to be around what is written next.
  void enter(const Type *binder);
  /// Has a symbol of the file written under a name, which need not be its own.
  void setName(Symbol symbol, Name name) { ownNames[symbol] = name; }
  Name ownName(Symbol symbol) const { return ownNames.lookup_or(symbol, nameOf(symbol)); }
  /// A name that ends in `#`, and that is not yet in use.
  Name freshName(Name base);
  /// Renames the variables that would capture. To be called at the end of each declaration.
  void settleNames();

private:
  enum class Position : uint8_t { Anywhere, LeftOfArrow, Argument };
  using Key = std::pair<Name, Space>;
  struct Variable {
    Key key;
    bool needsRenaming = false;
  };
  class Scope;

  // Names.
  unsigned declare(Name name, Space space, const void *identity);
  void mention(unsigned variable);
  void use(unsigned variable);
  void use(const void *identity, Name name);
  void use(Symbol symbol);
  void uncover(Key key, std::optional<unsigned> wanted);

  // Types.
  void type(const Type *type, Position position);
  bool bracketedType(const Type *type);
  void chain(const Type *type);
  void typeBinder(unsigned variable, const Kind *kind);
  void typeArgument(const Type *type);
  size_t sizeAsTree(const Type *type);
  void string(llvm::ArrayRef<char32_t> characters);

  // Patterns. With `isDeclared`, their variables are in scope already.
  void pattern(const Pattern *pattern, bool isArgument, bool isDeclared);
  void conPattern(const ConPattern *pattern, bool isDeclared);
  void localBinder(const Local *local, bool isDeclared);
  void declareAll(const Pattern *pattern);

  // Terms.
  void atom(const Term *term);
  void list(const ListTerm *list);
  void application(const Term *term);
  void lambda(const Term *term);
  const Term *lambdaBinders(const Term *term);
  void statedType(const Type *type, const Type *inherited);
  void match(const MatchTerm *match, const Type *inherited);
  void let(const LetTerm *let, const Type *inherited);
  void bindings(llvm::ArrayRef<Binding> bindings);
  void guarded(const GuardedTerm *guarded, const Type *inherited);
  void guard(const Guard &guard);
  /// Writes a right side after `=` or `->`.
  void body(const Term *term, const Type *inherited);

  const Names *names;
  size_t room;
  llvm::BumpPtrAllocator arena;
  llvm::StringSaver saver{arena};
  llvm::DenseMap<Symbol, Name> ownNames;
  llvm::DenseMap<const Type *, size_t> treeSizes;

  std::vector<Variable> variables;
  std::vector<std::pair<size_t, unsigned>> mentions; // a position in `out`, and its variable
  llvm::DenseMap<const void *, unsigned> variableOf; // of a `Local` or a `TypeVar`
  std::vector<unsigned> inScope, indexed;            // all; those bound inside a type
  llvm::DenseMap<Key, llvm::SmallVector<unsigned, 1>> byName; // in scope, and not to be renamed
  unsigned renamed = 0;
};

/// Ends the scope of the variables that were declared while it lived.
class Writer::Scope {
public:
  explicit Scope(Writer &writer)
      : writer(writer), variables(writer.inScope.size()), indexed(writer.indexed.size()) {}
  Scope(const Scope &) = delete;
  ~Scope();

private:
  Writer &writer;
  size_t variables, indexed;
};

} // namespace hrc::fw
