// Writes the methods of a derived instance as ordinary syntax trees, which are then checked like
// any others. They behave as GHC 9.0's do, and their size is linear in that of the data type.
#pragma once

#include "frontend/ast/AstBuilder.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace hrc::derive {

enum class Strategy : uint8_t { Unstated, Stock, Newtype, AnyClass };

struct Request {
  const ast::TypeDecl *subject; // null for standalone deriving
  /// After a clause `Eq` or `MonadState s`, over the subject's parameters. Standalone, the closed
  /// `forall a . Context => C (T a)`.
  const ast::Type *type;
  Strategy strategy;
  const ast::Type *via = nullptr; // over the same variables; it replaces the strategy
  Span span{};
  llvm::function_ref<bool(const ast::Constructor &)> canName{};
  /// Among those that are imported, written in this module, or derived before.
  llvm::function_ref<bool(const ast::Class &, const ast::TypeDecl &)> hasInstance{};
};

struct Derived {
  const ast::Class *owner = nullptr;
  const ast::Type *signature = nullptr;    // of the dictionary; after a clause it has no context
  llvm::ArrayRef<const ast::Type *> needs; // after a clause: what its context must give
  llvm::SmallVector<const ast::Expr *> methods; // one for each of the class; null for the default
};

/// All types and classes of the module must be resolved. Nothing comes back after an error, or
/// where the dialect falls back on a structural instance.
std::optional<Derived> deriveInstance(const Request &request, const ast::AstBuilder &build,
                                      const Dialect &dialect, Diagnostics &diagnostics);

/// Whether an instance without methods is to be derived, as GHC's defaults for the class are
/// generic.
bool hasGenericDefaults(const ast::Class &owner);

/// Whether a class of this name may be listed after `deriving`, to no effect.
bool isIgnoredClass(Name name);

} // namespace hrc::derive
