// How one Value is passed as its parts, in the parameters or the results of a function.
#pragma once

#include "codegen/opt/analysis/Basics.h"

namespace hrc::opt {

/// A boxed number is passed raw. Data is passed as the fields of all its constructors, after a tag
/// if it has several. The fields of the constructors that it is not are padding.
struct Packing {
  std::optional<Op> box = {};
  const DataType *type = nullptr;

  /// How `e` takes its operand apart, or builds its result. Neither, for most nodes.
  static Packing openedBy(const Expr *e);
  static Packing madeBy(const Expr *e);

  explicit operator bool() const { return box || type; }
  bool operator==(const Packing &) const = default;
  bool isSum() const { return type && type->constructors.size() > 1; }

  SmallVector<Rep> parts() const;
  /// The code that yields the whole.
  Expr *pack(Builder build, Atoms parts) const;
  /// The code that yields the parts of a Value. `padding` is needed only for a sum.
  Expr *unpack(Builder build, Atom whole, Atom padding = {}) const;
  /// Parts that nobody will read.
  SmallVector<Atom> padded(Atom padding) const;
};

/// New variables for parts, named after the whole.
SmallVector<Var *> varsFor(Builder build, Reps parts, StringRef name);

} // namespace hrc::opt
