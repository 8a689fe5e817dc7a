#include "frontend/resolve/GeneratedNames.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::resolve {

static constexpr std::pair<char, llvm::StringLiteral> SymbolNames[] = {
    {'!', "Bang"},  {'#', "Hash"},       {'$', "Dollar"}, {'%', "Percent"}, {'&', "And"},
    {'*', "Star"},  {'+', "Plus"},       {'-', "Minus"},  {'.', "Dot"},     {'/', "Slash"},
    {':', "Colon"}, {'<', "Less"},       {'=', "Equals"}, {'>', "Greater"}, {'?', "Query"},
    {'@', "At"},    {'\\', "Backslash"}, {'^', "Caret"},  {'|', "Bar"},     {'~', "Tilde"}};

static std::string spelledSymbol(char32_t code) {
  for (auto [symbol, name] : SymbolNames)
    if (code == static_cast<char32_t>(symbol))
      return name.str();
  return "U" + llvm::utohexstr(code);
}

std::string spelled(Name name) {
  std::string result;
  while (!name.empty()) {
    char next = name.front();
    if (llvm::isAlnum(next) || next == '_' || next == '\'') {
      result += next;
      name = name.drop_front();
    } else {
      result += spelledSymbol(unicode::take(name));
    }
  }
  return result;
}

std::string spelledAsValue(Name name) {
  std::string result = spelled(name);
  result.front() = llvm::toLower(result.front());
  return result;
}

Name uniqueName(Resolver &r, const std::string &stem) {
  unsigned count = ++r.generatedNames[stem];
  return count == 1 ? r.build.save(stem + "#") : uniqueName(r, stem + "'" + std::to_string(count));
}

} // namespace hrc::resolve
