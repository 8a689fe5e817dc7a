// Orders bindings by their dependencies, and drops the globals that the entry does not reach.
#include "codegen/opt/analysis/CallGraph.h"

#include "codegen/opt/passes/Passes.h"

#include "llvm/ADT/SCCIterator.h"

namespace {

struct Vertex {
  llvm::SmallVector<const Vertex *, 4> successors;
};

} // namespace

// NOLINTBEGIN(readability-identifier-naming): LLVM chooses these names.
template <> struct llvm::GraphTraits<const Vertex *> {
  using NodeRef = const Vertex *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef root) { return root; }
  static ChildIteratorType child_begin(NodeRef node) { return node->successors.begin(); }
  static ChildIteratorType child_end(NodeRef node) { return node->successors.end(); }
};
// NOLINTEND(readability-identifier-naming)

namespace hrc::opt {

std::vector<Component> componentsOf(const Graph &graph, ArrayRef<unsigned> roots) {
  std::vector<Vertex> vertices(graph.size() + 1);
  for (size_t i = 0; i < vertices.size(); ++i)
    for (unsigned target : i < graph.size() ? ArrayRef(graph[i]) : roots)
      vertices[i].successors.push_back(&vertices[target]);

  std::vector<Component> components;
  const Vertex *root = &vertices.back();
  for (auto scc = llvm::scc_begin(root); scc->front() != root; ++scc) {
    Component &component = components.emplace_back();
    component.isCyclic = scc.hasCycle();
    for (const Vertex *vertex : *scc)
      component.nodes.push_back(vertex - vertices.data());
  }
  return components;
}

Graph referencesOf(const Program &program) {
  llvm::DenseMap<const Var *, unsigned> indexOf;
  for (auto [index, global] : llvm::enumerate(program.globals))
    indexOf[global.var] = index;

  Graph graph(program.globals.size());
  for (auto [global, edges] : llvm::zip(program.globals, graph)) {
    auto refer = [&](const Var *var) {
      if (var && var->isGlobal)
        edges.push_back(indexOf.lookup(var));
    };
    refer(global.var->fused);
    refer(global.var->expanded);
    forEachNode(global.value, [&](Expr *e) { forEachOperand(e, refer); });
  }
  return graph;
}

std::vector<Component> reachableGlobals(const Program &program, const Graph &references) {
  auto entry = llvm::find_if(program.globals, [&](Binding b) { return b.var == program.entry; });
  return componentsOf(references, static_cast<unsigned>(entry - program.globals.begin()));
}

void dropUnreachable(PassContext &context) {
  Program &program = context.program;
  std::vector<Binding> kept;
  for (const Component &component : reachableGlobals(program, referencesOf(program)))
    for (unsigned node : component.nodes)
      kept.push_back(program.globals[node]);
  program.globals = std::move(kept);
}

} // namespace hrc::opt
