// Reads kinds, types, patterns and terms from tokens, and resolves their names as it goes. Only
// declarations and constructors follow the layout of lines; terms have braces and semicolons.
#pragma once

#include "elab/fomega/Program.h"
#include "elab/fomega/text/NameTable.h"
#include "frontend/lex/Lexer.h"
#include "llvm/ADT/Twine.h"

namespace hrc::fw {

/// Thrown at the first thing in a declaration that cannot be read.
struct ReadError {
  Span span;
  std::string message;
};

class Parser {
public:
  /// Counts brackets, binders and arguments. A `do` block takes about ten for each statement.
  static constexpr unsigned MaxNesting = 2'000'000;

  Parser(Program &program, std::vector<Token> tokens);

  const Names *names = nullptr; // needed for all but kinds

  // Tokens.
  size_t position() const { return next; }
  /// Reads on from `begin`, as if the file ended at `end`.
  void focus(size_t begin, size_t end);
  const Token &tokenAt(size_t position) const { return tokens[position]; }
  const Token &peek(size_t ahead = 0) const {
    return next + ahead < stop ? tokens[next + ahead] : ending;
  }
  const Token &take();
  bool accept(TokenKind kind);
  bool accept(llvm::StringRef spelling);
  void expect(llvm::StringRef spelling);
  void expectEnd() const;
  [[noreturn]] void fail(const llvm::Twine &expected) const;

  struct WrittenName {
    Name qualifier, name;
    Span span;
  };
  /// How many tokens the name here has: a word, or an operator in parentheses. 0 if there is none.
  size_t nameLength(size_t ahead = 0) const;
  WrittenName name();
  /// An unqualified name, which lives as long as the program.
  WrittenName newName();
  bool atLiteral() const;
  Literal literal();

  /// Any number of items, and what closes them.
  template <typename ReadItem>
  auto separated(llvm::StringRef separator, llvm::StringRef closer, ReadItem readItem) {
    llvm::SmallVector<decltype(readItem()), 2> items;
    while (!accept(closer)) {
      if (!items.empty() && !accept(separator))
        fail("`" + separator + "` or `" + closer + "`");
      items.push_back(readItem());
    }
    return program.copy(llvm::ArrayRef(items));
  }

  const Kind *kind();
  const Type *type();
  /// `inherited` is the type of a match, `let` or guarded term here that states none.
  const Term *term(const Type *inherited);

private:
  /// A type variable that is bound inside a type has a level; any other has a `var`.
  struct Variable {
    const Local *local = nullptr;
    const TypeVar *var = nullptr;
    uint32_t level = 0;
  };
  using Key = std::pair<Name, Space>;
  class Scope;

  void bind(Name name, Space space, Variable variable);
  const Variable *findVariable(const WrittenName &name, Space space) const;
  Symbol findSymbol(const WrittenName &name, Space space) const;
  Span spanFrom(size_t first) const {
    return {tokens[first].span.begin, tokens[next - 1].span.end};
  }
  size_t skipTo(TokenKind kind) const;

  // Types.
  const Type *typeApplication();
  const Type *typeAtom();
  TypeVar typeBinder();
  const TypeVar *bindTypeVar();

  // Patterns.
  const Pattern *pattern();
  const Pattern *patternAtom();
  const Pattern *conPattern(bool withFields);
  BindPattern *variablePattern();
  const Local *localBinder();

  // Terms.
  const Term *lambda();
  const Term *application(const Type *inherited);
  const Term *atom();
  const Term *reference();
  const Term *list();
  const Type *statedType(const Type *inherited);
  const Term *match(const Type *inherited);
  const Term *let(const Type *inherited);
  llvm::ArrayRef<Binding> bindings();
  Binding bindingHead();
  const Term *guarded(const Type *inherited);
  Guard guard();

  template <typename Node> Node *finish(Node *node, size_t first) {
    node->span = spanFrom(first);
    return node;
  }

  Program &program;
  std::vector<Token> tokens;
  std::vector<uint32_t> closers; // for each opening bracket, the position of its partner
  size_t next = 0, stop = 0;
  Token ending;

  unsigned nesting = 0;
  uint32_t typeLevel = 0;
  std::vector<Key> inScope;
  llvm::DenseMap<Key, llvm::SmallVector<Variable, 1>> variables;
  /// The hidden variables of a `let`, which are bound before it is read, by where they stand.
  llvm::DenseMap<size_t, const TypeVar *> boundEarly;
};

/// One level of nesting, at whose end the variables that were bound in it go out of scope.
class Parser::Scope {
public:
  explicit Scope(Parser &parser);
  Scope(const Scope &) = delete;
  ~Scope();
  /// One more level, until the same end.
  void deepen();
  /// Leaves the variables in scope, as a pattern does.
  void keepVariables() { variables = SIZE_MAX; }

private:
  Parser &parser;
  size_t variables;
  unsigned nesting;
  uint32_t typeLevel;
};

} // namespace hrc::fw
