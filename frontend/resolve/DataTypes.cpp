#include "frontend/resolve/DataTypes.h"
#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/Kinds.h"
#include "frontend/resolve/Records.h"
#include "frontend/resolve/Types.h"
#include "frontend/resolve/Values.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace hrc::resolve {

static constexpr DiagnosticKind InvalidConstructor{
    "invalid-constructor",
    "expected a constructor: a name with a capital letter, or an operator that starts with `:`"};
static constexpr DiagnosticKind TooManyFields{"too-many-fields",
                                              "`{0}` has more than the limit of {1} named fields"};
static constexpr DiagnosticKind StrictNewtype{
    "strict-newtype", "the field of a newtype takes no `!`: the value is its field"};
static constexpr DiagnosticKind RecursiveSynonym{
    "recursive-synonym", "type synonym `{0}` refers to itself\nOnly a `data` or `newtype` can."};

/// Each selector matches all the fields, so their number counts twice over.
static constexpr size_t MaxNamedFields = 1000;

ast::TypeDecl *newTypeDecl(Resolver &r, Name name, Span span) {
  auto *decl = r.at(span).make<ast::TypeDecl>();
  decl->name = name;
  decl->module = &r.module;
  decl->index = r.types.size();
  r.types.push_back(decl);
  r.synonymUses.emplace_back();
  return decl;
}

ast::Constructor *newConstructor(Resolver &r, Name name, const ast::TypeDecl &owner,
                                 const ast::Type *type) {
  auto *constructor = r.at(owner.span).make<ast::Constructor>();
  constructor->name = name;
  constructor->owner = &owner;
  constructor->type = type;
  return constructor;
}

ast::TypeDecl *declareType(Resolver &r, const Node &node) {
  const Token &name = *node[0].token;
  Entity *entity =
      declareEntity(r, name, Namespace::Type, /*isSigned=*/node[0].parts[0] != nullptr);
  ast::TypeDecl *decl = newTypeDecl(r, entity->name, name.span);
  if (node.is(Form::Synonym))
    decl->form = ast::TypeDecl::Form::Synonym;
  else if (node.is(Form::Data) && !node.token->is("data"))
    decl->form = ast::TypeDecl::Form::Newtype;
  else if (node.is(Form::Class))
    decl->asClass = r.build.make<ast::Class>();
  entity->type = decl;
  return decl;
}

void defineHead(Resolver &r, const Node &head, const Node *kindSignature, ast::TypeDecl &decl) {
  LexicalScope lexical(r);
  decl.parameters =
      r.build.copy<const ast::TypeVar *>(bindTypeVars(r, head.parts.drop_front(), &decl));
  if (head.parts[0])
    applyKind(r, head[0], decl.parameters.size(), decl);
  if (kindSignature)
    applyKind(r, *kindSignature, 0, decl);
}

/// Makes the signature of a constructor that is declared as in Haskell 98, such as `C Int a`.
/// `type` is at first the result. Returns the name, or null after an error.
static const Token *constructorSignature(Resolver &r, const Node &node, const ast::Type *&type,
                                         Fields &fields) {
  if (node.is(Form::Context)) {
    TypeList constraints = resolveContext(r, node[0]);
    const Token *name = constructorSignature(r, node[1], type, fields);
    type = r.at(node.span).qualified(constraints, type);
    return name;
  }
  if (node.is(Form::Forall)) {
    LexicalScope lexical(r);
    auto hidden = bindTypeVars(r, node.parts.drop_back());
    const Token *name = constructorSignature(r, node.last(), type, fields);
    type = r.at(node.span).forall(hidden, type);
    return name;
  }

  fields.isInfix = node.is(Form::Operators) && node.parts.size() == 3;
  const Node &name = fields.isInfix ? node[1] : node.is(Form::Apply) ? node[0] : node;
  if (!name.is(Form::Name) || name.token->qualifier ||
      (name.token->kind != TokenKind::Constructor &&
       name.token->kind != TokenKind::ConstructorOperator)) {
    r.diagnostics.report(name.span, InvalidConstructor);
    return nullptr;
  }
  llvm::SmallVector<const ast::Type *> from;
  for (const Node *part : node.parts)
    if (part != &name)
      fieldTypes(r, *part, fields, from);
  type = r.at(node.span).arrows(from, type);
  return name.token;
}

static const ast::Constructor *declareConstructor(Resolver &r, const Token &name,
                                                  ast::TypeDecl &owner, uint32_t tag,
                                                  const ast::Type *type, const Fields &fields) {
  Entity *entity = declareEntity(r, name, Namespace::Term, fields.isSignature);
  ast::Constructor *constructor = newConstructor(r, entity->name, owner, type);
  constructor->span = name.span;
  constructor->tag = tag;
  auto names = llvm::map_to_vector(fields.names, [](const Token *token) { return token->text(); });
  // As in GHC, an operator with a signature is shown infix if it has a fixity and two fields.
  bool isInfix = fields.isSignature ? entity->hasFixity && name.kind != TokenKind::Constructor &&
                                          names.empty() && fields.strict.size() == 2
                                    : fields.isInfix;
  constructor->style = {r.build.copy<Name>(names), r.build.copy<bool>(fields.strict), isInfix,
                        entity->fixity};
  entity->constructor = constructor;
  entity->owner = &owner;
  return constructor;
}

static void defineConstructors(Resolver &r, const Node &node, ast::TypeDecl &decl) {
  const ast::Type *result = r.at(decl.span).saturated(decl);

  llvm::SmallVector<const ast::Constructor *> constructors;
  llvm::SmallVector<const Token *> fieldNames;
  auto add = [&](const Token &name, const ast::Type *type, Fields fields) {
    if (fields.names.size() > MaxNamedFields) {
      r.diagnostics.report(name.span, TooManyFields, name.text(), std::to_string(MaxNamedFields));
      r.scope.excusesAll = true;
      return;
    }
    if (decl.form == ast::TypeDecl::Form::Newtype && llvm::is_contained(fields.strict, true))
      r.diagnostics.report(name.span, StrictNewtype);
    if (fields.names.size() != fields.strict.size())
      fields.names.clear(); // reported already
    constructors.push_back(declareConstructor(r, name, decl, constructors.size(), type, fields));
    llvm::append_range(fieldNames, fields.names);
  };

  for (const Node *part : node.parts.drop_front(2)) {
    Fields fields;
    fields.areStrictUnlessMarked =
        r.dialect.hasStrictData && decl.form == ast::TypeDecl::Form::Data;
    if (part->is(Form::Signature)) {
      fields.isSignature = true;
      const ast::Type *type = resolveSignature(r, part->last(), &fields).type;
      for (const Node *name : part->parts.drop_back())
        add(*name->token, type, fields);
      continue;
    }
    LexicalScope lexical(r);
    openVars(r, decl.parameters, /*isBody=*/false);
    const ast::Type *type = result;
    if (const Token *name = constructorSignature(r, part->last(), type, fields))
      add(*name, r.at(part->span).forall(decl.parameters, type), fields);
  }
  decl.constructors = r.build.copy<const ast::Constructor *>(constructors);
  declareSelectors(r, decl, fieldNames);
}

void defineType(Resolver &r, const Node &node, ast::TypeDecl &decl) {
  if (node.is(Form::Synonym)) {
    LexicalScope lexical(r);
    openVars(r, decl.parameters, /*isBody=*/false);
    llvm::SaveAndRestore<const ast::TypeDecl *> current(r.currentSynonym, &decl);
    decl.body = resolveType(r, node[1]);
    return;
  }
  // The constructors of a repeated type build that type, and not the first.
  Key key = keyOf(node[0].token->word, Namespace::Type);
  const Entity *first = r.scope.own.lookup(key);
  Entity self = *first;
  self.type = &decl;
  r.scope.own[key] = &self;
  defineConstructors(r, node, decl);
  r.scope.own[key] = first;
}

/// A depth-first search. Where a use leads back into the path, the synonym that holds it is cut.
void cutSynonymCycles(Resolver &r) {
  enum class State : uint8_t { New, OnPath, Done };
  std::vector<State> states(r.types.size());
  struct Step {
    uint32_t index;
    llvm::ArrayRef<const ast::ConType *> uses;
  };
  std::vector<Step> path;
  auto enter = [&](uint32_t index) {
    if (states[index] != State::New)
      return;
    states[index] = State::OnPath;
    path.push_back({index, r.synonymUses[index]});
  };

  for (const ast::TypeDecl *root : r.types)
    for (enter(root->index); !path.empty();) {
      Step &step = path.back();
      if (step.uses.empty()) {
        states[step.index] = State::Done;
        path.pop_back();
      } else if (const ast::ConType *use = step.uses.consume_front();
                 states[use->decl->index] != State::OnPath) {
        enter(use->decl->index);
      } else {
        r.diagnostics.report(use->decl->span, RecursiveSynonym, use->decl->name)
            .note(use->span, "the cycle closes here");
        r.types[step.index]->body = r.at(use->span).make<ast::InvalidType>();
        step.uses = {};
      }
    }
  r.areSynonymsAcyclic = true;
}

} // namespace hrc::resolve
