// Collects errors and warnings as records, which the terminal, JSON and the editor each render.
#pragma once

#include "frontend/source/Basics.h"
#include <deque>
#include <string>
#include <vector>

namespace hrc {

enum class Severity : uint8_t { Error, Warning };

/// Declared where it is raised. In `format`, `{0}` to `{9}` stand for the arguments.
struct DiagnosticKind {
  llvm::StringLiteral id;
  llvm::StringLiteral format;
  Severity severity = Severity::Error;
};

struct Diagnostic {
  struct Note {
    Span span; // may be invalid: then the note has no place of its own
    std::string message;
  };

  Severity severity;
  llvm::StringRef id;
  Span span;
  std::string message; // lines after the first are details, shown below the marked source
  std::vector<Note> notes;

  Diagnostic &note(Span where, std::string text) {
    notes.push_back({where, std::move(text)});
    return *this;
  }
};

class Diagnostics {
public:
  template <typename... Arguments>
  Diagnostic &report(Span span, const DiagnosticKind &kind, const Arguments &...arguments) {
    return add(span, kind, std::initializer_list<llvm::StringRef>{llvm::StringRef(arguments)...});
  }

  /// Adds a note to every later error inside `region`, for something that is legal but is a likely
  /// cause of one.
  void suspect(Span region, Diagnostic::Note note);

  const std::deque<Diagnostic> &all() const { return records; }
  unsigned errorCount() const { return errors; }

private:
  Diagnostic &add(Span span, const DiagnosticKind &kind, llvm::ArrayRef<llvm::StringRef> arguments);

  std::deque<Diagnostic> records;
  std::vector<std::pair<Span, Diagnostic::Note>> suspects;
  unsigned errors = 0;
};

} // namespace hrc
