// The text that the lexer reads. For most files it is the file's own. A literate or preprocessed
// file is rewritten first, and then each piece remembers where it came from, so that every span
// points into a file that the user wrote.
#pragma once

#include "frontend/source/Source.h"
#include <optional>

namespace hrc {

class ProgramText {
public:
  /// From `start` on, the text is that at `offset` for `size` bytes. Any more came from its end.
  struct Piece {
    uint32_t start, offset, size;
  };

  explicit ProgramText(const SourceFile &file)
      : file(&file), pieces{{0, file.base, static_cast<uint32_t>(file.text.size())}} {}
  /// The pieces are in order, and the first starts at 0.
  ProgramText(const SourceFile &file, std::string rewritten, std::vector<Piece> pieces)
      : file(&file), rewritten(std::move(rewritten)), pieces(std::move(pieces)) {}

  /// A zero byte follows it.
  llvm::StringRef text() const { return rewritten ? *rewritten : file->text; }
  const SourceFile &origin() const { return *file; }

  /// These take pointers into `text()`.
  uint32_t offsetOf(const char *at) const;
  Span spanOf(const char *begin, const char *end) const;

private:
  const SourceFile *file;
  std::optional<std::string> rewritten;
  std::vector<Piece> pieces;
};

/// The program in a literate file: the lines that start with `>`, and those between `\begin{code}`
/// and `\end{code}`. The preprocessor's directives stay too.
ProgramText unliterate(const SourceFile &file);

/// Whether a line starts like `#include` or `#if`.
bool isDirective(llvm::StringRef line);

} // namespace hrc
