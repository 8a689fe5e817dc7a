// Keeps the meaning of names in a program that the first release accepted, although the library has
// gained names and changed types since. `Released.M` says what the library module `M` exported
// then.
#pragma once

#include "frontend/resolve/ModuleScope.h"

namespace hrc::resolve {

/// Whether the import brings the name only because the library has grown.
bool isGained(const ModuleScope &scope, const ModuleScope::Import &import, Key key);
/// Whether two imports that differ on a name gave it one meaning then, as `Data.Map.Strict` once
/// passed on the `updateMin` of `Data.Map`.
bool agreedAtRelease(const ModuleScope &scope, const ModuleScope::Import &left,
                     const ModuleScope::Import &right, Key key);
/// An imported library value as it was released. Null if it is the same, or is new.
const ast::Value *releasedValue(const ModuleScope &scope, const Word *name,
                                const ast::Value &value);

/// Whether the released Prelude has this name, which Haskell's has not, and `scope` is Haskell.
bool isHiddenFromHaskell(const ModuleScope &scope, Name name);
/// Takes those names out of the imports of the Prelude.
void hideFromHaskell(ModuleScope &scope, Lexicon &lexicon);

} // namespace hrc::resolve
