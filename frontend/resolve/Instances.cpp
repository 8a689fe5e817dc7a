#include "frontend/resolve/Instances.h"
#include "frontend/derive/Derive.h"
#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/Classes.h"
#include "frontend/resolve/Contexts.h"
#include "frontend/resolve/GeneratedNames.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/TypeShapes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

namespace hrc::resolve {

using Overlap = ast::Instance::Overlap;

static constexpr DiagnosticKind NotAnInstanceHead{
    "not-an-instance-head", "an instance is of one class, as in `instance Eq a => Eq (T a)`"};
static constexpr DiagnosticKind MissingMethods{
    "missing-methods", "this instance of `{0}` does not define `{1}`, and the class has no default",
    Severity::Warning};
static constexpr DiagnosticKind StructuralOutsideLibrary{
    "structural-outside-library", "only the standard library can declare a `STRUCTURAL` instance"};
static constexpr DiagnosticKind SealedClass{
    "sealed-class", "`{0}` takes no instances: the compiler supplies all that are true\nA false "
                    "one would let a value change its type."};
static constexpr DiagnosticKind FixityInInstance{
    "fixity-in-instance",
    "the fixity of a method is declared with its class, and not in an instance"};

// ----- Heads -----

/// `forall a . Context => C T`, without the implicit quantifiers.
static const ast::Type *instanceType(Resolver &r, const Node &node) {
  const Node &inner = node.withoutParens();
  if (inner.is(Form::Forall)) {
    LexicalScope lexical(r);
    VarList vars = bindTypeVars(r, inner.parts.drop_back());
    return r.at(inner.span).forall(vars, instanceType(r, inner.last()));
  }
  if (!inner.is(Form::Context))
    return resolveConstraint(r, inner);
  TypeList constraints = resolveContext(r, inner[0]);
  return r.at(inner.span).qualified(constraints, instanceType(r, inner[1]));
}

static const ast::Type *closedInstanceType(Resolver &r, const Node &node) {
  return quantify(r, node.span, [&] { return instanceType(r, node); }).type;
}

/// Null after an error.
static const ast::Class *requireClass(Resolver &r, const ast::Type *head) {
  const ast::Class *owner = classOf(r, head);
  if (!owner && !isa<ast::InvalidType>(head))
    r.diagnostics.report(head->span, NotAnInstanceHead);
  const ast::WiredTable &wired = r.compilation.wired;
  if (!owner || r.scope.isInLibrary ||
      !llvm::is_contained({wired[WiredType::Typeable], wired[WiredType::Coercible]}, owner->decl))
    return owner;
  r.diagnostics.report(head->span, SealedClass, owner->decl->name);
  return nullptr;
}

static Overlap overlapOf(Resolver &r, const Token *pragma) {
  Overlap overlap = llvm::StringSwitch<Overlap>(pragma ? pragma->text() : "")
                        .Case("OVERLAPPING", Overlap::Overlapping)
                        .Case("OVERLAPPABLE", Overlap::Overlappable)
                        .Case("OVERLAPS", Overlap::Overlaps)
                        .Case("INCOHERENT", Overlap::Incoherent)
                        .Case("STRUCTURAL", Overlap::Structural)
                        .Default(Overlap::None);
  if (overlap != Overlap::Structural || r.scope.isInLibrary)
    return overlap;
  r.diagnostics.report(pragma->span, StructuralOutsideLibrary);
  return Overlap::None;
}

/// `ordList` for `Ord [a]`: the first few names in the head.
static std::string stemFor(const ast::Type *head) {
  constexpr size_t MaxLength = 60;
  std::string stem;
  forEachPart(head, [&](const ast::Type *part) {
    if (stem.size() > MaxLength)
      return;
    if (const auto *name = dyn_cast<ast::ConType>(part))
      stem += stem.empty() ? spelledAsValue(name->decl->name) : spelled(name->decl->name);
    else if (isa<ast::ArrowType>(part))
      stem += "Function";
  });
  return stem;
}

// ----- Dictionaries -----

/// The class, and the declaration that its last argument starts with, if any.
static std::pair<const ast::Class *, const ast::TypeDecl *> headOf(const ast::Instance &instance) {
  ast::Spine head = spineOf(takeApart(instance.dictionary->signature).result);
  return {instance.owner, head.arguments.empty() ? nullptr : spineOf(head.arguments.back()).decl()};
}

namespace {

/// An instance whose methods are being declared.
class InstanceBuilder {
public:
  InstanceBuilder(Resolver &r, const ast::Class &owner, const ast::Type *signature, Span span)
      : r(r), parts(takeApart(signature)), instance(*r.at(span).make<ast::Instance>()),
        methods(owner.methods.size()) {
    instance.owner = &owner;
    ast::Value *dictionary = newPart(Role::Instance, uniqueName(r, stemFor(parts.result)), span);
    dictionary->signature = signature;
    instance.dictionary = dictionary;
  }

  /// Its body is for the caller to give.
  ast::Value *addMethod(uint32_t position, Span span) {
    std::string stem = instance.dictionary->name.drop_back().str() + "'" +
                       spelled(instance.owner->methods[position].selector->name);
    ast::Value *value = newPart(Role::InstanceMethod, uniqueName(r, stem), span);
    value->member = position;
    methods[position] = value;
    return value;
  }

  /// Gives a definition to each method that has none and cannot simply be the default.
  void finish() {
    AstBuilder build = r.at(instance.span, Origin::Generated);
    llvm::SmallVector<Name> missing;
    for (auto [position, method] : llvm::enumerate(instance.owner->methods)) {
      if (methods[position] || method.byDefault)
        continue;
      Name name = method.selector->name;
      addMethod(position, instance.span)->body = method.narrowDefault
                                                     ? atThisInstance(build, *method.narrowDefault)
                                                     : failureFor(build, name);
      bool isExcused = method.selector->isRepeated || r.scope.excuses(r.word(name));
      if (!method.narrowDefault && !name.starts_with("_") && !isExcused)
        missing.push_back(name);
    }
    if (!missing.empty() && !hasErrors)
      r.diagnostics.report(instance.span, MissingMethods, instance.owner->decl->name,
                           llvm::join(missing, "`, `"));
    instance.methods = build.copy<const ast::Value *>(methods);
    r.instances.push_back(&instance);
    r.instanceHeads.insert(headOf(instance));
  }

  Resolver &r;
  const TypeParts parts;
  ast::Instance &instance;
  bool hasErrors = false; // a method may be missing because it is misspelt

private:
  ast::Value *newPart(Role role, Name name, Span span) {
    ast::Value *value = newValue(r, name, span);
    value->role = role;
    value->owner = instance.owner;
    value->instance = &instance;
    return value;
  }

  const ast::Expr *failureFor(AstBuilder build, Name method) {
    std::string message = placeOf(r, instance.span) +
                          ": No instance nor default method for class operation " + method.str();
    return build.call(WiredTerm::MissingMethod, build.string(message));
  }

  /// `value @T`, since the type of a method need not mention the parameters of its class.
  const ast::Expr *atThisInstance(AstBuilder build, const ast::Value &value) {
    ast::Spine head = spineOf(parts.result);
    llvm::SmallVector<ast::Argument, 2> arguments;
    if (head.decl() == instance.owner->decl)
      for (const ast::Type *type : head.arguments)
        arguments.push_back({nullptr, type, instance.span});
    for (const ast::TypeVar *var : parts.vars)
      const_cast<ast::TypeVar *>(var)->isUsedInTerm = true;
    return build.apply(build.use(&value), arguments);
  }

  llvm::SmallVector<const ast::Value *, 8> methods;
};

} // namespace

// ----- Written instances -----

using MethodSignatures = llvm::SmallMapVector<const Word *, std::pair<const Token *, Signature>, 2>;

static MethodSignatures methodSignatures(Resolver &r, Nodes body,
                                         llvm::ArrayRef<const ast::TypeVar *> headVars) {
  MethodSignatures signatures;
  for (const Node *node : body) {
    if (node->is(Form::Fixity))
      r.diagnostics.report(node->span, FixityInInstance);
    if (!node->is(Form::Signature))
      continue;
    LexicalScope lexical(r);
    openVars(r, headVars, /*isBody=*/true);
    forEachSignature(r, *node, [&](const Token &name, const Signature &signature) {
      if (!signatures.try_emplace(name.word, &name, signature).second)
        r.diagnostics.report(name.span, SignatureTwice, name.text());
    });
  }
  return signatures;
}

static void addDerived(Resolver &r, derive::Request request, Overlap overlap);

void declareInstance(Resolver &r, const Node &node, TopLevel &top) {
  const ast::Type *signature = closedInstanceType(r, node[0]);
  const ast::Type *head = takeApart(signature).result;
  const ast::Class *owner = requireClass(r, head);
  if (!owner)
    return;
  if (node.parts.size() == 1 && derive::hasGenericDefaults(*owner))
    return addDerived(r, {nullptr, signature, derive::Strategy::AnyClass},
                      overlapOf(r, node.token));
  InstanceBuilder builder(r, *owner, signature, head->span);
  builder.instance.overlap = overlapOf(r, node.token);

  Nodes body = node.parts.drop_front();
  llvm::ArrayRef<const ast::TypeVar *> headVars =
      r.build.copy<const ast::TypeVar *>(builder.parts.vars);
  unsigned errors = r.diagnostics.errorCount();
  MethodSignatures signatures = methodSignatures(r, body, headVars);
  forEachMethodDefinition(r, body, *owner, [&](uint32_t position, Nodes group) {
    const Token &name = *group.front()->token;
    Definition::Equations source{group, signatures.lookup(name.word).second, headVars};
    top.definitions.push_back({builder.addMethod(position, name.span), source});
    signatures.erase(name.word);
  });
  builder.hasErrors = errors != r.diagnostics.errorCount();
  if (!builder.hasErrors)
    for (auto &[word, lone] : signatures)
      reportLoneSignature(r, *lone.first, body);
  builder.finish();
}

// ----- Derived instances -----

static bool isIgnored(const Node &type) {
  if (type.is(Form::Forall) || type.is(Form::Context) || type.is(Form::Paren))
    return isIgnored(type.last());
  if (type.is(Form::Apply))
    return isIgnored(type[0]);
  return type.is(Form::Name) && derive::isIgnoredClass(type.token->text());
}

static derive::Strategy strategyOf(const Node &derived) {
  return llvm::StringSwitch<derive::Strategy>(derived.token ? derived.token->text() : "")
      .Case("stock", derive::Strategy::Stock)
      .Case("newtype", derive::Strategy::Newtype)
      .Case("anyclass", derive::Strategy::AnyClass)
      .Default(derive::Strategy::Unstated);
}

static const ast::Type *viaOf(Resolver &r, const Node &derived) {
  return derived.parts[0] ? resolveType(r, derived[0]) : nullptr;
}

/// Looks in this module so far, and in those of the class and of the type.
static bool hasInstance(Resolver &r, const ast::Class &owner, const ast::TypeDecl &decl) {
  auto isWanted = [&](const ast::Instance *instance) {
    return instance->owner == &owner && headOf(*instance).second == &decl;
  };
  return r.instanceHeads.contains({&owner, &decl}) ||
         llvm::any_of(decl.module->instances, isWanted) ||
         llvm::any_of(owner.decl->module->instances, isWanted);
}

static void addDerived(Resolver &r, derive::Request request, Overlap overlap) {
  const ast::Type *head = takeApart(request.type).result;
  if (!requireClass(r, head))
    return;
  auto canName = [&](const ast::Constructor &constructor) {
    return r.scope.findMember(r.word(constructor.name), *constructor.owner) != nullptr;
  };
  auto isThere = [&](auto &owner, auto &decl) { return hasInstance(r, owner, decl); };
  request.span = head->span;
  request.canName = canName;
  request.hasInstance = isThere;
  std::optional<derive::Derived> derived =
      derive::deriveInstance(request, r.build, r.dialect, r.diagnostics);
  if (!derived)
    return;
  InstanceBuilder builder(r, *derived->owner, derived->signature, head->span);
  builder.instance.overlap = overlap;
  builder.instance.isDerived = true;
  builder.instance.infersContext = request.subject != nullptr;
  builder.instance.needs = derived->needs;
  for (auto [position, body] : llvm::enumerate(derived->methods))
    if (body)
      builder.addMethod(position, head->span)->body = body;
  builder.finish();
}

void deriveForType(Resolver &r, const Node &clause, const ast::TypeDecl &subject) {
  LexicalScope lexical(r);
  openVars(r, subject.parameters, /*isBody=*/false);
  for (const Node *node : clause.parts)
    if (!isIgnored(node->last()))
      addDerived(r,
                 {&subject, resolveConstraint(r, node->last()), strategyOf(*node), viaOf(r, *node)},
                 Overlap::None);
}

void deriveStandalone(Resolver &r, const Node &node) {
  const Node &derived = node.last();
  if (isIgnored(derived.last()))
    return;
  const ast::Type *type = closedInstanceType(r, derived.last());
  LexicalScope lexical(r);
  openVars(r, takeApart(type).vars, /*isBody=*/false);
  addDerived(r, {nullptr, type, strategyOf(derived), viaOf(r, derived)}, overlapOf(r, node.token));
}

} // namespace hrc::resolve
