// Reads kinds, types and terms from tokens, and resolves their names as it goes. Only declarations
// and constructors follow the layout of lines; terms have braces and semicolons.
#pragma once

#include "elab/fomega/text/Migration.h"
#include "elab/fomega/text/TokenCursor.h"

namespace hrc::fw {

/// A cursor that knows what is in scope where it stands.
struct TermReader : TokenCursor {
  using TokenCursor::TokenCursor;

  /// Counts brackets, binders and arguments. A `do` block takes about ten for each statement.
  static constexpr unsigned MaxNesting = 2'000'000;

  /// A type variable that is bound inside a type has a level; any other has a `var`.
  struct Variable {
    const Local *local = nullptr;
    const TypeVar *var = nullptr;
    uint32_t level = 0;
  };
  using Key = std::pair<Name, Space>;

  void bind(Name name, Space space, Variable variable);
  const Variable *findVariable(const WrittenName &name, Space space) const;
  Symbol findSymbol(const WrittenName &name, Space space) const;

  const NameTable *names = nullptr; // needed for all but kinds
  Migration *migration = nullptr;   // in a file of version 1
  unsigned nesting = 0;
  uint32_t typeLevel = 0;
  std::vector<Key> inScope;
  llvm::DenseMap<Key, llvm::SmallVector<Variable, 1>> variables;
  /// The hidden variables of a `let`, which are bound before it is read, by where they stand.
  llvm::DenseMap<size_t, const TypeVar *> boundEarly;
};

/// One level of nesting, at whose end the variables that were bound in it go out of scope.
class Nesting {
public:
  explicit Nesting(TermReader &in);
  Nesting(const Nesting &) = delete;
  ~Nesting();
  /// One more level, until the same end.
  void deepen();
  /// Leaves the variables in scope, as a pattern does.
  void keepVariables() { variables = SIZE_MAX; }

private:
  TermReader &in;
  size_t variables;
  unsigned nesting;
  uint32_t typeLevel;
};

const Kind *readKind(TermReader &in);
const Type *readType(TermReader &in);
const Type *readTypeAtom(TermReader &in);
/// Reads a binder, and brings its variable into scope.
const TypeVar *readTypeVar(TermReader &in);
/// `inherited` is the type of a match, `let` or guarded term here that states none.
const Term *readTerm(TermReader &in, const Type *inherited);

} // namespace hrc::fw
