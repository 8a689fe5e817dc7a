// Counts the uses of a variable along the worst path, as 0, 1 or Many.
//
// A local that leads to the variable is watched too, and a use of it counts in the same way. So a
// loop may use the variable on its way out, where it does not also go round again.
#include "codegen/opt/analysis/PathCount.h"

namespace hrc::opt {

namespace {

class UseCounter {
public:
  static constexpr unsigned Many = 2;

  UseCounter(const Var *var, unsigned steps, const OneShots &oneShots)
      : oneShots(oneShots), watched{var}, stepsLeft(steps) {}

  unsigned count(Expr *e) {
    if (stepsLeft == 0)
      return Many;
    --stepsLeft;
    if (auto *lambda = dyn_cast<Lambda>(e))
      return count(lambda->body) * (oneShots.contains(lambda) ? 1 : Many);
    if (auto *let = dyn_cast<Let>(e))
      return watch(let) ? count(let->body) : Many;
    if (auto *join = dyn_cast<Join>(e))
      return watch(join) ? count(join->body) : Many;
    if (auto *bind = dyn_cast<Bind>(e))
      return total(count(bind->value) + count(bind->body));

    unsigned uses = 0;
    if (auto *match = dyn_cast<Case>(e))
      forEachBranch(match, [&](Expr *branch) { uses = std::max(uses, count(branch)); });
    if (auto *jump = dyn_cast<Jump>(e))
      uses = watched.contains(jump->label);
    forEachOperand(e, [&](Var *var) { uses += watched.contains(var); });
    return total(uses);
  }

private:
  const OneShots &oneShots;
  llvm::SmallDenseSet<const Var *, 8> watched;
  unsigned stepsLeft;

  /// Once the answer is no, there is no need to look further.
  unsigned total(unsigned uses) {
    if (uses >= Many)
      stepsLeft = 0;
    return std::min(uses, Many);
  }

  /// Watches the members of a group if it leads to the variable. False if one run may use it twice.
  bool watch(ArrayRef<Binding> members, bool isRecursive) {
    auto worst = [&] {
      unsigned most = 0;
      for (const Binding &member : members)
        most = std::max(most, count(member.value));
      return most;
    };
    unsigned most = worst();
    if (most == 0)
      return true;
    for (const Binding &member : members)
      watched.insert(member.var);
    return most == 1 && (!isRecursive || worst() == 1);
  }

  bool watch(Let *e) { return watch(e->bindings, e->recursive); }

  bool watch(Join *e) {
    auto asBinding = [](const JoinPoint &point) { return Binding{point.label, point.body}; };
    return watch(llvm::to_vector(llvm::map_range(e->points, asBinding)), e->recursive);
  }
};

} // namespace

bool isUsedOncePerPath(const Var *var, Expr *scope, unsigned steps, const OneShots &oneShots) {
  return UseCounter(var, steps, oneShots).count(scope) < UseCounter::Many;
}

} // namespace hrc::opt
