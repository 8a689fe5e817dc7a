// Runs the steps of the back end: closure conversion, LLVM IR, LLVM's passes, and machine code.
#include "codegen/Backend.h"

#include "codegen/Emitter.h"
#include "codegen/LlvmPasses.h"

#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Verifier.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/TargetParser/Host.h"

namespace hrc::codegen {
namespace {

using llvm::Error;

void convert(Module &module) {
  lowerProgram(module);
  placeSafepoints(module);
  buildKeepGraph(module);
}

/// The headers of objects have room for only so much.
Error checkLimits(const Module &module) {
  size_t fields = 0;
  size_t ids = module.keepGraph.edges.size();
  for (const Function &function : module.functions)
    fields = std::max<size_t>(fields, function.capturedValues + function.capturedRaws);
  for (const core::DataType *type : module.program.dataTypes) {
    ids += type->constructors.size();
    for (const core::Constructor *con : type->constructors)
      fields = std::max(fields, con->fields.size());
  }
  if (fields > runtime::MaxFields)
    return llvm::createStringError("a constructor or closure has more than " +
                                   llvm::Twine(runtime::MaxFields) + " fields");
  if (ids > runtime::MaxId)
    return llvm::createStringError("the program is too large to compile");
  return Error::success();
}

class Compilation {
public:
  explicit Compilation(const Options &options) : options(options), target("program", context) {}

  /// Makes the optimised LLVM IR.
  Error build(const core::Program &program, Destination destination) {
    if (Error error = chooseMachine())
      return error;
    Module module(program);
    convert(module);
    if (Error error = checkLimits(module))
      return error;
    done("closure conversion");
    ModuleEmitter(module, target, destination, options.optLevel > 0).run();
    verify();
    done("LLVM IR");
    if (options.optLevel > 0)
      runLlvmPasses(target, *machine);
    done("LLVM passes");
    return Error::success();
  }

  void print(llvm::raw_ostream &out) const { out << target; }
  void discardNames() { context.setDiscardValueNames(true); }

  Error writeObject(llvm::raw_pwrite_stream &out) {
    llvm::legacy::PassManager passes;
    if (machine->addPassesToEmitFile(passes, out, nullptr, llvm::CodeGenFileType::ObjectFile))
      return llvm::createStringError("LLVM cannot write object files for this machine");
    passes.run(target);
    done("machine code");
    return Error::success();
  }

private:
  const Options &options;
  llvm::LLVMContext context;
  llvm::Module target;
  std::unique_ptr<llvm::TargetMachine> machine;

  void done(llvm::StringRef step) const {
    if (options.stepDone)
      options.stepDone(step);
  }

  /// The code does not depend on the processor that compiles it, so it runs on others too.
  Error chooseMachine() {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    const llvm::Triple triple(llvm::sys::getProcessTriple());
    std::string problem;
    const llvm::Target *kind = llvm::TargetRegistry::lookupTarget(triple, problem);
    if (kind == nullptr)
      return llvm::createStringError(problem);
    llvm::TargetOptions settings;
    settings.AllowFPOpFusion = llvm::FPOpFusion::Strict;
    const auto level =
        options.optLevel == 0 ? llvm::CodeGenOptLevel::None : llvm::CodeGenOptLevel::Default;
    machine.reset(kind->createTargetMachine(triple, triple.isX86() ? "x86-64" : "generic",
                                            triple.isX86() ? "+popcnt" : "", settings,
                                            llvm::Reloc::PIC_, llvm::CodeModel::Small, level));
    target.setTargetTriple(triple);
    target.setDataLayout(machine->createDataLayout());
    return Error::success();
  }

  /// Debian's LLVM has no assertions, so bad IR would otherwise become bad code.
  void verify() const {
    std::string problem;
    llvm::raw_string_ostream stream(problem);
    if (llvm::verifyModule(target, &stream))
      llvm::reportFatalInternalError("hrc wrote invalid LLVM IR: " + llvm::Twine(problem));
  }
};

} // namespace

void printClosures(const core::Program &program, llvm::raw_ostream &out) {
  Module module(program);
  convert(module);
  print(module, out);
}

Error emitLlvm(const core::Program &program, const Options &options, llvm::raw_ostream &out) {
  Compilation compilation(options);
  if (Error error = compilation.build(program, Destination::Executable))
    return error;
  compilation.print(out);
  return Error::success();
}

Error compileToObject(const core::Program &program, const Options &options, Destination destination,
                      llvm::raw_pwrite_stream &out) {
  Compilation compilation(options);
  compilation.discardNames();
  if (Error error = compilation.build(program, destination))
    return error;
  return compilation.writeObject(out);
}

Error emitObject(const core::Program &program, const Options &options,
                 llvm::raw_pwrite_stream &out) {
  return compileToObject(program, options, Destination::Executable, out);
}

} // namespace hrc::codegen
