// Reduces records to constructors: a field's name stands for a position, a selector is a function
// of one clause for each constructor that has the field, and an update is a `case`.
#include "frontend/ast/Wired.h"
#include "frontend/resolve/Resolver.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NoSuchField{"no-such-field", "`{0}` has no field `{1}`{2}"};
static constexpr DiagnosticKind NotAField{"not-a-field", "`{0}` is not a field of a record"};
static constexpr DiagnosticKind FieldTwice{"field-twice", "the field `{0}` is named twice"};
static constexpr DiagnosticKind FieldsApart{"fields-apart", "no constructor has all these fields"};
static constexpr DiagnosticKind EmptyUpdate{"empty-update", "this update names no field"};
static constexpr DiagnosticKind MissingFields{"missing-fields", "this `{0}` is built without `{1}`",
                                              Severity::Warning};
static constexpr DiagnosticKind MissingStrictField{
    "missing-strict-field", "this `{0}` is built without its strict field `{1}`"};

static size_t positionOf(const ast::Constructor &constructor, Name field) {
  // Names are interned, so their addresses tell them apart.
  auto isField = [&](Name name) { return name.data() == field.data(); };
  return llvm::find_if(constructor.style.fieldNames, isField) -
         constructor.style.fieldNames.begin();
}

static bool hasField(const ast::Constructor &constructor, Name field) {
  return positionOf(constructor, field) < constructor.style.fieldNames.size();
}

/// Each is named once.
bool Resolver::checkFields(const Node &record) {
  llvm::SmallDenseSet<const Word *> seen;
  for (const Node *field : record.parts.drop_front())
    if (!seen.insert(field->token->word).second) {
      diagnostics.report(field->token->span, FieldTwice, field->token->text());
      return false;
    }
  return true;
}

std::optional<llvm::SmallVector<const Node *>>
Resolver::fieldsByPosition(const Node &record, const ast::Constructor &target) {
  if (!checkFields(record))
    return std::nullopt;
  llvm::SmallVector<const Node *> fields(target.style.strictFields.size());
  for (const Node *field : record.parts.drop_front()) {
    const Token &token = *field->token;
    if (!hasField(target, token.text())) {
      Suggestion suggestion(token.text());
      for (Name name : target.style.fieldNames)
        suggestion.consider(name);
      diagnostics.report(token.span, NoSuchField, target.name, token.text(), suggestion.text());
      return std::nullopt;
    }
    if (const Entity *entity = find(token, Namespace::Term).entity;
        entity && entity->owner == target.owner)
      refer(token.span, entity->span);
    fields[positionOf(target, token.text())] = field;
  }
  return fields;
}

// ----- Patterns -----

const ast::Pattern *Resolver::recordPattern(const Node &node, size_t first) {
  if (!node[0].is(Form::Name))
    return notAPattern(node, first);
  const Entity *entity = constructorNamed(node[0]);
  auto fields = entity ? fieldsByPosition(node, *entity->constructor) : std::nullopt;
  if (!fields)
    return notAPattern({Form::Invalid, 0, node.span, nullptr, node.parts}, first);
  if (node.parts.size() == 1) {
    auto *result = make<ast::ConPattern>(node.span);
    result->constructor = entity->constructor;
    result->ignoresFields = true;
    return result;
  }
  llvm::SmallVector<const ast::Pattern *> patterns;
  for (const Node *field : *fields)
    patterns.push_back(field ? pattern(field->last(), first)
                             : make<ast::WildcardPattern>(node.span));
  return conPattern(entity, patterns, node.span);
}

// ----- Construction and update -----

const ast::Expr *Resolver::invalidRecord(const Node &node) {
  for (const Node *field : node.parts.drop_front())
    expression(field->last());
  return make<ast::InvalidExpr>(node.span);
}

const ast::Expr *Resolver::recordExpr(const Node &node) {
  const Node &head = node[0];
  if (!head.is(Form::Name) || (head.token->kind != TokenKind::Constructor &&
                               head.token->kind != TokenKind::ConstructorOperator))
    return update(node);
  const Entity *entity = constructorNamed(head);
  return entity ? construction(node, *entity) : invalidRecord(node);
}

const ast::Expr *Resolver::construction(const Node &node, const Entity &entity) {
  const ConstructorStyle &style = entity.constructor->style;
  auto fields = fieldsByPosition(node, *entity.constructor);
  if (!fields)
    return invalidRecord(node);

  llvm::SmallVector<const ast::Expr *> arguments;
  llvm::SmallVector<std::string> missing;
  for (auto [position, field] : llvm::enumerate(*fields)) {
    if (field) {
      arguments.push_back(expression(field->last()));
      continue;
    }
    std::string name = position < style.fieldNames.size() ? style.fieldNames[position].str()
                                                          : std::to_string(position + 1);
    if (style.strictFields[position])
      diagnostics.report(node[0].span, MissingStrictField, entity.name, name);
    else
      missing.push_back(name);
    llvm::SmallVector<char32_t> text;
    for (llvm::StringRef rest = name; !rest.empty();)
      text.push_back(unicode::take(rest));
    arguments.push_back(
        call(entityExpr(wired(wired::MissingField, Namespace::Term, node.span), node.span,
                        Origin::Generated),
             literal({Literal::Kind::String, 0, 0, copy<char32_t>(text)}, node.span), node.span,
             Origin::Generated));
  }
  if (!missing.empty())
    diagnostics.report(node[0].span, MissingFields, entity.name, llvm::join(missing, "`, `"));
  return call(entityExpr(&entity, node[0].span), arguments, node.span, Origin::Written);
}

/// `r { b = e }` is `case r of C a _ c -> C a e c`. For several constructors, `e` is bound first.
const ast::Expr *Resolver::update(const Node &node) {
  constexpr Origin Made = Origin::RecordUpdate;
  const ast::Expr *record = expression(node[0]);
  llvm::SmallVector<const ast::Constructor *> targets = updatedConstructors(node);
  if (targets.empty())
    return invalidRecord(node);

  llvm::SmallVector<ast::Binding> shared;
  llvm::SmallDenseMap<const Node *, const ast::Local *> sharedAs;
  for (const Node *field : targets.size() > 1 ? node.parts.drop_front() : Nodes()) {
    sharedAs[field] = newLocal("new#", field->last().span);
    shared.push_back({bindPattern(sharedAs[field]), expression(field->last())});
  }

  llvm::SmallVector<ast::Clause, 2> alternatives;
  for (const ast::Constructor *target : targets) {
    llvm::SmallVector<const ast::Pattern *> patterns;
    llvm::SmallVector<const ast::Expr *> arguments;
    auto fields = fieldsByPosition(node, *target);
    for (const Node *field : *fields) {
      const ast::Local *local = field ? sharedAs.lookup(field) : newLocal("old#", node.span);
      patterns.push_back(field ? make<ast::WildcardPattern>(node.span) : bindPattern(local));
      arguments.push_back(local ? localExpr(local, local->span, Made) : expression(field->last()));
    }
    Entity entity;
    entity.constructor = target;
    alternatives.push_back(clauseOf(
        conPattern(&entity, patterns, node[0].span),
        call(entityExpr(&entity, node.span, Made), arguments, node.span, Made), node.span));
  }
  return let(copy<ast::Binding>(shared), match(record, alternatives, node.span, Made), node.span,
             Made);
}

/// Those that have every field of an update. There are none after an error.
llvm::SmallVector<const ast::Constructor *> Resolver::updatedConstructors(const Node &node) {
  if (!checkFields(node))
    return {};
  llvm::SmallVector<const ast::Constructor *> targets;
  for (const Node *field : node.parts.drop_front()) {
    const Entity *entity = lookUp(*field->token, Namespace::Term, "field");
    if (entity && (!entity->owner || entity->constructor))
      diagnostics.report(field->token->span, NotAField, entity->name);
    if (!entity || !entity->owner || entity->constructor)
      return {};
    if (field == node.parts[1])
      llvm::append_range(targets, entity->owner->constructors);
    llvm::erase_if(targets, [&](const ast::Constructor *constructor) {
      return constructor->owner != entity->owner || !hasField(*constructor, entity->name);
    });
  }
  if (targets.empty())
    diagnostics.report(node.span, node.parts.size() == 1 ? EmptyUpdate : FieldsApart);
  return targets;
}

// ----- Selectors -----

static void collectVars(const ast::Type *type, llvm::SmallPtrSetImpl<const ast::TypeVar *> &into) {
  if (const auto *var = llvm::dyn_cast<ast::VarType>(type)) {
    into.insert(var->var);
  } else if (const auto *app = llvm::dyn_cast<ast::AppType>(type)) {
    collectVars(app->function, into);
    collectVars(app->argument, into);
  } else if (const auto *arrow = llvm::dyn_cast<ast::ArrowType>(type)) {
    collectVars(arrow->from, into);
    collectVars(arrow->to, into);
  } else if (const auto *forall = llvm::dyn_cast<ast::ForallType>(type)) {
    collectVars(forall->body, into);
  } else if (const auto *lambda = llvm::dyn_cast<ast::LambdaType>(type)) {
    collectVars(lambda->body, into);
  }
}

/// `forall vars . Result -> Field`. Null if the field has a variable that the result has not.
const ast::Type *Resolver::selectorType(const ast::Constructor &constructor, size_t position,
                                        Span span) {
  llvm::SmallVector<const ast::TypeVar *> vars;
  const ast::Type *result = constructor.type, *field = nullptr;
  for (size_t index = 0; llvm::isa<ast::ForallType, ast::ArrowType>(result);) {
    if (const auto *forall = llvm::dyn_cast<ast::ForallType>(result)) {
      vars.push_back(forall->var);
      result = forall->body;
    } else {
      field = index++ == position ? llvm::cast<ast::ArrowType>(result)->from : field;
      result = llvm::cast<ast::ArrowType>(result)->to;
    }
  }
  if (!field)
    return make<ast::InvalidType>(span);

  llvm::SmallPtrSet<const ast::TypeVar *, 8> inResult, inField;
  collectVars(result, inResult);
  collectVars(field, inField);
  if (llvm::any_of(vars,
                   [&](auto *var) { return inField.contains(var) && !inResult.contains(var); }))
    return nullptr;
  llvm::erase_if(vars, [&](const ast::TypeVar *var) { return !inResult.contains(var); });
  return abstracted<ast::ForallType>(vars, arrows(result, field, span), span);
}

const ast::Expr *Resolver::selectorBody(llvm::ArrayRef<const ast::Constructor *> constructors,
                                        Name field, Span span) {
  llvm::SmallVector<ast::Clause, 2> alternatives;
  for (const ast::Constructor *constructor : constructors) {
    const ast::Local *local = newLocal("x#", span);
    llvm::SmallVector<const ast::Pattern *> patterns;
    for (Name name : constructor->style.fieldNames)
      patterns.push_back(name == field ? bindPattern(local) : make<ast::WildcardPattern>(span));
    Entity entity;
    entity.constructor = constructor;
    alternatives.push_back(clauseOf(conPattern(&entity, patterns, span),
                                    localExpr(local, span, Origin::Generated), span));
  }
  return lambda(alternatives, span, Origin::Generated);
}

/// `names` has a token for each field of each constructor.
void Resolver::declareSelectors(const ast::TypeDecl &decl, llvm::ArrayRef<const Token *> names) {
  struct Field {
    const Token *token = nullptr;
    llvm::SmallVector<const ast::Constructor *, 1> constructors;
  };
  llvm::MapVector<const Word *, Field> fields;
  for (const ast::Constructor *constructor : decl.constructors)
    for (size_t count = constructor->style.fieldNames.size(); count > 0; --count) {
      const Token *token = names.consume_front();
      Field &field = fields[token->word];
      field.token = field.token ? field.token : token;
      if (!field.constructors.empty() && field.constructors.back() == constructor)
        diagnostics.report(token->span, FieldTwice, token->text());
      else
        field.constructors.push_back(constructor);
    }

  for (auto &[word, field] : fields) {
    Span span = field.token->span;
    Entity *entity = declare(*field.token, Namespace::Term, /*isSigned=*/false);
    entity->owner = &decl;
    const ast::Constructor &first = *field.constructors.front();
    if (const ast::Type *type = selectorType(first, positionOf(first, word->text), span)) {
      ast::Value *value = newValue(word->text, span);
      value->signature = type;
      value->body = selectorBody(field.constructors, word->text, span);
      entity->value = value;
    }
  }
}

} // namespace hrc::resolve
