#include "elab/output/Patterns.h"
#include "elab/output/Coercions.h"
#include "elab/output/Dictionaries.h"
#include "elab/output/Terms.h"

using hrc::ast::WiredTerm;
using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static bool isCoerced(Facts &facts, const ast::Pattern *pattern) {
  return isa<ast::TypedPattern>(pattern) && facts[pattern].coercion &&
         !isIdentity(*facts[pattern].coercion);
}

const ast::Pattern *withoutAnnotations(Facts &facts, const ast::Pattern *pattern) {
  while (isa<ast::TypedPattern>(pattern) && !isCoerced(facts, pattern))
    pattern = cast<ast::TypedPattern>(pattern)->inner;
  return pattern;
}

bool canFail(const ast::Pattern *pattern) {
  if (const auto *data = dyn_cast<ast::ConPattern>(pattern);
      data && data->constructor->owner->constructors.size() > 1)
    return true;
  return isa<ast::LiteralPattern>(pattern) ||
         (!isa<ast::LazyPattern>(pattern) && llvm::any_of(partsOf(pattern), canFail));
}

static bool needsGuard(Facts &facts, const ast::Pattern *pattern) {
  const Evidence *number = isa<ast::LiteralPattern>(pattern) ? facts[pattern].number : nullptr;
  return isa<ast::ViewPattern>(pattern) || isCoerced(facts, pattern) ||
         (isa<ast::ConPattern>(pattern) && facts[pattern].casts) ||
         (number && number->form != Evidence::Form::Primitive);
}

static bool hasViews(Facts &facts, const ast::Pattern *pattern) {
  return needsGuard(facts, pattern) ||
         llvm::any_of(partsOf(pattern),
                      [&](const ast::Pattern *part) { return hasViews(facts, part); });
}

const fw::Local *writeLocal(ProofWriter &writer, const ast::Local *source) {
  LocalFacts &known = writer.facts[source];
  return known.output = writer.newLocal(source->name, source->span, writer.type(known.type));
}

// ----- Patterns and their guards -----

static const fw::Pattern *writePattern(ProofWriter &writer, const ast::Pattern *source,
                                       Guards &guards);

static const fw::Pattern *writeConstructor(ProofWriter &writer, const ast::ConPattern &source,
                                           Guards &guards);

/// `source <- value`, and then the guards that `source` leaves.
static void addMatch(ProofWriter &writer, const ast::Pattern *source, const fw::Term *value,
                     Guards &guards) {
  Guards inner;
  guards.push_back({writePattern(writer, source, inner), value, {}});
  guards.append(inner);
}

static const fw::Term *equalsNumber(const NodeMaker &at, const ast::LiteralPattern &source,
                                    const fw::Term *value) {
  const PatternFacts &known = at.writer.facts[&source];
  const fw::Term *equal =
      at.instantiate(at.use(WiredTerm::Equal), subjectOf(at.writer, *known.equality));
  return at.apply(equal, {writeEvidence(at, *known.equality), value,
                          writeLiteral(at, source.literal, known.number)});
}

/// A variable, with guards that match it as the pattern would.
static const fw::Pattern *writeAsGuards(ProofWriter &writer, const ast::Pattern *source,
                                        Guards &guards) {
  const NodeMaker at(writer, source->span);
  const fw::Local *local = writer.madeUpLocal(writer.type(writer.facts[source].type));
  if (const auto *view = dyn_cast<ast::ViewPattern>(source)) {
    addMatch(writer, view->inner, at.apply(writeTerm(writer, view->function), at.use(local)),
             guards);
  } else if (const auto *lazy = dyn_cast<ast::LazyPattern>(source)) {
    fw::Binding binding = writeLazyPattern(writer, lazy->inner);
    binding.value = viewedLazily(writer, lazy->inner, at.use(local), binding.type);
    guards.push_back({.bindings = writer.program.copy(llvm::ArrayRef(binding))});
  } else if (const auto *typed = dyn_cast<ast::TypedPattern>(source)) {
    addMatch(writer, typed->inner,
             writeWithLayers(at, *writer.facts[source].coercion, [&] { return at.use(local); }),
             guards);
  } else if (const auto *data = dyn_cast<ast::ConPattern>(source)) {
    const fw::Term *value = at.use(local);
    for (const Link *link : earliestFirst(writer.facts[source].casts))
      value = applyLink(at, value, *link);
    Guards inner;
    guards.push_back({writeConstructor(writer, *data, inner), value, {}});
    guards.append(inner);
  } else if (needsGuard(writer.facts, source)) {
    guards.push_back(
        {nullptr, equalsNumber(at, *cast<ast::LiteralPattern>(source), at.use(local)), {}});
  } else {
    addMatch(writer, source, at.use(local), guards);
  }
  return at.bind(local);
}

static const fw::Pattern *writeDictionaryField(const NodeMaker &at, const Evidence &field) {
  const ast::Constructor *same = at.writer.wired(WiredTerm::Same).constructor;
  return at.bind(bindDictionary(at.writer, field),
                 field.equalities.empty() ? nullptr : at.conPattern(same, {}));
}

static const fw::Pattern *writeConstructor(ProofWriter &writer, const ast::ConPattern &source,
                                           Guards &guards) {
  const NodeMaker at(writer, source.span);
  const ConstructorInfo &info = writer.environment.of(source.constructor);
  PatternFacts &known = writer.facts[&source];
  if (known.isWitness)
    known.output = writer.madeUpLocal(writer.type(known.matched));
  auto *node = at.make<fw::ConPattern>();
  node->constructor = info.declared;
  node->instantiation = writer.map(earliestFirst(known.instantiations),
                                   [&](const Link *link) { return writer.type(link->type); });

  llvm::SmallVector<const fw::TypeVar *, 2> hidden;
  llvm::SmallVector<const fw::Pattern *, 4> fields;
  uint32_t written = 0;
  auto writeUpTo = [&](uint32_t position) {
    for (; written < position; ++written)
      fields.push_back(source.ignoresFields ? at.wildcard()
                                            : writePattern(writer, source.fields[written], guards));
  };
  for (const Link *link : earliestFirst(known.hidden)) {
    if (!link->dictionary) {
      hidden.push_back(writer.exporter.variable(cast<Eigen>(link->type)));
      continue;
    }
    writeUpTo(link->position);
    fields.push_back(writeDictionaryField(at, *link->dictionary));
  }
  writeUpTo(info.fieldCount);
  node->hidden = writer.program.copy(llvm::ArrayRef(hidden));
  node->fields = writer.program.copy(llvm::ArrayRef(fields));
  return known.isWitness ? at.bind(known.output, node) : node;
}

template <typename Node>
static const fw::Pattern *writeAround(const NodeMaker &at, const ast::Pattern *source,
                                      Guards &guards) {
  auto *node = at.make<Node>();
  node->inner = writePattern(at.writer, partsOf(source).front(), guards);
  return node;
}

static const fw::Pattern *writePattern(ProofWriter &writer, const ast::Pattern *source,
                                       Guards &guards) {
  const bool comesAfterGuard =
      !guards.empty() &&
      isa<ast::ConPattern, ast::LiteralPattern, ast::StrictPattern, ast::LazyPattern>(source);
  if (isa<ast::LazyPattern>(source) ? comesAfterGuard || hasViews(writer.facts, source)
                                    : comesAfterGuard || needsGuard(writer.facts, source))
    return writeAsGuards(writer, source, guards);

  const NodeMaker at(writer, source->span);
  switch (source->form) {
  case ast::Pattern::Form::Bind: {
    const auto *bind = cast<ast::BindPattern>(source);
    const fw::Local *local = writeLocal(writer, bind->local);
    return at.bind(local, bind->inner ? writePattern(writer, bind->inner, guards) : nullptr);
  }
  case ast::Pattern::Form::Con:
    return writeConstructor(writer, *cast<ast::ConPattern>(source), guards);
  case ast::Pattern::Form::Literal: {
    auto *node = at.make<fw::LiteralPattern>();
    node->literal =
        *plainLiteral(at, cast<ast::LiteralPattern>(source)->literal, writer.facts[source].number);
    return node;
  }
  case ast::Pattern::Form::Strict:
    return writeAround<fw::StrictPattern>(at, source, guards);
  case ast::Pattern::Form::Lazy:
    return writeAround<fw::LazyPattern>(at, source, guards);
  case ast::Pattern::Form::Typed:
    return writePattern(writer, withoutAnnotations(writer.facts, source), guards);
  case ast::Pattern::Form::Wildcard:
  case ast::Pattern::Form::View:
  case ast::Pattern::Form::Invalid:
    return at.wildcard();
  }
  llvm_unreachable("invalid form");
}

llvm::ArrayRef<const fw::Pattern *>
writePatterns(ProofWriter &writer, llvm::ArrayRef<const ast::Pattern *> sources, Guards &guards) {
  return writer.map(
      sources, [&](const ast::Pattern *source) { return writePattern(writer, source, guards); });
}

// ----- A body behind guards -----

static bool alwaysHolds(ProofWriter &writer, const fw::Guard &guard) {
  if (!guard.value || guard.pattern)
    return !guard.value;
  if (const auto *constant = dyn_cast<fw::ConTerm>(guard.value))
    return constant->constructor ==
           writer.environment.of(writer.wired(WiredTerm::True).constructor).declared;
  const auto *global = dyn_cast<fw::GlobalTerm>(guard.value);
  return global &&
         global->global == &writer.environment.globalOf(writer.wired(WiredTerm::Equal).value);
}

/// The same alternatives with their result in a list, which is empty if none applies.
static const fw::Term *asList(const NodeMaker &at, const fw::GuardedTerm &source,
                              const fw::Type *listType) {
  llvm::SmallVector<fw::GuardedTerm::Alternative> alternatives;
  for (const fw::GuardedTerm::Alternative &each : source.alternatives)
    alternatives.push_back({each.guards, at.list(source.type, each.body)});
  const fw::Guard always{nullptr, at.use(WiredTerm::True), {}};
  alternatives.push_back(
      {at.writer.program.copy(llvm::ArrayRef(always)), at.list(source.type, {})});
  return at.guarded(alternatives, listType);
}

// If the body's own guards fail the next clause must still be tried, and only the outermost guards
// of a clause can see to that.
const fw::Term *behindGuards(const NodeMaker &at, Guards guards, const fw::Term *body,
                             const fw::Type *type) {
  if (guards.empty())
    return body;
  ProofWriter &writer = at.writer;
  const fw::GuardedTerm *own = fw::guardsOf(body);
  if (own && !llvm::all_of(own->alternatives.back().guards,
                           [&](const fw::Guard &each) { return alwaysHolds(writer, each); })) {
    for (; const auto *let = dyn_cast<fw::LetTerm>(body); body = let->body)
      guards.push_back({.bindings = let->bindings});
    if (body == own && own->alternatives.size() == 1) {
      llvm::append_range(guards, own->alternatives.front().guards);
      body = own->alternatives.front().body;
    } else if (body == own) {
      const fw::Local *result = writer.madeUpLocal(type);
      const fw::Type *listType =
          writer.program.app(writer.type(writer.environment.wired.list), type);
      guards.push_back({at.conPattern(writer.wired(WiredTerm::Cons).constructor,
                                      {at.bind(result), at.wildcard()}),
                        asList(at, *own, listType),
                        {}});
      body = at.use(result);
    }
  }
  return at.guarded(fw::GuardedTerm::Alternative{writer.program.copy(llvm::ArrayRef(guards)), body},
                    type);
}

// ----- Lazy patterns with views -----

static llvm::SmallVector<const ast::Local *> localsOf(const ast::Pattern *source) {
  llvm::SmallVector<const ast::Local *> locals;
  forEachLocal(source, [&](const ast::Local *local) { locals.push_back(local); });
  return locals;
}

static const ast::TypeDecl *tupleType(ProofWriter &writer, size_t size) {
  return writer.prover.module.source->wired->tuples[size];
}

static const fw::Type *pairType(ProofWriter &writer, const fw::Type *first,
                                const fw::Type *second) {
  const fw::Type *pair = writer.type(writer.environment.of(tupleType(writer, 2)));
  return writer.program.app(writer.program.app(pair, first), second);
}

// The tuple is nested pairs that end in `()`, since a pattern may have any number of variables.
fw::Binding writeLazyPattern(ProofWriter &writer, const ast::Pattern *source) {
  Guards none;
  if (!hasViews(writer.facts, source))
    return {writePattern(writer, source, none), writer.type(writer.facts[source].type)};
  const NodeMaker at(writer, source->span);
  fw::Binding binding{at.wildcard(), writer.type(writer.environment.wired.unit)};
  const auto locals = localsOf(source);
  for (const ast::Local *each : llvm::reverse(locals)) {
    const fw::Local *local = writeLocal(writer, each);
    binding = {at.conPattern(tupleType(writer, 2)->constructors.front(),
                             {at.bind(local), binding.pattern}),
               pairType(writer, local->type, binding.type)};
  }
  if (isa<ast::StrictPattern>(source)) {
    auto *strict = at.make<fw::StrictPattern>();
    strict->inner = std::exchange(binding.pattern, strict);
  }
  return binding;
}

const fw::Term *viewedLazily(ProofWriter &writer, const ast::Pattern *source, const fw::Term *value,
                             const fw::Type *type) {
  if (!hasViews(writer.facts, source))
    return value;
  const NodeMaker at(writer, source->span);
  const auto locals = localsOf(source);
  const auto outer =
      writer.map(locals, [&](const ast::Local *each) { return writer.facts[each].output; });
  Guards guards;
  const fw::Pattern *pattern = writePattern(writer, source, guards);

  const fw::Term *tuple = at.use(tupleType(writer, 0)->constructors.front());
  const fw::Type *rest = writer.type(writer.environment.wired.unit);
  for (auto [each, original] : llvm::reverse(llvm::zip(locals, outer))) {
    const fw::Local *local = std::exchange(writer.facts[each].output, original);
    const fw::Term *pair = at.instantiate(
        at.instantiate(at.use(tupleType(writer, 2)->constructors.front()), local->type), rest);
    tuple = at.apply(pair, {at.use(local), tuple});
    rest = pairType(writer, local->type, rest);
  }
  return at.match(value, pattern, behindGuards(at, guards, tuple, type), type);
}

} // namespace hrc::elab
