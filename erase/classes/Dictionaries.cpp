// An instance is unfolded only as far as its constructor. A field is looked at when it is selected,
// so a method that nothing uses is never elaborated, and a cycle through a default does no harm.
#include "erase/classes/Dictionaries.h"

#include "erase/Erasure.h"
#include "erase/Terms.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

unsigned depthOf(ArrayRef<const Dictionary *> dictionaries) {
  unsigned depth = 0;
  for (const Dictionary *dictionary : dictionaries)
    depth = std::max(depth, dictionary ? dictionary->depth : 0);
  return depth;
}

/// The pattern of a match that has only one, if that is of a constructor.
static const fw::ConPattern *onlyPatternOf(const fw::MatchTerm *match) {
  return match && match->scrutinees.size() == 1 && match->clauses.size() == 1
             ? dyn_cast<fw::ConPattern>(match->clauses.front().patterns.front())
             : nullptr;
}

std::optional<size_t> selectedField(const fw::Term *definition) {
  auto variableOf = [](const fw::Term *term) -> const fw::Local * {
    Application use(term);
    const auto *local = dyn_cast<fw::LocalTerm>(use.head);
    return local && use.arguments.empty() ? local->local : nullptr;
  };
  Abstraction function(definition);
  const auto *match = dyn_cast<fw::MatchTerm>(function.body);
  const fw::ConPattern *pattern = onlyPatternOf(match);
  if (!pattern || !pattern->constructor->owner->isClass || function.parameters.size() != 1 ||
      variableOf(match->scrutinees.front()) != function.parameters.front())
    return std::nullopt;
  const fw::Local *result = variableOf(match->clauses.front().body);
  for (auto [index, field] : enumerate(pattern->fields))
    if (result && plainVariableOf(field) == result)
      return index;
  return std::nullopt;
}

//===-- At compile time ----------------------------------------------------------------------===//

const Dictionary *Dictionaries::evaluate(const fw::Term *term, Knowledge &known) {
  Application call(term);
  const auto *use = dyn_cast<fw::GlobalTerm>(call.head);
  const auto *con = dyn_cast<fw::ConTerm>(call.head);
  if ((use && (use->global->role == Role::Superclass || constraintOf(*use->global))) ||
      (con && mayHoldEvidence(con->constructor->owner))) {
    DictionaryList arguments;
    for (const fw::Term *argument : call.arguments)
      if (!arguments.emplace_back(evaluate(argument, known)))
        return nullptr;
    return use ? apply(*use->global, {erasure.typesFor(*use->global, call.types, known), arguments})
               : tuple(con->constructor, arguments);
  }
  if (!call.arguments.empty())
    return nullptr;
  if (const auto *local = dyn_cast<fw::LocalTerm>(call.head))
    return known.dictionaries.lookup(local->local);
  if (const auto *let = dyn_cast<fw::LetTerm>(call.head))
    return fw::isConstraint(let->type) && bind(let->bindings, known) ? evaluate(let->body, known)
                                                                     : nullptr;
  const auto *match = dyn_cast<fw::MatchTerm>(call.head);
  const fw::Term *body = match ? project(match, known) : nullptr;
  return body ? evaluate(body, known) : nullptr;
}

DictionaryList Dictionaries::evaluateAll(ArrayRef<const fw::Term *> terms, Knowledge &known) {
  DictionaryList dictionaries;
  for (const fw::Term *term : terms)
    dictionaries.push_back(evaluate(term, known));
  return dictionaries;
}

const Dictionary *Dictionaries::apply(const fw::Global &global, const Key &arguments) {
  if (global.implementation != Implementation::Defined ||
      depthOf(arguments.dictionaries) >= MaxDepth)
    return nullptr;
  Key key{erasure.typeKeyOf(global, arguments.types), arguments.dictionaries};
  // While it is under way the result is null, which is right for one that depends on itself.
  auto [entry, isNew] = results.try_emplace({&global, key});
  if (isNew) {
    const Dictionary *written = erasure.instances.insteadOf(global, key.types);
    entry->second = written ? written : unfold(global, key);
  }
  return entry->second;
}

const Dictionary *Dictionaries::unfold(const fw::Global &global, const Key &key) {
  Abstraction function(erasure.definitionOf(global));
  if (function.parameters.size() != key.dictionaries.size())
    return nullptr;
  Knowledge known = erasure.knowledgeOf(global, key);
  const fw::Term *body = function.body;
  for (; isa<fw::LetTerm>(body); body = cast<fw::LetTerm>(body)->body)
    if (!bind(cast<fw::LetTerm>(body)->bindings, known))
      return nullptr;

  Application call(body);
  const auto *con = dyn_cast<fw::ConTerm>(call.head);
  if (!con || !con->constructor->owner->isClass)
    return evaluate(body, known);
  if (call.arguments.size() != con->constructor->arity)
    return nullptr;
  return &all.emplace_back(con->constructor, &global, key, body, std::move(known),
                           depthOf(key.dictionaries) + 1);
}

const Dictionary *Dictionaries::tuple(const fw::Constructor *constructor,
                                      const DictionaryList &parts) {
  if (parts.size() != constructor->arity || depthOf(parts) >= MaxDepth)
    return nullptr;
  Key key{{}, parts};
  const Dictionary *&result = results[{constructor, key}];
  if (!result)
    result = &all.emplace_back(
        Dictionary{.constructor = constructor, .key = key, .depth = depthOf(parts) + 1});
  return result;
}

const Dictionary *Dictionaries::partOf(const Dictionary *dictionary, size_t field) {
  if (!dictionary->instance)
    return dictionary->key.dictionaries[field];
  Knowledge known = dictionary->known;
  return evaluate(Application(dictionary->construction).arguments[field], known);
}

bool Dictionaries::bind(ArrayRef<fw::Binding> bindings, Knowledge &known) {
  SmallVector<std::pair<const fw::Local *, const fw::Term *>> pending;
  for (const fw::Binding &binding : bindings) {
    const fw::Local *local = plainVariableOf(binding.pattern);
    if (!local || !fw::isConstraint(binding.type))
      continue;
    known.dictionaries.erase(local); // it may be there from another copy of a local function
    pending.emplace_back(local, binding.value);
  }
  bool areAllDictionaries = pending.size() == bindings.size();
  // They come in any order.
  for (size_t before = 0; pending.size() != before;) {
    before = pending.size();
    erase_if(pending, [&](auto binding) {
      const Dictionary *dictionary = evaluate(binding.second, known);
      return (known.dictionaries[binding.first] = dictionary) != nullptr;
    });
  }
  return areAllDictionaries && pending.empty();
}

const fw::Term *Dictionaries::project(const fw::MatchTerm *match, Knowledge &known) {
  const fw::ConPattern *pattern = onlyPatternOf(match);
  const fw::TypeDecl *decl = pattern ? pattern->constructor->owner : nullptr;
  if (!decl || pattern->fields.empty() || !(decl->isClass || mayHoldEvidence(decl)))
    return nullptr;
  for (const fw::Pattern *field : pattern->fields)
    known.dictionaries.erase(plainVariableOf(field));
  const Dictionary *whole = evaluate(match->scrutinees.front(), known);
  if (!whole)
    return nullptr;
  for (auto [index, field] : enumerate(pattern->fields)) {
    if (isa<fw::WildcardPattern>(field))
      continue;
    const fw::Local *local = plainVariableOf(field);
    const Dictionary *part = local ? partOf(whole, index) : nullptr;
    if (!part)
      return nullptr;
    known.dictionaries[local] = part;
  }
  return match->clauses.front().body;
}

//===-- At run time --------------------------------------------------------------------------===//

core::Expr *Dictionaries::materialise(const Dictionary *dictionary) {
  if (const fw::Global *instance = dictionary->instance) {
    auto makeCode = [this, dictionary] {
      return eraseTerm(erasure, dictionary->construction, dictionary->known);
    };
    return erasure.build.eval(erasure.copies.request(dictionary->construction,
                                                     instance->module->name + "." + instance->name,
                                                     dictionary->key, makeCode));
  }
  core::Block block(erasure.build.program);
  SmallVector<core::Atom> parts;
  for (const Dictionary *part : dictionary->key.dictionaries)
    parts.push_back(block.delay(materialise(part)));
  return block.finish(
      erasure.build.construct(erasure.constructorOf(dictionary->constructor), parts));
}

void Dictionaries::select(const fw::Constructor *constructor, size_t field) {
  if (selected.insert({constructor, field}).second)
    erasure.copies.revise();
}

bool Dictionaries::isSelected(const fw::Constructor *constructor, size_t field) {
  if (selected.contains({constructor, field}))
    return true;
  erasure.copies.markProvisional();
  return false;
}

} // namespace hrc::erase
