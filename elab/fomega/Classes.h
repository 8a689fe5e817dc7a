// Tells the dictionaries in Fω from other data, for those who show it to the user as source. To the
// proof checker there is no difference.
#pragma once

#include "elab/fomega/Syntax.h"

namespace hrc::fw {

/// Whether this is the type `a ~ b`, whose values are proofs.
bool isEquality(const TypeDecl &decl);

/// Whether the type is a class, an equality, a tuple of them, or a synonym or rule that gives one.
/// It need not be well kinded. A type variable is never taken for one.
bool isConstraint(const Type *type);

/// Whether the term is one that the elaborator writes for a constraint.
bool isDictionary(const Term *term);

/// For each field of a constructor, whether it is part of a context.
llvm::SmallVector<bool> dictionaryFields(const Constructor &constructor);

} // namespace hrc::fw
