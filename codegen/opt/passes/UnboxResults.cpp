// Returns numbers raw, and small data as its tag and fields, from functions that do not escape:
//
//   parse s = ... Just (x, rest)     becomes, in two runs,     parse s = ... return 1, x, rest
//
// The callers pack the result again, and the simplifier cancels that wherever it is matched.
//
// Tail calls keep taking no stack. What is known of a result flows from callee to caller along
// them, so functions that tail-call each other in a cycle get the same convention, and one that
// can reach an unknown tail call keeps the ordinary one. A call that stops being a tail call is
// therefore on no cycle.
#include "codegen/opt/analysis/Callables.h"
#include "codegen/opt/passes/Packing.h"
#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/SetVector.h"

namespace hrc::opt {

namespace {

constexpr size_t MaxResults = 6;

/// What the paths through a function yield as one of its results.
struct Result {
  Packing packing = {};   ///< Some path builds it so.
  bool isOpaque = false;  ///< Some path yields a value that it did not build.
  bool isPadded = false;  ///< Some path yields padding.
  bool isBlocked = false; ///< Some path yields what cannot be unpacked.
  bool isRefined = false; ///< Some path need not have the type that another shows.

  bool operator==(const Result &) const = default;

  void merge(const Result &other) {
    isBlocked |= other.isBlocked || (packing && other.packing && packing != other.packing);
    packing = packing ? packing : other.packing;
    isOpaque |= other.isOpaque;
    isPadded |= other.isPadded;
    isRefined |= other.isRefined;
  }

  /// Opening a record that exists already would only make the caller build it anew.
  bool mayUnpack() const {
    return packing && !isBlocked && (!isOpaque || (packing.box && !isPadded && !isRefined));
  }
};

using Plan = SmallVector<Packing, 1>;

class Analysis {
public:
  explicit Analysis(PassContext &context) : callables(context.program), padding(context.padding) {
    for (const Binding &global : context.program.globals) {
      bool refines = false;
      forEachNode(global.value, [&](Expr *e) { refines |= refinesTypes(e); });
      forEachNode(global.value, [&](Expr *e) { survey(e, refines); });
    }
    for (const Binding &global : context.program.globals)
      forEachNode(global.value, [&](Expr *e) { findRecursion(e); });
    llvm::SetVector<const Var *> pending;
    for (const Callable &callable : callables)
      if (callable.lambda) {
        summarise(callable);
        pending.insert(callable.name);
      }
    while (!pending.empty()) {
      const Function &callee = functions[pending.pop_back_val()];
      for (const Var *caller : callee.tailCallers)
        if (mergeInto(functions[caller].results, callee.results))
          pending.insert(caller);
    }
    for (auto [var, callee] : named)
      if (info[var].opened)
        isMatched.set(callee);
  }

  Callables callables;

  /// Empty if nothing is to change.
  Plan planFor(const Callable &function) {
    Plan plan;
    size_t count = 0;
    for (const Result &result : functions[function.name].results) {
      bool pays =
          result.mayUnpack() && (result.packing.box || paysForData(function, result.packing));
      plan.push_back(pays ? result.packing : Packing());
      count += pays ? result.packing.parts().size() : 1;
    }
    bool changes = llvm::any_of(plan, [](const Packing &packing) { return bool(packing); });
    return changes && count <= MaxResults ? plan : Plan();
  }

  /// Whether the function never yields anything but padding as this result.
  bool yieldsOnlyPadding(const Callable &function, size_t index) {
    const Result &result = functions[function.name].results[index];
    return result.isPadded && !result.packing && !result.isOpaque;
  }

private:
  struct Function {
    SmallVector<Result, 1> results;
    SmallVector<const Var *, 1> tailCallers;
  };

  struct Info {
    Packing opened;
    bool isAtHand = false;       ///< It is a local that surely has the type it is opened at.
    const Var *source = nullptr; ///< The variable that it is the value of.
  };

  const Constructor *padding;
  VarMap<Function> functions;
  VarMap<Info> info;
  std::vector<std::pair<const Var *, const Var *>> named; ///< A result, and the function it is of.
  Implications isMatched; ///< Some caller takes a result of the function apart at once.

  /// A node of a tree is mostly stored in another, so it has to be made anyway.
  llvm::DenseSet<const DataType *> recursiveTypes;

  void findRecursion(const Expr *e) {
    auto holds = [&](const Constructor *con, Atom field) {
      Expr *value = callables.definitionOf(field);
      if ((value && Packing::madeBy(value).type == con->type) ||
          (field.var() && info[field.var()].opened.type == con->type))
        recursiveTypes.insert(con->type);
    };
    if (const auto *data = dyn_cast<Construct>(e); data && data->con->type->shape != Shape::Tuple)
      for (Atom field : data->args)
        holds(data->con, field);
  }

  bool paysForData(const Callable &function, Packing packing) {
    const DataType *type = packing.type;
    bool hasFields = packing.parts().size() > (packing.isSum() ? 1 : 0);
    return hasFields && type->shape != Shape::List && !recursiveTypes.contains(type) &&
           isMatched.holds(function.name);
  }

  static bool mergeInto(SmallVector<Result, 1> &results, const SmallVector<Result, 1> &more) {
    SmallVector<Result, 1> before = results;
    for (auto [result, other] : llvm::zip(results, more))
      result.merge(other);
    return results != before;
  }

  void survey(Expr *e, bool isNearRefinement) {
    if (Packing packing = Packing::openedBy(e))
      forEachOperand(e, [&](const Var *var) {
        for (; var; var = info[var].source) {
          info[var].opened = packing;
          info[var].isAtHand = !isNearRefinement && !var->isGlobal;
        }
      });
    auto *bind = dyn_cast<Bind>(e);
    if (!bind)
      return;
    forEachTail(bind->value, [&](Expr *tail) {
      if (auto *eval = dyn_cast<Eval>(tail); eval && tail == bind->value)
        info[bind->vars.front()].source = eval->value.var();
      if (const Callable *callee = callables.calledBy(tail); callee && callee->lambda)
        for (const Var *var : bind->vars)
          named.emplace_back(var, callee->name);
    });
  }

  Result ofValue(Atom value) {
    if (value == Atom::nullary(padding))
      return {.isPadded = true};
    Return constant;
    constant.values = value;
    Expr *definition = value.var() ? callables.definitionOf(value) : &constant;
    if (Packing made = definition ? Packing::madeBy(definition) : Packing())
      return {made};
    if (Var *var = value.var(); var && info[var].isAtHand && info[var].opened.type)
      return {info[var].opened};
    return {.isOpaque = true};
  }

  void summarise(const Callable &function) {
    auto &results = functions[function.name].results;
    results.assign(function.lambda->results.size(),
                   {.isBlocked = function.escapes, .isRefined = function.refinesTypes});
    for (auto [result, rep] : llvm::zip(results, function.lambda->results))
      result.isBlocked |= rep != Rep::Value;

    forEachTail(function.body(), [&](Expr *tail) {
      if (isa<Jump, Fail, Unreachable>(tail))
        return;
      if (auto *ret = dyn_cast<Return>(tail)) {
        for (auto [result, value] : llvm::zip(results, ret->values))
          result.merge(ofValue(value));
      } else if (const Callable *callee = callables.calledBy(tail)) {
        functions[callee->name].tailCallers.push_back(function.name);
        isMatched.add(function.name, callee->name);
      } else if (!results.empty()) {
        Packing made = Packing::madeBy(tail);
        results.front().merge({made, /*isOpaque=*/!made, false, /*isBlocked=*/isa<App>(tail)});
      }
    });
  }
};

class Rewriter {
public:
  explicit Rewriter(PassContext &context)
      : context(context), build(context.build), analysis(context) {}

  void run() {
    std::vector<const Callable *> changed;
    for (const Callable &callable : analysis.callables)
      if (callable.lambda && !(plans[callable.name] = analysis.planFor(callable)).empty())
        changed.push_back(&callable);

    // A tail call between two functions with one plan stays as it is. The other tails are unpacked
    // after the calls have been changed, since some of them are calls.
    std::vector<Tail> tails;
    llvm::DenseSet<const Expr *> kept;
    for (const Callable *function : changed)
      forEachTail(function->body(), [&](Expr *&tail) {
        const Callable *callee = analysis.callables.calledBy(tail);
        if (callee && callee->lambda && plans[callee->name] == plans[function->name])
          kept.insert(tail);
        else if (!isa<Jump, Fail, Unreachable>(tail))
          tails.push_back({&tail, function, callee});
      });
    for (const Callable *function : changed)
      for (Expr **call : function->calls)
        if (!kept.contains(*call))
          *call = packed(*call, *function);
    for (const Tail &tail : tails)
      *tail.place = unpacked(tail);
    for (const Callable *function : changed)
      function->lambda->results = build.copy<Rep>(partsOf(*function));
  }

private:
  struct Tail {
    Expr **place;
    const Callable *function, *callee;
  };

  PassContext &context;
  Builder build;
  Analysis analysis;
  VarMap<Plan> plans;

  Atom padding() {
    if (!context.padding) {
      Constructor con;
      con.name = "Padding";
      context.padding = build.dataType(con.name, Shape::Plain, con)->constructors.front();
    }
    return Atom::nullary(context.padding);
  }

  SmallVector<Rep> partsOf(const Callable &function) {
    SmallVector<Rep> parts;
    for (auto [packing, rep] : llvm::zip(plans[function.name], function.lambda->results))
      llvm::append_range(parts, packing ? packing.parts() : SmallVector<Rep>{rep});
    return parts;
  }

  Expr *packed(Expr *call, const Callable &callee) {
    Block block(build.program);
    SmallVector<Var *> parts = varsFor(build, partsOf(callee), "r");
    block.bind(parts, call);
    SmallVector<Atom> all = atomsOf(parts), values;
    Atoms rest = all;
    for (const Packing &packing : plans[callee.name]) {
      size_t count = packing ? packing.parts().size() : 1;
      values.push_back(packing ? block.run(packing.pack(build, rest.take_front(count))) : rest[0]);
      rest = rest.drop_front(count);
    }
    return block.finish(build.ret(values));
  }

  Expr *unpacked(const Tail &tail) {
    Block block(build.program);
    SmallVector<Var *> whole = varsFor(build, tail.function->lambda->results, "r");
    block.bind(whole, *tail.place);
    auto *ret = dyn_cast<Return>(*tail.place);
    SmallVector<Atom> values;
    for (auto [index, packing] : llvm::enumerate(plans[tail.function->name])) {
      bool isPadding = ret ? ret->values[index] == Atom::nullary(context.padding)
                           : tail.callee && analysis.yieldsOnlyPadding(*tail.callee, index);
      if (!packing) {
        values.push_back(whole[index]);
      } else if (isPadding) {
        llvm::append_range(values, packing.padded(padding()));
      } else {
        SmallVector<Var *> parts = varsFor(build, packing.parts(), "r");
        block.bind(parts,
                   packing.unpack(build, whole[index], packing.isSum() ? padding() : Atom()));
        llvm::append_range(values, parts);
      }
    }
    return block.finish(build.ret(values));
  }
};

} // namespace

void unboxResults(PassContext &context) { Rewriter(context).run(); }

} // namespace hrc::opt
