#include "elab/output/Terms.h"
#include "elab/fomega/Program.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static llvm::SmallVector<const Link *, 4> earliestFirst(const Link *latest) {
  llvm::SmallVector<const Link *, 4> links;
  for (; latest; latest = latest->earlier)
    links.push_back(latest);
  std::reverse(links.begin(), links.end());
  return links;
}

static const ast::Pattern *withoutAnnotations(const ast::Pattern *pattern) {
  while (const auto *typed = dyn_cast<ast::TypedPattern>(pattern))
    pattern = typed->inner;
  return pattern;
}

static bool canFail(const ast::Pattern *pattern) {
  pattern = withoutAnnotations(pattern);
  if (const auto *data = dyn_cast<ast::ConPattern>(pattern))
    return data->constructor->owner->constructors.size() > 1 || llvm::any_of(data->fields, canFail);
  if (const auto *strict = dyn_cast<ast::StrictPattern>(pattern))
    return canFail(strict->inner);
  if (const auto *bind = dyn_cast<ast::BindPattern>(pattern))
    return bind->inner && canFail(bind->inner);
  return isa<ast::LiteralPattern>(pattern);
}

namespace {

class ProofWriter {
public:
  ProofWriter(Facts &facts, const Generalised &generalised, const Environment &environment,
              Exporter &exporter, fw::Program &program)
      : facts(facts), generalised(generalised), environment(environment), exporter(exporter),
        program(program) {}

  const fw::Term *term(const ast::Expr *expr) {
    if (const auto *node = dyn_cast<ast::FunctionExpr>(expr))
      return function(*node);
    // Variables are named from the outside in.
    for (const Link *link : earliestFirst(facts[expr].abstractions))
      exporter.variable(cast<Eigen>(link->type));
    const fw::Term *result = underAbstractions(expr);
    for (const Link *link = facts[expr].abstractions; link; link = link->earlier)
      result = typeLambda(link, result, expr);
    return result;
  }

private:
  template <typename Node> Node *make(const ast::Expr *source) {
    auto *node = program.make<Node>();
    node->origin = source->origin;
    node->span = source->span;
    return node;
  }

  template <typename Items, typename Convert> auto map(const Items &items, Convert convert) {
    llvm::SmallVector<decltype(convert(*std::begin(items))), 4> results;
    for (const auto &item : items)
      results.push_back(convert(item));
    return program.copy(llvm::ArrayRef(results));
  }

  const fw::Term *underAbstractions(const ast::Expr *expr) {
    if (const auto *node = dyn_cast<ast::CaseExpr>(expr)) {
      const fw::Term *scrutinee = term(node->scrutinee);
      return match(expr, scrutinee, map(node->clauses, [&](const ast::Clause &each) {
                     return clause(each, each.patterns);
                   }));
    }
    if (const auto *node = dyn_cast<ast::LetExpr>(expr)) {
      auto *let = make<fw::LetTerm>(expr);
      let->bindings = bindings(node->bindings);
      let->body = term(node->body);
      let->type = exporter.type(facts[expr].type);
      return let;
    }
    if (const auto *node = dyn_cast<ast::GuardedExpr>(expr))
      return guarded(*node);
    return spine(expr);
  }

  const fw::Term *typeLambda(const Link *link, const fw::Term *body, const ast::Expr *source) {
    auto *node = make<fw::TypeLambdaTerm>(source);
    node->var = exporter.variable(cast<Eigen>(link->type));
    node->body = body;
    return node;
  }

  const fw::Term *typeApp(const fw::Term *function, const Type *argument, const ast::Expr *source) {
    auto *node = make<fw::TypeAppTerm>(source);
    node->span = function->span;
    node->function = function;
    node->argument = exporter.type(argument);
    return node;
  }

  // ----- Spines -----

  const fw::Term *spine(const ast::Expr *expr) {
    const auto arguments = argumentsOf(expr);
    const fw::Term *result = head(headOf(expr));
    size_t applied = 0;
    auto applyUpTo = [&](size_t position) {
      for (; applied < position; ++applied) {
        if (!arguments[applied].value)
          continue;
        auto *node = make<fw::AppTerm>(expr);
        node->function = result;
        node->argument = term(arguments[applied].value);
        result = node;
      }
    };
    for (const Link *link : earliestFirst(facts[expr].instantiations)) {
      applyUpTo(link->position);
      result = typeApp(result, link->type, expr);
    }
    applyUpTo(arguments.size());
    return result;
  }

  const fw::Term *head(const ast::Expr *expr) {
    switch (expr->form) {
    case ast::Expr::Form::Local:
      return use(facts[cast<ast::LocalExpr>(expr)->local].output, expr);
    case ast::Expr::Form::Global:
      return global(*cast<ast::GlobalExpr>(expr));
    case ast::Expr::Form::Con: {
      auto *node = make<fw::ConTerm>(expr);
      node->constructor = environment.of(cast<ast::ConExpr>(expr)->constructor).declared;
      return node;
    }
    case ast::Expr::Form::Literal: {
      auto *node = make<fw::LiteralTerm>(expr);
      node->literal = cast<ast::LiteralExpr>(expr)->literal;
      return node;
    }
    case ast::Expr::Form::List: {
      auto *node = make<fw::ListTerm>(expr);
      node->itemType = exporter.type(facts[expr].type);
      node->items =
          map(cast<ast::ListExpr>(expr)->items, [&](const ast::Expr *item) { return term(item); });
      return node;
    }
    case ast::Expr::Form::Annotated:
      return term(cast<ast::AnnotatedExpr>(expr)->value);
    default:
      return term(expr);
    }
  }

  const fw::Term *use(const fw::Local *local, const ast::Expr *source) {
    auto *node = make<fw::LocalTerm>(source);
    node->local = local;
    return node;
  }

  const fw::Term *global(const ast::GlobalExpr &expr) {
    auto *node = make<fw::GlobalTerm>(&expr);
    node->global = environment.of(expr.value->module).output->globals[expr.value->index];
    const fw::Term *result = node;
    if (const auto own = generalised.find(expr.value); own != generalised.end())
      for (const Unknown *variable : own->second)
        result = typeApp(result, variable, &expr);
    return result;
  }

  // ----- Functions and matches -----

  /// Equations become lambdas around one match. A lone equation's variables are bound by the
  /// lambdas themselves, so a plain lambda has no match. One that can fail keeps all its columns,
  /// so that a warning shows the missing case in full.
  const fw::Term *function(const ast::FunctionExpr &node) {
    const ExprFacts &known = facts[&node];
    for (const Link *link : earliestFirst(known.abstractions))
      exporter.variable(cast<Eigen>(link->type));

    const ast::Clause &first = node.clauses.front();
    const bool isLone = node.clauses.size() == 1 && llvm::none_of(first.patterns, canFail);
    llvm::SmallVector<const fw::Local *, 4> parameters;
    llvm::SmallVector<const fw::Term *, 4> scrutinees;
    llvm::SmallVector<const ast::Pattern *, 4> loneColumns;
    for (const Link *link : earliestFirst(known.parameters)) {
      const ast::Pattern *written = withoutAnnotations(first.patterns[link->position]);
      const ast::Local *variable = isLone ? asVariable(written) : nullptr;
      parameters.push_back(variable ? local(variable) : madeUpLocal(link->type));
      if (variable || (isLone && isa<ast::WildcardPattern>(written)))
        continue;
      scrutinees.push_back(use(parameters.back(), &node));
      loneColumns.push_back(written);
    }

    const fw::Term *result =
        scrutinees.empty()
            ? term(first.body)
            : match(&node, scrutinees, map(node.clauses, [&](const ast::Clause &each) {
                return clause(each, isLone ? llvm::ArrayRef(loneColumns) : each.patterns);
              }));
    const Link *abstraction = known.abstractions;
    for (size_t position = parameters.size(); position-- > 0;) {
      auto *lambda = make<fw::LambdaTerm>(&node);
      lambda->local = parameters[position];
      lambda->body = result;
      result = lambda;
      for (; abstraction && abstraction->position == position; abstraction = abstraction->earlier)
        result = typeLambda(abstraction, result, &node);
    }
    return result;
  }

  const fw::Term *match(const ast::Expr *source, llvm::ArrayRef<const fw::Term *> scrutinees,
                        llvm::ArrayRef<fw::Clause> clauses) {
    auto *node = make<fw::MatchTerm>(source);
    node->scrutinees = program.copy(scrutinees);
    node->clauses = clauses;
    node->type = exporter.type(facts[source].type);
    return node;
  }

  fw::Clause clause(const ast::Clause &source, llvm::ArrayRef<const ast::Pattern *> columns) {
    const auto matched = patterns(columns);
    return {source.span, matched, term(source.body)};
  }

  llvm::ArrayRef<fw::Binding> bindings(llvm::ArrayRef<ast::Binding> sources) {
    llvm::SmallVector<fw::Binding, 4> results;
    for (const ast::Binding &source : sources)
      results.push_back({pattern(source.pattern), exporter.type(facts[source.pattern].type)});
    for (auto [result, source] : llvm::zip(results, sources))
      result.value = term(source.value);
    return program.copy(llvm::ArrayRef(results));
  }

  fw::Guard guard(const ast::Guard &source) {
    fw::Guard result;
    result.bindings = bindings(source.bindings);
    result.value = source.value ? term(source.value) : nullptr;
    result.pattern = source.pattern ? pattern(source.pattern) : nullptr;
    return result;
  }

  const fw::Term *guarded(const ast::GuardedExpr &source) {
    auto *node = make<fw::GuardedTerm>(&source);
    node->alternatives = map(source.alternatives, [&](const auto &alternative) {
      const auto guards =
          map(alternative.guards, [&](const ast::Guard &each) { return guard(each); });
      return fw::GuardedTerm::Alternative{guards, term(alternative.body)};
    });
    node->type = exporter.type(facts[&source].type);
    return node;
  }

  // ----- Patterns -----

  const fw::Local *newLocal(Name name, Span span, const Type *type) {
    auto *result = program.make<fw::Local>();
    *result = {name, span, exporter.type(type)};
    return result;
  }

  const fw::Local *local(const ast::Local *source) {
    return facts[source].output = newLocal(source->name, source->span, facts[source].type);
  }

  const fw::Local *madeUpLocal(const Type *type) {
    return newLocal(program.copy("x" + std::to_string(madeUpLocals++) + "#"), {}, type);
  }

  template <typename Node> Node *make(const ast::Pattern *source) {
    auto *node = program.make<Node>();
    node->span = source->span;
    return node;
  }

  template <typename Node>
  const fw::Pattern *around(const ast::Pattern *source, const ast::Pattern *inner) {
    auto *node = make<Node>(source);
    node->inner = pattern(inner);
    return node;
  }

  llvm::ArrayRef<const fw::Pattern *> patterns(llvm::ArrayRef<const ast::Pattern *> sources) {
    return map(sources, [&](const ast::Pattern *source) { return pattern(source); });
  }

  const fw::Pattern *pattern(const ast::Pattern *source) {
    switch (source->form) {
    case ast::Pattern::Form::Bind: {
      const auto *bind = cast<ast::BindPattern>(source);
      auto *node = make<fw::BindPattern>(source);
      node->local = local(bind->local);
      node->inner = bind->inner ? pattern(bind->inner) : nullptr;
      return node;
    }
    case ast::Pattern::Form::Con:
      return constructor(*cast<ast::ConPattern>(source));
    case ast::Pattern::Form::Literal: {
      auto *node = make<fw::LiteralPattern>(source);
      node->literal = cast<ast::LiteralPattern>(source)->literal;
      return node;
    }
    case ast::Pattern::Form::Strict:
      return around<fw::StrictPattern>(source, cast<ast::StrictPattern>(source)->inner);
    case ast::Pattern::Form::Lazy:
      return around<fw::LazyPattern>(source, cast<ast::LazyPattern>(source)->inner);
    case ast::Pattern::Form::Typed:
      return pattern(withoutAnnotations(source));
    case ast::Pattern::Form::Wildcard:
    case ast::Pattern::Form::View:
    case ast::Pattern::Form::Invalid:
      return make<fw::WildcardPattern>(source);
    }
    llvm_unreachable("invalid form");
  }

  const fw::Pattern *constructor(const ast::ConPattern &source) {
    auto *node = make<fw::ConPattern>(&source);
    node->constructor = environment.of(source.constructor).declared;
    node->instantiation = map(earliestFirst(facts[&source].instantiations),
                              [&](const Link *link) { return exporter.type(link->type); });
    node->hidden = map(earliestFirst(facts[&source].hidden), [&](const Link *link) {
      return exporter.variable(cast<Eigen>(link->type));
    });
    node->fields = source.ignoresFields ? map(llvm::seq(node->constructor->arity),
                                              [&](uint32_t) -> const fw::Pattern * {
                                                return make<fw::WildcardPattern>(&source);
                                              })
                                        : patterns(source.fields);
    return node;
  }

  Facts &facts;
  const Generalised &generalised;
  const Environment &environment;
  Exporter &exporter;
  fw::Program &program;
  unsigned madeUpLocals = 0;
};

} // namespace

const fw::Term *writeTerm(const ast::Expr *expr, Facts &facts, const Generalised &generalised,
                          const Environment &environment, Exporter &exporter,
                          fw::Program &program) {
  return ProofWriter(facts, generalised, environment, exporter, program).term(expr);
}

} // namespace hrc::elab
