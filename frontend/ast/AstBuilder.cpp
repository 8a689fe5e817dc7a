#include "frontend/ast/AstBuilder.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Unicode.h"

namespace hrc::ast {

using llvm::ArrayRef;

static constexpr DiagnosticKind TupleTooLarge{
    "tuple-too-large", "a tuple has at most 15 parts, and this has {0}\nUse a data type instead."};
static constexpr DiagnosticKind DamagedLibrary{"damaged-library",
                                               "the standard library is damaged: it has no `{0}`"};

// ----- Wired entities -----

template <typename T> static const T *required(const AstBuilder &build, const T *found, Name name) {
  if (!found)
    build.diagnostics.report(build.span, DamagedLibrary, name);
  return found;
}

const TypeDecl *AstBuilder::decl(WiredType type) const {
  return required(*this, wired[type], nameOf(type));
}

const Constructor *AstBuilder::constructor(WiredTerm term) const {
  return required(*this, wired[term].constructor, nameOf(term));
}

const TypeDecl *AstBuilder::tupleDecl(size_t size) const {
  if (size < wired.tuples.size())
    return required(*this, wired.tuples[size], wired::Tuples[size]);
  diagnostics.report(span, TupleTooLarge, std::to_string(size));
  return nullptr;
}

const Constructor *AstBuilder::tupleConstructor(size_t size) const {
  const TypeDecl *type = tupleDecl(size);
  if (!type)
    return nullptr;
  return required(*this, type->constructors.empty() ? nullptr : type->constructors[0], type->name);
}

// ----- Types -----

TypeVar *AstBuilder::newTypeVar(Name name) const {
  auto *var = make<TypeVar>();
  var->name = name == "_" ? "unused" : name;
  var->id = module.typeVarCount++;
  return var;
}

const Type *AstBuilder::varType(const TypeVar *var) const {
  auto *node = make<VarType>();
  node->var = var;
  return node;
}

const Type *AstBuilder::conType(const TypeDecl *decl) const {
  if (!decl)
    return make<InvalidType>();
  auto *node = make<ConType>();
  node->decl = decl;
  return node;
}

const Type *AstBuilder::applied(const Type *head, ArrayRef<const Type *> arguments) const {
  for (const Type *const &argument : arguments) {
    auto *node = make<AppType>();
    if (&argument != &arguments.back())
      node->span.end = argument->span.end;
    node->function = head;
    node->argument = argument;
    head = node;
  }
  return head;
}

const Type *AstBuilder::arrows(ArrayRef<const Type *> from, const Type *to) const {
  for (const Type *domain : llvm::reverse(from)) {
    auto *node = make<ArrowType>();
    node->from = domain;
    node->to = to;
    to = node;
  }
  return to;
}

const Type *AstBuilder::qualified(ArrayRef<const Type *> constraints, const Type *body) const {
  for (const Type *constraint : llvm::reverse(constraints)) {
    auto *node = make<ArrowType>();
    node->from = constraint;
    node->to = body;
    node->isContext = true;
    body = node;
  }
  return body;
}

const Type *AstBuilder::saturated(const TypeDecl &decl) const {
  llvm::SmallVector<const Type *, 4> arguments;
  for (const TypeVar *var : decl.parameters)
    arguments.push_back(at(var->span).varType(var));
  return applied(conType(&decl), arguments);
}

template <typename Binder>
static const Type *abstracted(const AstBuilder &build, ArrayRef<const TypeVar *> vars,
                              const Type *body) {
  for (const TypeVar *var : llvm::reverse(vars)) {
    auto *node = build.make<Binder>();
    node->var = var;
    node->body = body;
    body = node;
  }
  return body;
}

const Type *AstBuilder::forall(ArrayRef<const TypeVar *> vars, const Type *body) const {
  return abstracted<ForallType>(*this, vars, body);
}

const Type *AstBuilder::typeLambda(ArrayRef<const TypeVar *> vars, const Type *body) const {
  return abstracted<LambdaType>(*this, vars, body);
}

// ----- Patterns -----

Local *AstBuilder::newLocal(Name name) const {
  auto *local = make<Local>();
  local->name = name;
  local->id = module.localCount++;
  return local;
}

const Pattern *AstBuilder::bindPattern(const Local *local, const Pattern *inner) const {
  auto *node = make<BindPattern>();
  node->span = {local->span.begin, (inner ? inner->span : local->span).end};
  node->local = local;
  node->inner = inner;
  return node;
}

const Pattern *AstBuilder::conPattern(const Constructor *constructor,
                                      ArrayRef<const Pattern *> fields) const {
  if (!constructor)
    return make<InvalidPattern>();
  auto *node = make<ConPattern>();
  node->constructor = constructor;
  node->fields = copy(fields);
  return node;
}

const Pattern *AstBuilder::anyFields(const Constructor *constructor) const {
  auto *node = make<ConPattern>();
  node->constructor = constructor;
  node->ignoresFields = true;
  return node;
}

const Pattern *AstBuilder::literalPattern(const Literal &value) const {
  auto *node = make<LiteralPattern>();
  node->literal = value;
  return node;
}

const Pattern *AstBuilder::view(const Expr *function, const Pattern *inner) const {
  auto *node = make<ViewPattern>();
  node->function = function;
  node->inner = inner;
  return node;
}

// ----- Expressions -----

const Expr *AstBuilder::use(const Local *local) const {
  auto *node = make<LocalExpr>();
  node->local = local;
  return node;
}

const Expr *AstBuilder::use(const Value *value) const {
  auto *node = make<GlobalExpr>();
  node->value = value;
  return node;
}

const Expr *AstBuilder::use(const Constructor *constructor) const {
  if (!constructor)
    return make<InvalidExpr>();
  auto *node = make<ConExpr>();
  node->constructor = constructor;
  return node;
}

const Expr *AstBuilder::use(WiredTerm term) const {
  return wired[term].value ? use(wired[term].value) : use(constructor(term));
}

const Expr *AstBuilder::literal(const Literal &value) const {
  auto *node = make<LiteralExpr>();
  node->literal = value;
  return node;
}

const Expr *AstBuilder::integer(int64_t value) const {
  Literal number;
  number.integer = value;
  number.real = static_cast<double>(value);
  return literal(number);
}

const Expr *AstBuilder::string(llvm::StringRef utf8) const {
  llvm::SmallVector<char32_t> codes;
  while (!utf8.empty())
    codes.push_back(unicode::take(utf8));
  Literal text;
  text.kind = Literal::Kind::String;
  text.text = copy<char32_t>(codes);
  return literal(text);
}

const Expr *AstBuilder::list(ArrayRef<const Expr *> items) const {
  if (items.empty())
    return use(WiredTerm::Nil);
  auto *node = make<ListExpr>();
  node->items = copy(items);
  return node;
}

const Expr *AstBuilder::tuple(ArrayRef<const Expr *> items) const {
  return call(use(tupleConstructor(items.size())), items);
}

const Expr *AstBuilder::apply(const Expr *head, ArrayRef<Argument> arguments) const {
  if (arguments.empty())
    return head;
  auto *node = make<ApplyExpr>();
  if (const auto *inner = llvm::dyn_cast<ApplyExpr>(head)) {
    llvm::SmallVector<Argument, 8> joined(inner->arguments);
    llvm::append_range(joined, arguments);
    node->head = inner->head;
    node->arguments = copy<Argument>(joined);
  } else {
    node->head = head;
    node->arguments = copy(arguments);
  }
  return node;
}

const Expr *AstBuilder::call(const Expr *head, ArrayRef<const Expr *> values) const {
  llvm::SmallVector<Argument, 4> arguments;
  for (const Expr *value : values)
    arguments.push_back({value, nullptr, value->span});
  return apply(head, arguments);
}

const Expr *AstBuilder::function(ArrayRef<Clause> clauses) const {
  auto *node = make<FunctionExpr>();
  node->clauses = copy(clauses);
  return node;
}

const Expr *AstBuilder::match(const Expr *scrutinee, ArrayRef<Clause> clauses) const {
  auto *node = make<CaseExpr>();
  node->scrutinee = scrutinee;
  node->clauses = copy(clauses);
  return node;
}

const Expr *AstBuilder::conditional(const Expr *condition, const Expr *then,
                                    const Expr *otherwise) const {
  auto branch = [&](WiredTerm truth, const Expr *body) {
    return at(body->span).clause(at(condition->span).conPattern(constructor(truth)), body);
  };
  return match(condition, {branch(WiredTerm::True, then), branch(WiredTerm::False, otherwise)});
}

const Expr *AstBuilder::annotated(const Expr *value, const Type *type) const {
  auto *node = make<AnnotatedExpr>();
  node->value = value;
  node->type = type;
  return node;
}

const Expr *AstBuilder::let(ArrayRef<Binding> bindings, const Expr *body) const {
  if (bindings.empty())
    return body;
  auto *node = make<LetExpr>();
  node->bindings = copy(bindings);
  node->body = body;
  return node;
}

} // namespace hrc::ast
