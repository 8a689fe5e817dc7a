// The built-in operations that normalisation performs: arithmetic, comparison and the control
// forms. Any other call, such as of `error` or an action, stays in the normal form as it is.
#include "elab/fomega/reduce/Reducer.h"

#include "elab/fomega/reduce/Arithmetic.h"
#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::reduce {

const Value *Reducer::truth(bool holds) { return wired(holds ? wired::True : wired::False); }

const Value *Reducer::callPrimitive(llvm::StringRef name, llvm::ArrayRef<Thunk *> operands) {
  llvm::SmallVector<Literal, 2> literals;
  for (Thunk *operand : operands) {
    const Value *value = force(operand);
    if (value->form != Value::Form::Literal)
      return nullptr;
    literals.push_back(value->literal);
  }
  Outcome outcome = calculate(name, literals, program);
  if (const auto *holds = std::get_if<bool>(&outcome))
    return truth(*holds);
  const auto *literal = std::get_if<Literal>(&outcome);
  return literal ? valueOf(*literal) : nullptr;
}

std::optional<std::partial_ordering> Reducer::compare(Thunk *left, Thunk *right) {
  auto level = descend();
  Call a(force(left)), b(force(right));
  if (a.head->form == Value::Form::Literal && b.head->form == Value::Form::Literal) {
    const Literal &x = a.head->literal, &y = b.head->literal;
    if (!x.digits.empty() || !y.digits.empty())
      return std::nullopt;
    return x.kind == Literal::Kind::Double ? x.real <=> y.real : x.integer <=> y.integer;
  }
  const fw::Constructor *x = a.head->constructor, *y = b.head->constructor;
  if (!x || !y || x->owner != y->owner || a.arguments.size() < x->arity)
    return std::nullopt;
  // The library's other types go by their instances: a map by its contents, and not by its tree.
  if (x->owner->module->isLibrary && x->owner->module->name != wired::Module)
    return std::nullopt;
  if (x != y)
    return x->tag <=> y->tag;
  for (auto [first, second] : llvm::zip(a.arguments, b.arguments))
    if (auto order = compare(first, second); !order || std::is_neq(*order))
      return order;
  return std::partial_ordering::equivalent;
}

/// Erasure chooses the code of a structural operation by the type. Here the operands tell it.
const Value *Reducer::callStructural(llvm::StringRef operation, llvm::ArrayRef<Thunk *> operands) {
  if (operation != "equal" && operation != "compare")
    return nullptr;
  auto order = compare(operands.front(), operands.back());
  if (!order)
    return nullptr;
  if (operation == "equal")
    return truth(std::is_eq(*order));
  return wired(std::is_lt(*order) ? "LT" : std::is_eq(*order) ? "EQ" : "GT");
}

static size_t arityOf(const fw::Type *type) {
  if (type->form == fw::Type::Form::Forall)
    return arityOf(type->right);
  return type->form == fw::Type::Form::Arrow ? 1 + arityOf(type->right) : 0;
}

const Value *Reducer::callBuiltin(const Call &call) {
  const fw::Global *global = call.head->global;
  llvm::ArrayRef<Thunk *> operands = call.arguments;
  if (!global || global->implementation != Implementation::Builtin ||
      operands.size() != arityOf(global->type))
    return nullptr;

  llvm::StringRef name = global->externalName;
  if (name == "seq") {
    force(operands[0]);
    return force(operands[1]);
  }
  if (name == "and" || name == "or") {
    const Value *first = force(operands[0]);
    if (!first->constructor)
      return nullptr;
    return isWired(first, wired::True) == (name == "and") ? force(operands[1]) : first;
  }
  if (name.consume_front("overloaded "))
    return callStructural(name, operands);
  return isArithmetic(name) ? callPrimitive(name, operands) : nullptr;
}

} // namespace hrc::reduce
