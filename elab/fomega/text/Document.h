// Text with places where lines may break, and its layout in time linear in its length.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <string>
#include <vector>

namespace hrc::fw {

class Document {
public:
  static constexpr unsigned Width = 100;
  /// Deeper parts are indented no further, or a long chain would be quadratic as text.
  static constexpr unsigned MaxIndent = 48;

  /// Whole tokens, so that a line which is still too long can break before any text. The characters
  /// must outlive the document.
  void text(llvm::StringRef text) { add({Form::Text, 0, text}); }
  size_t lastPosition() const { return pieces.size() - 1; }
  void replace(size_t position, llvm::StringRef text) { pieces[position].text = text; }
  /// More of a string literal. A break before it is written as a gap.
  void stringPart(llvm::StringRef text) { add({Form::StringPart, 0, text}); }

  // Each of these is a space or a new line. `indent` counts from the line that the group starts on.
  /// Breaks unless the whole group fits on the line.
  void line(uint8_t indent) { add({Form::Line, indent, {}}); }
  /// Breaks unless what follows, up to the next break of the group, fits on the line.
  void fill(uint8_t indent) { add({Form::Fill, indent, {}}); }
  /// Always breaks.
  void newline(uint8_t indent) { add({Form::Newline, indent, {}}); }

  void beginGroup() { add({Form::Begin, 0, {}}); }
  void endGroup() { add({Form::End, 0, {}}); }

  void layOut(std::string &out) const;
  /// On one line. Groups may have been left open.
  std::string flatten() const;
  void clear() { pieces.clear(); }

private:
  enum class Form : uint8_t { Text, StringPart, Line, Fill, Newline, Begin, End };
  struct Piece {
    Form form;
    uint8_t indent;
    llvm::StringRef text;
  };

  void add(Piece piece) { pieces.push_back(piece); }
  std::vector<uint8_t> measure() const;

  std::vector<Piece> pieces;
};

} // namespace hrc::fw
