// Makes the entry of a program, and from it everything that is reachable.
#include "erase/Erase.h"

#include "erase/Builtins.h"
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

/// The code of the action that the program is.
static Expr *actionFor(Erasure &erasure, const fw::Global &root, bool printsResult) {
  fw::GlobalTerm use;
  use.global = &root;
  use.span = root.span;
  Expr *value = eraseTerm(erasure, &use, Substitution(), /*isInLibrary=*/false);

  Spine type = erasure.types.spineOf(root.type);
  if (!isIO(erasure.types, type))
    return callGlobal(erasure, erasure.library[Handle::Print], root.type, value);
  Spine result = erasure.types.spineOf(type.arguments.back());
  if (!printsResult || result.head->var || result.isWired(wired::Tuples[0]))
    return value;
  return callGlobal(erasure, erasure.library[Handle::PrintResult], type.arguments.back(), value);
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

  erasure.finish();
  return erasure.needs.hasFailed() ? nullptr : std::move(target);
}

} // namespace hrc::erase
