// Supplies the dictionaries that a file of version 1 does not write, as it is read. Nothing here is
// trusted: the proof checker sees the result.
//
// - Arithmetic was built in at two types. `(+) @Int` becomes `(+) @Int numInt#`.
// - The contexts `Eq`, `Ord` and `Show` meant nothing. A use of a user's `f :: Eq a => a -> Bool`
//   becomes one of a new definition, `f# :: forall a . a -> Bool`, which passes `f` the structural
//   dictionary.
#pragma once

#include "elab/fomega/kernel/Kernel.h"
#include "elab/fomega/text/NameTable.h"

namespace hrc::fw {

class Migration {
public:
  /// What it defines is added to `own`.
  Migration(Program &program, Module &own);

  /// What stands for a symbol: itself, unless it has a context to be rid of.
  Symbol adapt(Symbol symbol, Span span);
  /// Adds a wildcard for each dictionary that a constructor holds.
  void skipDictionaries(const Constructor &constructor,
                        llvm::SmallVectorImpl<const Pattern *> &fields);

  /// These two are to be shown each use of a global, and each instantiation.
  void notice(const GlobalTerm *use);
  const Term *withDictionary(const TypeAppTerm *instantiation);
  /// Chooses the dictionaries for arithmetic, now that all synonyms are read. Gives the uses that
  /// are not at `Int` or `Double`.
  std::vector<const GlobalTerm *> finish();

private:
  enum class Direction : uint8_t { Remove, Restore };

  const Global *structuralInstance(const Type *constraint) const;
  const Type *withoutContexts(const Type *type);
  const TypeDecl *withoutContexts(const TypeDecl *decl);
  const Term *convert(const Term *term, const Type *type, Direction direction);
  const Global *numberInstance(const Global &operation, const Type *number);

  Program &program;
  Module &own;
  Kernel kernel;
  Span where;
  llvm::DenseMap<const Type *, const Global *> plainInstances;      // by their types
  llvm::DenseMap<const Type *, const Global *> structuralInstances; // by their classes
  llvm::DenseMap<const Type *, const Type *> strippedTypes;
  llvm::DenseMap<Symbol, Symbol> adapted;
  llvm::MapVector<const GlobalTerm *, AppTerm *> arithmetic; // null until it is instantiated
};

} // namespace hrc::fw
