// Runs the steps of the back end: closure conversion, LLVM IR, LLVM's passes, and machine code.
#include "codegen/Backend.h"

#include "codegen/llvm/Emitter.h"
#include "codegen/llvm/LlvmPasses.h"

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

/// The code does not depend on the processor that compiles it, so it runs on others too.
std::unique_ptr<llvm::TargetMachine> makeMachine(unsigned optLevel) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  const llvm::Triple triple(llvm::sys::getProcessTriple());
  std::string problem;
  const llvm::Target *kind = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (kind == nullptr)
    llvm::reportFatalInternalError(llvm::Twine(problem));
  llvm::TargetOptions settings;
  settings.AllowFPOpFusion = llvm::FPOpFusion::Strict;
  const auto level = optLevel == 0 ? llvm::CodeGenOptLevel::None : llvm::CodeGenOptLevel::Default;
  return std::unique_ptr<llvm::TargetMachine>(kind->createTargetMachine(
      triple, triple.isX86() ? "x86-64" : "generic", triple.isX86() ? "+popcnt" : "", settings,
      llvm::Reloc::PIC_, llvm::CodeModel::Small, level));
}

/// Debian's LLVM has no assertions, so bad IR would otherwise become bad code.
void verify(const llvm::Module &target) {
  std::string problem;
  llvm::raw_string_ostream stream(problem);
  if (llvm::verifyModule(target, &stream))
    llvm::reportFatalInternalError("hrc wrote invalid LLVM IR: " + llvm::Twine(problem));
}

class Translation {
public:
  Translation(const core::Program &program, const Options &options, Destination destination)
      : module(program), options(options), destination(destination),
        machine(makeMachine(options.optLevel)) {
    convert(module);
    done("closure conversion");
  }

  Module module;

  void print(llvm::raw_ostream &out) const {
    llvm::LLVMContext context;
    out << *build(ObjectPart::whole(module), context);
  }

  std::string object(ObjectPart part) const {
    llvm::LLVMContext context;
    context.setDiscardValueNames(true);
    const std::unique_ptr<llvm::Module> target = build(part, context);
    llvm::SmallString<0> bytes;
    llvm::raw_svector_ostream out(bytes);
    llvm::legacy::PassManager passes;
    if (machine->addPassesToEmitFile(passes, out, nullptr, llvm::CodeGenFileType::ObjectFile))
      llvm::reportFatalInternalError("LLVM cannot write object files for this machine");
    passes.run(*target);
    done("machine code");
    return std::string(bytes);
  }

  void done(llvm::StringRef step) const {
    if (options.stepDone)
      options.stepDone(step);
  }

private:
  const Options &options;
  Destination destination;
  std::unique_ptr<llvm::TargetMachine> machine;

  std::unique_ptr<llvm::Module> build(ObjectPart part, llvm::LLVMContext &context) const {
    auto target = std::make_unique<llvm::Module>("program", context);
    target->setTargetTriple(machine->getTargetTriple());
    target->setDataLayout(machine->createDataLayout());
    ModuleEmitter(module, part, *target, destination, options.optLevel > 0).run();
    verify(*target);
    done("LLVM IR");
    if (options.optLevel > 0)
      runLlvmPasses(*target, *machine, options.wholePipeline);
    done("LLVM passes");
    return target;
  }
};

} // namespace

void printClosures(const core::Program &program, llvm::raw_ostream &out) {
  Module module(program);
  convert(module);
  print(module, out);
}

Error emitLlvm(const core::Program &program, const Options &options, llvm::raw_ostream &out) {
  const Translation compilation(program, options, Destination::Executable);
  if (Error error = checkLimits(compilation.module))
    return error;
  compilation.print(out);
  return Error::success();
}

llvm::Expected<std::string> compileForMemory(const core::Program &program, const Options &options) {
  const Translation compilation(program, options, Destination::Memory);
  if (Error error = checkLimits(compilation.module))
    return error;
  return compilation.object(ObjectPart::whole(compilation.module));
}

llvm::Expected<std::vector<std::string>> emitObjects(const core::Program &program,
                                                     const Options &options) {
  const Translation compilation(program, options, Destination::Executable);
  if (Error error = checkLimits(compilation.module))
    return error;
  const std::vector<ObjectPart> parts = divide(compilation.module);
  std::vector<std::string> objects =
      inParallel(parts.size(), [&](size_t i) { return compilation.object(parts[i]); });
  compilation.done("machine code");
  return objects;
}

} // namespace hrc::codegen
