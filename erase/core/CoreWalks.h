// What every pass needs to walk, measure and copy Core.
#pragma once

#include "erase/core/CoreBuilder.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

#include <optional>

namespace hrc::core {

/// Visits the places of the expressions directly under `e`.
void forEachChild(Expr *e, llvm::function_ref<void(Expr *&)> visit);
/// Visits `e` and all that is under it, parents first.
void forEachNode(Expr *e, llvm::function_ref<void(Expr *)> visit);
/// Visits the places of the branches of a Case.
void forEachBranch(Case *e, llvm::function_ref<void(Expr *&)> visit);
/// Visits the places of the expressions that yield what `e` yields, and of the jumps beside them.
void forEachTail(Expr *&e, llvm::function_ref<void(Expr *&)> visit);
/// Visits the variables among the operands of this one node, a callee included.
void forEachOperand(const Expr *e, llvm::function_ref<void(Var *)> visit);
/// Replaces them in place.
void renameOperands(Expr *e, llvm::function_ref<Atom(Var *)> rename);
/// Visits the variables that this one node binds, but for labels.
void forEachBinder(const Expr *e, llvm::function_ref<void(Var *)> visit);

/// An estimate of the machine code for `e`, in units of a few instructions.
unsigned sizeOf(Expr *e);
/// Whether that is at most `limit`. It does not look further.
bool isSmall(Expr *e, unsigned limit);
/// The same for the one node, without what is under it.
unsigned ownSize(const Expr *e);

/// Copies `e`, with new variables for those that it binds.
Expr *clone(Builder build, const Expr *e);
/// The same, and replaces the variables in `renamed`.
Expr *clone(Builder build, const Expr *e, llvm::DenseMap<const Var *, Atom> &renamed);

/// New variables with the names and representations of the given ones.
llvm::SmallVector<Var *> freshVars(Builder build, Vars like);
llvm::SmallVector<Atom> atomsOf(Vars vars);

/// Makes `lambda` take `count` more parameters and pass them to what it used to return.
/// The last of them is the world if `performs`.
void etaExpand(Builder build, Lambda *lambda, unsigned count, bool performs);

/// Replaces variables throughout `e`, in place.
void renameAll(Expr *e, const llvm::DenseMap<const Var *, Atom> &renamed);

/// Makes a local variable of `parent` a global, named after both.
void makeGlobal(Builder build, Var *local, const Var *parent);

/// The parameters as the arguments of a call that passes them on.
llvm::SmallVector<Atom> forwarded(Vars params);

inline bool performsAction(Atoms args) { return !args.empty() && args.back().rep() == Rep::World; }
inline bool isBox(Op op) { return op == Op::BoxInt || op == Op::BoxChar || op == Op::BoxDouble; }
inline bool isUnbox(Op op) {
  return op == Op::UnboxInt || op == Op::UnboxChar || op == Op::UnboxDouble;
}
/// The Unbox for a Box, and the Box for an Unbox.
Op inverseOf(Op op);
/// The Box that would yield this constant, if any would.
std::optional<Op> boxOf(Atom constant);

/// If `e` only evaluates a variable and yields one of its fields, that variable.
Var *selectionSubject(const Expr *e);

/// The constructor that `e` stands for, if it is a function that only applies one.
const Constructor *constructorOf(const Expr *e);

bool mentions(Expr *e, const Var *var);
/// Whether `e` is only a failure, or a call that ends in one with the making of its arguments.
bool fails(const Expr *e);
/// Whether no path through `e` yields anything.
bool neverReturns(Expr *e);

/// Whether this one node can tell something about types: a match on a GADT, or reflection. Code
/// that it guards may use a variable at a type that the variable does not have elsewhere.
bool refinesTypes(const Expr *e);

/// Whether the primitive is total for a positive raw divisor.
bool isDivision(Op op);
/// Whether the program has a handler for exceptions.
bool catches(const Program &program);

/// Whether the primitive may run although the program would not have run it.
bool isTotal(const Prim *e);

} // namespace hrc::core
