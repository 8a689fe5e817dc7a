// The kinding rules of Fω, with each answer remembered so that a shared node is visited once.
#include "elab/fomega/kernel/Kinding.h"

#include "elab/fomega/text/Text.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;

void Kinding::require(const Type *type, const Kind *kind, Span span) {
  if (!type || type->looseCount != 0)
    throw Refusal{span, "a type is missing or has an unbound index"};
  SaveAndRestore place(where, span);
  requireKind(type, factOf(type, 0).kind, kind);
}

void Kinding::requireClosed(const Type *type, const Kind *kind, Span span) {
  if (type && type->hasVars)
    throw Refusal{span, "the type `" + showType(type) + "` has a free variable"};
  require(type, kind, span);
}

void Kinding::bind(const TypeVar *var, Span span) {
  if (!bindingOf.try_emplace(var, isLive.size()).second)
    throw Refusal{span, "the type variable `" + var->name.str() + "` is bound twice"};
  isLive.push_back(true);
  scope.push_back(var);
}

void Kinding::undo(size_t mark) {
  for (; scope.size() > mark; scope.pop_back()) {
    auto binding = bindingOf.find(scope.back());
    isLive[binding->second] = false;
    bindingOf.erase(binding);
  }
}

void Kinding::reset() {
  undo(0);
  enclosing.clear();
  synonymsInProgress.clear();
}

std::string Kinding::describe(const Type *part) {
  return "the type `" + showType(part, enclosing) + "`";
}

void Kinding::requireKind(const Type *type, const Kind *found, const Kind *expected) {
  if (found != expected)
    throw Refusal{where, describe(type) + " has kind `" + showKind(found) + "`, where `" +
                             showKind(expected) + "` is needed"};
}

Kinding::Fact Kinding::factOf(const Type *type, Binders binders) {
  if (type->form == Form::Bound)
    return {enclosing[enclosing.size() - 1 - type->index]->kind};
  bool isClosed = type->looseCount == 0;
  if (isClosed && type->id >= closedFacts.size())
    closedFacts.resize(2 * (type->id + 1));
  Fact known = isClosed ? closedFacts[type->id] : openFacts.lookup({type, binders});
  if (known.kind && isLive[known.newestBinding])
    return known;

  Budget::Level level(budget);
  Fact fact = derive(type, isClosed ? 0 : binders);
  if (isClosed)
    budget.earn();
  return (isClosed ? closedFacts[type->id] : openFacts[{type, binders}]) = fact;
}

Kinding::Fact Kinding::derive(const Type *type, Binders binders) {
  if (type->form == Form::Var) {
    uint32_t binding = bindingOf.lookup(type->var);
    if (binding == 0)
      throw Refusal{where, "the type variable `" + type->var->name.str() + "` is out of scope"};
    return {type->var->kind, binding};
  }
  if (type->form == Form::Con) {
    if (type->decl->form == TypeDecl::Form::Synonym)
      checkSynonym(type->decl);
    return {type->decl->kind};
  }
  if (type->form == Form::Forall || type->form == Form::Lambda)
    return deriveBinder(type, binders);

  Fact left = factOf(type->left, binders), right = factOf(type->right, binders);
  uint32_t newest = std::max(left.newestBinding, right.newestBinding);
  if (type->form == Form::Arrow) {
    requireKind(type->left, left.kind, program.star());
    requireKind(type->right, right.kind, program.star());
    return {program.star(), newest};
  }
  if (left.kind->isStar())
    throw Refusal{where, describe(type->left) + " has kind `*`, so it takes no argument"};
  requireKind(type->right, right.kind, left.kind->from);
  return {left.kind->to, newest};
}

Kinding::Fact Kinding::deriveBinder(const Type *type, Binders binders) {
  Binders inner =
      binderLists.try_emplace({binders, type->kind}, binderLists.size() + 1).first->second;
  enclosing.push_back(type);
  Fact body = factOf(type->right, inner);
  if (type->form == Form::Forall)
    requireKind(type->right, body.kind, program.star());
  else
    body.kind = program.kindArrow(type->kind, body.kind);
  enclosing.pop_back();
  return body;
}

void Kinding::checkSynonym(const TypeDecl *synonym) {
  if (!synonymsInProgress.insert(synonym).second)
    throw Refusal{synonym->span, "the type synonym `" + synonym->name.str() + "` refers to itself"};
  requireClosed(synonym->body, synonym->kind, synonym->span);
  synonymsInProgress.erase(synonym);
  conversion.addSynonym(synonym);
}

} // namespace hrc::fw
