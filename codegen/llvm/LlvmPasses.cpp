// Our own optimiser has done the inlining, and the IR is in SSA form from the start. So a few of
// LLVM's passes get nearly all that its O2 pipeline would, which takes as long again as the rest of
// the compiler. That pipeline would also turn `f n = 1 + f n` from a stack overflow into a hang.
// So it runs only on request.
#include "codegen/llvm/LlvmPasses.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/Cloning.h"

namespace hrc::codegen {
namespace {

/// In instructions, after unrolling.
constexpr size_t LargestUnrolled = 300;

/// Inlines a small function into itself once if it calls itself in several places. It then walks a
/// tree, so at least half of its calls only meet the base case. Says whether it did.
bool unrollRecursion(llvm::Function &function) {
  llvm::SmallVector<llvm::CallInst *> calls;
  for (llvm::Instruction &instruction : llvm::instructions(function))
    if (auto *call = llvm::dyn_cast<llvm::CallInst>(&instruction))
      if (call->getCalledFunction() == &function && !call->isMustTailCall())
        calls.push_back(call);
  if (calls.size() < 2 || (1 + calls.size()) * function.getInstructionCount() > LargestUnrolled)
    return false;

  llvm::ValueToValueMapTy clones;
  llvm::Function *original = llvm::CloneFunction(&function, clones);
  for (llvm::CallInst *call : calls) {
    call->setCalledFunction(original);
    llvm::InlineFunctionInfo unused;
    if (!llvm::InlineFunction(*call, unused).isSuccess())
      call->setCalledFunction(&function);
  }
  original->eraseFromParent();
  return true;
}

} // namespace

void runLlvmPasses(llvm::Module &module, llvm::TargetMachine &machine, bool wholePipeline) {
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  llvm::PassBuilder builder(&machine);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);

  llvm::FunctionPassManager passes;
  passes.addPass(llvm::EarlyCSEPass());
  passes.addPass(llvm::InstCombinePass());
  passes.addPass(llvm::SimplifyCFGPass());
  const auto simplify = [&](llvm::Function &function) {
    passes.run(function, functions);
    functions.clear();
  };
  for (llvm::Function &function : module) {
    if (function.isDeclaration() || function.hasOptNone())
      continue;
    simplify(function);
    if (unrollRecursion(function))
      simplify(function);
  }
  if (wholePipeline)
    builder.buildPerModuleDefaultPipeline(llvm::OptimizationLevel::O2).run(module, modules);
}

} // namespace hrc::codegen
