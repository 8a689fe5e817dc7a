#include "frontend/resolve/Types.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NotAType{"not-a-type", "{0}"};
static constexpr DiagnosticKind ParameterTwice{"parameter-twice",
                                               "`{0}` has two parameters named `{1}`"};
static constexpr DiagnosticKind UnknownClass{
    "unknown-class",
    "there are no type classes, so no `{0}`\n"
    "`Eq`, `Ord` and `Show` are accepted, as they hold at every type. For anything "
    "else,\npass a record of functions as an argument{1}."};

const ast::Kind *resolveKind(Resolver &r, const Node *node) {
  if (!node)
    return nullptr;
  auto *result = r.build.make<ast::Kind>();
  if (node->is(Form::Apply))
    *result = {resolveKind(r, node->parts[0]), resolveKind(r, node->parts[1])};
  return result;
}

static const ast::Type *entityType(Resolver &r, const Entity *entity, Span span) {
  if (!entity)
    return r.at(span).make<ast::InvalidType>();
  auto *node = r.at(span).make<ast::ConType>();
  node->decl = entity->type;
  if (r.currentSynonym && entity->module == &r.module &&
      entity->type->form == ast::TypeDecl::Form::Synonym)
    r.synonymUses[r.currentSynonym->index].push_back(node);
  return node;
}

llvm::SmallVector<const ast::TypeVar *, 4> bindTypeVars(Resolver &r, Nodes binders,
                                                        const ast::TypeDecl *owner) {
  llvm::SmallVector<const ast::TypeVar *, 4> vars;
  size_t first = r.typeVars.size();

  for (const Node *binder : binders) {
    const Token &token = binder->is(Form::Annotated) ? *(*binder)[0].token : *binder->token;
    ast::TypeVar *var = r.at(token.span).newTypeVar(token.text());
    var->kind = resolveKind(r, binder->is(Form::Annotated) ? binder->parts[1] : nullptr);
    bool isRepeated = token.kind != TokenKind::Underscore && r.typeVars.find(token.word, first);
    if (isRepeated && owner)
      r.diagnostics.report(token.span, ParameterTwice, owner->name, token.text());
    else if (isRepeated)
      reportHidden(r, token.text(), token.span);
    r.typeVars.bind(token.word, {var, false});
    vars.push_back(var);
  }
  return vars;
}

static const ast::Type *typeName(Resolver &r, const Node &node) {
  const Token &token = *node.token;
  if (token.kind == TokenKind::RightArrow) {
    const ast::TypeVar *from = r.at(node.span).newTypeVar("a"),
                       *to = r.at(node.span).newTypeVar("b");
    const ast::Type *arrow =
        r.at(node.span).arrows(r.at(node.span).varType(from), r.at(node.span).varType(to));
    return r.at(node.span).typeLambda({from, to}, arrow);
  }
  if (token.kind != TokenKind::Variable || token.qualifier)
    return entityType(r, lookUp(r, token, Namespace::Type, "type"), node.span);

  ast::TypeVar *var = nullptr;
  if (const TypeEntry *entry = r.typeVars.find(token.word)) {
    var = entry->var;
    var->isUsedInTerm |= entry->isFromSignature;
  } else if (r.implicitVars) {
    ast::TypeVar *&known = (*r.implicitVars)[token.word];
    var = known = known ? known : r.at(token.span).newTypeVar(token.text());
  } else {
    return entityType(r, lookUp(r, token, Namespace::Type, "type variable"), node.span);
  }
  refer(r, token.span, var->span);
  return r.at(node.span).varType(var);
}

/// What stands left of an arrow in a constructor's type: one field, or the braces of a record.
void fieldTypes(Resolver &r, const Node &node, Fields &fields,
                llvm::SmallVectorImpl<const ast::Type *> &into) {
  if (node.is(Form::Fields) ? !fields.strict.empty() : !fields.names.empty())
    r.diagnostics.report(node.span, NotAType, "the braces of a record must hold all of its fields");
  auto add = [&](const Node &field) {
    fields.strict.push_back(field.is(Form::Strict));
    into.push_back(resolveType(r, field.is(Form::Strict) ? field[0] : field));
  };
  if (!node.is(Form::Fields))
    return add(node);
  for (const Node *signature : node.parts) {
    add(signature->last());
    size_t others = signature->parts.size() - 2;
    fields.strict.append(others, fields.strict.back());
    into.append(others, into.back());
    for (const Node *name : signature->parts.drop_back())
      fields.names.push_back(name->token);
  }
}

static const ast::Type *infixType(Resolver &r, const Node &node, Fields *fields) {
  if (node[1].token->kind != TokenKind::RightArrow) {
    const ast::Type *left = resolveType(r, node[0]);
    const ast::Type *head = typeName(r, node[1]);
    return r.at(node.span).applied(head, {left, resolveType(r, node[2])});
  }
  llvm::SmallVector<const ast::Type *, 1> from;
  if (fields)
    fieldTypes(r, node[0], *fields, from);
  else
    from.push_back(resolveType(r, node[0]));
  return r.at(node.span).arrows(from, resolveType(r, node[2], fields));
}

const ast::Type *resolveType(Resolver &r, const Node &node, Fields *fields) {
  auto appliedTo = [&](const ast::Type *head, Nodes parts) {
    llvm::SmallVector<const ast::Type *, 4> arguments;
    for (const Node *part : parts)
      arguments.push_back(resolveType(r, *part));
    return r.at(node.span).applied(head, arguments);
  };
  auto refuse = [&](llvm::StringRef reason) {
    r.diagnostics.report(node.span, NotAType, reason);
    return r.at(node.span).make<ast::InvalidType>();
  };

  switch (node.form) {
  case Form::Name:
    return typeName(r, node);
  case Form::Paren:
    return resolveType(r, node.withoutParens(), fields);
  case Form::Apply:
    return appliedTo(resolveType(r, node[0]), node.parts.drop_front());
  case Form::Operators:
    return resolveType(r, grouped(r, node, Namespace::Type), fields);
  case Form::Infix:
    return infixType(r, node, fields);
  case Form::Tuple:
    return appliedTo(r.at(node.span).conType(r.at(node.span).tupleDecl(node.parts.size())),
                     node.parts);
  case Form::TupleConstructor:
    return r.at(node.span).conType(r.at(node.span).tupleDecl(node.parts.size() + 1));
  case Form::List:
    return appliedTo(r.at(node.span).conType(r.at(node.span).decl(WiredType::List)), node.parts);
  case Form::Forall:
  case Form::TypeLambda: {
    LexicalScope lexical(r);
    auto vars = bindTypeVars(r, node.parts.drop_back());
    return node.is(Form::Forall) ? r.at(node.span).forall(vars, resolveType(r, node.last(), fields))
                                 : r.at(node.span).typeLambda(vars, resolveType(r, node.last()));
  }
  case Form::Context:
    checkConstraints(r, node[0]);
    return resolveType(r, node[1], fields);
  case Form::Strict:
    return refuse("only a whole field of a constructor can be strict, as in `C !(T a)`");
  case Form::Fields:
    return refuse("the braces of a record stand only after the name of a constructor");
  case Form::Wildcard:
    return refuse("`_` stands for a type only in a whole type argument, `@_`");
  default:
    return r.at(node.span).make<ast::InvalidType>();
  }
}

// ----- Contexts -----

/// What a signature in the library says with `Num a =>` or `Enum a =>`.
static Restriction restrictionOf(const Resolver &r, const Node &node) {
  if (!r.scope.isInLibrary)
    return Restriction::None;
  if (node.is("Num") || node.is("Enum"))
    return node.is("Num") ? Restriction::Number : Restriction::Enum;
  if (node.is(Form::Context) || node.is(Form::Apply) || node.is(Form::Paren))
    return restrictionOf(r, node[0]);
  if (node.is(Form::Forall))
    return restrictionOf(r, node.last());
  for (const Node *part : node.is(Form::Tuple) ? node.parts : Nodes())
    if (Restriction found = restrictionOf(r, *part); found != Restriction::None)
      return found;
  return Restriction::None;
}

/// A constraint, several in parentheses, or a class after `deriving`.
void checkConstraints(Resolver &r, const Node &node) {
  const Node &inner = grouped(r, node.withoutParens(), Namespace::Type);
  if (inner.is(Form::Tuple) || inner.is(Form::Deriving)) {
    for (const Node *part : inner.parts)
      if (!inner.is(Form::Deriving) || !part->is("Enum"))
        checkConstraints(r, *part);
    return;
  }
  if (inner.is(Form::Infix) && inner[1].is(",")) {
    checkConstraints(r, inner[0]);
    checkConstraints(r, inner[2]);
    return;
  }
  if (inner.is(Form::Context) || inner.is(Form::Forall))
    return checkConstraints(r, inner.last());

  const Node &head = inner.is(Form::Apply) ? inner[0] : inner;
  if (!head.is(Form::Name)) {
    r.diagnostics.report(head.span, NotAType,
                         "only constraints stand before `=>`, at the start of a type");
    return;
  }
  Name name = head.token->text();
  if (restrictionOf(r, inner) == Restriction::None && name != "Eq" && name != "Ord" &&
      name != "Show") {
    bool isNumeric =
        llvm::is_contained({"Num", "Integral", "Fractional", "Floating", "Real", "RealFrac"}, name);
    r.diagnostics.report(head.span, UnknownClass, name,
                         isNumeric ? ", or write `Int` or `Double` for the type" : "");
    return;
  }
  // The variables of a context come first among the implicit quantifiers.
  if (inner.is(Form::Apply) && r.implicitVars)
    for (const Node *argument : inner.parts.drop_front())
      resolveType(r, *argument);
}

// ----- Signatures -----

Signature resolveSignature(Resolver &r, const Node &node, Fields *fields) {
  llvm::SmallMapVector<const Word *, ast::TypeVar *, 8> introduced;
  llvm::SaveAndRestore implicit(r.implicitVars, &introduced);
  unsigned errors = r.diagnostics.errorCount();
  const ast::Type *written = resolveType(r, node, fields);
  // Without the constraint that was refused, the body would not check either.
  if (errors != r.diagnostics.errorCount() && r.diagnostics.all().back().id == UnknownClass.id)
    written = r.at(node.span).applied(r.at(node.span).make<ast::InvalidType>(), written);
  llvm::SmallVector<const ast::TypeVar *, 8> vars(llvm::make_second_range(introduced));
  return {r.at(node.span).forall(vars, written), written, restrictionOf(r, node)};
}

void forEachSignature(Resolver &r, const Node &declaration,
                      llvm::function_ref<void(const Token &, const Signature &)> visit) {
  // Each name has its own type variables, since its body may refer to them.
  Signature resolved;
  bool isFaulty = false;
  for (const Node *name : declaration.parts.drop_back()) {
    if (!isFaulty) {
      unsigned errors = r.diagnostics.errorCount();
      resolved = resolveSignature(r, declaration.last());
      isFaulty = errors != r.diagnostics.errorCount();
    }
    visit(*name->token, resolved);
  }
}

void openSignature(Resolver &r, const Signature &signature) {
  for (const ast::Type *type = signature.written;
       const auto *forall = llvm::dyn_cast_if_present<ast::ForallType>(type); type = forall->body)
    r.typeVars.bind(r.compilation.lexicon.word(forall->var->name),
                    {const_cast<ast::TypeVar *>(forall->var), true});
}

} // namespace hrc::resolve
