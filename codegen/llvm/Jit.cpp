// Runs a program inside hrc. It is compiled to an object as for an executable, and ORC links that
// in memory against hrc's own copy of the runtime, the C library, and the user's libraries.
#include "codegen/llvm/Machine.h"
#include "runtime/Abi.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#include "llvm/ExecutionEngine/Orc/ExecutionUtils.h"
#include "llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h"
#include "llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

#include <gnu/lib-names.h>

namespace hrc::codegen {
namespace {

namespace orc = llvm::orc;
using llvm::Error;
using llvm::Expected;
using llvm::StringRef;

/// Their functions are part of hrc already, and their `.so` files are only scripts for the linker.
constexpr StringRef SystemLibraries[] = {"c", "m", "pthread", "dl", "rt"};

template <class Generator>
Error addGenerator(orc::JITDylib &library, Expected<std::unique_ptr<Generator>> generator) {
  if (!generator)
    return generator.takeError();
  library.addGenerator(std::move(*generator));
  return Error::success();
}

class MemoryLinker {
public:
  explicit MemoryLinker(std::unique_ptr<orc::ExecutorProcessControl> process)
      : session(std::move(process)), layer(session),
        library(session.createBareJITDylib("program")) {
    session.setErrorReporter([this](Error error) { note(std::move(error)); });
  }
  ~MemoryLinker() { llvm::consumeError(session.endSession()); }
  MemoryLinker(const MemoryLinker &) = delete;
  MemoryLinker &operator=(const MemoryLinker &) = delete;

  Expected<const runtime::ProgramInfo *> link(std::unique_ptr<llvm::MemoryBuffer> object,
                                              const RunOptions &run) {
    if (Error error = addRuntime())
      return error;
    for (const std::string &name : run.libraries)
      if (Error error = addLibrary(name, run.libraryFolders))
        return llvm::createStringError("cannot load the library `" + name +
                                       "`: " + toString(std::move(error)));
    // Not all that hrc itself links, which an executable would lack.
    for (const char *path : {LIBC_SO, LIBM_SO})
      if (Error error = addShared(path))
        return error;
    if (Error error = layer.add(library, std::move(object)))
      return error;
    Expected<orc::ExecutorSymbolDef> info = session.lookup({&library}, ProgramSymbol);
    if (info)
      return info->getAddress().toPtr<const runtime::ProgramInfo *>();
    note(info.takeError());
    return llvm::createStringError(problem);
  }

private:
  orc::ExecutionSession session;
  orc::ObjectLinkingLayer layer;
  orc::JITDylib &library;
  std::string problem; ///< The first, of which the others are consequences.

  static std::string describe(const orc::SymbolsNotFound &missing) {
    std::vector<std::string> names;
    for (const orc::SymbolStringPtr &symbol : missing.getSymbols())
      names.push_back(("`" + *symbol + "`").str());
    llvm::sort(names);
    return "cannot find the foreign function " + llvm::join(names, ", ") +
           "; name its library with -l";
  }

  void note(Error error) {
    std::string text;
    llvm::handleAllErrors(
        std::move(error), [&](const orc::SymbolsNotFound &missing) { text = describe(missing); },
        [&](const llvm::ErrorInfoBase &other) { text = other.message(); });
    if (problem.empty())
      problem = text;
  }

  Error addRuntime() {
    orc::SymbolMap symbols;
    for (const runtime::Symbol *symbol = runtime::hrSymbols; symbol->name != nullptr; ++symbol)
      symbols[session.intern(symbol->name)] = {orc::ExecutorAddr::fromPtr(symbol->address),
                                               llvm::JITSymbolFlags::Exported};
    return library.define(orc::absoluteSymbols(std::move(symbols)));
  }

  Error addShared(const std::string &path) {
    return addGenerator(library, orc::DynamicLibrarySearchGenerator::Load(path.c_str(), 0));
  }

  /// Looks where a linker would: in each `-L` folder, and then among the system's libraries.
  Error addLibrary(const std::string &name, llvm::ArrayRef<std::string> folders) {
    if (llvm::is_contained(SystemLibraries, name))
      return Error::success();
    const std::string file = "lib" + name;
    for (const std::string &folder : folders) {
      const std::string stem = (folder + llvm::Twine("/") + file).str();
      if (llvm::sys::fs::exists(stem + ".so"))
        return addShared(stem + ".so");
      if (llvm::sys::fs::exists(stem + ".a"))
        return addGenerator(
            library, orc::StaticLibraryDefinitionGenerator::Load(layer, (stem + ".a").c_str()));
    }
    return addShared(file + ".so");
  }
};

} // namespace

Expected<int> runInMemory(const core::Program &program, const Options &options,
                          const RunOptions &run) {
  Expected<std::string> object = compileForMemory(program, options);
  if (!object)
    return object.takeError();

  // Linking on this thread leaves no other that could take a signal meant for the program.
  auto process = orc::SelfExecutorProcessControl::Create(
      nullptr, std::make_unique<orc::InPlaceTaskDispatcher>());
  if (!process)
    return process.takeError();
  MemoryLinker linker(std::move(*process));
  Expected<const runtime::ProgramInfo *> info =
      linker.link(llvm::MemoryBuffer::getMemBufferCopy(*object), run);
  if (!info)
    return info.takeError();
  if (options.stepDone)
    options.stepDone("linking in memory");
  if (run.beforeStart)
    run.beforeStart();

  std::vector<const char *> arguments;
  arguments.reserve(run.arguments.size());
  for (const std::string &argument : run.arguments)
    arguments.push_back(argument.c_str());
  return runtime::hrRun(*info, static_cast<int>(arguments.size()), arguments.data(),
                        run.sharesInput);
}

} // namespace hrc::codegen
