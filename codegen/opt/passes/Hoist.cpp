// Makes static data of the functions, constructors and short strings that mention no local, so that
// they are allocated once. Other thunks stay where they are: sharing one that yields a long list
// could keep alive what the source lets go.
#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

namespace {

constexpr size_t MaxStringLength = 256;

class Hoister {
public:
  explicit Hoister(Builder build) : build(build) {}

  void run() {
    for (Binding &global : build.program.globals) {
      parent = global.var;
      inside(global.value);
    }
    llvm::append_range(build.program.globals, hoisted);
  }

private:
  static constexpr unsigned Nothing = ~0U;

  Builder build;
  const Var *parent = nullptr;
  std::vector<Binding> hoisted;
  /// Binders are numbered as they are met, so a part is closed if it uses none from before it.
  VarMap<unsigned> numbers;
  unsigned next = 0;

  static bool isConstant(const Expr *e) {
    const auto *string = dyn_cast<String>(e);
    return isAllocation(e) || (string && string->text.size() <= MaxStringLength);
  }

  void hoist(const Binding &binding) {
    makeGlobal(build, binding.var, parent);
    hoisted.push_back(binding);
  }

  /// These give the lowest number of a local that is used.
  unsigned inside(Expr *&e) {
    if (isa<Let>(e))
      return let(e);
    unsigned lowest = Nothing;
    forEachBinder(e, [&](Var *var) { numbers[var] = next++; });
    forEachOperand(e, [&](Var *var) {
      if (!var->isGlobal)
        lowest = std::min(lowest, numbers[var]);
    });
    forEachChild(e, [&](Expr *&child) { lowest = std::min(lowest, walk(child)); });
    return lowest;
  }

  unsigned walk(Expr *&e) {
    unsigned start = next, lowest = inside(e);
    if (!isAllocation(e) || lowest < start)
      return lowest;
    Var *constant = build.var(isa<Lambda>(e) ? "f" : "c", Rep::Value);
    hoist({constant, std::exchange(e, build.ret(Atom(constant)))});
    return Nothing;
  }

  unsigned let(Expr *&e) {
    auto *let = cast<Let>(e);
    unsigned start = next, lowest = Nothing;
    for (const Binding &binding : let->bindings)
      numbers[binding.var] = next++;
    for (Binding &binding : let->bindings)
      lowest = std::min(lowest, inside(binding.value));
    if (lowest < start ||
        !llvm::all_of(let->bindings, [](Binding b) { return isConstant(b.value); }))
      return std::min(lowest, walk(let->body));
    for (const Binding &binding : let->bindings)
      hoist(binding);
    e = let->body;
    return inside(e);
  }
};

} // namespace

void hoistConstants(PassContext &context) { Hoister(context.build).run(); }

} // namespace hrc::opt
