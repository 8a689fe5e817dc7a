#include "frontend/resolve/Statements.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Terms.h"

namespace hrc::resolve {

static constexpr DiagnosticKind NoBind{
    "no-bind", "`{0}do` joins its statements with `{0}>>=`, which is not in scope"};

static bool canFail(const ast::Pattern *pattern) {
  if (const auto *bind = dyn_cast<ast::BindPattern>(pattern))
    return bind->inner && canFail(bind->inner);
  if (const auto *strict = dyn_cast<ast::StrictPattern>(pattern))
    return canFail(strict->inner);
  if (const auto *typed = dyn_cast<ast::TypedPattern>(pattern))
    return canFail(typed->inner);
  if (const auto *view = dyn_cast<ast::ViewPattern>(pattern))
    return canFail(view->inner);
  if (const auto *con = dyn_cast<ast::ConPattern>(pattern))
    return con->constructor->owner->constructors.size() != 1 || llvm::any_of(con->fields, canFail);
  return isa<ast::LiteralPattern>(pattern);
}

// ----- `do` -----

namespace {

/// Where a block gets its operators.
enum class Joining : uint8_t {
  Class,     // `>>=`, `>>` and `fail` of the Prelude's classes
  Qualified, // Haskell's `M.do`: the three from `M`
  BindOnly,  // some other `>>=` that is in scope. A pattern that does not match is an error.
  Missing,   // reported already
};

struct Step {
  ast::Guard statement;
  Span span;
  const ast::Expr *join = nullptr, *fail = nullptr;
  bool takesFunction = false; // it is joined by `>>=`
};

} // namespace

/// An operator with the qualifier and the place of the word `do`.
static Token besideDo(Resolver &r, const Node &block, Name spelling) {
  Token token = *block.token;
  token.word = r.word(spelling);
  token.kind = token.word->kind;
  return token;
}

static Joining joiningOf(Resolver &r, const Node &block) {
  Token bind = besideDo(r, block, ">>=");
  const ast::Value *method = r.compilation.wired[WiredTerm::Bind].value;
  if (block.parts.size() == 1 || (!bind.qualifier && !r.dialect.bindsDoInScope && method))
    return Joining::Class;
  if (!bind.qualifier && r.locals.find(bind.word))
    return Joining::BindOnly;
  ModuleScope::Found found = findName(r, bind, Namespace::Term);
  if (!found.entity) {
    if (!r.scope.excuses(bind.word))
      r.diagnostics.report(bind.span, NoBind,
                           bind.qualifier ? bind.qualifier->text.str() + "." : "");
    return Joining::Missing;
  }
  if (found.rival) {
    reportAmbiguous(bind, found, r.compilation);
    return Joining::Missing;
  }
  if (method && found.entity->value == method)
    return Joining::Class;
  return bind.qualifier && !r.dialect.bindsDoInScope ? Joining::Qualified : Joining::BindOnly;
}

static const ast::Expr *operation(Resolver &r, const Node &block, Joining joining, WiredTerm term,
                                  Span span) {
  AstBuilder build = r.at(span, Origin::Do);
  if (joining == Joining::Class)
    return build.use(term);
  if (joining == Joining::Missing)
    return build.make<ast::InvalidExpr>();
  const ast::Expr *named = resolveName(r, besideDo(r, block, ast::nameOf(term)), span, {});
  const_cast<ast::Expr *>(named)->origin = Origin::Do;
  return named;
}

/// The operator is looked up before the statement binds anything.
static Step resolveStep(Resolver &r, const Node &block, const Node &statement, Joining joining) {
  Step step{{}, statement.span};
  if (statement.is(Form::Block)) {
    step.statement = resolveGuard(r, statement);
    return step;
  }
  // An earlier statement may have bound another `>>=`.
  if (joining == Joining::Class && r.dialect.bindsDoInScope && !block.token->qualifier &&
      r.locals.find(r.word(">>=")))
    joining = Joining::BindOnly;
  bool isHaskells = joining == Joining::Class || joining == Joining::Qualified;
  step.takesFunction = statement.is(Form::Bind) || !isHaskells;
  step.join = operation(r, block, joining, step.takesFunction ? WiredTerm::Bind : WiredTerm::Then,
                        step.span);
  step.statement = resolveGuard(r, statement);
  if (isHaskells && step.statement.pattern && canFail(step.statement.pattern))
    step.fail = operation(r, block, joining, WiredTerm::Fail, step.statement.pattern->span);
  return step;
}

///     e; rest          e >> rest
///     p <- e; rest     e >>= \case p -> rest; _ -> fail "..."
///     let ...; rest    let ... in rest
static const ast::Expr *joined(Resolver &r, const Step &step, const ast::Expr *rest) {
  AstBuilder build = r.at(step.span, Origin::Do);
  const ast::Guard &statement = step.statement;
  if (!step.join)
    return build.let(statement.bindings, rest);
  if (!step.takesFunction)
    return build.call(step.join, {statement.value, rest});
  llvm::SmallVector<ast::Clause, 2> clauses{
      build.clause(statement.pattern ? statement.pattern : build.wildcard(), rest)};
  if (step.fail) {
    AstBuilder atPattern = build.at(statement.pattern->span, Origin::Do);
    const ast::Expr *message =
        atPattern.string("Pattern match failure in do expression at " + placeOf(r, atPattern.span));
    clauses.push_back(build.clause(build.wildcard(), atPattern.call(step.fail, message)));
  }
  return build.call(step.join, {statement.value, build.function(clauses)});
}

const ast::Expr *doBlock(Resolver &r, const Node &node) {
  LexicalScope lexical(r);
  Joining joining = joiningOf(r, node);
  llvm::SmallVector<Step, 4> steps;
  for (const Node *statement : node.parts.drop_back())
    steps.push_back(resolveStep(r, node, *statement, joining));
  const ast::Expr *rest = resolveExpr(r, node.last());
  for (const Step &step : llvm::reverse(steps))
    rest = joined(r, step, rest);
  return rest;
}

// ----- Comprehensions -----

/// `\case p rest -> body; _ rest -> rest`
static const ast::Expr *generatorStep(AstBuilder build, const ast::Pattern *item,
                                      const ast::Local *rest, const ast::Expr *body) {
  llvm::SmallVector<ast::Clause, 2> clauses{build.clause({item, build.bindPattern(rest)}, body)};
  if (canFail(item)) {
    const ast::Local *skipped = build.newLocal("rest#");
    clauses.push_back(
        build.clause({build.wildcard(), build.bindPattern(skipped)}, build.use(skipped)));
  }
  return build.function(clauses);
}

/// `[e | qualifiers]` is `build (\cons nil -> Q)`, which makes no list but the result. With `rest`
/// for the items that come after, at first `nil`, Q is by the first qualifier:
///
///     none        cons e rest
///     p <- xs     each xs rest (\case p rest' -> Q; _ rest' -> rest')
///     condition   if condition then Q else rest
///     let ...     let ... in Q
const ast::Expr *comprehension(Resolver &r, const Node &node) {
  AstBuilder whole = r.at(node.span, Origin::Comprehension);
  LexicalScope lexical(r);
  const ast::Local *cons = whole.newLocal("cons#");
  llvm::SmallVector<const ast::Local *, 4> rests{whole.newLocal("nil#")};
  llvm::SmallVector<ast::Guard, 4> qualifiers;
  for (const Node *statement : node.parts.drop_front()) {
    qualifiers.push_back(resolveGuard(r, *statement));
    if (qualifiers.back().pattern)
      rests.push_back(r.at(statement->span).newLocal("rest#"));
  }

  const ast::Expr *item = resolveExpr(r, node[0]);
  AstBuilder atItem = r.at(item->span, whole.origin);
  const ast::Expr *body = atItem.call(atItem.use(cons), {item, atItem.use(rests.back())});
  for (size_t index = qualifiers.size(); index-- > 0;) {
    const ast::Guard &qualifier = qualifiers[index];
    AstBuilder build = r.at(node[index + 1].span, whole.origin);
    if (!qualifier.value) {
      body = build.let(qualifier.bindings, body);
    } else if (!qualifier.pattern) {
      body =
          r.at(build.span, Origin::If).conditional(qualifier.value, body, build.use(rests.back()));
    } else {
      const ast::Expr *step = generatorStep(build, qualifier.pattern, rests.pop_back_val(), body);
      body = build.call(WiredTerm::Each, {qualifier.value, build.use(rests.back()), step});
    }
  }
  return whole.call(
      WiredTerm::Build,
      whole.lambda({whole.bindPattern(cons), whole.bindPattern(rests.front())}, body));
}

} // namespace hrc::resolve
