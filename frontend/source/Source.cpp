// Reads and decodes source files, and finds positions in them.
#include "frontend/source/Source.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <limits>
#include <optional>
#include <tuple>

namespace hrc {

using llvm::StringRef;
namespace fs = llvm::sys::fs;

// ----- Decoding -----

/// Reads at most a little more than the limit, since a pipe or a device may never end.
static llvm::Expected<std::string> readBytes(StringRef path) {
  if (fs::is_directory(path))
    return llvm::createStringError("it is a directory");
  llvm::Expected<fs::file_t> file = fs::openNativeFileForRead(path);
  if (!file)
    return file.takeError();
  llvm::scope_exit close([&] { std::ignore = fs::closeFile(*file); });

  std::string bytes;
  llvm::SmallVector<char, 0> block;
  block.resize_for_overwrite(size_t{1} << 16U);
  while (bytes.size() <= MaxFileSize) {
    llvm::Expected<size_t> count = fs::readNativeFile(*file, block);
    if (!count)
      return count.takeError();
    if (*count == 0)
      return bytes;
    bytes.append(block.data(), *count);
  }
  return llvm::createStringError("it is larger than the limit of %u MiB", MaxFileSize >> 20U);
}

namespace {
/// UTF-16 or UTF-32.
struct WideEncoding {
  unsigned unitSize;
  bool isBigEndian;

  char32_t unitAt(StringRef bytes, size_t offset) const {
    char32_t unit = 0;
    for (unsigned i = 0; i < unitSize; ++i)
      unit =
          unit << 8U | static_cast<uint8_t>(bytes[offset + (isBigEndian ? i : unitSize - 1 - i)]);
    return unit;
  }
};
} // namespace

/// By the byte-order mark, or else by the zeros in two leading ASCII characters.
static std::optional<WideEncoding> wideEncodingOf(StringRef bytes) {
  for (WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    auto isAscii = [&](size_t index) {
      size_t offset = index * encoding.unitSize;
      char32_t unit = offset < bytes.size() ? encoding.unitAt(bytes, offset) : 0;
      return unit >= '\t' && unit <= '~';
    };
    if (bytes.empty() || bytes.size() % encoding.unitSize != 0)
      continue;
    if (encoding.unitAt(bytes, 0) == UNI_UTF16_BYTE_ORDER_MARK_NATIVE || (isAscii(0) && isAscii(1)))
      return encoding;
  }
  return std::nullopt;
}

static llvm::Expected<std::string> decodeWide(StringRef bytes, WideEncoding encoding) {
  std::string text;
  bool isValid = true;
  if (encoding.unitSize == 2) {
    std::vector<llvm::UTF16> units;
    for (size_t offset = 0; offset < bytes.size(); offset += 2)
      units.push_back(encoding.unitAt(bytes, offset));
    isValid = llvm::convertUTF16ToUTF8String(units, text);
  } else {
    std::vector<llvm::UTF32> units;
    for (size_t offset = 0; offset < bytes.size(); offset += 4)
      units.push_back(encoding.unitAt(bytes, offset));
    isValid = llvm::convertUTF32ToUTF8String(units, text);
  }
  if (!isValid)
    return llvm::createStringError("it starts as UTF-%u, but is not valid in that encoding",
                                   encoding.unitSize * 8);
  return text;
}

static llvm::Expected<std::string> readText(StringRef path) {
  llvm::Expected<std::string> text = readBytes(path);
  if (!text)
    return text;
  if (std::optional<WideEncoding> encoding = wideEncodingOf(*text))
    text = decodeWide(*text, *encoding);
  if (size_t zero = text ? text->find('\0') : std::string::npos; zero != std::string::npos)
    return llvm::createStringError("it is a binary file, not text: line %zu has a zero byte",
                                   StringRef(*text).take_front(zero).count('\n') + 1);
  return text;
}

static std::string withPlainLineEnds(StringRef text) {
  text.consume_front("\xEF\xBB\xBF");
  std::string result;
  result.reserve(text.size());
  for (size_t end = text.find('\r'); end != StringRef::npos; end = text.find('\r')) {
    result += text.take_front(end);
    result += '\n';
    text = text.drop_front(end + 1);
    text.consume_front("\n");
  }
  result += text;
  return result;
}

// ----- Files -----

llvm::ArrayRef<uint32_t> SourceFile::lineStarts() const {
  if (cachedLineStarts.empty()) {
    cachedLineStarts.push_back(base);
    for (size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1))
      cachedLineStarts.push_back(base + end + 1);
  }
  return cachedLineStarts;
}

unsigned SourceFile::lineOf(uint32_t offset) const {
  llvm::ArrayRef<uint32_t> starts = lineStarts();
  return llvm::upper_bound(starts, offset) - starts.begin();
}

uint32_t SourceFile::lineOffset(unsigned line) const {
  return line <= lineStarts().size() ? lineStarts()[line - 1] : endOffset();
}

StringRef SourceFile::lineText(unsigned line) const {
  StringRef result = StringRef(text).slice(lineOffset(line) - base, lineOffset(line + 1) - base);
  result.consume_back("\n");
  return result;
}

std::string canonicalPath(StringRef path) {
  llvm::SmallString<256> result;
  if (fs::real_path(path, result)) {
    result = path;
    std::ignore = fs::make_absolute(result); // without a working folder it stays relative
    llvm::sys::path::remove_dots(result, /*remove_dot_dot=*/true);
  }
  return std::string(result);
}

void SourceManager::overlay(StringRef path, std::string text) {
  overlays[canonicalPath(path)] = std::move(text);
}

const std::string *SourceManager::overlayAt(StringRef path) const {
  auto found = overlays.empty() ? overlays.end() : overlays.find(canonicalPath(path));
  return found == overlays.end() ? nullptr : &found->second;
}

bool SourceManager::exists(StringRef path) const {
  return overlayAt(path) || fs::is_regular_file(path);
}

llvm::Expected<const SourceFile &> SourceManager::open(StringRef path) {
  if (const std::string *text = overlayAt(path))
    return add(path, *text);
  llvm::Expected<std::string> text = readText(path);
  if (!text)
    return text.takeError();
  if (!allFiles.empty() && allFiles.back().endOffset() > std::numeric_limits<int32_t>::max())
    return llvm::createStringError("the program's files are larger than 2 GiB together");
  return add(path, *text);
}

const SourceFile &SourceManager::add(StringRef name, StringRef text) {
  uint32_t base = allFiles.empty() ? 1 : allFiles.back().endOffset() + 1;
  return allFiles.emplace_back(name.str(), withPlainLineEnds(text), base);
}

// ----- Positions -----

const SourceFile &SourceManager::fileAt(uint32_t offset) const {
  auto startsBefore = [&](const SourceFile &file) { return file.base <= offset; };
  return *std::prev(llvm::partition_point(allFiles, startsBefore));
}

unsigned columnAfter(unsigned column, StringRef text) {
  std::string composed;
  if (!llvm::isASCII(text))
    text = composed = unicode::compose(text);
  while (!text.empty())
    column = unicode::take(text) == '\t' ? nextTabStop(column) : column + 1;
  return column;
}

Position SourceManager::position(uint32_t offset) const {
  const SourceFile &file = fileAt(offset);
  unsigned line = file.lineOf(offset);
  if (lastOffset < file.lineOffset(line) || lastOffset > offset) {
    lastOffset = file.lineOffset(line);
    lastColumn = 1;
  }
  lastColumn = columnAfter(lastColumn, text({lastOffset, offset}));
  lastOffset = offset;
  return {&file, line, lastColumn};
}

StringRef SourceManager::text(Span span) const {
  const SourceFile &file = fileAt(span.begin);
  return StringRef(file.text).slice(span.begin - file.base, span.end - file.base);
}

std::string SourceManager::describe(Span span) const {
  if (!span.isValid())
    return "";
  Position start = position(span.begin);
  return start.file->path + ":" + std::to_string(start.line) + ":" + std::to_string(start.column);
}

} // namespace hrc
