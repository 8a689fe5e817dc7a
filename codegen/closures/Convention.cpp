// The numbers of registers are those of x86-64, less the two pointers and the closure.
#include "codegen/closures/Convention.h"

namespace hrc::codegen {
namespace {

struct FreeRegisters {
  int words, doubles;

  Route take(Rep rep) {
    return (rep == Rep::Double ? doubles : words)-- > 0 ? Route::Register : Route::Memory;
  }
};

constexpr FreeRegisters ForArguments{.words = runtime::MaxArity, .doubles = 8};
constexpr FreeRegisters ForResults{.words = 2, .doubles = 4};

} // namespace

Convention::Convention(const Function &function)
    : isUniform(function.hasClosure || (function.inTailCalls && !function.isPlain)) {
  FreeRegisters left = ForArguments;
  for (const Local param : function.params) {
    const Rep rep = function.locals[param].rep;
    // Only an unknown call has to pass the world.
    const bool isPassed = rep != Rep::World || function.hasClosure;
    params.push_back(isPassed ? left.take(isUniform ? Rep::Int : rep) : Route::Nowhere);
  }
  left = ForResults;
  for (const Rep rep : function.results)
    results.push_back(left.take(rep));
}

} // namespace hrc::codegen
