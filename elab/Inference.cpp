#include "elab/Inference.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/GraphTraits.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"

using llvm::dyn_cast;

namespace {

struct Vertex {
  const hrc::ast::Value *value = nullptr;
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

std::vector<Group> unsignedGroups(const ast::Module &module) {
  std::vector<Vertex> definitions(module.values.size());
  Vertex root;
  for (const ast::Value *value : module.values) {
    if (value->signature || !value->body)
      continue;
    Vertex &definition = definitions[value->index];
    definition.value = value;
    for (const ast::Value *used : value->unsignedUses)
      definition.uses.push_back(&definitions[used->index]);
    root.uses.push_back(&definition);
  }

  std::vector<Group> groups;
  const Vertex *entry = &root;
  for (auto component = llvm::scc_begin(entry); !component.isAtEnd(); ++component) {
    if (!component->front()->value)
      continue;
    Group &group = groups.emplace_back();
    for (const Vertex *definition : *component)
      group.push_back(definition->value);
    llvm::sort(group,
               [](const auto *left, const auto *right) { return left->index < right->index; });
  }
  return groups;
}

llvm::SmallVector<const Unknown *, 4> unknownsIn(const Type *type) {
  llvm::SmallVector<const Unknown *, 4> unknowns;
  llvm::SmallDenseSet<const Type *, 16> seen;
  for (TypeList pending{type}; !pending.empty();) {
    const Type *next = pending.pop_back_val();
    if (!next->hasUnknown || !seen.insert(next).second)
      continue;
    if (const auto *unknown = dyn_cast<Unknown>(next))
      unknowns.push_back(unknown);
    else if (const auto *app = dyn_cast<App>(next))
      pending.append({app->argument, app->function});
    else if (const auto *arrow = dyn_cast<Arrow>(next))
      pending.append({arrow->to, arrow->from});
    else
      pending.push_back(llvm::cast<Binder>(next)->body);
  }
  return unknowns;
}

// Names may repeat: printers tell variables apart by their binders.
Name quantifierName(size_t position) {
  static constexpr llvm::StringLiteral Letters = "abcdefghijklmnopqrstuvwxyz";
  return Letters.substr(position % Letters.size(), 1);
}

namespace {

struct Quantifier {
  const Type *copy(const Type *type, uint32_t depth) {
    if (const auto *unknown = dyn_cast<Unknown>(type))
      return lasting.bound(depth + indices.lookup(unknown));
    if (const auto *bound = dyn_cast<Bound>(type))
      return lasting.bound(bound->index);
    return memo.get({type, depth}, [&] {
      return lasting.mapChildren(
          type, [&](const Type *child, uint32_t binders) { return copy(child, depth + binders); });
    });
  }

  TypeMaker &lasting;
  llvm::SmallDenseMap<const Unknown *, uint32_t> indices{};
  WalkMemo<TypeAtDepth, const Type *> memo{};
};

} // namespace

const Type *quantify(const Type *type, llvm::ArrayRef<const Unknown *> unknowns,
                     TypeMaker &lasting) {
  Quantifier quantifier{lasting};
  for (auto [index, unknown] : llvm::enumerate(llvm::reverse(unknowns)))
    quantifier.indices[unknown] = static_cast<uint32_t>(index);
  type = quantifier.copy(type, 0);
  for (size_t position = unknowns.size(); position-- > 0;)
    type = lasting.binder(Type::Form::Forall, quantifierName(position), unknowns[position]->kind,
                          type);
  return type;
}

} // namespace hrc::elab
