#include "frontend/resolve/Bindings.h"
#include "frontend/resolve/Names.h"
#include "frontend/resolve/Operators.h"
#include "frontend/resolve/Patterns.h"
#include "frontend/resolve/Terms.h"
#include "frontend/resolve/Types.h"

namespace hrc::resolve {

static constexpr DiagnosticKind LoneSignature{"lone-signature",
                                              "`{0}` has a signature, but no definition beside it"};
static constexpr DiagnosticKind ArityDiffers{
    "arity-differs", "this equation of `{0}` has {1}, but the first has {2}"};

// ----- Equations -----

Nodes takeGroup(Nodes &declarations) {
  const Node &first = *declarations.front();
  size_t count = 1;
  auto continues = [&](const Node &node) {
    return first.is(Form::Equation) && node.is(Form::Equation) &&
           node.token->word == first.token->word && node.parts.size() + first.parts.size() > 2;
  };
  while (count < declarations.size() && continues(*declarations[count]))
    ++count;
  Nodes group = declarations.take_front(count);
  declarations = declarations.drop_front(count);
  return group;
}

const ast::Expr *resolveEquations(Resolver &r, Nodes group, const Signature &signature) {
  LexicalScope lexical(r);
  openSignature(r, signature);
  const Node &first = *group.front();
  Span span{first.span.begin, group.back()->span.end};
  llvm::SmallVector<ast::Clause, 4> resolved = resolveClauses(r, group);

  auto arguments = [](const Node &equation) {
    size_t count = equation.parts.size() - 1;
    return std::to_string(count) + (count == 1 ? " argument" : " arguments");
  };
  for (const Node *equation : group.drop_front()) {
    refer(r, equation->token->span, first.token->span);
    if (equation->parts.size() == first.parts.size())
      continue;
    r.diagnostics
        .report(equation->token->span, ArityDiffers, first.token->text(), arguments(*equation),
                arguments(first))
        .note(first.token->span, "the first equation is here");
    return r.at(span).make<ast::InvalidExpr>();
  }
  return first.parts.size() == 1 ? resolved.front().body
                                 : r.at(span, Origin::Equations).function(resolved);
}

void reportLoneSignature(Resolver &r, const Token &name, Nodes declarations) {
  if (r.scope.excuses(name.word))
    return;
  Diagnostic &error = r.diagnostics.report(name.span, LoneSignature, name.text());
  const auto *after = llvm::partition_point(
      declarations, [&](const Node *node) { return node->span.begin <= name.span.begin; });
  if (after == declarations.end() || !(*after)->is(Form::Equation))
    return;
  Suggestion suggestion(name.text());
  suggestion.consider((*after)->token->text());
  if (!suggestion.text().empty())
    error.note((*after)->token->span, "this name is spelt differently");
}

// ----- Local definitions -----

/// Gives the locals from the slot `first` on their signatures and fixities.
static void annotateLocals(Resolver &r, const Node &block, size_t first,
                           llvm::DenseMap<const Word *, Signature> &signatures) {
  auto sign = [&](const Token &name, const Signature &signature) {
    const LocalEntry *entry = r.locals.find(name.word, first);
    if (!entry)
      return reportLoneSignature(r, name, block.parts);
    refer(r, name.span, entry->local->span);
    if (signatures.try_emplace(name.word, signature).second)
      entry->local->signature = signature.type;
    else
      r.diagnostics.report(name.span, SignatureTwice, name.text());
  };
  for (const Node *declaration : block.parts) {
    if (declaration->is(Form::Signature))
      forEachSignature(r, *declaration, sign);
    if (!declaration->is(Form::Fixity))
      continue;
    Fixity fixity = declaredFixity(r, *declaration);
    for (const Node *name : declaration->parts.drop_front(2)) {
      if (LocalEntry *entry = r.locals.find(name->token->word, first))
        entry->fixity = fixity;
      else
        r.diagnostics.report(name->span, LoneFixity, name->token->text());
    }
  }
}

/// Leaves the names in scope.
llvm::ArrayRef<ast::Binding> resolveBindings(Resolver &r, const Node &block) {
  size_t first = r.locals.size();
  llvm::SmallVector<ast::Binding, 4> result;
  llvm::SmallVector<Nodes, 4> groups;
  for (Nodes rest = block.parts; !rest.empty();) {
    Nodes group = takeGroup(rest);
    const Node &node = *group.front();
    if (node.is(Form::Equation))
      result.push_back({r.build.bindPattern(bindLocal(r, *node.token, first)), nullptr});
    else if (node.is(Form::PatternBinding))
      result.push_back({resolvePattern(r, node[0], first), nullptr});
    else
      continue;
    groups.push_back(group);
  }

  llvm::DenseMap<const Word *, Signature> signatures;
  annotateLocals(r, block, first, signatures);
  for (auto [binding, group] : llvm::zip_equal(result, groups)) {
    const Node &node = *group.front();
    binding.value = node.is(Form::Equation)
                        ? resolveEquations(r, group, signatures.lookup(node.token->word))
                        : resolveExpr(r, node[1]);
  }
  return r.build.copy<ast::Binding>(result);
}

} // namespace hrc::resolve
