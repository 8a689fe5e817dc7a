// Lets a jump that passes a known constructor go straight to the branch that it selects:
//
//   join j x = case x of { Just a -> A; Nothing -> B } in ... jump j (Just 1) ...
//
// Each branch becomes a join point, and `j` only chooses among them. Nothing is copied, and a
// constructor that was made only to be matched is no longer used. With the simplifier's own join
// points, this is the case-of-case transformation.
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

namespace {

/// The Case that a join point starts with, on one of its parameters.
struct Dispatch {
  Case *match = nullptr;
  size_t param = 0;
  Var *evaluated = nullptr; ///< The name of the parameter's value, if the point evaluates it.
  bool isWorthwhile = false;
  SmallVector<Var *, 2> targets = {}; ///< A label for each branch, the fallback last.
};

Dispatch dispatchOf(const JoinPoint &point) {
  auto *bind = dyn_cast<Bind>(point.body);
  auto *eval = bind ? dyn_cast<Eval>(bind->value) : nullptr;
  auto *match = dyn_cast<Case>(eval ? bind->body : point.body);
  // The branches must stay under a match that refines types.
  if (!match || refinesTypes(match) || (eval && match->scrutinee != bind->vars.front()))
    return {};
  const auto *param = llvm::find(point.params, (eval ? eval->value : match->scrutinee).var());
  if (param == point.params.end())
    return {};
  return {match, static_cast<size_t>(param - point.params.begin()),
          eval ? bind->vars.front() : nullptr};
}

/// Moves the join points that stand between the start of a point and its Case to outside it, unless
/// they use its parameters. The simplifier leaves the continuation of a Case there.
class Uncoverer {
public:
  void walk(Expr *&e) {
    forEachOperand(e, [&](Var *var) { guarded.erase(var); });
    auto *join = dyn_cast<Join>(e);
    if (!join || join->recursive)
      return forEachChild(e, [&](Expr *&child) { walk(child); });

    JoinPoint &point = join->points.front();
    SmallVector<Var *> own(point.params);
    Expr **start = &point.body;
    if (auto *bind = dyn_cast<Bind>(*start); bind && isa<Eval>(bind->value)) {
      walk(bind->value);
      own.push_back(bind->vars.front());
      start = &bind->body;
    }
    guarded.insert_range(own);
    Expr **end = start;
    for (Join *inner; (inner = dyn_cast<Join>(*end)) && !inner->recursive; end = &inner->body)
      walk(inner->points.front().body);
    bool isFree = true;
    for (Var *var : own)
      isFree &= guarded.erase(var);
    walk(*end);
    walk(join->body);

    auto *match = dyn_cast<Case>(*end);
    if (start != end && isFree && match && llvm::is_contained(own, match->scrutinee.var())) {
      e = std::exchange(*start, match);
      *end = join;
    }
  }

private:
  /// Variables that have not been used since they were put here.
  llvm::DenseSet<const Var *> guarded;
};

class Threader {
public:
  explicit Threader(Builder build) : build(build) {}

  bool run(Expr *&e) {
    Uncoverer().walk(e);
    forEachNode(e, [&](Expr *node) { survey(node); });
    if (found)
      rewrite(e);
    return found;
  }

private:
  Builder build;
  llvm::DenseMap<const Var *, const Construct *> constructed;
  llvm::DenseMap<const Var *, Dispatch> dispatches;
  llvm::DenseMap<const Var *, Atom> renamed;
  bool found = false;

  Dispatch *decidedBy(const Jump *jump) {
    auto entry = dispatches.find(jump->label);
    if (entry == dispatches.end())
      return nullptr;
    Var *arg = jump->args[entry->second.param].var();
    return !arg || constructed.contains(arg) ? &entry->second : nullptr;
  }

  void survey(Expr *e) {
    if (auto *let = dyn_cast<Let>(e)) {
      for (const Binding &binding : let->bindings)
        if (auto *construct = dyn_cast<Construct>(binding.value))
          constructed[binding.var] = construct;
    } else if (auto *join = dyn_cast<Join>(e); join && !join->recursive) {
      if (Dispatch dispatch = dispatchOf(join->points.front()); dispatch.match)
        dispatches[join->points.front().label] = dispatch;
    } else if (auto *jump = dyn_cast<Jump>(e)) {
      if (Dispatch *dispatch = decidedBy(jump))
        found = dispatch->isWorthwhile = true;
    }
  }

  /// A branch takes the point's parameters, and then its own fields.
  Expr *directJump(const Jump *jump, const Dispatch &dispatch) {
    Atom known = jump->args[dispatch.param];
    const Construct *data = constructed.lookup(known.var());
    const Constructor *con = data                            ? data->con
                             : known.kind() == Atom::Nullary ? known.constructor()
                                                             : nullptr;
    ArrayRef<Alt> alts = dispatch.match->alts;
    const Alt *alt = llvm::find_if(alts, [&](const Alt &alt) {
      return alt.con == con && (con || alt.literal == known.intValue());
    });
    size_t index = alt - alts.begin();
    if (index == dispatch.targets.size())
      return build.unreachable();
    SmallVector<Atom> args(jump->args);
    if (data && alt != alts.end())
      llvm::append_range(args, data->args);
    return build.jump(dispatch.targets[index], args);
  }

  /// Moves the body of a branch to a join point around `whole`.
  void outline(Expr *&body, Vars &fields, const JoinPoint &point, Dispatch &dispatch,
               Expr *&whole) {
    SmallVector<Var *> params = freshVars(build, point.params);
    SmallVector<Atom> args = atomsOf(point.params);
    for (auto [from, to] : llvm::zip(point.params, params))
      renamed[from] = to;
    params[dispatch.param]->rep = dispatch.match->scrutinee.rep();
    args[dispatch.param] = dispatch.match->scrutinee;
    if (dispatch.evaluated)
      renamed[dispatch.evaluated] = params[dispatch.param];
    rewrite(body);

    llvm::append_range(params, fields);
    fields = build.copy<Var *>(freshVars(build, fields));
    llvm::append_range(args, fields);
    Var *label = dispatch.targets.emplace_back(build.varLike(point.label, Rep::Lazy));
    whole = build.join(label, params, std::exchange(body, build.jump(label, args)), whole);
  }

  void rewrite(Expr *&e) {
    auto *join = dyn_cast<Join>(e);
    auto entry = join ? dispatches.find(join->points.front().label) : dispatches.end();
    if (entry != dispatches.end() && entry->second.isWorthwhile) {
      Case *match = entry->second.match;
      for (Alt &alt : match->alts)
        outline(alt.body, alt.fields, join->points.front(), entry->second, e);
      if (Vars none; match->fallback)
        outline(match->fallback, none, join->points.front(), entry->second, e);
      return rewrite(join->body);
    }
    if (auto *jump = dyn_cast<Jump>(e))
      if (const Dispatch *dispatch = decidedBy(jump))
        e = directJump(jump, *dispatch);
    renameOperands(e, [&](Var *var) { return renamed.lookup_or(var, var); });
    forEachChild(e, [&](Expr *&child) { rewrite(child); });
  }
};

} // namespace

bool threadJumps(Builder build, Expr *&value) { return Threader(build).run(value); }

} // namespace hrc::opt
