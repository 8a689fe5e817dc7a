// Names for what a declaration makes besides the names that it shows. Fω text refers to those of
// the library, so they depend on the declaration alone, and not on its place in the file.
#pragma once

#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

/// `name` in ASCII letters and digits: `==` is `EqualsEquals`.
std::string spelled(Name name);
/// The same with a small first letter, as a value needs.
std::string spelledAsValue(Name name);
/// `stem#`, with a number before the `#` if the module has that already.
Name uniqueName(Resolver &r, const std::string &stem);

} // namespace hrc::resolve
