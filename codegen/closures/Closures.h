// The closure IR: the program as flat, closed functions of basic blocks in SSA form.
//
// It has no lambdas and no laziness of its own. Every closure and thunk is an explicit allocation,
// every field access a load, and every place where the collector may run lists the values that are
// needed afterwards. `hrc --emit-closures` prints it.
#pragma once

#include "codegen/closures/Representation.h"

#include "llvm/ADT/SparseBitVector.h"

#include <deque>
#include <optional>
#include <variant>

namespace hrc::codegen {

using core::Rep;

/// An SSA variable: an index into Function::locals.
using Local = uint32_t;
using LocalSet = llvm::SparseBitVector<>;

struct Operand {
  enum Kind : uint8_t { Constant, Variable, Static };

  Kind kind = Constant;
  uint32_t index = 0;  ///< A Local, or an index into Module::statics.
  core::Atom constant; ///< Fits in one word. By default the world, which fills unread places.

  static Operand local(Local local) { return {Variable, local, {}}; }
  static Operand object(uint32_t index) { return {Static, index, {}}; }
  static Operand of(core::Atom constant) { return {Constant, 0, constant}; }
};

using Operands = llvm::SmallVector<Operand, 2>;

/// An object to be laid out, in the heap or in static data.
struct Object {
  enum Kind : uint8_t { Constructor, Closure, Selector, Int, Double };

  Kind kind = Constructor;
  const core::Constructor *con = nullptr;
  uint32_t index = 0; ///< A Closure's function, or the word that a Selector selects.
  Operands fields;    ///< In the order of their words.
};

struct SwitchCase {
  const core::Constructor *con; ///< Null in a switch on a raw integer.
  int64_t literal;
};

/// What an instruction does with its operands.
namespace form {

/// Collects if the nursery is full.
struct Check {};
/// Yields each of the objects, which may hold each other.
struct Allocate {
  std::vector<Object> objects;
};
/// Yields a word of the operand, whose tag is known.
struct Load {
  runtime::Word tag;
  uint32_t word;
};
/// Marks a thunk as running, and yields what Update needs.
struct Blackhole {};
struct Eval {};
/// The operands are the function's closure, then its arguments.
struct Call {
  uint32_t function;
};
/// Applies the first operand to at most MaxArity others.
struct Apply {};
struct Prim {
  core::Op op;
};
struct CCall {
  const core::Foreign *function;
};
/// Yields the text followed by the operand.
struct String {
  llvm::StringRef text;
};

// These end a block, as do Eval, Call and Apply in Position::Tail.

struct Return {};
/// Ends a thunk. Its value is that of the second operand, which may be a thunk.
struct Update {};
struct Jump {};
/// Goes to the successor with the index of the matching case, or else to the last.
struct Switch {
  std::vector<SwitchCase> cases;
};
struct Fail {
  llvm::StringRef message;
};
struct Unreachable {};

using Any = std::variant<Check, Allocate, Load, Blackhole, Eval, Call, Apply, Prim, CCall, String,
                         Return, Update, Jump, Switch, Fail, Unreachable>;

} // namespace form

enum class Position : uint8_t {
  Inner,
  Tail,
  /// A thunk's last call. Where the callee would end by evaluating a thunk it may return that
  /// instead, for Update to run, so that a chain of such calls takes no stack.
  Awaited,
};

struct Instruction {
  form::Any form;
  Operands operands = {};
  llvm::SmallVector<Local, 1> results = {};
  Position position = Position::Inner;

  /// Where the collector may run: the values and the keep node that the rest of the function needs.
  LocalSet roots = {};
  uint32_t keep = 0;

  template <class... Forms> bool is() const { return (std::holds_alternative<Forms>(form) || ...); }
  /// Null if it has another form.
  template <class Form> const Form *as() const { return std::get_if<Form>(&form); }

  llvm::ArrayRef<Object> objects() const {
    const auto *allocation = as<form::Allocate>();
    if (allocation == nullptr)
      return {};
    return allocation->objects;
  }

  template <class Visit> void forEachOperand(Visit visit) const {
    for (const Operand &operand : operands)
      visit(operand);
    for (const Object &object : objects())
      for (const Operand &field : object.fields)
        visit(field);
  }
};

struct Block {
  /// Its place in Function::blocks. Some earlier block leads to it, and only loops lead back.
  uint32_t index = 0;
  llvm::SmallVector<Local, 2> params;
  std::vector<Instruction> instructions;
  llvm::SmallVector<Block *, 2> successors;
  llvm::SmallVector<Block *, 2> predecessors;

  LocalSet liveIn;        ///< The values that it needs besides its parameters.
  bool loopCalls = false; ///< It heads a loop that holds a call.

  bool isLoopHeader() const {
    return llvm::any_of(predecessors, [&](const Block *from) { return from->index >= index; });
  }
};

struct LocalInfo {
  llvm::StringRef name;
  Rep rep;
};

struct Function {
  std::string name;
  bool isThunk = false;
  /// Objects have it for their header, and it receives one of them as local 0. The objects have
  /// this many fields of each sort.
  bool hasClosure = false;
  uint32_t capturedValues = 0, capturedRaws = 0;

  std::vector<LocalInfo> locals;
  llvm::SmallVector<Local, 4> params;
  llvm::SmallVector<Rep, 1> results;
  std::vector<std::unique_ptr<Block>> blocks;

  /// It neither allocates nor collects, so it is called without the heap and root stack pointers.
  bool isPlain = false;
  /// It may end by evaluating a thunk; see Position::Awaited.
  bool mayEnter = false;
  /// It makes a tail call or is the target of one, other than from a function that is not plain to
  /// one that is.
  bool inTailCalls = false;
  /// Of a thunk: whether its own code allocates, and whether its one object is static.
  bool allocates = false, isTopLevel = false;
  Local running = 0; ///< Of a thunk: what its Blackhole yields.
  uint32_t keep = 0;

  static constexpr Local Self = 0;

  bool holdsValue(Local local) const { return !isRaw(locals[local].rep); }
  runtime::Word closureTag() const {
    return isThunk ? runtime::ThunkTag
                   : runtime::functionTag(std::min<size_t>(params.size(), runtime::MaxArity));
  }
};

struct StaticObject {
  std::string name;
  Object object;
  /// A thunk for a literal string or a cache: keeping it for good is cheaper than tracking its
  /// uses.
  bool isPermanent = false;
  bool isCache = false; ///< See core::Trait::Cache.
  uint32_t keep = 0;
};

/// As runtime::ProgramInfo describes it.
struct KeepGraph {
  std::vector<uint32_t> thunks; ///< Indices into Module::statics.
  std::vector<llvm::SmallVector<uint32_t, 2>> edges;
  std::vector<uint32_t> caches; ///< Indexes `thunks`.
  uint32_t root = 0;
};

struct Module {
  explicit Module(const core::Program &program);

  const core::Program &program;
  Representation forms;
  /// Whether it has a handler. If so, a failure must find the two pointers and the running thunks.
  bool catches;
  std::deque<Function> functions;
  std::deque<StaticObject> statics;
  Operand entry;
  KeepGraph keepGraph;

  runtime::Word tagOf(const Object &object) const;
  /// Whether the collector may run during the instruction, and control come back afterwards.
  bool isSafepoint(const Instruction &instruction) const;
  /// Whether the instruction itself may unwind to a handler.
  bool mayRaise(const Instruction &instruction) const;
};

// The steps, in order.

/// Lowering.cpp: closure conversion.
void lowerProgram(Module &module);
/// Safepoints.cpp: adds the heap checks, and finds the roots at each place that may collect.
void placeSafepoints(Module &module);
/// KeepGraph.cpp: finds which top-level thunks each piece of code and data may still need.
void buildKeepGraph(Module &module);
/// ClosurePrinter.cpp.
void print(const Module &module, llvm::raw_ostream &out);

/// Sets `marked` for every node from which one that is marked already can be reached.
/// `users[n]` lists the nodes with an edge to n.
void markUsers(std::vector<bool> &marked, llvm::ArrayRef<llvm::SmallVector<uint32_t, 2>> users);

} // namespace hrc::codegen
