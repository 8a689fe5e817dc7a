// Resolves `data`, `newtype` and `type` declarations. However a constructor is declared, it gets
// one closed signature.
#include "frontend/resolve/Resolver.h"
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

void Resolver::declareType(const Node &node) {
  const Token &name = *node[0].token;
  auto *decl = make<ast::TypeDecl>(name.span);
  decl->form = node.is(Form::Synonym)   ? ast::TypeDecl::Form::Synonym
               : node.token->is("data") ? ast::TypeDecl::Form::Data
                                        : ast::TypeDecl::Form::Newtype;
  Entity *entity = declare(name, Namespace::Type, /*isSigned=*/node[0].parts[0] != nullptr);
  entity->type = decl;
  decl->name = entity->name;
  decl->module = &module;
  decl->index = types.size();

  types.push_back(decl);
  synonymUses.emplace_back();
}

void Resolver::defineType(const Node &node, ast::TypeDecl &decl) {
  const Node &head = node[0];
  decl.resultKind = kind(head.parts[0]);
  {
    Frame frame(*this);
    decl.parameters = copy<const ast::TypeVar *>(bindTypeVars(head.parts.drop_front(), &decl));
    if (node.is(Form::Synonym)) {
      llvm::SaveAndRestore<const ast::TypeDecl *> current(currentSynonym, &decl);
      decl.body = type(node[1]);
      return;
    }
  }
  // The constructors of a repeated type build that type, and not the first.
  Key key = keyOf(head.token->word, Namespace::Type);
  const Entity *first = scope.own.lookup(key);
  Entity self = *first;
  self.type = &decl;
  scope.own[key] = &self;
  defineConstructors(node, decl);
  scope.own[key] = first;
  if (node.parts[1])
    constraints(node[1]);
}

/// Makes the signature of a constructor that is declared as in Haskell 98, such as `C Int a`.
/// `type` is at first the result. Returns the name, or null after an error.
const Token *Resolver::constructorSignature(const Node &node, const ast::Type *&type,
                                            Fields &fields) {
  if (node.is(Form::Context)) {
    constraints(node[0]);
    return constructorSignature(node[1], type, fields);
  }
  if (node.is(Form::Forall)) {
    Frame frame(*this);
    auto hidden = bindTypeVars(node.parts.drop_back());
    const Token *name = constructorSignature(node.last(), type, fields);
    type = abstracted<ast::ForallType>(hidden, type, node.span);
    return name;
  }

  fields.isInfix = node.is(Form::Operators) && node.parts.size() == 3;
  const Node &name = fields.isInfix ? node[1] : node.is(Form::Apply) ? node[0] : node;
  if (!name.is(Form::Name) || name.token->qualifier ||
      (name.token->kind != TokenKind::Constructor &&
       name.token->kind != TokenKind::ConstructorOperator)) {
    diagnostics.report(name.span, InvalidConstructor);
    return nullptr;
  }
  llvm::SmallVector<const ast::Type *> from;
  for (const Node *part : node.parts)
    if (part != &name)
      fieldTypes(*part, fields, from);
  type = arrows(from, type, node.span);
  return name.token;
}

const ast::Constructor *Resolver::declareConstructor(const Token &name, ast::TypeDecl &owner,
                                                     uint32_t tag, const ast::Type *type,
                                                     const Fields &fields) {
  Entity *entity = declare(name, Namespace::Term, fields.isSignature);
  auto *constructor = make<ast::Constructor>(name.span);
  constructor->name = entity->name;
  constructor->owner = &owner;
  constructor->tag = tag;
  constructor->type = type;
  auto names = llvm::map_to_vector(fields.names, [](const Token *token) { return token->text(); });
  // As in GHC, an operator with a signature is shown infix if it has a fixity and two fields.
  bool isInfix = fields.isSignature ? entity->hasFixity && name.kind != TokenKind::Constructor &&
                                          names.empty() && fields.strict.size() == 2
                                    : fields.isInfix;
  constructor->style = {copy<Name>(names), copy<bool>(fields.strict), isInfix, entity->fixity};
  entity->constructor = constructor;
  entity->owner = &owner;
  return constructor;
}

void Resolver::defineConstructors(const Node &node, ast::TypeDecl &decl) {
  auto *self = make<ast::ConType>(decl.span);
  self->decl = &decl;
  auto arguments = llvm::map_to_vector(
      decl.parameters, [&](const ast::TypeVar *var) { return varType(var, var->span); });
  const ast::Type *result = applied(self, arguments, decl.span);

  llvm::SmallVector<const ast::Constructor *> constructors;
  llvm::SmallVector<const Token *> fieldNames;
  auto add = [&](const Token &name, const ast::Type *type, Fields fields) {
    if (fields.names.size() > MaxNamedFields) {
      diagnostics.report(name.span, TooManyFields, name.text(), std::to_string(MaxNamedFields));
      scope.excusesAll = true;
      return;
    }
    if (decl.form == ast::TypeDecl::Form::Newtype && llvm::is_contained(fields.strict, true))
      diagnostics.report(name.span, StrictNewtype);
    if (fields.names.size() != fields.strict.size())
      fields.names.clear(); // reported already
    constructors.push_back(declareConstructor(name, decl, constructors.size(), type, fields));
    llvm::append_range(fieldNames, fields.names);
  };

  for (const Node *part : node.parts.drop_front(2)) {
    Fields fields;
    if (part->is(Form::Signature)) {
      fields.isSignature = true;
      const ast::Type *type = signature(part->last(), &fields).type;
      for (const Node *name : part->parts.drop_back())
        add(*name->token, type, fields);
      continue;
    }
    Frame frame(*this);
    for (const ast::TypeVar *var : decl.parameters)
      typeVars.bind(context.lexicon.word(var->name), {const_cast<ast::TypeVar *>(var), false});
    const ast::Type *type = result;
    if (const Token *name = constructorSignature(part->last(), type, fields))
      add(*name, abstracted<ast::ForallType>(decl.parameters, type, part->span), fields);
  }
  decl.constructors = copy<const ast::Constructor *>(constructors);
  declareSelectors(decl, fieldNames);
}

/// A depth-first search. Where a use leads back into the path, the synonym that holds it is cut.
void Resolver::cutSynonymCycles() {
  enum class State : uint8_t { New, OnPath, Done };
  std::vector<State> states(types.size());
  struct Step {
    uint32_t index;
    llvm::ArrayRef<const ast::ConType *> uses;
  };
  std::vector<Step> path;
  auto enter = [&](uint32_t index) {
    if (states[index] != State::New)
      return;
    states[index] = State::OnPath;
    path.push_back({index, synonymUses[index]});
  };

  for (const ast::TypeDecl *root : types)
    for (enter(root->index); !path.empty();) {
      Step &step = path.back();
      if (step.uses.empty()) {
        states[step.index] = State::Done;
        path.pop_back();
      } else if (const ast::ConType *use = step.uses.consume_front();
                 states[use->decl->index] != State::OnPath) {
        enter(use->decl->index);
      } else {
        diagnostics.report(use->decl->span, RecursiveSynonym, use->decl->name)
            .note(use->span, "the cycle closes here");
        types[step.index]->body = make<ast::InvalidType>(use->span);
        step.uses = {};
      }
    }
}

} // namespace hrc::resolve
