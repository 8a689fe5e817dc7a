// Maps rewritten text back to its files, and takes the program out of a literate one.
#include "frontend/source/ProgramText.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc {

using llvm::StringRef;

uint32_t ProgramText::offsetOf(const char *at) const {
  uint32_t index = at - text().data();
  auto startsBefore = [&](const Piece &piece) { return piece.start <= index; };
  const Piece &piece = *std::prev(llvm::partition_point(pieces, startsBefore));
  return piece.offset + std::min(index - piece.start, piece.size);
}

Span ProgramText::spanOf(const char *begin, const char *end) const {
  uint32_t first = offsetOf(begin);
  return {first, std::max(first, offsetOf(end))};
}

bool isDirective(StringRef line) {
  return line.consume_front("#") &&
         llvm::is_contained({"define", "elif", "else", "endif", "error", "if", "ifdef", "ifndef",
                             "include", "line", "pragma", "undef", "warning"},
                            line.ltrim(" \t").take_while(llvm::isAlnum));
}

/// All else becomes spaces, byte for byte, so that every position stays.
ProgramText unliterate(const SourceFile &file) {
  std::string program = file.text;
  bool isInCode = false, continuesDirective = false;
  for (StringRef line : llvm::split(file.text, '\n')) {
    size_t blanks = line.size();
    if (line.ltrim().starts_with(isInCode ? "\\end{code}" : "\\begin{code}")) {
      isInCode = !isInCode;
    } else if (isInCode) {
      blanks = 0;
    } else if (continuesDirective || isDirective(line)) {
      blanks = 0;
      continuesDirective = line.ends_with("\\");
    } else if (line.starts_with(">")) {
      blanks = 1;
    }
    std::fill_n(program.begin() + (line.data() - file.text.data()), blanks, ' ');
  }
  return {file, std::move(program), {{0, file.base, static_cast<uint32_t>(file.text.size())}}};
}

} // namespace hrc
