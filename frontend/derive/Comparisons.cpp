// Derives `Eq` and `Ord`. Each constructor with fields is compared with itself in one clause, and a
// last clause compares tags.
#include "frontend/derive/Methods.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::derive {

using namespace ast;
using llvm::ArrayRef;
using Locals = ArrayRef<const Local *>;
using FieldComparison = llvm::function_ref<const Expr *(Locals, Locals)>;

static Clause sameConstructor(const Derivation &d, const Alternative &alternative,
                              FieldComparison compare) {
  Opened left = open(d, alternative), right = open(d, alternative);
  return d.build.clause({left.pattern, right.pattern}, compare(left.fields, right.fields));
}

static Clause anyPair(const AstBuilder &build, WiredTerm result) {
  return build.clause({build.wildcard(), build.wildcard()}, build.use(result));
}

static Clause byTags(const Derivation &d, WiredTerm compare) {
  const AstBuilder &build = d.build;
  const Local *x = build.newLocal("x#"), *y = build.newLocal("y#");
  return build.clause({build.bindPattern(x), build.bindPattern(y)},
                      build.call(compare, {tagOf(d, x), tagOf(d, y)}));
}

void deriveEq(Derivation &d) {
  const AstBuilder &build = d.build;
  if (d.isEnumeration())
    return d.define(WiredTerm::Equal, build.function(byTags(d, WiredTerm::EqualInt)));
  Clauses clauses;
  for (const Alternative &alternative : d.alternatives)
    clauses.push_back(sameConstructor(d, alternative, [&](Locals left, Locals right) {
      Exprs tests;
      for (auto [x, y] : llvm::zip(left, right))
        tests.push_back(build.call(WiredTerm::Equal, {build.use(x), build.use(y)}));
      return conjunction(build, tests);
    }));
  if (clauses.size() != 1)
    clauses.push_back(anyPair(build, clauses.empty() ? WiredTerm::True : WiredTerm::False));
  d.define(WiredTerm::Equal, build.function(clauses));
}

namespace {
/// `compare` or `<`: the method, the same on tags, and its result in each case.
struct Order {
  WiredTerm method, onTags, ifLess, ifEqual, ifGreater;
};
} // namespace

/// The last fields are compared in a tail call.
static const Expr *lexicographic(const AstBuilder &build, const Order &order, Locals left,
                                 Locals right) {
  const Expr *rest = build.call(order.method, {build.use(left.back()), build.use(right.back())});
  auto on = [&](WiredTerm ordering, const Expr *result) {
    return build.clause(build.conPattern(build.constructor(ordering)), result);
  };
  for (auto [x, y] : llvm::reverse(llvm::zip(left.drop_back(), right.drop_back())))
    rest = build.match(build.call(WiredTerm::Compare, {build.use(x), build.use(y)}),
                       {on(WiredTerm::LT, build.use(order.ifLess)), on(WiredTerm::EQ, rest),
                        on(WiredTerm::GT, build.use(order.ifGreater))});
  return rest;
}

static void defineOrder(Derivation &d, const Order &order) {
  Clauses clauses;
  for (const Alternative &alternative : d.alternatives)
    if (!alternative.fields.empty())
      clauses.push_back(sameConstructor(d, alternative, [&](Locals left, Locals right) {
        return lexicographic(d.build, order, left, right);
      }));
  if (d.alternatives.empty())
    clauses.push_back(anyPair(d.build, order.ifEqual));
  else if (d.alternatives.size() > 1 || clauses.empty())
    clauses.push_back(byTags(d, order.onTags));
  d.define(order.method, d.build.function(clauses));
}

void deriveOrd(Derivation &d) {
  using enum WiredTerm;
  defineOrder(d, {Compare, CompareInt, LT, EQ, GT});
  // GHC draws the line here, and a NaN shows on which side of it a type is.
  constexpr size_t MostWithOwnOperators = 6;
  if (d.alternatives.size() > MostWithOwnOperators && !d.isEnumeration())
    return;
  defineOrder(d, {Less, LessInt, True, False, False});
  const AstBuilder &build = d.build;
  auto less = [&](const Local *x, const Local *y) {
    return build.call(Less, {build.use(x), build.use(y)});
  };
  d.define(Greater, lambda2(build, [&](auto *x, auto *y) { return less(y, x); }));
  d.define(LessEqual,
           lambda2(build, [&](auto *x, auto *y) { return build.call(Not, less(y, x)); }));
  d.define(GreaterEqual,
           lambda2(build, [&](auto *x, auto *y) { return build.call(Not, less(x, y)); }));
}

} // namespace hrc::derive
