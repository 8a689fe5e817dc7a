// Lets the collector free top-level values, such as a long list that `main` has finished with.
//
// Code refers to such a value without holding a pointer to it. So each function, static object and
// safepoint gets a node in a graph, with edges to all that it mentions. A closure's header and a
// word in each root frame name a node, and a major collection follows the edges. Whatever cannot
// lead to a top-level thunk has node 0 and costs nothing, and that is most of a program.
#include "codegen/closures/Closures.h"

namespace hrc::codegen {
namespace {

using Nodes = llvm::SmallVector<uint32_t, 2>;

/// Functions and static objects are numbered together as "items", the functions first.
class KeepGraphBuilder {
public:
  explicit KeepGraphBuilder(Module &module)
      : module(module), graph(module.keepGraph), firstStatic(module.functions.size()),
        mentions(firstStatic + module.statics.size()), nodes(mentions.size()) {}

  void run() {
    collectMentions();
    numberItems();
    for (uint32_t item = 0; item < mentions.size(); ++item)
      if (nodes[item] != 0)
        graph.edges[nodes[item]] = nodesOf(mentions[item]);
    for (auto [index, function] : llvm::enumerate(module.functions)) {
      function.keep = nodes[index];
      if (function.keep != 0)
        labelSafepoints(function);
    }
    for (auto [index, object] : llvm::enumerate(module.statics))
      object.keep = nodes[firstStatic + index];
  }

private:
  Module &module;
  KeepGraph &graph;
  uint32_t firstStatic;
  std::vector<Nodes> mentions; ///< By item.
  std::vector<uint32_t> nodes; ///< By item.

  void addMentions(const Object &object, Nodes &items) const {
    if (object.kind == Object::Closure)
      items.push_back(object.index);
    addMentions(object.fields, items);
  }

  void addMentions(const Operands &operands, Nodes &items) const {
    for (const Operand &operand : operands)
      if (operand.kind == Operand::Static)
        items.push_back(firstStatic + operand.index);
  }

  void addMentions(const Instruction &instruction, Nodes &items) const {
    if (const auto *call = instruction.as<form::Call>())
      items.push_back(call->function);
    addMentions(instruction.operands, items);
    for (const Object &object : instruction.objects())
      addMentions(object, items);
  }

  void collectMentions() {
    for (auto [index, function] : llvm::enumerate(module.functions))
      for (const auto &block : function.blocks)
        for (const Instruction &instruction : block->instructions)
          addMentions(instruction, mentions[index]);
    for (auto [index, object] : llvm::enumerate(module.statics))
      addMentions(object.object, mentions[firstStatic + index]);
  }

  uint32_t addNode(Nodes edges = {}) {
    graph.edges.push_back(std::move(edges));
    return graph.edges.size() - 1;
  }

  /// Gives a node to each thunk, and to each item that leads to one that may be freed.
  void numberItems() {
    std::vector<bool> matters(mentions.size());
    Nodes permanent;
    addNode();
    for (auto [index, object] : llvm::enumerate(module.statics)) {
      if (module.tagOf(object.object) != runtime::ThunkTag)
        continue;
      if (object.isCache)
        graph.caches.push_back(graph.thunks.size());
      graph.thunks.push_back(index);
      nodes[firstStatic + index] = addNode();
      matters[firstStatic + index] = !object.isPermanent;
      if (object.isPermanent)
        permanent.push_back(nodes[firstStatic + index]);
    }
    graph.root = addNode(permanent);

    std::vector<Nodes> users(mentions.size());
    for (auto [user, items] : llvm::enumerate(mentions)) {
      llvm::erase_if(items, [&](uint32_t item) { return isPermanent(item); });
      for (const uint32_t item : items)
        users[item].push_back(user);
    }
    markUsers(matters, users);
    for (uint32_t item = 0; item < mentions.size(); ++item)
      if (matters[item] && nodes[item] == 0)
        nodes[item] = addNode();
  }

  bool isPermanent(uint32_t item) const {
    return item >= firstStatic && module.statics[item - firstStatic].isPermanent;
  }

  static Nodes tidy(Nodes set) {
    llvm::erase(set, 0);
    llvm::sort(set);
    set.erase(llvm::unique(set), set.end());
    return set;
  }

  Nodes nodesOf(Nodes items) const {
    for (uint32_t &item : items)
      item = isPermanent(item) ? 0 : nodes[item];
    return tidy(std::move(items));
  }

  /// One node that needs all of `set`.
  uint32_t unite(Nodes set) {
    set = tidy(std::move(set));
    if (set.size() > 1)
      return addNode(std::move(set));
    return set.empty() ? 0 : set.front();
  }

  /// Which blocks mention a node, or lead to one that does.
  std::vector<bool> needyBlocks(const Function &function) const {
    std::vector<bool> needy(function.blocks.size());
    std::vector<Nodes> users(function.blocks.size());
    for (const auto &block : function.blocks) {
      Nodes items;
      for (const Instruction &instruction : block->instructions)
        addMentions(instruction, items);
      needy[block->index] = !nodesOf(items).empty();
      for (const Block *successor : block->successors)
        users[successor->index].push_back(block->index);
    }
    markUsers(needy, users);
    return needy;
  }

  /// A safepoint's node has edges to what is mentioned before the next one, and to that one's node.
  void labelSafepoints(Function &function) {
    const std::vector<bool> needy = needyBlocks(function);
    std::vector<uint32_t> onEntry(function.blocks.size());
    for (const auto &block : function.blocks)
      if (needy[block->index] && block->isLoopHeader())
        onEntry[block->index] = addNode();

    for (const auto &block : llvm::reverse(function.blocks)) {
      Nodes needed;
      for (const Block *successor : block->successors)
        needed.push_back(onEntry[successor->index]);
      for (Instruction &instruction : llvm::reverse(block->instructions)) {
        if (module.isSafepoint(instruction)) {
          instruction.keep = unite(std::move(needed));
          needed = {instruction.keep};
        }
        Nodes items;
        addMentions(instruction, items);
        needed.append(nodesOf(std::move(items)));
      }
      if (onEntry[block->index] != 0)
        graph.edges[onEntry[block->index]] = tidy(std::move(needed));
      else
        onEntry[block->index] = unite(std::move(needed));
    }
  }
};

} // namespace

void buildKeepGraph(Module &module) { KeepGraphBuilder(module).run(); }

} // namespace hrc::codegen
