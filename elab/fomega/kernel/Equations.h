// What matching on a GADT constructor teaches about types. Equations decompose under data types
// and arrows only: `f a = g b` says nothing, since `f` may be a type function. One that comes to
// `variable = type` refines the variable; one that is stuck is tried again after each refinement.
//
// Contradictory equations mean that the branch is never taken. That gives no licence here: they
// are dropped, and the branch is checked with what the others say.
#pragma once

#include "elab/fomega/kernel/Conversion.h"
#include "llvm/ADT/DenseSet.h"

namespace hrc::fw {

using Equation = std::pair<const Type *, const Type *>;

class Equations {
public:
  Equations(Conversion &conversion, Budget &budget) : conversion(conversion), budget(budget) {}

  /// Assumes equations until `undo`. Returns false if they cannot hold with those before.
  bool assume(llvm::ArrayRef<Equation> equations);
  /// Takes from the equations only the values of these new variables. That is all that is safe to
  /// assume before the constructor has been seen.
  void define(llvm::ArrayRef<Equation> equations, llvm::ArrayRef<const TypeVar *> variables);

  struct Mark {
    size_t refined = 0, stuck = 0;
  };
  Mark mark() const { return {refined.size(), stuck.size()}; }
  void undo(Mark mark);

private:
  /// One pass over some equations.
  struct Round {
    std::optional<llvm::ArrayRef<const TypeVar *>> onlyVariables;
    llvm::DenseSet<Equation> seen;
    bool isStuck = false, isContradictory = false;
  };

  void solveToFixedPoint(llvm::ArrayRef<Equation> equations, Round &round);
  void solve(const Type *left, const Type *right, Round &round);
  bool tryRefine(const Type *variable, const Type *value, const Round &round);
  bool mentions(const Type *type, const TypeVar *var);

  Conversion &conversion;
  Budget &budget;
  std::vector<const TypeVar *> refined;
  std::vector<Equation> stuck;
};

} // namespace hrc::fw
