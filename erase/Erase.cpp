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

/// The code of the action that the program is.
static Expr *actionFor(Erasure &erasure, const fw::Global &root, bool printsResult) {
  fw::GlobalTerm use;
  use.global = &root;
  use.span = root.span;
  Expr *value = eraseTerm(erasure, &use, Knowledge());

  Spine type = erasure.types.spineOf(root.type);
  if (!isIO(erasure.types, type))
    return printing(erasure, Handle::Print, root.type, value);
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
