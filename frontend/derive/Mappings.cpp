// Derives `Functor`, and any class through a newtype. Both convert a value wherever its type has a
// certain variable: `fmap` applies its function there, and a newtype's method wraps or unwraps.
//
// Fω has no coercions, so for `newtype App a = App (StateT S IO a) deriving Monad` that gives
//
//   (>>=) = \ m k -> App ((>>=) @(StateT S IO) (unwrap m) (\ x -> unwrap (k x)))
#include "frontend/derive/Methods.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Support/SaveAndRestore.h"

namespace hrc::derive {

using namespace ast;
using llvm::ArrayRef;
using llvm::dyn_cast;

namespace {

/// Left of an arrow a value goes the other way.
enum class Direction : bool { Forward, Backward };
Direction opposite(Direction direction) {
  return direction == Direction::Forward ? Direction::Backward : Direction::Forward;
}

struct Mapping {
  Derivation &d;
  const TypeVar *var;
  /// Converts a value whose type starts with the variable.
  llvm::function_ref<const Expr *(Direction, const Expr *)> convert;
  /// A `Functor` leaves each data type to its own `fmap`. A newtype's methods need no instance of
  /// it.
  bool opensDataTypes;
  /// That of `fmap`. It is passed on as it is, since wrappers would pile up in a recursive type.
  const Local *function = nullptr;
  llvm::SmallVector<const TypeDecl *> opened{};
  bool isStuck = false; // the variable stands where nothing reaches it
};

const Expr *mapped(Mapping &m, const Type *type, Direction direction, const Expr *value);

const Expr *rebuilt(Mapping &m, const Alternative &alternative, const Opened &opened,
                    Direction direction) {
  const AstBuilder &build = m.d.build;
  Exprs fields;
  for (auto [type, field] : llvm::zip(alternative.fields, opened.fields))
    fields.push_back(mapped(m, type, direction, build.use(field)));
  return build.call(build.use(alternative.constructor), fields);
}

bool refersTo(const Type *type, const TypeDecl *decl) {
  return spineOf(type).decl() == decl ||
         llvm::any_of(partsOf(type), [&](const Type *part) { return refersTo(part, decl); });
}

/// The library may hide a constructor, which the text of the Fω program could then not name.
bool isLeftToFmap(Mapping &m, const Spine &spine) {
  const TypeDecl *functor = m.d.build.wired[WiredType::Functor];
  return spine.decl()->module->isLibrary && functor && functor->asClass &&
         m.d.hasInstance(*functor->asClass, *spine.decl()) && !spine.arguments.empty() &&
         llvm::none_of(ArrayRef(spine.arguments).drop_back(),
                       [&](const Type *type) { return m.d.shapes.mentions(type, m.var); });
}

/// The constructors of a data type that can be taken apart in finitely many steps, or else none.
llvm::SmallVector<Alternative> alternativesToOpen(Mapping &m, const Spine &spine) {
  const TypeDecl *decl = spine.decl();
  if (!isTuple(m.d.build, decl) &&
      (!decl || !m.opensDataTypes || isLeftToFmap(m, spine) || llvm::is_contained(m.opened, decl)))
    return {};
  llvm::SmallVector<Alternative> alternatives;
  for (const Constructor *constructor : decl->constructors) {
    alternatives.push_back(m.d.shapes.alternativeOf(*constructor, spine.arguments));
    if (!alternatives.back().isPlain() ||
        llvm::any_of(m.d.shapes.telescopeOf(constructor->type).fields,
                     [&](const Type *field) { return refersTo(field, decl); }))
      return {};
  }
  return alternatives;
}

/// Null if some field cannot be converted.
const Expr *mappedByCases(Mapping &m, const Spine &spine, Direction direction, const Expr *value) {
  llvm::SaveAndRestore attempt(m.isStuck, false);
  Clauses clauses;
  for (const Alternative &alternative : alternativesToOpen(m, spine)) {
    Opened opened = open(m.d, alternative);
    m.opened.push_back(spine.decl());
    clauses.push_back(m.d.build.clause(opened.pattern, rebuilt(m, alternative, opened, direction)));
    m.opened.pop_back();
  }
  return clauses.empty() || m.isStuck ? nullptr : m.d.build.match(value, clauses);
}

/// Converts the last argument of the type, with `fmap`.
const Expr *mappedInside(Mapping &m, const Spine &spine, Direction direction, const Expr *value) {
  const AstBuilder &build = m.d.build;
  auto hasVar = [&](const Type *type) { return m.d.shapes.mentions(type, m.var); };
  if (llvm::none_of(spine.arguments, hasVar))
    return value;
  ArrayRef<const Type *> others = ArrayRef(spine.arguments).drop_back();
  WiredTerm map = spine.decl() == build.wired[WiredType::List] ? WiredTerm::Map : WiredTerm::Fmap;
  if (llvm::any_of(others, hasVar) || !build.wired[map].value) {
    m.isStuck = true;
    return value;
  }
  if (!m.opensDataTypes)
    m.d.need(build.applied(spine.head, others));
  if (m.function && direction == Direction::Forward &&
      m.d.shapes.unfold(spine.arguments.back()).var() == m.var)
    return build.call(map, {build.use(m.function), value});
  const Expr *each = lambda(build, [&](const Local *x) {
    return mapped(m, spine.arguments.back(), direction, build.use(x));
  });
  return build.call(map, {each, value});
}

const Expr *mapped(Mapping &m, const Type *type, Direction direction, const Expr *value) {
  const AstBuilder &build = m.d.build;
  if (!m.d.shapes.mentions(type, m.var))
    return value;
  Spine spine = m.d.shapes.unfold(type);
  if (const auto *forall = dyn_cast<ForallType>(spine.head))
    return mapped(m, forall->body, direction, value);
  if (const auto *arrow = dyn_cast<ArrowType>(spine.head)) {
    if (arrow->isContext)
      return mapped(m, arrow->to, direction, value);
    return lambda(build, [&](const Local *x) {
      const Expr *argument = mapped(m, arrow->from, opposite(direction), build.use(x));
      return mapped(m, arrow->to, direction, build.call(value, argument));
    });
  }
  if (spine.var() == m.var)
    return mappedInside(m, spine, direction, m.convert(direction, value));
  if (const Expr *result = mappedByCases(m, spine, direction, value))
    return result;
  return mappedInside(m, spine, direction, value);
}

/// `f` for `f a b`, if those are the `elements`. The name that was written is kept where it can be,
/// since it may have an instance of its own.
const Type *withoutElements(Derivation &d, Spine spine, bool mayUnfold) {
  const AstBuilder &build = d.build;
  const Type *whole = build.applied(spine.head, spine.arguments);
  if (const auto *arrow = dyn_cast<ArrowType>(spine.head); arrow && !d.elements.empty()) {
    const TypeVar *from = build.newTypeVar("a"), *to = build.newTypeVar("b");
    spine = {build.typeLambda({from, to}, build.arrows(build.varType(from), build.varType(to))),
             {arrow->from, arrow->to}};
  }
  bool fits = spine.arguments.size() >= d.elements.size();
  for (const TypeVar *element : llvm::reverse(d.elements))
    fits = fits && spineOf(spine.arguments.pop_back_val()).var() == element;
  const Type *rest = build.applied(spine.head, spine.arguments);
  if (fits && llvm::none_of(d.elements, [&](auto *var) { return d.shapes.mentions(rest, var); }))
    return rest;
  return mayUnfold ? withoutElements(d, d.shapes.unfold(whole), /*mayUnfold=*/false) : nullptr;
}

/// A type with the newtypes at its outside taken off: `types[n]` is inside `n` of the `wrappers`.
struct Layers {
  Types types;
  llvm::SmallVector<const Constructor *, 2> wrappers{};
};

Layers layersOf(Derivation &d, const Type *type) {
  constexpr size_t MaxDepth = 50; // a newtype may wrap itself
  Layers layers{{type}};
  while (layers.wrappers.size() < MaxDepth) {
    Spine spine = d.shapes.unfold(layers.types.back());
    const TypeDecl *decl = spine.decl();
    if (!decl || decl->form != TypeDecl::Form::Newtype || decl->constructors.size() != 1 ||
        !d.canName(*decl->constructors[0]))
      break;
    Alternative inside = d.shapes.alternativeOf(*decl->constructors[0], spine.arguments);
    if (inside.fields.size() != 1)
      break;
    layers.wrappers.push_back(inside.constructor);
    layers.types.push_back(inside.fields[0]);
  }
  return layers;
}

using Wrappers = ArrayRef<const Constructor *>;

const Expr *rewrapped(const AstBuilder &build, Wrappers from, Wrappers to, const Expr *value) {
  for (const Constructor *wrapper : from) {
    Opened opened = open(build, wrapper, 1);
    value = build.match(value, build.clause(opened.pattern, build.use(opened.fields[0])));
  }
  for (const Constructor *wrapper : llvm::reverse(to))
    value = build.call(build.use(wrapper), value);
  return value;
}

/// Defines each method from that of `model`. Inside their wrappers, it and the subject are the
/// same.
void delegate(Derivation &d, const Type *model, Wrappers ofModel, Wrappers ofSubject) {
  const AstBuilder &build = d.build;
  d.need(model);
  auto convert = [&](Direction direction, const Expr *value) {
    return direction == Direction::Forward ? rewrapped(build, ofModel, ofSubject, value)
                                           : rewrapped(build, ofSubject, ofModel, value);
  };
  const TypeVar *self = build.newTypeVar("self");
  Types arguments = d.classArguments;
  arguments.push_back(build.varType(self));
  auto atModel =
      llvm::map_to_vector(llvm::concat<const Type *const>(d.classArguments, ArrayRef(model)),
                          [&](const Type *type) { return Argument{nullptr, type, build.span}; });
  for (const TypeVar *var : d.vars)
    const_cast<TypeVar *>(var)->isUsedInTerm = true;

  for (auto [method, body] : llvm::zip(d.owner.methods, d.methods)) {
    Mapping mapping{d, self, convert, /*opensDataTypes=*/true};
    body = mapped(mapping, d.shapes.memberType(*method.selector, arguments), Direction::Forward,
                  build.apply(build.use(method.selector), atModel));
    if (mapping.isStuck)
      body = nullptr;
    if (mapping.isStuck && !method.byDefault)
      d.refuse("the type of `" + method.selector->name +
               "` has the class's parameter where no function can convert it");
  }
}

} // namespace

void deriveFunctor(Derivation &d) {
  const AstBuilder &build = d.build;
  d.define(WiredTerm::Fmap, lambda2(build, [&](const Local *function, const Local *value) {
             return matchEach(d, value, [&](const Alternative &alternative, const Opened &opened) {
               Name name = alternative.constructor->name;
               auto apply = [&](Direction direction, const Expr *element) {
                 if (direction == Direction::Backward)
                   d.refuse("`" + name + "` has the last parameter in the argument of a function");
                 return build.call(build.use(function), element);
               };
               Mapping mapping{d, d.elements[0], apply, /*opensDataTypes=*/false, function};
               const Expr *result = rebuilt(mapping, alternative, opened, Direction::Forward);
               if (mapping.isStuck)
                 refuseMisplacedElement(d, alternative);
               return result;
             });
           }));
}

void deriveThroughNewtype(Derivation &d) {
  if (d.subject.form != TypeDecl::Form::Newtype || d.alternatives.size() != 1 ||
      d.alternatives[0].fields.size() != 1)
    return d.refuse("it is not a newtype");
  const Constructor *wrapper = d.alternatives[0].constructor;
  const Type *field = withoutElements(d, spineOf(d.alternatives[0].fields[0]), /*mayUnfold=*/true);
  if (!field)
    return d.refuse(
        "the type of its field does not end in its own last parameters, and only there");
  delegate(d, field, {}, wrapper);
}

void deriveVia(Derivation &d, const Type *via) {
  auto completed = [&](const Type *type) {
    for (const TypeVar *element : d.elements)
      type = d.build.applied(type, d.build.varType(element));
    return type;
  };
  Layers model = layersOf(d, completed(via));
  Layers own =
      layersOf(d, completed(d.build.applied(d.build.conType(&d.subject), d.subjectArguments)));
  for (auto [ownDepth, ownType] : llvm::enumerate(own.types))
    for (auto [modelDepth, modelType] : llvm::enumerate(model.types))
      if (d.shapes.areEqual(ownType, modelType))
        return delegate(d, via, Wrappers(model.wrappers).take_front(modelDepth),
                        Wrappers(own.wrappers).take_front(ownDepth));
  d.refuse("it must differ from the type after `via` only by newtypes at the outside, whose "
           "constructors are in scope");
}

} // namespace hrc::derive
