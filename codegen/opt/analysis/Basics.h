// The names that every part of the optimiser uses, and its tables of variables.
#pragma once

#include "erase/core/CoreWalks.h"

namespace hrc::opt {

using namespace core;
using llvm::ArrayRef;
using llvm::cast;
using llvm::dyn_cast;
using llvm::dyn_cast_or_null;
using llvm::function_ref;
using llvm::isa;
using llvm::SmallVector;
using llvm::StringRef;

/// A table with a default entry for every variable. References to entries stay valid.
template <class T> class VarMap {
public:
  T &operator[](const Var *var) {
    size_t page = var->id / PageSize;
    if (page >= pages.size())
      pages.resize(page + 1);
    if (!pages[page])
      pages[page] = std::make_unique<T[]>(PageSize);
    return pages[page][var->id % PageSize];
  }

private:
  static constexpr size_t PageSize = 256;
  std::vector<std::unique_ptr<T[]>> pages;
};

} // namespace hrc::opt
