// What can be asked of an Integer without GMP. Structural comparison and `show` reach these in many
// programs that never make an Integer.
#include "runtime/Services.h"
#include "runtime/integer/Magnitude.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace hrc::runtime {
namespace {

int64_t bitLength(const Magnitude &n) {
  return n.size == 0 ? 0 : (n.size * WordBits) - std::countl_zero(n.words[n.size - 1]);
}

/// Of a number that is not 0.
int64_t trailingZeros(const Magnitude &n) {
  int64_t index = 0;
  while (n.words[index] == 0)
    ++index;
  return (index * WordBits) + std::countr_zero(n.words[index]);
}

/// The 64 bits from this index upwards.
Word bitsAt(const Magnitude &n, int64_t index) {
  const int64_t word = index / WordBits, shift = index % WordBits;
  return shift == 0 ? n[word] : n[word] >> shift | n[word + 1] << (WordBits - shift);
}

/// Rounds only once, also where the result is subnormal.
template <class Real> Real encode(const Magnitude &n, int64_t exponent) {
  using Limits = std::numeric_limits<Real>;
  constexpr int64_t Far = int64_t{1} << 40;
  exponent = std::clamp(exponent, -Far, Far);
  const int64_t dropped = std::max({bitLength(n) - Limits::digits,
                                    Limits::min_exponent - Limits::digits - exponent, int64_t{0}});
  Word kept = bitsAt(n, dropped);
  const bool reachesHalf = dropped != 0 && (bitsAt(n, dropped - 1) & 1) != 0;
  if (reachesHalf && ((kept & 1) != 0 || trailingZeros(n) < dropped - 1))
    ++kept;
  const int64_t scale = std::min<int64_t>(exponent + dropped, Limits::max_exponent);
  const Real magnitude = std::ldexp(static_cast<Real>(kept), static_cast<int>(scale));
  return n.isNegative ? -magnitude : magnitude;
}

} // namespace

int64_t hrIntegerCompare(Word x, Word y) {
  const Magnitude a(x), b(y);
  const int order = a.isNegative != b.isNegative ? 1 : a.compare(b);
  return a.isNegative ? -order : order;
}

int64_t hrIntegerToInt(Word x) {
  const Magnitude n(x);
  return static_cast<int64_t>(n.isNegative ? -n[0] : n[0]);
}

int64_t hrIntegerBitLength(Word x) { return bitLength(Magnitude(x)); }

int64_t hrIntegerPopCount(Word x) {
  const Magnitude n(x);
  int64_t count = 0;
  for (ptrdiff_t i = 0; i < n.size; ++i)
    count += std::popcount(n.words[i]);
  return n.isNegative ? -count : count;
}

int64_t hrIntegerTestBit(Word x, int64_t index) {
  if (index < 0)
    return 0;
  const Magnitude n(x);
  // Negation flips the bits above the lowest one that is set.
  const bool isFlipped = n.isNegative && index > trailingZeros(n);
  return ((bitsAt(n, index) & 1) != 0) != isFlipped ? 1 : 0;
}

double hrIntegerEncode(Word x, int64_t exponent, int64_t isFloat) {
  const Magnitude n(x);
  return isFloat != 0 ? encode<float>(n, exponent) : encode<double>(n, exponent);
}

Allocated hrIntegerDigits(Word *hp, Word *sp, Word x) { return digitsOfLarge(hp, sp, x); }

} // namespace hrc::runtime
