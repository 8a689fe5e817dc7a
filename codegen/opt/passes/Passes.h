// The passes of the optimiser. Pipeline.cpp orders them, and each file explains its own.
#pragma once

#include "codegen/opt/analysis/Basics.h"

#include "llvm/ADT/DenseSet.h"

namespace hrc::opt {

/// The program, and the little that is carried from one pass to the next.
struct PassContext {
  explicit PassContext(Program &program);

  Program &program;
  Builder build;
  /// The library's `foldr`, `build` and `++`, if the program has them.
  Var *foldr = nullptr, *buildList = nullptr, *append = nullptr;
  /// While this is set, list functions are fused with each other and not inlined.
  bool isFusing = false;
  /// Set once nothing more will be unboxed, so that a record need not be kept as its fields.
  bool isFinal = false;
  /// How much larger, by `sizeOf`, inlining and specialisation may still make the program.
  int64_t growthLeft = 0;
  /// For each global, a hash of what it looked like when the simplifier last had nothing to do.
  llvm::DenseMap<const Var *, size_t> settled;
  /// A hash of the whole program, as `reduceAll` last left it.
  size_t fingerprint = 0;
  /// The globals that have used up their fuel for inlining.
  llvm::DenseSet<const Var *> insatiable;
  /// Fills the results that the constructor returned beside them does not need. Made on demand.
  const Constructor *padding = nullptr;

  /// Whether fusion needs this function to keep its shape.
  bool isKeptForFusion(const Var *global) const {
    return isFusing && (global->fused || global == foldr || global == buildList);
  }
};

// Passes over the whole program.
void dropUnreachable(PassContext &context);
void shareRecursiveValues(PassContext &context);
void inlineMain(PassContext &context);
void floatInvariants(PassContext &context);
void reduceAll(PassContext &context);
void reduceFinally(PassContext &context);
void endFusion(PassContext &context);
void expandToCallArity(PassContext &context);
void expandToCheapArity(PassContext &context);
void endArity(PassContext &context);
void specialise(PassContext &context);
void makeLoops(PassContext &context);
void wrapEscapingFunctions(PassContext &context);
void evaluateStrictly(PassContext &context);
void markEvaluated(PassContext &context);
void unboxResults(PassContext &context);
void unboxParameters(PassContext &context);
void liftLambdas(PassContext &context);
void hoistConstants(PassContext &context);
void rememberConstants(PassContext &context);
void sinkAllocations(PassContext &context);
void speculate(PassContext &context);
void splitBindings(PassContext &context);

// Passes over one global, which `reduceAll` repeats. Each tells whether it changed anything.
bool contify(Builder build, Expr *&value);
bool threadJumps(Builder build, Expr *&value);

} // namespace hrc::opt
