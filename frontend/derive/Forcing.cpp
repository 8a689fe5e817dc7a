// Derives `NFData`, whose method GHC gets from the type's generic representation.
#include "frontend/derive/Methods.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::derive {

using namespace ast;

/// `rnf (C x y) = case rnf x of () -> rnf y`. The last call is a tail call, so that a type like a
/// list takes no stack.
void deriveNFData(Derivation &d) {
  const AstBuilder &build = d.build;
  auto forceFields = [&](const Alternative &, const Opened &opened) {
    const Expr *rest = nullptr;
    for (const Local *field : llvm::reverse(opened.fields)) {
      const Expr *forced = build.call(build.use(d.owner.methods[0].selector), build.use(field));
      rest = rest ? build.match(forced,
                                build.clause(build.conPattern(build.tupleConstructor(0)), rest))
                  : forced;
    }
    return rest ? rest : build.tuple({});
  };
  d.methods[0] = lambda(build, [&](const Local *x) { return matchEach(d, x, forceFields); });
}

} // namespace hrc::derive
