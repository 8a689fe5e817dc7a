#include "elab/search/DependencyOrder.h"
#include "llvm/ADT/GraphTraits.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"

namespace {

struct Vertex {
  std::vector<const Vertex *> uses;
};

} // namespace

template <> struct llvm::GraphTraits<const Vertex *> {
  using NodeRef = const Vertex *;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;
  static NodeRef getEntryNode(NodeRef root) { return root; }
  static ChildIteratorType child_begin(NodeRef node) { return node->uses.begin(); } // NOLINT
  static ChildIteratorType child_end(NodeRef node) { return node->uses.end(); }     // NOLINT
};

namespace hrc::elab {

std::vector<Positions> inDependencyOrder(llvm::ArrayRef<Positions> uses) {
  if (uses.size() == 1)
    return {{0}};
  std::vector<Vertex> vertices(uses.size());
  Vertex root;
  for (auto [vertex, used] : llvm::zip(vertices, uses)) {
    for (const uint32_t position : used)
      vertex.uses.push_back(&vertices[position]);
    root.uses.push_back(&vertex);
  }

  std::vector<Positions> components;
  const Vertex *entry = &root;
  for (auto component = llvm::scc_begin(entry); component->front() != entry; ++component) {
    Positions &positions = components.emplace_back();
    for (const Vertex *vertex : *component)
      positions.push_back(static_cast<uint32_t>(vertex - vertices.data()));
    llvm::sort(positions);
  }
  return components;
}

} // namespace hrc::elab
