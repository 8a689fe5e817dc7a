// Questions about the closure IR that several steps ask.
#include "codegen/closures/Closures.h"

#include "erase/core/CoreWalks.h"

namespace hrc::codegen {

using core::Op;

Module::Module(const core::Program &program)
    : program(program), forms(program), catches(core::catches(program)) {}

runtime::Word Module::tagOf(const Object &object) const {
  switch (object.kind) {
  case Object::Constructor:
    return forms[object.con].tag;
  case Object::Closure:
    return functions[object.index].closureTag();
  case Object::Selector:
    return runtime::ThunkTag;
  case Object::Int:
  case Object::Double:
    return runtime::FirstObjectTag;
  }
  llvm_unreachable("invalid kind of object");
}

bool Module::isSafepoint(const Instruction &instruction) const {
  if (instruction.position == Position::Tail)
    return false;
  if (const auto *call = instruction.as<form::Call>())
    return !functions[call->function].isPlain;
  if (const auto *prim = instruction.as<form::Prim>())
    return isIntegerArithmetic(prim->op) ||
           llvm::is_contained({Op::ArrayNew, Op::ArrayClone, Op::Try}, prim->op);
  if (const auto *call = instruction.as<form::CCall>())
    return call->function->allocates();
  return instruction.is<form::Check, form::Eval, form::Apply>();
}

bool Module::mayRaise(const Instruction &instruction) const {
  if (!catches)
    return false;
  if (const auto *call = instruction.as<form::CCall>())
    return call->function->purity >= core::Purity::Mutable ||
           !llvm::all_of(call->function->operands, core::isRaw);
  const auto *prim = instruction.as<form::Prim>();
  if (prim == nullptr)
    return instruction.is<form::Fail>();
  if (core::isDivision(prim->op)) {
    const Operand &divisor = instruction.operands.back();
    return divisor.kind != Operand::Constant || divisor.constant.intValue() <= 0;
  }
  return infoOf(prim->op).purity != core::Purity::Pure;
}

void markUsers(std::vector<bool> &marked, llvm::ArrayRef<llvm::SmallVector<uint32_t, 2>> users) {
  std::vector<uint32_t> pending;
  for (uint32_t node = 0; node < marked.size(); ++node)
    if (marked[node])
      pending.push_back(node);
  while (!pending.empty()) {
    const uint32_t node = pending.back();
    pending.pop_back();
    for (const uint32_t user : users[node]) {
      if (!marked[user])
        pending.push_back(user);
      marked[user] = true;
    }
  }
}

} // namespace hrc::codegen
