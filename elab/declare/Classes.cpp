#include "elab/declare/Classes.h"
#include "elab/classes/Lookup.h"
#include "elab/report/TypePrinter.h"
#include "elab/types/Exporter.h"
#include "frontend/source/Diagnostics.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static constexpr DiagnosticKind BadInstanceHead{
    "instance-head",
    "there can be no instance for `{0}`\n"
    "a type lambda's body must start with a data type or an arrow, and a type may not "
    "start with `forall`; at a higher kind, a synonym for it will do"};
static constexpr DiagnosticKind DuplicateInstance{"duplicate-instance",
                                                  "there already is an instance `{0}`"};
static constexpr DiagnosticKind DependencyConflict{
    "dependency-conflict", "the instances `{0}` and `{1}` break a functional dependency of `{2}`"};
static constexpr DiagnosticKind UncoveredDependency{
    "uncovered-dependency",
    "in the instance `{0}` nothing determines `{1}`, as a functional dependency of `{2}` demands"};

static constexpr uint64_t InstanceSteps = 1'000'000;

static const Type *withoutLayers(const Type *type) {
  while (isScheme(type))
    type = isContext(type) ? cast<Arrow>(type)->to : cast<Binder>(type)->body;
  return type;
}

void declareClasses(ModuleInfo &module, const Environment &environment,
                    llvm::ArrayRef<Con *> cons) {
  for (const ast::TypeDecl *decl : module.source->types) {
    if (!decl->asClass || !module.types[decl->index])
      continue;
    ClassInfo &info = module.classes.emplace_back();
    info.source = decl->asClass;
    info.con = cons[decl->index];
    info.parameters = parametersOf(info.con->decl->kind);
    info.byHead.resize(info.parameters.size());
    cons[decl->index]->asClass = &info;
  }
  for (ClassInfo &info : module.classes) {
    for (const ast::Value *selector : info.source->superclasses) {
      const Type *type = environment.of(selector);
      const ClassInfo *superclass = type ? classOf(withoutLayers(type)) : nullptr;
      if (superclass)

        info.superclasses.push_back(superclass);
    }
  }
}

// ----- Instances -----

static bool isAllowed(Store &store, const InstanceHead &head, const Type *argument) {
  if (head.form != InstanceHead::Form::Lambda)
    return !isScheme(store.reduce(argument));
  const Type *body = store.reduce(argument);
  while (isLambda(body))
    body = store.reduce(cast<Binder>(body)->body);
  return asFunction(body) || isa<Con>(body->head());
}

/// The list that an instance is filed in.
static InstanceList &shelfOf(ClassInfo &owner, const InstanceInfo &instance) {
  for (auto [head, filed] : llvm::zip(instance.heads, owner.byHead))
    if (head.form != InstanceHead::Form::Variable)
      return filed[head.con];
  return owner.general;
}

static bool areSame(Store &store, const InstanceInfo &left, const InstanceInfo &right) {
  return llvm::equal(left.heads, right.heads,
                     [](const InstanceHead &first, const InstanceHead &second) {
                       return first.form == second.form && first.con == second.con &&
                              first.alias == second.alias;
                     }) &&
         covers(store, left, right) && covers(store, right, left);
}

static bool conflict(Store &store, const InstanceInfo &left, const InstanceInfo &right,
                     const ast::Class::Dependency &dependency) {
  const bool areApart = llvm::any_of(dependency.from, [&](uint32_t position) {
    const InstanceHead &first = left.heads[position];
    const InstanceHead &second = right.heads[position];
    const bool isNamed =
        first.form == InstanceHead::Form::Named || second.form == InstanceHead::Form::Named;
    return first.con != second.con && (isNamed || (first.con && second.con));
  });
  if (areApart)
    return false;
  const Store::Trial trial(store);
  const TypeList first = withUnknowns(store, left).arguments;
  const TypeList second = withUnknowns(store, right).arguments;
  Matcher matcher(store, Rules::Full);
  auto agree = [&](uint32_t position) { return matcher.unify(first[position], second[position]); };
  return llvm::all_of(dependency.from, agree) && !llvm::all_of(dependency.to, agree);
}

/// A variable on the right of a dependency that is neither on its left nor in the context.
static const Unknown *findUncovered(Store &store, const InstanceInfo &instance,
                                    const ast::Class::Dependency &dependency) {
  OpenInstance opened = withUnknowns(store, instance);
  for (const uint32_t position : dependency.from)
    opened.context.push_back(opened.arguments[position]);
  for (const uint32_t position : dependency.to)
    for (const Unknown *variable : unknownsIn(opened.arguments[position]))
      if (llvm::none_of(opened.context, [&](const Type *each) {
            return llvm::is_contained(unknownsIn(each), variable);
          }))
        return variable;
  return nullptr;
}

namespace {

struct InstanceChecker {
  bool check(ClassInfo &owner, const TypeList &arguments) {
    for (auto [head, argument] : llvm::zip(instance.heads, arguments))
      if (head.form != InstanceHead::Form::Named && !isAllowed(store, head, argument))
        return report(BadInstanceHead, nullptr, TypePrinter(store, environment).show(argument));
    for (const InstanceInfo *other : shelfOf(owner, instance))
      if (module.sees(other->module()) && areSame(store, instance, *other))
        return report(DuplicateInstance, other, show(*other));
    return llvm::all_of(owner.source->dependencies,
                        [&](const auto &each) { return checkDependency(owner, each); });
  }

  bool checkDependency(const ClassInfo &owner, const ast::Class::Dependency &dependency) {
    const Name name = owner.con->decl->name;
    if (const Unknown *variable = findUncovered(store, instance, dependency);
        variable && !instance.source->infersContext)
      return report(UncoveredDependency, nullptr, show(instance), variable->name, name);
    for (const InstanceInfo *other : owner.all)
      if (module.sees(other->module()) && conflict(store, instance, *other, dependency))
        return report(DependencyConflict, other, show(instance), show(*other), name);
    return true;
  }

  std::string show(const InstanceInfo &shown) {
    return TypePrinter(store, environment).showInstance(shown);
  }

  template <typename... Arguments>
  bool report(const DiagnosticKind &kind, const InstanceInfo *other,
              const Arguments &...arguments) {
    Diagnostic &error = diagnostics.report(instance.source->span, kind, arguments...);
    if (other && other->module()->isLibrary)
      error.note({}, "the other one comes with the standard library");
    else if (other)
      error.note(other->source->span, "this is the other one");
    return false;
  }

  const InstanceInfo &instance;
  const ModuleInfo &module;
  const Environment &environment;
  Store &store;
  Diagnostics &diagnostics;
};

} // namespace

void declareInstance(const ast::Instance &source, ModuleInfo &module,
                     const Environment &environment, Store &store, Diagnostics &diagnostics) {
  InstanceInfo &instance = module.instances.emplace_back();
  instance.source = &source;
  instance.type = environment.of(source.dictionary);
  const Con *con = environment.of(source.owner->decl);
  instance.isFaulty = !instance.type || !con;
  if (instance.isFaulty)
    return;
  ClassInfo &owner = *con->asClass;
  instance.owner = &owner;
  if (source.overlap == ast::Instance::Overlap::Structural) {
    owner.structural = &instance;
    return;
  }

  store.reset(InstanceSteps);
  const TypeList arguments = withEigenvariables(store, instance).arguments;
  for (auto [argument, kind] : llvm::zip(arguments, owner.parameters))
    instance.heads.push_back(headOfArgument(store, argument, kind));
  instance.isFaulty =
      !module.source->isLibrary &&
      !InstanceChecker{instance, module, environment, store, diagnostics}.check(owner, arguments);
  if (instance.isFaulty)
    return;
  shelfOf(owner, instance).push_back(&instance);
  owner.all.push_back(&instance);
  if (llvm::any_of(instance.heads, [](const InstanceHead &head) { return head.isFunction(); })) {
    owner.functions.push_back(&instance);
    module.seesFunctionInstances = true;
  }
}

/// The dictionary's type, with the method's in place of the constraint that it ends in.
static const Type *methodType(TypeMaker &lasting, const Type *dictionary, const Type *selector) {
  if (const auto *forall = dyn_cast<Binder>(dictionary))
    return lasting.binder(forall->form, forall->name, forall->kind,
                          methodType(lasting, forall->body, selector), forall->span);
  if (const auto *context = dyn_cast<Arrow>(dictionary))
    return lasting.arrow(context->from, methodType(lasting, context->to, selector),
                         /*isContext=*/true);
  while (isForall(selector))
    selector = cast<Binder>(selector)->body;
  while (!classOf(dictionary)) // a synonym for the class
    dictionary = lasting.apply(cast<Con>(dictionary->head())->definition, argumentsOf(dictionary));
  return lasting.substitute(cast<Arrow>(selector)->to, argumentsOf(dictionary));
}

void declareMethod(const ast::Value &method, Environment &environment, Store &store) {
  const Type *dictionary = environment.of(method.instance->dictionary);
  const Type *selector = environment.of(method.owner->methods[method.member].selector);
  ModuleInfo &module = environment.of(method.module);
  if (!dictionary || !selector || module.values[method.index])
    return;
  const Store::Aside aside(store, InstanceSteps);
  module.values[method.index] = methodType(environment.lasting, dictionary, selector);
  module.output->globals[method.index]->type = Exporter(store).type(module.values[method.index]);
}

} // namespace hrc::elab
