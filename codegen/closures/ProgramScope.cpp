// Makes static objects on demand, and the entries through which long functions are called.
#include "codegen/closures/ProgramScope.h"

#include "llvm/ADT/Twine.h"

namespace hrc::codegen {

using core::Atom;

Operand ProgramScope::constant(Atom atom) {
  const core::Var *var = atom.var();
  if (var == nullptr)
    return Representation::needsBox(atom) ? box(atom) : Operand::of(atom);
  Meaning &meaning = (*this)[var];
  if (meaning.constant)
    return *meaning.constant;
  const uint32_t entry = entryOf(meaning.function, meaning.lambda);
  return meaning.constant.emplace(
      addStatic(module.functions[meaning.function].name, {Object::Closure, nullptr, entry, {}}));
}

Operand ProgramScope::box(Atom number) {
  const bool isInt = number.kind() != Atom::Double;
  const Atom raw = isInt ? Atom::rawInt(number.intValue()) : Atom::rawDouble(number.doubleValue());
  auto [place, isNew] = boxes.try_emplace({number.kind(), module.forms.wordOf(raw)});
  if (isNew)
    place->second =
        addStatic("number", {isInt ? Object::Int : Object::Double, nullptr, 0, {Operand::of(raw)}});
  return place->second;
}

Operand ProgramScope::addStatic(std::string name, Object object) {
  module.statics.push_back({.name = std::move(name), .object = std::move(object)});
  return Operand::object(module.statics.size() - 1);
}

uint32_t ProgramScope::addFunction(std::string name, core::Vars params, core::Reps results) {
  Function &function = module.functions.emplace_back();
  function.name = std::move(name);
  function.isThunk = params.empty();
  function.results.assign(results.begin(), results.end());
  function.locals.push_back({"self", Rep::Value});
  for (const core::Var *param : params) {
    function.params.push_back(function.locals.size());
    function.locals.push_back({param->name, param->rep});
  }
  return module.functions.size() - 1;
}

uint32_t ProgramScope::entryOf(uint32_t function, const core::Lambda *lambda) {
  module.functions[function].hasClosure = true;
  if (lambda == nullptr || lambda->params.size() <= runtime::MaxArity || !lambda->isOrdinary())
    return function;
  return addCollector(function, 0);
}

/// A function that takes the next arguments of `target`, of which its closure holds `held` after
/// the closure of the target. It calls the target if they are the last, and else makes the next.
uint32_t ProgramScope::addCollector(uint32_t target, uint32_t held) {
  const Function &callee = module.functions[target];
  const uint32_t index = addFunction(callee.name + ".from" + std::to_string(held), {}, Rep::Value);
  Function &function = module.functions[index];
  function.isThunk = false;
  function.hasClosure = true;
  function.capturedValues = held == 0 ? callee.capturedValues : 1 + held;
  function.capturedRaws = held == 0 ? callee.capturedRaws : 0;
  const auto addLocal = [&] {
    function.locals.push_back({"x", Rep::Lazy});
    return static_cast<Local>(function.locals.size() - 1);
  };
  while (function.params.size() < std::min<size_t>(runtime::MaxArity, callee.params.size() - held))
    function.params.push_back(addLocal());

  std::vector<Instruction> &code =
      function.blocks.emplace_back(std::make_unique<Block>())->instructions;
  Operands gathered;
  if (held == 0)
    gathered.push_back(Operand::local(Function::Self));
  for (uint32_t word = 1; held != 0 && word <= 1 + held; ++word) {
    const Local field = addLocal();
    code.push_back(
        {form::Load{function.closureTag(), word}, {Operand::local(Function::Self)}, {field}});
    gathered.push_back(Operand::local(field));
  }
  llvm::append_range(gathered, llvm::map_range(function.params, Operand::local));

  if (gathered.size() == 1 + callee.params.size()) {
    code.push_back({.form = form::Call{target}, .operands = gathered, .position = Position::Tail});
    return index;
  }
  const Local closure = addLocal();
  const Object next{Object::Closure, nullptr, addCollector(target, gathered.size() - 1), gathered};
  code.push_back({.form = form::Allocate{{next}}, .results = {closure}});
  code.push_back({form::Return{}, {Operand::local(closure)}});
  return index;
}

} // namespace hrc::codegen
