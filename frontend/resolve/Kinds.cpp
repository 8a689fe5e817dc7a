#include "frontend/resolve/Kinds.h"

namespace hrc::resolve {

static constexpr DiagnosticKind TooManyParameters{
    "too-many-parameters", "`{0}` has more parameters than this kind has arrows"};

static const Node &withoutQuantifiers(const Node &kind) {
  const Node *inner = &kind;
  while (inner->is(Form::Forall) || inner->is(Form::Paren))
    inner = &inner->last();
  return *inner;
}

static bool isVariable(const Node &kind) {
  return kind.is(Form::Name) && kind.token->kind == TokenKind::Variable;
}

const ast::Kind *resolveKind(Resolver &r, const Node *node) {
  if (!node)
    return nullptr;
  const Node &kind = withoutQuantifiers(*node);
  auto *result = r.build.make<ast::Kind>();
  if (!kind.is(Form::Apply))
    return isVariable(kind) ? nullptr : result;
  *result = {resolveKind(r, kind.parts[0]), resolveKind(r, kind.parts[1])};
  return result->from && result->to ? result : nullptr;
}

void applyKind(Resolver &r, const Node &kind, size_t first, ast::TypeDecl &decl) {
  const Node *rest = &withoutQuantifiers(kind);
  auto takeArrow = [&](const ast::TypeVar *parameter) {
    if (!parameter->kind)
      const_cast<ast::TypeVar *>(parameter)->kind = resolveKind(r, rest->parts[0]);
    rest = &withoutQuantifiers((*rest)[1]);
  };
  for (const ast::TypeVar *parameter : decl.parameters.drop_front(first)) {
    if (!rest->is(Form::Apply)) {
      r.diagnostics.report(kind.span, TooManyParameters, decl.name);
      return;
    }
    takeArrow(parameter);
  }

  // The result of a data type is `*` unless it is stated, so only a parameter can be left open.
  VarList parameters(decl.parameters);
  while (decl.form != ast::TypeDecl::Form::Synonym && rest->is(Form::Apply) &&
         !resolveKind(r, rest))
    takeArrow(parameters.emplace_back(r.at(rest->span).newTypeVar("_")));
  decl.parameters = r.build.copy<const ast::TypeVar *>(parameters);
  decl.resultKind = resolveKind(r, rest);
}

} // namespace hrc::resolve
