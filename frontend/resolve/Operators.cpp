#include "frontend/resolve/Operators.h"

namespace hrc::resolve {

using Side = Fixity::Side;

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
static constexpr Fixity EqualityFixity{Side::None, 4};
static constexpr Fixity NegationFixity{Side::Left, 6};

/// As in Haskell, a type operator with an ordinary fixity, or none, binds tighter than `->`.
static Fixity forTypes(Fixity fixity) {
  return {fixity.side, fixity.level + ArrowFixity.level + 1};
}

// ----- Fixities -----

Fixity declaredFixity(Resolver &r, const Node &declaration) {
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
    r.diagnostics.report(declaration[1].span, InvalidLevel, std::to_string(highest));
  else
    fixity.level = static_cast<int>(countsDown ? ProgScale - level : level);
  return fixity;
}

void declareFixities(Resolver &r, const Node &declaration) {
  Fixity fixity = declaredFixity(r, declaration);
  const Node *scale = declaration.parts[0];
  for (const Node *name : declaration.parts.drop_front(2)) {
    Namespace space = scale && scale->is("type") ? Namespace::Type : Namespace::Term;
    Key key = keyOf(name->token->word, space);
    auto [earlier, place] = r.fixities.try_emplace(key, fixity, name->span).first->second;
    if (earlier.side != fixity.side || earlier.level != fixity.level)
      r.diagnostics.report(name->span, FixityTwice, name->token->text())
          .note(place, "the other one is here");
    if (scale)
      r.scope.spellingFixities[key] = fixity;
    else
      r.fixities.try_emplace(keyOf(name->token->word, Namespace::Type), forTypes(fixity),
                             name->span);
  }
}

static Fixity fixityOf(Resolver &r, const Node &name, Namespace space) {
  if (name.is(Form::Minus))
    return NegationFixity;
  const Token &token = *name.token;
  bool isTerm = space == Namespace::Term;
  const LocalEntry *local = isTerm && !token.qualifier ? r.locals.find(token.word) : nullptr;
  if (local && local->fixity)
    return *local->fixity;
  if (auto found = r.scope.spellingFixities.find(keyOf(token.word, space));
      found != r.scope.spellingFixities.end() && !token.qualifier)
    return found->second;
  if (token.kind == TokenKind::RightArrow)
    return ArrowFixity;

  const Entity *entity =
      local ? nullptr : r.scope.find(token.qualifier, keyOf(token.word, space)).entity;
  if (entity && entity->hasFixity)
    return entity->fixity;
  if (auto found = r.fixities.find(keyOf(token.word, space));
      !entity && !local && found != r.fixities.end())
    return found->second.first;
  if (token.kind == TokenKind::Comma)
    return BackquoteFixity; // it has its own only in the other namespace
  if (!isTerm)
    return forTypes(!entity && token.is("~") ? EqualityFixity : Fixity());
  if (token.is(":"))
    return ConsFixity;
  bool isQuoted = token.kind == TokenKind::Variable || token.kind == TokenKind::Constructor;
  return isQuoted && r.scope.conventions.hasProgFixity ? BackquoteFixity : Fixity();
}

// ----- Grouping -----

static void reportClash(Resolver &r, const Node &left, const Node &right, Namespace space) {
  if (right.is(Form::Minus)) {
    r.diagnostics.report(right.span, NegatedOperand, syntax::spellingOf(*left.token));
    return;
  }
  auto quoted = [](const Node &name) {
    return name.is(Form::Minus) ? "a negation" : "`" + syntax::spellingOf(*name.token) + "`";
  };
  bool doesNotGroup =
      fixityOf(r, left, space).side == Side::None || fixityOf(r, right, space).side == Side::None;
  r.diagnostics.report(right.span, FixityClash, quoted(left), quoted(right),
                       doesNotGroup
                           ? "They bind equally tightly, and `infix` groups to neither side."
                           : "They bind equally tightly, but group to opposite sides.");
}

/// Dijkstra's shunting yard, in which a negation is an operator with one operand.
const Node &grouped(Resolver &r, const Node &node, Namespace space) {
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
    operands.push_back(new (r.scratch)
                           Node{isNegation ? Form::Negate : Form::Infix,
                                0,
                                {left->span.begin, right->span.end},
                                nullptr,
                                Nodes(parts).take_back(isNegation ? 1 : 3).copy(r.scratch)});
  };

  bool hasClash = false, wantsOperand = true;
  auto clash = [&](const Node &name) {
    if (!std::exchange(hasClash, true))
      reportClash(r, *waiting.back().first, name, space);
  };
  for (const Node *part : node.parts) {
    if (wantsOperand && !part->is(Form::Minus)) {
      operands.push_back(part);
      wantsOperand = false;
      continue;
    }
    Fixity fixity = fixityOf(r, *part, space);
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
  return hasClash ? *new (r.scratch) Node{Form::Invalid, 0, node.span, nullptr, node.parts}
                  : *operands.front();
}

/// `(a + b *)` is refused: it does not mean what `a + b * x` does.
void checkSection(Resolver &r, const Node &operand, const Node &name, Side side) {
  if (!operand.is(Form::Infix) && !operand.is(Form::Negate))
    return;
  Fixity outer = fixityOf(r, name, Namespace::Term);
  Fixity inner =
      operand.is(Form::Negate) ? NegationFixity : fixityOf(r, operand[1], Namespace::Term);
  if (inner.level < outer.level ||
      (inner.level == outer.level && (inner.side != side || outer.side != side)))
    r.diagnostics.report(operand.span, InvalidSection, syntax::spellingOf(*name.token));
}

} // namespace hrc::resolve
