// The passes of the optimiser. Pipeline.cpp orders them, and each file explains its own.
#pragma once

#include "erase/core/CoreWalks.h"

#include "llvm/ADT/DenseSet.h"

namespace hrc::opt {

/// The program, and the little that is carried from one pass to the next.
struct Context {
  explicit Context(Program &program);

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
void dropUnreachable(Context &context);
void inlineMain(Context &context);
void floatInvariants(Context &context);
void reduceAll(Context &context);
void reduceFinally(Context &context);
void endFusion(Context &context);
void expandToCallArity(Context &context);
void expandToCheapArity(Context &context);
void specialise(Context &context);
void makeLoops(Context &context);
void wrapEscapingFunctions(Context &context);
void evaluateStrictly(Context &context);
void markEvaluated(Context &context);
void unboxResults(Context &context);
void unboxParameters(Context &context);
void liftLambdas(Context &context);
void hoistConstants(Context &context);
void sinkAllocations(Context &context);
void speculate(Context &context);
void splitBindings(Context &context);

// Passes over one global, which `reduceAll` repeats. Each tells whether it changed anything.
bool contify(Builder build, Expr *&value);
bool threadJumps(Builder build, Expr *&value);

} // namespace hrc::opt
