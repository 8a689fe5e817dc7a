// Resolves kinds, types and signatures.
#include "frontend/ast/Wired.h"
#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NotAType{"not-a-type", "{0}"};
static constexpr DiagnosticKind ParameterTwice{"parameter-twice",
                                               "`{0}` has two parameters named `{1}`"};
static constexpr DiagnosticKind UnknownClass{
    "unknown-class",
    "there are no type classes, so no `{0}`\n"
    "`Eq`, `Ord` and `Show` are accepted, as they hold at every type. For anything "
    "else,\npass a record of functions as an argument{1}."};

const ast::Kind *Resolver::kind(const Node *node) {
  if (!node)
    return nullptr;
  auto *result = make<ast::Kind>();
  if (node->is(Form::Apply))
    *result = {kind(node->parts[0]), kind(node->parts[1])};
  return result;
}

// ----- Making types -----

ast::TypeVar *Resolver::newTypeVar(Name name, Span span) {
  auto *var = make<ast::TypeVar>(span);
  var->name = name == "_" ? "unused" : name;
  var->id = module.typeVarCount++;
  return var;
}

const ast::Type *Resolver::varType(const ast::TypeVar *var, Span span) {
  auto *node = make<ast::VarType>(span);
  node->var = var;
  return node;
}

const ast::Type *Resolver::entityType(const Entity *entity, Span span) {
  if (!entity)
    return make<ast::InvalidType>(span);
  auto *node = make<ast::ConType>(span);
  node->decl = entity->type;
  if (currentSynonym && entity->module == &module &&
      entity->type->form == ast::TypeDecl::Form::Synonym)
    synonymUses[currentSynonym->index].push_back(node);
  return node;
}

const ast::Type *Resolver::applied(const ast::Type *head,
                                   llvm::ArrayRef<const ast::Type *> arguments, Span span) {
  for (const ast::Type *const &argument : arguments) {
    bool isLast = &argument == &arguments.back();
    auto *node = make<ast::AppType>(isLast ? span : Span{span.begin, argument->span.end});
    node->function = head;
    node->argument = argument;
    head = node;
  }
  return head;
}

const ast::Type *Resolver::arrows(llvm::ArrayRef<const ast::Type *> from, const ast::Type *to,
                                  Span span) {
  for (const ast::Type *domain : llvm::reverse(from)) {
    auto *node = make<ast::ArrowType>(span);
    node->from = domain;
    node->to = to;
    to = node;
  }
  return to;
}

// ----- Types as written -----

llvm::SmallVector<const ast::TypeVar *, 4> Resolver::bindTypeVars(Nodes binders,
                                                                  const ast::TypeDecl *owner) {
  llvm::SmallVector<const ast::TypeVar *, 4> vars;
  size_t first = typeVars.size();

  for (const Node *binder : binders) {
    const Token &token = binder->is(Form::Annotated) ? *(*binder)[0].token : *binder->token;
    ast::TypeVar *var = newTypeVar(token.text(), token.span);
    var->kind = kind(binder->is(Form::Annotated) ? binder->parts[1] : nullptr);
    bool isRepeated = token.kind != TokenKind::Underscore && typeVars.find(token.word, first);
    if (isRepeated && owner)
      diagnostics.report(token.span, ParameterTwice, owner->name, token.text());
    else if (isRepeated)
      reportHidden(token.text(), token.span);
    typeVars.bind(token.word, {var, false});
    vars.push_back(var);
  }
  return vars;
}

const ast::Type *Resolver::typeName(const Node &node) {
  const Token &token = *node.token;
  if (token.kind == TokenKind::RightArrow) {
    const ast::TypeVar *from = newTypeVar("a", node.span), *to = newTypeVar("b", node.span);
    const ast::Type *arrow = arrows(varType(from, node.span), varType(to, node.span), node.span);
    return abstracted<ast::LambdaType>({from, to}, arrow, node.span);
  }
  if (token.kind != TokenKind::Variable || token.qualifier)
    return entityType(lookUp(token, Namespace::Type, "type"), node.span);

  ast::TypeVar *var = nullptr;
  if (const TypeEntry *entry = typeVars.find(token.word)) {
    var = entry->var;
    var->isUsedInTerm |= entry->isFromSignature;
  } else if (implicitVars) {
    ast::TypeVar *&known = (*implicitVars)[token.word];
    var = known = known ? known : newTypeVar(token.text(), token.span);
  } else {
    return entityType(lookUp(token, Namespace::Type, "type variable"), node.span);
  }
  refer(token.span, var->span);
  return varType(var, node.span);
}

/// What stands left of an arrow in a constructor's type: one field, or the braces of a record.
void Resolver::fieldTypes(const Node &node, Fields &fields,
                          llvm::SmallVectorImpl<const ast::Type *> &into) {
  if (node.is(Form::Fields) ? !fields.strict.empty() : !fields.names.empty())
    diagnostics.report(node.span, NotAType, "the braces of a record must hold all of its fields");
  auto add = [&](const Node &field) {
    fields.strict.push_back(field.is(Form::Strict));
    into.push_back(type(field.is(Form::Strict) ? field[0] : field));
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

const ast::Type *Resolver::infixType(const Node &node, Fields *fields) {
  if (node[1].token->kind != TokenKind::RightArrow) {
    const ast::Type *left = type(node[0]);
    const ast::Type *head = typeName(node[1]);
    return applied(head, {left, type(node[2])}, node.span);
  }
  llvm::SmallVector<const ast::Type *, 1> from;
  if (fields)
    fieldTypes(node[0], *fields, from);
  else
    from.push_back(type(node[0]));
  return arrows(from, type(node[2], fields), node.span);
}

const ast::Type *Resolver::type(const Node &node, Fields *fields) {
  auto appliedTo = [&](const ast::Type *head, Nodes parts) {
    llvm::SmallVector<const ast::Type *, 4> arguments;
    for (const Node *part : parts)
      arguments.push_back(type(*part));
    return applied(head, arguments, node.span);
  };
  auto refuse = [&](llvm::StringRef reason) {
    diagnostics.report(node.span, NotAType, reason);
    return make<ast::InvalidType>(node.span);
  };

  switch (node.form) {
  case Form::Name:
    return typeName(node);
  case Form::Paren:
    return type(node.withoutParens(), fields);
  case Form::Apply:
    return appliedTo(type(node[0]), node.parts.drop_front());
  case Form::Operators:
    return type(grouped(node, Namespace::Type), fields);
  case Form::Infix:
    return infixType(node, fields);
  case Form::Tuple:
    return appliedTo(entityType(tuple(node.parts.size(), Namespace::Type, node.span), node.span),
                     node.parts);
  case Form::TupleConstructor:
    return entityType(tuple(node.parts.size() + 1, Namespace::Type, node.span), node.span);
  case Form::List:
    return appliedTo(entityType(wired(wired::List, Namespace::Type, node.span), node.span),
                     node.parts);
  case Form::Forall:
  case Form::TypeLambda: {
    Frame frame(*this);
    auto vars = bindTypeVars(node.parts.drop_back());
    return node.is(Form::Forall)
               ? abstracted<ast::ForallType>(vars, type(node.last(), fields), node.span)
               : abstracted<ast::LambdaType>(vars, type(node.last()), node.span);
  }
  case Form::Context:
    constraints(node[0]);
    return type(node[1], fields);
  case Form::Strict:
    return refuse("only a whole field of a constructor can be strict, as in `C !(T a)`");
  case Form::Fields:
    return refuse("the braces of a record stand only after the name of a constructor");
  case Form::Wildcard:
    return refuse("`_` stands for a type only in a whole type argument, `@_`");
  default:
    return make<ast::InvalidType>(node.span);
  }
}

// ----- Contexts -----

/// A constraint, several in parentheses, or a class after `deriving`.
void Resolver::constraints(const Node &node) {
  const Node &inner = grouped(node.withoutParens(), Namespace::Type);
  if (inner.is(Form::Tuple) || inner.is(Form::Deriving)) {
    for (const Node *part : inner.parts)
      if (!inner.is(Form::Deriving) || !part->is("Enum"))
        constraints(*part);
    return;
  }
  if (inner.is(Form::Infix) && inner[1].is(",")) {
    constraints(inner[0]);
    constraints(inner[2]);
    return;
  }
  if (inner.is(Form::Context) || inner.is(Form::Forall))
    return constraints(inner.last());

  const Node &head = inner.is(Form::Apply) ? inner[0] : inner;
  if (!head.is(Form::Name)) {
    diagnostics.report(head.span, NotAType,
                       "only constraints stand before `=>`, at the start of a type");
    return;
  }
  Name name = head.token->text();
  if (scope.isInLibrary && (name == "Num" || name == "Enum")) {
    restriction = name == "Num" ? Restriction::Number : Restriction::Enum;
  } else if (name != "Eq" && name != "Ord" && name != "Show") {
    bool isNumeric =
        llvm::is_contained({"Num", "Integral", "Fractional", "Floating", "Real", "RealFrac"}, name);
    diagnostics.report(head.span, UnknownClass, name,
                       isNumeric ? ", or write `Int` or `Double` for the type" : "");
    return;
  }
  // The variables of a context come first among the implicit quantifiers.
  if (inner.is(Form::Apply) && implicitVars)
    for (const Node *argument : inner.parts.drop_front())
      type(*argument);
}

// ----- Signatures -----

Resolver::Signature Resolver::signature(const Node &node, Fields *fields) {
  llvm::SmallMapVector<const Word *, ast::TypeVar *, 8> introduced;
  llvm::SaveAndRestore implicit(implicitVars, &introduced);
  unsigned errors = diagnostics.errorCount();
  restriction = Restriction::None;
  const ast::Type *written = type(node, fields);
  // Without the constraint that was refused, the body would not check either.
  if (errors != diagnostics.errorCount() && diagnostics.all().back().id == UnknownClass.id)
    written = applied(make<ast::InvalidType>(node.span), written, node.span);
  llvm::SmallVector<const ast::TypeVar *, 8> vars(llvm::make_second_range(introduced));
  return {abstracted<ast::ForallType>(vars, written, node.span), written, restriction};
}

void Resolver::forEachSignature(const Node &declaration,
                                llvm::function_ref<void(const Token &, const Signature &)> visit) {
  // Each name has its own type variables, since its body may refer to them.
  Signature resolved;
  bool isFaulty = false;
  for (const Node *name : declaration.parts.drop_back()) {
    if (!isFaulty) {
      unsigned errors = diagnostics.errorCount();
      resolved = signature(declaration.last());
      isFaulty = errors != diagnostics.errorCount();
    }
    visit(*name->token, resolved);
  }
}

void Resolver::openSignature(const Signature &signature) {
  for (const ast::Type *type = signature.written;
       const auto *forall = llvm::dyn_cast_if_present<ast::ForallType>(type); type = forall->body)
    typeVars.bind(context.lexicon.word(forall->var->name),
                  {const_cast<ast::TypeVar *>(forall->var), true});
}

} // namespace hrc::resolve
