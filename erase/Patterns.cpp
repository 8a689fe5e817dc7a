// Compiles patterns to decision trees of linear size that force exactly what Haskell does.
//
// An arm is flattened to the tests that Haskell would make, in Haskell's order, each on a *place*:
// a subject, or a field of another place. A row is an arm with some tests already passed. The tree
// always makes the next test of the first row, which Haskell would make too. Any other row only
// passes or fails its own next test, on what is known by then, so it never skips an evaluation.
//
//     f (Just x) True = a        case s1 of Just x  -> case s2 of True -> a; False -> b
//     f _       False = b                   Nothing -> case s2 of False -> b; _ -> fail
//
// A row that does not wait for the tested place is copied into every branch, as the second is here.
// That is what makes decision trees exponential, so copies are paid from a budget. When it runs
// out, the remaining rows go to one join point, which the branches jump to when they fail.
#include "erase/Patterns.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

#include <optional>

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

Expr *LocalScope::withFallback(function_ref<Expr *(Var *)> body, function_ref<Expr *()> otherwise) {
  Var *label = erasure.build.var("orElse");
  Expr *first = body(label);
  return usedLabels.contains(label) ? erasure.build.join(label, {}, otherwise(), first) : first;
}

Expr *LocalScope::withFailure(Span span, function_ref<Expr *(Var *)> body) {
  return withFallback(body, [&] {
    return erasure.build.fail(erasure.positionOf(span) + "no pattern or guard matches the value");
  });
}

namespace {

/// A value that patterns look at, with what is known of it where the tree is being built.
struct Place {
  Atom atom;
  std::optional<int64_t> outcome;
};

struct Test {
  enum Kind : uint8_t { Evaluate, Constructor, Int, Char, Double };
  Kind kind;
  Place *place;
  int64_t outcome = 0; ///< The one that passes: a tag, a number, or the bits of a Double.
  const core::Constructor *constructor = nullptr;
};

/// A place that the body of an arm uses: as a variable, or as the subject of a lazy pattern.
struct Capture {
  Place *place;
  const fw::Local *local = nullptr;
  const fw::Pattern *lazy = nullptr;
};

/// A point of the tree at which an arm has matched.
struct Leaf {
  Expr **slot;
  SmallVector<Atom> captured;
  Var *decline;
};

struct FlatArm {
  std::vector<Test> tests;
  std::vector<Capture> captures;
  std::vector<Leaf> leaves;
  bool mayDecline = false;
};

struct Row {
  FlatArm *arm;
  ArrayRef<Test> tests; ///< Those that it has yet to pass.

  size_t weight() const { return tests.size() + 1; }

  /// Passes the tests whose outcomes are known. Returns false if one of them fails.
  bool advance() {
    for (; !tests.empty(); tests = tests.drop_front()) {
      const Test &test = tests.front();
      if (test.kind == Test::Evaluate ? test.place->atom.rep() == Rep::Lazy : !test.place->outcome)
        return true;
      if (test.kind != Test::Evaluate && test.place->outcome != test.outcome)
        return false;
    }
    return true;
  }
};

/// Rows, sorted by the outcome of a test on one place.
struct Split {
  struct Branch {
    const Test *test;
    std::vector<Row> rows;
  };
  std::vector<Branch> branches;
  std::vector<Row> indifferent; ///< They are in every branch, and serve for any other outcome.
  ArrayRef<Row> postponed;      ///< They are tried when the branch that was taken fails.
};

class Matcher {
public:
  explicit Matcher(LocalScope &scope) : scope(scope), build(scope.erasure.build) {}

  Expr *compile(ArrayRef<Expr *> subjects, ArrayRef<Arm> arms, Var *orElse, MakeBody makeBody) {
    MutableArrayRef<Place> roots = newPlaces(subjects.size());
    std::vector<FlatArm> flatArms(arms.size());
    std::vector<Row> rows;
    for (auto [arm, flat] : zip(arms, flatArms)) {
      flat.mayDecline = arm.mayDecline;
      for (auto [pattern, root] : zip(arm.patterns, roots))
        flatten(pattern, &root, flat);
      budget += CopiesPerTest * rows.emplace_back(&flat, flat.tests).weight();
    }

    // What is tested first is surely needed, as is the subject of a `case` without arms.
    Block block(build.program);
    const Place *first = rows.empty() || rows[0].tests.empty() ? nullptr : rows[0].tests[0].place;
    for (auto [subject, root] : zip(subjects, roots))
      root.atom = &root == first || rows.empty() ? block.run(subject) : block.delay(subject);

    Expr *tree = nullptr;
    decide(rows, orElse, tree);
    for (auto [index, arm] : enumerate(flatArms))
      placeBody(arm, block, [&](Var *decline) { return makeBody(index, decline); });
    return block.finish(tree);
  }

private:
  static constexpr size_t CopiesPerTest = 4;

  //===-- Flattening ---===//

  MutableArrayRef<Place> newPlaces(size_t count) { return places.emplace_back(count); }

  MutableArrayRef<Place> fieldsOf(Place *place, const Constructor *constructor) {
    auto [entry, isNew] = fields.try_emplace({place, constructor});
    if (isNew)
      entry->second = newPlaces(constructor->fields.size());
    return entry->second;
  }

  MutableArrayRef<Place> expect(const Constructor *constructor, Place *place, FlatArm &arm) {
    arm.tests.push_back({Test::Constructor, place, constructor->tag, constructor});
    return fieldsOf(place, constructor);
  }

  void flatten(const Literal &literal, Place *place, FlatArm &arm) {
    switch (literal.kind) {
    case Literal::Kind::Int:
      arm.tests.push_back({Test::Int, place, literal.integer});
      break;
    case Literal::Kind::Char:
      arm.tests.push_back({Test::Char, place, literal.integer});
      break;
    case Literal::Kind::Double: // adding zero gives the two zeros the same bits
      arm.tests.push_back({Test::Double, place, std::bit_cast<int64_t>(literal.real + 0.0)});
      break;
    case Literal::Kind::String:
      for (char32_t character : literal.text) {
        MutableArrayRef<Place> cell = expect(build.program.cons, place, arm);
        arm.tests.push_back({Test::Char, &cell.front(), character});
        place = &cell.back();
      }
      std::ignore = expect(build.program.nil, place, arm);
      break;
    }
  }

  void flatten(const fw::Pattern *pattern, Place *place, FlatArm &arm) {
    if (const auto *bind = dyn_cast<fw::BindPattern>(pattern)) {
      arm.captures.push_back({place, bind->local});
      if (bind->inner)
        flatten(bind->inner, place, arm);
    } else if (const auto *con = dyn_cast<fw::ConPattern>(pattern)) {
      bool isErased = con->constructor->owner->form == fw::TypeDecl::Form::Newtype;
      MutableArrayRef<Place> parts =
          isErased ? *place : expect(scope.erasure.constructorOf(con->constructor), place, arm);
      for (auto [index, field] : enumerate(con->fields)) {
        if (con->constructor->owner->isClass && !isa<fw::WildcardPattern>(field))
          scope.erasure.dictionaries.select(con->constructor, index);
        flatten(field, &parts[index], arm);
      }
    } else if (const auto *literal = dyn_cast<fw::LiteralPattern>(pattern)) {
      flatten(literal->literal, place, arm);
    } else if (const auto *strict = dyn_cast<fw::StrictPattern>(pattern)) {
      arm.tests.push_back({Test::Evaluate, place});
      flatten(strict->inner, place, arm);
    } else if (const auto *lazy = dyn_cast<fw::LazyPattern>(pattern)) {
      arm.captures.push_back({place, nullptr, lazy->inner});
    }
  }

  //===-- The tree ---===//

  /// Puts the code that tries `rows` in `slot`, or leaves the slot for the body of an arm.
  void decide(ArrayRef<Row> rows, Var *orElse, Expr *&slot) {
    for (; !rows.empty(); rows = rows.drop_front()) {
      Row first = rows.front();
      if (!first.advance())
        continue;
      if (first.tests.empty())
        succeed(*first.arm, rows.drop_front(), orElse, slot);
      else if (first.tests.front().place->atom.rep() == Rep::Lazy)
        evaluate(*first.tests.front().place, rows, orElse, slot);
      else
        branch(*first.tests.front().place, rows, orElse, slot);
      return;
    }
    slot = scope.jumpTo(orElse);
  }

  /// Opens a join point that tries `rows`, and moves `slot` and `orElse` inside its scope.
  void postpone(ArrayRef<Row> rows, Var *&orElse, Expr **&slot) {
    if (rows.empty())
      return;
    Join *join = build.join(build.var("later"), {}, nullptr, nullptr);
    decide(rows, orElse, join->points.front().body);
    *slot = join;
    slot = &join->body;
    orElse = join->points.front().label;
  }

  void succeed(FlatArm &arm, ArrayRef<Row> later, Var *orElse, Expr *&start) {
    Expr **slot = &start;
    if (arm.mayDecline)
      postpone(later, orElse, slot);
    Leaf &leaf = arm.leaves.emplace_back(Leaf{slot, {}, orElse});
    for (const Capture &capture : arm.captures)
      leaf.captured.push_back(capture.place->atom);
  }

  void evaluate(Place &place, ArrayRef<Row> rows, Var *orElse, Expr *&slot) {
    Var *value = build.varLike(place.atom.var(), Rep::Value);
    Bind *bind = build.bind(value, build.eval(place.atom), nullptr);
    slot = bind;
    SaveAndRestore evaluated(place.atom, Atom(value));
    decide(rows, orElse, bind->body);
  }

  bool pay(size_t price) {
    if (price > budget)
      return false;
    budget -= price;
    return true;
  }

  /// A row that may decline is never copied: what follows it depends on the leaf, so its body could
  /// not be shared.
  Split splitOn(const Place &place, ArrayRef<Row> rows) {
    Split split;
    std::map<int64_t, size_t> branchFor;
    size_t indifferentWeight = 0;
    for (; !rows.empty(); rows = rows.drop_front()) {
      Row row = rows.front();
      if (!row.advance())
        continue;
      if (!row.tests.empty() && row.tests.front().place == &place) {
        const Test &test = row.tests.front();
        if (!branchFor.contains(test.outcome)) {
          if (!pay(indifferentWeight))
            break;
          branchFor[test.outcome] = split.branches.size();
          split.branches.push_back({&test, split.indifferent});
        }
        split.branches[branchFor[test.outcome]].rows.push_back(row);
        continue;
      }

      if (row.arm->mayDecline || !pay(row.weight() * split.branches.size()))
        break;
      for (Split::Branch &branch : split.branches)
        branch.rows.push_back(row);
      split.indifferent.push_back(row);
      indifferentWeight += row.weight();
      if (row.tests.empty())
        return split; // it always matches
    }
    split.postponed = rows;
    return split;
  }

  void branch(Place &place, ArrayRef<Row> rows, Var *orElse, Expr *&start) {
    Split split = splitOn(place, rows);
    Expr **slot = &start;
    postpone(split.postponed, orElse, slot);

    SmallVector<Expr **> slots;
    Expr **otherwise = emitTest(place, split, *slot, slots);
    for (auto [branch, itsSlot] : zip(split.branches, slots)) {
      SaveAndRestore known(place.outcome, std::optional(branch.test->outcome));
      Expr **inner = itsSlot;
      if (const Constructor *constructor = branch.test->constructor)
        inner = openFields(fieldsOf(&place, constructor), fieldVars.lookup(itsSlot), inner);
      decide(branch.rows, orElse, *inner);
    }
    if (otherwise)
      decide(split.indifferent, orElse, *otherwise);
  }

  /// Makes the `case` for a split. Gives the slot of each branch, and returns the slot for all
  /// other outcomes, if there are any.
  Expr **emitTest(const Place &place, const Split &split, Expr *&start,
                  SmallVectorImpl<Expr **> &slots) {
    const Test &first = *split.branches.front().test;
    if (first.kind == Test::Double)
      return emitDoubleTests(place, split, start, slots);

    SmallVector<Alt> alternatives;
    for (const Split::Branch &branch : split.branches) {
      const Constructor *constructor = branch.test->constructor;
      alternatives.push_back(constructor ? Alt{constructor, 0, build.fieldVars(constructor)}
                                         : Alt{nullptr, branch.test->outcome, {}});
    }
    Block block(build.program);
    Atom scrutinee = place.atom;
    if (!first.constructor)
      scrutinee = block.unbox(first.kind == Test::Int ? Op::UnboxInt : Op::UnboxChar, scrutinee);
    auto *node = cast<Case>(build.caseOf(scrutinee, alternatives));
    start = block.finish(node);
    for (Alt &alternative : node->alts) {
      slots.push_back(&alternative.body);
      fieldVars[&alternative.body] = alternative.fields;
    }
    bool isComplete =
        first.constructor && first.constructor->type->constructors.size() == alternatives.size();
    return isComplete ? nullptr : &node->fallback;
  }

  Expr **emitDoubleTests(const Place &place, const Split &split, Expr *&start,
                         SmallVectorImpl<Expr **> &slots) {
    Block block(build.program);
    Atom number = block.unbox(Op::UnboxDouble, place.atom);
    Case *node = nullptr;
    for (const Split::Branch &branch : split.branches) {
      Atom literal = Atom::rawDouble(std::bit_cast<double>(branch.test->outcome));
      Atom isEqual = block.prim(Op::DoubleEq, {number, literal});
      node = cast<Case>(build.ifThenElse(isEqual, nullptr, nullptr));
      slots.push_back(&node->fallback);
      block.append(node, &node->alts.front().body);
    }
    start = block.finish(nullptr);
    return &node->alts.front().body;
  }

  /// Gives the places of fields their variables. Raw ones are boxed again, which is mostly dead
  /// code. Returns the slot after that.
  Expr **openFields(MutableArrayRef<Place> parts, Vars variables, Expr **slot) {
    for (auto [part, variable] : zip(parts, variables)) {
      part.atom = variable;
      if (!isRaw(variable->rep))
        continue;
      Var *boxed = build.varLike(variable, Rep::Value);
      Op box = variable->rep == Rep::Int ? Op::BoxInt : Op::BoxDouble;
      Bind *bind = build.bind(boxed, build.prim(box, part.atom), nullptr);
      part.atom = boxed;
      *slot = bind;
      slot = &bind->body;
    }
    return slot;
  }

  //===-- Bodies ---===//

  Expr *enter(const FlatArm &arm, Atoms captured, function_ref<Expr *()> makeBody) {
    std::vector<Binding> bindings;
    for (auto [capture, atom] : zip(arm.captures, captured)) {
      if (capture.local) {
        scope.locals[capture.local] = atom;
      } else {
        declareVariables(scope, capture.lazy);
        bindLazily(scope, capture.lazy, atom, bindings);
      }
    }
    Expr *body = makeBody();
    return bindings.empty() ? body : build.letRec(bindings, body);
  }

  /// A body that several leaves lead to becomes a join point, in `block` above the tree.
  void placeBody(const FlatArm &arm, Block &block, function_ref<Expr *(Var *decline)> makeBody) {
    if (arm.leaves.empty())
      return;
    if (arm.leaves.size() == 1) {
      const Leaf &leaf = arm.leaves.front();
      *leaf.slot = enter(arm, leaf.captured, [&] { return makeBody(leaf.decline); });
      return;
    }
    Var *label = build.var("arm");
    SmallVector<Var *> parameters;
    for (const Capture &capture : arm.captures)
      parameters.push_back(build.var(capture.local ? capture.local->name : "lazy"));
    for (const Leaf &leaf : arm.leaves)
      *leaf.slot = build.jump(label, leaf.captured);
    SmallVector<Atom> captured(parameters.begin(), parameters.end());
    block.join(label, parameters, enter(arm, captured, [&] { return makeBody(nullptr); }));
  }

  LocalScope &scope;
  Builder &build;
  size_t budget = 0;
  std::deque<std::vector<Place>> places;
  DenseMap<std::pair<Place *, const Constructor *>, MutableArrayRef<Place>> fields;
  DenseMap<Expr **, Vars> fieldVars;
};

} // namespace

Expr *compileMatch(LocalScope &scope, ArrayRef<Expr *> subjects, ArrayRef<Arm> arms, Var *orElse,
                   MakeBody makeBody) {
  return Matcher(scope).compile(subjects, arms, orElse, makeBody);
}

} // namespace hrc::erase
