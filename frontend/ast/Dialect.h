// All that differs between `.hr` and `.hs` modules. Later stages ask this record, and never look at
// the name of a file.
#pragma once

namespace hrc {

struct Dialect {
  /// Whether what the first release accepted keeps its meaning: numbers default to `Int`, a
  /// definition without a signature keeps its type, type arguments keep their order, and `Eq`,
  /// `Ord`, `Show` and `Enum` are structural where there is no instance.
  bool keepsFirstRelease = true;
  bool hasMonomorphismRestriction = true;
  bool hasExtendedDefaults = false;
  bool hasOverloadedStrings = false;
};

} // namespace hrc
