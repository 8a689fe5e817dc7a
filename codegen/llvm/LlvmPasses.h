// What LLVM's optimiser does to the generated code.
#pragma once

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace hrc::codegen {

void runLlvmPasses(llvm::Module &module, llvm::TargetMachine &machine, bool wholePipeline);

} // namespace hrc::codegen
