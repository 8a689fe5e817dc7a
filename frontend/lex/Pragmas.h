// The pragmas at the top of a file, which choose its dialect.
#pragma once

#include "frontend/ast/Dialect.h"
#include "frontend/source/ProgramText.h"

namespace hrc {

class Diagnostics;

enum class Language : uint8_t {
  Hr,
  Library, // `.hr` syntax with Haskell's meaning
  Haskell,
};

/// What a module of the language starts from, before its pragmas.
Dialect dialectOf(Language language);

struct PreparedFile {
  ProgramText text;
  Dialect dialect;
  bool hasFailed = false; // so the text is empty
};

/// Does all that comes before lexing: takes the program out of a literate file, reads its pragmas,
/// and preprocesses it. `includes` are where `#include` looks, after the file's own folder.
PreparedFile prepare(const SourceFile &file, Language language, bool isLiterate,
                     llvm::ArrayRef<std::string> includes, SourceManager &sources,
                     Diagnostics &diagnostics);

} // namespace hrc
