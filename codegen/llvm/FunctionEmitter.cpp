// Writes the LLVM IR of one function, block by block and directly in SSA form.
#include "codegen/llvm/IrWriter.h"

#include "runtime/Abi.h"

#include "llvm/IR/PatternMatch.h"

namespace hrc::codegen {
namespace {

using llvm::ArrayRef;
using llvm::BasicBlock;
using llvm::CallInst;
using llvm::SmallVector;
using llvm::Value;
using namespace runtime;

/// LLVM's instruction selection takes time quadratic in a block's length, so longer ones are split.
constexpr unsigned LongestBlock = 48;

/// A call that is about to be made.
struct Callee {
  llvm::FunctionCallee code;
  Value *closure; ///< Null if it needs none.
  Values args;
  SmallVector<Rep, 1> results = {Rep::Value};
  bool isPlain = false, mayEnter = false, isUniform = true;
  SmallVector<Route> argRoutes = {}; ///< Empty if all go in registers.
  SmallVector<Route> resultRoutes = {Route::Register};
};

struct Branch {
  Word key;
  BasicBlock *target;
};

class FunctionEmitter : IrWriter {
public:
  FunctionEmitter(ModuleEmitter &module, uint32_t index)
      : IrWriter(module, module.source.functions[index]), function(module.source.functions[index]),
        convention(function), code(module.function(index)), incoming(function.blocks.size()) {}

  void run() {
    SetInsertPoint(BasicBlock::Create(getContext(), "", code));
    receiveArguments();
    for (const auto &block : function.blocks) {
      current = block.get();
      if (block->index != 0)
        enter(*block);
      for (const Instruction &instruction : block->instructions) {
        splitLongBlock();
        std::visit([&](const auto &form) { emit(form, instruction); }, instruction.form);
      }
    }
  }

private:
  const Function &function;
  const Convention convention;
  llvm::Function *code;
  std::vector<SmallVector<Frame::Edge, 1>> incoming;
  llvm::DenseMap<const Block *, Frame::Loop> loops;
  const Block *current = nullptr;
  BasicBlock *lastBlock = nullptr;
  unsigned blockLength = 0;

  void define(ArrayRef<Local> locals, ArrayRef<Value *> values) {
    for (auto [local, value] : llvm::zip(locals, values)) {
      if (!value->hasName() && !llvm::isa<llvm::Constant>(value))
        value->setName(function.locals[local].name);
      frame.define(local, value);
    }
  }

  void receiveArguments() {
    llvm::Argument *next = code->arg_begin();
    if (!function.isPlain) {
      (frame.hp() = next++)->setName("hp");
      (frame.sp() = next++)->setName("sp");
    }
    if (convention.isUniform)
      define(Function::Self, CreatePtrToInt(next++, getInt64Ty()));
    int64_t nextWord = 0;
    for (auto [param, route] : llvm::zip(function.params, convention.params)) {
      const Rep rep = function.locals[param].rep;
      if (route == Route::Register)
        define(param, CreateBitCast(next++, module.typeOf(rep)));
      else
        define(param,
               route == Route::Memory ? loadWord(rep, frame.sp(), nextWord++) : getInt64(Filler));
    }
  }

  Value *loadWord(Rep rep, Value *start, int64_t index) {
    return CreateLoad(module.typeOf(rep), frame.offset(start, index));
  }

  /// Appends the values that go in registers, and stores those that go in memory at `top`.
  void send(ArrayRef<Value *> values, ArrayRef<Route> routes, Value *top, Values &registers) {
    int64_t nextWord = 0;
    for (auto [i, value] : llvm::enumerate(values)) {
      if (routes.empty() || routes[i] == Route::Register)
        registers.push_back(value);
      else if (routes[i] == Route::Memory)
        CreateStore(value, frame.offset(top, nextWord++));
    }
  }

  //===-- Blocks -----------------------------------------------------------------------------===//

  void splitLongBlock() {
    if (GetInsertBlock() != std::exchange(lastBlock, GetInsertBlock()))
      blockLength = 0;
    if (++blockLength < LongestBlock)
      return;
    BasicBlock *rest = addBlock();
    CreateBr(rest);
    SetInsertPoint(rest);
    // No pass joins a block whose address was taken to the one before it.
    llvm::BlockAddress::get(rest);
  }

  void enter(const Block &block) {
    Values args = frame.join(incoming[block.index], block.liveIn);
    incoming[block.index].clear();
    if (block.isLoopHeader())
      args = (loops[&block] = frame.enterLoop(block.liveIn, args, block.loopCalls)).args;
    define(block.params, args);
  }

  void jump(const Block &target, Values args) {
    if (const auto loop = loops.find(&target); loop != loops.end())
      frame.repeatLoop(loop->second, target.liveIn, args);
    else
      incoming[target.index].push_back(frame.leave(target.liveIn, std::move(args)));
  }

  void switchOn(Value *key, ArrayRef<Branch> branches, BasicBlock *otherwise) {
    using namespace llvm::PatternMatch;
    Value *bit = nullptr;
    if (branches.size() != 1) {
      llvm::SwitchInst *choice = CreateSwitch(key, otherwise, branches.size());
      for (const Branch &branch : branches)
        choice->addCase(getInt64(branch.key), branch.target);
    } else if (match(key, m_ZExt(m_Value(bit))) && bit->getType()->isIntegerTy(1) &&
               branches.front().key <= 1) {
      BasicBlock *target = branches.front().target;
      const bool onTrue = branches.front().key == 1;
      CreateCondBr(bit, onTrue ? target : otherwise, onTrue ? otherwise : target);
    } else {
      CreateCondBr(CreateICmpEQ(key, getInt64(branches.front().key)), branches.front().target,
                   otherwise);
    }
  }

  /// The keys are the constructors' ids. The value may also be an object, which matches none.
  void switchOnImmediate(Value *value, ArrayRef<Branch> branches, BasicBlock *otherwise) {
    if (branches.size() == 1) {
      const Branch &only = branches.front();
      switchOn(value, Branch{immediate(Mark::Constructor, only.key), only.target}, otherwise);
      return;
    }
    Value *unmarked = CreateXor(value, static_cast<Word>(Mark::Constructor));
    switchOn(CreateIntrinsic(getInt64Ty(), llvm::Intrinsic::fshr,
                             {unmarked, unmarked, getInt64(MarkShift)}),
             branches, otherwise);
  }

  void switchOnConstructor(Value *value, ArrayRef<SwitchCase> cases,
                           ArrayRef<BasicBlock *> targets) {
    // One target needs no test. If there is no fallback, let it be the dearest to test for.
    const auto tagOfCase = [&](const SwitchCase &each) {
      return module.source.forms[each.con].tag;
    };
    BasicBlock *otherwise = targets.back();
    if (targets.size() == cases.size())
      otherwise = targets[std::ranges::max_element(cases, {}, tagOfCase) - cases.begin()];

    SmallVector<Branch> immediates;
    SmallVector<Branch> byTag;
    SmallVector<Branch> byHeader;
    for (auto [each, target] : llvm::zip(cases, targets)) {
      const ConstructorForm &form = module.source.forms[each.con];
      if (target == otherwise)
        continue;
      if (form.tag == ImmediateTag)
        immediates.push_back({form.id, target});
      else if (form.sharesTag)
        byHeader.push_back({form.id, target});
      else
        byTag.push_back({form.tag, target});
    }
    if (byTag.empty() && byHeader.empty()) {
      switchOnImmediate(value, immediates, otherwise);
      return;
    }

    BasicBlock *first = GetInsertBlock();
    if (!immediates.empty()) {
      SetInsertPoint(byTag.emplace_back(ImmediateTag, addBlock()).target);
      switchOnImmediate(value, immediates, otherwise);
    }
    if (!byHeader.empty()) {
      SetInsertPoint(byTag.emplace_back(LastObjectTag, addBlock()).target);
      switchOn(CreateLShr(loadField(value, LastObjectTag, 0), IdShift), byHeader, otherwise);
    }
    SetInsertPoint(first);
    switchOn(tagOf(value), byTag, otherwise);
  }

  void emit(const form::Switch &choice, const Instruction &instruction) {
    Value *value = valueOf(instruction.operands.front());
    SmallVector<BasicBlock *> targets;
    for (const Block *successor : current->successors) {
      jump(*successor, {});
      incoming[successor->index].back().block = targets.emplace_back(addBlock());
    }
    if (choice.cases.front().con != nullptr) {
      switchOnConstructor(value, choice.cases, targets);
      return;
    }
    SmallVector<Branch> branches;
    for (auto [each, target] : llvm::zip(choice.cases, llvm::drop_end(targets)))
      branches.push_back({static_cast<Word>(each.literal), target});
    switchOn(value, branches, targets.back());
  }

  //===-- Calls ------------------------------------------------------------------------------===//

  Callee known(uint32_t index, const Instruction &instruction) {
    const Function &target = module.source.functions[index];
    Callee callee{module.function(index), nullptr,        {},
                  target.results,         target.isPlain, target.mayEnter};
    if (const Operand &closure = instruction.operands.front(); closure.kind == Operand::Variable)
      callee.closure = valueOf(closure);
    callee.args = valuesOf(ArrayRef(instruction.operands).drop_front());
    const Convention routes(target);
    callee.isUniform = routes.isUniform;
    callee.argRoutes = routes.params;
    callee.resultRoutes = routes.results;
    return callee;
  }

  llvm::FunctionCallee entryAt(Value *header) {
    return {module.entryType(), CreateIntToPtr(header, getPtrTy())};
  }

  /// Enters the closure's own code if its tag shows the right arity, and else asks the runtime.
  Callee unknown(const Instruction &instruction) {
    Value *closure = valueOf(instruction.operands.front());
    const Values args = valuesOf(ArrayRef(instruction.operands).drop_front());
    Value *header = loadField(CreateAnd(closure, ~TagMask), 0, 0);
    Value *general =
        CreatePtrToInt(module.runtimeEntry("hrApply" + llvm::Twine(args.size())), getInt64Ty());
    Value *entry = CreateSelect(hasTag(closure, functionTag(args.size())), header, general);
    return {.code = entryAt(entry), .closure = closure, .args = args, .mayEnter = true};
  }

  CallInst *createCall(Callee callee, Value *sp) {
    Values operands;
    if (!callee.isPlain)
      operands = {frame.hp(), sp};
    if (callee.isUniform)
      operands.push_back(callee.closure);
    send(callee.args, callee.argRoutes, sp, operands);
    const ArrayRef<llvm::Type *> types = callee.code.getFunctionType()->params();
    operands.resize(types.size());
    for (auto [operand, type] : llvm::zip(operands, types))
      operand =
          operand != nullptr ? CreateBitOrPointerCast(operand, type) : llvm::PoisonValue::get(type);

    CallInst *call = CreateCall(callee.code, operands);
    const auto *target = call->getCalledFunction();
    call->setCallingConv(target != nullptr ? target->getCallingConv() : llvm::CallingConv::Swift);
    if (!callee.isPlain)
      call->setAttributes(module.heapAttributes(callee.isUniform));
    return call;
  }

  Values call(const Callee &callee, const Instruction &instruction) {
    const bool covered = callee.mayEnter && instruction.position != Position::Awaited;
    const int64_t size = callee.isPlain ? 0 : frame.save(instruction, covered);
    CallInst *returned = createCall(callee, frame.offset(frame.sp(), size));
    unsigned nextRegister = 0;
    Value *top = nullptr;
    if (!callee.isPlain) {
      frame.hp() = CreateExtractValue(returned, nextRegister++);
      top = CreateExtractValue(returned, nextRegister++);
      frame.sp() = frame.offset(top, -size);
      frame.forgetRegisters(instruction.roots);
    }
    Values results;
    int64_t nextWord = 0;
    for (auto [rep, route] : llvm::zip(callee.results, callee.resultRoutes))
      results.push_back(route == Route::Register ? CreateExtractValue(returned, nextRegister++)
                                                 : loadWord(rep, top, nextWord++));
    return results;
  }

  void returnResults(ArrayRef<Value *> results) {
    Values parts;
    if (!function.isPlain)
      parts = {frame.hp(), frame.sp()};
    send(results, convention.results, frame.sp(), parts);
    CreateAggregateRet(parts.data(), parts.size());
  }

  void tailCall(const Callee &callee, const Instruction &instruction) {
    // A plain function never calls back, so this one frame cannot pile up.
    if (callee.isPlain != function.isPlain) {
      returnResults(call(callee, instruction));
      return;
    }
    CallInst *last = createCall(callee, frame.sp());
    last->setTailCallKind(CallInst::TCK_MustTail);
    CreateRet(last);
  }

  void callOrJump(const Callee &callee, const Instruction &instruction) {
    if (instruction.position == Position::Tail)
      tailCall(callee, instruction);
    else
      define(instruction.results, call(callee, instruction));
  }

  //===-- Safepoints off the usual path ------------------------------------------------------===//

  /// Leaves for the meeting point with `args`, unless the condition holds.
  Frame::Edge leaveUnless(Value *condition, Odds odds, llvm::StringRef name,
                          const Instruction &instruction, Values args = {}) {
    BasicBlock *detour = branchOff(condition, odds, name);
    Frame::Edge edge = frame.leave(instruction.roots, std::move(args));
    SetInsertPoint(detour);
    return edge;
  }

  Value *isNurseryFull() {
    return CreateICmpUGT(CreatePtrToInt(frame.hp(), getInt64Ty()),
                         loadRegister(offsetof(Registers, heapLimit)));
  }

  void emit(form::Check /*form*/, const Instruction &instruction) {
    prepareDetour(instruction);
    SmallVector<Frame::Edge, 2> edges = {
        leaveUnless(isNurseryFull(), Odds::Hardly, "collect", instruction)};
    Value *top = frame.offset(frame.sp(), frame.save(instruction));
    frame.hp() = callRuntime("hrCollect", getPtrTy(), {frame.hp(), top});
    frame.forgetRegisters(instruction.roots);
    edges.push_back(frame.leave(instruction.roots));
    frame.join(edges, instruction.roots);
  }

  void emit(form::Eval /*form*/, const Instruction &instruction) {
    Value *value = valueOf(instruction.operands.front());
    if (instruction.position == Position::Tail) {
      BasicBlock *enter = branchOff(hasTag(value, ThunkTag), Odds::Seldom, "thunk");
      returnResults(value);
      SetInsertPoint(enter);
      tailCall({module.runtimeEntry("hrEnter"), value, {}}, instruction);
      return;
    }
    prepareDetour(instruction);
    SmallVector<Frame::Edge, 3> edges = {
        leaveUnless(hasTag(value, ThunkTag), Odds::Seldom, "thunk", instruction, {value})};
    Value *header = loadField(value, ThunkTag, 0);
    BasicBlock *run = addBlock("run");
    BasicBlock *done = addBlock();
    CreateCondBr(hasTag(header, ThunkTag), run, done);
    SetInsertPoint(done);
    edges.push_back(frame.leave(instruction.roots, {header}));
    SetInsertPoint(run);
    const Values result = call({entryAt(header), value, {}}, instruction);
    edges.push_back(frame.leave(instruction.roots, result));
    define(instruction.results, frame.join(edges, instruction.roots));
  }

  //===-- Instructions -----------------------------------------------------------------------===//

  void emit(const form::Allocate &allocation, const Instruction &instruction) {
    Word distance = 0;
    for (auto [result, object] : llvm::zip(instruction.results, allocation.objects)) {
      define(result, nextObject(module.source.tagOf(object), distance));
      distance += 1 + object.fields.size();
    }
    Values words;
    for (const Object &object : allocation.objects) {
      words.push_back(module.headerOf(object));
      words.append(valuesOf(object.fields));
    }
    append(words);
  }

  void emit(form::Blackhole /*form*/, const Instruction &instruction) {
    Value *thunk = valueOf(instruction.operands.front());
    CreateStore(module.runtimeEntry("hrBlackhole"), fieldOf(thunk, ThunkTag, 0));
    frame.defineRunning(instruction.results.front(), CreateAdd(thunk, getInt64(UpdateTag)));
  }

  /// Does the usual case of the runtime's hrUpdate in line: a young thunk gets a value.
  void emit(form::Update /*form*/, const Instruction &instruction) {
    const Operand &result = instruction.operands[1];
    Value *thunk = valueOf(instruction.operands[0]);
    Value *value = valueOf(result);
    const bool isVariable = result.kind == Operand::Variable;
    const bool isStaticThunk =
        result.kind == Operand::Static &&
        module.source.tagOf(module.source.statics[result.index].object) == ThunkTag;
    if (module.optimises && !function.isTopLevel && !isStaticThunk) {
      BasicBlock *general = addBlock("general");
      if (isVariable && function.locals[result.index].rep == Rep::Lazy)
        branchTo(general, hasTag(value, ThunkTag), Odds::Seldom);
      if (function.allocates)
        branchTo(general, isNurseryFull(), Odds::Hardly);
      branchTo(general, CreateICmpULT(thunk, loadRegister(offsetof(Registers, youngStart))),
               Odds::Hardly);
      CreateStore(value, fieldOf(thunk, UpdateTag, 0));
      returnResults(value);
      SetInsertPoint(general);
    }
    tailCall({module.runtimeEntry("hrUpdate"), thunk, {value}}, instruction);
  }

  Values textOf(llvm::StringRef text) { return {module.text(text), getInt64(text.size())}; }

  void emit(const form::Load &load, const Instruction &instruction) {
    const Local result = instruction.results.front();
    Value *address = fieldOf(valueOf(instruction.operands.front()), load.tag, load.word);
    define(result, CreateLoad(module.typeOf(function.locals[result].rep), address));
  }

  void emit(const form::Call &call, const Instruction &instruction) {
    callOrJump(known(call.function, instruction), instruction);
  }

  void emit(form::Apply /*form*/, const Instruction &instruction) {
    callOrJump(unknown(instruction), instruction);
  }

  void emit(const form::Prim &prim, const Instruction &instruction) {
    define(instruction.results, emitPrimitive(*this, prim.op, instruction));
  }

  void emit(const form::CCall &call, const Instruction &instruction) {
    define(instruction.results, emitForeignCall(*this, *call.function, instruction));
  }

  void emit(const form::String &string, const Instruction &instruction) {
    Values args = textOf(string.text);
    args.push_back(valueOf(instruction.operands.front()));
    define(instruction.results, callAllocating("hrUnpack", args));
  }

  void emit(form::Return /*form*/, const Instruction &instruction) {
    returnResults(valuesOf(instruction.operands));
  }

  void emit(form::Jump /*form*/, const Instruction &instruction) {
    jump(*current->successors.front(), valuesOf(instruction.operands));
  }

  void emit(const form::Fail &failure, const Instruction & /*instruction*/) {
    fail("hrFailWith", textOf(failure.message));
  }

  void emit(form::Unreachable /*form*/, const Instruction & /*instruction*/) {
    CreateUnreachable();
  }
};

/// Several of LLVM's passes take quadratic time where very many values are live at once, or over
/// very many blocks. That happens in long scripts and generated code, which gain little from them.
bool isUnwieldy(const Function &function) {
  constexpr unsigned MostRoots = 100, MostBlocks = 3000;
  if (function.blocks.size() > MostBlocks)
    return true;
  return llvm::any_of(function.blocks, [](const auto &block) {
    return llvm::any_of(block->instructions, [](const Instruction &instruction) {
      return instruction.roots.count() > MostRoots;
    });
  });
}

} // namespace

void emitBody(ModuleEmitter &module, uint32_t function) {
  FunctionEmitter(module, function).run();
  if (isUnwieldy(module.source.functions[function])) {
    module.function(function)->addFnAttr(llvm::Attribute::NoInline);
    module.function(function)->addFnAttr(llvm::Attribute::OptimizeNone);
  }
}

} // namespace hrc::codegen
