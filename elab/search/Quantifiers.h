// Takes the layers off a scheme, which are its quantifiers and contexts: by instantiation where it
// is found, and by abstraction where it is expected.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

using VariableMaker = llvm::function_ref<const Type *(const Binder &)>;
using ContextTaker = llvm::function_ref<void(const Arrow &)>;

/// Takes off up to `count` outer layers, also those behind synonyms. Without `take` it stops at a
/// context.
const Type *openLayers(Store &store, const Type *type, uint32_t count, VariableMaker make,
                       ContextTaker take = nullptr);

uint32_t countLayers(Store &store, const Type *type);
/// The quantifiers before the first context.
uint32_t countForalls(Store &store, const Type *type);
bool hasContext(Store &store, const Type *type);

/// The paper's type instantiation: each quantifier becomes a free variable, unless `make` has a
/// type for it. Each context becomes a goal.
const Type *instantiate(Prover &prover, const Type *type, const Link *&links, uint32_t position,
                        uint32_t count = Option::All, VariableMaker make = nullptr);
void instantiate(Prover &prover, CallGoal &goal, uint32_t count = Option::All);

/// The paper's type abstraction, in rule i: each quantifier becomes an eigenvariable at the goal's
/// level, which must be a level of its own. Each context becomes a given.
void abstract(Prover &prover, TermGoal &goal, uint32_t count = Option::All);

/// Abstracts at once, at a new level, as far as the last context. Whether to is no choice, since
/// the whole term may need the dictionaries.
void abstractContexts(Prover &prover, TermGoal &goal);

/// The goal of a term whose type has been written as `signature`. The layers are abstracted at once
/// as far as the term names their variables.
CheckGoal signedGoal(Prover &prover, const ast::Expr *expr, const ast::Type *signature,
                     const Type *type, Expectation expectation);

} // namespace hrc::elab
