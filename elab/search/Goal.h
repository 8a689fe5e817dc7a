// What the search still has to show, and how showing it can fail.
//
// The paper has one kind of goal, `e : T`. Here a rule may stop half way, to wait until an unknown
// is solved, so each point where that can happen is a form of goal too.
#pragma once

#include "elab/classes/Evidence.h"
#include "elab/match/Matcher.h"
#include "frontend/ast/Ast.h"

namespace hrc::elab {

struct BindingGroup;
struct Cast;
struct InstanceInfo;

/// A list of types, latest first, that goals share.
struct Link {
  const Type *type;
  uint32_t position; // the number of arguments or parameters that come before it
  const Link *earlier;
  const Evidence *dictionary = nullptr; // if `type` is a constraint
  const Cast *cast = nullptr;           // if `type` is the motive of one
};

llvm::SmallVector<const Link *, 4> earliestFirst(const Link *latest);

/// Where an expected type came from.
struct Expectation {
  enum class Form : uint8_t {
    None,
    Signature,
    Method,
    Annotation,
    Argument,
    Condition,
    Scrutinee,
    Item,
    Restricted, // a binding under the monomorphism restriction
  };
  Form form = Form::None;
  uint32_t position = 0;            // of an argument
  const ast::Expr *call = nullptr;  // of an argument
  const Type *calleeType = nullptr; // of an argument, and of a method in its instance
  Name name = {};                   // of a signature or a method

  Span span = {}; // of a signature, an instance or an annotation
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
  const Type *scrutinee = nullptr; // of an Index: the whole type,
  uint32_t argument = 0;           // and the argument of it that `type` is in
  llvm::ArrayRef<ast::Guard> guards = {};
  const Step *next = nullptr;
};

/// `index = actual` from a GADT pattern, where one side is a variable applied to something. That
/// says nothing about their parts, but it can be used whole.
struct WholeEquation {
  const Type *index, *actual;
  const ast::ConPattern *pattern;
  /// The scrutinee's type as a function of `actual`. Null if the equation cannot be used so.
  const Type *family;
  const WholeEquation *outer;
};

/// Takes `motive actual` to `motive index`, or back, for some type function `motive`.
struct Cast {
  const WholeEquation *equation;

  bool isTowardsIndex;
};

struct Eta;

/// How a term gets from the type that it has to the one expected: under the abstractions it is
/// instantiated and cast, and then perhaps expanded.
struct Coercion {
  const Link *abstractions = nullptr, *instantiations = nullptr;
  const Eta *eta = nullptr;
};

struct Eta {
  const Type *parameter;
  Coercion argument = {}, result = {};
};

struct Goal {
  enum class Form : uint8_t {
    Check,
    Function,
    Block,
    Clause,
    Spine,
    Result,
    Siblings,
    Equation,
    Constraint,
    Let,
  };
  explicit Goal(Form form) : form(form) {}

  Form form;
  GoalScope scope;
  const ast::Expr *expr = nullptr; // the term that it is about
  const Reason *why = nullptr;
};

/// The base of one form of goal, which has the fields of `Shared`.
template <typename Shared, Goal::Form F> struct GoalOf : Shared {
  GoalOf() : Shared(F) {}
  static bool classof(const Goal *goal) { return goal->form == F; }
};

/// What the goals on the way to `expr : expected` have in common.
struct TermGoal : Goal {
  using Goal::Goal;
  static bool classof(const Goal *goal) { return goal->form <= Form::Result; }

  const Type *expected = nullptr;
  const Expectation *expectation = nullptr;
  const Link *abstractions = nullptr; // what rule i has taken off `expected`
};

/// The paper's goal.
struct CheckGoal : GoalOf<TermGoal, Goal::Form::Check> {};

/// A lambda or equations, some of whose parameters have been taken off `expected`.
struct FunctionGoal : GoalOf<TermGoal, Goal::Form::Function> {
  uint32_t parameterCount = 0;
  const Link *parameters = nullptr;
};

/// A `case`, a `let` or guards against a `forall`.
struct BlockGoal : GoalOf<TermGoal, Goal::Form::Block> {};

/// `steps`, and then `expr : expected` unless that is null.
struct ClauseGoal : GoalOf<TermGoal, Goal::Form::Clause> {
  const Step *steps = nullptr;
};

/// A head that has type `found` after `position` arguments.
struct CallGoal : TermGoal {
  using TermGoal::TermGoal;
  static bool classof(const Goal *goal) {
    return goal->form == Form::Spine || goal->form == Form::Result;
  }

  uint32_t position = 0;
  const Type *found = nullptr;
  const Link *instantiations = nullptr;
  const Type *headType = nullptr;
  const Type *declared = nullptr; // `expected` before any abstraction
};

/// A call with arguments left.
struct SpineGoal : GoalOf<CallGoal, Goal::Form::Spine> {
  /// If those were checked ahead: their types, by position.
  mutable const Type *const *argumentTypes = nullptr;
};

/// A call with none left: `found`, once instantiated, must be `expected`, once abstracted.
struct ResultGoal : GoalOf<CallGoal, Goal::Form::Result> {
  Coercion *coercion = nullptr; // if it is about a part of the call's type: see `Subsumption.h`
};

/// The arguments of one call, to be put in the paper's order.
struct SiblingsGoal : GoalOf<Goal, Goal::Form::Siblings> {
  llvm::ArrayRef<CheckGoal> arguments;
};

/// Two types that a goal has set out to make equal.
struct Comparison {
  const Goal *goal = nullptr;
  const Type *found = nullptr, *expected = nullptr;
};

/// The next way to choose the type function at the head of an equation by its instances.
enum class Selection : uint8_t { None, ByExpectedName, ByNames, AsHaskell, ByFit };

/// `found = expected`, a part of `origin` that needs a choice.
struct EquationGoal : GoalOf<Goal, Goal::Form::Equation> {
  const Type *found = nullptr, *expected = nullptr;
  const Comparison *origin = nullptr;
  Selection selection = Selection::None;

  Equation equation() const { return {found, expected, scope.level, why}; }
};

/// What asks for a constraint.
struct Demand {
  enum class Form : uint8_t { Use, Literal, Superclass, Deriving, Restricted };
  Form form = Form::Use;
  Span span;
  uint32_t context = 0;             // of a use: which of its type's contexts this is
  const Literal *literal = nullptr; // of a literal or a literal pattern
};

/// A dictionary must be found for `evidence->constraint`. There may be no `expr`.
struct ConstraintGoal : GoalOf<Goal, Goal::Form::Constraint> {
  Evidence *evidence = nullptr;
  Demand demand;
  const ConstraintGoal *parent = nullptr; // whose instance has this in its context
  uint32_t depth = 0; // how many of the instances above it could have led to a larger constraint
};

/// The `groups` of local bindings that are still to be checked, and then all that may use them.
struct LetGoal : GoalOf<Goal, Goal::Form::Let> {
  llvm::ArrayRef<BindingGroup> groups;
  llvm::ArrayRef<ast::Binding> bindings;
  const ClauseGoal *rest = nullptr;
};

/// The goal of a later form that goes on where `goal` has got to.
template <typename Next, typename Shared> Next continuing(const Shared &goal) {
  Next next;
  const Goal::Form form = next.form;
  static_cast<Shared &>(next) = goal;
  next.form = form;
  return next;
}

/// A copy that lasts as long as the store's types.
const Goal &keep(Store &store, const Goal &goal);

/// The term or pattern that a goal is about.
Span spanOf(const Goal &goal);

/// One way to go on with a goal that cannot move by itself.
struct Option {
  enum class Form : uint8_t {
    Proceed,        // as if the unknown were no `forall`
    Instantiate,    // `count` quantifiers of the type found, and keep the rest
    Abstract,       // `count` quantifiers of the type expected, and keep the rest
    AwaitFound,     // suppose that some other goal makes the type found a `forall`
    AwaitExpected,  // the same for the type expected
    AwaitHead,      // the same for a head, and check its arguments meanwhile, since they may say
    Wait,           // for what another choice has supposed
    InventFound,    // make the type found a `forall`, although nothing supplies one
    InventExpected, // the same for the type expected
    Generalise,     // infer the term's type as that of a local binding would be
    Unrefine, // solve an unknown outside a GADT's branch in terms of refinement number `count`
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
    Mismatch,     // of `found` and `expected`
    NotAFunction, // a Spine with arguments left
    TooManyParameters,
    NotPolymorphic,   // a Spine whose next argument is a type
    ArgumentKind,     // likewise
    PatternArity,     // a Clause
    Inaccessible,     // a Clause
    NoInstance,       // a Constraint
    Overlap,          // a Constraint that `instances` fit alike
    TooDeep,          // a Constraint
    Ambiguous,        // a Constraint that waits for an unknown which nothing solves
    SeveralFunctions, // an Equation whose head could be any of `functions`, by `instances`
    Undetermined,     // the goal waits for an unknown that nothing solves
    NeedsFullRules,
  };
  Form form = Form::Mismatch;
  const Goal *goal = nullptr;
  const Type *found = nullptr, *expected = nullptr;
  Mismatch mismatch = {};
  llvm::ArrayRef<const InstanceInfo *> instances = {};
  llvm::ArrayRef<const Type *> functions = {};
};

} // namespace hrc::elab
