#include "elab/output/Dictionaries.h"
#include "elab/output/Coercions.h"
#include "frontend/source/Diagnostics.h"

using hrc::ast::WiredTerm;
using llvm::cast, llvm::dyn_cast;

namespace hrc::elab {

static constexpr DiagnosticKind IntegerWraps{
    "integer-wraps", "this number does not fit the 64 bits of `Int`, and wraps around to {0}",
    Severity::Warning};

const Type *subjectOf(ProofWriter &writer, const Evidence &evidence) {
  return cast<App>(writer.prover.store.reduce(evidence.constraint))->argument;
}

static const ast::Constructor *tupleOf(ProofWriter &writer, size_t size) {
  return writer.prover.module.source->wired->tuples[size]->constructors.front();
}

// ----- Evidence -----

/// The `TypeRep` of a data type or an arrow. `parts` are for the arguments of kind `*` inside it.
static const fw::Term *representation(const NodeMaker &at, const ast::Class &typeable,
                                      const Type *type, llvm::ArrayRef<const Evidence *> &parts) {
  ProofWriter &writer = at.writer;
  Store &store = writer.prover.store;
  const ast::Value *method = typeable.methods.front().selector;
  const auto *con = dyn_cast<Con>(type->head());
  const auto kinds =
      con ? parametersOf(con->decl->kind) : llvm::SmallVector<const Kind *, 4>(2, store.star());
  llvm::SmallVector<const fw::Term *> arguments;
  for (auto [argument, kind] : llvm::zip(partsOf(type), kinds))
    arguments.push_back(kind->isStar()
                            ? at.apply(at.instantiate(at.use(method), argument),
                                       writeEvidence(at, *parts.consume_front()))
                            : representation(at, typeable,
                                             store.reduce(store.resolve(store.reduce(argument))),
                                             parts));
  const Type *result = cast<Arrow>(cast<Binder>(writer.environment.of(method))->body)->to;
  return at.apply(at.use(WiredTerm::TypeNamed), {at.string(con ? con->decl->module->name : ""),
                                                 at.string(con ? con->decl->name : "->"),
                                                 at.list(writer.type(result), arguments)});
}

static const fw::Term *writeTypeable(const NodeMaker &at, const Evidence &evidence) {
  const ast::TypeDecl *decl = (*at.writer.prover.module.source->wired)[ast::WiredType::Typeable];
  llvm::ArrayRef<const Evidence *> parts = evidence.parts;
  return at.apply(at.instantiate(at.use(decl->constructors.front()), evidence.types),
                  representation(at, *decl->asClass, evidence.types.front(), parts));
}

static const fw::Term *writeCoercible(const NodeMaker &at, const Evidence &evidence) {
  ProofWriter &writer = at.writer;
  const ast::TypeDecl *decl = (*writer.prover.module.source->wired)[ast::WiredType::Coercible];
  const fw::Local *value = writer.madeUpLocal(writer.type(evidence.types[0]));
  const fw::Term *result = at.use(value);
  if (evidence.form != Evidence::Form::Identity) {
    const Evidence &rest = *evidence.parts.front();
    const TypeList sides = argumentsOf(rest.constraint);
    const Type *wrapper = evidence.types[evidence.form == Evidence::Form::Wrap ? 1 : 0];
    const ast::Constructor *constructor = cast<Con>(wrapper->head())->source->constructors.front();
    if (evidence.form == Evidence::Form::Unwrap)
      result = at.field(result, constructor, 0, writer.type(sides[0]));
    result = at.apply(at.instantiate(at.use(decl->asClass->methods.front().selector), sides),
                      {writeEvidence(at, rest), result});
    if (evidence.form == Evidence::Form::Wrap) {
      const fw::Term *wrap = at.use(constructor);
      for (const int argument : writer.environment.of(constructor).determinedBy)
        wrap = at.instantiate(wrap, argumentsOf(wrapper)[argument]);
      result = at.apply(wrap, result);
    }
  }
  return at.apply(at.instantiate(at.use(decl->constructors.front()), evidence.types),
                  at.lambda(value, result));
}

static const fw::Term *applyToParts(const NodeMaker &at, const fw::Term *head,
                                    const Evidence &evidence) {
  head = at.instantiate(head, evidence.types);
  for (const Evidence *part : evidence.parts)
    head = at.apply(head, writeEvidence(at, *part));
  return head;
}

static const fw::Term *construct(const NodeMaker &at, const Evidence &evidence) {
  ProofWriter &writer = at.writer;
  switch (evidence.form) {
  case Evidence::Form::Parameter:
    return at.use(evidence.output);
  case Evidence::Form::Same: {
    const Evidence &other = *evidence.parts.front();
    return other.isRecursive ? at.use(other.output) : writeEvidence(at, other);
  }
  case Evidence::Form::Applied:
    if (evidence.value->instance &&
        evidence.value->instance->overlap == ast::Instance::Overlap::Structural)
      writer.structuralUses.push_back({&evidence, at.span});
    return applyToParts(at, at.use(evidence.value), evidence);
  case Evidence::Form::Tuple:
    return applyToParts(at, at.use(tupleOf(writer, evidence.types.size())), evidence);
  case Evidence::Form::Part:
    return at.field(writeEvidence(at, *evidence.parts.front()),
                    tupleOf(writer, evidence.types.size()), evidence.index,
                    writer.type(evidence.constraint));
  case Evidence::Form::Equality:
    return at.instantiate(at.use(WiredTerm::Same), evidence.types);
  case Evidence::Form::Typeable:
    return writeTypeable(at, evidence);
  case Evidence::Form::Identity:
  case Evidence::Form::Unwrap:
  case Evidence::Form::Wrap:
    return writeCoercible(at, evidence);
  case Evidence::Form::Open:
  case Evidence::Form::Primitive:
    break;
  }
  llvm_unreachable("there is no dictionary to write");
}

static const fw::Term *withLet(const NodeMaker &at, llvm::ArrayRef<fw::Binding> bindings,
                               const fw::Term *body, const Evidence &evidence) {
  auto *let = at.make<fw::LetTerm>();
  let->bindings = at.writer.program.copy(bindings);
  let->body = body;
  let->type = at.writer.type(evidence.constraint);
  return let;
}

static fw::Binding bindEvidence(const NodeMaker &at, const Evidence &evidence);

/// Binds the parts that are used twice, around the dictionary that uses them.
static const fw::Term *constructSharing(const NodeMaker &at, const Evidence &evidence) {
  llvm::SmallVector<fw::Binding, 1> shared;
  for (auto [index, part] : llvm::enumerate(evidence.parts))
    if (evidence.form != Evidence::Form::Same && part->isShared &&
        !llvm::is_contained(evidence.parts.take_front(index), part))
      shared.push_back(bindEvidence(at, *part));
  const fw::Term *body = construct(at, evidence);
  return shared.empty() ? body : withLet(at, shared, body, evidence);
}

static fw::Binding bindEvidence(const NodeMaker &at, const Evidence &evidence) {
  const fw::Local *local = bindDictionary(at.writer, evidence);
  return {at.bind(local), local->type, constructSharing(at, evidence)};
}

const fw::Term *writeEvidence(const NodeMaker &user, const Evidence &evidence) {
  const NodeMaker at(user.writer, user.span);
  if (evidence.isShared)
    return at.use(evidence.output);
  if (!evidence.isRecursive)
    return constructSharing(at, evidence);
  const fw::Binding self = bindEvidence(at, evidence);
  return withLet(at, self, at.use(evidence.output), evidence);
}

// ----- Binders -----

const fw::Local *bindDictionary(ProofWriter &writer, const Evidence &parameter) {
  const Name name = writer.program.copy("d" + std::to_string(writer.dictionaries++) + "#");
  return parameter.output = writer.newLocal(name, {}, writer.type(parameter.constraint));
}

// Variables are named from the outside in.
void nameBinders(ProofWriter &writer, const Link *abstractions) {
  for (const Link *link : earliestFirst(abstractions)) {
    if (link->dictionary)
      bindDictionary(writer, *link->dictionary);
    else
      writer.exporter.variable(cast<Eigen>(link->type));
  }
}

const fw::Term *underBinder(const NodeMaker &at, const Link &binder, const fw::Term *body) {
  ProofWriter &writer = at.writer;
  if (!binder.dictionary)
    return at.typeLambda(writer.exporter.variable(cast<Eigen>(binder.type)), body);
  // The proof checker learns an equality from a match on it.
  const NodeMaker quiet(writer, at.span);
  for (const Evidence *equality : llvm::reverse(binder.dictionary->equalities))
    body = quiet.match(writeEvidence(at, *equality),
                       quiet.conPattern(writer.wired(WiredTerm::Same).constructor, {}), body,
                       writer.type(binder.dictionary->scopeType));
  return at.lambda(binder.dictionary->output, body);
}

const fw::Term *underBinders(const NodeMaker &at, const Link *abstractions, const fw::Term *body) {
  for (const Link *link = abstractions; link; link = link->earlier)
    body = underBinder(at, *link, body);
  return body;
}

const fw::Term *applyLink(const NodeMaker &at, const fw::Term *function, const Link &link) {
  if (link.cast)
    return writeCast(at, link, function);
  if (!link.dictionary)
    return at.instantiate(function, link.type);
  const NodeMaker head(at.writer, function->span, at.origin);
  return head.apply(function, writeEvidence(head, *link.dictionary));
}

// ----- Literals -----

std::optional<Literal> plainLiteral(const NodeMaker &at, const Literal &literal,
                                    const Evidence *number) {
  if (number && number->form != Evidence::Form::Primitive)
    return std::nullopt;
  Literal plain = literal;
  if (number && number->types.front() == at.writer.environment.wired.doubleType)
    plain.kind = Literal::Kind::Double;
  const bool isLeast = literal.isNegated && literal.digits == "9223372036854775808";
  if (plain.kind == Literal::Kind::Int && !literal.digits.empty() && !isLeast &&
      !at.writer.prover.module.source->isLibrary)
    at.writer.diagnostics.report(at.span, IntegerWraps, std::to_string(literal.integer));
  return plain;
}

/// The dictionary of `Num`, from one of `Num` or of `Fractional`.
static const fw::Term *numDictionary(const NodeMaker &at, const Literal &literal,
                                     const Evidence &number) {
  const fw::Term *dictionary = writeEvidence(at, number);
  if (literal.kind == Literal::Kind::Int)
    return dictionary;
  const ast::Value *superclass =
      at.writer.wired(WiredTerm::FromDecimal).value->owner->superclasses.front();
  return at.apply(at.instantiate(at.use(superclass), subjectOf(at.writer, number)), dictionary);
}

const fw::Term *writeLiteral(const NodeMaker &user, const Literal &literal,
                             const Evidence *number) {
  if (const auto plain = plainLiteral(user, literal, number))
    return user.literal(*plain);
  const NodeMaker at(user.writer, user.span);
  const Type *type = subjectOf(at.writer, *number);
  auto method = [&](WiredTerm handle) {
    return at.apply(at.instantiate(at.use(handle), type), writeEvidence(at, *number));
  };
  const fw::Term *magnitude = nullptr;
  if (literal.kind == Literal::Kind::Double) {
    Literal nearest = literal;
    nearest.real = std::abs(literal.real);
    magnitude =
        at.apply(method(WiredTerm::FromDecimal),
                 {at.literal(nearest), at.string(literal.digits), at.integer(literal.exponent)});
  } else if (literal.digits.empty()) {
    magnitude = at.apply(method(WiredTerm::FromInt), at.integer(std::abs(literal.integer)));
  } else {
    magnitude = at.apply(method(WiredTerm::FromInteger),
                         at.apply(at.use(WiredTerm::LargeInteger), at.string(literal.digits)));
  }
  if (!literal.isNegated)
    return magnitude;
  return at.apply(at.instantiate(at.use(WiredTerm::Negate), type),
                  {numDictionary(at, literal, *number), magnitude});
}

// ----- Instances and selectors -----

const fw::Term *writeDictionary(ProofWriter &writer, const ast::Instance &instance,
                                const Link *abstractions, const TypeList &arguments,
                                llvm::ArrayRef<const Evidence *> superclasses) {
  const NodeMaker at(writer, instance.span);
  nameBinders(writer, abstractions);
  auto inInstance = [&](const ast::Value *value) {
    const fw::Term *result = at.use(value);
    for (const Link *link : earliestFirst(abstractions))
      result = applyLink(at, result, *link);
    return result;
  };
  const fw::Term *result =
      at.instantiate(at.use(instance.owner->decl->constructors.front()), arguments);
  for (const Evidence *superclass : superclasses)
    result = at.apply(result, writeEvidence(at, *superclass));
  for (auto [own, method] : llvm::zip(instance.methods, instance.owner->methods))
    result = at.apply(result, own ? inInstance(own)
                                  : at.apply(at.instantiate(at.use(method.byDefault), arguments),
                                             inInstance(instance.dictionary)));
  return underBinders(at, abstractions, result);
}

const fw::Term *writeSelector(ProofWriter &writer, const ast::Value &selector,
                              const Link *abstractions, const Arrow &type) {
  const NodeMaker at(writer, selector.span);
  nameBinders(writer, abstractions);
  const fw::Local *dictionary = bindDictionary(writer, {type.from});
  const size_t before = selector.role == Role::Method ? selector.owner->superclasses.size() : 0;
  const fw::Term *field =
      at.field(at.use(dictionary), selector.owner->decl->constructors.front(),
               static_cast<uint32_t>(before + selector.member), writer.type(type.to));
  return underBinders(at, abstractions, at.lambda(dictionary, field));
}

} // namespace hrc::elab
