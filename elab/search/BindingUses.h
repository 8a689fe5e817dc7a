// Follows the survey of a definition, and finds which local bindings without signatures use which.
#pragma once

#include "elab/search/DependencyOrder.h"
#include "elab/search/Facts.h"
#include <deque>

namespace hrc::elab {

class BindingUses {
  struct Block;
  struct Entry {
    const ast::Binding *binding;
    Block *block;
    /// For each use: the binding of the same block that it is in, and the innermost of any.
    llvm::SmallVector<std::pair<const Entry *, const Entry *>, 1> users = {};
    BindingGroup *group = nullptr;
    mutable std::optional<bool> isRepeated = {};
  };
  struct Block {
    llvm::ArrayRef<ast::Binding> bindings;
    const Entry *enclosing;
    const Entry *active = nullptr;
    llvm::SmallVector<Entry *, 2> entries = {};
  };

public:
  /// The bindings of one `let`, before any is visited or used.
  void declare(llvm::ArrayRef<ast::Binding> bindings);
  void use(const ast::Local *local);

  /// Lives while the right side of a binding is visited.
  class Inside {
  public:
    Inside(BindingUses &uses, const ast::Binding &binding);
    Inside(const Inside &) = delete;

  private:
    Entry *entry;
    std::optional<llvm::SaveAndRestore<const Entry *>> active, innermost;
  };

  /// Fills in `Facts::groups`.
  void group(Facts &facts, Survey &survey);

private:
  static bool isShared(const Entry &entry);
  static bool isRepeated(const Entry *entry);

  std::deque<Block> blocks;
  std::deque<Entry> entries;
  llvm::DenseMap<const ast::Local *, Entry *> byLocal;
  llvm::DenseMap<const ast::Binding *, Entry *> byBinding;
  const Entry *innermost = nullptr;
};

} // namespace hrc::elab
