// Binders are compared without being opened: a loose index is a rigid head like any other. So no
// answer depends on where a node stands, and each pair of nodes is compared once.
//
// A synonym is unfolded only when the comparison cannot do without. `S a` and `S b` first compare
// `a` with `b`; of two different synonyms the later one goes first, as it may be made of the other.
#include "elab/fomega/kernel/Conversion.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;

Spine::Spine(const Type *type) : head(type) {
  for (; head->form == Form::App; head = head->left)
    arguments.push_back(head->right);
  std::reverse(arguments.begin(), arguments.end());
}

// ----- Substitution -----

/// The type with `visit(part, depth)` in place of each immediate part.
template <typename Visit>
const Type *Conversion::mapParts(const Type *type, uint32_t depth, Visit visit) {
  if (type->left) {
    const Type *left = visit(type->left, depth), *right = visit(type->right, depth);
    return type->form == Form::App ? program.app(left, right) : program.arrow(left, right);
  }
  if (!type->right)
    return type;
  const Type *body = visit(type->right, depth + 1);
  return type->form == Form::Forall ? program.forall(type->name, type->kind, body)
                                    : program.lambda(type->name, type->kind, body);
}

/// `visit(node, depth)` gives what replaces a node, or null to have its parts rewritten.
template <typename Visit>
const Type *Conversion::rewrite(const Type *type, uint32_t depth, Memo &memo, Visit visit) {
  if (const Type *result = visit(type, depth))
    return result;
  if (const Type *known = memo.lookup({type, depth}))
    return known;
  Budget::Level level(budget);
  const Type *result = mapParts(type, depth, [&](const Type *part, uint32_t partDepth) {
    return rewrite(part, partDepth, memo, visit);
  });
  return memo[{type, depth}] = result;
}

const Type *Conversion::shift(const Type *type, uint32_t distance) {
  if (distance == 0 || type->looseCount == 0)
    return type;
  Memo memo;
  return rewrite(type, 0, memo, [&](const Type *node, uint32_t depth) -> const Type * {
    if (node->looseCount <= depth)
      return node;
    return node->form == Form::Bound ? program.bound(node->index + distance) : nullptr;
  });
}

const Type *Conversion::instantiate(const Type *body, ArrayRef<const Type *> values) {
  if (values.empty() || body->looseCount == 0)
    return body;
  Memo memo;
  return rewrite(body, 0, memo, [&](const Type *node, uint32_t depth) -> const Type * {
    if (node->looseCount <= depth)
      return node;
    if (node->form != Form::Bound)
      return nullptr;
    uint32_t index = node->index - depth;
    if (index >= values.size())
      return program.bound(node->index - values.size());
    return shift(values.drop_back(index).back(), depth);
  });
}

const Type *Conversion::abstract(const Type *type,
                                 const DenseMap<const TypeVar *, uint32_t> &levels,
                                 uint32_t depth) {
  if (depth == 0)
    return type;
  Memo memo;
  return rewrite(type, depth, memo, [&](const Type *node, uint32_t binders) -> const Type * {
    if (node->form != Form::Var)
      return node->hasVars ? nullptr : node;
    auto level = levels.find(node->var);
    return level == levels.end() ? node : program.bound(binders - 1 - level->second);
  });
}

// ----- Reduction -----

/// `head arguments...`, reduced until it is no beta-redex.
const Type *Conversion::reduce(const Type *head, ArrayRef<const Type *> arguments) {
  Types pending(reverse(arguments));
  while (head->form == Form::App || (head->form == Form::Lambda && !pending.empty())) {
    budget.spend();
    Types values;
    for (; head->form == Form::Lambda && !pending.empty(); head = head->right)
      values.push_back(pending.pop_back_val());
    head = instantiate(head, values);
    for (; head->form == Form::App; head = head->left)
      pending.push_back(head->right);
  }
  for (const Type *argument : reverse(pending)) {
    budget.spend();
    head = program.app(head, argument);
  }
  return head;
}

/// 0 for a head that is rigid. Otherwise, the higher, the sooner it is unfolded.
uint32_t Conversion::rankOf(const Type *head) const {
  if (head->form == Form::Con && head->decl->form == TypeDecl::Form::Synonym)
    return ranks.lookup(head->decl);
  return head->form == Form::Var && refinements.contains(head->var) ? UINT32_MAX : 0;
}

/// Replaces a synonym or a refined variable at the head by what it stands for.
const Type *Conversion::unfold(const Spine &spine) {
  budget.spend();
  const Type *head = spine.head;
  return reduce(head->decl ? head->decl->body : refinementOf(head->var), spine.arguments);
}

static const Type *headOf(const Type *type) {
  while (type->form == Form::App)
    type = type->left;
  return type;
}

static bool isRedex(const Type *type) {
  return type->form == Form::App && headOf(type)->form == Form::Lambda;
}

const Type *Conversion::unfoldHead(const Type *type) {
  auto isSynonym = [](const Type *head) {
    return head->decl && head->decl->form == TypeDecl::Form::Synonym;
  };
  if (!isRedex(type) && !isSynonym(headOf(type)))
    return type;
  if (const Type *known = unfoldedHeads.lookup(type))
    return known;
  Budget::Level level(budget);
  const Type *result = unfoldHead(isRedex(type) ? reduce(type, {}) : unfold(Spine(type)));
  return unfoldedHeads[type] = result;
}

const Type *Conversion::headNormal(const Type *type) {
  type = unfoldHead(type);
  while (!refinements.empty() && rankOf(headOf(type)) != 0)
    type = unfoldHead(unfold(Spine(type)));
  return type;
}

/// `\ a . f a` is `f`, unless `f` mentions `a`.
const Type *Conversion::etaReduce(const Type *lambda) {
  const Type *body = lambda->right;
  if (body->form != Form::App || body->right != program.bound(0))
    return lambda;
  bool isMentioned = false;
  Memo memo;
  const Type *function =
      rewrite(body->left, 0, memo, [&](const Type *node, uint32_t depth) -> const Type * {
        if (node->looseCount <= depth)
          return node;
        if (node->form != Form::Bound)
          return nullptr;
        isMentioned |= node->index == depth;
        return node->index == depth ? node : program.bound(node->index - 1);
      });
  return isMentioned ? lambda : function;
}

const Type *Conversion::normalize(const Type *type, Memo &memo) {
  if (const Type *known = memo.lookup({type, 0}))
    return known;
  Budget::Level level(budget);
  const Type *result = mapParts(headNormal(type), 0,
                                [&](const Type *part, uint32_t) { return normalize(part, memo); });
  if (result->form == Form::Lambda)
    result = etaReduce(result);
  return memo[{type, 0}] = result;
}

const Type *Conversion::normalize(const Type *type) {
  Memo memo;
  return normalize(type, memo);
}

const Type *Conversion::etaHeadNormal(const Type *type) {
  type = headNormal(type);
  return type->form == Form::Lambda ? normalize(type) : type;
}

// ----- Equality -----

void Conversion::refine(const TypeVar *var, const Type *type) {
  if (type)
    refinements[var] = type;
  else
    refinements.erase(var);
  refinedAnswers.clear();
}

bool Conversion::equal(const Type *a, const Type *b) {
  if (a == b)
    return true;
  bool isPlain = refinements.empty() || (!a->hasVars && !b->hasVars);
  Answers &answers = isPlain ? plainAnswers : refinedAnswers;
  if (auto known = answers.find({a, b}); known != answers.end())
    return known->second;
  Budget::Level level(budget);
  bool answer = compare(a, b);
  return answers[{a, b}] = answer;
}

bool Conversion::compare(const Type *a, const Type *b) {
  if (isRedex(a))
    return equal(reduce(a, {}), b);
  if (isRedex(b))
    return equal(a, reduce(b, {}));

  Spine left(a), right(b);
  if (left.head == right.head &&
      llvm::equal(left.arguments, right.arguments,
                  [&](const Type *x, const Type *y) { return equal(x, y); }))
    return true;

  uint32_t leftRank = rankOf(left.head), rightRank = rankOf(right.head);
  if (leftRank == 0 && rightRank == 0)
    return compareForms(a, b);
  return equal(leftRank >= rightRank ? unfold(left) : a, rightRank >= leftRank ? unfold(right) : b);
}

/// Neither can be reduced at the head, and they are not one head with equal arguments.
bool Conversion::compareForms(const Type *a, const Type *b) {
  if (a->form == Form::Lambda || b->form == Form::Lambda) {
    auto bodyOf = [&](const Type *function) {
      return function->form == Form::Lambda ? function->right
                                            : program.app(shift(function, 1), program.bound(0));
    };
    return equal(bodyOf(a), bodyOf(b));
  }
  if (a->form == Form::Arrow && b->form == Form::Arrow)
    return equal(a->left, b->left) && equal(a->right, b->right);
  if (a->form == Form::Forall && b->form == Form::Forall)
    return a->kind == b->kind && equal(a->right, b->right);
  return false;
}

// ----- Telescopes -----

const Type *Telescope::next() {
  conversion.budget.spend();
  auto isLink = [&] { return rest->form == Form::Forall || rest->form == Form::Arrow; };
  if (isLink())
    return rest;
  const Type *folded = rest;
  rest = conversion.headNormal(rest);
  if (!isLink() && headOf(rest)->form == Form::Bound) {
    rest = folded;
    folded = remainder();
    rest = conversion.headNormal(folded);
  }
  if (isLink())
    return rest;
  rest = folded;
  return nullptr;
}

bool Telescope::nextIs(Form form) {
  const Type *link = next();
  return link && link->form == form;
}

void Telescope::instantiate(const Type *value) {
  values.push_back(value);
  rest = rest->right;
}

const Type *Telescope::takeDomain() {
  return conversion.instantiate(std::exchange(rest, rest->right)->left, values);
}

const Type *Telescope::remainder() {
  rest = conversion.instantiate(rest, values);
  values.clear();
  return rest;
}

} // namespace hrc::fw
