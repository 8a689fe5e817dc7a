// Core: the untyped, whole-program IR between erasure and code generation.
//
// Core is in A-normal form: every operand is an Atom. Running an Expr yields a list of results,
// nearly always one. Only `Let` delays work and only `Eval` and `App` force it; all else runs in
// the order written, and that order is the order of effects.
//
// Actions. An `ST s a` is a function whose last parameter has Rep::World. Applying it to
// Atom::world() performs it and yields its result *unevaluated*. The parameter is never mentioned.
//   return x = \ w -> Return x
//   m >>= k  = \ w -> Bind x = App m [world]; App k [x, world]
//   runST m  = Bind x = App m [world]; Eval x        (likewise unsafePerformIO)
//
// Invariants, checked by `verify`:
//  - A Var is bound once in the program and used only in its scope. No Expr node is shared.
//  - An atom fits the Rep that its place asks for (see `fits`).
//  - A Jump is in tail position of its Join: never under a Lambda, the right side of a Let, or the
//    value of a Bind, unless the Join is there too.
//  - A Lambda that is not `isOrdinary` is bound by a Let or a global, and its variable is used only
//    as the callee of an App with exactly its number of arguments. Erasure makes ordinary ones.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Allocator.h"
#include "llvm/Support/Casting.h"

#include <bit>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
}

namespace hrc::core {

/// How a variable, field, operand or result is held.
enum class Rep : uint8_t {
  Lazy,   ///< One word: a value, or a thunk that may or may not have run.
  Value,  ///< One word, in weak head normal form: never a thunk or an indirection.
  Int,    ///< A raw 64-bit integer; also a raw code point, and 0 or 1 from a comparison.
  Double, ///< A raw double.
  World,  ///< The argument that performs an action. Passed like a Value that nobody reads.
};

inline bool isRaw(Rep rep) { return rep == Rep::Int || rep == Rep::Double; }

/// Whether something held as `have` may stand where `want` is asked for, with no conversion.
inline bool fits(Rep have, Rep want) {
  return have == want || (have == Rep::Value && want == Rep::Lazy);
}

//===-- Data types ---------------------------------------------------------------------------===//

struct Constructor;

/// How `show` writes a type when it has only the value.
enum class Shape : uint8_t { Plain, List, Tuple };

struct DataType {
  llvm::StringRef name;
  uint32_t id = 0; ///< Its index in Program::dataTypes.
  Shape shape = Shape::Plain;
  llvm::ArrayRef<const Constructor *> constructors; ///< By tag.
  /// Matching on it can tell something about other types, as on a GADT. Code under such a match
  /// may use a variable at a type that it does not have elsewhere.
  bool refines = false;
};

struct Field {
  Rep rep = Rep::Lazy;  ///< Value if strict; Int or Double if strict and of that very type.
  llvm::StringRef name; ///< Empty unless the constructor is a record.
};

struct Constructor {
  llvm::StringRef name; ///< Unqualified, as `show` prints it; an operator has no parentheses.
  const DataType *type = nullptr;
  uint32_t tag = 0;
  llvm::ArrayRef<Field> fields;
  int precedence = -1; ///< Haskell's 0 to 9 if declared infix, otherwise -1.
};

//===-- Variables and atoms ------------------------------------------------------------------===//

/// What the optimiser knows of a global besides its code.
enum class Trait : uint8_t {
  None,
  Foldr,      ///< The library's `foldr` on lists.
  Build,      ///< Its `build`.
  Append,     ///< Its `++`.
  Apply,      ///< Its `$`.
  MakesTable, ///< A call of it is worth sharing: it yields a map, a set, an array or a numeral.
  Traces,     ///< It prints from pure code.
  Overloaded, ///< A value with a context, at closed dictionaries: a function of (), unless shared.
  Cache,      ///< A thunk that makes a reference, whose contents the collector may set to `[]`.
};

/// A variable, or the label of a join point. Its address is its identity.
struct Var {
  llvm::StringRef name; ///< For people; need not be unique. A global's is `Module.name`.
  uint32_t id = 0;      ///< Unique and below Program::varCount, for side tables and ordering.
  Rep rep = Rep::Lazy;  ///< Code generation may trust Rep::Value.
  bool isGlobal = false;
  Trait trait = Trait::None;
  Var *fused = nullptr;    ///< For a library list function, its form in `Hrc.Fusion`, if any.
  Var *expanded = nullptr; ///< A copy with more parameters, for the calls that supply them all.
};

/// An operand: a variable or a constant.
class Atom {
public:
  enum Kind : uint8_t { Variable, RawInt, RawDouble, Int, Integer, Double, Char, Nullary, World };

  Atom() = default;
  Atom(Var *var) : tag(Variable), payload(std::bit_cast<int64_t>(var)) {}
  static Atom rawInt(int64_t n) { return {RawInt, n}; }
  static Atom rawDouble(double d) { return {RawDouble, std::bit_cast<int64_t>(d)}; }
  static Atom boxedInt(int64_t n) { return {Int, n}; }
  static Atom integer(int64_t n) { return {Integer, n}; }
  static Atom boxedDouble(double d) { return {Double, std::bit_cast<int64_t>(d)}; }
  static Atom boxedChar(int64_t codePoint) { return {Char, codePoint}; }
  static Atom nullary(const Constructor *con) { return {Nullary, std::bit_cast<int64_t>(con)}; }
  static Atom world() { return {}; }

  Kind kind() const { return tag; }
  /// The variable, or null for a constant.
  Var *var() const { return tag == Variable ? std::bit_cast<Var *>(payload) : nullptr; }
  int64_t intValue() const { return payload; } ///< Of RawInt, Int, Integer and Char.
  double doubleValue() const { return std::bit_cast<double>(payload); }
  const Constructor *constructor() const { return std::bit_cast<const Constructor *>(payload); }
  bool operator==(const Atom &) const = default;

  Rep rep() const {
    switch (tag) {
    case Variable:
      return var()->rep;
    case RawInt:
      return Rep::Int;
    case RawDouble:
      return Rep::Double;
    case World:
      return Rep::World;
    default:
      return Rep::Value;
    }
  }

private:
  Atom(Kind tag, int64_t payload) : tag(tag), payload(payload) {}
  Kind tag = World;
  int64_t payload = 0;
};

using Atoms = llvm::ArrayRef<Atom>;
using Vars = llvm::ArrayRef<Var *>;
using Reps = llvm::ArrayRef<Rep>;

//===-- Primitives ---------------------------------------------------------------------------===//

enum class Op : uint8_t {
#define PRIMITIVE(name, operands, results, purity) name,
#include "erase/core/Primitives.def"
};

enum class Purity : uint8_t {
  Pure,    ///< Total and cheap: may be dropped, repeated, or run early.
  CanFail, ///< A function of its operands that may stop the program or take long: never run early.
  Mutable, ///< Makes, reads or writes mutable memory: stays in order.
  Effect,  ///< Seen from outside the program: stays in order, and no evaluation moves before it.
};

struct OpInfo {
  llvm::StringRef name;
  Reps operands, results;
  Purity purity;
};

const OpInfo &infoOf(Op op);
llvm::ArrayRef<OpInfo> allOps(); ///< Indexed by Op.

inline bool isIntegerArithmetic(Op op) { return op >= Op::IntegerAdd && op <= Op::IntegerXor; }

/// A C function. Its operands and its result, if it has one, are Rep::Int or Rep::Double.
/// Only one of runtime/Services.h may also take and yield values.
struct Foreign {
  llvm::StringRef symbol;
  Reps operands, results;
  Purity purity = Purity::Effect; ///< CanFail if it was imported as pure.
  uint64_t charOperands = 0;      ///< Bit i: operand i is a `Char`, which C takes as 32 bits.
  bool charResult = false;

  /// It takes the heap and root stack pointers, and may collect.
  bool allocates() const { return !results.empty() && !isRaw(results.front()); }
};

//===-- Expressions --------------------------------------------------------------------------===//

enum class Kind : uint8_t {
  Return,
  Eval,
  App,
  Prim,
  CCall,
  Construct,
  String,
  Lambda,
  Let,
  Bind,
  Case,
  Join,
  Jump,
  Fail,
  Unreachable,
};

struct Expr {
  const Kind kind;
};

template <Kind K> struct Node : Expr {
  Node() : Expr{K} {}
  static bool classof(const Expr *e) { return e->kind == K; }
};

/// Yields the atoms as they are, evaluating nothing.
struct Return : Node<Kind::Return> {
  Atoms values;
};

/// Yields the Value of a Lazy or Value atom. The atom itself stays Lazy: use the result.
struct Eval : Node<Kind::Eval> {
  Atom value;
};

/// Evaluates `callee` and applies it to one or more arguments: too few, enough or too many.
/// Yields a Value, or a Lazy if the last argument is the world. No other argument is the world.
/// A direct call of a Lambda that is not ordinary follows that Lambda's parameters and results.
/// In tail position it takes no stack.
struct App : Node<Kind::App> {
  Atom callee;
  Atoms args;
};

/// Yields what Primitives.def says. It evaluates nothing: a Value operand is one already.
struct Prim : Node<Kind::Prim> {
  Op op;
  Atoms args;
};

struct CCall : Node<Kind::CCall> {
  const Foreign *function;
  Atoms args;
};

/// Allocates and yields a constructor with at least one field. Each atom fits its field's Rep.
struct Construct : Node<Kind::Construct> {
  const Constructor *con;
  Atoms args;
};

/// Yields the Value of the list `text ++ tail`. The text is UTF-8 and not empty; it may hold NUL,
/// and surrogates in their three-byte form. The tail is not evaluated.
struct String : Node<Kind::String> {
  llvm::StringRef text;
  Atom tail;
};

/// Allocates and yields a function of one or more parameters. It may capture raw variables.
struct Lambda : Node<Kind::Lambda> {
  Vars params;
  Reps results; ///< What `body` yields: any number, of any Rep but World.
  Expr *body;

  bool isAction() const { return params.back()->rep == Rep::World; }
  /// Whether an unknown call can enter it: it takes Lazy parameters and yields one Value, or it
  /// also takes the world and yields one Lazy or Value.
  bool isOrdinary() const;
};

/// If `value` is a Lambda or a Construct it is allocated at once and `var` is a Value. Anything
/// else becomes a thunk, which yields one Value and may capture raw variables; `var` is then Lazy.
struct Binding {
  Var *var;
  Expr *value;
};

inline bool isAllocation(const Expr *e) {
  return e->kind == Kind::Lambda || e->kind == Kind::Construct;
}

/// Allocates, and runs nothing. It has exactly one binding unless it is recursive.
struct Let : Node<Kind::Let> {
  llvm::MutableArrayRef<Binding> bindings;
  bool recursive = false; ///< The bindings may mention each other and themselves.
  Expr *body;
};

/// Runs `value`, which may be any expression, names its results, and runs `body`.
struct Bind : Node<Kind::Bind> {
  Vars vars;
  Expr *value;
  Expr *body;
};

struct Alt {
  const Constructor *con = nullptr; ///< Null in a Case on a raw integer.
  int64_t literal = 0;
  Vars fields; ///< One a field, with its Rep; or Value where a Lazy field is known to hold one.
  Expr *body = nullptr;
};

/// Branches on a Value of a data type, or on a raw Int. The alternatives are distinct. Without a
/// fallback one of them matches, so a lone alternative needs no test.
struct Case : Node<Kind::Case> {
  Atom scrutinee;
  llvm::MutableArrayRef<Alt> alts;
  Expr *fallback = nullptr;
};

/// A basic block with zero or more parameters of any Rep but World. It yields what its Join does.
struct JoinPoint {
  Var *label;
  Vars params;
  Expr *body;
};

/// Runs `body`, which may jump to the points. It has exactly one point unless it is recursive.
struct Join : Node<Kind::Join> {
  llvm::MutableArrayRef<JoinPoint> points;
  bool recursive = false; ///< The points may jump to each other and themselves: a loop.
  Expr *body;
};

struct Jump : Node<Kind::Jump> {
  Var *label;
  Atoms args;
};

/// Flushes the output, reports the message and exits with 1. It stands for any results.
struct Fail : Node<Kind::Fail> {
  llvm::StringRef message; ///< Complete, and starting `FILE:LINE:COL: ` where there is a position.
};

/// Control never gets here, for instance after a call that exits. It stands for any results.
struct Unreachable : Node<Kind::Unreachable> {};

//===-- Programs -----------------------------------------------------------------------------===//

/// A closed program, and the arena that owns all of it. CoreBuilder.h makes the nodes.
struct Program {
  std::vector<const DataType *> dataTypes;
  /// One recursive scope, in any order. A Lambda is a function, a Construct is static data whose
  /// fields are constants and globals, and anything else is a thunk that runs at most once.
  std::vector<Binding> globals;
  /// A global ordinary Lambda whose only parameter is the world. Its result is ignored.
  Var *entry = nullptr;
  /// The list constructors, for String and for the primitives that yield text.
  const Constructor *nil = nullptr, *cons = nullptr;

  uint32_t varCount = 0;
  llvm::BumpPtrAllocator arena;
};

/// Prints the program as `--emit-core` shows it.
void print(const Program &program, llvm::raw_ostream &out);

/// Describes the first broken invariant, or returns an empty string.
std::string verify(const Program &program);

} // namespace hrc::core
