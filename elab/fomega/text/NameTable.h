// What the top-level names of a `.fw` file stand for. The printer and the reader share this, so
// that each name is read as it was meant.
//
// A bare name is the file's own, or else the Prelude's, or else one that syntax stands for. `M.x`
// is what `M` defines or exports. Of a library module only the exported values and constructors can
// be named: the others, such as `unsafeCoerce`, would break the type system.
#pragma once

#include "elab/fomega/text/Text.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/PointerUnion.h"

namespace hrc::fw {

inline constexpr llvm::StringLiteral Prelude = "Prelude";

enum class Space : uint8_t { Term, Type };

using Symbol = llvm::PointerUnion<const TypeDecl *, const Constructor *, const Global *>;
Name nameOf(Symbol symbol);
const Module *moduleOf(Symbol symbol);

class NameTable {
public:
  /// `imports` includes the Prelude.
  NameTable(const Program &program, const Module &own, llvm::ArrayRef<Interface> imports);

  /// Adds one of the file's own. Returns false if the name is taken.
  bool define(Name name, Symbol symbol);
  Symbol lookupOwn(Name name, Space space) const { return own.lookup({name, space}); }
  /// Null if there is none. The qualifier may be empty.
  Symbol lookup(Name qualifier, Name name, Space space) const;
  /// What to write before an imported symbol's name: nothing if that will do.
  Name qualifierOf(Symbol symbol) const;

private:
  using Table = llvm::DenseMap<std::pair<Name, Space>, Symbol>;
  static bool add(Table &table, Name name, Symbol symbol);
  static void addDefinitions(Table &table, const Module &module);

  Table own, implicit;
  llvm::MapVector<Name, Table> qualified;
};

} // namespace hrc::fw
