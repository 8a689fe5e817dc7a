// Takes quantifiers off a type: by instantiation where it is found, and by abstraction where it is
// expected.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

using VariableMaker = llvm::function_ref<const Type *(const Binder &)>;

/// Replaces up to `count` outer quantifiers, also those behind synonyms.
const Type *openForalls(Store &store, const Type *type, uint32_t count, VariableMaker make);

uint32_t countForalls(Store &store, const Type *type);

/// The paper's type instantiation: each quantifier becomes a free variable.
const Type *instantiate(Prover &prover, const Type *type, const Link *&links, uint32_t position,
                        uint32_t count = Option::All);
void instantiate(Prover &prover, CallGoal &goal, uint32_t count = Option::All);

/// The paper's type abstraction, in rule i: each quantifier becomes an eigenvariable at the goal's
/// level, which must be a level of its own.
void abstract(Prover &prover, TermGoal &goal, uint32_t count = Option::All);

/// The goal of a term with a signature, or without a `name` an annotation. The quantifiers are
/// abstracted at once as far as the term names them.
CheckGoal signedGoal(Prover &prover, const ast::Expr *expr, const ast::Type *signature,
                     const Type *type, Name name);

} // namespace hrc::elab
