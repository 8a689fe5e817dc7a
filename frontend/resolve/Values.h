// Declares and resolves the values at the top level.
#pragma once

#include "frontend/resolve/Types.h"

namespace hrc::resolve {

/// A value whose body is still to be resolved.
struct Definition {
  ast::Value *value = nullptr;
  Nodes group;
  Signature signature;
  const ast::Value *whole = nullptr; // of a variable in a pattern: the value that it is part of
  const Word *variable = nullptr;
};

struct TopLevel {
  /// The signatures of one name. Its definitions take them in order.
  struct Signatures {
    llvm::SmallVector<std::pair<const Token *, Signature>, 1> all;
    size_t taken = 0;
  };
  llvm::MapVector<const Word *, Signatures> signatures;
  std::vector<Definition> definitions;
  llvm::SmallPtrSet<const Node *, 4> faultyPatterns;
};

/// Makes a top-level name. If it is taken, the result stays out of scope under another name.
/// That is an error, unless both definitions come with their type or kind.
Entity *declareEntity(Resolver &r, const Token &token, Namespace space, bool isSigned);
ast::Value *newValue(Resolver &r, Name name, Span span);
void declareValues(Resolver &r, Nodes declarations, TopLevel &top);
void define(Resolver &r, const Definition &definition, TopLevel &top);

} // namespace hrc::resolve
