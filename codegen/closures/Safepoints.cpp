// Decides where the collector may run, and which values must survive it there.
//
// Allocation itself never checks for room. Eden is far larger than the nursery, so it is enough to
// check once on every cycle that allocates: on entry to a function, and at the head of a loop.
// A thunk checks as it ends, when nothing is live but its value.
#include "codegen/closures/Convention.h"

#include "llvm/ADT/DenseSet.h"

namespace hrc::codegen {
namespace {

using core::Op;

template <class Test> bool anyInstruction(const Function &function, Test test) {
  return llvm::any_of(function.blocks,
                      [&](const auto &block) { return llvm::any_of(block->instructions, test); });
}

bool allocates(const Instruction &instruction) {
  const auto *prim = instruction.as<form::Prim>();
  if (prim == nullptr)
    return instruction.is<form::Allocate, form::String>();
  return llvm::is_contained({Op::BoxInt, Op::BoxDouble, Op::IntToInteger, Op::RefNew, Op::ConField,
                             Op::ConName, Op::ConFieldName},
                            prim->op);
}

void dropUnusedLoads(Function &function) {
  std::vector<bool> used(function.locals.size());
  for (const auto &block : function.blocks)
    for (const Instruction &instruction : block->instructions)
      instruction.forEachOperand([&](const Operand &operand) {
        if (operand.kind == Operand::Variable)
          used[operand.index] = true;
      });
  for (const auto &block : function.blocks)
    llvm::erase_if(block->instructions, [&](const Instruction &instruction) {
      return instruction.is<form::Load>() && !used[instruction.results.front()];
    });
}

//===-- What calls may do --------------------------------------------------------------------===//

bool needsHeapItself(const Module &module, const Function &function) {
  if (function.hasClosure || Convention(function).usesMemory())
    return true;
  return anyInstruction(function, [&](const Instruction &instruction) {
    return instruction.is<form::Eval, form::Apply>() || allocates(instruction) ||
           module.mayRaise(instruction) ||
           (instruction.is<form::Prim, form::CCall>() && module.isSafepoint(instruction));
  });
}

bool entersItself(const Function &function) {
  return anyInstruction(function, [](const Instruction &instruction) {
    return instruction.position == Position::Tail && !instruction.is<form::Call>();
  });
}

void classifyFunctions(Module &module) {
  const size_t count = module.functions.size();
  std::vector<llvm::SmallVector<uint32_t, 2>> callers(count);
  std::vector<llvm::SmallVector<uint32_t, 2>> tailCallers(count);
  std::vector<bool> needsHeap(count);
  std::vector<bool> mayEnter(count);
  for (auto [index, function] : llvm::enumerate(module.functions)) {
    needsHeap[index] = needsHeapItself(module, function);
    mayEnter[index] = entersItself(function);
    for (const auto &block : function.blocks) {
      for (const Instruction &instruction : block->instructions) {
        const auto *call = instruction.as<form::Call>();
        if (call == nullptr)
          continue;
        callers[call->function].push_back(index);
        if (instruction.position == Position::Tail)
          tailCallers[call->function].push_back(index);
      }
    }
  }
  markUsers(needsHeap, callers);
  markUsers(mayEnter, tailCallers);
  for (auto [index, function] : llvm::enumerate(module.functions)) {
    function.isPlain = !needsHeap[index];
    function.mayEnter = mayEnter[index];
  }
}

void noteTailCalls(Module &module, Function &function) {
  for (const auto &block : function.blocks) {
    const Instruction &last = block->instructions.back();
    if (last.position != Position::Tail)
      continue;
    const auto *call = last.as<form::Call>();
    Function &callee = call != nullptr ? module.functions[call->function] : function;
    if (callee.isPlain == function.isPlain)
      callee.inTailCalls = function.inTailCalls = true;
  }
}

/// An awaited call yields a value after all, unless the callee may end by evaluating a thunk.
void refineAwaitedCalls(const Module &module, Function &function) {
  for (const auto &block : function.blocks)
    for (const Instruction &instruction : block->instructions)
      if (const auto *call = instruction.as<form::Call>();
          call != nullptr && instruction.position == Position::Awaited &&
          !module.functions[call->function].mayEnter)
        function.locals[instruction.results.front()].rep = Rep::Value;
}

//===-- Heap checks --------------------------------------------------------------------------===//

void addCheck(Block &block) {
  block.instructions.insert(block.instructions.begin(), {form::Check{}});
}

bool hasCheck(const Block &block) { return block.instructions.front().is<form::Check>(); }

/// The blocks from which a jump leads back to `header`, without passing it.
llvm::SmallVector<const Block *> loopOf(const Block &header) {
  llvm::SmallVector<const Block *> blocks = {&header};
  llvm::DenseSet<const Block *> seen = {&header};
  for (size_t i = 0; i < blocks.size(); ++i)
    for (const Block *from : blocks[i]->predecessors)
      if ((i != 0 || from->index >= header.index) && seen.insert(from).second)
        blocks.push_back(from);
  return blocks;
}

void checkLoop(const Module &module, Block &header) {
  bool needsCheck = false;
  for (const Block *block : loopOf(header)) {
    for (const Instruction &instruction : block->instructions) {
      needsCheck = needsCheck || allocates(instruction);
      const bool isCall = instruction.is<form::Call, form::Apply>();
      header.loopCalls = header.loopCalls || (isCall && module.isSafepoint(instruction));
    }
  }
  if (needsCheck)
    addCheck(header);
}

/// Checks once on each path to an allocation. That is as late as the first branch on whose sides
/// it is not needed alike, so that a path without allocation pays nothing.
void checkEntry(Function &function) {
  std::vector<bool> needsCheck(function.blocks.size());
  std::vector<llvm::SmallVector<uint32_t, 2>> users(function.blocks.size());
  for (const auto &block : function.blocks) {
    if (hasCheck(*block))
      continue;
    needsCheck[block->index] = llvm::any_of(block->instructions, allocates);
    for (const Block *successor : block->successors)
      users[successor->index].push_back(block->index);
  }
  markUsers(needsCheck, users);

  Block *block = function.blocks.front().get();
  if (!needsCheck[block->index])
    return;
  while (llvm::none_of(block->instructions, allocates)) {
    const auto needy = llvm::to_vector(llvm::make_filter_range(
        block->successors, [&](const Block *next) { return needsCheck[next->index]; }));
    if (needy.size() != 1 || needy.front()->predecessors.size() != 1)
      break;
    block = needy.front();
  }
  addCheck(*block);
}

//===-- Roots --------------------------------------------------------------------------------===//

/// Works backwards through a block. Says whether it needs more than was known.
bool findRoots(const Module &module, const Function &function, Block &block) {
  LocalSet live;
  for (const Block *successor : block.successors)
    live |= successor->liveIn;
  // Unwinding must find a running thunk, also on a path that never comes to update it.
  if (module.catches && function.isThunk)
    live.set(function.running);
  for (Instruction &instruction : llvm::reverse(block.instructions)) {
    const auto forgetResults = [&] {
      for (const Local result : instruction.results)
        live.reset(result);
    };
    if (module.isSafepoint(instruction)) {
      forgetResults();
      instruction.roots = live;
    }
    instruction.forEachOperand([&](const Operand &operand) {
      if (operand.kind == Operand::Variable && function.holdsValue(operand.index))
        live.set(operand.index);
    });
    forgetResults();
  }
  for (const Local param : block.params)
    live.reset(param);
  return block.liveIn |= live;
}

void findRoots(const Module &module, Function &function) {
  for (bool again = true; std::exchange(again, false);)
    for (const auto &block : llvm::reverse(function.blocks))
      if (findRoots(module, function, *block) && block->isLoopHeader())
        again = true;
}

} // namespace

void placeSafepoints(Module &module) {
  classifyFunctions(module);
  for (Function &function : module.functions) {
    dropUnusedLoads(function);
    noteTailCalls(module, function);
    refineAwaitedCalls(module, function);
    for (const auto &block : function.blocks)
      if (block->isLoopHeader())
        checkLoop(module, *block);
    if (function.isThunk)
      function.allocates = anyInstruction(function, allocates);
    else
      checkEntry(function);
    findRoots(module, function);
  }
}

} // namespace hrc::codegen
