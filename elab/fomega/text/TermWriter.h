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

class TermWriter {
public:
  /// Without `names`, nothing is qualified. `limit` counts pieces of text, of one or two tokens.
  TermWriter(const NameTable *names, size_t limit) : names(names), room(limit) {}

  Document out;

  void text(llvm::StringRef text);
  /// For text that does not outlive the call.
  void copy(const llvm::Twine &text) { this->text(saver.save(text)); }
  /// In parentheses if it is an operator.
  void name(Name name, Name qualifier = {});
  llvm::StringRef keep(llvm::StringRef text) { return saver.save(text); }
  /// Whether the text is to be read back, and is not part of a message.
  bool isFile() const { return names != nullptr; }
  /// A file is refused at once for a type that is too large. A message shows what there is room
  /// for.
  void requireRoomFor(const Type *type);

  class Binders;
  /// Brings a variable into scope, and gives its number. `identity` is its `Local` or `TypeVar`.
  unsigned declare(Name name, Space space, const void *identity);
  /// The same for a `Forall` or `Lambda` that is around what is written next.
  unsigned enter(const Type *binder);
  unsigned variableFor(const void *identity) const { return variableOf.at(identity); }
  /// Writes a variable where it is bound.
  void mention(unsigned variable);
  void use(const void *identity, Name name);
  void use(Symbol symbol);
  void useIndex(uint32_t index);

  /// Has a symbol of the file written under a name, which need not be its own.
  void setName(Symbol symbol, Name name) { ownNames[symbol] = name; }
  Name ownName(Symbol symbol) const { return ownNames.lookup_or(symbol, nameOf(symbol)); }
  /// A name that ends in `#`, and that is not yet in use.
  Name freshName(Name base);
  /// Renames the variables that would capture. To be called at the end of each declaration.
  void settleNames();

private:
  using Key = std::pair<Name, Space>;
  struct Variable {
    Key key;
    bool needsRenaming = false;
  };

  void use(unsigned variable);
  void uncover(Key key, std::optional<unsigned> wanted);
  size_t sizeAsTree(const Type *type);

  const NameTable *names;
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
class TermWriter::Binders {
public:
  explicit Binders(TermWriter &writer)
      : writer(writer), variables(writer.inScope.size()), indexed(writer.indexed.size()) {}
  Binders(const Binders &) = delete;
  ~Binders();

private:
  TermWriter &writer;
  size_t variables, indexed;
};

enum class TypePlace : uint8_t { Anywhere, LeftOfArrow, Argument };

void writeLiteral(TermWriter &writer, const Literal &literal);
void writeKind(TermWriter &writer, const Kind *kind);
void writeType(TermWriter &writer, const Type *type, TypePlace place = TypePlace::Anywhere);
/// `@T`
void writeTypeArgument(TermWriter &writer, const Type *type);
/// `a` or `(a :: K)`
void writeTypeBinder(TermWriter &writer, unsigned variable, const Kind *kind);
/// `inherited` is the type that the reader gives to a match, `let` or guarded term here that states
/// none.
void writeTerm(TermWriter &writer, const Term *term, const Type *inherited);

} // namespace hrc::fw
