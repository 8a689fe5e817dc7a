// What the top-level names of a `.fw` file stand for. The printer and the reader share this, so
// that each name is read as it was meant.
//
// A bare name is the file's own, or else the Prelude's, or else a built-in one. `M.x` is what `M`
// defines or exports. Of the library's hidden values only those that the elaborator writes can be
// named: the others, such as `unsafeCoerce`, would break the type system.
#pragma once

#include "elab/fomega/text/Text.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/MapVector.h"

namespace hrc::fw {

inline constexpr llvm::StringLiteral Prelude = "Prelude";

/// The word before a definition that plays a part in a class.
inline constexpr std::pair<Role, llvm::StringLiteral> RoleKeywords[] = {
    {Role::Method, "method"}, {Role::Superclass, "superclass"}, {Role::Instance, "instance"}};

enum class Space : uint8_t { Term, Type };

Name nameOf(Symbol symbol);
Space spaceOf(Symbol symbol);
const Module *moduleOf(Symbol symbol);

class NameTable {
public:
  /// Adds one of the file's own. Returns false if the name is taken.
  bool define(Name name, Symbol symbol);
  /// Makes an imported symbol nameable with a qualifier, or with none, unless that name is taken.
  void offer(Name qualifier, Symbol symbol);

  Symbol lookupOwn(Name name, Space space) const { return own.lookup({name, space}); }
  /// Null if there is none. The qualifier may be empty.
  Symbol lookup(Name qualifier, Name name, Space space) const;
  /// What to write before an imported symbol's name: nothing if that will do.
  Name qualifierOf(Symbol symbol) const;

private:
  using Table = llvm::DenseMap<std::pair<Name, Space>, Symbol>;

  Table own;
  llvm::MapVector<Name, Table> imported; // by qualifier
};

/// Offers all that the module `own` may name.
void offerImports(NameTable &names, const Program &program, const Module &own,
                  const Importer &importer);

} // namespace hrc::fw
