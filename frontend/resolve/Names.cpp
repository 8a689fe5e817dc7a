// Finds what a name stands for and its fixity, and groups chains of operators.
#include "frontend/ast/Wired.h"
#include "frontend/resolve/Resolver.h"

namespace hrc::resolve {

using llvm::StringRef;
using Side = Fixity::Side;

static constexpr DiagnosticKind BoundTwice{"bound-twice", "`{0}` is bound twice"};
static constexpr DiagnosticKind BinderHidden{"binder-hidden", "this `{0}` hides the one before it",
                                             Severity::Warning};
static constexpr DiagnosticKind TupleTooLarge{
    "tuple-too-large", "a tuple has at most 15 parts, and this has {0}\nUse a data type instead."};
static constexpr DiagnosticKind DamagedLibrary{"damaged-library",
                                               "the standard library is damaged: it has no `{0}`"};
static constexpr DiagnosticKind InvalidLevel{"invalid-level", "this level must be from 0 to {0}"};
static constexpr DiagnosticKind FixityTwice{"fixity-twice",
                                            "`{0}` is given two different fixities"};
static constexpr DiagnosticKind FixityClash{
    "fixity-clash", "{0} and {1} cannot be chained without parentheses\n{2}"};
static constexpr DiagnosticKind NegatedOperand{
    "negated-operand", "a negated operand of `{0}` must be in parentheses, as in `(-1)`"};
static constexpr DiagnosticKind InvalidSection{
    "invalid-section", "the operand of this section of `{0}` must be in parentheses, since its own "
                       "operator does not bind tighter"};

/// `prog` and `type` levels count down from here.
static constexpr int ProgScale = 10;
static constexpr Fixity ArrowFixity{Side::Right, ProgScale - 5};
static constexpr Fixity BackquoteFixity{Side::Left, ProgScale - 7};
static constexpr Fixity ConsFixity{Side::Right, 5};
static constexpr Fixity NegationFixity{Side::Left, 6};

/// As in Haskell, a type operator with an ordinary fixity, or none, binds tighter than `->`.
static Fixity forTypes(Fixity fixity) {
  return {fixity.side, fixity.level + ArrowFixity.level + 1};
}

// ----- Names -----

Scope::Found Resolver::find(const Token &token, Namespace space) {
  Scope::Found found = scope.find(token.qualifier, keyOf(token.word, space));
  if (!found.entity && token.kind == TokenKind::Comma)
    found.entity = tuple(2, space, token.span);
  if (!found.entity && token.is(":") && space == Namespace::Term)
    found.entity = wired(wired::Cons, space, token.span);
  return found;
}

const Entity *Resolver::lookUp(const Token &token, Namespace space, StringRef what) {
  Scope::Found found = find(token, space);
  if (found.rival) {
    reportAmbiguous(token, found, context);
    return nullptr;
  }
  if (found.entity) {
    refer(token.span, found.entity->span);
    return found.entity;
  }

  constexpr size_t MaxCandidates = 500;
  llvm::SmallVector<Name> candidates;
  auto addAll = [&](auto slots) {
    for (const auto &slot : slots.take_back(token.qualifier ? 0 : MaxCandidates))
      candidates.push_back(slot.word->text);
  };
  space == Namespace::Term ? addAll(locals.all()) : addAll(typeVars.all());
  reportUnknown(scope, token, space, what, candidates, context);
  return nullptr;
}

const Entity *Resolver::wired(Name name, Namespace space, Span use) {
  const Entity *entity = context.base->own.lookup(keyOf(context.lexicon.word(name), space));
  if (!entity)
    diagnostics.report(use, DamagedLibrary, name);
  return entity;
}

const Entity *Resolver::tuple(size_t size, Namespace space, Span use) {
  if (size < std::size(wired::Tuples))
    return wired(wired::Tuples[size], space, use);
  diagnostics.report(use, TupleTooLarge, std::to_string(size));
  return nullptr;
}

void Resolver::refer(Span use, Span definition) {
  if (context.keepsReferences && !module.isLibrary)
    scope.references.push_back({use, definition});
}

ast::Local *Resolver::newLocal(Name name, Span span) {
  auto *local = make<ast::Local>(span);
  local->name = name;
  local->id = module.localCount++;
  return local;
}

ast::Local *Resolver::bindLocal(const Token &token, size_t first) {
  ast::Local *local = newLocal(token.text(), token.span);
  if (const LocalEntry *earlier = locals.find(token.word, first))
    diagnostics.report(token.span, BoundTwice, token.text())
        .note(earlier->local->span, "it is first bound here");
  else
    locals.bind(token.word, {local, std::nullopt});
  return local;
}

void Resolver::reportHidden(Name name, Span span) { diagnostics.report(span, BinderHidden, name); }

const ast::Expr *Resolver::hole(Name name, Span span) {
  constexpr size_t MaxLocals = 200; // far more than a message shows
  llvm::SmallVector<const ast::Local *> visible;
  for (const auto &slot : llvm::reverse(locals.all().take_back(MaxLocals)))
    if (locals.find(slot.word) == &slot.entry)
      visible.push_back(slot.entry.local);
  auto *node = make<ast::HoleExpr>(span);
  node->name = name;
  node->localsInScope = copy<const ast::Local *>(visible);
  hasHole = true;
  return node;
}

void Resolver::listImportedValues() {
  llvm::SetVector<const ast::Value *> imported;
  scope.forEachName([&](const Word *qualifier, Key key, const Entity &entity) {
    if (!qualifier && entity.value && entity.module != &module &&
        scope.find(nullptr, key).entity == &entity)
      imported.insert(entity.value);
  });
  auto sorted = copy(imported.getArrayRef());
  llvm::sort(sorted, [](const auto *left, const auto *right) { return left->name < right->name; });
  module.importedValues = sorted;
}

// ----- Fixities -----

Fixity Resolver::declaredFixity(const Node &declaration) {
  TokenKind keyword = declaration.token->kind;
  Fixity fixity;
  fixity.side = keyword == TokenKind::Infixl   ? Side::Left
                : keyword == TokenKind::Infixr ? Side::Right
                                               : Side::None;
  if (!declaration.parts[1])
    return fixity;
  bool countsDown = declaration.parts[0] != nullptr;
  int highest = countsDown ? 1000 : 9;
  int64_t level = declaration[1].token->literal->integer;
  if (level < 0 || level > highest)
    diagnostics.report(declaration[1].span, InvalidLevel, std::to_string(highest));
  else
    fixity.level = static_cast<int>(countsDown ? ProgScale - level : level);
  return fixity;
}

void Resolver::declareFixities(const Node &declaration) {
  Fixity fixity = declaredFixity(declaration);
  const Node *scale = declaration.parts[0];
  for (const Node *name : declaration.parts.drop_front(2)) {
    Namespace space = scale && scale->is("type") ? Namespace::Type : Namespace::Term;
    Key key = keyOf(name->token->word, space);
    auto [earlier, place] = fixities.try_emplace(key, fixity, name->span).first->second;
    if (earlier.side != fixity.side || earlier.level != fixity.level)
      diagnostics.report(name->span, FixityTwice, name->token->text())
          .note(place, "the other one is here");
    if (scale)
      scope.spellingFixities[key] = fixity;
    else
      fixities.try_emplace(keyOf(name->token->word, Namespace::Type), forTypes(fixity), name->span);
  }
}

Fixity Resolver::fixityOf(const Node &name, Namespace space) {
  if (name.is(Form::Minus))
    return NegationFixity;
  const Token &token = *name.token;
  bool isTerm = space == Namespace::Term;
  const LocalEntry *local = isTerm && !token.qualifier ? locals.find(token.word) : nullptr;
  if (local && local->fixity)
    return *local->fixity;
  if (auto found = scope.spellingFixities.find(keyOf(token.word, space));
      found != scope.spellingFixities.end() && !token.qualifier)
    return found->second;
  if (token.kind == TokenKind::RightArrow)
    return ArrowFixity;

  const Entity *entity =
      local ? nullptr : scope.find(token.qualifier, keyOf(token.word, space)).entity;
  if (entity && entity->hasFixity)
    return entity->fixity;
  if (auto found = fixities.find(keyOf(token.word, space));
      !entity && !local && found != fixities.end())
    return found->second.first;
  if (token.kind == TokenKind::Comma)
    return BackquoteFixity; // it has its own only in the other namespace
  if (!isTerm)
    return forTypes({});
  if (token.is(":"))
    return ConsFixity;
  bool isQuoted = token.kind == TokenKind::Variable || token.kind == TokenKind::Constructor;
  return isQuoted && scope.conventions.hasProgFixity ? BackquoteFixity : Fixity();
}

// ----- Grouping -----

void Resolver::reportClash(const Node &left, const Node &right, Namespace space) {
  if (right.is(Form::Minus)) {
    diagnostics.report(right.span, NegatedOperand, syntax::spellingOf(*left.token));
    return;
  }
  auto quoted = [](const Node &name) {
    return name.is(Form::Minus) ? "a negation" : "`" + syntax::spellingOf(*name.token) + "`";
  };
  bool doesNotGroup =
      fixityOf(left, space).side == Side::None || fixityOf(right, space).side == Side::None;
  diagnostics.report(right.span, FixityClash, quoted(left), quoted(right),
                     doesNotGroup ? "They bind equally tightly, and `infix` groups to neither side."
                                  : "They bind equally tightly, but group to opposite sides.");
}

/// Dijkstra's shunting yard, in which a negation is an operator with one operand.
const Node &Resolver::grouped(const Node &node, Namespace space) {
  if (!node.is(Form::Operators))
    return node; // NOLINT(bugprone-return-const-ref-from-parameter): nodes live in the arena
  llvm::SmallVector<const Node *, 8> operands;
  llvm::SmallVector<std::pair<const Node *, Fixity>, 8> waiting;
  auto reduce = [&] {
    const Node *name = waiting.pop_back_val().first;
    const Node *right = operands.pop_back_val();
    bool isNegation = name->is(Form::Minus);
    const Node *left = isNegation ? name : operands.pop_back_val();
    const Node *parts[] = {left, name, right};
    operands.push_back(new (scratch)
                           Node{isNegation ? Form::Negate : Form::Infix,
                                0,
                                {left->span.begin, right->span.end},
                                nullptr,
                                Nodes(parts).take_back(isNegation ? 1 : 3).copy(scratch)});
  };

  bool hasClash = false, wantsOperand = true;
  auto clash = [&](const Node &name) {
    if (!std::exchange(hasClash, true))
      reportClash(*waiting.back().first, name, space);
  };
  for (const Node *part : node.parts) {
    if (wantsOperand && !part->is(Form::Minus)) {
      operands.push_back(part);
      wantsOperand = false;
      continue;
    }
    Fixity fixity = fixityOf(*part, space);
    while (!waiting.empty() && waiting.back().second.level >= fixity.level) {
      Fixity before = waiting.back().second;
      bool isTie = before.level == fixity.level;
      if (wantsOperand || (isTie && (before.side != fixity.side || fixity.side == Side::None)))
        clash(*part);
      if (wantsOperand || (isTie && fixity.side == Side::Right))
        break;
      reduce();
    }
    waiting.emplace_back(part, fixity);
    wantsOperand = true;
  }
  while (!waiting.empty())
    reduce();
  // After a clash the grouping is a guess, and checking its types would only add errors.
  return hasClash ? *new (scratch) Node{Form::Invalid, 0, node.span, nullptr, node.parts}
                  : *operands.front();
}

/// `(a + b *)` is refused: it does not mean what `a + b * x` does.
void Resolver::checkSection(const Node &operand, const Node &name, Side side) {
  if (!operand.is(Form::Infix) && !operand.is(Form::Negate))
    return;
  Fixity outer = fixityOf(name, Namespace::Term);
  Fixity inner = operand.is(Form::Negate) ? NegationFixity : fixityOf(operand[1], Namespace::Term);
  if (inner.level < outer.level ||
      (inner.level == outer.level && (inner.side != side || outer.side != side)))
    diagnostics.report(operand.span, InvalidSection, syntax::spellingOf(*name.token));
}

} // namespace hrc::resolve
