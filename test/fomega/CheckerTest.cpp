// Wrong terms that a faulty elaborator could build but that no `.fw` text can spell, because the
// reader resolves names by scope. Each test first checks the sound term that it then spoils.
#include "elab/fomega/kernel/Checker.h"
#include "elab/fomega/Program.h"
#include "frontend/source/Diagnostics.h"

#include <gtest/gtest.h>

using namespace hrc;
using namespace hrc::fw;

namespace {

class ProofChecker : public testing::Test {
protected:
  /// Declares `data Box where Box :: forall a . a -> Box`.
  ProofChecker() {
    boxDecl = {TypeDecl::Form::Data, "Box", {}, &module, program.star(), boxConstructors, nullptr};
    const Type *type = program.forall("a", program.star(), program.arrow(program.bound(0), box));
    boxConstructor = {"Box", {}, &boxDecl, 0, 1, type, {}};
  }

  /// The error for a definition, or nothing.
  std::string errorOf(const Term *body, const Type *type) {
    Global global;
    global.name = "test";
    global.module = &module;
    global.type = type;
    global.body = body;
    Verdict verdict = checker.checkGlobal(global);
    EXPECT_TRUE(verdict == Verdict::Accepted || verdict == Verdict::Wrong);
    return verdict == Verdict::Accepted ? "" : diagnostics.all().back().message;
  }

  const Term *use(const Local &local) {
    auto *term = program.make<LocalTerm>();
    term->local = &local;
    return term;
  }

  const Term *lambda(const Local &local, const Term *body) {
    auto *term = program.make<LambdaTerm>();
    term->local = &local;
    term->body = body;
    return term;
  }

  const Term *abstraction(const Term *body) {
    auto *term = program.make<TypeLambdaTerm>();
    term->var = &a;
    term->body = body;
    return term;
  }

  /// `case @type boxed of { Box @a (x :: a) -> body }`
  const Term *open(const Type *type, const Term *body) {
    auto *field = program.make<BindPattern>();
    field->local = &x;
    auto *pattern = program.make<ConPattern>();
    pattern->constructor = &boxConstructor;
    pattern->hidden = program.copy<const TypeVar *>({&a});
    pattern->fields = program.copy<const Pattern *>({field});
    auto *match = program.make<MatchTerm>();
    match->scrutinees = program.copy<const Term *>({use(boxed)});
    match->clauses = program.copy<Clause>({{{}, program.copy<const Pattern *>({pattern}), body}});
    match->type = type;
    return match;
  }

  const Term *apply(const Term *function, const Term *argument) {
    auto *term = program.make<AppTerm>();
    term->function = function;
    term->argument = argument;
    return term;
  }

  Program program;
  Diagnostics diagnostics;
  Checker checker{program, diagnostics};
  Module &module = program.addModule("Test");
  TypeDecl boxDecl;
  Constructor boxConstructor;
  const Constructor *boxConstructors[1] = {&boxConstructor};
  const Type *box = program.con(&boxDecl), *boxToBox = program.arrow(box, box);
  const Type *identity =
      program.forall("a", program.star(), program.arrow(program.bound(0), program.bound(0)));
  TypeVar a{"a", program.star()};
  Local x{"x", {}, program.var(&a)}, y{"y", {}, program.var(&a)}, boxed{"boxed", {}, box};
};

TEST_F(ProofChecker, RefusesAnEscapingExistential) {
  EXPECT_EQ(errorOf(lambda(boxed, open(box, use(boxed))), boxToBox), "");
  // The first check has left `a` well kinded in the checker's memory. That must not count here.
  const Term *escape = apply(lambda(y, use(boxed)), open(x.type, use(x)));
  EXPECT_EQ(errorOf(lambda(boxed, escape), boxToBox), "the type variable `a` is out of scope");
  EXPECT_EQ(errorOf(lambda(boxed, open(x.type, use(x))), boxToBox),
            "the type variable `a` is out of scope");
}

TEST_F(ProofChecker, RefusesAPatternThatRebindsAKnownVariable) {
  const Type *type = program.forall("a", program.star(), program.arrow(box, program.bound(0)));
  EXPECT_EQ(errorOf(abstraction(lambda(boxed, open(x.type, use(x)))), type),
            "the type variable `a` is bound twice");
}

TEST_F(ProofChecker, RefusesToGeneraliseAVariableThatIsInScope) {
  EXPECT_EQ(errorOf(abstraction(lambda(x, use(x))), identity), "");
  const Type *anything = program.forall("b", program.star(), program.bound(0));
  const Type *type = program.forall("a", program.star(), program.arrow(program.bound(0), anything));
  EXPECT_EQ(errorOf(abstraction(lambda(x, abstraction(use(x)))), type),
            "the type variable `a` is bound twice");
}

TEST_F(ProofChecker, RefusesVariablesThatAreFreeOrBoundTwice) {
  EXPECT_EQ(errorOf(abstraction(lambda(x, use(y))), identity), "the variable `y` is out of scope");
  EXPECT_EQ(errorOf(lambda(boxed, lambda(boxed, use(boxed))), program.arrow(box, boxToBox)),
            "the variable `boxed` is bound twice");
}

TEST_F(ProofChecker, RefusesAnUnfinishedDeclaration) {
  EXPECT_EQ(errorOf(use(x), x.type), "the type `a` has a free variable");
  EXPECT_EQ(errorOf(use(x), program.bound(0)), "a type is missing or has an unbound index");
  EXPECT_EQ(errorOf(use(x), nullptr), "a type is missing or has an unbound index");
  EXPECT_EQ(errorOf(nullptr, box), "the definition has no body");
}

TEST_F(ProofChecker, RefusesAConstructorThatMisstatesItsArity) {
  boxConstructor.arity = 2;
  EXPECT_EQ(errorOf(lambda(boxed, open(box, use(boxed))), boxToBox),
            "the constructor `Box` is declared with another number of fields than its type has");
}

} // namespace
