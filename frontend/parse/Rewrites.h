// The extensions that stand for plain syntax and a few functions of the library.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

/// `rec statements`, as one statement.
const Node *recursiveStatement(Parser &p, const Token &keyword,
                               llvm::ArrayRef<const Node *> statements);
/// The statements of an `mdo`, with a `rec` around each shortest run that needs one.
NodeList withRecursiveRuns(Parser &p, const Token &keyword,
                           llvm::ArrayRef<const Node *> statements);

/// `[item | branch | branch ...]`, where each branch is a list of statements.
const Node *comprehension(Parser &p, const Token &bracket, const Node *item,
                          llvm::ArrayRef<NodeList> branches);

} // namespace hrc::syntax
