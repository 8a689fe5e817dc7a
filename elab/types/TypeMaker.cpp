#include "elab/types/TypeMaker.h"
#include "llvm/ADT/DenseSet.h"
#include <algorithm>

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

TypeList argumentsOf(const Type *type) {
  TypeList arguments;
  while (const auto *app = dyn_cast<App>(type)) {
    arguments.push_back(app->argument);
    type = app->function;
  }
  std::reverse(arguments.begin(), arguments.end());
  return arguments;
}

TypeList partsOf(const Type *type) {
  if (const auto *arrow = dyn_cast<Arrow>(type))
    return {arrow->from, arrow->to};
  return argumentsOf(type);
}

llvm::SmallVector<const Unknown *, 4> unknownsIn(const Type *type) {
  llvm::SmallVector<const Unknown *, 4> unknowns;
  llvm::SmallDenseSet<const Type *, 16> seen;
  for (TypeList pending{type}; !pending.empty();) {
    const Type *next = pending.pop_back_val();
    if (!next->hasUnknown || !seen.insert(next).second)
      continue;
    if (const auto *unknown = dyn_cast<Unknown>(next))
      unknowns.push_back(unknown);
    else if (const auto *app = dyn_cast<App>(next))
      pending.append({app->argument, app->function});
    else if (const auto *arrow = dyn_cast<Arrow>(next))
      pending.append({arrow->to, arrow->from});
    else
      pending.push_back(llvm::cast<Binder>(next)->body);
  }
  return unknowns;
}

bool isPartialSynonym(const Type *type) {
  const auto *con = dyn_cast<Con>(type->head());
  const Type *rest = con ? con->definition : nullptr;
  for (; rest && isLambda(rest); rest = cast<Binder>(rest)->body) {
    if (type == con)
      return true;
    type = cast<App>(type)->function;
  }
  return false;
}

llvm::SmallVector<const Kind *, 4> parametersOf(const Kind *kind) {
  llvm::SmallVector<const Kind *, 4> parameters;
  for (; !kind->isStar(); kind = kind->to)
    parameters.push_back(kind->from);
  return parameters;
}

static void summarise(Type &parent, const Type &child) {
  parent.hasUnknown |= child.hasUnknown;
  parent.hasEigen |= child.hasEigen;
  parent.eigenLevel = std::max(parent.eigenLevel, child.eigenLevel);
  parent.looseIndices = std::max(parent.looseIndices, child.looseIndices);
}

const Type *TypeMaker::bound(uint32_t index) {
  auto *node = make<Bound>();
  node->index = index;
  node->looseIndices = index + 1;
  return node;
}

const Type *TypeMaker::app(const Type *function, const Type *argument) {
  auto *node = make<App>();
  node->function = function;
  node->argument = argument;
  node->leftmost = function->head();
  node->isScratch = isScratch;
  summarise(*node, *function);
  summarise(*node, *argument);
  return node;
}

const Type *TypeMaker::app(const Type *function, llvm::ArrayRef<const Type *> arguments) {
  for (const Type *argument : arguments)
    function = app(function, argument);
  return function;
}

const Type *TypeMaker::arrow(const Type *from, const Type *to, bool isContext) {
  auto *node = make<Arrow>();
  node->isContext = isContext;
  node->from = from;
  node->to = to;
  summarise(*node, *from);
  summarise(*node, *to);
  return node;
}

const Type *TypeMaker::binder(Type::Form form, Name name, const Kind *kind, const Type *body,
                              Span span) {
  auto *node = make<Binder>(form);
  node->name = name;
  node->span = span;
  node->kind = kind;
  node->body = body;
  summarise(*node, *body);
  if (node->looseIndices > 0)
    --node->looseIndices;
  return node;
}

// Names may repeat: printers tell variables apart by their binders.
Name variableName(size_t position) {
  static constexpr llvm::StringLiteral Letters = "abcdefghijklmnopqrstuvwxyz";
  return Letters.substr(position % Letters.size(), 1);
}

const Type *TypeMaker::lambdas(llvm::ArrayRef<const Kind *> kinds, const Type *body) {
  for (size_t i = kinds.size(); i-- > 0;)
    body = binder(Type::Form::Lambda, variableName(i), kinds[i], body);
  return body;
}

const Type *
TypeMaker::mapChildren(const Type *type,
                       llvm::function_ref<const Type *(const Type *, uint32_t)> replace) {
  if (const auto *node = dyn_cast<App>(type)) {
    const Type *function = replace(node->function, 0);
    return app(function, replace(node->argument, 0));
  }
  if (const auto *node = dyn_cast<Arrow>(type)) {
    const Type *from = replace(node->from, 0);
    return arrow(from, replace(node->to, 0), node->isContext);
  }
  if (const auto *node = dyn_cast<Binder>(type))
    return binder(node->form, node->name, node->kind, replace(node->body, 1), node->span);
  return type;
}

const Type *TypeMaker::rewrite(const Type *type, LeafReplacement replace) {
  WalkMemo<TypeAtDepth, const Type *> memo;
  return rewrite(type, 0, replace, memo);
}

const Type *TypeMaker::rewrite(const Type *type, uint32_t depth, LeafReplacement replace,
                               WalkMemo<TypeAtDepth, const Type *> &memo) {
  ++nodesWalked;
  if (llvm::isa<Eigen, Unknown>(type))
    return replace(type, depth);
  if (const auto *variable = dyn_cast<Bound>(type))
    return bound(variable->index);
  return memo.get({type, depth}, [&] {
    return mapChildren(type, [&](const Type *child, uint32_t binders) {
      return rewrite(child, depth + binders, replace, memo);
    });
  });
}

const Type *TypeMaker::quantify(llvm::ArrayRef<const Eigen *> variables, const Type *body) {
  llvm::SmallDenseMap<const Type *, uint32_t> indices;
  for (const Eigen *variable : llvm::reverse(variables))
    indices.try_emplace(variable, indices.size());
  body = rewrite(body, [&](const Type *leaf, uint32_t depth) {
    const auto index = indices.find(leaf);
    return index == indices.end() ? leaf : bound(depth + index->second);
  });
  for (size_t position = variables.size(); position-- > 0;)
    body = binder(Type::Form::Forall, variableName(position), variables[position]->kind, body);
  return body;
}

const Type *TypeMaker::replaceLoose(const Type *type, uint32_t depth, LooseReplacement replace,
                                    WalkMemo<TypeAtDepth, const Type *> &memo) {
  if (type->looseIndices <= depth)
    return type;
  ++nodesWalked;
  if (const auto *variable = dyn_cast<Bound>(type))
    return replace(variable->index - depth, depth);
  return memo.get({type, depth}, [&] {
    return mapChildren(type, [&](const Type *child, uint32_t binders) {
      return replaceLoose(child, depth + binders, replace, memo);
    });
  });
}

const Type *TypeMaker::shift(const Type *type, uint32_t distance) {
  if (distance == 0 || type->looseIndices == 0)
    return type;
  WalkMemo<TypeAtDepth, const Type *> memo;
  auto shifted = [&](uint32_t index, uint32_t depth) { return bound(index + depth + distance); };
  return replaceLoose(type, 0, shifted, memo);
}

const Type *TypeMaker::substitute(const Type *body, llvm::ArrayRef<const Type *> values) {
  const auto count = static_cast<uint32_t>(values.size());
  WalkMemo<TypeAtDepth, const Type *> memo;
  auto valueOf = [&](uint32_t index, uint32_t depth) {
    return index < count ? shift(values[count - 1 - index], depth) : bound(index - count + depth);
  };
  return replaceLoose(body, 0, valueOf, memo);
}

const Type *TypeMaker::apply(const Type *function, llvm::ArrayRef<const Type *> arguments) {
  size_t taken = 0;
  for (; taken < arguments.size() && isLambda(function); ++taken)
    function = cast<Binder>(function)->body;
  if (taken > 0)
    function = substitute(function, arguments.take_front(taken));
  return app(function, arguments.drop_front(taken));
}

} // namespace hrc::elab
