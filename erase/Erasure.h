// The state of one erasure: the Core program so far, and what each Fω declaration became in it.
// Asking for a global only names it. Its code is made later, from a queue, so only what is
// reachable is translated and a long chain of definitions needs no deep recursion.
#pragma once

#include "erase/Erase.h"
#include "erase/Library.h"
#include "erase/Types.h"
#include "erase/core/CoreBuilder.h"
#include "erase/structural/TypeNeeds.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/Twine.h"

#include <deque>
#include <map>

namespace hrc::erase {

class Erasure {
public:
  Erasure(fw::Program &source, core::Program &target, const Options &options,
          Diagnostics &diagnostics);

  core::Builder build;
  Library library;
  Types types;
  TypeNeeds needs;

  /// The global of the standard library with this name, or null.
  const fw::Global *findInLibrary(const llvm::Twine &name) const;
  /// The library's own code for an operation on one of its types, such as `equalMap`, or null.
  const fw::Global *writtenFor(llvm::StringRef operation, const fw::TypeDecl *decl) const;
  core::Var *codeOf(Handle handle) { return instanceOf(library[handle], {}); }

  /// The copy of a defined global or postulate that suits these type arguments.
  core::Var *instanceOf(const fw::Global &global, TypeArguments arguments);

  /// The global for `name` at these canonical types. The first request queues `makeCode`.
  /// `owner` is any address that tells this family of globals from the others.
  core::Var *memoise(const void *owner, const llvm::Twine &name, TypeArguments key,
                     std::function<core::Expr *()> makeCode);
  /// Whether `memoise` should be asked for a copy at this key, when a general one would also do.
  /// The bounds keep polymorphic recursion finite, and the growth of any program linear.
  bool maySpecialise(const fw::Module &home, const void *owner, TypeArguments key);

  /// Makes the code of every global that was asked for.
  void finish();

  const core::DataType *dataTypeOf(const fw::TypeDecl *decl);
  const core::Constructor *constructorOf(const fw::Constructor *constructor) {
    return dataTypeOf(constructor->owner)->constructors[constructor->tag];
  }
  const core::DataType *wiredType(llvm::StringRef name);
  const core::Constructor *tuple(size_t size);
  core::Atom unit() { return core::Atom::nullary(tuple(0)); }
  core::Atom boolean(bool value);

  /// Branches on a Value of type `Bool`.
  core::Expr *ifTrue(core::Atom condition, core::Expr *yes, core::Expr *no);

  /// `FILE:LINE:COL: `, or nothing for an invalid span.
  std::string positionOf(Span span) const;

private:
  using Key = std::vector<const fw::Type *>;

  core::Expr *codeOf(const fw::Global &global, TypeArguments key);
  void linkFusedForm(core::Var *instance, const fw::Global &global, TypeArguments key);
  core::Field fieldOf(const fw::Constructor *constructor, size_t index, const fw::Type *type);

  const Options &options;
  Diagnostics &diagnostics;
  llvm::StringMap<const fw::Global *> libraryGlobals;
  llvm::StringMap<const fw::TypeDecl *> wiredTypes;
  llvm::DenseMap<const fw::TypeDecl *, const core::DataType *> dataTypes;
  llvm::DenseMap<const void *, std::map<Key, core::Var *>> families;
  std::deque<std::pair<core::Var *, std::function<core::Expr *()>>> queue;
};

} // namespace hrc::erase
