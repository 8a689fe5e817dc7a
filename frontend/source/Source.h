// Holds the text of every file of a compilation, and turns offsets into lines and columns.
//
// Text is decoded once, on the way in: whatever was saved, the rest of the compiler sees UTF-8
// without a byte-order mark, in which every line ends with a line feed alone.
#pragma once

#include "frontend/source/Basics.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"
#include <deque>
#include <string>
#include <vector>

namespace hrc {

inline constexpr uint32_t MaxFileSize = 64U << 20U;

class SourceFile {
public:
  SourceFile(std::string path, std::string text, uint32_t base)
      : path(std::move(path)), text(std::move(text)), base(base) {}

  const std::string path;
  const std::string text;
  const uint32_t base; // the offset of the first byte

  /// Lines count from 1. The text of a line has no line feed, and is empty past the last one.
  unsigned lineOf(uint32_t offset) const;
  llvm::StringRef lineText(unsigned line) const;
  uint32_t lineOffset(unsigned line) const;
  uint32_t endOffset() const { return base + text.size(); }

private:
  llvm::ArrayRef<uint32_t> lineStarts() const;
  mutable std::vector<uint32_t> cachedLineStarts;
};

/// `line` and `column` count from 1. A column is a code point, and a tab goes to the next tab stop.
struct Position {
  const SourceFile *file = nullptr;
  unsigned line = 0, column = 0;
};

class SourceManager {
public:
  /// Reads a file or its overlay. The error is a reason such as "it is a directory".
  llvm::Expected<const SourceFile &> open(llvm::StringRef path);
  /// Adds text that is in no file. `name` stands for the path in messages.
  const SourceFile &add(llvm::StringRef name, llvm::StringRef text);

  /// Makes `open` read `text` in place of what is saved at `path`.
  void overlay(llvm::StringRef path, std::string text);
  bool exists(llvm::StringRef path) const;

  const std::deque<SourceFile> &files() const { return allFiles; }
  /// These take a valid offset or span.
  const SourceFile &fileAt(uint32_t offset) const;
  Position position(uint32_t offset) const;
  llvm::StringRef text(Span span) const;
  /// `FILE:LINE:COL`, or nothing for an invalid span.
  std::string describe(Span span) const;

private:
  const std::string *overlayAt(llvm::StringRef path) const;

  std::deque<SourceFile> allFiles;
  llvm::StringMap<std::string> overlays;
  // Where `position` last was, so that walking along one very long line takes linear time.
  mutable uint32_t lastOffset = 0;
  mutable unsigned lastColumn = 1;
};

/// The one spelling of a path: absolute, and without links where the file exists.
std::string canonicalPath(llvm::StringRef path);

inline constexpr unsigned TabWidth = 8;
/// The column after a tab that stands in `column`.
inline unsigned nextTabStop(unsigned column) { return column + TabWidth - (column - 1) % TabWidth; }
/// The column after `text`, which starts in `column`. An accent counts the same composed or not.
unsigned columnAfter(unsigned column, llvm::StringRef text);

} // namespace hrc
