// Two passes: a backward one finds how much must fit after each place, and a forward one decides.
// Widths count bytes, so a line with letters outside ASCII comes out shorter than it might.
#include "elab/fomega/text/Document.h"

#include <algorithm>

namespace hrc::fw {

/// For a `Begin`, the width of its group; for a `Fill`, the width up to the group's next break.
/// Both run on to the first break after the group. What no line can hold counts as `Width + 1`.
std::vector<uint8_t> Document::measure() const {
  struct Group {
    size_t afterEnd, nextBreak; // distances from the end of the document
  };
  std::vector<uint8_t> widths(pieces.size());
  std::vector<Group> groups{{0, 0}};
  size_t position = 0, nextBreak = 0;
  auto widthTo = [&](size_t stop) { return std::min<size_t>(position - stop, Width + 1); };

  for (size_t i = pieces.size(); i-- > 0;) {
    const Piece &piece = pieces[i];
    if (piece.form == Form::Text || piece.form == Form::StringPart) {
      position += piece.text.size();
    } else if (piece.form == Form::End) {
      groups.push_back({nextBreak, nextBreak});
    } else if (piece.form == Form::Begin) {
      widths[i] = widthTo(groups.back().afterEnd);
      groups.pop_back();
    } else {
      widths[i] = widthTo(groups.back().nextBreak);
      position += piece.form == Form::Newline ? Width + 1 : 1;
      nextBreak = groups.back().nextBreak = position;
    }
  }
  return widths;
}

void Document::layOut(std::string &out) const {
  struct Group {
    unsigned indent;
    bool fits;
  };
  std::vector<uint8_t> widths = measure();
  std::vector<Group> groups{{0, false}};
  size_t column = 0;
  unsigned lineIndent = 0;
  auto breakLine = [&](unsigned indent) {
    while (out.ends_with(' '))
      out.pop_back();
    column = lineIndent = std::min(indent, MaxIndent);
    out.append("\n").append(lineIndent, ' ');
  };

  for (size_t i = 0; i < pieces.size(); ++i) {
    const Piece &piece = pieces[i];
    Group group = groups.back();
    if (piece.form == Form::Begin) {
      groups.push_back({lineIndent, column + widths[i] <= Width});
    } else if (piece.form == Form::End) {
      groups.pop_back();
    } else if (piece.form == Form::Text || piece.form == Form::StringPart) {
      // One column is kept for the backslash that opens a gap.
      bool isInString = piece.form == Form::StringPart;
      bool mayOpenGap = i + 1 < pieces.size() && pieces[i + 1].form == Form::StringPart;
      if (column + piece.text.size() + mayOpenGap > Width && column > lineIndent) {
        out += isInString ? "\\" : "";
        breakLine(group.indent + 4);
        out += isInString ? "\\" : "";
        column += isInString;
      }
      out += piece.text;
      column += piece.text.size();
    } else if (piece.form == Form::Newline || (piece.form == Form::Line && !group.fits) ||
               (piece.form == Form::Fill && column + 1 + widths[i] > Width)) {
      breakLine(group.indent + piece.indent);
    } else {
      out += ' ';
      ++column;
    }
  }
}

std::string Document::flatten() const {
  std::string out;
  for (const Piece &piece : pieces) {
    bool isBreak = piece.form >= Form::Line && piece.form <= Form::Newline;
    out += isBreak ? " " : piece.text;
  }
  return out;
}

} // namespace hrc::fw
