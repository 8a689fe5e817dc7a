// The frontend's result: modules whose names are resolved, whose operators are grouped, and whose
// sugar is reduced to a few forms. Nodes live in an arena and no destructor runs.
//
// Expressions and patterns form trees; types may be shared. Expressions, patterns, locals and type
// variables are each numbered densely within their module, so that a later stage can keep its
// facts in vectors. A part that had an error is `Invalid` and has been reported already.
#pragma once

#include "frontend/ast/Dialect.h"
#include "frontend/source/Basics.h"
#include "llvm/Support/Casting.h"
#include <optional>

namespace hrc::ast {

struct Class;
struct Expr;
struct Instance;
struct Module;
struct TypeDecl;
struct Constructor;
struct Value;
struct WiredTable;

// ----- Kinds and types -----

/// `*` has neither part. `Constraint` is `*` too, since a class is the type of its dictionaries.
struct Kind {
  const Kind *from = nullptr, *to = nullptr;
};

struct TypeVar {
  Name name;
  Span span;
  uint32_t id = 0;
  const Kind *kind = nullptr; // if written
  bool isUsedInTerm = false;  // bound by a signature's `forall` and named in the body below it
};

struct Type {
  enum class Form : uint8_t { Var, Con, App, Arrow, Forall, Lambda, Wildcard, Invalid };
  explicit Type(Form form) : form(form) {}
  const Form form;
  Span span;
};
struct VarType : FormOf<Type, Type::Form::Var> {
  const TypeVar *var = nullptr;
};
struct ConType : FormOf<Type, Type::Form::Con> {
  const TypeDecl *decl = nullptr;
};
struct AppType : FormOf<Type, Type::Form::App> {
  const Type *function = nullptr, *argument = nullptr;
};
/// `from -> to`, or `from => to`. `(A, B) => T` is `A => B => T`.
struct ArrowType : FormOf<Type, Type::Form::Arrow> {
  const Type *from = nullptr, *to = nullptr;
  bool isContext = false;
};
/// Implicit quantifiers are made explicit, in the order of first appearance.
struct ForallType : FormOf<Type, Type::Form::Forall> {
  const TypeVar *var = nullptr;
  const Type *body = nullptr;
};
struct LambdaType : FormOf<Type, Type::Form::Lambda> {
  const TypeVar *var = nullptr;
  const Type *body = nullptr;
};
/// `_` in an annotation or a local signature. `var` is its own, and nothing binds it.
struct WildcardType : FormOf<Type, Type::Form::Wildcard> {
  const TypeVar *var = nullptr;
};
struct InvalidType : FormOf<Type, Type::Form::Invalid> {};

// ----- Patterns -----

struct Local {
  Name name; // ends in `#` if desugaring made it
  Span span;
  uint32_t id = 0;
  const Type *signature = nullptr; // only in a `let` or `where`
};

struct Pattern {
  enum class Form : uint8_t { Wildcard, Bind, Con, Literal, Strict, Lazy, Typed, View, Invalid };
  explicit Pattern(Form form) : form(form) {}
  const Form form;
  uint32_t id = 0;
  Span span;
};
struct WildcardPattern : FormOf<Pattern, Pattern::Form::Wildcard> {};
/// `x`, or `x@inner`.
struct BindPattern : FormOf<Pattern, Pattern::Form::Bind> {
  const Local *local = nullptr;
  const Pattern *inner = nullptr;
};
/// Also lists, tuples and records. The elaborator checks the number of fields.
struct ConPattern : FormOf<Pattern, Pattern::Form::Con> {
  const Constructor *constructor = nullptr;
  llvm::ArrayRef<const Pattern *> fields;
  bool ignoresFields = false; // `C {}`: there are no `fields`, whatever the arity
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
/// `(inner :: type)`. Type variables that were not in scope name whatever stands in their place.
struct TypedPattern : FormOf<Pattern, Pattern::Form::Typed> {
  const Pattern *inner = nullptr;
  const Type *type = nullptr;
  llvm::ArrayRef<const TypeVar *> introduced;
};
/// `(function -> inner)`. The function sees the variables that are bound to its left.
struct ViewPattern : FormOf<Pattern, Pattern::Form::View> {
  const Expr *function = nullptr;
  const Pattern *inner = nullptr;
};
struct InvalidPattern : FormOf<Pattern, Pattern::Form::Invalid> {};

// ----- Expressions -----

struct Expr {
  enum class Form : uint8_t {
    Local,
    Global,
    Con,
    Literal,
    List,
    Apply,
    Function,
    Case,
    Let,
    Guarded,
    Annotated,
    Hole,
    Invalid,
  };
  explicit Expr(Form form) : form(form) {}
  const Form form;
  Origin origin = Origin::Written;
  uint32_t id = 0;
  Span span;
};

/// One equation or alternative. A `where` is a `Let` around the body.
struct Clause {
  Span span;
  llvm::ArrayRef<const Pattern *> patterns;
  const Expr *body = nullptr;
};

/// A variable or function is a `BindPattern` without `inner`. A `StrictPattern` is forced before
/// the body of the `let`; any other pattern is lazy.
struct Binding {
  const Pattern *pattern = nullptr;
  const Expr *value = nullptr;
};

/// `e` (only `value`), `pattern <- value`, or `let bindings`.
struct Guard {
  const Pattern *pattern = nullptr;
  const Expr *value = nullptr;
  llvm::ArrayRef<Binding> bindings;
};

/// A term, or with no `value` a type `@T`. `@_` has neither.
struct Argument {
  const Expr *value = nullptr;
  const Type *type = nullptr;
  Span span;
};

struct LocalExpr : FormOf<Expr, Expr::Form::Local> {
  const Local *local = nullptr;
};
struct GlobalExpr : FormOf<Expr, Expr::Form::Global> {
  const Value *value = nullptr;
  /// If type arguments follow, in a module that keeps the first release: the library value as it
  /// was released, should its type have changed. Its quantifiers give the order of the arguments.
  const Value *released = nullptr;
};
struct ConExpr : FormOf<Expr, Expr::Form::Con> {
  const Constructor *constructor = nullptr;
};
struct LiteralExpr : FormOf<Expr, Expr::Form::Literal> {
  Literal literal;
};
struct ListExpr : FormOf<Expr, Expr::Form::List> {
  llvm::ArrayRef<const Expr *> items;
};
/// A whole spine: `head` is never an `Apply`, and there is at least one argument.
struct ApplyExpr : FormOf<Expr, Expr::Form::Apply> {
  const Expr *head = nullptr;
  llvm::ArrayRef<Argument> arguments;
};
/// A lambda, or equations. There is a clause, and all have the same number of patterns, not zero.
struct FunctionExpr : FormOf<Expr, Expr::Form::Function> {
  llvm::ArrayRef<Clause> clauses;
};
/// Each clause has one pattern.
struct CaseExpr : FormOf<Expr, Expr::Form::Case> {
  const Expr *scrutinee = nullptr;
  llvm::ArrayRef<Clause> clauses;
};
/// The bindings are all in scope in one another.
struct LetExpr : FormOf<Expr, Expr::Form::Let> {
  llvm::ArrayRef<Binding> bindings;
  const Expr *body = nullptr;
};
/// Stands only as the whole right side of a clause, binding or definition, perhaps under the `Let`
/// of a `where`. When no alternative applies, the next clause is tried; if there is none, the match
/// fails.
struct GuardedExpr : FormOf<Expr, Expr::Form::Guarded> {
  struct Alternative {
    llvm::ArrayRef<Guard> guards;
    const Expr *body = nullptr;
  };
  llvm::ArrayRef<Alternative> alternatives;
};
struct AnnotatedExpr : FormOf<Expr, Expr::Form::Annotated> {
  const Expr *value = nullptr;
  const Type *type = nullptr;
};
/// `_` or an unbound `_name`. The elaborator reports it.
struct HoleExpr : FormOf<Expr, Expr::Form::Hole> {
  Name name;
  llvm::ArrayRef<const Local *> localsInScope; // innermost first, without shadowed or made-up ones
};
struct InvalidExpr : FormOf<Expr, Expr::Form::Invalid> {};

// ----- Declarations -----

/// `pattern P a b = ...` is `data MatchP# = P A B | NoP#`, and the pattern `P p q` is the view
/// `(matcher -> P p q)`.
struct PatternSynonym {
  const Value *matcher = nullptr;
  const Value *builder = nullptr; // what `P` means in an expression, if it may stand in one
  /// The builder has neither a signature nor parameters, so it is made a function of `()` to keep
  /// it from the monomorphism restriction.
  bool takesUnit = false;
};

struct Constructor {
  Name name;
  Span span;
  const TypeDecl *owner = nullptr;
  uint32_t tag = 0;           // its position in `owner->constructors`
  const Type *type = nullptr; // the whole closed signature, whichever way it was declared
  ConstructorStyle style;     // counts only the fields that are written, and no context
  const PatternSynonym *synonym = nullptr; // if its name stands for one
};

struct TypeDecl {
  enum class Form : uint8_t { Data, Newtype, Synonym };
  Form form = Form::Data;
  Name name;
  Span span;
  const Module *module = nullptr;
  uint32_t index = 0; // its position in `module->types`
  /// The declared kind is that of the parameters followed by `resultKind`. An absent `resultKind`
  /// is `*` for data, and is inferred for a synonym.
  llvm::ArrayRef<const TypeVar *> parameters;
  const Kind *resultKind = nullptr;
  llvm::ArrayRef<const Constructor *> constructors;
  /// A synonym's right side, with `parameters` in scope. A cycle of synonyms is reported by the
  /// frontend and cut with an `InvalidType`.
  const Type *body = nullptr;
  const Class *asClass = nullptr; // if it is the type of a class's dictionaries
};

/// A top-level value. Field selectors and the parts of a pattern binding are ordinary ones.
struct Value {
  Name name;
  Span span;
  const Module *module = nullptr;
  uint32_t index = 0; // its position in `module->values`
  Implementation implementation = Implementation::Defined;
  bool isRepeated = false; // an earlier definition has the name, so nothing refers to this one
  Name externalName;       // of a `Foreign` or `Builtin`
  const Type *signature = nullptr;
  const Expr *body = nullptr;
  /// If there is no signature: the values of this module without one that `body` names.
  llvm::ArrayRef<const Value *> unsignedUses;

  Role role = Role::Ordinary;
  const Class *owner = nullptr;       // with any role but `Ordinary`
  const Instance *instance = nullptr; // of an `Instance` or an `InstanceMethod`
  uint32_t member = 0;                // its place in `owner->methods` or `owner->superclasses`
};

// ----- Classes -----

/// `class S a => C a where m :: T` is `data C a = C# (S a) (T)`, whose constructor no source text
/// can name. The fields are the superclasses and then the methods.
struct Class {
  /// The selector has the signature `forall a . C a => T`, and its body is the elaborator's. The
  /// default, if there is one, has that signature too.
  struct Method {
    const Value *selector = nullptr, *byDefault = nullptr;
    /// After `default m :: T` there is this ordinary value in place of `byDefault`. An instance
    /// that leaves the method out gets a method that calls it.
    const Value *narrowDefault = nullptr;
  };
  /// `| from -> to`, as positions among the parameters.
  struct Dependency {
    llvm::ArrayRef<uint32_t> from, to;
  };
  const TypeDecl *decl = nullptr;
  llvm::ArrayRef<const Value *> superclasses; // selectors: `forall a . C a => S a`
  llvm::ArrayRef<Method> methods;
  llvm::ArrayRef<Dependency> dependencies;
};

struct Instance {
  enum class Overlap : uint8_t {
    None,
    Overlapping,
    Overlappable,
    Overlaps,
    Incoherent,
    Structural, // in the library: what `.hr` code falls back on where no instance applies
  };
  const Class *owner = nullptr;
  Span span; // of the head, or of the class's name after `deriving`
  Overlap overlap = Overlap::None;
  /// Its signature is `forall a . Context => C T`, and its body is the elaborator's.
  const Value *dictionary = nullptr;
  /// One for each method of the class, or null for the default. Its type is the method's at this
  /// instance, under the dictionary's quantifiers and context. It has neither a `signature` nor
  /// `unsignedUses`: a signature that the instance gives it is an annotation around its body.
  llvm::ArrayRef<const Value *> methods;
  bool isDerived = false;
  /// After a `deriving` clause the signature has no context. The elaborator finds the least one
  /// that gives these constraints, whose variables are the signature's.
  bool infersContext = false;
  llvm::ArrayRef<const Type *> needs;
};

/// An import as written. The implicit one of the Prelude is not listed.
struct Import {
  const Module *module = nullptr;
  Span span;
};

struct Module {
  Name name;
  uint32_t index = 0;     // modules are numbered so that imports come first
  bool isLibrary = false; // found in the standard library, and not named on the command line
  llvm::ArrayRef<Import> imports;
  llvm::ArrayRef<const TypeDecl *> types;
  llvm::ArrayRef<const Value *> values;
  llvm::ArrayRef<const Instance *> instances;
  Dialect dialect;
  const WiredTable *wired = nullptr;
  /// The type synonyms that it can name, with a qualifier or without.
  llvm::ArrayRef<const TypeDecl *> synonymsInScope;
  /// The newtypes whose constructor it can name. Filled only if `Coercible` is loaded.
  llvm::ArrayRef<const TypeDecl *> newtypesInScope;
  /// The types of a `default` declaration, if there is one.
  std::optional<llvm::ArrayRef<const Type *>> defaults;
  /// Imported values that can be named here without a qualifier. Filled only if there is a hole.
  llvm::ArrayRef<const Value *> importedValues;
  uint32_t exprCount = 0, patternCount = 0, localCount = 0, typeVarCount = 0;
};

} // namespace hrc::ast
