#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Types.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NotAClass{"not-a-class",
                                          "`{0}` is a type, and a class is needed here{1}"};
static constexpr DiagnosticKind NotAConstraint{
    "not-a-constraint",
    "expected a constraint, such as `Eq a`\nA context stands at the start of a type, before `=>`."};
static constexpr DiagnosticKind QuantifiedConstraint{
    "quantified-constraint", "a constraint cannot have a `forall` or a context of its own\n"
                             "`QuantifiedConstraints` is not supported."};
static constexpr DiagnosticKind ClassAsType{"class-as-type",
                                            "`{0}` is a class, and a type is needed here\n"
                                            "A constraint stands before `=>`, as in `{0} a => a`."};

/// The head of a type once the synonyms there are unfolded, as far as that is safe yet.
static const ast::Type *unfoldedHead(const Resolver &r, const ast::Type *type) {
  while (true) {
    ast::Spine spine = spineOf(type);
    const ast::TypeDecl *decl = spine.decl();
    if (!decl || !decl->body || (decl->module == &r.module && !r.areSynonymsAcyclic))
      return spine.head;
    type = decl->body;
  }
}

const ast::Class *classOf(const Resolver &r, const ast::Type *constraint) {
  const auto *name = dyn_cast<ast::ConType>(unfoldedHead(r, constraint));
  return name ? name->decl->asClass : nullptr;
}

static bool mayBeConstraint(const Resolver &r, const ast::Type *type) {
  const ast::Type *head = unfoldedHead(r, type);
  const auto *name = dyn_cast<ast::ConType>(head);
  if (!name)
    return !isa<ast::ArrowType, ast::ForallType>(head);
  const ast::WiredTable &wired = r.compilation.wired;
  return name->decl->asClass || name->decl->form == ast::TypeDecl::Form::Synonym ||
         name->decl == wired[WiredType::Equality] || llvm::is_contained(wired.tuples, name->decl);
}

/// The first release knew four classes by their spelling, whatever a file defined or hid.
static const ast::TypeDecl *classBySpelling(Resolver &r, const Token &token) {
  if (!r.dialect.keepsFirstRelease)
    return nullptr;
  for (WiredType handle : {WiredType::Eq, WiredType::Ord, WiredType::Show, WiredType::Enum}) {
    const ast::TypeDecl *decl = r.compilation.wired[handle];
    if (!decl || decl->name != token.text())
      continue;
    ModuleScope::Found found = findName(r, token, Namespace::Type);
    return found.entity && !found.rival && found.entity->type->asClass ? nullptr : decl;
  }
  return nullptr;
}

static const Node &headOf(const Node &node) {
  const Node &inner = node.withoutParens();
  return inner.is(Form::Apply) ? headOf(inner[0]) : inner;
}

static void reportNotAClass(Resolver &r, const ast::Type *type) {
  const auto *name = dyn_cast<ast::ConType>(spineOf(type).head);
  if (!name || name->decl == r.compilation.wired[WiredType::List]) {
    r.diagnostics.report(type->span, NotAConstraint);
    return;
  }
  const ast::TypeDecl &decl = *name->decl;
  const ModuleScope *prelude = r.compilation.prelude;
  const Entity *hidden =
      prelude ? prelude->exported.lookup(keyOf(r.word(decl.name), Namespace::Type)) : nullptr;
  std::string hint;
  if (hidden && hidden->type->asClass)
    hint = "\nIt hides the class, which is `Prelude." + decl.name.str() + "`.";
  Diagnostic &error = r.diagnostics.report(name->span, NotAClass, decl.name, hint);
  if (!decl.module->isLibrary)
    error.note(decl.span, "it is declared here");
}

const ast::Type *resolveConstraint(Resolver &r, const Node &node) {
  AstBuilder build = r.at(node.span);
  const Node &inner = node.withoutParens(), &head = headOf(inner);
  if (head.is(Form::Name) && head.token->kind == TokenKind::Constructor) {
    if (const ast::TypeDecl *decl = classBySpelling(r, *head.token))
      return build.applied(
          r.at(head.span).conType(decl),
          resolveTypes(r, inner.is(Form::Apply) ? inner.parts.drop_front() : Nodes()));
    if (!findName(r, *head.token, Namespace::Type).entity) {
      lookUp(r, *head.token, Namespace::Type, "class");
      return build.make<ast::InvalidType>();
    }
  }
  const ast::Type *type = resolveType(r, inner);
  if (mayBeConstraint(r, type))
    return type;
  reportNotAClass(r, type);
  return build.make<ast::InvalidType>();
}

static void addConstraints(Resolver &r, const Node &node, TypeList &into) {
  const Node &inner = grouped(r, node.withoutParens(), Namespace::Type);
  if (inner.is(Form::Tuple)) {
    for (const Node *part : inner.parts)
      addConstraints(r, *part, into);
  } else if (inner.is(Form::Infix) && inner[1].is(",")) {
    addConstraints(r, inner[0], into);
    addConstraints(r, inner[2], into);
  } else if (!inner.is(Form::Context) && !inner.is(Form::Forall)) {
    into.push_back(resolveConstraint(r, inner));
  } else if (!r.dialect.keepsFirstRelease) { // which passed over them
    r.diagnostics.report(inner.span, QuantifiedConstraint);
    into.push_back(r.at(inner.span).make<ast::InvalidType>());
  }
}

TypeList resolveContext(Resolver &r, const Node &node) {
  TypeList constraints;
  addConstraints(r, node, constraints);
  return constraints;
}

void checkDataContext(Resolver &r, const Node &node) {
  ImplicitVars unused;
  llvm::SaveAndRestore implicit(r.implicitVars, &unused);
  resolveContext(r, node);
}

/// A class at the head of a type, or of an item if it is a list or a tuple.
static const ast::ConType *misplacedClass(const Resolver &r, const ast::Type *type) {
  const ast::Type *head = type;
  while (const auto *app = dyn_cast<ast::AppType>(head))
    head = app->function;
  const auto *name = dyn_cast<ast::ConType>(head);
  if (!name || name->decl->asClass)
    return name;
  const ast::WiredTable &wired = r.compilation.wired;
  if (head == type ||
      (name->decl != wired[WiredType::List] && !llvm::is_contained(wired.tuples, name->decl)))
    return nullptr;
  for (const ast::Type *item : spineOf(type).arguments)
    if (const ast::ConType *found = misplacedClass(r, item))
      return found;
  return nullptr;
}

const ast::Type *refuseConstraint(Resolver &r, const ast::Type *type) {
  const ast::ConType *name = misplacedClass(r, type);
  if (!name)
    return type;
  r.diagnostics.report(name->span, ClassAsType, name->decl->name);
  return r.at(type->span).make<ast::InvalidType>();
}

} // namespace hrc::resolve
