// The parser's result: the file as it was written, with names not yet resolved and operators not
// yet grouped. Patterns are parsed as expressions, and told apart by where they stand.
//
// There is one kind of node. The table below gives the token and the parts of each form; a part
// with `?` may be null, and one with `...` stands for any number.
#pragma once

#include "frontend/lex/Lexer.h"
#include "llvm/ADT/DenseSet.h"

namespace hrc::syntax {

enum class Form : uint8_t {
  Invalid,

  // In expressions, patterns, types and kinds.
  Name,             // token, also for `(+)` and `f` in backquotes
  Wildcard,         // `_`
  Apply,            // head, argument...
  Operators,        // operands and Names in turn, with a Minus before an operand that is negated
  Minus,            //
  Infix,            // left, Name, right: Operators, once they are grouped
  Negate,           // operand: likewise
  Paren,            // inner
  Tuple,            // item...: none, or at least two
  TupleConstructor, // `(,)`: a Name for each comma
  List,             // item...
  Annotated,        // inner, type or kind
  Strict,           // inner
  Lazy,             // inner

  // In expressions and patterns.
  Literal,  // token
  Record,   // head, Field..., and perhaps an Ellipsis
  Field,    // token; value: in a pun, the Name without its qualifier
  Ellipsis, // `..`
  As,       // token; pattern
  View,     // function, pattern

  // In expressions.
  TypeArgument,  // type
  LeftSection,   // operand, Name
  RightSection,  // Name, operand
  TupleSection,  // item?...
  Range,         // from, then?, to?
  Comprehension, // item, statement...
  Lambda,        // pattern..., body
  LambdaCase,    // Clause...
  If,            // condition, then, else
  MultiWayIf,    // Guarded
  Case,          // scrutinee, Clause...
  Clause,        // pattern, right side
  Let,           // Block, body: also a right side with its `where`
  Do,            // token; statement...
  Guarded,       // Alternative...: a right side
  Alternative,   // statement..., body

  // A statement is one of these, or an expression.
  Bind,  // pattern, value
  Block, // declaration...

  // In types and kinds. A binder is a Name, or an Annotated one. In a kind, `->` is an Apply.
  Forall,     // binder..., body
  TypeLambda, // binder..., body
  Context,    // constraints, body
  Fields,     // Signature...: the braces of a record declaration

  // Declarations.
  Signature,      // Name..., type
  Equation,       // token; pattern..., right side
  PatternBinding, // pattern, right side
  Fixity,         // token (`infixl` and so on); Name? (`prog` or `type`), Literal?, Name...
  Primitive,      // Signature
  Foreign,        // token (the convention); Literal?, Signature
  Synonym,        // Head, type
  Data,           // token (`data` or `newtype`); Head, Deriving?, constructor...
  Head,           // token; kind?, binder...
  Constructor,    // one written like a type; a constructor may also be a Signature
  DataContext,    // constraints: those of `data Eq a => T a`
  KindSignature,  // Name, kind
  Default,        // type...
  Import,         // token (the module); Name? (`qualified`), Name? (the alias), Items?

  // Classes. A pragma's word is `OVERLAPPING` or the like.
  Class,              // Head, constraints?, List? (of Dependency), declaration...
  Dependency,         // List, List: of Names
  DefaultSignature,   // Signature
  Instance,           // token? (a pragma); type, declaration...
  Deriving,           // Derived...: of all the clauses
  Derived,            // token? (`stock`, `newtype` or `anyclass`); type? (after `via`), type
  StandaloneDeriving, // token? (a pragma); Derived

  // Pattern synonyms. The parameters are a List of Names, or for a record Fields of Names.
  PatternSynonym,   // token; parameters, pattern: `pattern P a = p`
  PatternMatcher,   // token; parameters, pattern, Equation...: `pattern P a <- p where P a = e`
  PatternSignature, // Name..., type

  // In the lists of imports and exports.
  Items,       // token? (`hiding`); item...
  Item,        // token; Name...: with its constructors and fields
  WholeItem,   // token; Name...: `T(..)`, or `T(.., P)`
  PatternItem, // token: `pattern P`
  ModuleItem,  // token
};

struct Node {
  Form form = Form::Invalid;
  uint32_t weight = 0; // bounds the depth of the tree that this becomes
  Span span;
  const Token *token = nullptr;
  llvm::ArrayRef<const Node *> parts;

  const Node &operator[](size_t index) const { return *parts[index]; }
  const Node &last() const { return *parts.back(); }
  bool is(Form other) const { return form == other; }
  /// Whether it is this unqualified name.
  bool is(llvm::StringRef name) const { return form == Form::Name && token->is(name); }
  const Node &withoutParens() const {
    const Node *inner = this;
    while (inner->is(Form::Paren))
      inner = inner->parts[0];
    return *inner;
  }
};

/// How deep brackets and blocks may nest.
inline constexpr unsigned MaxNesting = 50'000;
/// How many parts the nodes on one path from the root may have together. A long `do` block or
/// chain of operators is flat here, but deep for every later stage.
inline constexpr unsigned MaxWeight = 250'000;

/// What a file's declarations decide about how all of it is read.
struct Conventions {
  bool definesIf = false, definesDo = false, definesAt = false;
  bool hasTermComma = false, hasTypeComma = false; // `,` has a fixity
  bool hasProgFixity = false;
  bool definesPattern = false; // so `pattern` starts no synonym
};

struct File {
  std::vector<Token> tokens;
  Conventions conventions;
  const Token *name = nullptr;
  const Node *exports = nullptr;
  std::vector<const Node *> imports, declarations;
  /// The words of declarations that were dropped after an error. They may have been defined there,
  /// so it is no further error if they are unknown.
  llvm::DenseSet<const Word *> excused;
  bool excusesAll = false;
};

/// An expression becomes the equation of `it`, and a type the synonym `It`.
enum class Goal : uint8_t { Module, Expression, Type };

/// `inherited` is for text that extends another file. The nodes live in `arena`.
File parse(std::vector<Token> tokens, Goal goal, const Dialect &dialect, Conventions inherited,
           Lexicon &lexicon, llvm::BumpPtrAllocator &arena, Diagnostics &diagnostics);

/// Whether the tokens start an import or a declaration, rather than an expression. A lone `x :: T`
/// could be either, and is taken for an expression.
bool startsDeclaration(llvm::ArrayRef<Token> tokens);

/// `A.B.c`, with its qualifier.
std::string spellingOf(const Token &token);

} // namespace hrc::syntax
