// Fills in the message of a diagnostic.
#include "frontend/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc {

Diagnostic &Diagnostics::add(Span span, const DiagnosticKind &kind,
                             llvm::ArrayRef<llvm::StringRef> arguments) {
  std::string message;
  for (llvm::StringRef rest = kind.format; !rest.empty();) {
    if (rest.size() >= 3 && rest[0] == '{' && llvm::isDigit(rest[1]) && rest[2] == '}') {
      message += arguments[rest[1] - '0'];
      rest = rest.drop_front(3);
    } else {
      message += rest.front();
      rest = rest.drop_front();
    }
  }
  if (kind.severity == Severity::Error)
    ++errors;
  records.push_back({kind.severity, kind.id, span, std::move(message), {}});
  return records.back();
}

} // namespace hrc
