// The small values that every stage passes around: positions, literals, and what a declaration
// says beyond its type.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <cstdint>

namespace hrc {

/// Text that lives as long as the compilation does.
using Name = llvm::StringRef;

/// A range of bytes. All files share one range of offsets, and offset 0 belongs to none.
struct Span {
  uint32_t begin = 0, end = 0;
  bool isValid() const { return begin != 0; }
};

struct Literal {
  enum class Kind : uint8_t { Int, Double, Char, String };
  Kind kind = Kind::Int;
  bool isNegated = false;        // written after `-`, which `integer` and `real` include
  int64_t integer = 0;           // Int, wrapped to 64 bits; the code point of a Char
  double real = 0;               // Double, and the nearest to an Int
  llvm::ArrayRef<char32_t> text; // String
  /// In source text a number is exactly `digits` times ten to the `exponent`, without its sign.
  /// An Int has `digits` only if that is 2^63 or more.
  Name digits = {};
  int64_t exponent = 0;
};

/// On Haskell's scale, where a larger level binds tighter. `prog` fixities may be negative here.
struct Fixity {
  enum class Side : uint8_t { Left, Right, None };
  Side side = Side::Left;
  int level = 9;
};

/// How a constructor was declared, which decides how it is built and shown.
struct ConstructorStyle {
  llvm::ArrayRef<Name> fieldNames;   // empty unless it is a record
  llvm::ArrayRef<bool> strictFields; // fields past the end are lazy
  bool isInfix = false;
  Fixity fixity;
};

/// Where the code of a top-level value comes from.
enum class Implementation : uint8_t {
  Defined,   // its equations
  Postulate, // `primitive`: none
  Foreign,   // `foreign import ccall`
  Builtin,   // `foreign import builtin`, in the standard library: erasure supplies it
};

/// The part that a top-level value plays in a class or an instance.
enum class Role : uint8_t {
  Ordinary,
  Method,         // selects a method from a dictionary
  Superclass,     // selects the dictionary of a superclass
  Default,        // a method as its class defines it
  Instance,       // builds a dictionary
  InstanceMethod, // a method as an instance defines it
};

/// What the user wrote where a term stands, so that messages can speak of that.
enum class Origin : uint8_t {
  Written,
  Equations,
  Operator,
  Section,
  If,
  Do,
  Comprehension,
  Range,
  Tuple,
  RecordUpdate,
  Generated, // field selectors and the like: never warned about
};

/// The base of one form of a tree node, for `isa`, `cast` and `dyn_cast`.
template <typename Base, typename Base::Form F> struct FormOf : Base {
  FormOf() : Base(F) {}
  static bool classof(const Base *node) { return node->form == F; }
};

} // namespace hrc
