// Turns the syntax of one module into its AST, in one walk that resolves names, groups operators
// and takes the sugar apart. After an error it makes an `Invalid` node and carries on.
#pragma once

#include "frontend/resolve/ModuleScope.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/SaveAndRestore.h"

namespace hrc::resolve {

using syntax::Form;
using syntax::Node;
using Nodes = llvm::ArrayRef<const Node *>;

/// The local names of one namespace, innermost last.
template <typename Entry> class Bindings {
public:
  struct Slot {
    const Word *word;
    size_t hidden; // one more than the index of the slot that this one shadows
    Entry entry;
  };

  /// Unbinds, at the end of a C++ scope, whatever was bound since.
  class Frame {
  public:
    explicit Frame(Bindings &bindings) : bindings(bindings), size(bindings.slots.size()) {}
    Frame(const Frame &) = delete;
    ~Frame() {
      for (; bindings.slots.size() > size; bindings.slots.pop_back())
        bindings.innermost[bindings.slots.back().word] = bindings.slots.back().hidden;
    }

  private:
    Bindings &bindings;
    size_t size;
  };

  void bind(const Word *word, Entry entry) {
    slots.push_back({word, std::exchange(innermost[word], slots.size() + 1), entry});
  }
  /// Null if the word is not bound at or after the slot `first`.
  Entry *find(const Word *word, size_t first = 0) {
    size_t position = innermost.lookup(word);
    return position > first ? &slots[position - 1].entry : nullptr;
  }
  llvm::ArrayRef<Slot> all() const { return slots; }
  size_t size() const { return slots.size(); }

private:
  std::vector<Slot> slots;
  llvm::DenseMap<const Word *, size_t> innermost;
};

class Resolver {
public:
  Resolver(Scope &scope, Context &context)
      : scope(scope), module(scope.module), context(context), diagnostics(context.diagnostics) {}

  void run(const syntax::File &file, syntax::Goal goal);

private:
  struct LocalEntry {
    ast::Local *local;
    std::optional<Fixity> fixity;
  };
  struct TypeEntry {
    ast::TypeVar *var;
    bool isFromSignature; // and this is the body below it
  };
  /// Ends the scope of the term and type variables that are bound while it lives.
  struct Frame {
    explicit Frame(Resolver &resolver) : terms(resolver.locals), types(resolver.typeVars) {}
    Bindings<LocalEntry>::Frame terms;
    Bindings<TypeEntry>::Frame types;
  };

  struct Signature {
    const ast::Type *type = nullptr;
    const ast::Type *written = nullptr; // without the implicit quantifiers
    Restriction restriction = Restriction::None;
  };
  /// What the declaration of a constructor says besides its type.
  struct Fields {
    llvm::SmallVector<bool> strict;
    llvm::SmallVector<const Token *> names;
    bool isSignature = false, isInfix = false;
  };

  // ----- Nodes -----

  template <typename T> T *make() { return new (context.arena) T(); }
  template <typename T> T *make(Span span, Origin origin = Origin::Written) {
    T *node = make<T>();
    node->span = span;
    if constexpr (std::is_base_of_v<ast::Expr, T>) {
      node->id = module.exprCount++;
      node->origin = origin;
    } else if constexpr (std::is_base_of_v<ast::Pattern, T>) {
      node->id = module.patternCount++;
    }
    return node;
  }
  template <typename T> llvm::MutableArrayRef<T> copy(llvm::ArrayRef<T> items) {
    return items.copy(context.arena);
  }

  // ----- Names and operators: Names.cpp -----

  /// Null after an error. `what` is a noun for the message.
  const Entity *lookUp(const Token &token, Namespace space, llvm::StringRef what);
  /// Without an error. `:` and `,` name the built-in constructors unless they are defined.
  Scope::Found find(const Token &token, Namespace space);
  const Entity *wired(Name name, Namespace space, Span use);
  const Entity *tuple(size_t size, Namespace space, Span use);
  void refer(Span use, Span definition);
  ast::Local *newLocal(Name name, Span span);
  /// Binds a name that may be bound only once from the slot `first` on.
  ast::Local *bindLocal(const Token &token, size_t first);
  /// The binders of a lambda or a `forall` are nested, so there a name may come twice.
  void reportHidden(Name name, Span span);
  const ast::Expr *hole(Name name, Span span);
  void listImportedValues();

  Fixity declaredFixity(const Node &declaration);
  void declareFixities(const Node &declaration);
  Fixity fixityOf(const Node &name, Namespace space);
  /// Turns Operators into Infix and Negate nodes. Any other node comes back as it is.
  const Node &grouped(const Node &node, Namespace space);
  void grouped(const Node &&temporary, Namespace space) = delete;
  void reportClash(const Node &left, const Node &right, Namespace space);
  void checkSection(const Node &operand, const Node &name, Fixity::Side side);

  // ----- Types: Types.cpp -----

  const ast::Kind *kind(const Node *node);
  ast::TypeVar *newTypeVar(Name name, Span span);
  /// `owner` is the declaration whose parameters they are, if any.
  llvm::SmallVector<const ast::TypeVar *, 4> bindTypeVars(Nodes binders,
                                                          const ast::TypeDecl *owner = nullptr);
  /// With `fields`, it is the type of a constructor.
  const ast::Type *type(const Node &node, Fields *fields = nullptr);
  const ast::Type *typeName(const Node &node);
  const ast::Type *infixType(const Node &node, Fields *fields);
  const ast::Type *entityType(const Entity *entity, Span span);
  const ast::Type *varType(const ast::TypeVar *var, Span span);
  const ast::Type *applied(const ast::Type *head, llvm::ArrayRef<const ast::Type *> arguments,
                           Span span);
  const ast::Type *arrows(llvm::ArrayRef<const ast::Type *> from, const ast::Type *to, Span span);
  template <typename Binder>
  const ast::Type *abstracted(llvm::ArrayRef<const ast::TypeVar *> vars, const ast::Type *body,
                              Span span) {
    for (const ast::TypeVar *var : llvm::reverse(vars)) {
      auto *node = make<Binder>(span);
      node->var = var;
      node->body = body;
      body = node;
    }
    return body;
  }
  void fieldTypes(const Node &node, Fields &fields, llvm::SmallVectorImpl<const ast::Type *> &into);
  void constraints(const Node &node);
  Signature signature(const Node &node, Fields *fields = nullptr);
  /// The signature of each name of a declaration. An error in it is reported once.
  void forEachSignature(const Node &declaration,
                        llvm::function_ref<void(const Token &, const Signature &)> visit);
  /// Brings the variables of a signature's explicit `forall` into scope.
  void openSignature(const Signature &signature);

  // ----- Patterns: Patterns.cpp -----

  /// Binds the variables. None may be bound twice from the slot `first` on.
  const ast::Pattern *pattern(const Node &node, size_t first);
  const ast::Pattern *bindPattern(const ast::Local *local, const ast::Pattern *inner = nullptr);
  const ast::Pattern *conPattern(const Entity *entity, llvm::ArrayRef<const ast::Pattern *> fields,
                                 Span span);
  const ast::Pattern *appliedPattern(const Node &head, Nodes arguments, Span span, size_t first);
  const ast::Pattern *listPattern(const Node &node, size_t first);
  const ast::Pattern *typedPattern(const Node &node, size_t first);
  const ast::Pattern *notAPattern(const Node &node, size_t first);
  const Entity *constructorNamed(const Node &node);
  bool namesVariable(const Node &node);
  /// The variables that a pattern, or what was meant for one, would bind.
  void variablesOf(const Node &node, llvm::SmallVectorImpl<const Token *> &into);

  // ----- Expressions: Terms.cpp -----

  const ast::Expr *expression(const Node &node);
  const ast::Expr *name(const Token &token, Span span, Span region);
  const ast::Expr *entityExpr(const Entity *entity, Span span, Origin origin = Origin::Written);
  const ast::Expr *localExpr(const ast::Local *local, Span span, Origin origin);
  const ast::Expr *literal(const Literal &value, Span span);
  const ast::Expr *application(const Node &node);
  const ast::Expr *call(const ast::Expr *head, llvm::ArrayRef<const ast::Expr *> values, Span span,
                        Origin origin);
  const ast::Expr *spine(const ast::Expr *head, llvm::SmallVectorImpl<ast::Argument> &arguments,
                         Span span, Origin origin);
  const ast::Expr *lambda(llvm::ArrayRef<ast::Clause> clauses, Span span, Origin origin);
  const ast::Expr *match(const ast::Expr *scrutinee, llvm::ArrayRef<ast::Clause> clauses, Span span,
                         Origin origin);
  const ast::Expr *let(llvm::ArrayRef<ast::Binding> bindings, const ast::Expr *body, Span span,
                       Origin origin);
  ast::Clause clauseOf(llvm::ArrayRef<const ast::Pattern *> patterns, const ast::Expr *body,
                       Span span);
  /// The parts of the node are patterns and then a right side.
  ast::Clause clause(const Node &node);
  llvm::SmallVector<ast::Clause, 4> clauses(Nodes nodes);
  const ast::Expr *guarded(const Node &node);
  ast::Guard guard(const Node &statement);
  const ast::Expr *annotated(const Node &node);
  const ast::Expr *list(const Node &node);

  // ----- Sugar: Sugar.cpp -----

  const ast::Expr *sugar(const Node &node);
  const ast::Expr *conditional(const ast::Expr *condition, const ast::Expr *then,
                               const ast::Expr *otherwise, Span span, Origin origin);
  /// The value of a literal, or of a negated number.
  static std::optional<Literal> literalIn(const Node &node);
  const ast::Expr *negation(const Node &node);
  const ast::Expr *tupleExpr(const Node &node);
  const ast::Expr *range(const Node &node);
  const ast::Expr *leftSection(const Node &node);
  const ast::Expr *rightSection(const Node &node);
  const ast::Expr *lambdaCase(const Node &node);
  const ast::Expr *doBlock(const Node &node);
  const ast::Expr *comprehension(const Node &node);

  // ----- Records: Records.cpp -----

  /// The Field nodes of `record` by their positions in the constructor. Nothing after an error.
  std::optional<llvm::SmallVector<const Node *>> fieldsByPosition(const Node &record,
                                                                  const ast::Constructor &target);
  bool checkFields(const Node &record);
  const ast::Pattern *recordPattern(const Node &node, size_t first);
  const ast::Expr *recordExpr(const Node &node);
  const ast::Expr *construction(const Node &node, const Entity &entity);
  const ast::Expr *update(const Node &node);
  const ast::Expr *invalidRecord(const Node &node);
  llvm::SmallVector<const ast::Constructor *> updatedConstructors(const Node &node);
  void declareSelectors(const ast::TypeDecl &decl, llvm::ArrayRef<const Token *> names);
  const ast::Type *selectorType(const ast::Constructor &constructor, size_t position, Span span);
  const ast::Expr *selectorBody(llvm::ArrayRef<const ast::Constructor *> constructors, Name field,
                                Span span);

  // ----- Type declarations: DataTypes.cpp -----

  void declareType(const Node &node);
  void defineType(const Node &node, ast::TypeDecl &decl);
  void defineConstructors(const Node &node, ast::TypeDecl &decl);
  const Token *constructorSignature(const Node &node, const ast::Type *&type, Fields &fields);
  const ast::Constructor *declareConstructor(const Token &name, ast::TypeDecl &owner, uint32_t tag,
                                             const ast::Type *type, const Fields &fields);
  void cutSynonymCycles();

  // ----- Values: Values.cpp -----

  /// Makes a top-level name. If it is taken, the result stays out of scope under another name.
  /// That is an error, unless both definitions come with their type or kind.
  Entity *declare(const Token &token, Namespace space, bool isSigned);
  ast::Value *newValue(Name name, Span span);
  /// Removes the equations of one function, or else one other declaration, from the front.
  Nodes takeGroup(Nodes &declarations);
  const ast::Expr *equations(Nodes group, const Signature &signature);
  llvm::ArrayRef<ast::Binding> bindings(const Node &block);
  void annotateLocals(const Node &block, size_t first,
                      llvm::DenseMap<const Word *, Signature> &signatures);
  void reportLoneSignature(const Token &name, Nodes declarations);

  struct Definition;
  struct TopLevel;
  ast::Value *declareValue(const Token &name, Signature &signature, TopLevel &top);
  void declareExternal(const Node &node, TopLevel &top);
  void declarePatternBinding(const Node &node, TopLevel &top);
  void declareValues(Nodes declarations, TopLevel &top);
  void define(const Definition &definition, TopLevel &top);
  Name externalName(const Node &node, const Token &name);

  Scope &scope;
  ast::Module &module;
  Context &context;
  Diagnostics &diagnostics;

  Bindings<LocalEntry> locals;
  Bindings<TypeEntry> typeVars;
  /// While a type may introduce variables by naming them: those so far.
  llvm::SmallMapVector<const Word *, ast::TypeVar *, 8> *implicitVars = nullptr;
  Restriction restriction = Restriction::None; // found in the signature that is being resolved
  llvm::DenseSet<const Entity *> unsignedEntities;
  llvm::DenseMap<Key, std::pair<Fixity, Span>> fixities;
  llvm::BumpPtrAllocator scratch; // for grouped operators

  std::vector<ast::TypeDecl *> types;
  std::vector<const ast::Value *> values;
  llvm::SmallSetVector<const ast::Value *, 4> unsignedUses;
  /// For each type of this module, the uses of this module's synonyms in its right side.
  std::vector<llvm::SmallVector<const ast::ConType *, 0>> synonymUses;
  const ast::TypeDecl *currentSynonym = nullptr;
  unsigned repeatCount = 0;
  bool hasHole = false;
};

} // namespace hrc::resolve
