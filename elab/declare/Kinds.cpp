#include "elab/declare/Kinds.h"
#include "elab/fomega/Program.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast;

namespace hrc::elab {

static constexpr DiagnosticKind KindMismatch{
    "kind-mismatch", "expected a type of kind `{0}`, found one of kind `{1}`"};
static constexpr DiagnosticKind TooManyTypeArguments{
    "too-many-type-arguments", "this argument is one too many: what it is given to has kind `*`"};
static constexpr DiagnosticKind InfiniteKind{"infinite-kind",
                                             "this type would need an infinite or huge kind"};

/// Inferred kinds can double with each variable. No real one comes near this many nodes.
static constexpr unsigned MaxKindSize = 1000;

KindInference::KindInference(Environment &environment, ModuleInfo &module, fw::Program &program,
                             Diagnostics &diagnostics)
    : environment(environment), module(module), program(program), diagnostics(diagnostics) {}

KindInference::Partial *KindInference::fresh() { return new (arena) Partial(); }

KindInference::Partial *KindInference::arrow(Partial *from, Partial *to) {
  return new (arena) Partial{.isKnown = true, .from = from, .to = to};
}

template <typename Written> KindInference::Partial *KindInference::lift(const Written *kind) {
  return kind->from ? arrow(lift(kind->from), lift(kind->to)) : &star;
}

KindInference::Partial *KindInference::find(Partial *kind) {
  Partial *root = kind;
  while (root->solution)
    root = root->solution;
  while (kind != root)
    kind = std::exchange(kind->solution, root);
  return root;
}

/// Also true once the allowance is spent.
bool KindInference::occurs(Partial *variable, Partial *kind, unsigned &allowance) {
  kind = find(kind);
  if (kind == variable || allowance == 0)
    return true;
  --allowance;
  return kind->from &&
         (occurs(variable, kind->from, allowance) || occurs(variable, kind->to, allowance));
}

bool KindInference::unify(Partial *left, Partial *right) {
  left = find(left);
  right = find(right);
  if (left == right)
    return true;
  if (left->isKnown && right->isKnown) {
    if (!left->from || !right->from || !unify(left->from, right->from) ||
        !unify(left->to, right->to))
      return false;
    left->solution = right; // so that shared parts are compared once
    return true;
  }
  if (left->isKnown)
    std::swap(left, right);
  unsigned allowance = MaxKindSize;
  if (occurs(left, right, allowance))
    return false;
  left->solution = right;
  return true;
}

const Kind *KindInference::settle(Partial *kind) {
  kind = find(kind);
  if (!kind->settled)
    kind->settled =
        kind->from ? program.kindArrow(settle(kind->from), settle(kind->to)) : program.star();
  return kind->settled;
}

/// Returns false after reporting a kind that later solutions made too large.
bool KindInference::settleVariables() {
  bool areSmall = true;
  for (auto [var, kind] : unsettled) {
    unsigned allowance = MaxKindSize;
    if (areSmall && occurs(nullptr, kind, allowance)) {
      diagnostics.report(var->span, InfiniteKind);
      areSmall = false;
    }
    module.typeVarKinds[var->id] = settle(kind);
  }
  unsettled.clear();
  return areSmall;
}

template <typename Node, typename Find>
static void print(const Node *kind, std::string &text, Find find) {
  static constexpr size_t MaxLength = 200;
  if (text.size() > MaxLength) {
    text += text.ends_with("...") ? "" : "...";
    return;
  }
  if (!kind->from) {
    text += '*';
    return;
  }
  const Node *from = find(kind->from);
  text += from->from ? "(" : "";
  print(from, text, find);
  text += from->from ? ") -> " : " -> ";
  print<Node>(find(kind->to), text, find);
}

std::string showKind(const Kind *kind) {
  std::string text;
  print(kind, text, [](const Kind *part) { return part; });
  return text;
}

std::string KindInference::show(Partial *kind) {
  std::string text;
  print<Partial>(find(kind), text, find);
  return text;
}

KindInference::Partial *KindInference::kindOf(const ast::TypeVar *var) {
  if (const Kind *settled = module.typeVarKinds[var->id])
    return lift(settled);
  Partial *&kind = unsettled[var];
  if (!kind)
    kind = var->kind ? lift(var->kind) : fresh();
  return kind;
}

KindInference::Partial *KindInference::infer(const ast::Type *type) {
  switch (type->form) {
  case ast::Type::Form::Var:
    return kindOf(cast<ast::VarType>(type)->var);
  case ast::Type::Form::Con: {
    const ast::TypeDecl *decl = cast<ast::ConType>(type)->decl;
    if (decl->module == module.source && !declarations.empty())
      return declarations[decl->index];
    const Con *con = environment.of(decl);
    return con ? lift(con->decl->kind) : nullptr;
  }
  case ast::Type::Form::App:
    return inferApplication(*cast<ast::AppType>(type));
  case ast::Type::Form::Arrow: {
    const auto *node = cast<ast::ArrowType>(type);
    return check(node->from, &star) && check(node->to, &star) ? &star : nullptr;
  }
  case ast::Type::Form::Forall:
    kindOf(cast<ast::ForallType>(type)->var);
    return check(cast<ast::ForallType>(type)->body, &star) ? &star : nullptr;
  case ast::Type::Form::Lambda: {
    Partial *parameter = kindOf(cast<ast::LambdaType>(type)->var);
    Partial *body = infer(cast<ast::LambdaType>(type)->body);
    return body ? arrow(parameter, body) : nullptr;
  }
  case ast::Type::Form::Wildcard:
    return kindOf(cast<ast::WildcardType>(type)->var);
  case ast::Type::Form::Invalid:
    return nullptr;
  }
  llvm_unreachable("invalid form");
}

KindInference::Partial *KindInference::inferApplication(const ast::AppType &app) {
  Partial *function = infer(app.function);
  if (!function)
    return nullptr;
  function = find(function);
  if (function == &star) {
    diagnostics.report(app.argument->span, TooManyTypeArguments);
    return nullptr;
  }
  if (!function->isKnown)
    function = function->solution = arrow(fresh(), fresh());
  return check(app.argument, function->from) ? function->to : nullptr;
}

bool KindInference::check(const ast::Type *type, Partial *expected) {
  Partial *found = infer(type);
  if (!found)
    return false;
  if (unify(found, expected))
    return true;
  if (!find(found)->isKnown || !find(expected)->isKnown) {
    diagnostics.report(type->span, InfiniteKind);
    return false;
  }
  Diagnostic &error = diagnostics.report(type->span, KindMismatch, show(expected), show(found));
  if (find(expected) == &star)
    error.note({}, "it needs more arguments here");
  return false;
}

bool KindInference::checkStar(const ast::Type *type) {
  const bool isSound = check(type, &star);
  return settleVariables() && isSound;
}

const Kind *KindInference::inferArgument(const ast::Type *type) {
  Partial *kind = infer(type);
  return settleVariables() && kind ? settle(kind) : nullptr;
}

KindInference::Declarations KindInference::inferDeclarations() {
  std::vector<Partial *> results;
  for (const ast::TypeDecl *decl : module.source->types) {
    Partial *kind = decl->body ? fresh() : &star;
    if (decl->resultKind)
      kind = lift(decl->resultKind);
    results.push_back(kind);
    for (const ast::TypeVar *parameter : llvm::reverse(decl->parameters))
      kind = arrow(kindOf(parameter), kind);
    declarations.push_back(kind);
  }

  // Synonyms go first, so that a wrong use of one is blamed rather than its definition.
  Declarations inferred;
  for (const ast::TypeDecl *decl : module.source->types)
    inferred.isSynonymSound.push_back(decl->body && check(decl->body, results[decl->index]));
  for (const ast::TypeDecl *decl : module.source->types) {
    auto &isSound = inferred.isConstructorSound.emplace_back();
    for (const ast::Constructor *constructor : decl->constructors)
      isSound.push_back(check(constructor->type, &star));
  }
  const bool areSmall = settleVariables();
  for (Partial *kind : declarations)
    inferred.kinds.push_back(areSmall ? settle(kind) : nullptr);
  declarations.clear();
  return inferred;
}

namespace {

struct Translator {
  const Type *translate(const ast::Type *type) {
    switch (type->form) {
    case ast::Type::Form::Var: {
      const ast::TypeVar *var = cast<ast::VarType>(type)->var;
      const auto binder = depths.find(var);
      return binder == depths.end() ? outer(var) : maker.bound(depth - 1 - binder->second);
    }
    case ast::Type::Form::Con:
      return environment.of(cast<ast::ConType>(type)->decl);
    case ast::Type::Form::App: {
      const Type *function = translate(cast<ast::AppType>(type)->function);
      const Type *argument = translate(cast<ast::AppType>(type)->argument);
      return function && argument ? maker.app(function, argument) : nullptr;
    }
    case ast::Type::Form::Arrow: {
      const Type *from = translate(cast<ast::ArrowType>(type)->from);
      const Type *to = translate(cast<ast::ArrowType>(type)->to);
      return from && to ? maker.arrow(from, to, cast<ast::ArrowType>(type)->isContext) : nullptr;
    }
    case ast::Type::Form::Forall:
      return bind(Type::Form::Forall, cast<ast::ForallType>(type)->var,
                  cast<ast::ForallType>(type)->body);
    case ast::Type::Form::Lambda:
      return bind(Type::Form::Lambda, cast<ast::LambdaType>(type)->var,
                  cast<ast::LambdaType>(type)->body);
    case ast::Type::Form::Wildcard:
      return outer(cast<ast::WildcardType>(type)->var);
    case ast::Type::Form::Invalid:
      return nullptr;
    }
    llvm_unreachable("invalid form");
  }

  const Type *bind(Type::Form form, llvm::ArrayRef<const ast::TypeVar *> vars,
                   const ast::Type *body) {
    if (vars.empty())
      return translate(body);
    const ast::TypeVar *var = vars.front();
    depths[var] = depth++;
    const Type *inner = bind(form, vars.drop_front(), body);
    --depth;
    return inner ? maker.binder(form, var->name, module.typeVarKinds[var->id], inner, var->span)
                 : nullptr;
  }

  const Environment &environment;
  const ModuleInfo &module;
  TypeMaker &maker;
  llvm::function_ref<const Type *(const ast::TypeVar *)> outer;
  llvm::SmallDenseMap<const ast::TypeVar *, uint32_t, 8> depths{};
  uint32_t depth = 0;
};

} // namespace

const Type *translate(const ast::Type *type, const Environment &environment,
                      const ModuleInfo &module, TypeMaker &maker,
                      llvm::function_ref<const Type *(const ast::TypeVar *)> outer,
                      llvm::ArrayRef<const ast::TypeVar *> parameters) {
  return Translator{environment, module, maker, outer}.bind(Type::Form::Lambda, parameters, type);
}

} // namespace hrc::elab
