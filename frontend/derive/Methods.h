// The ways to derive an instance. Each defines methods and asks for constraints, or else refuses.
#pragma once

#include "frontend/derive/Derivation.h"

namespace hrc::derive {

// Comparisons.cpp
void deriveEq(Derivation &d);
void deriveOrd(Derivation &d);

// Enumerations.cpp
void deriveEnum(Derivation &d);
void deriveBounded(Derivation &d);
void deriveIx(Derivation &d);

// Texts.cpp
void deriveShow(Derivation &d);
void deriveRead(Derivation &d);

// Mappings.cpp
void deriveFunctor(Derivation &d);
/// Any class, from the instance of a type that differs from the subject only by newtypes.
void deriveVia(Derivation &d, const ast::Type *via);
/// The same for a newtype, from the instance of its field.
void deriveThroughNewtype(Derivation &d);

// Forcing.cpp
void deriveNFData(Derivation &d);

// Folds.cpp
void deriveFoldable(Derivation &d);
void deriveTraversable(Derivation &d);

} // namespace hrc::derive
