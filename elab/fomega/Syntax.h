// System Fω with data types, patterns and `let`: what the elaborator produces, the proof checker
// verifies and erasure consumes. Every binder has its type and every instantiation is written out.
//
// Types are locally nameless and hash-consed: a variable bound inside the type is a de Bruijn
// index, one bound by a term is a `TypeVar`, and equal spellings are one node. A type may be
// exponential as a tree, so whatever walks one must visit a node once.
#pragma once

#include "frontend/source/Basics.h"
#include "llvm/Support/Casting.h"
#include <vector>

namespace hrc::fw {

struct Module;
struct TypeDecl;

// ----- Kinds and types, made by `Program` -----

/// `*` has neither part. Equal kinds are one node.
struct Kind {
  const Kind *from = nullptr, *to = nullptr;
  bool isStar() const { return from == nullptr; }
};

/// Bound exactly once, by a `TypeLambdaTerm` or a `ConPattern`. Names need not be distinct.
struct TypeVar {
  Name name;
  const Kind *kind = nullptr;
};

struct Type {
  enum class Form : uint8_t { Bound, Var, Con, App, Arrow, Forall, Lambda };
  Form form = Form::Bound;
  bool hasVars = false;           // whether a `Var` occurs in it
  uint32_t looseCount = 0;        // how many binders it needs around it
  uint32_t id = 0;                // counts the types of a `Program`
  uint32_t index = 0;             // Bound: 0 is the nearest binder
  const TypeVar *var = nullptr;   // Var
  const TypeDecl *decl = nullptr; // Con: a data type or a folded synonym
  const Type *left = nullptr;     // App: the function. Arrow: the domain
  const Type *right = nullptr;    // App: the argument. Arrow: the range. Forall, Lambda: the body
  const Kind *kind = nullptr;     // Forall, Lambda: of the binder
  Name name;                      // Forall, Lambda: of the binder, for printing
};

// ----- Declarations -----

struct Term;

/// `type` is quantifiers and arrows in any order, seen through synonyms, ending in `owner` applied
/// to all its arguments. A quantifier is *determined* if one of those arguments is that variable
/// alone, up to beta and eta; the first such argument gives its value in a match. The others are
/// *hidden*.
struct Constructor {
  Name name;
  Span span;
  const TypeDecl *owner = nullptr;
  uint32_t tag = 0;
  uint32_t arity = 0; // the number of those arrows
  const Type *type = nullptr;
  ConstructorStyle style;
};

struct TypeDecl {
  enum class Form : uint8_t { Data, Newtype, Synonym };
  Form form = Form::Data;
  Name name;
  Span span;
  const Module *module = nullptr;
  const Kind *kind = nullptr;
  llvm::ArrayRef<const Constructor *> constructors;
  const Type *body = nullptr; // of a synonym; closed
  bool isClass = false;       // its values are dictionaries. The proof checker does not look.
};

struct Global {
  Name name;
  Span span;
  const Module *module = nullptr;
  uint32_t index = 0; // its position in `module->globals`
  Implementation implementation = Implementation::Defined;
  Role role = Role::Ordinary; // for printing and naming. The proof checker does not look.
  bool isRepeated = false;    // an earlier definition has the name, so nothing refers to this one
  Name externalName;
  const Type *type = nullptr;
  const Term *body = nullptr; // of a `Defined` one; in a library module, only once it is asked for
};

struct Module {
  Name name;
  bool isLibrary = false;
  bool keepsFirstRelease = true;       // as its `Dialect` says. The proof checker does not look.
  std::vector<const Module *> imports; // as written, so without the implicit Prelude
  std::vector<const TypeDecl *> types;
  std::vector<Global *> globals;
};

// ----- Patterns -----

/// Bound exactly once. Names need not be distinct.
struct Local {
  Name name;
  Span span;
  const Type *type = nullptr;
};

struct Pattern {
  enum class Form : uint8_t { Wildcard, Bind, Con, Literal, Strict, Lazy };
  explicit Pattern(Form form) : form(form) {}
  const Form form;
  Span span;
};
struct WildcardPattern : FormOf<Pattern, Pattern::Form::Wildcard> {};
/// `x`, or `x@inner`.
struct BindPattern : FormOf<Pattern, Pattern::Form::Bind> {
  const Local *local = nullptr;
  const Pattern *inner = nullptr;
};
/// Each argument of the constructor's result type that determines no quantifier is equated with
/// the scrutinee's. The equations decompose under data types and arrows only, and those that come
/// to `variable = type` hold in later patterns and in the branch. Under a lazy pattern or in a
/// `let`, only those for the variables in `hidden` do.
struct ConPattern : FormOf<Pattern, Pattern::Form::Con> {
  llvm::ArrayRef<const Type *> instantiation; // of a scrutinee whose type is a `forall`; rare
  const Constructor *constructor = nullptr;
  llvm::ArrayRef<const TypeVar *> hidden; // one for each hidden quantifier, in order
  llvm::ArrayRef<const Pattern *> fields;
};
struct LiteralPattern : FormOf<Pattern, Pattern::Form::Literal> {
  Literal literal;
};
struct StrictPattern : FormOf<Pattern, Pattern::Form::Strict> {
  const Pattern *inner = nullptr;
};
struct LazyPattern : FormOf<Pattern, Pattern::Form::Lazy> {
  const Pattern *inner = nullptr;
};

/// The patterns directly inside one.
inline llvm::ArrayRef<const Pattern *> partsOf(const Pattern *pattern) {
  if (const auto *data = llvm::dyn_cast<ConPattern>(pattern))
    return data->fields;
  if (const auto *strict = llvm::dyn_cast<StrictPattern>(pattern))
    return strict->inner;
  if (const auto *lazy = llvm::dyn_cast<LazyPattern>(pattern))
    return lazy->inner;
  const auto *variable = llvm::dyn_cast<BindPattern>(pattern);
  return variable && variable->inner ? llvm::ArrayRef(variable->inner)
                                     : llvm::ArrayRef<const Pattern *>();
}

// ----- Terms -----

struct Term {
  enum class Form : uint8_t {
    Local,
    Global,
    Con,
    Literal,
    List,
    App,
    TypeApp,
    Lambda,
    TypeLambda,
    Match,
    Let,
    Guarded,
  };
  explicit Term(Form form) : form(form) {}
  const Form form;
  Origin origin = Origin::Written;
  Span span;
};

struct Clause {
  Span span;
  llvm::ArrayRef<const Pattern *> patterns;
  const Term *body = nullptr;
};

/// A variable is a `BindPattern` without `inner`. A `StrictPattern` is forced before the body of
/// the `let`; any other pattern is lazy. Its hidden type variables scope over the whole `let`.
struct Binding {
  const Pattern *pattern = nullptr;
  const Type *type = nullptr; // of `value`
  const Term *value = nullptr;
};

/// A `Bool` (only `value`), `pattern <- value`, or `let bindings`.
struct Guard {
  const Pattern *pattern = nullptr;
  const Term *value = nullptr;
  llvm::ArrayRef<Binding> bindings;
};

struct LocalTerm : FormOf<Term, Term::Form::Local> {
  const Local *local = nullptr;
};
struct GlobalTerm : FormOf<Term, Term::Form::Global> {
  const Global *global = nullptr;
};
struct ConTerm : FormOf<Term, Term::Form::Con> {
  const Constructor *constructor = nullptr;
};
struct LiteralTerm : FormOf<Term, Term::Form::Literal> {
  Literal literal;
};
struct ListTerm : FormOf<Term, Term::Form::List> {
  const Type *itemType = nullptr;
  llvm::ArrayRef<const Term *> items;
};
struct AppTerm : FormOf<Term, Term::Form::App> {
  const Term *function = nullptr, *argument = nullptr;
};
struct TypeAppTerm : FormOf<Term, Term::Form::TypeApp> {
  const Term *function = nullptr;
  const Type *argument = nullptr;
};
struct LambdaTerm : FormOf<Term, Term::Form::Lambda> {
  bool isErased =
      false; // it only changes a type: see `Coercions.h`. The proof checker does not look.
  const Local *local = nullptr;
  const Term *body = nullptr;
};
struct TypeLambdaTerm : FormOf<Term, Term::Form::TypeLambda> {
  const TypeVar *var = nullptr;
  const Term *body = nullptr;
};
/// `case` on several values at once, which is also what equations become under their lambdas.
/// Each clause has one pattern for each scrutinee.
struct MatchTerm : FormOf<Term, Term::Form::Match> {
  llvm::ArrayRef<const Term *> scrutinees;
  llvm::ArrayRef<Clause> clauses;
  const Type *type = nullptr; // of the whole
};
/// The bindings are all in scope in one another.
struct LetTerm : FormOf<Term, Term::Form::Let> {
  llvm::ArrayRef<Binding> bindings;
  const Term *body = nullptr;
  const Type *type = nullptr; // of the whole
};
/// When no alternative applies and this is the body of a clause, under nothing but `LetTerm`s and
/// `TypeLambdaTerm`s, the next clause is tried. Anywhere else the match fails.
struct GuardedTerm : FormOf<Term, Term::Form::Guarded> {
  struct Alternative {
    llvm::ArrayRef<Guard> guards;
    const Term *body = nullptr;
  };
  llvm::ArrayRef<Alternative> alternatives;
  const Type *type = nullptr; // of the whole
};

/// The guards that decide whether a clause with this body applies, if it has any.
inline const GuardedTerm *guardsOf(const Term *body) {
  while (llvm::isa<LetTerm, TypeLambdaTerm>(body))
    body = llvm::isa<LetTerm>(body) ? llvm::cast<LetTerm>(body)->body
                                    : llvm::cast<TypeLambdaTerm>(body)->body;
  return llvm::dyn_cast<GuardedTerm>(body);
}

} // namespace hrc::fw
