// The types of literals. A number is of any type that has an instance of `Num` or `Fractional`.
#pragma once

#include "elab/search/Prover.h"

namespace hrc::elab {

/// `expected` is reduced, or null. It is only a hint, which spares most literals their constraint.
/// `number` becomes null if the literal is just what it says.
const Type *typeOfLiteral(Prover &prover, const Literal &literal, Span span, const Type *expected,
                          const Evidence *&number);

/// A number in a pattern is compared with `==`.
const Type *typeOfLiteralPattern(Prover &prover, const ast::LiteralPattern &pattern,
                                 const Type *matched);

} // namespace hrc::elab
