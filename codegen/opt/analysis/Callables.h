// An index of the named functions and the join points of a program, with all their calls.
//
// The whole program is at hand, so a function that does not escape can be given any calling
// convention: every call of it is listed here. A join point is such a function without results.
#pragma once

#include "codegen/opt/analysis/Basics.h"

#include <deque>

namespace hrc::opt {

struct Callable {
  Var *name = nullptr;
  Lambda *lambda = nullptr;           ///< Null for a join point.
  JoinPoint *point = nullptr;         ///< Null for a function.
  SmallVector<Expr **, 2> calls = {}; ///< The places of the jumps, or of the exact calls.
  bool escapes = false;               ///< It is used in some other way too.
  bool refinesTypes = false;          ///< Some node in its body does.

  Vars &params() const { return lambda ? lambda->params : point->params; }
  Expr *&body() const { return lambda ? lambda->body : point->body; }
  Expr *call(Builder build, Atoms args) const {
    return lambda ? build.app(name, args) : build.jump(name, args);
  }
};

/// The arguments of an App or a Jump.
Atoms argumentsOfCall(const Expr *call);

class Callables {
public:
  explicit Callables(Program &program);

  auto begin() { return all.begin(); }
  auto end() { return all.end(); }

  Callable *named(const Var *var) { return var ? entries[var].callable : nullptr; }
  /// What `e` enters, if it is a jump or a call with exactly the right number of arguments.
  Callable *calledBy(const Expr *e);
  /// The value of the global, Let or one-variable Bind that binds the atom, or null.
  Expr *definitionOf(Atom atom) { return atom.var() ? entries[atom.var()].definition : nullptr; }

private:
  struct Entry {
    Callable *callable = nullptr;
    Expr *definition = nullptr;
  };

  std::deque<Callable> all;
  VarMap<Entry> entries;
  unsigned refinements = 0;

  void declare(const Binding &binding);
  void enter(const Var *name, Expr *&e);
  void walk(Expr *&e);
};

/// Solves for the least set of variables that holds some seeds and is closed under implications.
class Implications {
public:
  void set(const Var *var);
  void add(const Var *cause, const Var *effect);
  bool holds(const Var *var) { return nodes[var].holds; }

private:
  struct Node {
    bool holds = false;
    SmallVector<const Var *, 1> effects;
  };
  VarMap<Node> nodes;
};

} // namespace hrc::opt
