// Sorts definitions into the groups that must be inferred together.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include <vector>

namespace hrc::elab {

using Positions = llvm::SmallVector<uint32_t, 2>;

/// The strongly connected components of a graph that is given as what each node uses. A component
/// comes after those that it uses, and has its nodes in order.
std::vector<Positions> inDependencyOrder(llvm::ArrayRef<Positions> uses);

} // namespace hrc::elab
