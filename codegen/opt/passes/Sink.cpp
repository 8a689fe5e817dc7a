// Moves each allocation down to the innermost place that covers all its uses, so that a path that
// does not need it does not pay for it. It never enters a function or a loop, which would repeat
// it.
//
// The places form a tree, and that innermost place is a lowest common ancestor. A scope is walked
// before its binding, whose own operands are then used at the place where it has gone.
#include "codegen/opt/passes/Passes.h"

#include <deque>

namespace hrc::opt {

namespace {

struct Place {
  Expr **slot = nullptr;
  const Place *parent = nullptr;
  const Place *leap = this; ///< An ancestor, spaced so that any is reached in log steps.
  unsigned depth = 0;
  const Place *barrier = nullptr; ///< The innermost place, from here up, that nothing may enter.
  const Place *thunk = nullptr;   ///< Likewise, the innermost that starts a thunk.
};

const Place *commonAncestor(const Place *a, const Place *b) {
  if (a->depth < b->depth)
    std::swap(a, b);
  while (a->depth > b->depth)
    a = a->leap->depth >= b->depth ? a->leap : a->parent;
  while (a != b) {
    bool mayLeap = a->leap != b->leap;
    a = mayLeap ? a->leap : a->parent;
    b = mayLeap ? b->leap : b->parent;
  }
  return a;
}

class Sinker {
public:
  void run(Expr *&e) {
    Place &root = places.emplace_back();
    root.slot = &e;
    walk(&root);
    places.clear();
  }

private:
  std::deque<Place> places;
  VarMap<const Place *> usedAt;

  Place *under(const Place *parent, Expr *&slot) {
    Place &place = places.emplace_back(*parent);
    const Place *far = parent->leap;
    bool isEven = parent->depth - far->depth == far->depth - far->leap->depth;
    place.leap = isEven ? far->leap : parent;
    place.parent = parent;
    place.slot = &slot;
    ++place.depth;
    return &place;
  }

  void walkSealed(const Place *parent, Expr *&slot) {
    Place *place = under(parent, slot);
    place->barrier = place;
    walk(place);
  }

  void use(const Var *var, const Place *place) {
    if (!var->isGlobal)
      usedAt[var] = usedAt[var] ? commonAncestor(usedAt[var], place) : place;
  }

  /// Takes out the node at `here`, and puts it back around the uses of its variables.
  template <class T> const Place *sink(const Place *here, Vars vars, bool mayEnterThunks) {
    auto *node = cast<T>(*here->slot);
    *here->slot = node->body;
    walk(here);

    const Place *target = nullptr;
    for (const Var *var : vars)
      if (const Place *place = usedAt[var])
        target = target ? commonAncestor(target, place) : place;
    if (!target)
      return nullptr;
    auto isBelow = [&](const Place *place) { return place && place->depth > here->depth; };
    while (isBelow(target->barrier))
      target = target->barrier->parent;
    while (!mayEnterThunks && isBelow(target->thunk))
      target = target->thunk->parent;
    node->body = std::exchange(*target->slot, node);
    return target;
  }

  void let(const Place *here) {
    auto *e = cast<Let>(*here->slot);
    auto vars = llvm::to_vector(llvm::map_range(e->bindings, [](Binding b) { return b.var; }));
    // The collector can reduce a selection only while it is a thunk of its own.
    const Place *target = sink<Let>(here, vars, !selectionSubject(e->bindings.front().value));
    if (!target)
      return;
    for (Binding &binding : e->bindings) {
      Place *place = under(target, binding.value);
      (isAllocation(binding.value) ? place->barrier : place->thunk) = place;
      walk(place);
    }
  }

  void walk(const Place *here) {
    Expr *e = *here->slot;
    if (isa<Let>(e))
      return let(here);
    if (auto *lambda = dyn_cast<Lambda>(e))
      return walkSealed(here, lambda->body);
    if (auto *bind = dyn_cast<Bind>(e)) {
      auto *prim = dyn_cast<Prim>(bind->value);
      if (prim && isBox(prim->op)) {
        if (const Place *target = sink<Bind>(here, bind->vars, true))
          forEachOperand(prim, [&](Var *var) { use(var, target); });
        return;
      }
      // Only a branching value has paths to choose among.
      if (isa<Case, Join, Let, Bind>(bind->value))
        walk(under(here, bind->value));
      else
        walkSealed(here, bind->value);
      return walk(under(here, bind->body));
    }
    if (auto *join = dyn_cast<Join>(e); join && join->recursive) {
      for (JoinPoint &point : join->points)
        walkSealed(here, point.body);
      return walk(under(here, join->body));
    }
    forEachOperand(e, [&](Var *var) { use(var, here); });
    forEachChild(e, [&](Expr *&child) { walk(under(here, child)); });
  }
};

} // namespace

void sinkAllocations(PassContext &context) {
  Sinker sinker;
  for (Binding &global : context.program.globals)
    sinker.run(global.value);
}

} // namespace hrc::opt
