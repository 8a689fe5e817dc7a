// A group that is used just once has the same meaning whether it is generalised or not. Left alone,
// it learns its type from that use, and its proof has no dictionaries to pass.

#include "elab/search/BindingUses.h"

namespace hrc::elab {

void BindingUses::declare(llvm::ArrayRef<ast::Binding> bindings) {
  if (bindings.empty())
    return;
  Block &block = blocks.emplace_back(Block{bindings, innermost});
  for (const ast::Binding &binding : bindings) {
    if (const ast::Local *local = asVariable(binding.pattern); local && local->signature)
      continue;
    Entry *entry = byBinding[&binding] = &entries.emplace_back(Entry{&binding, &block});
    block.entries.push_back(entry);
    forEachLocal(binding.pattern, [&](const ast::Local *local) { byLocal[local] = entry; });
  }
}

void BindingUses::use(const ast::Local *local) {
  if (Entry *entry = byLocal.lookup(local))
    entry->users.emplace_back(entry->block->active, innermost);
}

BindingUses::Inside::Inside(BindingUses &uses, const ast::Binding &binding)
    : entry(uses.byBinding.lookup(&binding)) {
  if (!entry)
    return;
  active.emplace(entry->block->active, entry);
  innermost.emplace(uses.innermost, entry);
}

/// Whether the code of a binding may be used at several types, by its own doing or not.
bool BindingUses::isRepeated(const Entry *entry) {
  if (entry && !entry->isRepeated) {
    entry->isRepeated = false;
    entry->isRepeated = isShared(*entry) || isRepeated(entry->block->enclosing);
  }
  return entry && *entry->isRepeated;
}

/// One that is never used counts too: nothing else would settle its constraints.
bool BindingUses::isShared(const Entry &entry) {
  if (!entry.group->bindsOnlyVariables)
    return false;
  if (entry.group->bindings.size() > 1)
    return true;
  size_t count = 0;
  for (auto [sibling, user] : entry.users)
    if (sibling != &entry && (++count > 1 || (user != entry.block->enclosing && isRepeated(user))))
      return true;
  return count == 0;
}

void BindingUses::group(Facts &facts, Survey &survey) {
  for (Block &block : blocks) {
    llvm::DenseMap<const Entry *, uint32_t> positions;
    for (const Entry *entry : block.entries)
      positions.try_emplace(entry, positions.size());
    std::vector<Positions> uses(block.entries.size());
    for (const Entry *entry : block.entries)
      for (const Entry *sibling : llvm::make_first_range(entry->users))
        if (sibling)
          uses[positions[sibling]].push_back(positions[entry]);

    const std::vector<Positions> components = inDependencyOrder(uses);
    std::vector<BindingGroup> &groups = facts.groups[block.bindings.data()];
    groups.assign(components.size(), {});
    for (auto [group, component] : llvm::zip(groups, components)) {
      for (const uint32_t position : component) {
        Entry &entry = *block.entries[position];
        entry.group = &group;
        group.bindings.push_back(entry.binding);
        group.bindsOnlyVariables &= asVariable(entry.binding->pattern) != nullptr;
        group.isRecursive |= component.size() > 1 || llvm::is_contained(uses[position], position);
      }
    }
  }
  for (const Entry &entry : entries) {
    entry.group->isShared = isShared(entry);
    (entry.group->isShared ? survey.hasSharedBindings : survey.hasUnsharedBindings) = true;
  }
}

} // namespace hrc::elab
