// The simplifier's rules for lists, which remove a list that is only made to be consumed:
//
//   foldr step end (build g)  =  g step end
//
// The library's list functions are plain recursion. Each may have a second form in `Hrc.Fusion`,
// written with `foldr` and `build`, which replaces it only where a producer meets a consumer. So
// a call that has nothing to fuse with stays a call, and nothing ever has to be rewritten back.
// The list must be pending, which means that it has one use, so no sharing is lost.
#include "codegen/opt/passes/Simplifier.h"

namespace hrc::opt {

/// How many bindings, branches and calls to look through for a producer.
static constexpr unsigned MaxSearch = 40;

Var *Simplifier::fusibleForm(const Var *function) {
  Var *form = function->fused ? refine(function->fused).var() : nullptr;
  return form && functions[form].lambda && functions[form].mayInline ? form : nullptr;
}

/// Whether a call of the function, with that many arguments, comes down to a `build`.
bool Simplifier::producesList(const Var *function, size_t argCount) {
  if (function == context.buildList)
    return true;
  if (const Var *form = fusibleForm(function))
    function = form;
  const Function &known = functions[function];
  if (!known.lambda || !known.mayInline || known.lambda->params.size() != argCount)
    return false;
  if (!known.producesList) {
    functions[function].producesList = false;
    functions[function].producesList = producesList(known.lambda->body, nullptr, MaxSearch);
  }
  return known.producesList == true;
}

bool Simplifier::producesList(Expr *e, Env *env, unsigned steps) {
  if (steps == 0)
    return false;
  if (auto *let = dyn_cast<Let>(e))
    return producesList(let->body, env, steps - 1);
  if (auto *bind = dyn_cast<Bind>(e))
    return producesList(bind->body, env, steps - 1);
  if (auto *app = dyn_cast<App>(e)) {
    Var *callee = env ? lookup(app->callee, env).atom.var() : app->callee.var();
    return callee && producesList(callee, app->args.size());
  }
  bool found = false;
  if (isa<Case, Join>(e))
    forEachChild(e, [&](Expr *child) { found = found || producesList(child, env, steps / 2); });
  return found;
}

bool Simplifier::isProducer(const Operand &operand) {
  return context.isFusing && operand.code && producesList(operand.code, operand.env, MaxSearch);
}

/// Whether the operand is the function `(:)`.
bool Simplifier::isCons(const Operand &operand) {
  if (!isFunction(operand))
    return false;
  auto *lambda =
      operand.code ? cast<Lambda>(operand.code) : functions[refine(operand.atom).var()].lambda;
  return constructorOf(lambda) == build.program.cons;
}

std::optional<Simplifier::Step> Simplifier::fuseFold(Operands args, const Cont *cont) {
  const Operand &step = args[0], &end = args[1], &list = args[2];
  cont = applying(args.drop_front(3), cont);
  if (isCons(step) && !end.code && end.atom == Atom::nullary(build.program.nil))
    return evaluate(list, cont);
  if (!list.code && list.atom == Atom::nullary(build.program.nil))
    return evaluate(end, cont);
  if (!isProducer(list))
    return std::nullopt;
  return Step{list.code, list.env, push({Cont::Fold, cont, keep(args.take_front(2))})};
}

std::optional<Simplifier::Step> Simplifier::fuse(Var *callee, Operands args, const Cont *cont) {
  if (callee == context.foldr && args.size() >= 3)
    return fuseFold(args, cont);
  // A literal can have any tail.
  if (auto *literal = dyn_cast_or_null<String>(args.front().code);
      literal && callee == context.append && args.size() == 2 &&
      literal->tail == Atom::nullary(build.program.nil))
    return emit(build.string(literal->text, place(args[1])), Rep::Value, cont);
  if (callee == context.buildList && cont->kind == Cont::Fold) {
    return call(args.front(), cont->args, cont->next);
  }

  Var *form = fusibleForm(callee);
  if (!form || fuel <= 0 || args.size() < functions[form].lambda->params.size())
    return std::nullopt;
  // Only the first list counts: `++` copies that one, and shares the second.
  ArrayRef<ParamUse> uses = summaryOf(form).params;
  const ParamUse *folded = llvm::find_if(uses, [](ParamUse use) { return use.isFolded; });
  bool hasProducer = folded != uses.end() && isProducer(args[folded - uses.begin()]);
  if (!hasProducer && !(cont->kind == Cont::Fold && producesList(callee, args.size())))
    return std::nullopt;
  return unfold(form, args, site, cont);
}

/// Folds a list that did not turn out to be a `build`.
Simplifier::Step Simplifier::fold(Atom list, const Cont *cont) {
  return call(Atom(context.foldr), {cont->args[0], cont->args[1], list}, cont->next);
}

void endFusion(PassContext &context) {
  context.isFusing = false;
  context.settled.clear();
  for (const Binding &global : context.program.globals)
    global.var->fused = nullptr;
}

} // namespace hrc::opt
