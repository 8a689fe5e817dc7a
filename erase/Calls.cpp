// A copy for some dictionaries has no parameters for them. If it then has none at all it is a
// constant, which is shared where the source computes it at each use. That saves time, but a list
// could stay alive whole. So a value that may be large keeps one parameter, which is `()`.
#include "erase/Calls.h"

#include "erase/Erasure.h"
#include "erase/Terms.h"
#include "erase/structural/Overloading.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Diagnostics.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

/// Aliases may form a cycle.
constexpr unsigned MaxAliases = 24;

/// The call that a term is, if that is a global applied to closed dictionaries alone.
std::optional<Call> aliasIn(Erasure &erasure, const fw::Term *term, Knowledge known) {
  Application call(term);
  const auto *use = dyn_cast<fw::GlobalTerm>(call.head);
  if (!use || !locatedFunction(*use->global).empty())
    return std::nullopt;
  DictionaryList dictionaries = erasure.dictionaries.evaluateAll(call.arguments, known);
  if (is_contained(dictionaries, nullptr))
    return std::nullopt;
  return Call{use->global, {erasure.typesFor(*use->global, call.types, known), dictionaries}};
}

/// Whether a program can do without a global of this name.
bool isTransparent(const Library &library, const fw::Global &global) {
  return (global.module->isLibrary || global.role != Role::Ordinary) &&
         !library.fusedFormOf(global);
}

std::optional<Call> unfoldOnce(Erasure &erasure, const Call &call) {
  const fw::Global &global = *call.global;
  if (global.implementation != Implementation::Defined)
    return std::nullopt;
  const fw::Term *definition = erasure.definitionOf(global);
  Abstraction function(definition);
  ArrayRef<const Dictionary *> given = call.known.dictionaries;
  size_t arity = function.parameters.size();
  if (given.size() < arity || is_contained(given.take_front(arity), nullptr))
    return std::nullopt;

  std::optional<Call> next;
  if (std::optional<size_t> field = selectedField(definition))
    next = aliasIn(erasure, Application(given[0]->construction).arguments[*field], given[0]->known);
  else if (isTransparent(erasure.library, global))
    next = aliasIn(erasure, function.body,
                   erasure.knowledgeOf(global, {erasure.typeKeyOf(global, call.known.types),
                                                call.known.dictionaries}));
  if (next)
    append_range(next->known.dictionaries, given.drop_front(arity));
  return next;
}

enum class Sharing : uint8_t {
  Always,
  IfRecursive, ///< The optimiser finds that out: see core::Trait::Overloaded.
  Never,
};

/// Whether to share the copy of a global that is left without parameters.
Sharing sharingOf(Erasure &erasure, const fw::Global &global, const Key &key) {
  size_t count = key.dictionaries.size();
  if (count == 0 || global.role != Role::Ordinary || is_contained(key.dictionaries, nullptr) ||
      Abstraction(erasure.definitionOf(global)).parameters.size() > count)
    return Sharing::Always;
  const fw::Type *type = global.type;
  for (; count > 0 && erasure.types.spineOf(type).head->form == fw::Type::Form::Arrow; --count)
    type = erasure.types.spineOf(type).head->right;
  Spine value = erasure.types.representationOf(type);
  if (value.isWired(wired::ST) || (value.head->var && !value.arguments.empty()))
    return Sharing::Never;
  return value.isData() && !erasure.library.isTable(value.decl()) ? Sharing::IfRecursive
                                                                  : Sharing::Always;
}

Expr *codeOf(Erasure &erasure, const fw::Global &global, const Key &key) {
  if (global.implementation == Implementation::Defined) {
    Expr *code = eraseTerm(erasure, erasure.definitionOf(global), erasure.knowledgeOf(global, key));
    return sharingOf(erasure, global, key) == Sharing::Always
               ? code
               : erasure.build.lambda(erasure.build.var("unit"), code);
  }
  static constexpr DiagnosticKind Reached{
      "postulate-reached", "the program can reach `{0}`, a `primitive` that has no code",
      Severity::Warning};
  erasure.diagnostics.report(global.span, Reached, global.name);
  return erasure.build.fail(erasure.positionOf(global.span) + "`" + global.name.str() +
                            "` is a `primitive`: it has a type and no code");
}

/// As much of what the call knows as the bounds allow a copy for.
Key keyOf(Erasure &erasure, const Call &call) {
  const fw::Global &global = *call.global;
  if (global.implementation != Implementation::Defined)
    return {};
  Key key{erasure.typeKeyOf(global, call.known.types),
          fixable(call.known.dictionaries,
                  Abstraction(erasure.definitionOf(global)).parameters.size())};
  if (erasure.copies.allows(*global.module, &global, key))
    return key;
  key.dictionaries.clear();
  if (!erasure.needs.hasMeaning(global))
    key.types.assign(key.types.size(), erasure.types.unknown());
  return key;
}

Var *copyOf(Erasure &erasure, const fw::Global &global, const Key &key) {
  Var *copy =
      erasure.copies.request(&global, global.module->name + "." + global.name, key,
                             [&erasure, &global, key] { return codeOf(erasure, global, key); });
  copy->trait = sharingOf(erasure, global, key) == Sharing::IfRecursive
                    ? Trait::Overloaded
                    : erasure.library.traitOf(global);
  const fw::Global *form = erasure.library.fusedFormOf(global);
  if (form && !copy->fused && erasure.options.withFusion)
    copy->fused = copyOf(erasure, *form, {{}, key.dictionaries});
  return copy;
}

/// The code for all arguments but the fixed dictionaries.
SmallVector<Expr *> remaining(Erasure &erasure, const DictionaryList &dictionaries,
                              const DictionaryList &fixed, Operands operands) {
  SmallVector<Expr *> all;
  for (auto [index, dictionary] : enumerate(dictionaries))
    if (!dictionary)
      all.push_back(operands.consume_front());
    else if (index >= fixed.size())
      all.push_back(erasure.dictionaries.materialise(dictionary));
  append_range(all, operands);
  return all;
}

} // namespace

Call resolve(Erasure &erasure, Call call) {
  for (unsigned steps = 0; steps < MaxAliases; ++steps) {
    std::optional<Call> next = unfoldOnce(erasure, call);
    if (!next)
      break;
    call = std::move(*next);
  }
  return call;
}

DictionaryList fixable(DictionaryList dictionaries, size_t parameterCount) {
  while (dictionaries.size() > parameterCount || (!dictionaries.empty() && !dictionaries.back()))
    dictionaries.pop_back();
  return dictionaries;
}

Expr *applyToRest(Erasure &erasure, Expr *function, const DictionaryList &dictionaries,
                  const DictionaryList &fixed, Operands operands) {
  return applyTo(erasure, function, remaining(erasure, dictionaries, fixed, operands));
}

Expr *eraseCall(Erasure &erasure, const Call &call, Operands operands) {
  const fw::Global &global = *call.global;
  const DictionaryList &dictionaries = call.known.dictionaries;
  if (StringRef operation = overloadedOperation(global); !operation.empty())
    return callOverloaded(erasure, operation,
                          call.known.types.empty() ? erasure.types.unknown() : call.known.types[0],
                          remaining(erasure, dictionaries, {}, operands));
  if (global.implementation == Implementation::Builtin ||
      global.implementation == Implementation::Foreign)
    return callGlobal(erasure, global, {}, remaining(erasure, dictionaries, {}, operands));

  Key key = keyOf(erasure, call);
  SmallVector<Expr *> arguments = remaining(erasure, dictionaries, key.dictionaries, operands);
  if (sharingOf(erasure, global, key) != Sharing::Always)
    arguments.insert(arguments.begin(), erasure.build.ret(erasure.unit()));
  return applyTo(erasure, erasure.build.eval(copyOf(erasure, global, key)), arguments);
}

Var *Erasure::instanceOf(const fw::Global &global, TypeArguments arguments) {
  return copyOf(*this, global, keyOf(*this, {&global, {TypeList(arguments)}}));
}

} // namespace hrc::erase
