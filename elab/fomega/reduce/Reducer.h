// Evaluates Fω terms that may have free variables, ignoring their types: the first half of
// normalisation by evaluation. It is call-by-need, like a compiled program.
//
// What cannot go on for want of a variable's value is a value too: an application of the variable,
// or a stuck match. So is a call of something that has no equations, such as a C function.
#pragma once

#include "elab/fomega/reduce/Normalize.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/SaveAndRestore.h"
#include <compare>
#include <string>

namespace hrc::reduce {

struct Thunk;

/// Thrown when there is no normal form to be had.
struct GaveUp {
  std::string reason; // empty if an error has been reported
};

struct ValueScope {
  const ValueScope *outer = nullptr;
  const fw::Local *local = nullptr;
  Thunk *thunk = nullptr;
  bool isLibrary = false; // whose code runs in it
};

struct Value {
  enum class Form : uint8_t {
    Literal,
    Constructor,
    Variable, // bound by a lambda or a pattern of the normal form
    Global,   // by name: it has no equations, or heads a `call`
    Local,    // by name: it heads a `call`
    Apply,    // one of the four above, with an argument
    Closure,
    Stuck,
  };
  Form form = Form::Literal;
  Literal literal;
  const fw::Constructor *constructor = nullptr;
  const fw::Global *global = nullptr;
  Name name;                       // Variable, Local
  const Value *function = nullptr; // Apply
  Thunk *thunk = nullptr;          // Apply: the argument. Local: the definition

  const fw::Term *term = nullptr; // Closure: a lambda. Stuck: a match or guards
  const ValueScope *scope = nullptr;
  size_t clause = 0;                 // Stuck: those before it do not apply
  llvm::ArrayRef<Thunk *> arguments; // Stuck: what its result is applied to, last first
  /// The same value as a call of a named function, if it is one. Printing that instead is what
  /// keeps the normal form of a recursive function finite, and shows `x + 1` for a primitive.
  const Value *call = nullptr;
};

struct Thunk {
  const fw::Term *term = nullptr; // null while it is forced
  const ValueScope *scope = nullptr;
  const Value *value = nullptr;
  const Value *name = nullptr; // if it is a definition
  bool isDictionary = false;   // so it is not printed
};

/// A value taken apart: `head` is not an Apply.
struct Call {
  const Value *head;
  llvm::SmallVector<Thunk *, 4> arguments;
  explicit Call(const Value *value);
};

class Reducer {
public:
  Reducer(fw::Program &program, const Options &options);

  Thunk *thunkOf(const fw::Global &global);
  Thunk *delay(const fw::Term *term, const ValueScope *scope);
  Thunk *variable(Name name);
  const Value *force(Thunk *thunk);
  /// `arguments` is last first.
  const Value *evaluate(const fw::Term *term, const ValueScope *scope,
                        llvm::ArrayRef<Thunk *> arguments = {}, const Value *call = nullptr);
  const Value *apply(const Value *function, Thunk *argument);

  const ValueScope *bind(const ValueScope *scope, const fw::Local *local, Thunk *thunk);
  const ValueScope *bind(const ValueScope *scope, llvm::ArrayRef<fw::Binding> bindings);
  /// Enters the `let`s and type abstractions around a clause's body, which may hide its guards.
  void enterLets(const fw::Term *&term, const ValueScope *&scope);

  /// Whether it is the named constructor of `wired::Module`.
  bool isWired(const Value *value, Name name) const;
  /// Counts one step towards the limit.
  void step();
  /// Counts one level of recursion towards another, for as long as the result lives.
  llvm::SaveAndRestore<unsigned> descend();

private:
  enum class Match : uint8_t { Yes, No, Stuck };
  struct Machine;

  const Value *enter(Machine &machine, const Value *function);
  const Value *underCallersName(const Machine &machine, const Value *result, bool wasApplied);
  const Value *branch(Machine &machine);
  Match match(const fw::Pattern *pattern, Thunk *subject, const ValueScope *&scope);
  Match matchClause(const fw::Clause &clause, llvm::ArrayRef<Thunk *> subjects,
                    const fw::Term *&term, const ValueScope *&scope);
  Match chooseAlternative(const fw::Term *&term, const ValueScope *&scope);
  const ValueScope *bindLazily(const ValueScope *scope, const fw::Pattern *pattern, Thunk *subject);

  template <typename Node> Node *make();
  Value *make(Value::Form form);
  Thunk *ready(const Value *value);
  const Value *applied(const Value *function, Thunk *argument);
  const Value *wired(Name constructor);
  const Value *truth(bool holds);
  const Value *valueOf(const Literal &literal);
  const Value *listOf(llvm::ArrayRef<Thunk *> items);

  // In Builtins.cpp. Each gives null where the operands do not decide.
  const Value *callBuiltin(const Call &call);
  const Value *callStructural(llvm::StringRef operation, llvm::ArrayRef<Thunk *> operands);
  const Value *callPrimitive(llvm::StringRef name, llvm::ArrayRef<Thunk *> operands);
  std::optional<std::partial_ordering> compare(Thunk *left, Thunk *right);

  fw::Program &program;
  const Options &options;
  llvm::DenseMap<const fw::Global *, Thunk *> globals;
  llvm::StringMap<const fw::Constructor *> wiredConstructors;
  uint64_t steps = 0;
  unsigned depth = 0;
};

} // namespace hrc::reduce
