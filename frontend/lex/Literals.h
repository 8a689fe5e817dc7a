// Reads the literals of Haskell 2010, with binary numbers and `_` between digits besides.
#pragma once

#include "frontend/ast/Dialect.h"
#include "frontend/source/Basics.h"
#include "llvm/Support/Allocator.h"

namespace hrc {

class Diagnostics;
class ProgramText;

/// Reads the number, character or string that starts at `next`, and moves past it. Null after an
/// error.
const Literal *readLiteral(const ProgramText &source, const Dialect &dialect, const char *&next,
                           llvm::BumpPtrAllocator &arena, Diagnostics &diagnostics);

/// Reports the byte at `span`, which is not part of a UTF-8 sequence.
void reportInvalidByte(Span span, char byte, Diagnostics &diagnostics);

} // namespace hrc
