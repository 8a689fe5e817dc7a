// The decimal digits of a double, by Steele and White's free-format method in exact arithmetic:
// emit digits until what was emitted lies strictly between the midpoints to the two neighbouring
// doubles. Leaving the midpoints out is what Haskell does; it shows 1e23 as 9.999999999999999e22.
#include "runtime/Api.h"
#include "runtime/Text.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <limits>

namespace {

/// A natural number with room for the largest double times the denominator of the smallest.
class Natural {
public:
  Natural(uint64_t value, int shift) {
    size = (shift / LimbBits) + 3;
    std::fill_n(limbs, size, 0);
    limbs[size - 3] = static_cast<uint32_t>(value);
    limbs[size - 2] = static_cast<uint32_t>(value >> LimbBits);
    multiply(1U << (shift % LimbBits));
  }

  void multiply(uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < size; ++i, carry >>= LimbBits) {
      carry += uint64_t{limbs[i]} * factor;
      limbs[i] = static_cast<uint32_t>(carry);
    }
    finish(carry);
  }

  Natural plus(const Natural &other) const {
    Natural sum(0, 0);
    sum.size = std::max(size, other.size);
    uint64_t carry = 0;
    for (int i = 0; i < sum.size; ++i, carry >>= LimbBits) {
      carry += uint64_t{limb(i)} + other.limb(i);
      sum.limbs[i] = static_cast<uint32_t>(carry);
    }
    sum.finish(carry);
    return sum;
  }

  /// `other` must not be larger.
  void subtract(const Natural &other) {
    int64_t borrow = 0;
    for (int i = 0; i < size; ++i, borrow >>= LimbBits) {
      borrow += int64_t{limbs[i]} - other.limb(i);
      limbs[i] = static_cast<uint32_t>(borrow);
    }
    finish(0);
  }

  bool operator<(const Natural &other) const {
    for (int i = std::max(size, other.size) - 1; i >= 0; --i)
      if (limb(i) != other.limb(i))
        return limb(i) < other.limb(i);
    return false;
  }

private:
  static constexpr int LimbBits = 32;
  uint32_t limbs[40];
  int size;

  uint32_t limb(int index) const { return index < size ? limbs[index] : 0; }

  void finish(uint64_t carry) {
    limbs[size++] = static_cast<uint32_t>(carry);
    while (size > 0 && limbs[size - 1] == 0)
      --size;
  }
};

/// The number is value / scale, and the midpoints lie below / scale and above / scale from it.
struct Interval {
  Natural value, scale, below, above;

  void timesTen() {
    value.multiply(10);
    below.multiply(10);
    above.multiply(10);
  }
  bool reachesOne() const { return scale < value.plus(above); }
};

template <class Real> Interval intervalOf(Real x) {
  using Bits = std::conditional_t<sizeof(Real) == sizeof(uint64_t), uint64_t, uint32_t>;
  constexpr int FractionBits = std::numeric_limits<Real>::digits - 1;
  constexpr int Bias = std::numeric_limits<Real>::max_exponent - 1 + FractionBits;
  constexpr uint64_t Hidden = uint64_t{1} << FractionBits;
  const uint64_t bits = std::bit_cast<Bits>(x);
  const auto biased = static_cast<int>(bits >> FractionBits);
  const uint64_t significand = (bits & (Hidden - 1)) | (biased != 0 ? Hidden : 0);
  const int exponent = std::max(biased, 1) - Bias;
  const int up = std::max(exponent, 0);
  // Just below a power of two, doubles are twice as dense.
  const bool narrowBelow = significand == Hidden && biased > 1;
  return {.value = Natural(significand, up + 2),
          .scale = Natural(1, std::max(-exponent, 0) + 2),
          .below = Natural(narrowBelow ? 1 : 2, up),
          .above = Natural(2, up)};
}

struct Decimal {
  int64_t digits, exponent;
};

template <class Real> Decimal decimalOf(Real x) {
  x = std::fabs(x);
  if (x == 0 || !std::isfinite(x))
    return {0, 0};
  Interval interval = intervalOf(x);
  // Scale to just under 1, from an estimate of the exponent that is never too high.
  Decimal decimal{0, static_cast<int64_t>(std::floor(std::log10(double{x})))};
  for (int64_t i = decimal.exponent; i < 0; ++i)
    interval.timesTen();
  for (int64_t i = 0; i < decimal.exponent; ++i)
    interval.scale.multiply(10);
  for (; interval.reachesOne(); ++decimal.exponent)
    interval.scale.multiply(10);

  while (true) {
    interval.timesTen();
    decimal.digits *= 10;
    for (; !(interval.value < interval.scale); ++decimal.digits)
      interval.value.subtract(interval.scale);
    const bool downWillDo = interval.value < interval.below;
    const bool upWillDo = interval.reachesOne();
    if (upWillDo && !(downWillDo && interval.value.plus(interval.value) < interval.scale))
      ++decimal.digits;
    if (downWillDo || upWillDo)
      return decimal;
  }
}

/// Callers ask for the digits and the exponent of one number in turn.
template <class Real> Decimal cachedDecimalOf(Real x) {
  static Real last = 0;
  static Decimal decimal{0, 0};
  if (x != last)
    decimal = decimalOf(x);
  last = x;
  return decimal;
}

} // namespace

int64_t hrDoubleDigits(double x) { return cachedDecimalOf(x).digits; }

int64_t hrDoubleExponent(double x) { return cachedDecimalOf(x).exponent; }

int64_t hrFloatDigits(double x) { return cachedDecimalOf(static_cast<float>(x)).digits; }

int64_t hrFloatExponent(double x) { return cachedDecimalOf(static_cast<float>(x)).exponent; }

double hrParseFloat(int64_t text) {
  return std::strtof(hrc::runtime::takeText(text).data, nullptr);
}

double hrParseDouble(int64_t text) {
  return std::strtod(hrc::runtime::takeText(text).data, nullptr);
}
