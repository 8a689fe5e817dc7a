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
static Expr *actionFor(Context &context, const fw::Global &root, bool printsResult) {
  fw::GlobalTerm use;
  use.global = &root;
  use.span = root.span;
  Expr *value = eraseTerm(context, &use, Substitution(), /*isInLibrary=*/false);

  Spine type = context.types.spineOf(root.type);
  if (!isIO(context.types, type))
    return callGlobal(context, *context.findInLibrary("print"), root.type, value);
  Spine result = context.types.spineOf(type.arguments.back());
  if (!printsResult || result.head->var || result.isWired(wired::Tuples[0]))
    return value;
  return callGlobal(context, *context.findInLibrary("printResult"), type.arguments.back(), value);
}

std::unique_ptr<Program> eraseProgram(fw::Program &program, const fw::Global &root,
                                      const Options &options, Diagnostics &diagnostics) {
  auto target = std::make_unique<Program>();
  Context context(program, *target, options, diagnostics);
  Builder &build = context.build;

  Block block(*target);
  Atom action = block.run(actionFor(context, root, options.printsResult));
  Expr *body = block.finish(build.app(action, Atom::world()));
  target->entry = build.global("entry");
  build.define(target->entry, build.lambda(build.var("world", Rep::World), body));

  context.finish();
  return context.needs.hasFailed() ? nullptr : std::move(target);
}

} // namespace hrc::erase
