// The constraints that contexts and constructors give to the code inside them.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// Adds a constraint to a list, with its superclasses and parts. The equalities among those go to
/// `equalities` instead.
const Given *withGiven(Prover &prover, const Given *givens, const Evidence *evidence,
                       llvm::SmallVectorImpl<const Evidence *> &equalities);

/// Takes the constraint of a context `constraint => scopeType` into the scope.
///
/// It is *late* if the term is a call whose arguments are being checked already, in a scope without
/// it. They find it through the eigenvariables that it is about, which have only just come too.
const Evidence *assumeContext(Prover &prover, GoalScope &scope, const Type *constraint,
                              const Type *scopeType, bool isLate);

/// The same for the context of a constructor. Only a strict match may `learn` an equality.
const Evidence *assumeField(Prover &prover, GoalScope &scope, const Type *constraint, bool learns);

/// The givens in the store's scope that start as this reduced constraint does.
llvm::SmallVector<const Evidence *, 2> givensFor(Store &store, const Type *constraint);

/// The `S` of a selector's type `forall a . C a => S`, at these arguments of the class.
const Type *selectedAt(Store &store, const Type *selector, const TypeList &arguments);

/// Whether a reduced constraint is a tuple of constraints, perhaps of none.
bool isTuple(const Prover &prover, const Type *constraint);

} // namespace hrc::elab
