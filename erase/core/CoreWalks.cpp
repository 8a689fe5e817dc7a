// Walks, measures and copies Core.
#include "erase/core/CoreWalks.h"

#include "llvm/ADT/Twine.h"

using namespace llvm;

namespace hrc::core {

void forEachBranch(Case *e, function_ref<void(Expr *&)> visit) {
  for (Alt &alt : e->alts)
    visit(alt.body);
  if (e->fallback)
    visit(e->fallback);
}

void forEachChild(Expr *e, function_ref<void(Expr *&)> visit) {
  if (auto *lambda = dyn_cast<Lambda>(e)) {
    visit(lambda->body);
  } else if (auto *let = dyn_cast<Let>(e)) {
    for (Binding &binding : let->bindings)
      visit(binding.value);
    visit(let->body);
  } else if (auto *bind = dyn_cast<Bind>(e)) {
    visit(bind->value);
    visit(bind->body);
  } else if (auto *match = dyn_cast<Case>(e)) {
    forEachBranch(match, visit);
  } else if (auto *join = dyn_cast<Join>(e)) {
    for (JoinPoint &point : join->points)
      visit(point.body);
    visit(join->body);
  }
}

void forEachNode(Expr *e, function_ref<void(Expr *)> visit) {
  visit(e);
  forEachChild(e, [&](Expr *child) { forEachNode(child, visit); });
}

void forEachTail(Expr *&e, function_ref<void(Expr *&)> visit) {
  if (auto *let = dyn_cast<Let>(e))
    forEachTail(let->body, visit);
  else if (auto *bind = dyn_cast<Bind>(e))
    forEachTail(bind->body, visit);
  else if (isa<Case, Join>(e))
    forEachChild(e, [&](Expr *&child) { forEachTail(child, visit); });
  else
    visit(e);
}

/// The operands of this one node, but for a callee.
static Atoms argumentsOf(const Expr *e) {
  switch (e->kind) {
  case Kind::Return:
    return cast<Return>(e)->values;
  case Kind::Eval:
    return cast<Eval>(e)->value;
  case Kind::App:
    return cast<App>(e)->args;
  case Kind::Prim:
    return cast<Prim>(e)->args;
  case Kind::CCall:
    return cast<CCall>(e)->args;
  case Kind::Construct:
    return cast<Construct>(e)->args;
  case Kind::String:
    return cast<String>(e)->tail;
  case Kind::Case:
    return cast<Case>(e)->scrutinee;
  case Kind::Jump:
    return cast<Jump>(e)->args;
  case Kind::Lambda:
  case Kind::Let:
  case Kind::Bind:
  case Kind::Join:
  case Kind::Fail:
  case Kind::Unreachable:
    return {};
  }
  llvm_unreachable("invalid Kind");
}

void forEachOperand(const Expr *e, function_ref<void(Var *)> visit) {
  if (const auto *app = dyn_cast<App>(e); app && app->callee.var())
    visit(app->callee.var());
  for (Atom atom : argumentsOf(e))
    if (atom.var())
      visit(atom.var());
}

void renameOperands(Expr *e, function_ref<Atom(Var *)> rename) {
  if (auto *app = dyn_cast<App>(e); app && app->callee.var())
    app->callee = rename(app->callee.var());
  // The builder gives every node its own copy of its operands.
  for (const Atom &atom : argumentsOf(e))
    if (atom.var())
      const_cast<Atom &>(atom) = rename(atom.var());
}

void forEachBinder(const Expr *e, function_ref<void(Var *)> visit) {
  if (const auto *lambda = dyn_cast<Lambda>(e)) {
    for_each(lambda->params, visit);
  } else if (const auto *bind = dyn_cast<Bind>(e)) {
    for_each(bind->vars, visit);
  } else if (const auto *let = dyn_cast<Let>(e)) {
    for (const Binding &binding : let->bindings)
      visit(binding.var);
  } else if (const auto *match = dyn_cast<Case>(e)) {
    for (const Alt &alt : match->alts)
      for_each(alt.fields, visit);
  } else if (const auto *join = dyn_cast<Join>(e)) {
    for (const JoinPoint &point : join->points)
      for_each(point.params, visit);
  }
}

unsigned ownSize(const Expr *e) {
  switch (e->kind) {
  case Kind::Return:
  case Kind::Bind:
  case Kind::Unreachable:
    return 0;
  case Kind::Join:
    return cast<Join>(e)->recursive ? 8 : 0;
  case Kind::Prim:
  case Kind::Jump:
  case Kind::Fail:
    return 1;
  case Kind::Eval:
  case Kind::String:
  case Kind::CCall:
    return 2;
  case Kind::App:
    return 2 + cast<App>(e)->args.size() / 2;
  case Kind::Construct:
    return 2 + cast<Construct>(e)->args.size() / 2;
  case Kind::Lambda:
    return 3;
  case Kind::Let:
    return 4 * count_if(cast<Let>(e)->bindings,
                        [](const Binding &b) { return !isAllocation(b.value); });
  case Kind::Case:
    return cast<Case>(e)->alts.size();
  }
  llvm_unreachable("invalid Kind");
}

unsigned sizeOf(Expr *e) {
  unsigned size = 0;
  forEachNode(e, [&](Expr *node) { size += ownSize(node); });
  return size;
}

static unsigned sizeUpTo(Expr *e, unsigned limit, unsigned size) {
  size += ownSize(e);
  forEachChild(e, [&](Expr *child) { size = size > limit ? size : sizeUpTo(child, limit, size); });
  return size;
}

bool isSmall(Expr *e, unsigned limit) { return sizeUpTo(e, limit, 0) <= limit; }

namespace {

class Cloner {
public:
  Cloner(Builder build, DenseMap<const Var *, Atom> &renamed) : build(build), renamed(renamed) {}

  Expr *expr(const Expr *e) {
    switch (e->kind) {
    case Kind::Return:
      return build.ret(atoms(cast<Return>(e)->values));
    case Kind::Eval:
      return build.eval(atom(cast<Eval>(e)->value));
    case Kind::App:
      return build.app(atom(cast<App>(e)->callee), atoms(cast<App>(e)->args));
    case Kind::Prim:
      return build.prim(cast<Prim>(e)->op, atoms(cast<Prim>(e)->args));
    case Kind::CCall:
      return build.ccall(cast<CCall>(e)->function, atoms(cast<CCall>(e)->args));
    case Kind::Construct:
      return build.construct(cast<Construct>(e)->con, atoms(cast<Construct>(e)->args));
    case Kind::String:
      return build.string(cast<String>(e)->text, atom(cast<String>(e)->tail));
    case Kind::Lambda: {
      SmallVector<Var *> params = binders(cast<Lambda>(e)->params);
      return build.lambda(params, cast<Lambda>(e)->results, expr(cast<Lambda>(e)->body));
    }
    case Kind::Let:
      return let(cast<Let>(e));
    case Kind::Bind: {
      Expr *value = expr(cast<Bind>(e)->value);
      SmallVector<Var *> vars = binders(cast<Bind>(e)->vars);
      return build.bind(vars, value, expr(cast<Bind>(e)->body));
    }
    case Kind::Case:
      return caseOf(cast<Case>(e));
    case Kind::Join:
      return join(cast<Join>(e));
    case Kind::Jump:
      return build.jump(atom(cast<Jump>(e)->label).var(), atoms(cast<Jump>(e)->args));
    case Kind::Fail:
      return build.fail(cast<Fail>(e)->message);
    case Kind::Unreachable:
      return build.unreachable();
    }
    llvm_unreachable("invalid Kind");
  }

private:
  Builder build;
  DenseMap<const Var *, Atom> &renamed;

  Atom atom(Atom old) { return old.var() ? renamed.lookup_or(old.var(), old) : old; }

  SmallVector<Atom> atoms(Atoms old) {
    return to_vector(map_range(old, [&](Atom a) { return atom(a); }));
  }

  SmallVector<Var *> binders(Vars old) {
    SmallVector<Var *> fresh = freshVars(build, old);
    for (auto [from, to] : zip(old, fresh))
      renamed[from] = to;
    return fresh;
  }

  Expr *let(const Let *e) {
    Let *copy = build.letRec({}, nullptr);
    copy->recursive = e->recursive;
    copy->bindings = build.copy<Binding>(e->bindings);
    for (Binding &binding : copy->bindings)
      binding.var = binders(binding.var).front();
    forEachChild(copy, [&](Expr *&child) { child = expr(child ? child : e->body); });
    return copy;
  }

  Expr *caseOf(const Case *e) {
    auto *copy = cast<Case>(build.caseOf(atom(e->scrutinee), e->alts, e->fallback));
    for (Alt &alt : copy->alts)
      alt.fields = build.copy<Var *>(binders(alt.fields));
    forEachChild(copy, [&](Expr *&child) { child = expr(child); });
    return copy;
  }

  Expr *join(const Join *e) {
    Join *copy = build.joinRec(e->points, e->body);
    copy->recursive = e->recursive;
    for (JoinPoint &point : copy->points) {
      point.label = binders(point.label).front();
      point.params = build.copy<Var *>(binders(point.params));
    }
    forEachChild(copy, [&](Expr *&child) { child = expr(child); });
    return copy;
  }
};

} // namespace

Expr *clone(Builder build, const Expr *e, DenseMap<const Var *, Atom> &renamed) {
  return Cloner(build, renamed).expr(e);
}

Expr *clone(Builder build, const Expr *e) {
  DenseMap<const Var *, Atom> renamed;
  return clone(build, e, renamed);
}

SmallVector<Var *> freshVars(Builder build, Vars like) {
  return to_vector(map_range(like, [&](Var *v) { return build.varLike(v, v->rep); }));
}

SmallVector<Atom> atomsOf(Vars vars) { return SmallVector<Atom>(vars.begin(), vars.end()); }

void etaExpand(Builder build, Lambda *lambda, unsigned count, bool performs) {
  SmallVector<Var *> params(lambda->params);
  SmallVector<Atom> args;
  for (unsigned i = 1; i <= count; ++i) {
    bool isWorld = performs && i == count;
    params.push_back(isWorld ? build.var("w", Rep::World) : build.var("eta"));
    args.push_back(isWorld ? Atom::world() : params.back());
  }
  Var *function = build.var("f", Rep::Value);
  lambda->body = build.bind(function, lambda->body, build.app(function, args));
  lambda->params = build.copy<Var *>(params);
  lambda->results = build.copy<Rep>(performs ? Rep::Lazy : Rep::Value);
}

void renameAll(Expr *e, const DenseMap<const Var *, Atom> &renamed) {
  forEachNode(e, [&](Expr *node) {
    renameOperands(node, [&](Var *var) { return renamed.lookup_or(var, var); });
  });
}

void makeGlobal(Builder build, Var *local, const Var *parent) {
  // Only the outermost and the innermost name are kept, so that names stay short.
  StringRef outermost = parent->name.split('/').first, own = local->name.split('/').second;
  local->name = build.save((outermost + "/" + (own.empty() ? local->name : own)).str());
  local->isGlobal = true;
}

SmallVector<Atom> forwarded(Vars params) {
  SmallVector<Atom> args = atomsOf(params);
  if (performsAction(args))
    args.back() = Atom::world();
  return args;
}

Op inverseOf(Op op) {
  static constexpr std::pair<Op, Op> pairs[] = {
      {Op::BoxInt, Op::UnboxInt}, {Op::BoxChar, Op::UnboxChar}, {Op::BoxDouble, Op::UnboxDouble}};
  for (auto [box, unbox] : pairs)
    if (op == box || op == unbox)
      return op == box ? unbox : box;
  llvm_unreachable("neither a Box nor an Unbox");
}

std::optional<Op> boxOf(Atom constant) {
  switch (constant.kind()) {
  case Atom::Int:
    return Op::BoxInt;
  case Atom::Char:
    return Op::BoxChar;
  case Atom::Double:
    return Op::BoxDouble;
  default:
    return std::nullopt;
  }
}

Var *selectionSubject(const Expr *e) {
  const auto *bind = dyn_cast<Bind>(e);
  const auto *eval = bind ? dyn_cast<Eval>(bind->value) : nullptr;
  const auto *match = eval ? dyn_cast<Case>(bind->body) : nullptr;
  if (!match || match->alts.size() != 1 || match->fallback)
    return nullptr;
  return isa<Eval, Return>(match->alts.front().body) ? eval->value.var() : nullptr;
}

const Constructor *constructorOf(const Expr *e) {
  const auto *lambda = dyn_cast_or_null<Lambda>(e);
  const auto *data = lambda ? dyn_cast<Construct>(lambda->body) : nullptr;
  return data && data->args == Atoms(atomsOf(lambda->params)) ? data->con : nullptr;
}

bool mentions(Expr *e, const Var *var) {
  bool found = false;
  forEachNode(e, [&](Expr *node) { forEachOperand(node, [&](Var *v) { found |= v == var; }); });
  return found;
}

bool fails(const Expr *e) {
  constexpr unsigned MaxArguments = 4;
  const Let *let = nullptr;
  for (unsigned i = 0; i < MaxArguments && (let = dyn_cast<Let>(e)); ++i)
    e = let->body;
  const auto *bind = dyn_cast<Bind>(e);
  return isa<Fail, Unreachable>(bind ? bind->body : e);
}

bool neverReturns(Expr *e) {
  bool returns = false;
  forEachTail(e, [&](Expr *tail) { returns |= !isa<Fail, Unreachable, Jump>(tail); });
  return !returns;
}

bool refinesTypes(const Expr *e) {
  if (const auto *prim = dyn_cast<Prim>(e))
    return is_contained({Op::KindOf, Op::TypeShape, Op::TypeId, Op::ConArity}, prim->op);
  const auto *match = dyn_cast<Case>(e);
  const Constructor *con = match && !match->alts.empty() ? match->alts.front().con : nullptr;
  return con && con->type->refines;
}

bool isDivision(Op op) {
  return is_contained({Op::IntQuot, Op::IntRem, Op::IntDiv, Op::IntMod, Op::WordQuot, Op::WordRem},
                      op);
}

bool catches(const Program &program) {
  bool found = false;
  for (const Binding &global : program.globals)
    forEachNode(global.value,
                [&](Expr *e) { found |= isa<Prim>(e) && cast<Prim>(e)->op == Op::Try; });
  return found;
}

bool isTotal(const Prim *e) {
  // With one operand of a single word, these cost no more than a sum.
  if (isIntegerArithmetic(e->op) && e->args[1].kind() == Atom::Integer && e->args[1].intValue() > 0)
    return true;
  if (isDivision(e->op))
    return e->args[1].kind() == Atom::RawInt && e->args[1].intValue() > 0;
  return infoOf(e->op).purity == Purity::Pure;
}

} // namespace hrc::core
