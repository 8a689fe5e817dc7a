// Checks that a type is well kinded and that its variables are in scope. Every type that is written
// in a program passes through here before anything else looks at it.
#pragma once

#include "elab/fomega/kernel/Conversion.h"
#include "llvm/ADT/DenseSet.h"

namespace hrc::fw {

class Kinding {
public:
  Kinding(Program &program, Conversion &conversion, Budget &budget)
      : program(program), conversion(conversion), budget(budget) {}

  void require(const Type *type, const Kind *kind, Span span);
  /// The same for the type of a declaration, which sees no variable of any term.
  void requireClosed(const Type *type, const Kind *kind, Span span);

  /// Brings a variable into scope until `undo`.
  void bind(const TypeVar *var, Span span);
  size_t mark() const { return scope.size(); }
  void undo(size_t mark);
  /// Forgets the work that a refusal cut short.
  void reset();

private:
  /// Each binding of a variable gets the next serial number. Scopes nest, so a type that was in
  /// scope once is so for as long as the newest binding that it mentions lasts.
  struct Fact {
    const Kind *kind = nullptr;
    uint32_t newestBinding = 0;
  };
  /// Names a list of the kinds of enclosing binders. 0 is the empty one.
  using Binders = uint32_t;

  Fact factOf(const Type *type, Binders binders);
  Fact derive(const Type *type, Binders binders);
  Fact deriveBinder(const Type *type, Binders binders);
  void checkSynonym(const TypeDecl *synonym);
  void requireKind(const Type *type, const Kind *found, const Kind *expected);
  std::string describe(const Type *part);

  Program &program;
  Conversion &conversion;
  Budget &budget;
  Span where;

  std::vector<const TypeVar *> scope;
  llvm::DenseMap<const TypeVar *, uint32_t> bindingOf;
  std::vector<bool> isLive{true}; // by serial number; 0 stands for no binding

  std::vector<const Type *> enclosing; // `Forall`s and `Lambda`s; the nearest is last
  llvm::DenseMap<std::pair<Binders, const Kind *>, Binders> binderLists;
  std::vector<Fact> closedFacts; // by `Type::id`
  llvm::DenseMap<std::pair<const Type *, Binders>, Fact> openFacts;
  llvm::DenseSet<const TypeDecl *> synonymsInProgress;
};

} // namespace hrc::fw
