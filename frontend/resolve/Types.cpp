#include "frontend/resolve/Types.h"
#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/Kinds.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NotAType{"not-a-type", "{0}"};
static constexpr DiagnosticKind ParameterTwice{"parameter-twice",
                                               "`{0}` has two parameters named `{1}`"};

/// The type of a value, which a constraint is not.
static const ast::Type *valueType(Resolver &r, const Node &node, Fields *fields = nullptr) {
  return refuseConstraint(r, resolveType(r, node, fields));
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

VarList bindTypeVars(Resolver &r, Nodes binders, const ast::TypeDecl *owner) {
  VarList vars;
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
    AstBuilder build = r.at(node.span);
    const ast::TypeVar *from = build.newTypeVar("a"), *to = build.newTypeVar("b");
    return build.typeLambda({from, to}, build.arrows(build.varType(from), build.varType(to)));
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
    bool isLazy = field.is(Form::Lazy), isStrict = field.is(Form::Strict);
    fields.strict.push_back(isStrict || (fields.areStrictUnlessMarked && !isLazy));
    into.push_back(valueType(r, isStrict || isLazy ? field[0] : field));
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
    from.push_back(valueType(r, node[0]));
  return r.at(node.span).arrows(from, valueType(r, node[2], fields));
}

/// `(t :: k)`. The kind says something new only about a variable that has none yet.
static const ast::Type *kindedType(Resolver &r, const Node &node) {
  const ast::Type *type = resolveType(r, node[0]);
  if (const auto *use = dyn_cast<ast::VarType>(type); use && !use->var->kind)
    const_cast<ast::TypeVar *>(use->var)->kind = resolveKind(r, node.parts[1]);
  return type;
}

static const ast::Type *wildcardType(AstBuilder build) {
  auto *node = build.make<ast::WildcardType>();
  node->var = build.newTypeVar("w");
  return node;
}

const ast::Type *resolveType(Resolver &r, const Node &node, Fields *fields) {
  AstBuilder build = r.at(node.span);
  auto appliedTo = [&](const ast::Type *head, Nodes parts) {
    return build.applied(head, resolveTypes(r, parts));
  };
  auto refuse = [&](llvm::StringRef reason) {
    r.diagnostics.report(node.span, NotAType, reason);
    return build.make<ast::InvalidType>();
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
    return appliedTo(build.conType(build.tupleDecl(node.parts.size())), node.parts);
  case Form::TupleConstructor:
    return build.conType(build.tupleDecl(node.parts.size() + 1));
  case Form::List:
    return appliedTo(build.conType(build.decl(WiredType::List)), node.parts);
  case Form::Forall:
  case Form::TypeLambda: {
    LexicalScope lexical(r);
    auto vars = bindTypeVars(r, node.parts.drop_back());
    return node.is(Form::Forall) ? build.forall(vars, resolveType(r, node.last(), fields))
                                 : build.typeLambda(vars, resolveType(r, node.last()));
  }
  case Form::Context: {
    TypeList constraints = resolveContext(r, node[0]);
    return build.qualified(constraints, valueType(r, node[1], fields));
  }
  case Form::Annotated:
    return kindedType(r, node);
  case Form::Lazy:
    return refuse("only a whole field of a constructor can be lazy, as in `C ~(T a)`");
  case Form::Strict:
    return refuse("only a whole field of a constructor can be strict, as in `C !(T a)`");
  case Form::Fields:
    return refuse("the braces of a record stand only after the name of a constructor");
  case Form::Wildcard:
    return r.isInBody ? wildcardType(build)
                      : refuse("`_` stands for a type only inside a definition\nWrite the type, or "
                               "leave the whole signature out.");
  default:
    return build.make<ast::InvalidType>();
  }
}

TypeList resolveTypes(Resolver &r, Nodes nodes) {
  TypeList types;
  for (const Node *node : nodes)
    types.push_back(resolveType(r, *node));
  return types;
}

// ----- Signatures -----

Signature quantify(Resolver &r, Span span, llvm::function_ref<const ast::Type *()> resolve) {
  ImplicitVars introduced;
  llvm::SaveAndRestore implicit(r.implicitVars, &introduced);
  const ast::Type *written = resolve();
  return {r.at(span).forall(VarList(llvm::make_second_range(introduced)), written), written};
}

Signature resolveSignature(Resolver &r, const Node &node, Fields *fields) {
  return quantify(r, node.span, [&] { return valueType(r, node, fields); });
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

void openVars(Resolver &r, llvm::ArrayRef<const ast::TypeVar *> vars, bool isBody) {
  for (const ast::TypeVar *var : vars)
    r.typeVars.bind(r.word(var->name), {const_cast<ast::TypeVar *>(var), isBody});
}

void openSignature(Resolver &r, const Signature &signature) {
  const ast::Type *type = r.dialect.scopesForallVariables ? signature.written : nullptr;
  while (type) {
    const auto *forall = dyn_cast<ast::ForallType>(type);
    const auto *arrow = dyn_cast<ast::ArrowType>(type);
    if (forall)
      openVars(r, forall->var, /*isBody=*/true);
    // The first release saw no context, and so no end to the quantifiers there.
    bool goesOn = arrow && arrow->isContext && r.dialect.keepsFirstRelease;
    type = forall ? forall->body : goesOn ? arrow->to : nullptr;
  }
}

} // namespace hrc::resolve
