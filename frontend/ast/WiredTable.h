// A handle for each entity of `Wired.def`. The resolver fills the table in as it meets their
// definitions, so an entry is null until its module is loaded.
#pragma once

#include "frontend/ast/Ast.h"
#include "frontend/ast/Wired.h"
#include <array>

namespace hrc::ast {

enum class WiredType : uint8_t {
#define WIRED_SPELT_TYPE(handle, spelling) handle,
#include "frontend/ast/Wired.def"
};
enum class WiredTerm : uint8_t {
#define WIRED_TERM(handle, spelling) handle,
#include "frontend/ast/Wired.def"
};

inline constexpr llvm::StringLiteral WiredTypeNames[] = {
#define WIRED_SPELT_TYPE(handle, spelling) spelling,
#include "frontend/ast/Wired.def"
};
inline constexpr llvm::StringLiteral WiredTermNames[] = {
#define WIRED_TERM(handle, spelling) spelling,
#include "frontend/ast/Wired.def"
};

inline Name nameOf(WiredType type) { return WiredTypeNames[static_cast<size_t>(type)]; }
inline Name nameOf(WiredTerm term) { return WiredTermNames[static_cast<size_t>(term)]; }

struct WiredTable {
  /// One or the other.
  struct Term {
    const Value *value = nullptr;
    const Constructor *constructor = nullptr;
  };

  const TypeDecl *operator[](WiredType type) const { return types[static_cast<size_t>(type)]; }
  const Term &operator[](WiredTerm term) const { return terms[static_cast<size_t>(term)]; }

  std::array<const TypeDecl *, std::size(WiredTypeNames)> types{};
  std::array<Term, std::size(WiredTermNames)> terms{};
  std::array<const TypeDecl *, std::size(wired::Tuples)> tuples{}; // by size
};

} // namespace hrc::ast
