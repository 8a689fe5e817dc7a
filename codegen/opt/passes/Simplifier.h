// The simplifier: one walk that inlines, reduces and folds, and copies what is left.
//
// It reads an input tree under an Env, which says what each input variable stands for, and with a
// Cont, which says what will be done with the result. It writes an output tree with new variables,
// and keeps Facts about those. The input is never changed, so one body can be inlined many times.
//
// A thunk or a function that is used once is not simplified where it is bound. It stays pending,
// travels through calls as an Operand, and is simplified where it is needed, with the Cont found
// there. So a tower of small functions collapses in one walk.
//
// Simplifier.cpp has the rules for bindings and branches, Inline.cpp those for calls, and
// Fuse.cpp those for lists.
#pragma once

#include "codegen/opt/analysis/Occurrences.h"
#include "codegen/opt/analysis/Summary.h"
#include "codegen/opt/passes/Passes.h"

#include <deque>

namespace hrc::opt {

class Simplifier {
public:
  explicit Simplifier(PassContext &context) : context(context), build(context.build) {}

  /// Tells the simplifier what a variable is bound to.
  void publish(Binding binding, bool mayInline);
  void markUsedOnce(const Var *global) { functions[global].isUsedOnce = true; }

  /// Replaces the value of a global.
  void simplify(Expr *&value);

  /// Of the input, which must have been counted before `simplify`.
  Occurrences occurrences;
  /// How much code it may still copy by inlining.
  int64_t fuel = 0;
  /// Whether the global may itself be inlined in several places, if it does not grow much.
  bool staysSmall = false;

private:
  struct Env;

  /// An output atom, or input code that is still pending.
  struct Operand {
    Operand(Atom atom = {}) : atom(atom) {}
    Operand(Expr *code, Env *env, const Var *binder) : code(code), env(env), binder(binder) {}

    Atom atom;
    Expr *code = nullptr;
    Env *env = nullptr;
    const Var *binder = nullptr; ///< Gives it a name, if it needs one.
  };
  using Operands = ArrayRef<Operand>;

  /// One copy of a body. Output variables, which an inlined body may mention, stand for themselves.
  struct Env {
    llvm::DenseMap<const Var *, Operand> values;
    const Env *caller = nullptr;
    const Var *function = nullptr; ///< The one that was inlined to make this copy.
  };

  /// What happens to a result. The list of these is the evaluation context.
  struct Cont {
    enum Kind : uint8_t {
      Yield,   ///< It is the result of the output.
      Suspend, ///< The same, of a thunk, which need not be one if the output is cheap.
      Then,    ///< It is named by `bind`, whose body runs under `env`.
      Apply,   ///< It is applied to `args`.
      Fold,    ///< It is the list of a `foldr` whose other two arguments are `args`.
      Goto,    ///< It is passed to the output join point `label`.
    } kind = Yield;
    const Cont *next = nullptr;
    Operands args = {};
    const Bind *bind = nullptr;
    Env *env = nullptr;
    Var *label = nullptr;
  };

  /// What to simplify next, so that straight code takes no stack. Empty once the output is ended.
  struct Step {
    Expr *code = nullptr;
    Env *env = nullptr;
    const Cont *cont = nullptr;
  };

  /// A run of output under construction.
  struct Output {
    Expr *first = nullptr;
    Expr **hole = &first;
    Expr **last = nullptr;     ///< The place of the latest node.
    unsigned work = 0;         ///< What running it early would waste.
    std::optional<Atom> value; ///< Set instead of ending it, under Cont::Suspend.
  };

  /// What is known of an output variable at the current point.
  struct Facts {
    std::optional<Atom> same; ///< A better atom for it: evaluated, or constant.
    const Constructor *con = nullptr;
    Atoms fields;
    std::optional<Op> box; ///< A Value is this Box of `other`; a raw number's Box is `other`.
    Atom other;
    Var *owner = nullptr;   ///< The scrutinee that it is a field of.
    ArrayRef<Alt> excluded; ///< Alternatives that it did not match.
  };

  struct Function {
    Lambda *lambda = nullptr;
    bool mayInline = false, isUsedOnce = false, neverReturns = false;
    std::optional<Summary> summary = {};
    std::optional<bool> producesList = {};
    Lambda *unfolding = nullptr; ///< A copy whose occurrences are counted.
  };

  /// An input label that is jumped to once, or an output label.
  struct Label {
    const JoinPoint *pending = nullptr;
    Vars inputParams;     ///< Those of them that are dead are not passed.
    JoinPoint small = {}; ///< If it has a body, that replaces each jump.
  };

  PassContext &context;
  Builder build;
  VarMap<Facts> facts;
  llvm::DenseMap<const Var *, Label> labels;
  VarMap<Function> functions;
  SmallVector<std::pair<const Var *, Facts>, 0> trail;
  std::deque<Env> envs;
  llvm::BumpPtrAllocator scratch;
  Output *out = nullptr;
  static const Cont yieldCont, suspendCont;

  // Output and facts.
  void append(Expr *node, Expr **next, unsigned work);
  Step finish(Expr *last);
  void write(Output &output, function_ref<Step()> start);
  Expr *branch(function_ref<Step()> start);
  Facts &assume(const Var *var);
  Atom refine(Atom atom);
  const Cont *push(Cont cont);
  const Cont *applying(Operands args, const Cont *next);
  Operands keep(Operands operands);

  // Operands.
  Operand lookup(Atom atom, Env *env);
  SmallVector<Operand> lookup(Atoms atoms, Env *env);
  Atom place(const Operand &operand);
  SmallVector<Atom> place(Operands operands);
  Atom placeThunk(const Operand &thunk);
  Atom placeConstructor(const Construct *e, Env *env, const Var *binder);
  Atom allocate(Expr *value, const Var *binder);
  Lambda *function(const Lambda *e, Env *env);
  bool isSharedSelection(const Operand &operand);
  void define(const Var *var, const Operand &value, Env *env, bool isUnderLambda = false);
  SmallVector<Var *> rebind(Vars vars, Env *env);

  // Results.
  Step yield(Operands values, const Cont *cont);
  Step emit(Expr *e, Reps results, const Cont *cont, bool returns = true);
  SmallVector<Var *> nameResults(Expr *e, Reps results, const Cont *cont);
  const Cont *shareable(const Cont *cont);

  // One rule for each form.
  Step step(Expr *e, Env *env, const Cont *cont);
  Step evaluate(const Operand &value, const Cont *cont);
  Step primitive(Op op, Atoms args, const Cont *cont);
  Step bind(const Bind *e, Env *env, const Cont *cont);
  void letRec(const Let *e, Env *env);
  Step caseOf(const Case *e, Env *env, const Cont *cont);
  std::optional<Step> knownCase(const Case *e, Atom scrutinee, Env *env, const Cont *cont);
  void enter(Alt &alt, Atom scrutinee, Env *env);
  Step join(const Join *e, Env *env, const Cont *cont);
  Var *joinPoint(const Var *name, Vars params, Step body);
  SmallVector<Var *> liveParams(Vars params, Env *env);
  Step jump(Var *label, Operands args);

  // Calls.
  Step call(const Operand &callee, Operands args, const Cont *cont);
  Step callKnown(Var *callee, Operands args, const Cont *cont);
  Step beta(const Lambda *e, Env *env, Operands args, const Cont *cont);
  Step partial(Var *callee, Operands args, const Cont *cont);
  Step unfold(Var *callee, Operands args, const Env *caller, const Cont *cont);
  const Summary &summaryOf(const Var *function);
  bool isFunction(const Operand &operand);
  unsigned benefit(const Operand &arg, ParamUse use);
  unsigned benefit(const Summary &summary, const Cont *cont);
  bool shouldInline(const Var *callee, Operands args, const Cont *cont);
  const Env *site = nullptr; ///< The copy that the current call is in.

  // Lists.
  std::optional<Step> fuse(Var *callee, Operands args, const Cont *cont);
  std::optional<Step> fuseFold(Operands args, const Cont *cont);
  Step fold(Atom list, const Cont *cont);
  Var *fusibleForm(const Var *function);
  bool producesList(const Var *function, size_t argCount);
  bool producesList(Expr *e, Env *env, unsigned steps);
  bool isProducer(const Operand &operand);
  bool isCons(const Operand &operand);
};

/// If `binding` only allocates and then yields an allocation, makes that its value and appends
/// the rest to `floated`. The caller must put them all in one recursive scope.
void floatLets(Binding &binding, std::vector<Binding> &floated);

} // namespace hrc::opt
