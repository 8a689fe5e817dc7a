// Makes the entry of a program, and from it everything that is reachable.
#include "erase/Erase.h"

#include "erase/Calls.h"
#include "erase/Terms.h"
#include "frontend/ast/Wired.h"

using namespace hrc::core;

namespace hrc::erase {

/// Without a signature, `main = return ()` is general in its state thread. That counts as `IO`.
static bool isIO(Types &types, const Spine &type) {
  if (!type.isWired(wired::ST))
    return false;
  Spine thread = types.spineOf(type.arguments.front());
  return thread.head->var || thread.isWired(wired::RealWorld);
}

/// Applies `print` or the like, by the instance of `Show` that the program has for the type.
static Expr *printing(Erasure &erasure, Handle printer, const fw::Type *type, Expr *value) {
  const Dictionary *show = erasure.instances.solve(erasure.library.classOf(Handle::ShowsPrec), type,
                                                   Instances::Among::All);
  return eraseCall(erasure, {&erasure.library[printer], {{}, {show}}}, value);
}

namespace {

struct Root {
  Expr *value;
  const fw::Type *type;
};

} // namespace

/// The type function `IO`, from `printResult :: Show a => IO a -> IO ()`.
static const fw::Type *typeOfActions(Erasure &erasure) {
  return resultOf(erasure.library[Handle::PrintResult].type)->left;
}

/// A root with a context, applied to its instances. The `m` of `MonadIO m => m ()` is `IO`.
static std::optional<Root> withInstances(Erasure &erasure, const fw::Global &root) {
  Types &types = erasure.types;
  TypeList context;
  const fw::Type *type = root.type;
  Spine rest = types.spineOf(type);
  for (; rest.head->form == fw::Type::Form::Arrow && fw::isConstraint(rest.head->left);
       rest = types.spineOf(type)) {
    context.push_back(rest.head->left);
    type = rest.head->right;
  }
  if (context.empty())
    return std::nullopt;

  Substitution monad;
  if (rest.head->var && rest.arguments.size() == 1)
    monad[rest.head->var] = typeOfActions(erasure);
  DictionaryList dictionaries;
  for (const fw::Type *constraint : context)
    if (!dictionaries.emplace_back(erasure.instances.solve(
            types.spineOf(types.substitute(constraint, monad)), Instances::Among::All)))
      return std::nullopt;
  return Root{eraseCall(erasure, {&root, {{}, dictionaries}}, {}), types.substitute(type, monad)};
}

static Root eraseRoot(Erasure &erasure, const fw::Global &root) {
  if (std::optional<Root> applied = withInstances(erasure, root))
    return *applied;
  fw::GlobalTerm use;
  use.global = &root;
  use.span = root.span;
  return {eraseTerm(erasure, &use, Knowledge()), root.type};
}

/// The code of the action that the program is.
static Expr *actionFor(Erasure &erasure, const fw::Global &root, bool printsResult) {
  auto [value, rootType] = eraseRoot(erasure, root);
  Spine type = erasure.types.spineOf(rootType);
  if (!isIO(erasure.types, type))
    return printing(erasure, Handle::Print, rootType, value);
  Spine result = erasure.types.spineOf(type.arguments.back());
  if (!printsResult || result.head->var || result.isWired(wired::Tuples[0]))
    return value;
  return printing(erasure, Handle::PrintResult, type.arguments.back(), value);
}

std::unique_ptr<Program> eraseProgram(fw::Program &program, const fw::Global &root,
                                      const Options &options, Diagnostics &diagnostics) {
  auto target = std::make_unique<Program>();
  Erasure erasure(program, *target, options, diagnostics);
  Builder &build = erasure.build;

  Block block(*target);
  Atom action = block.run(actionFor(erasure, root, options.printsResult));
  Expr *body = block.finish(build.app(action, Atom::world()));
  target->entry = build.global("entry");
  build.define(target->entry, build.lambda(build.var("world", Rep::World), body));

  erasure.copies.finish(erasure.hasFailed);
  return erasure.hasFailed ? nullptr : std::move(target);
}

} // namespace hrc::erase
