// Fills in the message of a diagnostic.
#include "frontend/source/Diagnostics.h"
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
  records.push_back({kind.severity, kind.id, span, std::move(message), {}});
  if (kind.severity == Severity::Error) {
    ++errors;
    auto isAround = [&](const auto &suspect) {
      return suspect.first.begin <= span.begin && span.end <= suspect.first.end;
    };
    if (auto found = std::find_if(suspects.rbegin(), suspects.rend(), isAround);
        found != suspects.rend())
      records.back().notes.push_back(found->second);
  }
  return records.back();
}

void Diagnostics::suspect(Span region, Diagnostic::Note note) {
  constexpr size_t MaxSuspects = 2000; // each error looks through them all
  if (suspects.size() < MaxSuspects)
    suspects.emplace_back(region, std::move(note));
}

} // namespace hrc
