// Derives `Enum`, `Bounded` and `Ix`: from the tags of an enumeration, or for the last two from the
// fields of the only constructor.
#include "frontend/derive/Methods.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::derive {

using namespace ast;
using enum WiredTerm;

static int64_t lastTag(const Derivation &d) { return d.alternatives.back().constructor->tag; }

/// The constructor with this tag, or else `otherwise`.
static const Expr *fromTag(const Derivation &d, const Local *tag, const Expr *otherwise) {
  const AstBuilder &build = d.build;
  Clauses clauses;
  for (const Alternative &alternative : d.alternatives) {
    const auto *number = llvm::cast<LiteralExpr>(build.integer(alternative.constructor->tag));
    clauses.push_back(
        build.clause(build.literalPattern(number->literal), build.use(alternative.constructor)));
  }
  clauses.push_back(build.clause(build.wildcard(), otherwise));
  return build.match(asInt(build, build.use(tag)), clauses);
}

static bool requireEnumerationOrProduct(Derivation &d) {
  if (!d.isEnumeration() && d.alternatives.size() != 1)
    d.refuse("it must have either one constructor, or several without fields");
  return d.refusal.empty();
}

// ----- Enum -----

static const Expr *step(const Derivation &d, llvm::StringRef method, int64_t end, WiredTerm move) {
  const AstBuilder &build = d.build;
  std::string message = (method + "{" + d.subject.name + "}: tried to take `" + method + "' of " +
                         (move == AddInt ? "last" : "first") + " tag in enumeration")
                            .str();
  return lambda(build, [&](const Local *x) {
    auto tag = [&] { return build.call(FromEnum, build.use(x)); };
    return build.conditional(build.call(EqualInt, {tag(), build.integer(end)}),
                             build.call(Error, build.string(message)),
                             build.call(ToEnum, build.call(move, {tag(), build.integer(1)})));
  });
}

/// The message has the tag only where `Show` is there to write it, which is all but the lowest
/// modules.
static const Expr *tagOutOfRange(const Derivation &d, const Local *tag) {
  const AstBuilder &build = d.build;
  std::string before = "toEnum{" + d.subject.name.str() + "}: tag ";
  std::string after = "is outside of enumeration's range (0," + std::to_string(lastTag(d)) + ")";
  if (!build.wired[ShowsPrec].value || build.module.name.starts_with("Hrc."))
    return build.call(Error, build.string(before + after));
  const Expr *rest =
      build.call(ShowsPrec, {build.integer(0), build.use(tag), build.string(") " + after)});
  return build.call(Error, build.call(ShowString, {build.string(before + "("), rest}));
}

void deriveEnum(Derivation &d) {
  if (!d.isEnumeration())
    return d.refuse("it must have constructors, all without fields");
  const AstBuilder &build = d.build;
  auto tag = [&](const Local *x) { return build.call(FromEnum, build.use(x)); };
  auto values = [&](WiredTerm range, llvm::ArrayRef<const Expr *> tags) {
    return build.call(Map, {build.use(ToEnum), build.call(range, tags)});
  };
  d.define(FromEnum, lambda(build, [&](auto *x) { return tagOf(d, x); }));
  d.define(ToEnum, lambda(build, [&](auto *n) { return fromTag(d, n, tagOutOfRange(d, n)); }));
  d.define(Succ, step(d, "succ", lastTag(d), AddInt));
  d.define(Pred, step(d, "pred", 0, MinusInt));
  d.define(EnumFrom, lambda(build, [&](auto *x) {
             return values(EnumFromTo, {tag(x), build.integer(lastTag(d))});
           }));
  d.define(EnumFromThen, lambda2(build, [&](auto *x, auto *y) {
             const Expr *end = build.conditional(build.call(LessInt, {tag(y), tag(x)}),
                                                 build.integer(0), build.integer(lastTag(d)));
             return values(EnumFromThenTo, {tag(x), tag(y), end});
           }));
}

// ----- Bounded -----

void deriveBounded(Derivation &d) {
  if (!requireEnumerationOrProduct(d))
    return;
  for (auto [bound, alternative] :
       {std::pair(MinBound, &d.alternatives.front()), {MaxBound, &d.alternatives.back()}}) {
    Exprs fields;
    for (size_t index = 0; index < alternative->fields.size(); ++index)
      fields.push_back(d.build.use(bound));
    d.define(bound, d.build.call(d.build.use(alternative->constructor), fields));
  }
}

// ----- Ix -----

static const Pattern *boundsPattern(const AstBuilder &build, const Pattern *low,
                                    const Pattern *high) {
  return build.conPattern(build.tupleConstructor(2), {low, high});
}

static void deriveEnumerationIx(Derivation &d) {
  const AstBuilder &build = d.build;
  const Local *low = nullptr, *high = nullptr, *x = nullptr;
  auto parameters = [&](size_t count) {
    low = build.newLocal("low#");
    high = build.newLocal("high#");
    llvm::SmallVector<const Pattern *, 2> patterns{
        boundsPattern(build, build.bindPattern(low), build.bindPattern(high))};
    if (count == 2)
      patterns.push_back(build.bindPattern(x = build.newLocal("x#")));
    return patterns;
  };

  auto patterns = parameters(1);
  const Expr *value = lambda(
      build, [&](auto *n) { return fromTag(d, n, build.use(d.alternatives.back().constructor)); });
  const Expr *tags = build.call(EnumFromTo, {asInt(build, tagOf(d, low)), tagOf(d, high)});
  d.define(Range, build.lambda(patterns, build.call(Map, {value, tags})));

  patterns = parameters(2);
  d.define(UnsafeIndex, build.lambda(patterns, build.call(MinusInt, {tagOf(d, x), tagOf(d, low)})));

  patterns = parameters(2);
  auto inOrder = [&](const Local *first, const Local *second) {
    return build.call(Not, build.call(LessInt, {tagOf(d, second), tagOf(d, first)}));
  };
  d.define(InRange,
           build.lambda(patterns, conjunction(build, {inOrder(low, x), inOrder(x, high)})));
}

namespace {
/// The parameter `(C low..., C high...)` of a method.
struct ProductBounds {
  const Derivation &d;
  Opened low = open(d, d.alternatives[0]), high = open(d, d.alternatives[0]);

  const Pattern *pattern() const { return boundsPattern(d.build, low.pattern, high.pattern); }
  const Expr *ofField(size_t index) const {
    return d.build.tuple({d.build.use(low.fields[index]), d.build.use(high.fields[index])});
  }
};
} // namespace

/// All values that go on from the `chosen` fields, and then `rest`.
static const Expr *productRange(const ProductBounds &bounds, Exprs &chosen, const Expr *rest) {
  const AstBuilder &build = bounds.d.build;
  size_t index = chosen.size();
  if (index == bounds.low.fields.size())
    return build.call(Cons,
                      {build.call(build.use(bounds.d.alternatives[0].constructor), chosen), rest});
  return build.call(Each, {build.call(Range, bounds.ofField(index)), rest,
                           lambda2(build, [&](const Local *field, const Local *later) {
                             chosen.push_back(build.use(field));
                             return productRange(bounds, chosen, build.use(later));
                           })});
}

static void defineProductIndex(Derivation &d) {
  const AstBuilder &build = d.build;
  ProductBounds bounds{d};
  Opened value = open(d, d.alternatives[0]);
  const Expr *index = nullptr;
  for (auto [position, field] : llvm::enumerate(value.fields)) {
    const Expr *own = build.call(UnsafeIndex, {bounds.ofField(position), build.use(field)});
    if (index) {
      const Expr *size = build.call(UnsafeRangeSize, bounds.ofField(position));
      own = build.call(AddInt, {own, build.call(TimesInt, {size, index})});
    }
    index = own;
  }
  d.define(UnsafeIndex,
           build.lambda({bounds.pattern(), value.pattern}, index ? index : build.integer(0)));
}

static void defineProductInRange(Derivation &d) {
  const AstBuilder &build = d.build;
  ProductBounds bounds{d};
  Opened value = open(d, d.alternatives[0]);
  Exprs tests;
  for (auto [position, field] : llvm::enumerate(value.fields))
    tests.push_back(build.call(InRange, {bounds.ofField(position), build.use(field)}));
  d.define(InRange, build.lambda({bounds.pattern(), value.pattern}, conjunction(build, tests)));
}

void deriveIx(Derivation &d) {
  if (!requireEnumerationOrProduct(d))
    return;
  if (d.isEnumeration())
    return deriveEnumerationIx(d);
  ProductBounds bounds{d};
  Exprs chosen;
  d.define(Range, d.build.lambda(bounds.pattern(), productRange(bounds, chosen, d.build.use(Nil))));
  defineProductIndex(d);
  defineProductInRange(d);
}

} // namespace hrc::derive
