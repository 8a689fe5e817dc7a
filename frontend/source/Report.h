// Renders diagnostics: for a person, with the source line marked, or for a tool, as JSON.
#pragma once

#include "frontend/source/Diagnostics.h"

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace hrc {

class SourceManager;

/// `FILE:LINE:COL: error: ` and the message, the marked line, the details, and then each note.
/// A diagnostic without a span starts `hrc: error: `.
void printDiagnostic(const Diagnostic &diagnostic, const SourceManager &sources, bool useColor,
                     llvm::raw_ostream &out);

/// One object on one line: `severity`, `id`, `message` and `notes`, and where there is a span,
/// `file`, `line`, `column`, `endLine` and `endColumn`. A note has a `message` and perhaps a span.
void printDiagnosticAsJson(const Diagnostic &diagnostic, const SourceManager &sources,
                           llvm::raw_ostream &out);

} // namespace hrc
