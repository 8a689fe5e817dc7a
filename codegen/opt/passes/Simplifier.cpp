// The simplifier's rules for bindings, primitives, branches and join points.
//
// Sharing is kept because a thunk stays pending only if its one use runs at most once. Code is
// never duplicated here: a Cont that several branches need becomes a join point first.
#include "codegen/opt/passes/Simplifier.h"

#include "codegen/opt/passes/Constants.h"

namespace hrc::opt {

/// A thunk that does at most this many total primitives is computed on the spot.
static constexpr unsigned CheapWork = 6;
static constexpr unsigned Costly = CheapWork + 1;
/// More code than this stays outside the loop that it follows, so that loops in a row do not nest.
static constexpr unsigned MaxLoopExit = 40;

const Simplifier::Cont Simplifier::yieldCont{Cont::Yield}, Simplifier::suspendCont{Cont::Suspend};

void Simplifier::publish(Binding binding, bool mayInline) {
  auto *lambda = dyn_cast<Lambda>(binding.value);
  if (lambda || binding.var->isGlobal) {
    bool stops = binding.var->isGlobal && neverReturns(lambda ? lambda->body : binding.value);
    Function &known = functions[binding.var];
    known = {lambda, mayInline && !stops, known.isUsedOnce, stops};
  }
  Facts &known = facts[binding.var];
  if (auto *construct = dyn_cast<Construct>(binding.value)) {
    known.con = construct->con;
    known.fields = construct->args;
  }
  std::optional<Atom> same;
  if (auto *ret = dyn_cast<Return>(binding.value))
    same = refine(ret->values.front());
  if (auto *eval = dyn_cast<Eval>(binding.value))
    same = refine(eval->value);
  if (same && *same != binding.var && !binding.var->fused)
    known.same = same;
}

void Simplifier::simplify(Expr *&value) {
  Step start{value, &envs.emplace_back(), &yieldCont};
  value = branch([&] { return start; });
  envs.clear();
  labels.clear();
  scratch.Reset();
}

void floatLets(Binding &binding, std::vector<Binding> &floated) {
  Expr *value = binding.value;
  while (auto *let = dyn_cast<Let>(value))
    value = let->body;
  auto *ret = dyn_cast<Return>(value);
  if (!isAllocation(value) && !ret)
    return;
  for (Expr *e = binding.value; e != value; e = cast<Let>(e)->body)
    llvm::append_range(floated, cast<Let>(e)->bindings);
  binding.value = value;
  binding.var->rep = ret ? Rep::Lazy : Rep::Value;
}

//===-- Output and facts ---------------------------------------------------------------------===//

void Simplifier::append(Expr *node, Expr **next, unsigned work) {
  *out->hole = node;
  out->last = out->hole;
  out->hole = next;
  out->work += work;
}

Simplifier::Step Simplifier::finish(Expr *last) {
  // `let x = new C a; return x` is `new C a`.
  auto *ret = dyn_cast<Return>(last);
  auto *let = out->last ? dyn_cast<Let>(*out->last) : nullptr;
  if (ret && let && !let->recursive && ret->values == Atoms(Atom(let->bindings[0].var)) &&
      isAllocation(let->bindings[0].value))
    *out->last = let->bindings[0].value;
  else
    *out->hole = last;
  return {};
}

/// Writes a separate run of output. What is assumed inside it is forgotten afterwards.
void Simplifier::write(Output &output, function_ref<Step()> start) {
  Output *outer = std::exchange(out, &output);
  size_t mark = trail.size();
  for (Step next = start(); next.code;)
    next = step(next.code, next.env, next.cont);
  for (; trail.size() > mark; trail.pop_back())
    facts[trail.back().first] = trail.back().second;
  out = outer;
}

Expr *Simplifier::branch(function_ref<Step()> start) {
  Output output;
  write(output, start);
  return output.first;
}

Simplifier::Facts &Simplifier::assume(const Var *var) {
  trail.emplace_back(var, facts[var]);
  return facts[var];
}

Atom Simplifier::refine(Atom atom) {
  while (atom.var()) {
    const std::optional<Atom> &same = facts[atom.var()].same;
    if (!same)
      break;
    atom = *same;
  }
  return atom;
}

const Simplifier::Cont *Simplifier::push(Cont cont) { return new (scratch) Cont(cont); }

Simplifier::Operands Simplifier::keep(Operands operands) { return operands.copy(scratch); }

const Simplifier::Cont *Simplifier::applying(Operands args, const Cont *next) {
  return args.empty() ? next : push({Cont::Apply, next, keep(args)});
}

//===-- Operands -----------------------------------------------------------------------------===//

Simplifier::Operand Simplifier::lookup(Atom atom, Env *env) {
  Operand operand = atom.var() ? env->values.lookup_or(atom.var(), atom) : atom;
  operand.atom = refine(operand.atom);
  return operand;
}

SmallVector<Simplifier::Operand> Simplifier::lookup(Atoms atoms, Env *env) {
  return llvm::to_vector(llvm::map_range(atoms, [&](Atom atom) { return lookup(atom, env); }));
}

/// Writes out what is pending in the operand, here.
Atom Simplifier::place(const Operand &operand) {
  if (!operand.code)
    return refine(operand.atom);
  if (auto *lambda = dyn_cast<Lambda>(operand.code))
    return allocate(function(lambda, operand.env), operand.binder);
  if (auto *construct = dyn_cast<Construct>(operand.code))
    return placeConstructor(construct, operand.env, operand.binder);
  return placeThunk(operand);
}

SmallVector<Atom> Simplifier::place(Operands operands) {
  SmallVector<Atom> atoms;
  for (const Operand &operand : operands)
    atoms.push_back(place(operand));
  return atoms;
}

Atom Simplifier::placeThunk(const Operand &thunk) {
  Output inner;
  write(inner, [&] { return Step{thunk.code, thunk.env, &suspendCont}; });
  if (!inner.value)
    return allocate(inner.first, thunk.binder);
  if (inner.first) {
    append(inner.first, inner.hole, inner.work);
    out->last = nullptr;
  }
  return *inner.value;
}

Atom Simplifier::placeConstructor(const Construct *e, Env *env, const Var *binder) {
  SmallVector<Atom> args = place(lookup(e->args, env));
  // Rebuilding what was just matched gives the original. But a result or a record is better
  // rebuilt as long as it may yet be passed as its fields.
  Var *owner = args.back().var() ? facts[args.back().var()].owner : nullptr;
  auto isSame = [&](Atom field, Atom arg) { return refine(field) == arg; };
  bool mayReuse = context.isFinal || (binder && e->con->type->constructors.size() > 1);
  if (owner && mayReuse && facts[owner].con == e->con &&
      llvm::all_of_zip(facts[owner].fields, args, isSame))
    return owner;
  return allocate(build.construct(e->con, args), binder);
}

Atom Simplifier::allocate(Expr *value, const Var *binder) {
  Var *var = binder ? build.varLike(binder, Rep::Lazy) : build.var(isa<Lambda>(value) ? "f" : "c");
  Let *let = build.let(var, value, nullptr);
  append(let, &let->body, 0);
  if (isAllocation(value))
    publish(let->bindings.front(), true);
  return var;
}

Lambda *Simplifier::function(const Lambda *e, Env *env) {
  SmallVector<Var *> params = rebind(e->params, env);
  Expr *body = branch([&] { return Step{e->body, env, &yieldCont}; });
  auto *inner = dyn_cast<Lambda>(body);
  if (!inner || e->isAction() || !e->isOrdinary())
    return build.lambda(params, e->results, body);
  llvm::append_range(params, inner->params);
  return build.lambda(params, inner->results, inner->body);
}

/// Whether the operand is a field of a thunk that has other readers. Moved into a larger thunk it
/// would keep all the fields alive, whereas on its own the collector can reduce it.
bool Simplifier::isSharedSelection(const Operand &operand) {
  Var *subject = selectionSubject(operand.code);
  if (!subject)
    return false;
  Operand value = lookup(subject, operand.env);
  return !value.code && value.atom.rep() == Rep::Lazy && occurrences[subject].count > 1;
}

/// Lets an input variable stand for the operand, which stays pending if that repeats no work.
void Simplifier::define(const Var *var, const Operand &value, Env *env, bool isUnderLambda) {
  const Occurrence &use = occurrences[var];
  bool runsOnce = !use.isRepeated && !isUnderLambda &&
                  !(use.isDelayed && value.code && isSharedSelection(value));
  bool staysPending = value.code && use.count == 1 && !isa<Construct>(value.code) &&
                      (runsOnce || (isa<Lambda>(value.code) && use.isCalled));
  Operand named = value;
  named.binder = value.binder ? value.binder : var;
  if (!value.code || staysPending)
    env->values[var] = named;
  else if (use.count != 0) {
    Atom placed = place(named);
    env->values[var] = placed;
  }
}

SmallVector<Var *> Simplifier::rebind(Vars vars, Env *env) {
  SmallVector<Var *> fresh = freshVars(build, vars);
  for (auto [from, to] : llvm::zip(vars, fresh))
    env->values[from] = Atom(to);
  return fresh;
}

//===-- Results ------------------------------------------------------------------------------===//

Simplifier::Step Simplifier::yield(Operands values, const Cont *cont) {
  switch (cont->kind) {
  case Cont::Yield:
    return finish(build.ret(place(values)));
  case Cont::Suspend: {
    Atom value = place(values.front());
    if (out->work > CheapWork)
      return finish(build.ret(value));
    out->value = value;
    return {};
  }
  case Cont::Then:
    for (auto [var, value] : llvm::zip(cont->bind->vars, values))
      define(var, value, cont->env);
    return {cont->bind->body, cont->env, cont->next};
  case Cont::Apply:
    return call(values.front(), cont->args, cont->next);
  case Cont::Fold:
    return fold(place(values.front()), cont);
  case Cont::Goto:
    return jump(cont->label, values);
  }
  llvm_unreachable("invalid Cont");
}

SmallVector<Var *> Simplifier::nameResults(Expr *e, Reps results, const Cont *cont) {
  SmallVector<Var *> vars;
  for (auto [index, rep] : llvm::enumerate(results))
    vars.push_back(cont->kind == Cont::Then ? build.varLike(cont->bind->vars[index], rep)
                                            : build.var("v", rep));
  auto *prim = dyn_cast<Prim>(e);
  Bind *bind = build.bind(vars, e, nullptr);
  append(bind, &bind->body, !prim || !isTotal(prim) ? Costly : !isUnbox(prim->op));
  return vars;
}

/// Writes an expression that cannot be simplified, and goes on with its results.
Simplifier::Step Simplifier::emit(Expr *e, Reps results, const Cont *cont, bool returns) {
  if (returns && (cont->kind == Cont::Yield || cont->kind == Cont::Suspend))
    return finish(e);
  SmallVector<Atom> atoms = atomsOf(nameResults(e, results, cont));
  if (!returns)
    return finish(build.unreachable());
  return yield(SmallVector<Operand>(atoms.begin(), atoms.end()), cont);
}

/// An equal Cont that holds no code, so that every branch can have it.
const Simplifier::Cont *Simplifier::shareable(const Cont *cont) {
  switch (cont->kind) {
  case Cont::Yield:
  case Cont::Goto:
    return cont;
  case Cont::Suspend:
    return &yieldCont;
  case Cont::Apply:
  case Cont::Fold: {
    SmallVector<Atom> atoms = place(cont->args);
    Operands args = keep(SmallVector<Operand>(atoms.begin(), atoms.end()));
    return push({cont->kind, shareable(cont->next), args});
  }
  case Cont::Then: {
    const Cont *next = shareable(cont->next);
    Var *label = joinPoint(build.var("j"), cont->bind->vars, {cont->bind->body, cont->env, next});
    return push({.kind = Cont::Goto, .label = label});
  }
  }
  llvm_unreachable("invalid Cont");
}

//===-- Forms --------------------------------------------------------------------------------===//

Simplifier::Step Simplifier::step(Expr *e, Env *env, const Cont *cont) {
  site = env;
  switch (e->kind) {
  case Kind::Return:
    return yield(lookup(cast<Return>(e)->values, env), cont);
  case Kind::Eval:
    return evaluate(lookup(cast<Eval>(e)->value, env), cont);
  case Kind::App:
    return call(lookup(cast<App>(e)->callee, env), lookup(cast<App>(e)->args, env), cont);
  case Kind::Prim:
    return primitive(cast<Prim>(e)->op, place(lookup(cast<Prim>(e)->args, env)), cont);
  case Kind::CCall: {
    const Foreign *foreign = cast<CCall>(e)->function;
    SmallVector<Atom> args = place(lookup(cast<CCall>(e)->args, env));
    return emit(build.ccall(foreign, args), foreign->results, cont);
  }
  case Kind::Construct:
    return yield(Operand(e, env, nullptr), cont);
  case Kind::String: {
    Atom tail = place(lookup(cast<String>(e)->tail, env));
    return emit(build.string(cast<String>(e)->text, tail), Rep::Value, cont);
  }
  case Kind::Lambda:
    return yield(Operand(e, env, nullptr), cont);
  case Kind::Let: {
    auto *let = cast<Let>(e);
    if (let->recursive)
      letRec(let, env);
    else
      define(let->bindings[0].var, {let->bindings[0].value, env, nullptr}, env);
    return {let->body, env, cont};
  }
  case Kind::Bind:
    return bind(cast<Bind>(e), env, cont);
  case Kind::Case:
    return caseOf(cast<Case>(e), env, cont);
  case Kind::Join:
    return join(cast<Join>(e), env, cont);
  case Kind::Jump: {
    auto *target = cast<Jump>(e);
    SmallVector<Operand> args = lookup(target->args, env);
    Operand label = lookup(target->label, env);
    if (!label.code)
      return jump(label.atom.var(), args);
    for (auto [param, arg] : llvm::zip(labels[target->label].pending->params, args))
      define(param, arg, env);
    return {label.code, env, cont};
  }
  case Kind::Fail:
    return finish(build.fail(cast<Fail>(e)->message));
  case Kind::Unreachable:
    return finish(build.unreachable());
  }
  llvm_unreachable("invalid Kind");
}

Simplifier::Step Simplifier::evaluate(const Operand &value, const Cont *cont) {
  if (value.code) {
    return {value.code, value.env, cont};
  }
  Atom atom = refine(value.atom);
  bool isAlias = cont->kind == Cont::Suspend && out->work <= CheapWork;
  if (atom.rep() == Rep::Value || isAlias || cont->kind == Cont::Apply || cont->kind == Cont::Fold)
    return yield(Operand(atom), cont);
  Var *lazy = atom.var();
  bool returns = !lazy->isGlobal || !functions[lazy].neverReturns;
  if (cont->kind != Cont::Then || !returns)
    return emit(build.eval(lazy), Rep::Value, cont, returns);
  Var *result = nameResults(build.eval(lazy), Rep::Value, cont).front();
  result->name = lazy->isGlobal ? result->name : lazy->name;
  facts[result].owner = facts[lazy].owner;
  assume(lazy).same = result;
  return yield(Operand(result), cont);
}

Simplifier::Step Simplifier::primitive(Op op, Atoms args, const Cont *cont) {
  std::optional<Atom> known = foldConstants(op, args);
  Var *operand = isBox(op) || isUnbox(op) ? args.front().var() : nullptr;
  Op box = operand && isUnbox(op) ? inverseOf(op) : op;
  if (operand && facts[operand].box == box)
    known = refine(facts[operand].other);
  if (Var *integer = op == Op::IntegerToInt ? args.front().var() : nullptr;
      integer && facts[integer].box == Op::IntToInteger)
    known = refine(facts[integer].other);
  if (known) {
    return yield(Operand(*known), cont);
  }
  if (cont->kind == Cont::Yield)
    return finish(build.prim(op, args));
  SmallVector<Var *> results = nameResults(build.prim(op, args), infoOf(op).results, cont);
  if (operand) {
    facts[results[0]].box = assume(operand).box = box;
    facts[results[0]].other = operand;
    facts[operand].other = results[0];
  } else if (op == Op::IntToInteger) {
    // This goes one way only: not every Integer is made from an Int.
    facts[results[0]].box = op;
    facts[results[0]].other = args.front();
  }
  SmallVector<Atom> atoms = atomsOf(results);
  return yield(SmallVector<Operand>(atoms.begin(), atoms.end()), cont);
}

Simplifier::Step Simplifier::bind(const Bind *e, Env *env, const Cont *cont) {
  Var *var = e->vars.size() == 1 ? e->vars.front() : nullptr;
  if (var && var->rep == Rep::Value && occurrences[var].count == 1) {
    if (auto *app = dyn_cast<App>(e->body); app && app->callee == var)
      return {e->value, env, applying(lookup(app->args, env), cont)};
    if (auto *eval = dyn_cast<Eval>(e->body); eval && eval->value == var)
      return {e->value, env, cont};
  }
  return {e->value, env, push({.kind = Cont::Then, .next = cont, .bind = e, .env = env})};
}

void Simplifier::letRec(const Let *e, Env *env) {
  std::vector<Binding> group;
  for (const Binding &binding : e->bindings) {
    group.push_back({rebind(binding.var, env).front(), binding.value});
    if (isa<Lambda>(binding.value))
      publish(group.back(), false);
  }
  std::vector<Binding> floated;
  for (Binding &binding : group) {
    if (auto *lambda = dyn_cast<Lambda>(binding.value)) {
      binding.value = function(lambda, env);
    } else if (auto *data = dyn_cast<Construct>(binding.value)) {
      binding.value = build.construct(data->con, place(lookup(data->args, env)));
    } else {
      Expr *value = binding.value;
      binding.value = branch([&] { return Step{value, env, &yieldCont}; });
      floatLets(binding, floated);
    }
  }
  llvm::append_range(group, floated);
  Let *let = build.letRec(group, nullptr);
  append(let, &let->body, 0);
  for (const Binding &binding : let->bindings)
    if (isAllocation(binding.value))
      publish(binding, false);
}

std::optional<Simplifier::Step> Simplifier::knownCase(const Case *e, Atom scrutinee, Env *env,
                                                      const Cont *cont) {
  Facts known = scrutinee.var() ? facts[scrutinee.var()] : Facts();
  if (scrutinee.kind() == Atom::Nullary)
    known.con = scrutinee.constructor();
  if (scrutinee.var() && !known.con)
    return std::nullopt;
  for (const Alt &alt : e->alts) {
    if (alt.con != known.con || (!alt.con && alt.literal != scrutinee.intValue()))
      continue;
    for (auto [field, value] : llvm::zip(alt.fields, known.fields))
      env->values[field] = value;
    return Step{alt.body, env, cont};
  }
  return e->fallback ? Step{e->fallback, env, cont} : finish(build.unreachable());
}

/// Turns an input alternative into an output one, but for its body, and assumes that it matched.
void Simplifier::enter(Alt &alt, Atom scrutinee, Env *env) {
  alt.fields = build.copy<Var *>(rebind(alt.fields, env));
  for (Var *field : alt.fields)
    facts[field].owner = scrutinee.var();
  Facts &known = assume(scrutinee.var());
  if (alt.fields.empty()) {
    known.same = alt.con ? Atom::nullary(alt.con) : Atom::rawInt(alt.literal);
  } else {
    known.con = alt.con;
    known.fields = ArrayRef<Atom>(atomsOf(alt.fields)).copy(scratch);
  }
}

static bool hasAlt(ArrayRef<Alt> alts, const Constructor *con, int64_t literal = 0) {
  return llvm::any_of(alts, [&](const Alt &a) { return a.con == con && a.literal == literal; });
}

/// The constructor that a fallback stands for, if it is just one.
static const Constructor *lastConstructor(ArrayRef<Alt> alts) {
  const DataType *type = !alts.empty() && alts[0].con ? alts[0].con->type : nullptr;
  if (!type || alts.size() + 1 != type->constructors.size())
    return nullptr;
  return *llvm::find_if(type->constructors, [&](auto *con) { return !hasAlt(alts, con); });
}

Simplifier::Step Simplifier::caseOf(const Case *e, Env *env, const Cont *cont) {
  Atom scrutinee = place(lookup(e->scrutinee, env));
  if (std::optional<Step> next = knownCase(e, scrutinee, env, cont))
    return *next;

  SmallVector<Alt> alts;
  for (const Alt &alt : e->alts)
    if (!hasAlt(facts[scrutinee.var()].excluded.take_front(16), alt.con, alt.literal))
      alts.push_back(alt);
  Expr *fallback = e->fallback;
  if (const Constructor *last = fallback ? lastConstructor(e->alts) : nullptr)
    alts.push_back({last, 0, build.fieldVars(last), std::exchange(fallback, nullptr)});
  if (alts.empty())
    return fallback ? Step{fallback, env, cont} : finish(build.unreachable());

  auto *match = cast<Case>(build.caseOf(scrutinee, alts, fallback));
  if (Alt &only = match->alts.front(); alts.size() == 1 && !fallback) {
    // A match that refines types is kept as a sign of that: see `refinesTypes`.
    auto isUsed = [&](Var *field) { return occurrences[field].count != 0; };
    if (llvm::any_of(only.fields, isUsed) || (only.con && only.con->type->refines)) {
      enter(only, scrutinee, env);
      append(match, &only.body, Costly);
    }
    return {alts.front().body, env, cont};
  }

  cont = shareable(cont);
  for (Alt &alt : match->alts)
    alt.body = branch([&] {
      enter(alt, scrutinee, env);
      return Step{alt.body, env, cont};
    });
  if (fallback)
    match->fallback = branch([&] {
      assume(scrutinee.var()).excluded = match->alts;
      return Step{fallback, env, cont};
    });
  return finish(match);
}

SmallVector<Var *> Simplifier::liveParams(Vars params, Env *env) {
  auto isLive = [&](Var *param) { return occurrences[param].count != 0; };
  return rebind(llvm::to_vector(llvm::make_filter_range(params, isLive)), env);
}

/// Writes a join point that is not recursive, unless its body is as small as a jump to it.
Var *Simplifier::joinPoint(const Var *name, Vars params, Step body) {
  Var *label = build.varLike(name, Rep::Lazy);
  Vars live = build.copy<Var *>(liveParams(params, body.env));
  Expr *code = branch([&] { return body; });
  labels[label].inputParams = params;
  if (isa<Return, Eval, Jump, Prim, Unreachable>(code) ||
      (isa<App, Construct>(code) && sizeOf(code) <= 3)) {
    labels[label].small = {label, live, code};
  } else {
    Join *join = build.join(label, live, code, nullptr);
    append(join, &join->body, Costly);
  }
  return label;
}

Simplifier::Step Simplifier::join(const Join *e, Env *env, const Cont *cont) {
  const JoinPoint &first = e->points.front();
  const Occurrence &use = occurrences[first.label];
  if (!e->recursive && use.count == 1 && (!use.isRepeated || isSmall(first.body, MaxLoopExit))) {
    labels[first.label].pending = &first;
    env->values[first.label] = {first.body, env, nullptr};
    return {e->body, env, cont};
  }
  cont = shareable(cont);
  if (!e->recursive) {
    Var *label = joinPoint(first.label, first.params, {first.body, env, cont});
    env->values[first.label] = Atom(label);
    return {e->body, env, cont};
  }

  Join *loop = build.joinRec(e->points, nullptr);
  for (JoinPoint &point : loop->points) {
    point.label = rebind(point.label, env).front();
    labels[point.label].inputParams = point.params;
  }
  for (JoinPoint &point : loop->points) {
    point.params = build.copy<Var *>(liveParams(point.params, env));
    point.body = branch([&] { return Step{point.body, env, cont}; });
  }
  append(loop, &loop->body, Costly);
  return {e->body, env, cont};
}

Simplifier::Step Simplifier::jump(Var *label, Operands args) {
  // A small join point that was inlined here may jump on, with its live arguments only.
  Label target = labels.lookup(label);
  SmallVector<Atom> atoms;
  for (auto [index, arg] : llvm::enumerate(args))
    if (args.size() != target.inputParams.size() || occurrences[target.inputParams[index]].count)
      atoms.push_back(place(arg));
  if (!target.small.body)
    return finish(build.jump(label, atoms));
  Env *env = &envs.emplace_back();
  for (auto [param, atom] : llvm::zip(target.small.params, atoms))
    env->values[param] = atom;
  return {target.small.body, env, &yieldCont};
}

} // namespace hrc::opt
