#include "elab/output/Coercions.h"
#include "elab/output/Dictionaries.h"

namespace hrc::elab {

// An equation such as `g a = h b` teaches the proof checker nothing, but the same match teaches it
// `p = h b` where the scrutinee's type has a variable for `g a`:
//
//   (\\ p . \ (s :: Same p (h b)) (x :: F p) . case s of Same -> x) @(g a) scrutinee term
const fw::Term *writeCast(const NodeMaker &user, const Link &link, const fw::Term *term) {
  const NodeMaker at(user.writer, user.span);
  const Cast &step = *link.cast;
  ProofWriter &writer = at.writer;
  Store &store = writer.prover.store;
  const WholeEquation &equation = *step.equation;
  const Eigen *variable = store.eigen("p", store.star(), 0, Eigen::Source::Forall);
  auto motiveAt = [&](const Type *type) { return writer.type(store.apply(link.type, type)); };
  const fw::Local *scrutinee =
      writer.madeUpLocal(writer.type(store.apply(equation.family, variable)));
  const fw::Local *value =
      writer.madeUpLocal(motiveAt(step.isTowardsIndex ? variable : equation.index));

  const PatternFacts &known = writer.facts[equation.pattern];
  llvm::SmallVector<const fw::TypeVar *> hidden;
  for (const Link *link : earliestFirst(known.hidden))
    if (const auto *original = llvm::dyn_cast<Eigen>(link->type); original && !link->dictionary)
      hidden.push_back(writer.exporter.variable(
          store.eigen(original->name, original->kind, 0, original->source)));
  auto *pattern = at.make<fw::ConPattern>();
  pattern->constructor = writer.environment.of(equation.pattern->constructor).declared;
  pattern->hidden = writer.program.copy(llvm::ArrayRef(hidden));
  pattern->fields = writer.program.copy(llvm::ArrayRef(
      llvm::SmallVector<const fw::Pattern *>(pattern->constructor->arity, at.wildcard())));

  const fw::Term *body = at.match(at.use(scrutinee), pattern, at.use(value),
                                  motiveAt(step.isTowardsIndex ? equation.index : variable));
  const fw::Term *lemma = at.typeLambda(writer.exporter.variable(variable),
                                        at.lambda(scrutinee, at.lambda(value, body)));
  return at.apply(at.instantiate(lemma, equation.actual), {at.use(known.output), term});
}

static bool hasLink(const Coercion &coercion, llvm::function_ref<bool(const Link &)> counts) {
  for (const Link *links : {coercion.abstractions, coercion.instantiations})
    for (; links; links = links->earlier)
      if (counts(*links))
        return true;
  return coercion.eta &&
         (hasLink(coercion.eta->argument, counts) || hasLink(coercion.eta->result, counts));
}

/// Whether the expansion has a link that counts, at any depth.
static bool does(const Eta &eta, llvm::function_ref<bool(const Link &)> counts) {
  return hasLink(eta.argument, counts) || hasLink(eta.result, counts);
}

bool isIdentity(const Coercion &coercion) {
  return !hasLink(coercion, [](const Link &) { return true; });
}

const fw::Term *writeWithLayers(const NodeMaker &at, const Coercion &coercion,
                                llvm::function_ref<const fw::Term *()> write) {
  nameBinders(at.writer, coercion.abstractions);
  const fw::Term *inner = writeCoerced(at, coercion, [&] {
    const fw::Term *result = write();
    for (const Link *link : earliestFirst(coercion.instantiations))
      result = applyLink(at, result, *link);
    return result;
  });
  return underBinders(at, coercion.abstractions, inner);
}

const fw::Term *writeCoerced(const NodeMaker &user, const Coercion &coercion,
                             llvm::function_ref<const fw::Term *()> write) {
  const NodeMaker at(user.writer, user.span);
  const Eta *eta = coercion.eta;
  if (!eta || !does(*eta, [](const Link &) { return true; }))
    return write();
  auto *lambda = at.make<fw::LambdaTerm>();
  lambda->local = at.writer.madeUpLocal(at.writer.type(eta->parameter));
  lambda->isErased = !does(*eta, [](const Link &link) { return link.dictionary || link.cast; });
  lambda->body = writeWithLayers(at, eta->result, [&] {
    const fw::Term *function = write();
    return at.apply(function,
                    writeWithLayers(at, eta->argument, [&] { return at.use(lambda->local); }));
  });
  return lambda;
}

} // namespace hrc::elab
