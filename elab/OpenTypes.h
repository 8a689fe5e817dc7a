// The monomorphism restriction at the top level. `limit = 10` has one type, and any definition of
// the module may be the one that says which.
//
// Until then the type is *open*: a lasting eigenvariable, for which each search has an unknown at
// `ModuleLevel`. What a search learns about it is kept as its alias. A definition that leaves one
// open is checked again at the end of the module, when the rest have been defaulted.
#pragma once

#include "elab/Workspace.h"

namespace hrc::elab {

class OpenTypes {
public:
  /// Keeps what a successful search learned, and replaces `inferred` by lasting types. Returns
  /// whether any type that it has to do with is still open.
  bool record(const Workspace &workspace, Prover &prover,
              llvm::MutableArrayRef<const Type *> inferred);

  /// Defaults those that are still open. Returns false after reporting one that cannot be.
  bool settle(const Workspace &workspace);

  /// A lasting type with the settled types in place of the open ones.
  static const Type *closed(TypeMaker &lasting, const Type *type);

private:
  struct Constraint {
    const Type *type;
    Span span;
  };
  std::vector<Constraint> constraints;
};

} // namespace hrc::elab
