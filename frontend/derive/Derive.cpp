// Finds what a `deriving` asks for, chooses the way to derive it, and checks that it applies.
#include "frontend/derive/Derive.h"
#include "frontend/derive/Methods.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace hrc::derive {

using namespace ast;
using llvm::ArrayRef;
using llvm::dyn_cast;

namespace {

constexpr DiagnosticKind CannotDerive{"cannot-derive", "cannot derive `{0}` for `{1}`: {2}"};
constexpr DiagnosticKind NotDerivable{"cannot-derive", "{0}"};

/// A class whose instances follow from the constructors.
struct StockClass {
  WiredType name;
  void (*derive)(Derivation &);
  enum Trait : uint8_t {
    OverElements = 1, // it is a class of containers
    Structural = 2,   // the first release had it at every type
    LikeField = 4,    // a newtype behaves just as its field does
  };
  unsigned traits;
};

constexpr StockClass StockClasses[] = {
    {WiredType::Eq, deriveEq, StockClass::Structural | StockClass::LikeField},
    {WiredType::Ord, deriveOrd, StockClass::Structural | StockClass::LikeField},
    {WiredType::Show, deriveShow, StockClass::Structural},
    {WiredType::Read, deriveRead, 0},
    {WiredType::Enum, deriveEnum, StockClass::Structural | StockClass::LikeField},
    {WiredType::Bounded, deriveBounded, StockClass::LikeField},
    {WiredType::Ix, deriveIx, StockClass::LikeField},
    {WiredType::Functor, deriveFunctor, StockClass::OverElements},
    {WiredType::Foldable, deriveFoldable, StockClass::OverElements},
    {WiredType::Traversable, deriveTraversable, StockClass::OverElements}};

const StockClass *stockClassOf(const AstBuilder &build, const TypeDecl *decl) {
  const auto *found = llvm::find_if(
      StockClasses, [&](const StockClass &stock) { return build.wired[stock.name] == decl; });
  return found == std::end(StockClasses) ? nullptr : found;
}

// ----- The head of the instance -----

/// Kinds are not known yet. This is the most arguments that `var` is seen to take in `type`, also
/// in the members of a class that constrains it.
size_t arityIn(const AstBuilder &build, TypeShapes &shapes, const TypeVar *var, const Type *type,
               unsigned depth);

size_t arityInClass(const AstBuilder &build, TypeShapes &shapes, const TypeVar *var,
                    const Class &owner, ArrayRef<const Type *> arguments, unsigned depth) {
  constexpr unsigned MaxDepth = 50; // a cycle of classes is reported later
  if (depth > MaxDepth)
    return 0;
  for (const Value *selector : llvm::concat<const Value *const>(
           llvm::map_to_vector(owner.methods, [](auto &method) { return method.selector; }),
           owner.superclasses))
    if (size_t arity =
            arityIn(build, shapes, var, shapes.memberType(*selector, arguments), depth + 1))
      return arity;
  return 0;
}

size_t arityIn(const AstBuilder &build, TypeShapes &shapes, const TypeVar *var, const Type *type,
               unsigned depth) {
  if (!shapes.mentions(type, var))
    return 0;
  Spine spine = shapes.unfold(type);
  if (spine.decl() && spine.decl()->asClass)
    return arityInClass(build, shapes, var, *spine.decl()->asClass, spine.arguments, depth);
  size_t arity = spine.var() == var ? spine.arguments.size() : 0;
  for (const Type *part : llvm::concat<const Type *const>(partsOf(spine.head), spine.arguments))
    arity = std::max(arity, arityIn(build, shapes, var, part, depth));
  return arity;
}

/// How many arguments the last parameter of the class takes.
size_t elementCount(const Derivation &d) {
  if (const StockClass *stock = stockClassOf(d.build, d.owner.decl))
    return stock->traits & StockClass::OverElements ? 1 : 0;
  size_t count = 0;
  for (const Kind *kind = d.owner.decl->parameters.back()->kind; kind && kind->to; kind = kind->to)
    ++count;
  const TypeVar *self = d.build.newTypeVar("self");
  Types arguments = d.classArguments;
  arguments.push_back(d.build.varType(self));
  return std::max(count, arityInClass(d.build, d.shapes, self, d.owner, arguments, 0));
}

/// A new variable for each argument that the data type takes.
TypeVars freshParameters(const AstBuilder &build, const TypeDecl &subject) {
  TypeVars vars;
  auto add = [&](Name name, const Kind *kind) {
    TypeVar *var = build.newTypeVar(name);
    var->kind = kind;
    vars.push_back(var);
  };
  for (const TypeVar *parameter : subject.parameters)
    add(parameter->name, parameter->kind);
  for (const Kind *kind = subject.resultKind; kind && kind->to; kind = kind->to)
    add(build.save("t" + std::to_string(vars.size())), kind->from);
  return vars;
}

Types asTypes(const AstBuilder &build, ArrayRef<const TypeVar *> vars) {
  return llvm::map_to_vector<4>(vars, [&](const TypeVar *var) { return build.varType(var); });
}

/// Makes the variables of the instance, and returns the arguments that its head gives the subject.
Types quantifyClause(Derivation &d, const Type *&via) {
  TypeVars parameters = freshParameters(d.build, d.subject);
  Substitution renaming;
  for (auto [written, fresh] : llvm::zip(d.subject.parameters, parameters))
    renaming[written] = d.build.varType(fresh);
  for (const Type *&argument : d.classArguments)
    argument = d.shapes.substitute(argument, renaming);
  via = via ? d.shapes.substitute(via, renaming) : nullptr;
  size_t count = elementCount(d);
  if (count > parameters.size()) {
    d.refuse(count == 1 ? "it has no parameter" : "it has too few parameters");
    return {};
  }
  d.elements.assign(parameters.end() - count, parameters.end());
  parameters.pop_back_n(count);
  llvm::append_range(d.vars, parameters);
  for (const Type *argument : d.classArguments)
    if (llvm::any_of(d.elements, [&](auto *var) { return d.shapes.mentions(argument, var); }))
      d.refuse("the class's arguments name a parameter that the instance leaves open");
  return asTypes(d.build, parameters);
}

/// The arguments that a standalone head leaves out are its elements.
void completeStandalone(Derivation &d, size_t given) {
  TypeVars parameters = freshParameters(d.build, d.subject);
  d.elements.assign(parameters.begin() + std::min(given, parameters.size()), parameters.end());
  if (stockClassOf(d.build, d.owner.decl) && given + elementCount(d) != parameters.size())
    d.refuse("it has the wrong number of arguments for this class");
}

void findAlternatives(Derivation &d) {
  Types arguments = d.subjectArguments;
  llvm::append_range(arguments, asTypes(d.build, d.elements));
  for (const Constructor *constructor : d.subject.constructors)
    if (Alternative found = d.shapes.alternativeOf(*constructor, arguments); !found.isImpossible)
      d.alternatives.push_back(std::move(found));
}

// ----- The way to derive it -----

bool isPolymorphic(TypeShapes &shapes, const Type *type) {
  Spine spine = shapes.unfold(type);
  return llvm::isa<ForallType>(spine.head) ||
         llvm::any_of(spine.arguments, [&](auto *part) { return isPolymorphic(shapes, part); });
}

/// Whether the type has a part like `f a`, for which Haskell infers no context.
bool appliesVariable(TypeShapes &shapes, const Type *type) {
  Spine spine = shapes.unfold(type);
  return (spine.var() && !spine.arguments.empty()) ||
         llvm::any_of(spine.arguments, [&](auto *part) { return appliesVariable(shapes, part); });
}

void requireFreeElement(Derivation &d, const Alternative &alternative) {
  if (alternative.refinesLast || llvm::any_of(alternative.contexts, [&](const Type *context) {
        return d.shapes.mentions(context, d.elements[0]);
      }))
    d.refuse("`" + alternative.constructor->name + "` constrains the last parameter");
}

/// Under a standalone head, the code is simply written and then checked.
void requirePlainFields(Derivation &d, const Alternative &alternative, bool hasFallback) {
  Name name = alternative.constructor->name;
  if (!d.isStandalone && !alternative.isPlain())
    d.refuse("`" + name + "` has an existential type, a context or a special result\n" +
             "Write a standalone `deriving instance`, with the context that it needs.");
  else if (hasFallback && alternative.hidesTypes && d.owner.decl != d.build.wired[WiredType::Show])
    d.refuse("`" + name + "` has an existential type");
  for (const Type *field : alternative.fields) {
    if (isPolymorphic(d.shapes, field))
      d.refuse("`" + name + "` has a polymorphic field");
    d.need(field);
  }
}

void deriveStock(Derivation &d, const StockClass &stock, bool hasFallback) {
  for (const Alternative &alternative : d.alternatives)
    if (!(stock.traits & StockClass::OverElements))
      requirePlainFields(d, alternative, hasFallback);
    else if (stock.name != WiredType::Foldable)
      requireFreeElement(d, alternative);
  if (d.refusal.empty())
    stock.derive(d);
}

void deriveGenerically(Derivation &d) {
  for (const Alternative &alternative : d.alternatives)
    requirePlainFields(d, alternative, /*hasFallback=*/false);
  deriveNFData(d);
}

/// The structural instance sees the whole type at each use, and so knows what `f` is in `f a`.
bool isBetterStructural(const Derivation &d) {
  return llvm::any_of(d.alternatives, [&](const Alternative &alternative) {
    return llvm::any_of(alternative.fields,
                        [&](const Type *field) { return appliesVariable(d.shapes, field); });
  });
}

/// Whether the type is sure to have no `Enum`, nor to get one from a newtype's field.
bool lacksEnum(const Derivation &d, const Type *type) {
  while (true) {
    Spine spine = d.shapes.unfold(type);
    const TypeDecl *decl = spine.decl();
    if (!decl)
      return !spine.var();
    if (d.hasInstance(d.owner, *decl))
      return false;
    if (decl->form != TypeDecl::Form::Newtype || decl->constructors.size() != 1)
      return decl->constructors.empty() || llvm::any_of(decl->constructors, [&](auto *constructor) {
               return !d.shapes.telescopeOf(constructor->type).fields.empty();
             });
    Types fields = d.shapes.alternativeOf(*decl->constructors[0], spine.arguments).fields;
    if (decl->module != d.subject.module || fields.size() != 1)
      return true;
    type = fields[0];
  }
}

/// In the first release `deriving` changed nothing, so it could be repeated, or be of no use.
bool isNeedless(const Derivation &d) {
  if (d.hasInstance(d.owner, d.subject))
    return true;
  if (d.isStandalone)
    return false;
  return isBetterStructural(d) ||
         (d.owner.decl == d.build.wired[WiredType::Enum] &&
          lacksEnum(d, d.build.applied(d.build.conType(&d.subject), d.subjectArguments)));
}

Strategy chosenStrategy(const Derivation &d, const StockClass *stock, const Dialect &dialect) {
  bool isNewtype = d.subject.form == TypeDecl::Form::Newtype && d.alternatives.size() == 1 &&
                   d.alternatives[0].fields.size() == 1;
  if (stock)
    return isNewtype && stock->traits & StockClass::LikeField && d.alternatives[0].isPlain() &&
                   !isPolymorphic(d.shapes, d.alternatives[0].fields[0])
               ? Strategy::Newtype
               : Strategy::Stock;
  if (dialect.derivesAnyClass)
    return Strategy::AnyClass;
  return isNewtype && dialect.derivesThroughNewtypes ? Strategy::Newtype : Strategy::Stock;
}

void deriveMethods(Derivation &d, Strategy strategy, const Type *via, const Dialect &dialect,
                   bool hasFallback) {
  const StockClass *stock = stockClassOf(d.build, d.owner.decl);
  d.methods.resize(d.owner.methods.size());
  if (strategy == Strategy::Unstated)
    strategy = chosenStrategy(d, stock, dialect);
  if (via)
    deriveVia(d, via);
  else if (strategy == Strategy::Newtype)
    deriveThroughNewtype(d);
  else if (hasGenericDefaults(d.owner))
    deriveGenerically(d);
  else if (strategy == Strategy::Stock && stock)
    deriveStock(d, *stock, hasFallback);
  else if (strategy == Strategy::Stock)
    d.refuse(
        "its methods do not follow from the constructors\n"
        "Those of Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable and Traversable do,\n"
        "and a newtype can derive any class of its field. Otherwise write an instance.");
  if (d.shapes.isExhausted())
    d.refusal = "its types take more than the limit of " + std::to_string(TypeShapes::MaxSteps) +
                " steps to unfold";
}

/// Returns the constraint, and adds the variables before it to `vars`.
Spine constraintOf(TypeShapes &shapes, const Type *type, TypeVars &vars) {
  while (true) {
    if (const auto *forall = dyn_cast<ForallType>(type)) {
      vars.push_back(forall->var);
      type = forall->body;
    } else if (const auto *arrow = dyn_cast<ArrowType>(type); arrow && arrow->isContext) {
      type = arrow->to;
    } else {
      return shapes.unfold(type);
    }
  }
}

Derived finish(Derivation &d, const Request &request) {
  if (d.isStandalone)
    return {&d.owner, request.type, {}, d.methods};
  const AstBuilder &build = d.build;
  Types arguments = d.classArguments;
  arguments.push_back(build.applied(build.conType(&d.subject), d.subjectArguments));
  for (const Value *superclass : d.owner.superclasses)
    d.needConstraint(d.shapes.memberType(*superclass, arguments));
  for (auto [method, body] : llvm::zip(d.owner.methods, d.methods))
    if (!body && method.narrowDefault)
      for (const Type *context :
           d.shapes.telescopeOf(d.shapes.memberType(*method.narrowDefault, arguments)).contexts)
        d.needConstraint(context);
  return {&d.owner, build.forall(d.vars, build.applied(build.conType(d.owner.decl), arguments)),
          build.copy<const Type *>(d.needs), d.methods};
}

} // namespace

bool hasGenericDefaults(const Class &owner) {
  return owner.decl->name == "NFData" && owner.decl->module->isLibrary;
}

bool isIgnoredClass(Name name) {
  return llvm::is_contained({"Data", "Generic", "Generic1", "Lift", "Typeable"}, name);
}

std::optional<Derived> deriveInstance(const Request &request, const AstBuilder &outer,
                                      const Dialect &dialect, Diagnostics &diagnostics) {
  AstBuilder build = outer.at(request.span, Origin::Generated);
  TypeShapes shapes(build);
  auto reject = [&](const Type *culprit, const llvm::Twine &message) {
    if (!llvm::isa<InvalidType>(culprit))
      diagnostics.report(request.span, NotDerivable, message.str());
    return std::nullopt;
  };

  TypeVars vars;
  Spine constraint = constraintOf(shapes, request.type, vars);
  const TypeDecl *decl = constraint.decl();
  if (!decl || !decl->asClass)
    return reject(constraint.head, "only a class can be derived");
  bool isStandalone = !request.subject;
  if (constraint.arguments.size() + (isStandalone ? 0 : 1) != decl->parameters.size() ||
      decl->parameters.empty())
    return reject(constraint.head, "`" + decl->name + "` has the wrong number of arguments" +
                                       (isStandalone ? "" : ": it needs all but its last"));
  Spine head = isStandalone ? shapes.unfold(constraint.arguments.pop_back_val())
                            : Spine{build.conType(request.subject), {}};
  if (!head.decl() || head.decl()->body || head.decl()->asClass)
    return reject(head.head, "an instance can be derived only for a `data` type or a `newtype`");

  Derivation d{build,
               shapes,
               *decl->asClass,
               *head.decl(),
               isStandalone,
               request.canName,
               request.hasInstance,
               vars,
               constraint.arguments,
               head.arguments};
  const Type *via = request.via;
  if (isStandalone)
    completeStandalone(d, head.arguments.size());
  else
    d.subjectArguments = quantifyClause(d, via);
  const StockClass *stock = stockClassOf(build, decl);
  bool hasFallback =
      dialect.keepsFirstRelease && stock && stock->traits & StockClass::Structural && !via;
  if (d.refusal.empty()) {
    findAlternatives(d);
    if (hasFallback && request.strategy == Strategy::Unstated && isNeedless(d))
      return std::nullopt;
    deriveMethods(d, request.strategy, via, dialect, hasFallback);
  }
  if (d.refusal.empty())
    return finish(d, request);
  if (!hasFallback)
    diagnostics.report(request.span, CannotDerive, decl->name, d.subject.name, d.refusal);
  return std::nullopt;
}

} // namespace hrc::derive
