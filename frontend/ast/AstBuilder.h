// Makes the nodes of one module, and numbers them. A builder is a small value that also holds the
// span and the origin to give them: `build.at(span, Origin::Do).call(bind, {action, rest})`.
//
// A null constructor or declaration, as an earlier error leaves one, makes an `Invalid` node.
// Every array is copied into the arena.
#pragma once

#include "frontend/ast/WiredTable.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/Allocator.h"

namespace hrc {
class Diagnostics;
}

namespace hrc::ast {

class AstBuilder {
public:
  AstBuilder(Module &module, llvm::BumpPtrAllocator &arena, const WiredTable &wired,
             Diagnostics &diagnostics)
      : module(module), arena(arena), wired(wired), diagnostics(diagnostics) {}

  AstBuilder at(Span where, Origin from = Origin::Written) const {
    AstBuilder moved = *this;
    moved.span = where;
    moved.origin = from;
    return moved;
  }

  /// Any node, with its span, origin and number where it has them.
  template <typename T> T *make() const {
    T *node = new (arena) T();
    if constexpr (requires { node->span; })
      node->span = span;
    if constexpr (std::is_base_of_v<Expr, T>) {
      node->id = module.exprCount++;
      node->origin = origin;
    } else if constexpr (std::is_base_of_v<Pattern, T>) {
      node->id = module.patternCount++;
    }
    return node;
  }
  template <typename T> llvm::MutableArrayRef<T> copy(llvm::ArrayRef<T> items) const {
    return items.copy(arena);
  }
  Name save(llvm::StringRef text) const { return text.copy(arena); }

  // ----- Wired entities. They are null, after an error, if there is none. -----

  const TypeDecl *decl(WiredType type) const;
  const Constructor *constructor(WiredTerm term) const;
  const TypeDecl *tupleDecl(size_t size) const;
  const Constructor *tupleConstructor(size_t size) const;

  // ----- Types -----

  TypeVar *newTypeVar(Name name) const;
  const Type *varType(const TypeVar *var) const;
  const Type *conType(const TypeDecl *decl) const;
  const Type *applied(const Type *head, llvm::ArrayRef<const Type *> arguments) const;
  const Type *arrows(llvm::ArrayRef<const Type *> from, const Type *to) const;
  /// `A => B => body`
  const Type *qualified(llvm::ArrayRef<const Type *> constraints, const Type *body) const;
  /// `T a b`, for the parameters of `T`.
  const Type *saturated(const TypeDecl &decl) const;
  const Type *forall(llvm::ArrayRef<const TypeVar *> vars, const Type *body) const;
  const Type *typeLambda(llvm::ArrayRef<const TypeVar *> vars, const Type *body) const;

  // ----- Patterns -----

  /// A name that no source text wrote ends in `#`. It need not be unique.
  Local *newLocal(Name name) const;
  const Pattern *wildcard() const { return make<WildcardPattern>(); }
  /// It has the span of the local.
  const Pattern *bindPattern(const Local *local, const Pattern *inner = nullptr) const;
  const Pattern *conPattern(const Constructor *constructor,
                            llvm::ArrayRef<const Pattern *> fields = {}) const;
  /// `C {}`
  const Pattern *anyFields(const Constructor *constructor) const;
  const Pattern *literalPattern(const Literal &value) const;
  const Pattern *view(const Expr *function, const Pattern *inner) const;

  // ----- Expressions. They form a tree, so each is used once. -----

  const Expr *use(const Local *local) const;
  const Expr *use(const Value *value) const;
  const Expr *use(const Constructor *constructor) const;
  const Expr *use(WiredTerm term) const;
  const Expr *literal(const Literal &value) const;
  const Expr *integer(int64_t value) const;
  const Expr *string(llvm::StringRef utf8) const;
  const Expr *list(llvm::ArrayRef<const Expr *> items) const;
  const Expr *tuple(llvm::ArrayRef<const Expr *> items) const;
  /// Without arguments it is `head`.
  const Expr *apply(const Expr *head, llvm::ArrayRef<Argument> arguments) const;
  const Expr *call(const Expr *head, llvm::ArrayRef<const Expr *> values) const;
  const Expr *call(WiredTerm head, llvm::ArrayRef<const Expr *> values) const {
    return call(use(head), values);
  }
  Clause clause(llvm::ArrayRef<const Pattern *> patterns, const Expr *body) const {
    return {span, copy(patterns), body};
  }
  const Expr *function(llvm::ArrayRef<Clause> clauses) const;
  const Expr *lambda(llvm::ArrayRef<const Pattern *> patterns, const Expr *body) const {
    return function(clause(patterns, body));
  }
  const Expr *match(const Expr *scrutinee, llvm::ArrayRef<Clause> clauses) const;
  /// `case condition of True -> then; False -> otherwise`
  const Expr *conditional(const Expr *condition, const Expr *then, const Expr *otherwise) const;
  const Expr *annotated(const Expr *value, const Type *type) const;
  /// Without bindings it is `body`.
  const Expr *let(llvm::ArrayRef<Binding> bindings, const Expr *body) const;

  Module &module;
  llvm::BumpPtrAllocator &arena;
  const WiredTable &wired;
  Diagnostics &diagnostics;
  Span span;
  Origin origin = Origin::Written;
};

} // namespace hrc::ast
