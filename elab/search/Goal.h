// What the search still has to show, and how showing it can fail.
//
// The paper has one kind of goal, `e : T`. Here a rule may stop half way, to wait until an unknown
// is solved, so each point where that can happen is a form of goal too.
#pragma once

#include "elab/match/Matcher.h"
#include "frontend/ast/Ast.h"

namespace hrc::elab {

/// A list of types, latest first, that goals share.
struct Link {
  mutable const Type *type;
  uint32_t position; // the number of arguments or parameters that come before it
  const Link *earlier;
};

/// Where an expected type came from.
struct Expectation {
  enum class Form : uint8_t { None, Signature, Annotation, Argument, Condition, Scrutinee, Item };
  Form form = Form::None;
  uint32_t position = 0;           // of an argument
  const ast::Expr *call = nullptr; // of an argument
  const Type *calleeType = nullptr;
  Name name = {}; // of a signature
  Span span = {}; // of a signature or an annotation
};

/// A list of what is left to do on the left side of a clause.
struct Step {
  enum class Form : uint8_t {
    Pattern, // `pattern` matches a value of `type`
    Index,   // the constructor of `pattern` has `index` where the scrutinee has `type`
    Guards,
  };
  /// How a pattern is matched. Only a strict match can refine a type.
  enum class Mode : uint8_t { Strict, Lazy, Let };
  Form form = Form::Pattern;
  Mode mode = Mode::Strict;
  const ast::Pattern *pattern = nullptr;
  const Type *type = nullptr, *index = nullptr;
  llvm::ArrayRef<ast::Guard> guards = {};
  const Step *next = nullptr;
};

struct Goal {
  enum class Form : uint8_t {
    Check,       // `expr : expected`
    Function,    // `position` parameters have been taken off `expected`
    Spine,       // the head has type `found` after `position` arguments
    Result,      // `found`, once instantiated, must be `expected`, once abstracted
    Block,       // a `case` or `let` against a `forall`
    Siblings,    // `position` goals at `siblings`, to be put in the paper's order
    Clause,      // `steps`, and then `expr : expected` unless that is null
    Equation,    // `found = expected`, left over from `origin`
    Restriction, // `found` instantiates the restricted global at the head of `expr`
  };
  Form form = Form::Check;
  uint32_t position = 0;
  Scope scope = {};
  const ast::Expr *expr = nullptr;
  const Type *expected = nullptr, *found = nullptr;
  const Expectation *expectation = nullptr;
  const Link *abstractions = nullptr;
  const Link *instantiations = nullptr; // of a Function: its parameters' types
  const Step *steps = nullptr;
  const Goal *siblings = nullptr;
  const Goal *origin = nullptr;
  const Reason *why = nullptr;
  const Type *declared = nullptr; // of a spine: `expected` before any abstraction
  const Type *headType = nullptr; // of a spine
  /// Of a spine whose remaining arguments were checked ahead: their types, by position.
  const Type *const *argumentTypes = nullptr;
};

/// One way to go on with a goal that cannot move by itself.
struct Option {
  enum class Form : uint8_t {
    Proceed,       // as if the unknown were no `forall`
    Instantiate,   // `count` quantifiers of the type found, and keep the rest
    Abstract,      // `count` quantifiers of the type expected, and keep the rest
    AwaitFound,    // suppose that some other goal makes the type found a `forall`
    AwaitExpected, // the same for the type expected
    AwaitHead,     // the same for a head, and check its arguments meanwhile, since they may say
    Wait,          // for what another choice has supposed
    Guess,
  };
  static constexpr uint32_t All = ~0U;
  Form form;
  uint32_t count = 0;
  elab::Guess guess = {};

  bool supposesForall() const {
    return form == Form::AwaitFound || form == Form::AwaitExpected || form == Form::AwaitHead;
  }
};
using OptionList = llvm::SmallVector<Option, 4>;

struct Failure {
  enum class Form : uint8_t {
    Mismatch,     // of `goal.found` and `goal.expected`
    NotAFunction, // a Spine with arguments left
    TooManyParameters,
    NotPolymorphic, // a Spine whose next argument is a type
    ArgumentKind,   // likewise
    PatternArity,   // a Clause
    Inaccessible,   // a Clause
    Restricted,
    Undetermined, // the goal waits for an unknown that nothing solves
    NeedsFullRules,
  };
  Form form = Form::Mismatch;
  Goal goal;
  Mismatch mismatch;
};

} // namespace hrc::elab
