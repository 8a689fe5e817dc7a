// Character classes and case mappings, from the tables that unicode.py writes at build time.
// The C library's own answers depend on the locale, and lack the general categories.
#include "runtime/Api.h"

#include <algorithm>
#include <array>
#include <span>

namespace {

/// The characters from `first` up to the next run's have the same `value`.
struct PropertyRun {
  uint32_t first;
  int32_t value;
};

#include "UnicodeTables.inc"

constexpr int32_t search(std::span<const PropertyRun> runs, uint32_t character) {
  return std::prev(std::ranges::upper_bound(runs, character, {}, &PropertyRun::first))->value;
}

template <const auto &Runs> int32_t lookUp(uint32_t character) {
  static constexpr auto Ascii = [] {
    std::array<int8_t, 128> values{};
    for (uint32_t i = 0; i < values.size(); ++i)
      values[i] = static_cast<int8_t>(search(Runs, i));
    return values;
  }();
  return character < Ascii.size() ? Ascii[character] : search(Runs, character);
}

} // namespace

int64_t hrGeneralCategory(uint32_t character) { return lookUp<Categories>(character); }
uint32_t hrToUpper(uint32_t character) { return character + lookUp<UpperOffsets>(character); }
uint32_t hrToLower(uint32_t character) { return character + lookUp<LowerOffsets>(character); }
uint32_t hrToTitle(uint32_t character) { return character + lookUp<TitleOffsets>(character); }
