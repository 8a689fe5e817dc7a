// In version 1 of the format, the names of the library mean what they did in the first release. The
// frozen module `Released.M` has those of `M`.
#pragma once

#include "elab/fomega/text/NameTable.h"

namespace hrc::fw {

class ReleasedNames {
public:
  /// Loads the frozen modules that a file with these imports and qualifiers needs.
  ReleasedNames(const Program &program, llvm::ArrayRef<const Module *> imports,
                llvm::ArrayRef<Name> qualifiers, const Importer &importer);

  std::vector<const Module *> modules() const;
  /// To be called before `offerImports`, whose names then only fill the gaps.
  void offerTo(NameTable &names) const;

private:
  const Module *load(Name module);
  void learnReexports(const Module &library);

  const Importer &importer;
  llvm::MapVector<Name, const Module *> frozen; // by the name of today's module
  llvm::DenseMap<Symbol, Symbol> predecessors;  // of what a user's module may export again
  std::vector<std::pair<Name, Symbol>> offers;
};

} // namespace hrc::fw
