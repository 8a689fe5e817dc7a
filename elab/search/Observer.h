// What the search tells whoever watches it, such as `hrc explain`.
#pragma once

#include "elab/search/Goal.h"

namespace hrc::elab {

class Observer {
public:
  virtual void goal(const ast::Expr *expr, const Type *type) = 0;
  virtual void rule(const ast::Expr *expr, llvm::StringRef name) = 0;
  virtual void abstraction(const ast::Expr *expr, const Type *variableOrConstraint) = 0;
  virtual void instantiation(const ast::Expr *expr, const Type *instance) = 0;
  virtual void instance(const ConstraintGoal &goal, const InstanceInfo &instance) = 0;
  /// The store has just solved some unknowns.
  virtual void solutions() = 0;
  virtual void choice(const Goal &goal, Option option) = 0;
  virtual void failure(const Failure &failure) = 0;

  virtual size_t mark() const = 0;
  /// The search gives up all that it did since the mark, which begins with a choice.
  virtual void abandon(size_t mark) = 0;

protected:
  ~Observer() = default;
};

} // namespace hrc::elab
