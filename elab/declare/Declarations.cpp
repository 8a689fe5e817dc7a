#include "elab/declare/Declarations.h"
#include "elab/declare/Classes.h"

#include "elab/fomega/Program.h"
#include "elab/match/Matcher.h"
#include "elab/report/TypePrinter.h"
#include "elab/types/Exporter.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/STLExtras.h"

using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

static constexpr DiagnosticKind ForeignConstructor{
    "constructor-result", "constructor `{0}` must build a `{1}`, but its result is `{2}`"};
static constexpr DiagnosticKind BadNewtype{
    "newtype-constructor",
    "the constructor of a newtype has one field, and neither hides nor refines a type"};
static constexpr DiagnosticKind TypeTooLarge{"type-too-large",
                                             "the type of `{0}` is too large when written out"};

/// For unfolding the synonyms in one declaration.
static constexpr uint64_t DeclarationSteps = 1'000'000;

/// Whether the variable stands in the type where no reduction can remove or hide it.
static bool occursRigidly(uint32_t index, const Type *type) {
  if (type->looseIndices <= index)
    return false;
  if (const auto *node = dyn_cast<Bound>(type))
    return node->index == index;
  if (const auto *node = dyn_cast<Arrow>(type))
    return occursRigidly(index, node->from) || occursRigidly(index, node->to);
  if (const auto *node = dyn_cast<Binder>(type))
    return occursRigidly(index + 1, node->body);
  const auto *con = dyn_cast<Con>(type->head());
  return con && llvm::any_of(llvm::enumerate(argumentsOf(type)), [&](const auto &argument) {
           return con->isInjectiveIn(argument.index()) && occursRigidly(index, argument.value());
         });
}

static uint32_t injectiveArguments(const Type *definition) {
  uint32_t count = 0;
  for (; isLambda(definition); definition = cast<Binder>(definition)->body)
    ++count;
  uint32_t bits = 0;
  for (uint32_t argument = 0; argument < std::min(count, 32U); ++argument)
    if (occursRigidly(count - 1 - argument, definition))
      bits |= 1U << argument;
  return bits;
}

static void forEachDeclIn(const ast::Type *type,
                          llvm::function_ref<void(const ast::TypeDecl *)> visit) {
  if (const auto *con = dyn_cast<ast::ConType>(type)) {
    visit(con->decl);
  } else if (const auto *app = dyn_cast<ast::AppType>(type)) {
    forEachDeclIn(app->function, visit);
    forEachDeclIn(app->argument, visit);
  } else if (const auto *arrow = dyn_cast<ast::ArrowType>(type)) {
    forEachDeclIn(arrow->from, visit);
    forEachDeclIn(arrow->to, visit);
  } else if (const auto *forall = dyn_cast<ast::ForallType>(type)) {
    forEachDeclIn(forall->body, visit);
  } else if (const auto *lambda = dyn_cast<ast::LambdaType>(type)) {
    forEachDeclIn(lambda->body, visit);
  }
}

namespace {

class Declarer {
public:
  Declarer(ModuleInfo &module, Environment &environment, KindInference &kinds, Store &store,
           Diagnostics &diagnostics)
      : module(module), source(*module.source), environment(environment), kinds(kinds),
        store(store), program(store.program), diagnostics(diagnostics) {}

  void declareAll() {
    inferred = kinds.inferDeclarations();
    for (const ast::TypeDecl *decl : source.types)
      declareType(*decl);
    isDefined.resize(source.types.size());
    for (const ast::TypeDecl *decl : source.types)
      defineSynonym(*decl);
    if (source.name == wired::Module && !environment.wired.intType)
      findWiredTypes();
    for (const ast::TypeDecl *decl : source.types)
      declareConstructors(*decl);
    for (const ast::Value *value : source.values)
      declareValue(*value);
    declareClasses(module, environment, cons);
    declareDefaults();
    for (const ast::Instance *instance : source.instances)
      declareInstance(*instance, module, environment, store, diagnostics);
  }

private:
  void declareType(const ast::TypeDecl &written) {
    auto *decl = program.make<fw::TypeDecl>();
    switch (written.form) {
    case ast::TypeDecl::Form::Data:
      decl->form = fw::TypeDecl::Form::Data;
      break;
    case ast::TypeDecl::Form::Newtype:
      decl->form = fw::TypeDecl::Form::Newtype;
      break;
    case ast::TypeDecl::Form::Synonym:
      decl->form = fw::TypeDecl::Form::Synonym;
      break;
    }
    decl->name = written.name;
    decl->span = written.span;
    decl->module = module.output;
    decl->kind = inferred.kinds[written.index];
    decl->isClass = written.asClass || &written == (*source.wired)[ast::WiredType::Equality];
    module.output->types.push_back(decl);
    decls.push_back(decl);

    auto *con = environment.lasting.make<Con>();
    con->decl = decl;
    con->source = &written;
    cons.push_back(con);
    module.types.push_back(decl->kind && !written.body ? con : nullptr);
  }

  /// Defines the synonyms that this one uses first, since it is sound only if they are.
  void defineSynonym(const ast::TypeDecl &written) {
    if (written.module != &source || !written.body || isDefined[written.index])
      return;
    isDefined[written.index] = true;
    forEachDeclIn(written.body, [&](const ast::TypeDecl *used) { defineSynonym(*used); });
    if (!inferred.isSynonymSound[written.index] || !inferred.kinds[written.index])
      return;
    const Type *definition = translate(written.body, environment, module, environment.lasting,
                                       nullptr, written.parameters);
    decls[written.index]->body = exported(definition, written.name, written.span);
    if (!decls[written.index]->body)
      return;
    Con *con = cons[written.index];
    con->definition = definition;
    con->injectiveArguments = injectiveArguments(definition);
    module.types[written.index] = con;
  }

  void findWiredTypes() {
    using enum ast::WiredType;
    auto find = [&](ast::WiredType handle) { return environment.find(handle, module); };
    environment.wired = {.intType = find(Int),
                         .doubleType = find(Double),
                         .charType = find(Char),
                         .boolType = find(Bool),
                         .list = find(List),
                         .string = find(String),
                         .unit = environment.of(source.wired->tuples[0]),
                         .st = find(ST),
                         .realWorld = find(RealWorld),
                         .io = find(IO),
                         .equality = find(Equality)};
  }

  const fw::Type *exported(const Type *type, Name name, Span span) {
    if (!type)
      return nullptr;
    store.reset(DeclarationSteps);
    const fw::Type *result = Exporter(store).type(type);
    if (!store.isOutOfSteps())
      return result;
    diagnostics.report(span, TypeTooLarge, name);
    return nullptr;
  }

  void declareConstructors(const ast::TypeDecl &owner) {
    auto &infos = module.constructors.emplace_back();
    llvm::SmallVector<const fw::Constructor *, 8> all;
    for (const ast::Constructor *written : owner.constructors) {
      auto *constructor = program.make<fw::Constructor>();
      constructor->name = written->name;
      constructor->span = written->span;
      constructor->owner = decls[owner.index];
      constructor->tag = written->tag;
      constructor->style = written->style;
      all.push_back(constructor);

      ConstructorInfo &info = infos.emplace_back();
      info.declared = constructor;
      if (!inferred.isConstructorSound[owner.index][written->tag] || !module.types[owner.index])
        continue;
      const Type *type = translate(written->type, environment, module, environment.lasting);
      const fw::Type *explicitType = exported(type, written->name, written->span);
      if (explicitType && analyse(*constructor, type, info)) {
        constructor->type = explicitType;
        info.type = type;
      }
    }
    decls[owner.index]->constructors = program.copy(llvm::ArrayRef(all));
  }

  /// Finds the constructor's arity and which quantifiers its result type determines.
  bool analyse(fw::Constructor &constructor, const Type *type, ConstructorInfo &info) {
    llvm::SmallVector<const Eigen *, 4> variables;
    llvm::SmallVector<bool> isDictionary;
    for (type = store.reduce(type); llvm::isa<Arrow>(type) || isForall(type);
         type = store.reduce(type)) {
      if (const auto *arrow = dyn_cast<Arrow>(type)) {
        ++constructor.arity;
        isDictionary.push_back(arrow->isContext);
        info.fieldCount += arrow->isContext ? 0 : 1;
        type = arrow->to;
      } else {
        variables.push_back(store.eigen(*cast<Binder>(type), 0, Eigen::Source::Pattern, {}));
        type = store.substitute(cast<Binder>(type)->body, variables.back());
      }
    }
    if (info.fieldCount != constructor.arity) {
      constructor.style.fieldNames = withDictionaries(constructor.style.fieldNames, isDictionary);
      constructor.style.strictFields =
          withDictionaries(constructor.style.strictFields, isDictionary);
    }
    const auto *result = dyn_cast<Con>(type->head());
    if (!result || result->decl != constructor.owner) {
      diagnostics.report(constructor.span, ForeignConstructor, constructor.name,
                         constructor.owner->name, TypePrinter(store, environment).show(type));
      return false;
    }

    const TypeList arguments = argumentsOf(type);
    llvm::SmallVector<int, 4> determinedBy;
    for (const Eigen *variable : variables)
      determinedBy.push_back(findArgument(variable, arguments, constructor.owner->kind));
    info.determinedBy = environment.lasting.copy(llvm::ArrayRef(determinedBy));

    // Matching a newtype evaluates nothing, so it must not teach the checker anything.
    info.isPlain = info.fieldCount == constructor.arity && variables.size() == arguments.size() &&
                   !llvm::is_contained(determinedBy, ConstructorInfo::Hidden);
    if (constructor.owner->form != fw::TypeDecl::Form::Newtype ||
        (info.isPlain && constructor.arity == 1))
      return true;
    diagnostics.report(constructor.span, BadNewtype);
    return false;
  }

  /// What is said of each written field, with a blank for each dictionary among them.
  template <typename T>
  llvm::ArrayRef<T> withDictionaries(llvm::ArrayRef<T> written, llvm::ArrayRef<bool> isDictionary) {
    llvm::SmallVector<T> all;
    for (size_t field = 0; field < isDictionary.size() && !written.empty(); ++field)
      all.push_back(isDictionary[field] ? T() : written.consume_front());
    return program.copy(llvm::ArrayRef(all));
  }

  void declareDefaults() {
    const Con *integer = environment.find(ast::WiredType::Integer, module);
    const bool isInt = source.dialect.keepsFirstRelease || !integer;
    module.defaults = {isInt ? environment.wired.intType : integer, environment.wired.doubleType};
    if (!source.defaults)
      return;
    module.defaults.clear();
    for (const ast::Type *written : *source.defaults)
      if (const Type *type = kinds.checkStar(written)
                                 ? translate(written, environment, module, environment.lasting)
                                 : nullptr)
        module.defaults.push_back(type);
  }

  int findArgument(const Eigen *variable, const TypeList &arguments, const Kind *kind) {
    for (size_t index = 0; index < arguments.size(); ++index, kind = kind->to)
      if (kind->from == variable->kind &&
          Matcher(store, Rules::Full).unify(arguments[index], variable))
        return static_cast<int>(index);
    return ConstructorInfo::Hidden;
  }

  void declareValue(const ast::Value &value) {
    auto *global = program.make<fw::Global>();
    global->name = value.name;
    global->span = value.span;
    global->module = module.output;
    global->index = value.index;
    global->implementation = value.implementation;
    global->role = value.role;
    global->isRepeated = value.isRepeated;
    global->externalName = value.externalName;
    module.output->globals.push_back(global);

    const Type *type = nullptr;
    if (value.signature && kinds.checkStar(value.signature))
      type = translate(value.signature, environment, module, environment.lasting);
    global->type = exported(type, value.name, value.span);
    module.values.push_back(global->type ? type : nullptr);
  }

  ModuleInfo &module;
  const ast::Module &source;
  Environment &environment;
  KindInference &kinds;
  Store &store;
  fw::Program &program;
  Diagnostics &diagnostics;
  KindInference::Declarations inferred;
  std::vector<fw::TypeDecl *> decls;
  std::vector<Con *> cons;
  std::vector<bool> isDefined;
};

} // namespace

void declareModule(ModuleInfo &module, Environment &environment, KindInference &kinds, Store &store,
                   Diagnostics &diagnostics) {
  Declarer(module, environment, kinds, store, diagnostics).declareAll();
}

} // namespace hrc::elab
