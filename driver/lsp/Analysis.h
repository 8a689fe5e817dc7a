// One compilation of one document, and the answers that an editor can get from it. Nothing is kept
// from one text to the next, so memory does not grow with the edits.
#pragma once

#include "driver/Compilation.h"
#include "driver/lsp/Positions.h"
#include "driver/lsp/Uses.h"
#include "frontend/lex/Lexer.h"

namespace hrc::lsp {

namespace json = llvm::json;

/// JSON must be UTF-8, and a path or a comment in a file need not be.
inline std::string validText(const std::string &text) {
  return json::isUTF8(text) ? text : json::fixUTF8(text);
}

/// The text of a file that is open in the editor.
struct Buffer {
  llvm::StringRef path, text;
};

class Analysis {
public:
  /// Checks the buffer at `path`. Where one of the others is imported, it stands for its file.
  Analysis(const driver::Settings &settings, std::string uri, llvm::StringRef path,
           llvm::ArrayRef<Buffer> buffers);

  /// Whether a change to that file, or its coming into being, could change the answers.
  bool dependsOn(llvm::StringRef path) const;

  // Each gives the result of the request of the same name.
  json::Value diagnostics() const;
  json::Value definition(Place place);
  json::Value hover(Place place);
  json::Value completion(Place place);
  json::Value documentSymbols();
  json::Value inlayHints(Range range);
  json::Value codeActions(Range range);

private:
  bool isHere(Span span) const {
    return file && span.begin >= file->base && span.begin <= file->endOffset();
  }
  json::Value locationOf(Span span) const;
  Span importLeadingTo(const SourceFile &other) const;
  json::Object convert(const Diagnostic &diagnostic) const;

  void index();
  /// The name at an offset, also where it is defined.
  std::optional<Reference> referenceAt(uint32_t offset) const;
  std::optional<Reference> guessReferenceAt(uint32_t offset) const;
  const Use *useAt(uint32_t offset) const;
  Span fromLineStart(Span span) const;
  /// The whole declaration, with its signature.
  Span extentOf(const ast::Value &value) const;
  /// Its type or kind, or nothing if an error left it without one.
  std::string classify(const Entity &entity) const;
  std::string documentationOf(const Entity &entity) const;
  /// Those of the top-level declaration around an offset. One that is being typed seldom parses.
  std::vector<Token> tokensNear(uint32_t offset, Lexicon &lexicon) const;
  std::optional<std::string> asSource(const fw::Type *type) const;

  driver::Compilation compilation;
  std::string uri;
  const SourceFile *file = nullptr;
  const ast::Module *module = nullptr; // null for a `.fw` file

  bool isIndexed = false;
  llvm::DenseMap<uint32_t, Entity> entities; // of all modules, by where their names start
  std::vector<Use> uses;
};

} // namespace hrc::lsp
