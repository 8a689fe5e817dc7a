#include "elab/classes/Literals.h"
#include "elab/classes/Solver.h"

namespace hrc::elab {

static const Type *typeOfNumber(Prover &prover, const Literal &literal, Span span,
                                const Type *expected, const Evidence *&number) {
  Store &store = prover.store;
  const Environment::Wired &wired = prover.environment.wired;
  const bool isWhole = literal.kind == Literal::Kind::Int;
  const Type *plain = isWhole ? wired.intType : wired.doubleType;
  if (expected == plain || prover.reading.hasPlainNumbers)
    return plain;
  if (prover.reading.plainNumber == &literal)
    return isWhole && !prover.module.defaults.empty() ? prover.module.defaults.front() : plain;
  if (expected == wired.doubleType) {
    number = store.make<Evidence>(
        Evidence{.form = Evidence::Form::Primitive, .types = store.copy(llvm::ArrayRef(expected))});
    return expected;
  }
  // The library's first modules come before the classes.
  const Con *owner = prover.find(isWhole ? ast::WiredType::Num : ast::WiredType::Fractional);
  if (!owner)
    return plain;
  const Type *type = store.unknown(store.star(), store.scope.level, "n");
  number = want(prover, store.app(owner, type), {Demand::Form::Literal, span, 0, &literal});
  return type;
}

const Type *typeOfLiteral(Prover &prover, const Literal &literal, Span span, const Type *expected,
                          const Evidence *&number) {
  number = nullptr;
  switch (literal.kind) {
  case Literal::Kind::Int:
  case Literal::Kind::Double:
    return typeOfNumber(prover, literal, span, expected, number);
  case Literal::Kind::Char:
    return prover.environment.wired.charType;
  case Literal::Kind::String:
    return prover.environment.wired.string;
  }
  llvm_unreachable("invalid kind");
}

const Type *typeOfLiteralPattern(Prover &prover, const ast::LiteralPattern &pattern,
                                 const Type *matched) {
  PatternFacts &known = prover.facts[&pattern];
  const Type *type = typeOfLiteral(prover, pattern.literal, pattern.span,
                                   prover.store.reduce(matched), known.number);
  if (known.number && known.number->form != Evidence::Form::Primitive)
    known.equality = want(prover, prover.store.app(prover.find(ast::WiredType::Eq), type),
                          {Demand::Form::Literal, pattern.span, 0, &pattern.literal});
  return type;
}

} // namespace hrc::elab
