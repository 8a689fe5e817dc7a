// Finds which libraries an object file needs.
#include "codegen/Backend.h"
#include "runtime/Abi.h"

#include "llvm/Object/ObjectFile.h"

namespace hrc::codegen {

bool needsGmp(llvm::StringRef object) {
  const auto file = llvm::cantFail(llvm::object::ObjectFile::createObjectFile({object, "program"}));
  return llvm::any_of(file->symbols(), [](const llvm::object::SymbolRef &symbol) {
    return llvm::cantFail(symbol.getName()).starts_with(runtime::GmpUserPrefix);
  });
}

} // namespace hrc::codegen
