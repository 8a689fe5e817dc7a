// Derives `Foldable` and `Traversable`. Both visit the elements from left to right, so the type of
// each field is first reduced to the way that leads to them.
#include "frontend/derive/Methods.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::derive {

using namespace ast;
using enum WiredTerm;
using llvm::ArrayRef;
using Locals = ArrayRef<const Local *>;

namespace {

/// Where the elements are in a value.
struct Route {
  enum class Form : uint8_t {
    None,
    Element,
    Container, // in the last argument of its type, by `parts[0]`
    Fields,    // in the fields of `constructor`
  };
  Form form = Form::None;
  std::vector<Route> parts{};
  const Constructor *constructor = nullptr;

  bool isNone() const { return form == Form::None; }
  /// Such a container gets the function itself. Wrappers would pile up in a recursive type.
  bool holdsElements() const { return form == Form::Container && parts[0].form == Form::Element; }
};

Route routeThrough(Derivation &d, const Alternative &owner, const Type *type);

Route routeThroughFields(Derivation &d, const Alternative &owner, const Constructor *constructor,
                         ArrayRef<const Type *> fields) {
  Route route{Route::Form::Fields, {}, constructor};
  for (const Type *field : fields)
    route.parts.push_back(routeThrough(d, owner, field));
  return route;
}

Route routeThrough(Derivation &d, const Alternative &owner, const Type *type) {
  auto hasElement = [&](const Type *part) { return d.shapes.mentions(part, d.elements[0]); };
  if (!hasElement(type))
    return {};
  Spine spine = d.shapes.unfold(type);
  if (spine.var() == d.elements[0])
    return {Route::Form::Element};
  if (const auto *forall = llvm::dyn_cast<ForallType>(spine.head))
    return routeThrough(d, owner, forall->body);
  if (hasElement(spine.head))
    d.refuse("`" + owner.constructor->name + "` has the last parameter in the type of a function");
  if (llvm::none_of(spine.arguments, hasElement))
    return {};
  if (isTuple(d.build, spine.decl()))
    return routeThroughFields(d, owner, d.build.tupleConstructor(spine.arguments.size()),
                              spine.arguments);
  const Type *last = spine.arguments.pop_back_val();
  if (llvm::any_of(spine.arguments, hasElement))
    refuseMisplacedElement(d, owner);
  d.need(d.build.applied(spine.head, spine.arguments));
  Route inner = routeThrough(d, owner, last);
  return inner.isNone() ? inner : Route{Route::Form::Container, {inner}};
}

std::vector<Route> routesOf(Derivation &d) {
  std::vector<Route> routes;
  for (const Alternative &alternative : d.alternatives)
    routes.push_back(
        routeThroughFields(d, alternative, alternative.constructor, alternative.fields));
  return routes;
}

/// Writes one method, whose first parameter is `function`.
struct Visitor {
  const AstBuilder &build;
  const Local *function = build.newLocal("f#");

  /// `case value of` with a clause for each route, which is one through fields.
  const Expr *byCases(ArrayRef<Route> routes, const Local *value,
                      llvm::function_ref<const Expr *(const Route &, Locals)> body) const {
    Clauses clauses;
    for (const Route &route : routes) {
      Opened opened = open(build, route.constructor, route.parts.size());
      clauses.push_back(build.clause(opened.pattern, body(route, opened.fields)));
    }
    return build.match(build.use(value), clauses);
  }
};

// ----- foldr -----

const Expr *foldrFields(const Visitor &v, const Route &route, Locals fields, const Expr *rest);

const Expr *foldrOver(const Visitor &v, const Route &route, const Local *value, const Expr *rest) {
  const AstBuilder &build = v.build;
  switch (route.form) {
  case Route::Form::None:
    return rest;
  case Route::Form::Element:
    return build.call(build.use(v.function), {build.use(value), rest});
  case Route::Form::Container: {
    auto body = [&](const Local *x, const Local *later) {
      return foldrOver(v, route.parts[0], x, build.use(later));
    };
    const Expr *step = route.holdsElements() ? build.use(v.function) : lambda2(build, body);
    return build.call(Foldr, {step, rest, build.use(value)});
  }
  case Route::Form::Fields:
    return v.byCases(route, value, [&](const Route &, Locals fields) {
      return foldrFields(v, route, fields, rest);
    });
  }
  llvm_unreachable("a route has no other form");
}

const Expr *foldrFields(const Visitor &v, const Route &route, Locals fields, const Expr *rest) {
  for (auto [part, field] : llvm::reverse(llvm::zip(route.parts, fields)))
    rest = foldrOver(v, part, field, rest);
  return rest;
}

// ----- foldMap and traverse -----

/// Joins the results for the fields of a constructor that have elements.
using Combine = const Expr *(*)(const AstBuilder &, const Route &, Locals, ArrayRef<const Expr *>);

const Expr *appended(const AstBuilder &build, const Route &, Locals,
                     ArrayRef<const Expr *> results) {
  return results.empty() ? build.use(Mempty) : joined(build, Mappend, results);
}

/// `liftA2 (\ x y z -> C x field y z) first second <*> third`
const Expr *sequenced(const AstBuilder &build, const Route &route, Locals fields,
                      ArrayRef<const Expr *> actions) {
  llvm::SmallVector<const Pattern *> parameters;
  Exprs arguments;
  for (auto [part, field] : llvm::zip(route.parts, fields)) {
    const Local *argument = part.isNone() ? field : build.newLocal("new#");
    if (!part.isNone())
      parameters.push_back(build.bindPattern(argument));
    arguments.push_back(build.use(argument));
  }
  const Expr *built = build.call(build.use(route.constructor), arguments);
  if (actions.empty())
    return build.call(Pure, built);
  built = build.lambda(parameters, built);
  if (actions.size() == 1)
    return build.call(Fmap, {built, actions[0]});
  const Expr *result = build.call(LiftA2, {built, actions[0], actions[1]});
  for (const Expr *action : actions.drop_front(2))
    result = build.call(Ap, {result, action});
  return result;
}

const Expr *visitCases(const Visitor &v, WiredTerm method, Combine combine, ArrayRef<Route> routes,
                       const Local *value);

const Expr *visit(const Visitor &v, WiredTerm method, Combine combine, const Route &route,
                  const Local *value) {
  const AstBuilder &build = v.build;
  if (route.form == Route::Form::Element)
    return build.call(build.use(v.function), build.use(value));
  if (route.form == Route::Form::Fields)
    return visitCases(v, method, combine, route, value);
  auto body = [&](const Local *x) { return visit(v, method, combine, route.parts[0], x); };
  const Expr *each = route.holdsElements() ? build.use(v.function) : lambda(build, body);
  return build.call(method, {each, build.use(value)});
}

const Expr *visitCases(const Visitor &v, WiredTerm method, Combine combine, ArrayRef<Route> routes,
                       const Local *value) {
  return v.byCases(routes, value, [&](const Route &route, Locals fields) {
    Exprs results;
    for (auto [part, field] : llvm::zip(route.parts, fields))
      if (!part.isNone())
        results.push_back(visit(v, method, combine, part, field));
    return combine(v.build, route, fields, results);
  });
}

void defineVisit(Derivation &d, WiredTerm method, Combine combine, ArrayRef<Route> routes) {
  const AstBuilder &build = d.build;
  Visitor visitor{build};
  const Local *value = build.newLocal("x#");
  d.define(method, build.lambda({build.bindPattern(visitor.function), build.bindPattern(value)},
                                visitCases(visitor, method, combine, routes, value)));
}

} // namespace

void deriveFoldable(Derivation &d) {
  const AstBuilder &build = d.build;
  std::vector<Route> routes = routesOf(d);
  defineVisit(d, FoldMap, appended, routes);
  Visitor visitor{build};
  const Local *rest = build.newLocal("rest#"), *value = build.newLocal("x#");
  const Expr *body = visitor.byCases(routes, value, [&](const Route &route, Locals fields) {
    return foldrFields(visitor, route, fields, build.use(rest));
  });
  d.define(Foldr, build.lambda({build.bindPattern(visitor.function), build.bindPattern(rest),
                                build.bindPattern(value)},
                               body));
}

void deriveTraversable(Derivation &d) { defineVisit(d, Traverse, sequenced, routesOf(d)); }

} // namespace hrc::derive
