// The simplifier's rules for calls: beta reduction, partial application, and inlining.
//
// Inlining ends on every program. A function is not inlined into a copy of itself, a function that
// breaks a cycle is never inlined, and every copy is paid for from a fixed supply of fuel. The
// last is what stops self-application and recursion through a data type.
#include "codegen/opt/passes/Simplifier.h"

namespace hrc::opt {

namespace {

// Sizes, by `sizeOf`, up to which a function is inlined. The benefits at a call add to the first
// two.
constexpr unsigned AnywhereSize = 16;
constexpr unsigned LeafSize = 36;
constexpr unsigned UsedOnceSize = 300;
constexpr unsigned MaxSize = 400;

// What it is worth that an argument, or the use of the result, is known.
constexpr unsigned KnownCall = 150;
constexpr unsigned KnownDictionary = 80;
constexpr unsigned FusedList = 150;
constexpr unsigned PassedFunction = 30;
constexpr unsigned OnlyLiterals = 60;
constexpr unsigned MoreArguments = 40;
constexpr unsigned KnownMatch = 16;
constexpr unsigned SavedAllocation = 12;

constexpr unsigned MaxNesting = 32;

} // namespace

Simplifier::Step Simplifier::call(const Operand &callee, Operands firstArgs, const Cont *cont) {
  SmallVector<Operand> args(firstArgs);
  auto performs = [&] { return !args.back().code && args.back().atom.rep() == Rep::World; };
  for (; cont->kind == Cont::Apply && !performs(); cont = cont->next)
    llvm::append_range(args, cont->args);

  if (callee.code) {
    if (auto *lambda = dyn_cast<Lambda>(callee.code))
      return beta(lambda, callee.env, args, cont);
    if (!isa<Construct>(callee.code))
      return {callee.code, callee.env, applying(args, cont)};
  }
  Atom function = place(callee);
  if (Var *var = function.var()) {
    if (std::optional<Step> fused = fuse(var, args, cont))
      return *fused;
    const Lambda *expanded = var->expanded ? functions[var->expanded].lambda : nullptr;
    if (expanded && args.size() >= expanded->params.size())
      return callKnown(var->expanded, args, cont);
    if (functions[var].lambda)
      return callKnown(var, args, cont);
  }
  return emit(build.app(function, place(args)), performs() ? Rep::Lazy : Rep::Value, cont);
}

Simplifier::Step Simplifier::callKnown(Var *callee, Operands args, const Cont *cont) {
  const Function &known = functions[callee];
  size_t arity = known.lambda->params.size();
  if (args.size() < arity)
    return partial(callee, args, cont);
  const Cont *rest = applying(args.drop_front(arity), cont);
  if (shouldInline(callee, args.take_front(arity), rest))
    return unfold(callee, args.take_front(arity), site, rest);

  if (args.size() > arity && known.lambda->isOrdinary() && !known.neverReturns) {
    SmallVector<Atom> atoms = place(args);
    return emit(build.app(callee, atoms), performsAction(atoms) ? Rep::Lazy : Rep::Value, cont);
  }
  Expr *exact = build.app(callee, place(args.take_front(arity)));
  if (rest->kind != Cont::Apply || known.neverReturns)
    return emit(exact, known.lambda->results, rest, !known.neverReturns);
  return call(Atom(nameResults(exact, known.lambda->results, rest).front()), rest->args,
              rest->next);
}

Simplifier::Step Simplifier::beta(const Lambda *e, Env *env, Operands args, const Cont *cont) {
  size_t arity = e->params.size();
  for (auto [param, arg] : llvm::zip(e->params, args))
    define(param, arg, env, args.size() < arity);
  if (args.size() >= arity)
    return {e->body, env, applying(args.drop_front(arity), cont)};
  return {build.lambda(e->params.drop_front(args.size()), e->results, e->body), env, cont};
}

/// Rewrites `f a` as `\ b -> f a b`, which is a value, and which other rules can see into.
Simplifier::Step Simplifier::partial(Var *callee, Operands args, const Cont *cont) {
  const Env *caller = site;
  SmallVector<Atom> atoms = place(args);
  Vars missing = functions[callee].lambda->params.drop_front(args.size());
  SmallVector<Var *> params = freshVars(build, missing);
  for (Var *param : params)
    occurrences[param].count = 1;
  llvm::append_range(atoms, forwarded(params));
  Env *env = &envs.emplace_back();
  env->caller = caller;
  return {build.lambda(params, build.app(callee, atoms)), env, cont};
}

Simplifier::Step Simplifier::unfold(Var *callee, Operands args, const Env *caller,
                                    const Cont *cont) {
  Function &known = functions[callee];
  if (!known.unfolding) {
    Expr *copy = clone(build, known.lambda);
    countOccurrences(context, copy, occurrences);
    known.unfolding = cast<Lambda>(copy);
  }
  // Its one mention may have been in a record, which any number of calls take it from.
  known.isUsedOnce = false;
  fuel -= summaryOf(callee).size + 1;
  Env *env = &envs.emplace_back();
  env->caller = caller;
  env->function = callee;
  return beta(known.unfolding, env, args, cont);
}

const Summary &Simplifier::summaryOf(const Var *function) {
  Function &known = functions[function];
  if (!known.summary)
    known.summary = summarise(known.lambda, context.foldr);
  return *known.summary;
}

bool Simplifier::isFunction(const Operand &operand) {
  if (operand.code)
    return isa<Lambda>(operand.code);
  Var *var = refine(operand.atom).var();
  return var && functions[var].lambda;
}

unsigned Simplifier::benefit(const Operand &arg, ParamUse use) {
  if (isFunction(arg))
    return use.isCalled ? KnownCall : use.isPassed ? PassedFunction : 0;
  if (arg.code && (use.isFolded || use.isPassed) && isProducer(arg))
    return FusedList;
  if (arg.code)
    return use.isCalled ? PassedFunction : use.isEvaluated ? SavedAllocation / 2 : 0;
  Var *var = refine(arg.atom).var();
  if (!var)
    return use.isMatched ? KnownMatch : use.isEvaluated ? SavedAllocation / 2 : 0;
  if (!facts[var].con || !(use.isMatched || use.isPassed))
    return 0;
  if (facts[var].con->type->constructors.size() == 1 &&
      llvm::any_of(facts[var].fields, [&](Atom field) { return isFunction(field); }))
    return KnownDictionary;
  return use.isMatched ? KnownMatch : 0;
}

unsigned Simplifier::benefit(const Summary &summary, const Cont *cont) {
  if (cont->kind == Cont::Apply)
    return MoreArguments;
  // What is saved once counts for little beside a loop.
  if (summary.hasLoop)
    return 0;
  auto isUsed = [&](const Var *var) { return occurrences[var].count != 0; };
  if (cont->kind == Cont::Then && summary.returnsData && llvm::any_of(cont->bind->vars, isUsed)) {
    auto *match = dyn_cast<Case>(cont->bind->body);
    return match && match->scrutinee == cont->bind->vars.front() ? KnownMatch + SavedAllocation
                                                                 : SavedAllocation;
  }
  return summary.returnsFunction ? SavedAllocation : 0;
}

bool Simplifier::shouldInline(const Var *callee, Operands args, const Cont *cont) {
  Function &known = functions[callee];
  if (known.mayInline && !known.summary)
    known.mayInline = isSmall(known.lambda->body, MaxSize);
  if (!known.mayInline || context.isKeptForFusion(callee) || fuel <= 0)
    return false;
  unsigned nesting = 0;
  for (const Env *env = site; env; env = env->caller)
    if (env->function == callee || ++nesting > MaxNesting)
      return false;

  const Summary &summary = summaryOf(callee);
  unsigned limit = (summary.isLeaf ? LeafSize : AnywhereSize) + benefit(summary, cont);
  for (auto [arg, use] : llvm::zip(args, summary.params))
    limit += benefit(arg, use);
  if (cont->kind == Cont::Fold && producesList(callee, args.size()))
    limit += FusedList;
  // Such a call is often a literal of the source, at a type like `Float`, and folds to a constant.
  auto isLiteral = [&](const Operand &arg) {
    return arg.code ? isa<String>(arg.code) : boxOf(refine(arg.atom)).has_value();
  };
  if (llvm::all_of(args, isLiteral) && llvm::any_of(args, [](auto &arg) { return !arg.code; }))
    limit += OnlyLiterals;
  return summary.size <= std::min(limit, MaxSize) ||
         (known.isUsedOnce && summary.size <= (staysSmall ? LeafSize : UsedOnceSize));
}

} // namespace hrc::opt
