// Converts between the compiler's offsets and the protocol's positions, which count lines from 0
// and columns in UTF-16 code units.
#pragma once

#include "frontend/source/Source.h"
#include "frontend/source/Unicode.h"
#include "llvm/Support/LSP/Protocol.h"

namespace hrc::lsp {

using llvm::lsp::Range;
using Place = llvm::lsp::Position;

/// Removes the first character of `text`, and gives its length in UTF-16.
inline int takeUnits(llvm::StringRef &text) {
  char32_t code = unicode::take(text);
  return code > 0xFFFF && code != unicode::Invalid ? 2 : 1;
}

inline Place placeOf(const SourceFile &file, uint32_t offset) {
  unsigned line = file.lineOf(offset);
  int units = 0;
  for (llvm::StringRef before = file.lineText(line).take_front(offset - file.lineOffset(line));
       !before.empty();)
    units += takeUnits(before);
  return {static_cast<int>(line) - 1, units};
}

inline Range rangeOf(const SourceFile &file, Span span) {
  return {placeOf(file, span.begin), placeOf(file, std::max(span.begin, span.end))};
}

/// A place past the end of its line or of the file stands for that end.
inline uint32_t offsetOf(const SourceFile &file, Place place) {
  unsigned line = static_cast<unsigned>(std::max(place.line, 0)) + 1;
  llvm::StringRef text = file.lineText(line), rest = text;
  for (int units = 0; units < place.character && !rest.empty();)
    units += takeUnits(rest);
  return file.lineOffset(line) + (text.size() - rest.size());
}

inline Span spanOf(const SourceFile &file, Range range) {
  uint32_t begin = offsetOf(file, range.start);
  return {begin, std::max(begin, offsetOf(file, range.end))};
}

} // namespace hrc::lsp
