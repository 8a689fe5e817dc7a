// Gives each use of a small thunk or constructor its own copy, if no path has two of them:
//
//   let r = go xs in if p x then x : r else r     becomes     if p x then x : go xs else go xs
//
// Where it was evaluated there is then no thunk at all, and where it was unused, no allocation.
// A fused `filter` would otherwise take stack for each item that it drops.
#include "codegen/opt/analysis/PathCount.h"
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

namespace {

/// The most, by `sizeOf`, that the copies of one value may add.
constexpr unsigned MaxGrowth = 80;
constexpr unsigned MaxSearch = 1000;

class Splitter {
public:
  explicit Splitter(PassContext &context) : context(context), build(context.build) {}

  void run(Expr *&e) {
    forEachNode(e, [&](Expr *node) { forEachOperand(node, [&](Var *var) { ++uses[var]; }); });
    walk(e);
  }

private:
  PassContext &context;
  Builder build;
  VarMap<unsigned> uses;

  /// Inner bindings go first, since their copies are uses of the outer ones.
  void walk(Expr *&e) {
    forEachChild(e, [&](Expr *&child) { walk(child); });
    auto *let = dyn_cast<Let>(e);
    if (!let || let->recursive)
      return;
    const Binding &binding = let->bindings.front();
    if (isa<Lambda>(binding.value) || uses[binding.var] < 2 || !isSmall(binding.value, MaxGrowth) ||
        selectionSubject(binding.value))
      return;
    int64_t growth = int64_t{uses[binding.var] - 1} * sizeOf(binding.value);
    if (growth > std::min<int64_t>(MaxGrowth, context.growthLeft) ||
        !isUsedOncePerPath(binding.var, let->body, MaxSearch))
      return;
    context.growthLeft -= growth;
    e = let->body;
    copyToUses(binding, e);
  }

  /// Makes `node` use a new copy, which is bound around `statement`.
  void copyFor(const Binding &binding, Expr *node, Expr *&statement) {
    renameOperands(node, [&](Var *var) -> Atom {
      if (var != binding.var)
        return var;
      Var *copy = build.varLike(var, var->rep);
      Expr *value = clone(build, binding.value);
      forEachNode(value, [&](Expr *e) { forEachOperand(e, [&](Var *v) { ++uses[v]; }); });
      statement = build.let(copy, value, statement);
      return copy;
    });
  }

  void copyToUses(const Binding &binding, Expr *&e) {
    Expr *node = e;
    auto *let = dyn_cast<Let>(node);
    forEachChild(node, [&](Expr *&child) {
      if (let && &child != &let->body && isa<Construct>(child))
        copyFor(binding, child, e);
      else
        copyToUses(binding, child);
    });
    copyFor(binding, node, e);
  }
};

} // namespace

void splitBindings(PassContext &context) {
  Splitter splitter(context);
  for (Binding &global : context.program.globals)
    splitter.run(global.value);
}

} // namespace hrc::opt
