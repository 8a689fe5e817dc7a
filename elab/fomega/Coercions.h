// A coercion is written as the eta-expansion that it is, with its lambdas marked:
//
//     late :: Int -> forall a . a -> a
//     \\ a . \~ (n :: Int) . late n @a   ::   forall a . Int -> a -> a
//
// The proof checker sees an ordinary term. To all that runs it is `late`, so `seq` cannot tell.
#pragma once

#include "elab/fomega/Syntax.h"

namespace hrc::fw {

/// The function that a marked lambda applies to its variable. Null if its body is anything else, up
/// to types and further marked lambdas. Whether the function mentions the variable is not asked.
/// It may mention type variables that the body binds.
const Term *withoutEta(const LambdaTerm &lambda);

} // namespace hrc::fw
