// Integer arithmetic beyond the immediates, on GMP. This is the only file that needs that library.
//
// An operation computes first and collects afterwards, so its operands need not be roots. Sums,
// products and quotients of GMP's `mpn` layer go straight to the top of eden, which has room beyond
// the nursery. The rarer operations use its `mpz` layer on views of the operands, and a copy.
#include "runtime/Exceptions.h"
#include "runtime/Services.h"
#include "runtime/Text.h"
#include "runtime/gc/Heap.h"
#include "runtime/integer/Magnitude.h"

#include <cstring>
#include <gmp.h>
#include <type_traits>

namespace hrc::runtime {
namespace {

static_assert(std::is_same_v<mp_limb_t, Word>);

/// An Integer has at most 2^32 bits, well below where GMP would abort.
constexpr ptrdiff_t MostWords = ptrdiff_t{1} << 26;
/// A longer one is a large object, which the collector does not copy.
constexpr ptrdiff_t MostWordsInEden = 32 * Kilobyte;

/// For results that do not go to eden at once. They keep their memory from one use to the next.
mpz_t scratch, spare;

[[gnu::constructor]] void prepareGmp() {
  // GMP's own functions abort when there is no memory.
  mp_set_memory_functions([](size_t size) { return reallocate(nullptr, size); },
                          [](void *block, size_t, size_t size) { return reallocate(block, size); },
                          [](void *block, size_t) { std::free(block); });
  mpz_init(scratch);
  mpz_init(spare);
}

void checkSize(int64_t words) {
  if (words > MostWords)
    raise(Cause::Overflow, "arithmetic overflow: an Integer has at most 2^32 bits");
}

/// Two words: hashes and random numbers mostly stay within them.
using Wide = __uint128_t;

Wide wideOf(const Magnitude &n) { return Wide{n[1]} << WordBits | n[0]; }

/// The result of one operation, and the two pointers that it was given.
struct Result {
  Word *hp, *sp;

  /// Where to compute a magnitude.
  Word *room(ptrdiff_t size) const {
    if (size <= MostWordsInEden)
      return hp + ArrayElementsIndex;
    checkSize(size);
    return mpz_limbs_write(scratch, size);
  }

  Allocated of(int64_t n) const { return collectIfDue(boxInt(hp, n), sp); }

  /// The words may have zeros on top.
  Allocated of(const Word *words, ptrdiff_t size, bool isNegative) const {
    const bool isInEden = words == hp + ArrayElementsIndex;
    while (size != 0 && words[size - 1] == 0)
      --size;
    if (size == 0)
      return {hp, smallInt(0)};
    if (size == 1 && words[0] - (isNegative ? 1 : 0) <= INT64_MAX)
      return of(static_cast<int64_t>(isNegative ? -words[0] : words[0]));
    if (size > MostWordsInEden) {
      checkSize(size);
      Word unused = Filler;
      const Allocated large = allocateArray(hp, sp, largeLayout(isNegative), size, unused);
      mpn_copyi(objectOf(large.value) + ArrayElementsIndex, words, size);
      return large;
    }
    if (!isInEden)
      mpn_copyi(hp + ArrayElementsIndex, words, size);
    const Allocated start = box(hp, largeLayout(isNegative), size);
    return collectIfDue({start.hp + size, start.value}, sp);
  }

  Allocated ofWide(Wide magnitude, bool isNegative) const {
    Word *words = room(2);
    words[0] = static_cast<Word>(magnitude);
    words[1] = static_cast<Word>(magnitude >> WordBits);
    return of(words, 2, isNegative);
  }

  Allocated of(mpz_srcptr n) const {
    return of(mpz_limbs_read(n), static_cast<ptrdiff_t>(mpz_size(n)), mpz_sgn(n) < 0);
  }
};

/// An operand as the `mpz` layer sees it.
class View {
public:
  explicit View(Word x) : magnitude(x) {
    mpz_roinit_n(number, magnitude.words, magnitude.isNegative ? -magnitude.size : magnitude.size);
  }
  operator mpz_srcptr() const { return number; }

private:
  Magnitude magnitude;
  mpz_t number;
};

Allocated combine(Result result, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), Word x,
                  Word y) {
  operation(scratch, View(x), View(y));
  return result.of(scratch);
}

/// The first magnitude is not the smaller.
Allocated addOrdered(Result result, const Magnitude &a, const Magnitude &b, bool subtracts,
                     bool isNegative) {
  Word *sum = result.room(a.size + 1);
  sum[a.size] = subtracts ? mpn_sub(sum, a.words, a.size, b.words, b.size)
                          : mpn_add(sum, a.words, a.size, b.words, b.size);
  return result.of(sum, a.size + 1, isNegative);
}

Allocated add(Result result, Word x, Word y, bool negatesSecond) {
  const Magnitude a(x);
  Magnitude b(y);
  b.isNegative = b.isNegative != negatesSecond;
  const bool subtracts = a.isNegative != b.isNegative;
  return (subtracts ? a.compare(b) >= 0 : a.size >= b.size)
             ? addOrdered(result, a, b, subtracts, a.isNegative)
             : addOrdered(result, b, a, subtracts, b.isNegative);
}

Allocated multiplyOrdered(Result result, const Magnitude &a, const Magnitude &b) {
  if (a.size <= 1 || b.size == 0)
    return result.ofWide(Wide{a[0]} * b[0], a.isNegative != b.isNegative);
  Word *product = result.room(a.size + b.size);
  if (b.size == 1)
    product[a.size] = mpn_mul_1(product, a.words, a.size, b.words[0]);
  else if (a.words == b.words)
    mpn_sqr(product, a.words, a.size);
  else
    mpn_mul(product, a.words, a.size, b.words, b.size);
  return result.of(product, a.size + b.size, a.isNegative != b.isNegative);
}

enum class Part : uint8_t { Quotient, Remainder };
enum class Rounding : uint8_t { ToZero, Down };

/// Rounds towards zero. GMP would first invert the divisor, which does not pay for so few words.
Allocated divideWide(Result result, Part part, const Magnitude &a, const Magnitude &b) {
  if (part == Part::Quotient)
    return result.ofWide(wideOf(a) / wideOf(b), a.isNegative != b.isNegative);
  return result.ofWide(wideOf(a) % wideOf(b), a.isNegative);
}

/// Rounds towards zero.
Allocated divideByWord(Result result, Part part, const Magnitude &a, const Magnitude &b) {
  if (part == Part::Remainder)
    return result.ofWide(mpn_mod_1(a.words, a.size, b.words[0]), a.isNegative);
  Word *quotient = result.room(a.size);
  mpn_divrem_1(quotient, 0, a.words, a.size, b.words[0]);
  return result.of(quotient, a.size, a.isNegative != b.isNegative);
}

Allocated divide(Result result, Part part, Rounding rounding, Word x, Word y) {
  const Magnitude a(x), b(y);
  if (b.size == 0)
    hrFailDivision(0);
  const bool roundsToZero = rounding == Rounding::ToZero || a.isNegative == b.isNegative;
  if (roundsToZero && a.size <= 2 && b.size <= 2)
    return divideWide(result, part, a, b);
  if (roundsToZero && b.size == 1)
    return divideByWord(result, part, a, b);
  if (part == Part::Quotient)
    return combine(result, roundsToZero ? mpz_tdiv_q : mpz_fdiv_q, x, y);
  return combine(result, roundsToZero ? mpz_tdiv_r : mpz_fdiv_r, x, y);
}

} // namespace

Allocated hrLargeAdd(Word *hp, Word *sp, Word x, Word y) {
  int64_t sum = 0;
  if (isNarrow(x) && isNarrow(y) && !__builtin_add_overflow(narrowValue(x), narrowValue(y), &sum))
    return Result{hp, sp}.of(sum);
  return add({hp, sp}, x, y, false);
}

Allocated hrLargeSub(Word *hp, Word *sp, Word x, Word y) { return add({hp, sp}, x, y, true); }

Allocated hrLargeMul(Word *hp, Word *sp, Word x, Word y) {
  int64_t product = 0;
  if (isNarrow(x) && isNarrow(y) &&
      !__builtin_mul_overflow(narrowValue(x), narrowValue(y), &product))
    return Result{hp, sp}.of(product);
  const Magnitude a(x), b(y);
  return a.size >= b.size ? multiplyOrdered({hp, sp}, a, b) : multiplyOrdered({hp, sp}, b, a);
}

Allocated hrLargeQuot(Word *hp, Word *sp, Word x, Word y) {
  return divide({hp, sp}, Part::Quotient, Rounding::ToZero, x, y);
}

Allocated hrLargeRem(Word *hp, Word *sp, Word x, Word y) {
  return divide({hp, sp}, Part::Remainder, Rounding::ToZero, x, y);
}

Allocated hrLargeDiv(Word *hp, Word *sp, Word x, Word y) {
  return divide({hp, sp}, Part::Quotient, Rounding::Down, x, y);
}

Allocated hrLargeMod(Word *hp, Word *sp, Word x, Word y) {
  return divide({hp, sp}, Part::Remainder, Rounding::Down, x, y);
}

Allocated hrLargeAnd(Word *hp, Word *sp, Word x, Word y) {
  return combine({hp, sp}, mpz_and, x, y);
}

Allocated hrLargeOr(Word *hp, Word *sp, Word x, Word y) { return combine({hp, sp}, mpz_ior, x, y); }

Allocated hrLargeXor(Word *hp, Word *sp, Word x, Word y) {
  return combine({hp, sp}, mpz_xor, x, y);
}

Allocated hrLargeGcd(Word *hp, Word *sp, Word x, Word y) {
  return combine({hp, sp}, mpz_gcd, x, y);
}

Allocated hrLargeShift(Word *hp, Word *sp, Word x, int64_t count) {
  if (x == smallInt(0))
    return {hp, x};
  checkSize(count / WordBits);
  if (count > 0)
    mpz_mul_2exp(scratch, View(x), count);
  else
    mpz_fdiv_q_2exp(scratch, View(x), -static_cast<Word>(count));
  return Result{hp, sp}.of(scratch);
}

Allocated hrLargeParse(Word *hp, Word *sp, int64_t text) {
  if (mpz_set_str(scratch, takeText(text).data, 10) != 0)
    mpz_set_ui(scratch, 0);
  return Result{hp, sp}.of(scratch);
}

Allocated digitsOfLarge(Word *hp, Word *sp, Word x) {
  mpz_abs(scratch, View(x));
  const auto words = static_cast<ptrdiff_t>((mpz_sizeinbase(scratch, 10) / WordSize) + 2);
  const char *digits =
      mpz_get_str(reinterpret_cast<char *>(mpz_limbs_write(spare, words)), 10, scratch);
  const size_t size = std::strlen(digits);
  const Allocated bytes = hrBytesNew(hp, sp, static_cast<int64_t>(size));
  std::memcpy(objectOf(bytes.value) + ArrayElementsIndex, digits, size);
  return bytes;
}

} // namespace hrc::runtime
