// Orders the passes and runs them.
//
// Most passes make one kind of change as plainly as they can, and leave the tidying to `reduce`.
// The first half of the table removes abstraction, and the second chooses representations.
#include "codegen/opt/Pipeline.h"

#include "codegen/opt/passes/Passes.h"

namespace hrc::opt {

namespace {

struct Pass {
  StringRef name;
  void (*run)(PassContext &);
  unsigned level; ///< The lowest that runs it.
};

constexpr Pass Prune{"prune", dropUnreachable, 0};
constexpr Pass Share{"share", shareRecursiveValues, 1};
constexpr Pass InlineMain{"inline-main", inlineMain, 1};
constexpr Pass Float{"float", floatInvariants, 2};
constexpr Pass Reduce{"reduce", reduceAll, 1};
constexpr Pass ReduceFinally{"reduce-finally", reduceFinally, 1};
constexpr Pass EndFusion{"end-fusion", endFusion, 1};
constexpr Pass CallArity{"call-arity", expandToCallArity, 1};
constexpr Pass CheapArity{"cheap-arity", expandToCheapArity, 2};
constexpr Pass EndArity{"end-arity", endArity, 2};
constexpr Pass Specialise{"specialise", specialise, 2};
constexpr Pass Loops{"loops", makeLoops, 1};
constexpr Pass Wrap{"wrap", wrapEscapingFunctions, 1};
constexpr Pass Strictness{"strictness", evaluateStrictly, 1};
constexpr Pass Evaluated{"evaluated", markEvaluated, 1};
constexpr Pass Results{"unbox-results", unboxResults, 2};
constexpr Pass Parameters{"unbox-parameters", unboxParameters, 1};
constexpr Pass Lift{"lift", liftLambdas, 1};
constexpr Pass Hoist{"hoist", hoistConstants, 1};
constexpr Pass Remember{"remember", rememberConstants, 2};
constexpr Pass Sink{"sink", sinkAllocations, 1};
constexpr Pass Split{"split", splitBindings, 1};
constexpr Pass Speculate{"speculate", speculate, 2};

struct Phase {
  std::vector<Pass> passes;
  unsigned repeats = 1; ///< At most, and only at -O2 and while the program changes.
};

std::vector<Phase> phases() {
  return {
      // List functions meet while they still have their names.
      {{Prune, Share, Float, InlineMain, Reduce, CallArity, Reduce, EndFusion, Reduce}},
      // A copy made for a known function shows more arity, and more arity shows more functions.
      {{Specialise, Reduce, CheapArity, CallArity, Reduce}, 4},
      // Only now, since a loop or a wrapper would hide a recursive function from `specialise`.
      {{EndArity, Sink, Split, Reduce, Loops, Reduce, Wrap}},
      // Each round opens one more layer of nested data.
      {{Sink, Strictness, Evaluated, Results, Parameters, Reduce}, 3},
      // What a lifted function used to capture is now a parameter, and can be unboxed.
      {{Lift, Sink, Split, Strictness, Evaluated, Parameters, Reduce}},
      {{Evaluated, ReduceFinally, Lift, Hoist, Sink, Remember, Speculate, Prune}},
  };
}

/// The program may grow by this much, and by this many times its own size.
constexpr int64_t FreeGrowth = 30000;
constexpr int64_t GrowthFactor = 3;

} // namespace

PassContext::PassContext(Program &program)
    : program(program), build(program), growthLeft(FreeGrowth) {
  for (const Binding &global : program.globals) {
    growthLeft += GrowthFactor * sizeOf(global.value);
    if (global.var->trait == Trait::Foldr)
      foldr = global.var;
    if (global.var->trait == Trait::Build)
      buildList = global.var;
    if (global.var->trait == Trait::Append)
      append = global.var;
  }
}

std::string optimise(Program &program, const Options &options) {
  auto problemAfter = [&](StringRef name) {
    std::string problem = options.verifyEach ? verify(program) : "";
    return problem.empty() ? problem : "after " + name.str() + ": " + problem;
  };
  if (std::string problem = problemAfter("erasure"); !problem.empty())
    return problem;

  PassContext context(program);
  context.isFusing = options.level >= 2;
  if (!context.isFusing)
    endFusion(context);

  auto runOnce = [&](const Phase &phase) {
    for (const Pass &pass : phase.passes) {
      if (pass.level > options.level)
        continue;
      auto run = [&] { pass.run(context); };
      if (options.aroundPass)
        options.aroundPass(pass.name, run);
      else
        run();
      if (std::string problem = problemAfter(pass.name); !problem.empty())
        return problem;
    }
    return std::string();
  };
  for (const Phase &phase : phases()) {
    for (unsigned left = options.level >= 2 ? phase.repeats : 1; left > 0; --left) {
      size_t before = context.fingerprint;
      if (std::string problem = runOnce(phase); !problem.empty())
        return problem;
      if (context.fingerprint == before)
        break;
    }
  }
  return {};
}

} // namespace hrc::opt
