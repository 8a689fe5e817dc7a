// Copies a function for a call that passes it a known function or a known dictionary:
//
//   map g xs     becomes     let go ys = case ys of { [] -> []; y : r -> g y : go r } in go xs
//
// It does for recursive and large functions what inlining does for small ones. The copy is a shared
// global if all that it fixes is global, and otherwise stands at the call and captures the rest.
//
// A parameter is fixed only if recursive calls pass it along unchanged, so a group of functions has
// finitely many copies for one call. All copies are paid for from the program's allowance of
// growth.
#include "codegen/opt/analysis/CallGraph.h"
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

namespace hrc::opt {

namespace {

constexpr unsigned MaxSize = 2500;
/// A function up to this size has all its unchanging arguments fixed, if its copy is local.
constexpr unsigned SmallSize = 60;
constexpr unsigned MaxNesting = 12;

/// For each parameter the argument that replaces it, or the world to keep it.
using Fixed = SmallVector<Atom, 4>;

bool isKept(Atom fixed) { return fixed.kind() == Atom::World; }
bool isClosed(Atom atom) { return !atom.var() || atom.var()->isGlobal; }

/// Finds the parameters that are worth fixing, and those that can be.
class Survey {
public:
  explicit Survey(Program &program) : callables(program) {
    Graph references = referencesOf(program);
    for (const Component &component : reachableGlobals(program, references)) {
      ++groupCount;
      for (unsigned node : component.nodes)
        groups[program.globals[node].var] = groupCount;
    }
    for (const Binding &global : program.globals)
      enter(global);
  }

  Callables callables;
  Implications isInspected; ///< It is called or taken apart, here or in a callee.
  Implications varies;      ///< A recursive call passes something new for it.
  VarMap<bool> isReplaced;  ///< A recursive call passes anything but itself for it.
  VarMap<unsigned> groups;
  llvm::DenseSet<const Expr *> recursiveCalls;

private:
  unsigned groupCount = 0;
  llvm::DenseMap<unsigned, const Var *> open; ///< The member of each group that we are inside.
  VarMap<const Var *> owners;                 ///< Of parameters.
  VarMap<const Var *> aliases;                ///< Of evaluated variables.

  void enter(const Binding &binding) {
    if (auto *lambda = dyn_cast<Lambda>(binding.value))
      for (const Var *param : lambda->params)
        owners[param] = binding.var;
    unsigned group = groups[binding.var];
    open[group] = binding.var;
    walk(binding.value);
    open.erase(group);
  }

  void call(const App *e) {
    if (Var *callee = e->callee.var())
      isInspected.set(callee);
    Callable *callee = callables.named(e->callee.var());
    if (!callee)
      return;
    const Var *caller = open.lookup(groups[callee->name]);
    if (caller)
      recursiveCalls.insert(e);
    for (auto [arg, param] : llvm::zip(e->args, callee->params())) {
      const Var *source = arg.var() && aliases[arg.var()] ? aliases[arg.var()] : arg.var();
      if (source)
        isInspected.add(param, source);
      if (!caller || source == param)
        continue;
      isReplaced[param] = true;
      if (source && owners[source] == caller)
        varies.add(source, param);
      else if (!isClosed(arg))
        varies.set(param);
    }
  }

  void walk(Expr *e) {
    if (auto *let = dyn_cast<Let>(e)) {
      ++groupCount;
      for (const Binding &binding : let->bindings)
        groups[binding.var] = groupCount;
      for (const Binding &binding : let->bindings)
        enter(binding);
      return walk(let->body);
    }
    if (auto *bind = dyn_cast<Bind>(e); bind && isa<Eval>(bind->value)) {
      if (Var *source = cast<Eval>(bind->value)->value.var()) {
        isInspected.add(bind->vars.front(), source);
        aliases[bind->vars.front()] = source;
      }
    } else if (auto *match = dyn_cast<Case>(e); match && match->scrutinee.var()) {
      isInspected.set(match->scrutinee.var());
    } else if (auto *app = dyn_cast<App>(e)) {
      call(app);
    }
    forEachChild(e, [&](Expr *child) { walk(child); });
  }
};

class Specialiser {
public:
  explicit Specialiser(PassContext &context)
      : context(context), build(context.build), survey(context.program) {}

  /// Copies are made from the functions as they were, so calls are changed only at the end.
  void run() {
    for (Binding &global : context.program.globals)
      walk(global.value);
    for (auto [place, replacement] : replacements)
      *place = replacement;
    llvm::append_range(context.program.globals, newGlobals);
  }

private:
  using Key = std::pair<const Var *, SmallVector<std::pair<int, int64_t>, 4>>;

  /// The copies that one call gives rise to.
  struct Family {
    std::map<Key, Var *> known;
    std::vector<Binding> members;
    Fixed inScope;
  };

  PassContext &context;
  Builder build;
  Survey survey;
  std::map<Key, Var *> globalCopies;
  llvm::DenseMap<const Constructor *, Var *> constructors;
  std::vector<Binding> newGlobals;
  std::vector<std::pair<Expr **, Expr *>> replacements;
  VarMap<Expr *> copiedValues;
  VarMap<unsigned> sizes;

  Expr *valueOf(Atom atom) {
    Expr *value = survey.callables.definitionOf(atom);
    return value || !atom.var() ? value : copiedValues[atom.var()];
  }

  /// Whether the atom is a function, or a record that holds one.
  bool isKnownCode(Atom atom, unsigned depth = 3) {
    Expr *value = valueOf(atom);
    auto *record = dyn_cast_or_null<Construct>(value);
    if (!record)
      return value && isa<Lambda>(value);
    return depth > 0 && record->con->type->constructors.size() == 1 &&
           llvm::any_of(record->args, [&](Atom field) { return isKnownCode(field, depth - 1); });
  }

  /// One global stands for all the functions that only apply some constructor, so that the many
  /// `foldr (:)` that fusion leaves share a copy.
  Atom canonical(Atom function) {
    const Constructor *con = constructorOf(valueOf(function));
    if (!con)
      return function;
    Var *&global = constructors[con];
    if (!global) {
      global = build.global(con->name);
      global->rep = Rep::Value;
      newGlobals.push_back({global, copiedValues[global] = clone(build, valueOf(function))});
    }
    return global;
  }

  unsigned sizeOfFunction(const Callable &function) {
    unsigned &size = sizes[function.name];
    return size != 0 ? size : size = sizeOf(function.lambda);
  }

  /// Which arguments to fix. Empty if a copy would not pay.
  Fixed choose(const Callable &callee, Atoms args) {
    Vars params = callee.params();
    Fixed fixed(params.size(), Atom::world());
    for (auto [arg, param, choice] : llvm::zip(args, params, fixed))
      if (survey.isInspected.holds(param) && !survey.varies.holds(param) && isKnownCode(arg))
        choice = canonical(arg);
    if (llvm::all_of(fixed, isKept) || sizeOfFunction(callee) > MaxSize ||
        context.growthLeft < sizeOfFunction(callee))
      return {};
    if (sizeOfFunction(callee) <= SmallSize && !llvm::all_of(fixed, isClosed))
      for (auto [arg, param, choice] : llvm::zip(args, params, fixed))
        if (!survey.isReplaced[param] && isKept(choice))
          choice = arg;
    // A function needs a parameter.
    if (llvm::none_of(fixed, isKept))
      fixed.back() = Atom::world();
    return fixed.size() > 1 ? fixed : Fixed();
  }

  static Key keyOf(const Var *function, const Fixed &fixed) {
    Key key{function, {}};
    for (Atom atom : fixed)
      key.second.emplace_back(atom.kind(), atom.intValue());
    return key;
  }

  Expr *callOf(Var *copy, Atoms args, const Fixed &fixed) {
    SmallVector<Atom> rest;
    for (auto [index, arg] : llvm::enumerate(args))
      if (index >= fixed.size() || isKept(fixed[index]))
        rest.push_back(arg);
    return build.app(copy, rest);
  }

  Lambda *copyOf(const Lambda *original, const Fixed &fixed) {
    llvm::DenseMap<const Var *, Atom> renamed;
    SmallVector<Var *> params;
    for (auto [param, arg] : llvm::zip(original->params, fixed))
      renamed[param] = isKept(arg) ? params.emplace_back(build.varLike(param, param->rep)) : arg;
    Expr *body = clone(build, original->body, renamed);
    // A fixed argument that is a Value already is passed on under its own name.
    renamed.clear();
    forEachNode(body, [&](Expr *e) {
      renameOperands(e, [&](Var *var) { return renamed.lookup_or(var, var); });
      auto *bind = dyn_cast<Bind>(e);
      auto *eval = bind ? dyn_cast<Eval>(bind->value) : nullptr;
      if (eval && eval->value.rep() == Rep::Value)
        renamed[bind->vars.front()] = eval->value;
      if (auto *let = dyn_cast<Let>(e))
        for (const Binding &binding : let->bindings)
          copiedValues[binding.var] = binding.value;
    });
    return build.lambda(params, original->results, body);
  }

  /// The copy of `callee` for `fixed`. A local one joins the family.
  Var *member(const Callable &callee, const Fixed &fixed, Family &family, unsigned nesting) {
    bool isGlobal = callee.name->isGlobal && llvm::all_of(fixed, isClosed);
    Var *&known = (isGlobal ? globalCopies : family.known)[keyOf(callee.name, fixed)];
    if (known)
      return known;
    Var *copy = known = build.varLike(callee.name, Rep::Value);
    copy->isGlobal = isGlobal;
    context.growthLeft -= sizeOfFunction(callee);

    Lambda *lambda = copyOf(callee.lambda, fixed);
    (isGlobal ? newGlobals : family.members).push_back({copy, lambda});
    Family closed;
    redirect(lambda->body, {&callee, &fixed, copy}, isGlobal ? closed : family, nesting);
    return copy;
  }

  /// The function that a copy was made from, and how.
  struct Origin {
    const Callable *function;
    const Fixed *fixed;
    Var *copy;
  };

  const Callable *saturatedCallee(const Expr *e) {
    const auto *app = dyn_cast<App>(e);
    const Callable *callee = app ? survey.callables.named(app->callee.var()) : nullptr;
    return callee && app->args.size() >= callee->params().size() ? callee : nullptr;
  }

  /// Points the calls in a new copy at copies too.
  void redirect(Expr *&e, const Origin &origin, Family &family, unsigned nesting) {
    const Callable *callee = saturatedCallee(e);
    if (!callee)
      return forEachChild(e, [&](Expr *&child) { redirect(child, origin, family, nesting); });
    if (survey.groups[callee->name] != survey.groups[origin.function->name]) {
      if (Expr *call = specialised(cast<App>(e), *callee, nesting + 1))
        e = call;
      return;
    }

    Atoms args = cast<App>(e)->args;
    auto agrees = [](auto pair) {
      return isKept(std::get<0>(pair)) || std::get<0>(pair) == std::get<1>(pair);
    };
    if (callee == origin.function && llvm::all_of(llvm::zip(*origin.fixed, args), agrees)) {
      e = callOf(origin.copy, args, *origin.fixed);
      return;
    }
    Fixed fixed = choose(*callee, args);
    for (Atom &atom : fixed)
      if (!isClosed(atom) && !llvm::is_contained(family.inScope, atom))
        atom = Atom::world();
    if (!llvm::all_of(fixed, isKept))
      e = callOf(member(*callee, fixed, family, nesting), args, fixed);
  }

  /// What to replace the call by, or null.
  Expr *specialised(const App *e, const Callable &callee, unsigned nesting) {
    Family family{.known = {}, .members = {}, .inScope = choose(callee, e->args)};
    if (llvm::all_of(family.inScope, isKept) || nesting > MaxNesting)
      return nullptr;
    Expr *call = callOf(member(callee, family.inScope, family, nesting), e->args, family.inScope);
    return family.members.empty() ? call : build.letRec(family.members, call);
  }

  void walk(Expr *&e) {
    const Callable *callee = saturatedCallee(e);
    if (!callee)
      return forEachChild(e, [&](Expr *&child) { walk(child); });
    // Copying a function into itself would only unroll it.
    if (survey.recursiveCalls.contains(e) && !isClosedCall(*callee, cast<App>(e)->args))
      return;
    if (Expr *call = specialised(cast<App>(e), *callee, 0))
      replacements.emplace_back(&e, call);
  }

  bool isClosedCall(const Callable &callee, Atoms args) {
    return callee.name->isGlobal && llvm::all_of(choose(callee, args), isClosed);
  }
};

} // namespace

void specialise(PassContext &context) { Specialiser(context).run(); }

} // namespace hrc::opt
