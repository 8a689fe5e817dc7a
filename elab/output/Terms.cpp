#include "elab/output/Terms.h"
#include "elab/output/Coercions.h"
#include "elab/output/Dictionaries.h"
#include "elab/output/Patterns.h"
#include "elab/search/Generalisation.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

// ----- Generalised bindings -----

/// The term that `write` makes, under the quantifiers and the context of one member of a group.
static const fw::Term *writeMember(const NodeMaker &at, const Generalisation &group, size_t member,
                                   llvm::function_ref<const fw::Term *()> write) {
  ProofWriter &writer = at.writer;
  const auto variables = group.members[member].variables;
  writer.exporter.rebind(group.variables, variables);
  for (const Evidence *parameter : group.context)
    bindDictionary(writer, *parameter);
  const fw::Term *result = write();
  for (const Evidence *parameter : llvm::reverse(group.context))
    result = at.lambda(parameter->output, result);
  for (const Eigen *variable : llvm::reverse(variables))
    result = at.typeLambda(writer.exporter.variable(variable), result);
  return result;
}

static const fw::Term *writeMember(ProofWriter &writer, const Generalisation &group, size_t member,
                                   const ast::Expr *value) {
  return writeMember({writer, value}, group, member, [&] { return writeTerm(writer, value); });
}

/// Inside its own group a binding is used at the group's variables and dictionaries.
static const fw::Term *recursiveUse(const NodeMaker &at, const fw::Term *use,
                                    const Generalisation &group, size_t member) {
  for (const Type *variable : group.members[member].variables)
    use = at.instantiate(use, variable);
  for (const Evidence *parameter : group.context)
    use = at.apply(use, at.use(parameter->output));
  return use;
}

const fw::Term *writeDefinition(ProofWriter &writer, llvm::ArrayRef<const ast::Value *> group,
                                size_t member) {
  if (!writer.prover.generalisation)
    return writeTerm(writer, group[member]->body);
  for (const ast::Value *value : group)
    writer.members.try_emplace(value, writer.members.size());
  return writeMember(writer, *writer.prover.generalisation, member, group[member]->body);
}

static const fw::Term *writeBoundValue(ProofWriter &writer, const ast::Binding &binding) {
  const ast::Local *local = asVariable(binding.pattern);
  const Generalisation *group = local ? writer.facts[local].generalisation : nullptr;
  if (!group)
    return writeTerm(writer, binding.value);
  writer.openGroups.insert(group);
  const fw::Term *value = writeMember(writer, *group, writer.facts[local].member, binding.value);
  writer.openGroups.erase(group);
  return value;
}

/// One variable of a generalised pattern binding: `\\ as . case whole @as of pattern -> variable`.
static const fw::Term *writePart(ProofWriter &writer, const ast::Pattern *source,
                                 const fw::Local *whole, const ast::Local *variable) {
  const NodeMaker at(writer, source->span);
  const Generalisation &group = *writer.facts[source].generalisation;
  return writeMember(at, group, writer.facts[variable].member, [&] {
    // The pattern binds the variables anew, at the types that they have inside.
    llvm::SmallVector<std::pair<const ast::Local *, LocalFacts>> outer;
    forEachLocal(source, [&](const ast::Local *local) {
      LocalFacts &known = outer.emplace_back(local, writer.facts[local]).second;
      writer.facts[local].type = group.members[known.member].type;
    });
    Guards none;
    const fw::Pattern *pattern = writePatterns(writer, source, none).front();
    const fw::Local *part = writer.facts[variable].output;
    for (const auto &[local, known] : outer)
      writer.facts[local] = known;
    return at.match(recursiveUse(at, at.use(whole), group, 0), pattern, at.use(part), part->type);
  });
}

static llvm::ArrayRef<fw::Binding> writeBindings(ProofWriter &writer,
                                                 llvm::ArrayRef<ast::Binding> sources) {
  llvm::SmallVector<fw::Binding, 4> results;
  for (const ast::Binding &source : sources) {
    if (!writer.facts[source.pattern].generalisation) {
      results.push_back(writeLazyPattern(writer, source.pattern));
      continue;
    }
    const fw::Local *whole = writer.madeUpLocal(writer.type(writer.facts[source.pattern].type));
    results.push_back({NodeMaker(writer, source.pattern->span).bind(whole), whole->type});
    forEachLocal(source.pattern, [&](const ast::Local *local) { writeLocal(writer, local); });
  }

  for (auto [index, source] : llvm::enumerate(sources)) {
    const ast::Pattern *pattern = source.pattern;
    const Generalisation *group = writer.facts[pattern].generalisation;
    results[index].value =
        group ? writeMember(writer, *group, 0, source.value)
              : viewedLazily(writer, pattern, writeBoundValue(writer, source), results[index].type);
    if (!group)
      continue;
    const fw::Local *whole = cast<fw::BindPattern>(results[index].pattern)->local;
    forEachLocal(pattern, [&](const ast::Local *local) {
      const fw::Local *output = writer.facts[local].output;
      results.push_back({NodeMaker(writer, local->span).bind(output), output->type,
                         writePart(writer, pattern, whole, local)});
    });
  }
  return writer.program.copy(llvm::ArrayRef(results));
}

// ----- Spines -----

static const fw::Term *writeHead(ProofWriter &writer, const ast::Expr *expr) {
  const NodeMaker at(writer, expr);
  switch (expr->form) {
  case ast::Expr::Form::Local: {
    const LocalFacts &known = writer.facts[cast<ast::LocalExpr>(expr)->local];
    const bool isRecursive =
        known.generalisation && writer.openGroups.contains(known.generalisation);
    return isRecursive ? recursiveUse(at, at.use(known.output), *known.generalisation, known.member)
                       : at.use(known.output);
  }
  case ast::Expr::Form::Global: {
    const ast::Value *value = cast<ast::GlobalExpr>(expr)->value;
    const auto own = writer.members.find(value);
    return own == writer.members.end()
               ? at.use(value)
               : recursiveUse(at, at.use(value), *writer.prover.generalisation, own->second);
  }
  case ast::Expr::Form::Con:
    return at.use(cast<ast::ConExpr>(expr)->constructor);
  case ast::Expr::Form::Literal:
    return writeLiteral(at, cast<ast::LiteralExpr>(expr)->literal, writer.facts[expr].number);
  case ast::Expr::Form::List: {
    const fw::Type *itemType = writer.type(writer.facts[expr].type);
    return at.list(itemType,
                   writer.map(cast<ast::ListExpr>(expr)->items,
                              [&](const ast::Expr *item) { return writeTerm(writer, item); }));
  }
  case ast::Expr::Form::Annotated:
    return writeTerm(writer, cast<ast::AnnotatedExpr>(expr)->value);
  default:
    return writeTerm(writer, expr);
  }
}

static const fw::Term *writeSpine(ProofWriter &writer, const ast::Expr *expr) {
  const NodeMaker at(writer, expr);
  const auto arguments = argumentsOf(expr);
  const fw::Term *result = writeHead(writer, headOf(expr));
  size_t applied = 0;
  auto applyUpTo = [&](size_t position) {
    for (; applied < position; ++applied)
      if (arguments[applied].value)
        result = at.apply(result, writeTerm(writer, arguments[applied].value));
  };
  for (const Link *link : earliestFirst(writer.facts[expr].coercion.instantiations)) {
    applyUpTo(link->position);
    result = applyLink(at, result, *link);
  }
  applyUpTo(arguments.size());
  return result;
}

// ----- Functions and matches -----

static fw::Clause writeClause(ProofWriter &writer, const ast::Clause &source,
                              llvm::ArrayRef<const ast::Pattern *> columns, const fw::Type *type) {
  Guards guards;
  const auto patterns = writePatterns(writer, columns, guards);
  return {source.span, patterns,
          behindGuards({writer, source.span}, guards, writeTerm(writer, source.body), type)};
}

/// Equations become lambdas around one match. A lone equation's variables are bound by the lambdas
/// themselves, so a plain lambda has no match. One that can fail keeps all its columns, so that a
/// warning shows the missing case in full.
static const fw::Term *writeFunction(ProofWriter &writer, const ast::FunctionExpr &node) {
  const NodeMaker at(writer, &node);
  const ExprFacts &known = writer.facts[&node];
  nameBinders(writer, known.coercion.abstractions);

  const ast::Clause &first = node.clauses.front();
  const bool isLone = node.clauses.size() == 1 && llvm::none_of(first.patterns, canFail);
  llvm::SmallVector<const fw::Local *, 4> parameters;
  llvm::SmallVector<const fw::Term *, 4> scrutinees;
  llvm::SmallVector<const ast::Pattern *, 4> loneColumns;
  for (const Link *link : earliestFirst(known.parameters)) {
    const ast::Pattern *written = withoutAnnotations(writer.facts, first.patterns[link->position]);
    const ast::Local *variable = isLone ? asVariable(written) : nullptr;
    parameters.push_back(variable ? writeLocal(writer, variable)
                                  : writer.madeUpLocal(writer.type(link->type)));
    if (variable || (isLone && isa<ast::WildcardPattern>(written)))
      continue;
    scrutinees.push_back(at.use(parameters.back()));
    loneColumns.push_back(written);
  }

  const fw::Term *result = nullptr;
  if (scrutinees.empty()) {
    result = writeTerm(writer, first.body);
  } else {
    const fw::Type *type = writer.type(known.type);
    result = at.match(scrutinees,
                      writer.map(node.clauses,
                                 [&](const ast::Clause &each) {
                                   return writeClause(
                                       writer, each,
                                       isLone ? llvm::ArrayRef(loneColumns) : each.patterns, type);
                                 }),
                      type);
  }
  const Link *binder = known.coercion.abstractions;
  for (size_t position = parameters.size(); position-- > 0;) {
    result = at.lambda(parameters[position], result);
    for (; binder && binder->position == position; binder = binder->earlier)
      result = underBinder(at, *binder, result);
  }
  return result;
}

static void writeGuard(ProofWriter &writer, const ast::Guard &source, Guards &guards) {
  fw::Guard guard;
  guard.bindings = writeBindings(writer, source.bindings);
  guard.value = source.value ? writeTerm(writer, source.value) : nullptr;
  Guards views;
  if (source.pattern)
    guard.pattern = writePatterns(writer, source.pattern, views).front();
  guards.push_back(guard);
  guards.append(views);
}

static const fw::Term *writeGuarded(ProofWriter &writer, const ast::GuardedExpr &source) {
  const auto alternatives = writer.map(source.alternatives, [&](const auto &alternative) {
    Guards guards;
    for (const ast::Guard &guard : alternative.guards)
      writeGuard(writer, guard, guards);
    return fw::GuardedTerm::Alternative{writer.program.copy(llvm::ArrayRef(guards)),
                                        writeTerm(writer, alternative.body)};
  });
  return NodeMaker(writer, &source).guarded(alternatives, writer.type(writer.facts[&source].type));
}

static const fw::Term *writeUnderAbstractions(ProofWriter &writer, const ast::Expr *expr) {
  const NodeMaker at(writer, expr);
  if (const auto *node = dyn_cast<ast::CaseExpr>(expr)) {
    const fw::Term *scrutinee = writeTerm(writer, node->scrutinee);
    const fw::Type *type = writer.type(writer.facts[expr].type);
    return at.match(scrutinee,
                    writer.map(node->clauses,
                               [&](const ast::Clause &each) {
                                 return writeClause(writer, each, each.patterns, type);
                               }),
                    type);
  }
  if (const auto *node = dyn_cast<ast::LetExpr>(expr)) {
    auto *let = at.make<fw::LetTerm>();
    let->bindings = writeBindings(writer, node->bindings);
    let->body = writeTerm(writer, node->body);
    let->type = writer.type(writer.facts[expr].type);
    return let;
  }
  if (const auto *node = dyn_cast<ast::GuardedExpr>(expr))
    return writeGuarded(writer, *node);
  return writeCoerced(at, writer.facts[expr].coercion, [&] { return writeSpine(writer, expr); });
}

static const fw::Term *writeAsChecked(ProofWriter &writer, const ast::Expr *expr) {
  if (const auto *node = dyn_cast<ast::FunctionExpr>(expr))
    return writeFunction(writer, *node);
  const Link *abstractions = writer.facts[expr].coercion.abstractions;
  nameBinders(writer, abstractions);
  return underBinders({writer, expr}, abstractions, writeUnderAbstractions(writer, expr));
}

const fw::Term *writeTerm(ProofWriter &writer, const ast::Expr *expr) {
  const Generalisation *own = writer.facts[expr].generalisation;
  return own ? writeMember({writer, expr}, *own, 0, [&] { return writeAsChecked(writer, expr); })
             : writeAsChecked(writer, expr);
}

} // namespace hrc::elab
