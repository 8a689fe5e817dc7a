// Infers the types of a group of bindings without signatures, as Hindley and Milner would.
//
// The group is checked in a *region*: the agenda puts all other goals aside until the group's own
// are done. The unknowns then left in its types, and deeper than the bindings themselves, become
// quantifiers. The constraints that wait for those become the context.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

struct Generalisation {
  struct Member {
    const Type *type = nullptr; // inside the group
    const Type *scheme = nullptr;
    llvm::ArrayRef<const Eigen *> variables; // those that it is quantified over
  };
  llvm::ArrayRef<const Eigen *> variables;
  llvm::ArrayRef<const Evidence *> context; // the same for every member
  llvm::ArrayRef<Member> members;
};

struct Region {
  Level level = 0;                    // of the bindings
  llvm::ArrayRef<const Type *> types; // one for each
  bool isRestricted = false;          // then what has a constraint is not generalised
  bool keepsReleasedType = false;     // then constraints first get their released meaning
  const Goal *goal = nullptr;         // a `Let`, or a term's `Check`; null at the top level
  Agenda::Goals outer = {};
};

/// The goals of the group must be added next, one level deeper than the region.
void openRegion(Prover &prover, Region region);

/// For when no goal of the innermost region can move. This may only give it more to do. A region
/// that is not finished, since goals have been put off, is left without generalising.
bool closeRegion(Prover &prover, bool isFinished);

} // namespace hrc::elab
