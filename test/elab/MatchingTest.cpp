// Every unifier that matching finds for a random equation must make the two sides equal and respect
// scopes, as judged by a normaliser that shares no code with it. HRC_TEST_SCALE multiplies the
// number of equations.

#include "elab/fomega/Program.h"
#include "elab/match/Matcher.h"
#include <cstdlib>
#include <deque>
#include <functional>
#include <gtest/gtest.h>
#include <random>

using llvm::cast;

namespace hrc::elab {
namespace {

/// Normalises by evaluation, to eta-long text in which a bound variable is its depth.
class Normaliser {
public:
  std::string normalForm(const Type *type, const Kind *kind) {
    return reify(evaluate(type, {}), kind, 0);
  }

  /// The highest level of any variable in the normal forms so far.
  Level highestLevel = 0;

private:
  using Text = std::function<std::string(int depth)>;
  struct Value {
    Text text;
    std::function<Value(const Value &)> apply;
  };

  static std::string reify(const Value &value, const Kind *kind, int depth) {
    if (kind->isStar())
      return value.text(depth);
    const Value variable = reflect([depth](int) { return std::to_string(depth); }, kind->from);
    return "\\" + reify(value.apply(variable), kind->to, depth + 1);
  }

  static Value reflect(const Text &head, const Kind *kind) {
    return {head, [=](const Value &argument) {
              auto text = [=](int depth) {
                return "(" + head(depth) + " " + reify(argument, kind->from, depth) + ")";
              };
              return reflect(text, kind->to);
            }};
  }

  Value variable(const Type *node, const Kind *kind, Level level) {
    auto text = [=, this](int) {
      highestLevel = std::max(highestLevel, level);
      return "v" + std::to_string(names.try_emplace(node, names.size()).first->second);
    };
    return reflect(text, kind);
  }

  Value evaluate(const Type *type, const std::vector<Value> &bound) {
    if (const auto *node = llvm::dyn_cast<Bound>(type))
      return bound.rbegin()[node->index];
    if (const auto *node = llvm::dyn_cast<Eigen>(type))
      return variable(node, node->kind, node->eigenLevel);
    if (const auto *node = llvm::dyn_cast<Unknown>(type))
      return node->solution ? evaluate(node->solution, {})
                            : variable(node, node->kind, node->level);
    if (const auto *node = llvm::dyn_cast<Con>(type))
      return node->definition ? evaluate(node->definition, {})
                              : variable(node, node->decl->kind, 0);
    if (const auto *node = llvm::dyn_cast<App>(type))
      return evaluate(node->function, bound).apply(evaluate(node->argument, bound));
    if (const auto *node = llvm::dyn_cast<Arrow>(type)) {
      const Value from = evaluate(node->from, bound);
      const Value to = evaluate(node->to, bound);
      return {[=](int depth) { return "(" + from.text(depth) + "->" + to.text(depth) + ")"; }, {}};
    }
    const auto *binder = cast<Binder>(type);
    auto body = [=, this](const Value &argument) {
      std::vector<Value> inner = bound;
      inner.push_back(argument);
      return evaluate(binder->body, inner);
    };
    if (isLambda(type))
      return {{}, body};
    auto text = [=](int depth) {
      const Value variable = reflect([depth](int) { return std::to_string(depth); }, binder->kind);
      return "(forall " + body(variable).text(depth + 1) + ")";
    };
    return {text, {}};
  }

  llvm::DenseMap<const Type *, size_t> names;
};

/// One random equation, over constructors, synonyms, and variables of three kinds at three levels.
class Problem {
public:
  Problem(unsigned seed, Rules rules) : random(seed), matcher(store, rules) {
    store.reset(20'000);
    store.scope.level = 2;
    const Kind *unary = program.kindArrow(star, star);
    const Kind *binary = program.kindArrow(star, unary);
    for (const Kind *kind : {star, star, unary, binary})
      declare(kind, nullptr);
    declare(binary, store.lambdas({star, star}, store.bound(1)));
    declare(unary, store.lambdas(star, store.arrow(store.bound(0), store.bound(0))));
    for (const Kind *kind : {star, star, unary, unary, binary, program.kindArrow(unary, star)}) {
      const auto *binder = cast<Binder>(store.lambdas(kind, store.bound(0)));
      rigid.push_back({store.eigen(*binder, 1 + below(2), Eigen::Source::Forall, {}), kind});
      unknowns.push_back(store.unknown(kind, below(3)));
      levels.push_back(unknowns.back()->level);
    }
    std::tie(left, right) = similarTypes(4);
  }

  /// Checks up to a few dozen unifiers, and gives their number.
  unsigned checkUnifiers() {
    if (matcher.unify(left, right))
      explore({});
    return unifiers;
  }

private:
  struct Head {
    const Type *type;
    const Kind *kind;
  };

  unsigned below(size_t count) { return random() % count; }

  void declare(const Kind *kind, const Type *definition) {
    auto *con = store.make<Con>();
    decls.emplace_back().kind = kind;
    con->decl = &decls.back();
    con->definition = definition;
    rigid.push_back({con, kind});
  }

  const Type *underBinder(Type::Form form, const Kind *kind,
                          const std::function<const Type *()> &body) {
    ++binders;
    const Type *inner = body();
    --binders;
    return store.binder(form, "a", kind, inner);
  }

  const Type *applied(Head head, int depth) {
    for (const Kind *parameter : parametersOf(head.kind))
      head.type = store.app(head.type, anyType(parameter, depth - 1));
    return head.type;
  }

  const Type *flexibleType(int depth) {
    const Unknown *unknown = unknowns[below(depth > 0 ? unknowns.size() : 2)];
    return applied({unknown, unknown->kind}, depth);
  }

  const Type *anyType(const Kind *kind, int depth) {
    if (!kind->isStar())
      return underBinder(Type::Form::Lambda, star, [&] { return anyType(kind->to, depth); });
    if (binders > 0 && below(3) == 0)
      return store.bound(below(binders));
    if (below(5) == 0)
      return flexibleType(depth);
    if (depth > 0 && below(8) == 0)
      return underBinder(Type::Form::Forall, star, [&] { return anyType(star, depth - 1); });
    Head head = rigid[below(rigid.size())];
    while (depth <= 0 && !head.kind->isStar())
      head = rigid[below(rigid.size())];
    return applied(head, depth);
  }

  /// Unrelated types would nearly always clash at once.
  std::pair<const Type *, const Type *> similarTypes(int depth) {
    const unsigned shape = depth == 0 ? 0 : below(5);
    if (shape <= 1) {
      const Type *flexible = flexibleType(2);
      const Type *other = anyType(star, 2);
      return below(2) == 0 ? std::pair(flexible, other) : std::pair(other, flexible);
    }
    if (shape == 2) {
      const Type *second = nullptr;
      const Type *first = underBinder(Type::Form::Forall, star, [&] {
        const auto bodies = similarTypes(depth - 1);
        second = bodies.second;
        return bodies.first;
      });
      return {first, store.binder(Type::Form::Forall, "b", star, second)};
    }
    const auto from = similarTypes(depth / 2);
    const auto to = similarTypes(depth / 2);
    return {store.arrow(from.first, to.first), store.arrow(from.second, to.second)};
  }

  void explore(std::vector<Equation> open) {
    open.insert(open.end(), matcher.postponed.begin(), matcher.postponed.end());
    matcher.postponed.clear();
    if (store.isOutOfSteps() || unifiers >= 30)
      return;
    if (open.empty()) {
      checkUnifier();
      return;
    }
    // A guess about an earlier equation may have changed this one.
    store.scope.level = open.back().level;
    const bool holds = matcher.unify(open.back().found, open.back().expected);
    open.pop_back();
    if (holds && matcher.postponed.size() == 1 && isStuck(matcher.postponed.front()))
      tryGuesses(matcher.postponed.pop_back_val(), open);
    else if (holds)
      explore(open);
    matcher.postponed.clear();
  }

  bool isStuck(const Equation &equation) {
    return llvm::none_of(std::array{equation.found, equation.expected}, [](const Type *side) {
      return flexibleHead(side) && flexibleHead(side)->solution;
    });
  }

  void tryGuesses(const Equation &equation, const std::vector<Equation> &open) {
    store.scope.level = equation.level;
    for (const Guess guess : matcher.guesses(equation)) {
      const size_t mark = store.mark();
      store.scope.level = equation.level;
      if (matcher.take(equation, guess))
        explore(open);
      matcher.postponed.clear();
      store.undo(mark);
    }
  }

  void checkUnifier() {
    ++unifiers;
    Normaliser both;
    EXPECT_EQ(both.normalForm(left, star), both.normalForm(right, star));
    for (auto [unknown, level] : llvm::zip(unknowns, levels)) {
      Normaliser solution;
      solution.normalForm(unknown, unknown->kind);
      EXPECT_LE(solution.highestLevel, level);
    }
  }

  std::mt19937 random;
  fw::Program program;
  Store store{program};
  Matcher matcher;
  const Kind *star = program.star();
  std::deque<fw::TypeDecl> decls;
  std::vector<Head> rigid;
  std::vector<const Unknown *> unknowns;
  std::vector<Level> levels; // of the unknowns, at the start
  unsigned binders = 0;
  const Type *left = nullptr, *right = nullptr;
  unsigned unifiers = 0;
};

void checkRandomEquations(Rules rules) {
  const char *scale = std::getenv("HRC_TEST_SCALE");
  const unsigned count = 5'000 * (scale ? std::stoul(scale) : 1);
  unsigned solvable = 0;
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    solvable += Problem(seed, rules).checkUnifiers() > 0 ? 1 : 0;
  }
  // Both outcomes must be common, or the test shows little.
  EXPECT_GT(solvable, count / 5);
  EXPECT_LT(solvable, count * 4 / 5);
}

TEST(Matching, PaperUnifiersUnifyWithinScope) { checkRandomEquations(Rules::Paper); }
TEST(Matching, FullUnifiersUnifyWithinScope) { checkRandomEquations(Rules::Full); }

} // namespace
} // namespace hrc::elab
