// Owns the Fω modules of one compilation, and makes their kinds, types and terms.
#pragma once

#include "elab/fomega/Syntax.h"
#include "llvm/Support/Allocator.h"
#include <deque>
#include <memory>

namespace hrc::fw {

class Program {
public:
  Program();
  ~Program();

  /// Modules are added so that imports come first; the first is `wired::Module`.
  Module &addModule(Name name);
  const std::deque<Module> &modules() const { return allModules; }

  const Kind *star();
  const Kind *kindArrow(const Kind *from, const Kind *to);

  const Type *bound(uint32_t index);
  const Type *var(const TypeVar *var);
  const Type *con(const TypeDecl *decl);
  const Type *app(const Type *function, const Type *argument);
  const Type *arrow(const Type *from, const Type *to);
  const Type *forall(Name name, const Kind *kind, const Type *body);
  const Type *lambda(Name name, const Kind *kind, const Type *body);

  /// A default-constructed term, pattern, variable or declaration.
  template <typename Node> Node *make() { return new (arena) Node(); }
  template <typename T> llvm::ArrayRef<T> copy(llvm::ArrayRef<T> items) {
    return items.copy(arena);
  }
  Name copy(llvm::StringRef text) { return text.copy(arena); }

private:
  const Type *intern(const Type &spelling);

  struct Tables;
  llvm::BumpPtrAllocator arena;
  std::deque<Module> allModules;
  std::unique_ptr<Tables> tables;
};

} // namespace hrc::fw
