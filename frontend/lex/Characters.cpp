// Finds where a name or an operator ends.
#include "frontend/lex/Characters.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::characters {

static constexpr Lookalike Lookalikes[] = {{U"“”„‟″«»", "quote", "`\"`"},
                                           {U"‘’‚‛′´", "quote", "`'`"},
                                           {U"‐‑‒–—―−", "dash", "`-`, or `--` for a comment,"},
                                           {U"…", "ellipsis", "`..`"}};

const Lookalike *lookalikeOf(char32_t code) {
  for (const Lookalike &lookalike : Lookalikes)
    if (lookalike.characters.find(code) != std::u32string_view::npos)
      return &lookalike;
  return nullptr;
}

Character firstBeyondAscii(StringRef text) {
  StringRef after = text;
  char32_t code = unicode::take(after);
  return {lookalikeOf(code) || code == U'∀' ? Class::Other : unicode::classify(code),
          static_cast<unsigned>(text.size() - after.size())};
}

StringRef leadingName(StringRef text) {
  size_t size = 0;
  for (Character c = firstOf(text); c.isInName(); c = firstOf(text.drop_front(size)))
    size += c.size;
  return text.take_front(size);
}

StringRef leadingOperator(StringRef text) {
  size_t size = 0;
  for (Character c = firstOf(text); c.type == Class::Symbol; c = firstOf(text.drop_front(size)))
    size += c.size;
  return text.take_front(size);
}

StringRef leadingHaskellOperator(StringRef text) {
  StringRef rest = text;
  for (StringRef after = rest; !after.empty(); rest = after) {
    char32_t code = unicode::take(after);
    bool isQuote = std::u32string_view(U"“”„‟«»‘’‚‛").find(code) != std::u32string_view::npos;
    if (isQuote || (code < AsciiClasses.size() ? AsciiClasses[code] : unicode::classify(code)) !=
                       Class::Symbol)
      break;
  }
  return text.drop_back(rest.size());
}

bool continuesLambda(StringRef text) {
  StringRef binder = leadingName(text);
  if (binder.empty() || binder == "case")
    return true;
  if (!firstOf(binder).isLetter() || (!llvm::isASCII(binder.front()) &&
                                      firstOf(binder.drop_front(firstOf(binder).size)).isLetter()))
    return false;
  int depth = 0;
  for (text = text.take_front(400).split('\n').first; !text.empty() && depth >= 0;
       text = text.drop_front(firstOf(text).size)) {
    depth += text.starts_with("(") - text.starts_with(")");
    if (StringRef symbol = leadingOperator(text); depth == 0 && !symbol.empty())
      return symbol == "->" || symbol == "→" || symbol == ".";
  }
  return false;
}

} // namespace hrc::characters
