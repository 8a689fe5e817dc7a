// Runs Core that is built by hand, in shapes that no source program is sure to produce.
#include "codegen/Backend.h"
#include "erase/core/CoreBuilder.h"

#include <gtest/gtest.h>

#include <cstdlib>

namespace hrc::codegen {
namespace {

using namespace core;
using llvm::SmallVector;

class BackendTest : public testing::Test {
protected:
  Program program;
  Builder build{program};
  const Constructor *box = nullptr;

  void SetUp() override {
    const Field number{Rep::Int, ""};
    Constructor shape;
    shape.name = "Box";
    shape.fields = number;
    box = build.dataType("Box", Shape::Plain, shape)->constructors.front();
    setenv("HR_GC_STRESS", "1", 1);
    setenv("HR_MAX_STACK", "1m", 1);
  }

  void TearDown() override {
    unsetenv("HR_GC_STRESS");
    unsetenv("HR_MAX_STACK");
  }

  Var *function(llvm::StringRef name, Vars params, Reps results, Expr *body) {
    Var *global = build.global(name);
    build.define(global, build.lambda(params, results, body));
    return global;
  }

  /// A function that allocates a Box, and so may collect.
  Var *boxer() {
    Var *n = build.var("n", Rep::Int);
    return function("boxer", n, Rep::Value, build.construct(box, Atom(n)));
  }

  Atom contents(Block &block, Atom boxed) {
    const Vars fields = build.fieldVars(box);
    Expr *field = build.caseOf(boxed, Alt{box, 0, fields, build.ret(Atom(fields.front()))});
    return block.run(field, Rep::Int);
  }

  /// Expects the raw integer that `value` yields as the exit status, at each level.
  void expectStatus(Expr *value, int expected) {
    const Rep operand = Rep::Int;
    const Foreign *exit = build.foreign({.symbol = "hrExit", .operands = operand, .results = {}});
    Block block(program);
    block.bind({}, build.ccall(exit, block.run(value, Rep::Int)));
    program.entry = function("main", build.var("world", Rep::World), Rep::Lazy,
                             block.finish(build.unreachable()));
    ASSERT_EQ(verify(program), "");
    for (const unsigned level : {0, 2})
      EXPECT_EQ(llvm::cantFail(runInMemory(program, {.optLevel = level, .stepDone = {}}, {})),
                expected);
  }
};

TEST_F(BackendTest, ResultsBeyondTheRegistersSurviveATailCall) {
  const SmallVector<Rep> results = {Rep::Value,  Rep::Double, Rep::Int,    Rep::Value, Rep::Double,
                                    Rep::Double, Rep::Int,    Rep::Double, Rep::Double};
  Var *make = boxer();
  Block body(program);
  SmallVector<Atom> values;
  SmallVector<Var *> names;
  for (const Rep rep : results) {
    const auto n = static_cast<int64_t>(values.size()) + 1;
    const Atom raw = rep == Rep::Double ? Atom::rawDouble(static_cast<double>(n)) : Atom::rawInt(n);
    values.push_back(rep == Rep::Value ? body.run(build.app(make, raw)) : raw);
    names.push_back(build.var("r", rep));
  }
  Var *inner = function("inner", build.var("x", Rep::Int), results, body.finish(build.ret(values)));
  Var *outer =
      function("outer", build.var("x", Rep::Int), results, build.app(inner, Atom::rawInt(0)));

  // Result i is i, and counts only in its own place.
  Block block(program);
  block.bind(names, build.app(outer, Atom::rawInt(0)));
  Atom matches = Atom::rawInt(0);
  int64_t expected = 0;
  for (Var *name : names) {
    Atom n = name;
    if (name->rep != Rep::Int)
      n = name->rep == Rep::Value ? contents(block, name) : block.prim(Op::DoubleToInt, n);
    matches =
        block.prim(Op::IntAdd, {matches, block.prim(Op::IntEq, {n, Atom::rawInt(++expected)})});
  }
  expectStatus(block.finish(build.ret(matches)), 9);
}

TEST_F(BackendTest, ALoopWithTwoEntriesKeepsItsRoots) {
  Var *make = boxer();
  Var *start = build.var("start", Rep::Int);
  Block outer(program);
  const Atom first = outer.run(build.construct(box, Atom(start)));
  const Atom second =
      outer.run(build.construct(box, outer.prim(Op::IntAdd, {start, Atom::rawInt(10)})));

  Var *const labels[] = {build.var("ping"), build.var("pong")};
  SmallVector<JoinPoint> points;
  for (const int i : {0, 1}) {
    Var *n = build.var("n", Rep::Int);
    Block again(program);
    const Atom fewer = again.run(build.app(make, again.prim(Op::IntSub, {n, Atom::rawInt(1)})));
    Expr *repeat = again.finish(build.jump(labels[1 - i], contents(again, fewer)));
    Block done(program);
    Expr *result =
        done.finish(build.prim(Op::IntSub, {contents(done, second), contents(done, first)}));
    points.push_back({labels[i], build.copy<Var *>(n), build.ifThenElse(n, repeat, result)});
  }
  // The way into `pong` has a call at which the two boxes get other slots than on the way to
  // `ping`.
  Block detour(program);
  const Atom third = detour.run(build.construct(box, Atom(start)));
  detour.run(build.app(make, Atom(start)));
  Expr *viaPong = detour.finish(
      build.jump(labels[1], detour.prim(Op::IntAdd, {contents(detour, third), Atom::rawInt(500)})));
  Expr *enter = build.ifThenElse(start, viaPong, build.jump(labels[0], Atom::rawInt(500)));
  Var *play = function("play", start, Rep::Int, outer.finish(build.joinRec(points, enter)));

  Block block(program);
  const Atom one = block.run(build.app(play, Atom::rawInt(0)), Rep::Int);
  const Atom other = block.run(build.app(play, Atom::rawInt(1)), Rep::Int);
  expectStatus(block.finish(build.prim(Op::IntAdd, {one, other})), 20);
}

TEST_F(BackendTest, AFullStackEndsTheRunAndNotTheProcess) {
  Var *deeper = build.global("deeper");
  Var *n = build.var("n", Rep::Int);
  Block body(program);
  const Atom result = body.run(build.app(deeper, Atom(n)), Rep::Int);
  build.define(deeper,
               build.lambda(n, Rep::Int, body.finish(build.prim(Op::IntMul, {result, result}))));
  testing::internal::CaptureStderr();
  expectStatus(build.app(deeper, Atom::rawInt(0)), 1);
  EXPECT_NE(testing::internal::GetCapturedStderr().find("stack overflow"), std::string::npos);
}

} // namespace
} // namespace hrc::codegen
