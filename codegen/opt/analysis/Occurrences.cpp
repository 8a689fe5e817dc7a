// Counts the uses of variables, and drops the bindings that have none.
//
// A scope is walked before the binding that opens it, so a whole chain of dead bindings goes in
// one walk and their uses are never counted. Dropping a thunk is safe even if it would fail,
// because a thunk that nobody reads never runs.
#include "codegen/opt/analysis/Occurrences.h"

#include "codegen/opt/analysis/CallGraph.h"

namespace hrc::opt {

namespace {

bool hasNoEffect(const Expr *e) {
  if (const auto *prim = dyn_cast<Prim>(e))
    return isTotal(prim);
  if (const auto *eval = dyn_cast<Eval>(e))
    return eval->value.rep() == Rep::Value;
  return isa<Return, Construct, Lambda, String>(e);
}

bool returnsExactly(const Expr *e, Vars vars) {
  const auto *ret = dyn_cast<Return>(e);
  return ret && llvm::equal(ret->values, atomsOf(vars));
}

class Counter {
public:
  Counter(PassContext &context, Occurrences &occurrences)
      : build(context.build), buildList(context.buildList), occurrences(occurrences) {}

  void expr(Expr *&e) {
    if (auto *lambda = dyn_cast<Lambda>(e)) {
      ++depth;
      declare(lambda->params);
      expr(lambda->body);
      --depth;
    } else if (auto *let = dyn_cast<Let>(e)) {
      e = let->recursive ? letRec(let) : plainLet(let);
    } else if (auto *step = dyn_cast<Bind>(e)) {
      e = bind(step);
    } else if (auto *join = dyn_cast<Join>(e)) {
      e = join->recursive ? loop(join) : plainJoin(join);
    } else {
      operands(e);
    }
  }

private:
  /// The references found so far within a recursive group.
  struct Group {
    Graph edges;
    SmallVector<unsigned> roots, unvisited;
    SmallVector<unsigned, 4> *current = nullptr; ///< Of the member being walked.
  };

  struct Binder {
    unsigned depth = 0, thunks = 0, index = 0;
    Group *group = nullptr;
  };

  Builder build;
  const Var *buildList;
  Occurrences &occurrences;
  llvm::DenseMap<const Var *, Binder> binders;
  unsigned depth = 0;  ///< The number of enclosing functions and loops.
  unsigned thunks = 0; ///< The number of enclosing thunks.

  void declare(Vars vars) {
    for (Var *var : vars) {
      occurrences[var] = {};
      binders[var] = {depth, thunks};
    }
  }

  bool isDead(Var *var) { return occurrences[var].count == 0; }

  void use(Var *var) {
    auto found = binders.find(var);
    if (found == binders.end())
      return;
    const Binder &binder = found->second;
    if (Group *group = binder.group) {
      if (isDead(var))
        group->unvisited.push_back(binder.index);
      if (group->current)
        group->current->push_back(binder.index);
      else
        group->roots.push_back(binder.index);
    }
    ++occurrences[var].count;
    occurrences[var].isRepeated |= depth != binder.depth;
    occurrences[var].isDelayed |= thunks != binder.thunks;
  }

  void operands(Expr *e) {
    forEachOperand(e, [&](Var *var) { use(var); });
    if (auto *app = dyn_cast<App>(e); app && app->callee.var()) {
      occurrences[app->callee.var()].isCalled = true;
      if (Var *producer = app->args.front().var(); producer && app->callee.var() == buildList)
        occurrences[producer].isBuilt = true;
    }
    if (auto *jump = dyn_cast<Jump>(e))
      use(jump->label);
    if (auto *match = dyn_cast<Case>(e)) {
      for (const Alt &alt : match->alts)
        declare(alt.fields);
      forEachBranch(match, [&](Expr *&branch) { expr(branch); });
    }
  }

  void value(Expr *&e) {
    bool isThunk = !isAllocation(e);
    thunks += isThunk;
    expr(e);
    thunks -= isThunk;
  }

  Expr *plainLet(Let *e) {
    Binding &binding = e->bindings.front();
    declare(binding.var);
    expr(e->body);
    if (isDead(binding.var))
      return e->body;
    const Occurrence &use = occurrences[binding.var];
    auto *lambda = dyn_cast<Lambda>(binding.value);
    if (lambda && lambda->params.size() <= 2 && use.isBuilt && use.count == 1 && !use.isRepeated) {
      declare(lambda->params);
      expr(lambda->body);
    } else {
      value(binding.value);
    }
    // Without its dead code, a thunk may be only an allocation.
    if (isAllocation(binding.value))
      binding.var->rep = Rep::Value;
    return e;
  }

  Expr *bind(Bind *e) {
    declare(e->vars);
    expr(e->body);
    if (hasNoEffect(e->value) && llvm::all_of(e->vars, [&](Var *var) { return isDead(var); }))
      return e->body;
    expr(e->value);
    // This is what makes a tail call one again, once the code around it has cancelled out.
    return returnsExactly(e->body, e->vars) ? e->value : e;
  }

  Expr *plainJoin(Join *e) {
    JoinPoint &point = e->points.front();
    declare(point.label);
    expr(e->body);
    if (isDead(point.label))
      return e->body;
    declare(point.params);
    expr(point.body);
    return e;
  }

  /// Walks `body` and then the members that it reaches. Returns their components, innermost first.
  std::vector<Component> group(Vars members, Expr *&body, function_ref<void(unsigned)> walk) {
    Group group;
    group.edges.resize(members.size());
    declare(members);
    for (auto [index, member] : llvm::enumerate(members))
      binders[member] = {depth, thunks, static_cast<unsigned>(index), &group};
    expr(body);
    while (!group.unvisited.empty()) {
      unsigned index = group.unvisited.pop_back_val();
      group.current = &group.edges[index];
      walk(index);
    }
    for (Var *member : members)
      binders.erase(member);
    std::vector<Component> components = componentsOf(group.edges, group.roots);
    std::ranges::reverse(components);
    return components;
  }

  template <class T> static SmallVector<T> select(ArrayRef<T> all, Component component) {
    llvm::sort(component.nodes);
    return llvm::to_vector(llvm::map_range(component.nodes, [&](unsigned i) { return all[i]; }));
  }

  Expr *letRec(Let *e) {
    auto members = llvm::to_vector(llvm::map_range(e->bindings, [](Binding b) { return b.var; }));
    auto walk = [&](unsigned index) { value(e->bindings[index].value); };
    for (const Component &component : group(members, e->body, walk)) {
      Let *let = build.letRec(select<Binding>(e->bindings, component), e->body);
      let->recursive = component.isCyclic;
      e->body = let;
    }
    return e->body;
  }

  Expr *loop(Join *e) {
    auto members = llvm::to_vector(llvm::map_range(e->points, [](JoinPoint p) { return p.label; }));
    auto walk = [&](unsigned index) {
      ++depth;
      declare(e->points[index].params);
      expr(e->points[index].body);
      --depth;
    };
    for (const Component &component : group(members, e->body, walk)) {
      Join *join = build.joinRec(select<JoinPoint>(e->points, component), e->body);
      join->recursive = component.isCyclic;
      e->body = join;
    }
    return e->body;
  }
};

} // namespace

void countOccurrences(PassContext &context, Expr *&e, Occurrences &occurrences) {
  Counter(context, occurrences).expr(e);
}

} // namespace hrc::opt
