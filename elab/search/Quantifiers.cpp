#include "elab/search/Quantifiers.h"
#include "elab/classes/Givens.h"
#include "elab/classes/Solver.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

const Type *openLayers(Store &store, const Type *type, uint32_t count, VariableMaker make,
                       ContextTaker take) {
  while (count > 0) {
    const Type *body = store.reduce(type);
    if (take && isContext(body) && store.step()) {
      take(*cast<Arrow>(body));
      type = cast<Arrow>(body)->to;
      --count;
      continue;
    }
    TypeList variables;
    for (; count > 0 && isForall(body); --count, body = cast<Binder>(body)->body)
      variables.push_back(make(*cast<Binder>(body)));
    if (variables.empty() || !store.step())
      break;
    type = store.substitute(body, variables);
  }
  return store.because(type);
}

namespace {

struct LayerCounts {
  uint32_t all = 0, beforeFirstContext = 0, throughLastContext = 0;
};

} // namespace

static LayerCounts layersOf(Store &store, const Type *type) {
  LayerCounts counts;
  for (type = store.reduce(type); isScheme(type); type = store.reduce(type)) {
    ++counts.all;
    if (isContext(type))
      counts.throughLastContext = counts.all;
    else if (counts.throughLastContext == 0)
      counts.beforeFirstContext = counts.all;
    type = isContext(type) ? cast<Arrow>(type)->to : cast<Binder>(type)->body;
  }
  return counts;
}

uint32_t countLayers(Store &store, const Type *type) { return layersOf(store, type).all; }

uint32_t countForalls(Store &store, const Type *type) {
  return layersOf(store, type).beforeFirstContext;
}

bool hasContext(Store &store, const Type *type) {
  return layersOf(store, type).throughLastContext > 0;
}

const Type *instantiate(Prover &prover, const Type *type, const Link *&links, uint32_t position,
                        uint32_t count, VariableMaker make) {
  Store &store = prover.store;
  auto variable = [&](const Binder &binder) {
    const Type *value = make ? make(binder) : nullptr;
    if (!value)
      value = store.unknown(binder.kind, store.scope.level, binder.name);
    links = store.make<Link>(value, position, links);
    return value;
  };
  Demand demand;
  auto context = [&](const Arrow &arrow) {
    demand.span = headOf(store.currentExpr)->span;
    links = store.make<Link>(arrow.from, position, links, want(prover, arrow.from, demand));
    ++demand.context;
  };
  const Type *instance = openLayers(store, type, count, variable, context);
  if (prover.observer && count > 0)
    prover.observer->instantiation(store.currentExpr, instance);
  return instance;
}

void instantiate(Prover &prover, CallGoal &goal, uint32_t count) {
  goal.found = instantiate(prover, goal.found, goal.instantiations, goal.position, count);
}

void abstract(Prover &prover, TermGoal &goal, uint32_t count) {
  Store &store = prover.store;
  const auto *function = dyn_cast<FunctionGoal>(&goal);
  const uint32_t position = function ? function->parameterCount : 0;
  auto add = [&](const Type *type, const Evidence *dictionary) {
    goal.abstractions = store.make<Link>(type, position, goal.abstractions, dictionary);
    if (prover.observer)
      prover.observer->abstraction(goal.expr, type);
    return type;
  };
  auto variable = [&](const Binder &binder) {
    const Span span = goal.expr ? goal.expr->span : Span();
    return add(store.eigen(binder, goal.scope.level, Eigen::Source::Forall, span), nullptr);
  };
  auto context = [&](const Arrow &arrow) {
    add(arrow.from,
        assumeContext(prover, goal.scope, arrow.from, arrow.to, llvm::isa<ResultGoal>(goal)));
  };
  store.scope = goal.scope;
  goal.expected = openLayers(store, goal.expected, count, variable, context);
}

void abstractContexts(Prover &prover, TermGoal &goal) {
  if (const uint32_t count = layersOf(prover.store, goal.expected).throughLastContext) {
    ++goal.scope.level;
    abstract(prover, goal, count);
  }
}

/// The variable of each outer layer, or null for a context, up to the last that a term names.
static llvm::SmallVector<const ast::TypeVar *, 4> namedLayers(const ast::Type *signature,
                                                              bool namesAll) {
  llvm::SmallVector<const ast::TypeVar *, 4> layers;
  while (signature) {
    const auto *arrow = dyn_cast<ast::ArrowType>(signature);
    const auto *forall = dyn_cast<ast::ForallType>(signature);
    layers.push_back(forall ? forall->var : nullptr);
    signature = forall ? forall->body : arrow && arrow->isContext ? arrow->to : nullptr;
  }
  while (!layers.empty() && !(layers.back() && (namesAll || layers.back()->isUsedInTerm)))
    layers.pop_back();
  return layers;
}

CheckGoal signedGoal(Prover &prover, const ast::Expr *expr, const ast::Type *signature,
                     const Type *type, Expectation expectation) {
  Store &store = prover.store;
  CheckGoal goal = subgoal(prover, expr, type, store.make<Expectation>(expectation));
  auto layers = namedLayers(signature, expectation.form == Expectation::Form::Method);
  if (layers.empty())
    return goal;

  const llvm::SaveAndRestore outer(store.scope);
  ++goal.scope.level;
  abstract(prover, goal, static_cast<uint32_t>(layers.size()));
  for (const Link *link = goal.abstractions; link; link = link->earlier)
    if (const ast::TypeVar *variable = layers.pop_back_val())
      prover.scoped[variable] = link->type;
  return goal;
}

} // namespace hrc::elab
