// The names in the standard library that syntax and typing rules refer to, whatever a file defines
// or imports itself. All are declared in one module, which every compilation loads first.
#pragma once

#include "llvm/ADT/StringRef.h"

namespace hrc::wired {

inline constexpr llvm::StringLiteral Module = "Hrc.Base";

// Types. `Int`, `Double`, `Char`, `ST` and `RealWorld` are data types without constructors.
inline constexpr llvm::StringLiteral Int = "Int", Double = "Double", Char = "Char";
inline constexpr llvm::StringLiteral Bool = "Bool", List = "List", String = "String";
inline constexpr llvm::StringLiteral ST = "ST", RealWorld = "RealWorld", IO = "IO";

// Constructors.
inline constexpr llvm::StringLiteral False = "False", True = "True", Nil = "Nil", Cons = "Cons";

/// The type and the constructor of tuples: `data Unit = Unit`, `data Tuple2 a b = Tuple2 a b`, ...
inline constexpr llvm::StringLiteral Tuples[] = {
    "Unit",   "",       "Tuple2",  "Tuple3",  "Tuple4",  "Tuple5",  "Tuple6",  "Tuple7",
    "Tuple8", "Tuple9", "Tuple10", "Tuple11", "Tuple12", "Tuple13", "Tuple14", "Tuple15"};

// Values, at their types in Haskell.
inline constexpr llvm::StringLiteral Negate = "negate", Build = "build";
inline constexpr llvm::StringLiteral EnumFrom = "enumFrom", EnumFromThen = "enumFromThen",
                                     EnumFromTo = "enumFromTo", EnumFromThenTo = "enumFromThenTo";
/// `each xs rest step = foldr step rest xs`: a generator of a comprehension.
inline constexpr llvm::StringLiteral Each = "each";
/// `missingField :: String -> a`: a field that a record construction leaves out.
inline constexpr llvm::StringLiteral MissingField = "missingField";

} // namespace hrc::wired
