#include "frontend/resolve/Records.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Terms.h"
#include "frontend/resolve/TypeShapes.h"
#include "frontend/resolve/Values.h"
#include "llvm/ADT/StringExtras.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NoSuchField{"no-such-field", "`{0}` has no field `{1}`{2}"};
static constexpr DiagnosticKind NotAField{"not-a-field", "`{0}` is not a field of a record"};
static constexpr DiagnosticKind FieldTwice{"field-twice", "the field `{0}` is named twice"};
static constexpr DiagnosticKind FieldsApart{"fields-apart", "no constructor has all these fields"};
static constexpr DiagnosticKind EmptyUpdate{"empty-update", "this update names no field"};
static constexpr DiagnosticKind EllipsisInUpdate{
    "ellipsis-in-update",
    "`..` stands only after a constructor; an update keeps the other fields anyway"};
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
static bool checkFields(Resolver &r, const Node &record) {
  llvm::SmallDenseSet<const Word *> seen;
  for (const Node *field : record.parts.drop_front())
    if (!seen.insert(field->token->word).second) {
      r.diagnostics.report(field->token->span, FieldTwice, field->token->text());
      return false;
    }
  return true;
}

/// The Field nodes of `record` by their positions in the constructor. Nothing after an error.
static std::optional<llvm::SmallVector<const Node *>>
fieldsByPosition(Resolver &r, const Node &record, const ast::Constructor &target) {
  if (!checkFields(r, record))
    return std::nullopt;
  llvm::SmallVector<const Node *> fields(target.style.strictFields.size());
  for (const Node *field : record.parts.drop_front()) {
    const Token &token = *field->token;
    if (!hasField(target, token.text())) {
      Suggestion suggestion(token.text());
      for (Name name : target.style.fieldNames)
        suggestion.consider(name);
      r.diagnostics.report(token.span, NoSuchField, target.name, token.text(), suggestion.text());
      return std::nullopt;
    }
    if (const Entity *entity = findName(r, token, Namespace::Term).entity;
        entity && entity->owner == target.owner)
      refer(r, token.span, entity->span);
    fields[positionOf(target, token.text())] = field;
  }
  return fields;
}

static bool namesConstructor(const Node &node) {
  return node.is(Form::Name) && (node.token->kind == TokenKind::Constructor ||
                                 node.token->kind == TokenKind::ConstructorOperator);
}

// ----- Wildcards -----

/// `name = name`
static const Node *punnedField(Resolver &r, const Word *name, Span span) {
  auto *token = new (r.scratch) Token();
  token->kind = name->kind;
  token->word = name;
  token->span = span;
  const Node *value = new (r.scratch) Node{Form::Name, 0, span, token, {}};
  return new (r.scratch) Node{Form::Field, 0, span, token, Nodes(value).copy(r.scratch)};
}

/// As in GHC, a field must be in scope, and for an expression there must be a local of its name.
const Node &withoutEllipsis(Resolver &r, const Node &record, bool isPattern) {
  if (!record.last().is(Form::Ellipsis))
    return record; // NOLINT(bugprone-return-const-ref-from-parameter): nodes live in the arena
  llvm::SmallVector<const Node *> parts(record.parts.drop_back());
  llvm::SmallDenseSet<const Word *> written;
  for (const Node *field : llvm::drop_begin(parts))
    written.insert(field->token->word);
  if (!namesConstructor(record[0]) && !isPattern)
    r.diagnostics.report(record.last().span, EllipsisInUpdate);

  const Entity *head =
      namesConstructor(record[0]) ? findName(r, *record[0].token, Namespace::Term).entity : nullptr;
  for (Name name : head ? head->constructor->style.fieldNames : llvm::ArrayRef<Name>()) {
    const Word *field = r.word(name);
    if (!written.contains(field) && r.scope.findMember(field, *head->owner) &&
        (isPattern || r.locals.find(field)))
      parts.push_back(punnedField(r, field, record.last().span));
  }
  return *new (r.scratch) Node{Form::Record, 0, record.span, nullptr, Nodes(parts).copy(r.scratch)};
}

// ----- Patterns -----

const ast::Pattern *recordPattern(Resolver &r, const Node &node, size_t first) {
  if (!node[0].is(Form::Name))
    return notAPattern(r, node, first);
  const ast::Constructor *constructor = constructorNamed(r, node[0]);
  auto fields = constructor ? fieldsByPosition(r, node, *constructor) : std::nullopt;
  if (!fields)
    return notAPattern(r, {Form::Invalid, 0, node.span, nullptr, node.parts}, first);
  if (node.parts.size() == 1)
    return throughSynonym(r, r.at(node.span).anyFields(constructor));
  llvm::SmallVector<const ast::Pattern *> patterns;
  for (const Node *field : *fields)
    patterns.push_back(field ? resolvePattern(r, field->last(), first)
                             : r.at(node.span).make<ast::WildcardPattern>());
  return throughSynonym(r, r.at(node.span).conPattern(constructor, patterns));
}

// ----- Construction and update -----

static const ast::Expr *invalidRecord(Resolver &r, const Node &node) {
  for (const Node *field : node.parts.drop_front())
    resolveExpr(r, field->last());
  return r.at(node.span).make<ast::InvalidExpr>();
}

static const ast::Expr *construction(Resolver &r, const Node &node,
                                     const ast::Constructor &constructor) {
  const ConstructorStyle &style = constructor.style;
  auto fields = fieldsByPosition(r, node, constructor);
  if (!fields)
    return invalidRecord(r, node);

  llvm::SmallVector<const ast::Expr *> arguments;
  llvm::SmallVector<std::string> missing;
  for (auto [position, field] : llvm::enumerate(*fields)) {
    if (field) {
      arguments.push_back(resolveExpr(r, field->last()));
      continue;
    }
    std::string name = position < style.fieldNames.size() ? style.fieldNames[position].str()
                                                          : std::to_string(position + 1);
    if (style.strictFields[position])
      r.diagnostics.report(node[0].span, MissingStrictField, constructor.name, name);
    else
      missing.push_back(name);
    AstBuilder build = r.at(node.span, Origin::Generated);
    arguments.push_back(build.call(WiredTerm::MissingField, build.string(name)));
  }
  if (!missing.empty())
    r.diagnostics.report(node[0].span, MissingFields, constructor.name,
                         llvm::join(missing, "`, `"));
  return r.at(node.span).call(constructorExpr(r, constructor, node[0].span, Origin::Written),
                              arguments);
}

/// Those that have every field of an update. There are none after an error.
static llvm::SmallVector<const ast::Constructor *> updatedConstructors(Resolver &r,
                                                                       const Node &node) {
  if (!checkFields(r, node))
    return {};
  llvm::SmallVector<const ast::Constructor *> targets;
  for (const Node *field : node.parts.drop_front()) {
    const Entity *entity = lookUp(r, *field->token, Namespace::Term, "field");
    bool isField = entity && entity->owner && !entity->constructor && !entity->owner->asClass;
    if (entity && !isField)
      r.diagnostics.report(field->token->span, NotAField, entity->name);
    if (!isField)
      return {};
    if (field == node.parts[1])
      llvm::append_range(targets, entity->owner->constructors);
    llvm::erase_if(targets, [&](const ast::Constructor *constructor) {
      return constructor->owner != entity->owner || !hasField(*constructor, entity->name);
    });
  }
  if (targets.empty())
    r.diagnostics.report(node.span, node.parts.size() == 1 ? EmptyUpdate : FieldsApart);
  return targets;
}

/// `r { b = e }` is `case r of C a _ c -> C a e c`. For several constructors, `e` is bound first.
static const ast::Expr *update(Resolver &r, const Node &node) {
  AstBuilder build = r.at(node.span, Origin::RecordUpdate);
  const ast::Expr *record = resolveExpr(r, node[0]);
  llvm::SmallVector<const ast::Constructor *> targets = updatedConstructors(r, node);
  if (targets.empty())
    return invalidRecord(r, node);

  llvm::SmallVector<ast::Binding> shared;
  llvm::SmallDenseMap<const Node *, const ast::Local *> sharedAs;
  for (const Node *field : targets.size() > 1 ? node.parts.drop_front() : Nodes()) {
    sharedAs[field] = r.at(field->last().span).newLocal("new#");
    shared.push_back({r.build.bindPattern(sharedAs[field]), resolveExpr(r, field->last())});
  }

  llvm::SmallVector<ast::Clause, 2> alternatives;
  for (const ast::Constructor *target : targets) {
    llvm::SmallVector<const ast::Pattern *> patterns;
    llvm::SmallVector<const ast::Expr *> arguments;
    auto fields = fieldsByPosition(r, node, *target);
    for (const Node *field : *fields) {
      const ast::Local *local = field ? sharedAs.lookup(field) : build.newLocal("old#");
      patterns.push_back(field ? build.wildcard() : build.bindPattern(local));
      arguments.push_back(local ? r.at(local->span, build.origin).use(local)
                                : resolveExpr(r, field->last()));
    }
    const ast::Pattern *old = throughSynonym(r, r.at(node[0].span).conPattern(target, patterns));
    const ast::Expr *head = constructorExpr(r, *target, node.span, build.origin);
    alternatives.push_back(build.clause(old, build.call(head, arguments)));
  }
  return build.let(shared, build.match(record, alternatives));
}

const ast::Expr *recordExpr(Resolver &r, const Node &node) {
  const Node &head = node[0];
  if (!namesConstructor(head))
    return update(r, node);
  const ast::Constructor *constructor = constructorNamed(r, head);
  return constructor ? construction(r, node, *constructor) : invalidRecord(r, node);
}

// ----- Selectors -----

/// `forall vars . Result -> Field`. Null if the field has a variable that the result has not.
static const ast::Type *selectorType(Resolver &r, const ast::Constructor &constructor,
                                     size_t position, Span span) {
  TypeParts parts = takeApart(constructor.type);
  AstBuilder build = r.at(span);
  if (position >= parts.parameters.size())
    return build.make<ast::InvalidType>();

  const ast::Type *field = parts.parameters[position];
  VarSet inResult = variablesIn(parts.result), inField = variablesIn(field);
  if (llvm::any_of(parts.vars,
                   [&](auto *var) { return inField.contains(var) && !inResult.contains(var); }))
    return nullptr;
  llvm::erase_if(parts.vars, [&](const ast::TypeVar *var) { return !inResult.contains(var); });
  return build.forall(parts.vars, build.arrows(parts.result, field));
}

const ast::Expr *selectorBody(Resolver &r, llvm::ArrayRef<const ast::Constructor *> constructors,
                              Name field, Span span) {
  AstBuilder build = r.at(span, Origin::Generated);
  llvm::SmallVector<ast::Clause, 2> alternatives;
  for (const ast::Constructor *constructor : constructors) {
    const ast::Local *local = build.newLocal("x#");
    llvm::SmallVector<const ast::Pattern *> patterns;
    for (Name name : constructor->style.fieldNames)
      patterns.push_back(name == field ? build.bindPattern(local) : build.wildcard());
    const ast::Pattern *whole = throughSynonym(r, build.conPattern(constructor, patterns));
    alternatives.push_back(build.clause(whole, build.use(local)));
  }
  return build.function(alternatives);
}

/// `names` has a token for each field of each constructor.
void declareSelectors(Resolver &r, const ast::TypeDecl &decl, llvm::ArrayRef<const Token *> names) {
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
        r.diagnostics.report(token->span, FieldTwice, token->text());
      else
        field.constructors.push_back(constructor);
    }

  for (auto &[word, field] : fields) {
    Span span = field.token->span;
    Entity *entity = declareEntity(r, *field.token, Namespace::Term, /*isSigned=*/false);
    entity->owner = &decl;
    const ast::Constructor &first = *field.constructors.front();
    if (const ast::Type *type = selectorType(r, first, positionOf(first, word->text), span)) {
      ast::Value *value = newValue(r, word->text, span);
      value->signature = type;
      value->body = selectorBody(r, field.constructors, word->text, span);
      entity->value = value;
    }
  }
}

} // namespace hrc::resolve
