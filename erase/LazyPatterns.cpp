// Compiles the patterns of `let` and `~`, which match only when one of their variables is needed.
//
// One thunk matches the pattern and packs the variables in a tuple, and each variable is a thunk
// that selects from it. The collector can do such a selection early, so a variable that is still
// unevaluated does not keep the others alive.
#include "erase/Patterns.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

constexpr size_t LargestTuple = 7;

/// The variables of a pattern, from left to right.
void collectVariables(const fw::Pattern *pattern, SmallVectorImpl<const fw::Local *> &found) {
  if (const auto *bind = dyn_cast<fw::BindPattern>(pattern)) {
    found.push_back(bind->local);
    if (bind->inner)
      collectVariables(bind->inner, found);
  } else if (const auto *con = dyn_cast<fw::ConPattern>(pattern)) {
    for (const fw::Pattern *field : con->fields)
      collectVariables(field, found);
  } else if (const auto *strict = dyn_cast<fw::StrictPattern>(pattern)) {
    collectVariables(strict->inner, found);
  } else if (const auto *lazy = dyn_cast<fw::LazyPattern>(pattern)) {
    collectVariables(lazy->inner, found);
  }
}

/// Matches the pattern and runs `body`. Its variables then get back the meaning they had before.
Expr *matchAside(LocalScope &scope, const fw::Pattern *pattern, Atom subject,
                 function_ref<Expr *()> body) {
  SmallVector<const fw::Local *> variables;
  collectVariables(pattern, variables);
  SmallVector<Atom> outer;
  for (const fw::Local *variable : variables)
    outer.push_back(scope.locals.lookup(variable));

  Expr *match = scope.withFailure(pattern->span, [&](Var *orElse) {
    return compileMatch(scope, scope.erasure.build.eval(subject), Arm{pattern}, orElse,
                        [&](size_t, Var *) { return body(); });
  });
  for (auto [variable, atom] : zip(variables, outer))
    scope.locals[variable] = atom;
  return match;
}

/// Cuts variables into at most as many groups as a tuple has parts.
SmallVector<ArrayRef<const fw::Local *>> groupsOf(ArrayRef<const fw::Local *> variables) {
  size_t size = divideCeil(variables.size(), LargestTuple);
  SmallVector<ArrayRef<const fw::Local *>> groups;
  for (size_t start = 0; start < variables.size(); start += size)
    groups.push_back(variables.drop_front(start).take_front(size));
  return groups;
}

/// The values of the variables, in a tree of tuples.
Expr *pack(LocalScope &scope, ArrayRef<const fw::Local *> variables) {
  Builder &build = scope.erasure.build;
  if (variables.size() == 1)
    return build.eval(scope.locals.at(variables.front()));
  Block block(build.program);
  SmallVector<Atom> parts;
  for (auto group : groupsOf(variables))
    parts.push_back(block.delay(pack(scope, group)));
  return block.finish(build.construct(scope.erasure.tuple(parts.size()), parts));
}

/// Defines the variables by selection from what `pack` made of them.
void unpack(LocalScope &scope, ArrayRef<const fw::Local *> variables, Expr *packed,
            std::vector<Binding> &bindings) {
  if (variables.size() == 1) {
    bindings.push_back({scope.locals.at(variables.front()).var(), packed});
    return;
  }
  Builder &build = scope.erasure.build;
  Var *whole = build.var("matched");
  bindings.push_back({whole, packed});
  auto groups = groupsOf(variables);
  const Constructor *tuple = scope.erasure.tuple(groups.size());
  for (auto [index, group] : enumerate(groups)) {
    Vars parts = build.fieldVars(tuple);
    Block block(build.program);
    Alt only{tuple, 0, parts, build.eval(parts[index])};
    unpack(scope, group, block.finish(build.caseOf(block.force(whole), only)), bindings);
  }
}

/// Whether it is one small constructor over variables, so that each of them can match for itself.
bool isFlat(const fw::Pattern *pattern) {
  const auto *con = dyn_cast<fw::ConPattern>(pattern);
  return con && con->fields.size() <= LargestTuple &&
         all_of(con->fields, [](const fw::Pattern *field) {
           const auto *bind = dyn_cast<fw::BindPattern>(field);
           return bind ? !bind->inner : isa<fw::WildcardPattern>(field);
         });
}

} // namespace

void declareVariables(LocalScope &scope, const fw::Pattern *pattern) {
  SmallVector<const fw::Local *> variables;
  collectVariables(pattern, variables);
  for (const fw::Local *variable : variables)
    scope.locals[variable] = scope.erasure.build.var(variable->name);
}

void bindLazily(LocalScope &scope, const fw::Pattern *pattern, Atom subject,
                std::vector<Binding> &bindings) {
  SmallVector<const fw::Local *> variables;
  collectVariables(pattern, variables);
  auto bindTogether = [&](ArrayRef<const fw::Local *> group) {
    Expr *packed = matchAside(scope, pattern, subject, [&] { return pack(scope, group); });
    unpack(scope, group, packed, bindings);
  };
  if (isFlat(pattern))
    for_each(variables, bindTogether);
  else if (!variables.empty())
    bindTogether(variables);
}

Expr *checkMatch(LocalScope &scope, const fw::Pattern *pattern, Atom subject) {
  Erasure &erasure = scope.erasure;
  return matchAside(scope, pattern, subject, [&] { return erasure.build.ret(erasure.unit()); });
}

} // namespace hrc::erase
