// Dependencies among bindings.
#pragma once

#include "codegen/opt/analysis/Basics.h"

namespace hrc::opt {

/// For each node, the nodes that it refers to.
using Graph = std::vector<SmallVector<unsigned, 4>>;

struct Component {
  SmallVector<unsigned, 1> nodes;
  bool isCyclic = false;
};

/// The strongly connected components that the roots reach, each after those that it refers to.
std::vector<Component> componentsOf(const Graph &graph, ArrayRef<unsigned> roots);

/// The references among `program.globals`, by index. A function refers to its other forms.
Graph referencesOf(const Program &program);

/// The globals that the entry reaches, by index.
std::vector<Component> reachableGlobals(const Program &program, const Graph &references);

} // namespace hrc::opt
