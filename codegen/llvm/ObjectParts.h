// A larger program is compiled as several object files at once, since machine code takes most of
// the compiler's time. How it is divided depends on the program alone, never on the machine.
#pragma once

#include "codegen/closures/Closures.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::codegen {

/// The functions of one object file. The first part also has all the static data.
struct ObjectPart {
  uint32_t firstFunction = 0, endFunction = 0;
  bool isFirst = true, isOnly = true;

  static ObjectPart whole(const Module &module) {
    return {.endFunction = static_cast<uint32_t>(module.functions.size())};
  }
  bool defines(uint32_t function) const {
    return function >= firstFunction && function < endFunction;
  }
};

std::vector<ObjectPart> divide(const Module &module);

/// Gives `work(0)` to `work(count - 1)`. Other cores do their share in copies of this process,
/// which share no allocator and inherit its large stack.
std::vector<std::string> inParallel(size_t count, llvm::function_ref<std::string(size_t)> work);

} // namespace hrc::codegen
