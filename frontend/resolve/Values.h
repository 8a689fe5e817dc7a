// Declares and resolves the values at the top level.
#pragma once

#include "frontend/resolve/Types.h"
#include <variant>

namespace hrc::resolve {

inline constexpr DiagnosticKind DefinedTwice{"defined-twice", "`{0}` is defined twice{1}"};

/// A value whose body is still to be resolved.
struct Definition {
  struct Equations {
    Nodes group;
    Signature signature;
    llvm::ArrayRef<const ast::TypeVar *> headVars = {}; // of the class or instance around them
  };
  /// The right side of a pattern binding, and one variable of its left side.
  struct Whole {
    const Node *binding;
  };
  struct Part {
    const Node *binding;
    const ast::Value *whole;
    const Word *variable;
  };
  /// The matcher, the builder or a selector of a pattern synonym.
  struct OfSynonym {
    const Node *declaration;
    const ast::Constructor *constructor;
  };

  ast::Value *value;
  std::variant<Equations, Whole, Part, OfSynonym> source;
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
/// That is an error, unless in the core dialect both definitions come with their type or kind.
Entity *declareEntity(Resolver &r, const Token &token, Namespace space, bool isSigned);
ast::Value *newValue(Resolver &r, Name name, Span span);
void declareValues(Resolver &r, Nodes declarations, TopLevel &top);
void define(Resolver &r, const Definition &definition, TopLevel &top);

} // namespace hrc::resolve
