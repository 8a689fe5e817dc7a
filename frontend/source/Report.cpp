// Renders diagnostics. A source line is shown with its tabs expanded and each character measured,
// so that the marks line up in any terminal.
#include "frontend/source/Report.h"
#include "frontend/source/Source.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Unicode.h"
#include "llvm/Support/raw_ostream.h"

namespace hrc {

using llvm::StringRef;

namespace {

constexpr llvm::StringLiteral Bold = "\x1b[1m", Red = "\x1b[1;31m", Magenta = "\x1b[1;35m",
                              Cyan = "\x1b[1;36m", Plain = "\x1b[0m";

/// A longer line is cut down to this many bytes on each side of where the span starts.
constexpr size_t ContextBytes = 120;

/// A line as it is shown, and the marks below it.
struct Excerpt {
  std::string text, marks;

  void add(StringRef bytes, char mark) {
    while (!bytes.empty()) {
      char32_t code = unicode::take(bytes);
      std::string shown;
      if (code == '\t')
        shown.assign(TabWidth - marks.size() % TabWidth, ' ');
      else if (code != unicode::Invalid)
        unicode::append(shown, code);
      int width = shown.empty() ? -1 : llvm::sys::unicode::columnWidthUTF8(shown);
      text += width < 0 ? "\uFFFD" : shown;
      marks.append(width < 0 ? 1 : width, mark);
    }
  }
};

bool continuesCharacter(char byte) { return (static_cast<uint8_t>(byte) & 0xC0U) == 0x80U; }

Excerpt excerptOf(StringRef line, size_t begin, size_t end) {
  size_t first = 0;
  size_t last = line.size();
  if (line.size() > 2 * ContextBytes) {
    first = begin - std::min(begin, ContextBytes);
    last = std::min(last, begin + ContextBytes);
    while (first < begin && continuesCharacter(line[first]))
      ++first;
    while (last < line.size() && last > begin && continuesCharacter(line[last]))
      --last;
  }
  end = std::min(end, last);

  Excerpt excerpt;
  excerpt.add(first > 0 ? "..." : "", ' ');
  excerpt.add(line.slice(first, begin), ' ');
  size_t caret = excerpt.marks.size();
  excerpt.add(line.slice(begin, end), '~');
  size_t marked = std::max(excerpt.marks.size(), caret + 1);
  excerpt.add(line.slice(end, last), ' ');
  excerpt.add(last < line.size() ? "..." : "", ' ');
  excerpt.marks.resize(marked);
  excerpt.marks[caret] = '^';
  return excerpt;
}

struct Printer {
  const SourceManager &sources;
  bool useColor;
  llvm::raw_ostream &out;

  void print(StringRef text, StringRef color) const {
    if (useColor)
      out << color << text << Plain;
    else
      out << text;
  }

  void printExcerpt(Span span, StringRef color) const {
    const SourceFile &file = sources.fileAt(span.begin);
    unsigned line = file.lineOf(span.begin);
    uint32_t start = file.lineOffset(line);
    Excerpt excerpt =
        excerptOf(file.lineText(line), span.begin - start, std::max(span.begin, span.end) - start);
    std::string number = std::to_string(line);
    size_t gutter = std::max<size_t>(number.size(), 5);
    out.indent(gutter - number.size()) << number << " | " << excerpt.text << '\n';
    out.indent(gutter) << " | ";
    print(excerpt.marks, color);
    out << '\n';
  }

  void printMessage(Span span, StringRef label, StringRef color, StringRef message) const {
    auto [headline, details] = message.split('\n');
    if (span.isValid())
      print(sources.describe(span) + ": ", Bold);
    else
      print(color == Cyan ? "  " : "hrc: ", Bold);
    print(label.str() + ": ", color);
    print(headline, Bold);
    out << '\n';
    if (span.isValid())
      printExcerpt(span, color);
    if (!details.empty())
      for (StringRef line : llvm::split(details.rtrim('\n'), '\n'))
        out << "  " << line << '\n';
  }
};

StringRef labelOf(Severity severity) { return severity == Severity::Error ? "error" : "warning"; }

void writeMessage(llvm::json::OStream &json, const SourceManager &sources, Span span,
                  const std::string &message) {
  auto writeText = [&](StringRef key, StringRef text) {
    json.attribute(key, llvm::json::isUTF8(text) ? text.str() : llvm::json::fixUTF8(text));
  };
  if (span.isValid()) {
    Position begin = sources.position(span.begin);
    Position end = sources.position(std::max(span.begin, span.end));
    writeText("file", begin.file->path);
    json.attribute("line", begin.line);
    json.attribute("column", begin.column);
    json.attribute("endLine", end.line);
    json.attribute("endColumn", end.column);
  }
  writeText("message", message);
}

} // namespace

void printDiagnostic(const Diagnostic &diagnostic, const SourceManager &sources, bool useColor,
                     llvm::raw_ostream &out) {
  // Standard error has no buffer, so the pieces are gathered and written at once.
  std::string text;
  llvm::raw_string_ostream buffer(text);
  Printer printer{sources, useColor, buffer};
  printer.printMessage(diagnostic.span, labelOf(diagnostic.severity),
                       diagnostic.severity == Severity::Error ? Red : Magenta, diagnostic.message);
  for (const Diagnostic::Note &note : diagnostic.notes)
    printer.printMessage(note.span, "note", Cyan, note.message);
  out << text;
}

void printDiagnosticAsJson(const Diagnostic &diagnostic, const SourceManager &sources,
                           llvm::raw_ostream &out) {
  std::string text;
  llvm::raw_string_ostream buffer(text);
  llvm::json::OStream json(buffer);
  json.object([&] {
    json.attribute("severity", labelOf(diagnostic.severity));
    json.attribute("id", diagnostic.id);
    writeMessage(json, sources, diagnostic.span, diagnostic.message);
    json.attributeArray("notes", [&] {
      for (const Diagnostic::Note &note : diagnostic.notes)
        json.object([&] { writeMessage(json, sources, note.span, note.message); });
    });
  });
  out << text << '\n';
}

} // namespace hrc
