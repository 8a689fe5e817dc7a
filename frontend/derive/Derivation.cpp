// Collects the methods and the needs of an instance, and builds the code that classes share.
#include "frontend/derive/Derivation.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

namespace hrc::derive {

using namespace ast;
using llvm::ArrayRef;
using llvm::function_ref;

void Derivation::define(WiredTerm method, const Expr *body) {
  for (auto [declared, defined] : llvm::zip(owner.methods, methods))
    if (declared.selector == build.wired[method].value)
      defined = body;
}

static bool isOver(const Type *type, TypeVars vars, llvm::SmallPtrSetImpl<const Type *> &seen) {
  if (const auto *variable = llvm::dyn_cast<VarType>(type))
    return llvm::is_contained(vars, variable->var);
  if (const auto *forall = llvm::dyn_cast<ForallType>(type))
    vars.push_back(forall->var);
  if (const auto *lambda = llvm::dyn_cast<LambdaType>(type))
    vars.push_back(lambda->var);
  return !seen.insert(type).second ||
         llvm::all_of(partsOf(type), [&](const Type *part) { return isOver(part, vars, seen); });
}

void Derivation::needConstraint(const Type *constraint) {
  if (llvm::SmallPtrSet<const Type *, 8> seen; isOver(constraint, vars, seen))
    needs.push_back(constraint);
}

void Derivation::need(const Type *type) {
  needConstraint(build.applied(build.applied(build.conType(owner.decl), classArguments), type));
}

void Derivation::refuse(const llvm::Twine &reason) {
  if (refusal.empty())
    refusal = reason.str();
}

bool Derivation::isEnumeration() const {
  return !alternatives.empty() && llvm::all_of(alternatives, [](const Alternative &alternative) {
    return alternative.fields.empty() && alternative.isPlain();
  });
}

void refuseMisplacedElement(Derivation &d, const Alternative &alternative) {
  d.refuse("`" + alternative.constructor->name +
           "` has the last parameter in an argument of a type that is not its last");
}

Opened open(const AstBuilder &build, const Constructor *constructor, size_t fieldCount) {
  Opened opened{};
  llvm::SmallVector<const Pattern *> patterns;
  for (size_t index = 0; index < fieldCount; ++index) {
    opened.fields.push_back(build.newLocal("field#"));
    patterns.push_back(build.bindPattern(opened.fields.back()));
  }
  opened.pattern = build.conPattern(constructor, patterns);
  return opened;
}

const Expr *lambda(const AstBuilder &build, function_ref<const Expr *(const Local *)> body) {
  const Local *x = build.newLocal("x#");
  return build.lambda(build.bindPattern(x), body(x));
}

const Expr *lambda2(const AstBuilder &build,
                    function_ref<const Expr *(const Local *, const Local *)> body) {
  const Local *x = build.newLocal("x#"), *y = build.newLocal("y#");
  return build.lambda({build.bindPattern(x), build.bindPattern(y)}, body(x, y));
}

const Expr *matchEach(Derivation &d, const Local *value,
                      function_ref<const Expr *(const Alternative &, const Opened &)> body) {
  Clauses clauses;
  for (const Alternative &alternative : d.alternatives) {
    Opened opened = open(d, alternative);
    clauses.push_back(d.build.clause(opened.pattern, body(alternative, opened)));
  }
  return d.build.match(d.build.use(value), clauses);
}

const Expr *tagOf(const Derivation &d, const Local *value) {
  const AstBuilder &build = d.build;
  Clauses clauses;
  for (const Alternative &alternative : d.alternatives)
    clauses.push_back(build.clause(build.anyFields(alternative.constructor),
                                   build.integer(alternative.constructor->tag)));
  return build.match(build.use(value), clauses);
}

const Expr *joined(const AstBuilder &build, WiredTerm op, ArrayRef<const Expr *> operands) {
  const Expr *result = operands.back();
  for (const Expr *operand : llvm::reverse(operands.drop_back()))
    result = build.call(op, {operand, result});
  return result;
}

const Expr *conjunction(const AstBuilder &build, ArrayRef<const Expr *> tests) {
  return tests.empty() ? build.use(WiredTerm::True) : joined(build, WiredTerm::And, tests);
}

const Expr *asInt(const AstBuilder &build, const Expr *value) {
  auto *annotated = build.make<AnnotatedExpr>();
  annotated->value = value;
  annotated->type = build.conType(build.decl(WiredType::Int));
  return annotated;
}

bool isTuple(const AstBuilder &build, const TypeDecl *decl) {
  return decl && llvm::is_contained(build.wired.tuples, decl);
}

} // namespace hrc::derive
