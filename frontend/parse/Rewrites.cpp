// `RecursiveDo`, `ParallelListComp` and `MonadComprehensions`. With `vs` for a tuple of the
// variables that the statements `ss` bind:
//
//     rec ss              vs <- mfix (\ ~vs -> do ss; return vs)
//     [e | ss1 | ss2]     [e | (vs1, vs2) <- zip [vs1 | ss1] [vs2 | ss2]]
//     [e | ss]            do ss; return e        in any monad, with `guard` before each condition
#include "frontend/parse/Rewrites.h"
#include "llvm/ADT/MapVector.h"

namespace hrc::syntax {

using llvm::StringRef;
using Nodes = llvm::ArrayRef<const Node *>;
using Variables = llvm::SmallMapVector<const Word *, const Token *, 8>;

/// Imports the module under a qualifier that no program can write, so that nothing hides the name.
static const Node *libraryName(Parser &p, const Token &place, StringRef module, StringRef name) {
  auto named = [&](const Token *token) {
    return new (p.arena) Node{Form::Name, 0, place.span, token, {}};
  };
  const Token *alias = p.implied(module.str() + "#", place);
  if (llvm::none_of(p.file.imports, [&](const Node *import) {
        return import->parts[1] && (*import)[1].token->word == alias->word;
      }))
    p.file.imports.push_back(new (p.arena) Node{
        Form::Import, 0, place.span, p.implied(module, place),
        Nodes({named(p.implied("qualified", place)), named(alias), nullptr}).copy(p.arena)});
  auto *token = new (p.arena) Token(*p.implied(name, place));
  token->qualifier = alias->word;
  return named(token);
}

/// `do statements; return result`
static const Node *returning(Parser &p, const Token &place, NodeList statements,
                             const Node *result) {
  statements.push_back(
      p.make(Form::Apply, &place, {libraryName(p, place, "Control.Monad", "return"), result}));
  return p.make(Form::Do, &place, statements, p.implied("do", place));
}

// ----- Variables -----

static void addPatternVariables(const Node &pattern, Variables &into) {
  if ((pattern.is(Form::Name) || pattern.is(Form::As)) && pattern.token->kind == Variable)
    into.try_emplace(pattern.token->word, pattern.token);
  Nodes parts = pattern.is(Form::View)        ? pattern.parts.take_back()
                : pattern.is(Form::Annotated) ? pattern.parts.take_front()
                                              : pattern.parts;
  for (const Node *part : parts)
    if (part)
      addPatternVariables(*part, into);
}

/// Of statements, or of the declarations in one.
static Variables boundBy(Nodes nodes) {
  Variables bound;
  for (const Node *node : nodes) {
    if (node->is(Form::Bind) || node->is(Form::PatternBinding))
      addPatternVariables((*node)[0], bound);
    else if (node->is(Form::Equation))
      bound.try_emplace(node->token->word, node->token);
    else if (node->is(Form::Block))
      for (const auto &variable : boundBy(node->parts))
        bound.insert(variable);
  }
  return bound;
}

/// Serves as a pattern and as an expression. It is made of pairs, which have no limit on its size.
static const Node *tupleOf(Parser &p, const Token &place, const Variables &variables) {
  const Node *tuple = nullptr;
  for (auto [word, token] : llvm::reverse(variables)) {
    const Node *name = new (p.arena) Node{Form::Name, 0, token->span, token, {}};
    tuple = tuple ? p.make(Form::Tuple, &place, {name, tuple}) : name;
  }
  return tuple ? tuple : p.make(Form::Tuple, &place);
}

// ----- Recursive `do` -----

const Node *recursiveStatement(Parser &p, const Token &keyword, Nodes statements) {
  const Node *variables = tupleOf(p, keyword, boundBy(statements));
  const Node *step = p.make(Form::Lambda, &keyword,
                            {p.make(Form::Lazy, &keyword, {variables}),
                             returning(p, keyword, NodeList(statements), variables)});
  const Node *fix = libraryName(p, keyword, "Control.Monad.Fix", "mfix");
  return p.make(Form::Bind, &keyword, {variables, p.make(Form::Apply, &keyword, {fix, step})});
}

/// For each variable, how many statements there are up to and with the one that binds it.
using Places = llvm::DenseMap<const Word *, size_t>;

/// The furthest place of a name in the node. One that an inner binding hides counts too, which only
/// makes a run longer than it has to be.
static size_t reachOf(const Node &node, const Places &places) {
  size_t reach =
      node.is(Form::Name) && !node.token->qualifier ? places.lookup(node.token->word) : 0;
  for (const Node *part : node.parts)
    reach = std::max(reach, part ? reachOf(*part, places) : 0);
  return reach;
}

NodeList withRecursiveRuns(Parser &p, const Token &keyword, Nodes statements) {
  Places places;
  for (auto [index, statement] : llvm::enumerate(statements))
    for (auto [word, token] : boundBy(statement))
      places[word] = index + 1;
  auto reach = [&](const Node *statement) {
    return reachOf(statement->is(Form::Bind) ? statement->last() : *statement, places);
  };

  NodeList result;
  for (size_t first = 0, end = 0; first < statements.size(); first = end) {
    const Node *statement = statements[first];
    end = first + 1;
    // A `let` sees its own names anyway.
    bool isRecursive = reach(statement) > (statement->is(Form::Block) ? end : first);
    for (size_t index = first; index < end; ++index)
      end = std::max(end, reach(statements[index]));
    result.push_back(isRecursive
                         ? recursiveStatement(p, keyword, statements.slice(first, end - first))
                         : statement);
  }
  return result;
}

// ----- Comprehensions -----

static const Node *withOneBranch(Parser &p, const Token &bracket, const Node *item,
                                 NodeList statements) {
  if (!p.dialect.hasMonadComprehensions) {
    statements.insert(statements.begin(), item);
    return p.make(Form::Comprehension, &bracket, statements);
  }
  for (const Node *&statement : statements)
    if (!statement->is(Form::Bind) && !statement->is(Form::Block))
      statement = p.make(Form::Apply, statement->span.begin,
                         {libraryName(p, bracket, "Control.Monad", "guard"), statement});
  return returning(p, bracket, statements, item);
}

const Node *comprehension(Parser &p, const Token &bracket, const Node *item,
                          llvm::ArrayRef<NodeList> branches) {
  if (branches.size() == 1)
    return withOneBranch(p, bracket, item, branches[0]);
  const Node *zip = p.dialect.hasMonadComprehensions
                        ? libraryName(p, bracket, "Control.Monad.Zip", "mzip")
                        : libraryName(p, bracket, "Data.List", "zip");
  const Node *pattern = nullptr, *zipped = nullptr;
  for (const NodeList &branch : llvm::reverse(branches)) {
    const Node *variables = tupleOf(p, bracket, boundBy(branch));
    const Node *values = withOneBranch(p, bracket, variables, branch);
    pattern = pattern ? p.make(Form::Tuple, &bracket, {variables, pattern}) : variables;
    zipped = zipped ? p.make(Form::Apply, &bracket, {zip, values, zipped}) : values;
  }
  return withOneBranch(p, bracket, item, {p.make(Form::Bind, &bracket, {pattern, zipped})});
}

} // namespace hrc::syntax
