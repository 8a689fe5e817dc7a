// Closure conversion: turns each lambda and thunk of Core into a closed function of basic blocks.
//
// A function finds its captures as it goes: a variable that it did not bind itself gets a field of
// its closure, and the enclosing function looks that variable up in turn when it allocates one.
// Whatever mentions no such variable is static data: closed functions, and constant constructors.
#include "codegen/closures/ProgramScope.h"
#include "erase/core/CoreWalks.h"

#include "llvm/ADT/Twine.h"

namespace hrc::codegen {
namespace {

using core::Atom;
using core::Expr;
using core::Var;
using llvm::ArrayRef;
using llvm::cast;
using llvm::dyn_cast;
using llvm::isa;
using llvm::SmallVector;
using llvm::StringRef;

using Captures = SmallVector<Var *>;

void defineStatics(ProgramScope &scope, ArrayRef<core::Binding> bindings, StringRef owner);

std::string nameWithin(StringRef owner, StringRef name) {
  return owner.empty() ? name.str() : (owner + "." + name).str();
}

bool mentionsDynamic(ProgramScope &scope, Expr *e) {
  bool found = false;
  core::forEachOperand(e, [&](Var *var) { found = found || scope[var].isDynamic; });
  core::forEachChild(e, [&](Expr *&child) { found = found || mentionsDynamic(scope, child); });
  return found;
}

struct Selection {
  Atom subject;
  const core::Constructor *con;
  size_t field;
};

/// Recognises `case subject of Con .. x .. -> x` on a type with one constructor.
std::optional<Selection> selectionIn(const Expr *e) {
  const auto *bind = dyn_cast<core::Bind>(e);
  const auto *match = dyn_cast<core::Case>(bind != nullptr ? bind->body : e);
  if (match == nullptr || match->alts.size() != 1)
    return {};
  Atom subject = match->scrutinee;
  if (bind != nullptr) {
    if (!isa<core::Eval>(bind->value) || subject != bind->vars.front())
      return {};
    subject = cast<core::Eval>(bind->value)->value;
  }
  const core::Alt &alt = match->alts.front();
  if (alt.con == nullptr || alt.con->type->constructors.size() != 1)
    return {};
  Atom result;
  if (const auto *eval = dyn_cast<core::Eval>(alt.body))
    result = eval->value;
  else if (const auto *ret = dyn_cast<core::Return>(alt.body))
    result = ret->values.front();
  const auto *field = llvm::find(alt.fields, result.var());
  if (field == alt.fields.end())
    return {};
  return Selection{subject, alt.con, static_cast<size_t>(field - alt.fields.begin())};
}

template <class Convert>
Object constructorObject(const Module &module, const core::Construct *e, Convert operandOf) {
  Object object{Object::Constructor, e->con, 0, Operands(e->args.size())};
  for (auto [arg, word] : llvm::zip(e->args, module.forms[e->con].wordOf))
    object.fields[word - 1] = operandOf(arg);
  return object;
}

class FunctionLowering {
public:
  /// `owner` names the top-level definition that the function is part of.
  FunctionLowering(ProgramScope &scope, uint32_t index, StringRef owner)
      : scope(scope), index(index), function(scope.module.functions[index]), owner(owner) {}

  /// Converts a lambda or the right side of a thunk, which `self` names if it is not null.
  /// Gives the variables that its closure must hold, in order.
  Captures run(const Expr *value, const Var *self) {
    const auto *lambda = dyn_cast<core::Lambda>(value);
    if (self != nullptr && scope[self].isDynamic)
      locals[self] = Function::Self;
    Block *entry = start(std::make_unique<Block>());
    std::unique_ptr<Block> body = blockWith(lambda != nullptr ? lambda->params : core::Vars());
    top = body.get();
    if (function.isThunk)
      function.running = addLocal("running", Rep::Value);
    start(std::move(body));
    lower(lambda != nullptr ? lambda->body : value, nullptr);

    current = entry;
    loadCaptures();
    if (function.isThunk)
      add(form::Blackhole{}, {Operand::local(Function::Self)}).results = {function.running};
    jump(top, llvm::to_vector<2>(llvm::map_range(function.params, Operand::local)));
    return captures;
  }

private:
  ProgramScope &scope;
  uint32_t index;
  Function &function;
  StringRef owner;
  llvm::DenseMap<const Var *, Local> locals;
  llvm::DenseMap<const Var *, Block *> labels;
  Captures captures;
  Block *top = nullptr, *current = nullptr;

  //===-- Variables --------------------------------------------------------------------------===//

  Local addLocal(StringRef name, Rep rep) {
    function.locals.push_back({name, rep});
    return function.locals.size() - 1;
  }

  void bind(const Var *var, Operand value) {
    scope[var].isDynamic = value.kind == Operand::Variable;
    if (scope[var].isDynamic)
      locals[var] = value.index;
    else
      scope[var].constant = value;
  }

  Local bindFresh(const Var *var) {
    const Local local = addLocal(var->name, var->rep);
    bind(var, Operand::local(local));
    return local;
  }

  Operand operandOf(Atom atom) {
    Var *var = atom.var();
    if (var == nullptr || !scope[var].isDynamic)
      return scope.constant(atom);
    if (const auto found = locals.find(var); found != locals.end())
      return Operand::local(found->second);
    captures.push_back(var);
    return Operand::local(bindFresh(var));
  }

  template <class Range> Operands operandsOf(const Range &atoms) {
    Operands operands;
    for (const Atom atom : atoms)
      operands.push_back(operandOf(atom));
    return operands;
  }

  void loadCaptures() {
    llvm::sort(captures, [](const Var *left, const Var *right) {
      return std::pair(isRaw(left->rep), left->id) < std::pair(isRaw(right->rep), right->id);
    });
    function.capturedRaws =
        llvm::count_if(captures, [](const Var *var) { return isRaw(var->rep); });
    function.capturedValues = captures.size() - function.capturedRaws;
    for (auto [i, var] : llvm::enumerate(captures))
      load(locals[var], Operand::local(Function::Self), function.closureTag(), 1 + i);
  }

  //===-- Blocks -----------------------------------------------------------------------------===//

  std::unique_ptr<Block> blockWith(core::Vars params) {
    auto block = std::make_unique<Block>();
    for (const Var *param : params)
      block->params.push_back(bindFresh(param));
    return block;
  }

  Block *start(std::unique_ptr<Block> block) {
    block->index = function.blocks.size();
    return current = function.blocks.emplace_back(std::move(block)).get();
  }

  /// The result is valid until the next instruction is added.
  Instruction &add(form::Any form, Operands operands = {}) {
    return current->instructions.emplace_back(std::move(form), std::move(operands));
  }

  Operands yield(Instruction &instruction, core::Reps results) {
    for (const Rep rep : results)
      instruction.results.push_back(addLocal("", rep));
    return llvm::to_vector<2>(llvm::map_range(instruction.results, Operand::local));
  }

  void load(Local result, Operand object, runtime::Word tag, uint32_t word) {
    add(form::Load{tag, word}, {object}).results = {result};
  }

  static void link(Block *from, Block *to) {
    from->successors.push_back(to);
    to->predecessors.push_back(from);
  }

  void jump(Block *target, Operands args) {
    add(form::Jump{}, std::move(args));
    link(current, target);
  }

  //===-- Allocation -------------------------------------------------------------------------===//

  uint32_t declareFunction(const Expr *value, StringRef name) {
    if (const auto *lambda = dyn_cast<core::Lambda>(value))
      return scope.addFunction(nameWithin(owner, name), lambda->params, lambda->results);
    return scope.addFunction(nameWithin(owner, name), {}, Rep::Value);
  }

  Object closureOf(uint32_t code, const Expr *value, const Captures &held) {
    Object object{Object::Closure, nullptr, scope.entryOf(code, dyn_cast<core::Lambda>(value)),
                  operandsOf(held)};
    // A thunk needs room to become an alias.
    if (held.empty() && !isa<core::Lambda>(value)) {
      object.fields.emplace_back();
      scope.module.functions[code].capturedRaws = 1;
    }
    return object;
  }

  /// The object for the right side of a Let. That of a named lambda is declared already.
  Object objectOf(const Expr *value, const Var *var) {
    if (const auto *construct = dyn_cast<core::Construct>(value))
      return constructorObject(scope.module, construct, [&](Atom arg) { return operandOf(arg); });
    const bool isFunction = isa<core::Lambda>(value);
    if (const std::optional<Selection> selection = selectionIn(value)) {
      const uint32_t word = scope.module.forms[selection->con].wordOf[selection->field];
      if (word <= runtime::SelectorCount)
        return {Object::Selector, nullptr, word, {operandOf(selection->subject)}};
    }
    const uint32_t code = isFunction ? scope[var].function : declareFunction(value, var->name);
    return closureOf(code, value, FunctionLowering(scope, code, owner).run(value, var));
  }

  Operand allocate(Object object, StringRef name, Rep rep) {
    const auto isConstant = [](const Operand &field) { return field.kind != Operand::Variable; };
    if (rep == Rep::Value && llvm::all_of(object.fields, isConstant))
      return scope.addStatic(nameWithin(owner, name), std::move(object));
    Instruction &instruction = add(form::Allocate{{std::move(object)}});
    instruction.results = {addLocal(name, rep)};
    return Operand::local(instruction.results.front());
  }

  void declareLambda(const core::Binding &binding) {
    scope[binding.var].lambda = dyn_cast<core::Lambda>(binding.value);
    if (scope[binding.var].lambda != nullptr)
      scope[binding.var].function = declareFunction(binding.value, binding.var->name);
  }

  void let(const core::Binding &binding) {
    const auto [var, value] = binding;
    if (!isa<core::Lambda>(value)) {
      bind(var, allocate(objectOf(value, var), var->name, var->rep));
      return;
    }
    declareLambda(binding);
    const uint32_t code = scope[var].function;
    const Captures held = FunctionLowering(scope, code, owner).run(value, nullptr);
    if (!held.empty())
      bind(var, allocate(closureOf(code, value, held), var->name, Rep::Value));
  }

  void letRec(ArrayRef<core::Binding> bindings) {
    if (llvm::all_of(bindings, [&](const core::Binding &binding) {
          return isAllocation(binding.value) && !mentionsDynamic(scope, binding.value);
        })) {
      defineStatics(scope, bindings, owner);
      return;
    }
    SmallVector<Local, 1> results;
    form::Allocate group;
    for (const core::Binding &binding : bindings) {
      results.push_back(bindFresh(binding.var));
      declareLambda(binding);
    }
    for (const core::Binding &binding : bindings)
      group.objects.push_back(objectOf(binding.value, binding.var));
    add(std::move(group)).results = std::move(results);
  }

  //===-- Calls ------------------------------------------------------------------------------===//

  /// Adds the calls that an application needs. The last has no results yet: it gives their Reps.
  SmallVector<Rep, 1> call(const core::App *e) {
    core::Atoms args = e->args;
    const Var *var = e->callee.var();
    const core::Lambda *known = var != nullptr ? scope[var].lambda : nullptr;
    Operand callee;
    if (known != nullptr && known->params.size() <= args.size()) {
      Operands operands = {scope[var].isDynamic ? operandOf(e->callee) : Operand()};
      operands.append(operandsOf(args.take_front(known->params.size())));
      args = args.drop_front(known->params.size());
      Instruction &direct = add(form::Call{scope[var].function}, std::move(operands));
      if (args.empty())
        return SmallVector<Rep, 1>(known->results);
      callee = yield(direct, Rep::Value).front();
    } else {
      callee = operandOf(e->callee);
    }
    while (true) {
      Operands operands = {callee};
      operands.append(operandsOf(args.take_front(runtime::MaxArity)));
      Instruction &apply = add(form::Apply{}, std::move(operands));
      if (args.size() <= runtime::MaxArity)
        return {args.back().rep() == Rep::World ? Rep::Lazy : Rep::Value};
      args = args.drop_front(runtime::MaxArity);
      callee = yield(apply, Rep::Value).front();
    }
  }

  void tailCall(const core::App *e) {
    call(e);
    Instruction &last = current->instructions.back();
    if (function.isThunk) {
      last.position = Position::Awaited;
      finish(yield(last, Rep::Lazy), nullptr);
      return;
    }
    last.position = Position::Tail;
    // A closed function that calls itself is a loop.
    const auto *direct = last.as<form::Call>();
    if (direct != nullptr && direct->function == index &&
        last.operands.front().kind == Operand::Constant) {
      Operands args(llvm::drop_begin(last.operands));
      current->instructions.pop_back();
      jump(top, std::move(args));
    }
  }

  //===-- Expressions ------------------------------------------------------------------------===//

  bool isEvaluated(Atom atom) {
    const Var *var = atom.var();
    return atom.rep() != Rep::Lazy ||
           (scope[var].constant && scope[var].constant->kind == Operand::Constant);
  }

  static bool isStraight(const Expr *e) {
    return !isa<core::Let, core::Bind, core::Case, core::Join, core::Jump, core::Fail,
                core::Unreachable>(e);
  }

  /// Adds the instructions for an expression that `isStraight`.
  Operands straight(const Expr *e) {
    if (const auto *ret = dyn_cast<core::Return>(e))
      return operandsOf(ret->values);
    if (const auto *eval = dyn_cast<core::Eval>(e)) {
      const Operands value = {operandOf(eval->value)};
      return isEvaluated(eval->value) ? value : yield(add(form::Eval{}, value), Rep::Value);
    }
    if (const auto *app = dyn_cast<core::App>(e)) {
      const SmallVector<Rep, 1> results = call(app);
      return yield(current->instructions.back(), results);
    }
    if (const auto *prim = dyn_cast<core::Prim>(e))
      return yield(add(form::Prim{prim->op}, operandsOf(prim->args)), infoOf(prim->op).results);
    if (const auto *ccall = dyn_cast<core::CCall>(e))
      return yield(add(form::CCall{ccall->function}, operandsOf(ccall->args)),
                   ccall->function->results);
    if (const auto *string = dyn_cast<core::String>(e))
      return yield(add(form::String{string->text}, {operandOf(string->tail)}), Rep::Value);
    if (const auto *construct = dyn_cast<core::Construct>(e))
      return {allocate(objectOf(e, nullptr), construct->con->name, Rep::Value)};
    const uint32_t code = declareFunction(e, "lambda");
    const Captures held = FunctionLowering(scope, code, owner).run(e, nullptr);
    return {allocate(closureOf(code, e, held), "lambda", Rep::Value)};
  }

  /// Hands results to `next`, or to the caller if that is null.
  void finish(Operands results, Block *next) {
    if (next != nullptr)
      jump(next, std::move(results));
    else if (function.isThunk)
      add(form::Update{}, {Operand::local(function.running), results.front()});
    else
      add(form::Return{}, std::move(results));
  }

  /// Says whether control can get past it.
  bool bindResults(const core::Bind *e) {
    if (isStraight(e->value)) {
      const Operands results = straight(e->value);
      for (auto [var, result] : llvm::zip(e->vars, results)) {
        bind(var, result);
        if (result.kind == Operand::Variable && function.locals[result.index].name.empty())
          function.locals[result.index].name = var->name;
      }
      return true;
    }
    std::unique_ptr<Block> rest = blockWith(e->vars);
    lower(e->value, rest.get());
    if (rest->predecessors.empty())
      return false;
    start(std::move(rest));
    return true;
  }

  void branch(const core::Case *e, Block *next) {
    const Operand scrutinee = operandOf(e->scrutinee);
    const bool tests = e->alts.size() + (e->fallback != nullptr ? 1 : 0) > 1;
    Block *head = current;
    if (tests) {
      form::Switch choice;
      for (const core::Alt &alt : e->alts)
        choice.cases.push_back({alt.con, alt.literal});
      add(std::move(choice), {scrutinee});
    }
    const auto enter = [&] {
      if (tests)
        link(head, start(std::make_unique<Block>()));
    };
    for (const core::Alt &alt : e->alts) {
      enter();
      for (auto [i, field] : llvm::enumerate(alt.fields)) {
        const ConstructorForm &form = scope.module.forms[alt.con];
        load(bindFresh(field), scrutinee, form.tag, form.wordOf[i]);
      }
      lower(alt.body, next);
    }
    if (e->fallback != nullptr) {
      enter();
      lower(e->fallback, next);
    }
  }

  /// A point is converted once something jumps to it, so every block is reachable.
  void join(const core::Join *e, Block *next) {
    SmallVector<std::unique_ptr<Block>, 1> waiting;
    for (const core::JoinPoint &point : e->points)
      labels[point.label] = waiting.emplace_back(blockWith(point.params)).get();
    lower(e->body, next);
    for (bool progress = true; std::exchange(progress, false);) {
      for (auto [point, block] : llvm::zip(e->points, waiting)) {
        if (block == nullptr || block->predecessors.empty())
          continue;
        start(std::move(block));
        lower(point.body, next);
        progress = true;
      }
    }
  }

  /// Converts what a run of Let and Bind ends with.
  void lowerLast(const Expr *e, Block *next) {
    if (const auto *match = dyn_cast<core::Case>(e)) {
      branch(match, next);
    } else if (const auto *points = dyn_cast<core::Join>(e)) {
      join(points, next);
    } else if (const auto *go = dyn_cast<core::Jump>(e)) {
      jump(labels[go->label], operandsOf(go->args));
    } else if (const auto *fail = dyn_cast<core::Fail>(e)) {
      add(form::Fail{fail->message});
    } else if (isa<core::Unreachable>(e)) {
      add(form::Unreachable{});
    } else if (const auto *app = dyn_cast<core::App>(e); app != nullptr && next == nullptr) {
      tailCall(app);
    } else if (const auto *eval = dyn_cast<core::Eval>(e); eval != nullptr && next == nullptr) {
      const Operands value = {operandOf(eval->value)};
      if (function.isThunk || isEvaluated(eval->value))
        finish(value, nullptr);
      else
        add(form::Eval{}, value).position = Position::Tail;
    } else {
      finish(straight(e), next);
    }
  }

  void lower(const Expr *e, Block *next) {
    while (true) {
      if (const auto *group = dyn_cast<core::Let>(e)) {
        if (group->recursive)
          letRec(group->bindings);
        else
          let(group->bindings.front());
        e = group->body;
      } else if (const auto *step = dyn_cast<core::Bind>(e)) {
        if (!bindResults(step))
          return;
        e = step->body;
      } else {
        lowerLast(e, next);
        return;
      }
    }
  }
};

bool isLiteralString(const Expr *e) {
  const auto *string = dyn_cast<core::String>(e);
  return string != nullptr && string->tail.var() == nullptr;
}

/// Converts bindings that mention no dynamic variable. `owner` is empty for the globals.
void defineStatics(ProgramScope &scope, ArrayRef<core::Binding> bindings, StringRef owner) {
  Module &module = scope.module;
  for (const auto [var, value] : bindings) {
    ProgramScope::Meaning &meaning = scope[var];
    const std::string name = nameWithin(owner, var->name);
    meaning.lambda = dyn_cast<core::Lambda>(value);
    if (meaning.lambda != nullptr) {
      meaning.function = scope.addFunction(name, meaning.lambda->params, meaning.lambda->results);
    } else if (isa<core::Construct>(value)) {
      meaning.constant = scope.addStatic(name, {});
    } else {
      meaning.function = scope.addFunction(name, {}, Rep::Value);
      const uint32_t entry = scope.entryOf(meaning.function, nullptr);
      meaning.constant = scope.addStatic(name, {Object::Closure, nullptr, entry, {Operand()}});
      module.functions[entry].isTopLevel = true;
      StaticObject &thunk = module.statics.back();
      thunk.isCache = var->trait == core::Trait::Cache;
      thunk.isPermanent = thunk.isCache || isLiteralString(value);
    }
  }
  for (const auto [var, value] : bindings) {
    if (const auto *construct = dyn_cast<core::Construct>(value))
      module.statics[scope.constant(var).index].object =
          constructorObject(module, construct, [&](Atom arg) { return scope.constant(arg); });
    else
      FunctionLowering(scope, scope[var].function, owner.empty() ? var->name : owner)
          .run(value, nullptr);
  }
}

} // namespace

void lowerProgram(Module &module) {
  ProgramScope scope(module);
  defineStatics(scope, module.program.globals, "");
  module.entry = scope.constant(module.program.entry);
}

} // namespace hrc::codegen
