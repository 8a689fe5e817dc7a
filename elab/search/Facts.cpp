#include "elab/search/Facts.h"
#include "elab/search/BindingUses.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

llvm::ArrayRef<const ast::Pattern *> partsOf(const ast::Pattern *pattern) {
  if (const auto *node = dyn_cast<ast::ConPattern>(pattern))
    return node->fields;
  if (const auto *node = dyn_cast<ast::BindPattern>(pattern); node && node->inner)
    return node->inner;
  if (const auto *node = dyn_cast<ast::StrictPattern>(pattern))
    return node->inner;
  if (const auto *node = dyn_cast<ast::LazyPattern>(pattern))
    return node->inner;
  if (const auto *node = dyn_cast<ast::TypedPattern>(pattern))
    return node->inner;
  if (const auto *node = dyn_cast<ast::ViewPattern>(pattern))
    return node->inner;
  return {};
}

void forEachLocal(const ast::Pattern *pattern, llvm::function_ref<void(const ast::Local *)> visit) {
  if (const auto *node = dyn_cast<ast::BindPattern>(pattern))
    visit(node->local);
  for (const ast::Pattern *part : partsOf(pattern))
    forEachLocal(part, visit);
}

const ast::Local *asVariable(const ast::Pattern *pattern) {
  const auto *node = dyn_cast<ast::BindPattern>(pattern);
  return node && !node->inner ? node->local : nullptr;
}

namespace {

struct Surveyor {
  void annotation(const ast::Type *type) { result.isSound &= kinds.checkStar(type); }

  void pattern(const ast::Pattern *node) {
    facts[node].order = ++result.size;
    if (const auto *con = dyn_cast<ast::ConPattern>(node))
      result.isSound &= environment.of(con->constructor).type != nullptr;
    else if (const auto *typed = dyn_cast<ast::TypedPattern>(node))
      annotation(typed->type);
    else if (const auto *view = dyn_cast<ast::ViewPattern>(node))
      expr(view->function);
    result.isSound &= !llvm::isa<ast::InvalidPattern>(node);
    for (const ast::Pattern *part : partsOf(node))
      pattern(part);
  }

  void clauses(llvm::ArrayRef<ast::Clause> all) {
    for (const ast::Clause &clause : all) {
      for (const ast::Pattern *part : clause.patterns)
        pattern(part);
      expr(clause.body);
    }
  }

  /// A binding without a signature is numbered before its first use, so that where the two
  /// disagree the use is blamed.
  void bindings(llvm::ArrayRef<ast::Binding> all) {
    uses.declare(all);
    for (const ast::Binding &each : all) {
      facts[each.pattern].order = 0;
      facts[each.pattern].owner = parent;
      forEachLocal(each.pattern, [&](const ast::Local *local) {
        if (local->signature)
          annotation(local->signature);
        else
          facts[local].unvisited = &each;
      });
    }
    for (const ast::Binding &each : all)
      if (facts[each.pattern].order == 0)
        binding(each);
  }

  void binding(const ast::Binding &node) {
    forEachLocal(node.pattern, [&](const ast::Local *local) { facts[local].unvisited = nullptr; });
    llvm::SaveAndRestore inOwner(parent, facts[node.pattern].owner);
    const BindingUses::Inside inside(uses, node);
    expr(node.value);
    pattern(node.pattern);
  }

  void arguments(const ast::ApplyExpr &node) {
    for (const ast::Argument &argument : node.arguments) {
      if (argument.value) {
        expr(argument.value);
      } else if (argument.type) {
        const Kind *kind = kinds.inferArgument(argument.type);
        facts.argumentKinds[argument.type] = kind;
        result.isSound &= kind != nullptr;
      }
    }
  }

  void guarded(const ast::GuardedExpr &node) {
    for (const auto &alternative : node.alternatives) {
      for (const ast::Guard &guard : alternative.guards) {
        bindings(guard.bindings);
        if (guard.value)
          expr(guard.value);
        if (guard.pattern)
          pattern(guard.pattern);
      }
      expr(alternative.body);
    }
  }

  void expr(const ast::Expr *node) {
    if (const auto *use = dyn_cast<ast::LocalExpr>(node)) {
      uses.use(use->local);
      if (facts[use->local].unvisited)
        binding(*facts[use->local].unvisited);
    }
    facts[node].order = ++result.size;
    facts[node].parent = parent;
    llvm::SaveAndRestore inNode(parent, node);
    switch (node->form) {
    case ast::Expr::Form::Local:
    case ast::Expr::Form::Literal:
      break;
    case ast::Expr::Form::Global: {
      const ast::Value *value = cast<ast::GlobalExpr>(node)->value;
      result.isComplete &= environment.of(value) || group.contains(value);
      break;
    }
    case ast::Expr::Form::Con:
      result.isSound &= environment.of(cast<ast::ConExpr>(node)->constructor).type != nullptr;
      break;
    case ast::Expr::Form::List:
      for (const ast::Expr *item : cast<ast::ListExpr>(node)->items)
        expr(item);
      break;
    case ast::Expr::Form::Apply:
      expr(cast<ast::ApplyExpr>(node)->head);
      arguments(*cast<ast::ApplyExpr>(node));
      break;
    case ast::Expr::Form::Function:
      clauses(cast<ast::FunctionExpr>(node)->clauses);
      break;
    case ast::Expr::Form::Case:
      expr(cast<ast::CaseExpr>(node)->scrutinee);
      clauses(cast<ast::CaseExpr>(node)->clauses);
      break;
    case ast::Expr::Form::Let:
      bindings(cast<ast::LetExpr>(node)->bindings);
      expr(cast<ast::LetExpr>(node)->body);
      break;
    case ast::Expr::Form::Guarded:
      guarded(*cast<ast::GuardedExpr>(node));
      break;
    case ast::Expr::Form::Annotated:
      annotation(cast<ast::AnnotatedExpr>(node)->type);
      expr(cast<ast::AnnotatedExpr>(node)->value);
      break;
    case ast::Expr::Form::Hole:
      result.holes.push_back(cast<ast::HoleExpr>(node));
      break;
    case ast::Expr::Form::Invalid:
      result.isSound = false;
      break;
    }
  }

  Facts &facts;
  KindInference &kinds;
  const Environment &environment;
  llvm::SmallPtrSet<const ast::Value *, 4> group;
  const ast::Expr *parent = nullptr;
  BindingUses uses = {};
  Survey result = {};
};

} // namespace

Survey survey(llvm::ArrayRef<const ast::Value *> group, Facts &facts, KindInference &kinds,
              const Environment &environment) {
  Surveyor surveyor{facts, kinds, environment, {group.begin(), group.end()}};
  for (const ast::Value *value : group)
    surveyor.expr(value->body);
  surveyor.uses.group(facts, surveyor.result);
  return std::move(surveyor.result);
}

} // namespace hrc::elab
