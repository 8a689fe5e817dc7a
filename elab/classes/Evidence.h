// Why a constraint holds: the outline of a dictionary. Like `Facts`, a cell is overwritten whenever
// the search passes it again, so after a success the cells describe one derivation.
#pragma once

#include "elab/types/Type.h"

namespace hrc::ast {
struct Value;
} // namespace hrc::ast

namespace hrc::elab {

struct Evidence {
  enum class Form : uint8_t {
    Open,
    Parameter, // a context, or a constructor's field
    Same,      // as `parts[0]`
    Applied,   // `value`, an instance or a superclass's selector, applied to `types` and `parts`
    Tuple,     // of `parts`, which have these `types`
    Part,      // number `index` of the tuple `parts[0]`, whose parts have these `types`
    Equality,  // of `types[0]` with itself
    Typeable,  // of `types[0]`, from those of its arguments in `parts`
    Identity,  // `Coercible` between the two `types`, which are the same
    Unwrap,    // the same, from the newtype `types[0]`, and then by `parts[0]`
    Wrap,      // the same, by `parts[0]`, and then into the newtype `types[1]`
    Primitive, // no dictionary: it is for a literal, and `types[0]` is `Int` or `Double`
  };
  const Type *constraint = nullptr;
  Form form = Form::Open;
  const ast::Value *value = nullptr;
  llvm::ArrayRef<const Type *> types = {};
  llvm::ArrayRef<const Evidence *> parts = {};
  uint32_t index = 0;

  /// Of a parameter: the equalities in it, and the type of the term that may use them.
  llvm::ArrayRef<const Evidence *> equalities = {};
  const Type *scopeType = nullptr;
  /// Of an inferred parameter: whether the first release would have had a `Double` there.
  bool prefersDouble = false;

  bool isShared = false;    // a later part of the same whole is the same as it
  bool isRecursive = false; // one of its parts is the same as it
  mutable const fw::Local *output = nullptr;
};

/// A list of the constraints that hold in a scope, with their superclasses.
struct Given {
  const Evidence *evidence;
  const Type *head; // of the reduced constraint
  const Given *outer;
};

} // namespace hrc::elab
