// Makes Core in a program's arena. Every list and string that is passed in is copied.
#pragma once

#include "erase/core/Core.h"

#include "llvm/ADT/SmallVector.h"

namespace hrc::core {

/// Makes single nodes. It is only a handle on the program, and cheap to copy.
class Builder {
public:
  explicit Builder(Program &program) : program(program) {}

  Program &program;

  template <class T> llvm::MutableArrayRef<T> copy(llvm::ArrayRef<T> items) {
    if (items.empty())
      return {};
    T *start = program.arena.Allocate<T>(items.size());
    std::uninitialized_copy(items.begin(), items.end(), start);
    return {start, items.size()};
  }
  llvm::StringRef save(llvm::StringRef text) { return text.copy(program.arena); }

  /// Declares a data type. The `type` and `tag` of its constructors are filled in here.
  DataType *dataType(llvm::StringRef name, Shape shape, llvm::ArrayRef<Constructor> cons);
  const Foreign *foreign(const Foreign &function);

  Var *var(llvm::StringRef name, Rep rep = Rep::Lazy);
  /// A new local variable with the name of `like`.
  Var *varLike(const Var *like, Rep rep);
  /// A new global, which `define` must be given later.
  Var *global(llvm::StringRef name);
  /// Adds the global to the program, and sets its Rep to suit the value.
  void define(Var *global, Expr *value);
  /// New variables for the fields of an alternative.
  Vars fieldVars(const Constructor *con);

  Expr *ret(Atoms values);
  Expr *eval(Atom value);
  Expr *app(Atom callee, Atoms args);
  Expr *prim(Op op, Atoms args);
  Expr *ccall(const Foreign *function, Atoms args);
  /// A Construct, or the Return of a constructor without fields.
  Expr *construct(const Constructor *con, Atoms args);
  /// A string literal, which may be empty.
  Expr *string(llvm::StringRef text);
  Expr *string(llvm::StringRef text, Atom tail);
  /// An ordinary function; an action if the last parameter has Rep::World.
  Lambda *lambda(Vars params, Expr *body);
  Lambda *lambda(Vars params, Reps results, Expr *body);
  /// These two set the Rep of each variable to suit its value.
  Let *let(Var *var, Expr *value, Expr *body);
  Let *letRec(llvm::ArrayRef<Binding> bindings, Expr *body);
  Bind *bind(Vars vars, Expr *value, Expr *body);
  Expr *caseOf(Atom scrutinee, llvm::ArrayRef<Alt> alts, Expr *fallback = nullptr);
  /// Branches on the raw result of a test.
  Expr *ifThenElse(Atom test, Expr *yes, Expr *no);
  Join *join(Var *label, Vars params, Expr *point, Expr *body);
  Join *joinRec(llvm::ArrayRef<JoinPoint> points, Expr *body);
  Expr *jump(Var *label, Atoms args = {});
  Expr *fail(llvm::StringRef message);
  Expr *unreachable();

private:
  template <class T> T *make() { return new (program.arena.Allocate<T>()) T(); }
};

/// Writes a run of Let, Bind and Join from the top down:
///
///     Block block(program);
///     Atom sum = block.prim(Op::IntAdd, {block.unbox(Op::UnboxInt, x), Atom::rawInt(1)});
///     return block.finish(builder.prim(Op::BoxInt, sum));
class Block {
public:
  explicit Block(Program &program) : build(program) {}

  /// Names a lazy computation. One that only mentions an atom is that atom.
  Atom delay(Expr *value, llvm::StringRef name = "t");
  void let(Var *var, Expr *value) { append(build.let(var, value, nullptr)); }
  void letRec(llvm::ArrayRef<Binding> bindings) { append(build.letRec(bindings, nullptr)); }
  void bind(Vars vars, Expr *value) { append(build.bind(vars, value, nullptr)); }
  void join(Var *label, Vars params, Expr *point) {
    append(build.join(label, params, point, nullptr));
  }
  /// Runs an expression with one result now, and names the result.
  Atom run(Expr *value, Rep rep = Rep::Value, llvm::StringRef name = "v");
  /// The atom as a Value, evaluated now unless it is one.
  Atom force(Atom value);
  /// Runs a primitive and names its result. One without a result gives Atom::world().
  Atom prim(Op op, Atoms args);
  /// Forces the atom and applies one of the Unbox primitives.
  Atom unbox(Op op, Atom value) { return prim(op, force(value)); }
  /// Forces and unboxes a Lazy or Value atom as far as `rep` asks, as for a strict field.
  Atom lower(Atom value, Rep rep);
  /// Boxes a raw atom as an Int or a Double, and leaves any other alone.
  Atom lift(Atom value);

  /// Adds a node, and continues in `*next`, which is a place inside it.
  void append(Expr *node, Expr **next);
  template <class T> void append(T *node) { append(node, &node->body); }
  /// Ends the block with `last` and returns all of it. The block is empty again.
  Expr *finish(Expr *last);

private:
  Builder build;
  Expr *first = nullptr;
  Expr **hole = nullptr;
};

} // namespace hrc::core
