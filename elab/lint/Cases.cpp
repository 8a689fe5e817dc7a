// Splits the values of the scrutinees into cases, as a decision tree would, until the first clause
// that is left matches the whole case or no clause is left. For
//
//     f (Just True) _  = ...
//     f _           [] = ...
//
// the cases are `(Just True) _`, `(Just False) []`, `(Just False) (_ : _)`, `Nothing []` and
// `Nothing (_ : _)`, of which two are missing. A constructor whose equations contradict those that
// hold already is no case at all, which is how GADTs are understood.
#include "elab/lint/Cases.h"

#include "elab/fomega/Classes.h"
#include "elab/fomega/text/Text.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llvm;
using namespace hrc::fw;

namespace hrc::lint {
namespace {

/// A pattern that can fail. Null stands for one that matches everything.
struct Test {
  const Constructor *constructor = nullptr;
  ArrayRef<const Test *> fields;
  Literal::Kind kind = Literal::Kind::Int; // if there is no constructor
  uint64_t key = 0;                        // the constructor's tag, or the literal's bits
};

/// A part of a scrutinee, and what the current case says about it.
struct Place {
  const Type *type = nullptr;
  const Constructor *constructor = nullptr;
  MutableArrayRef<Place> fields;
  std::optional<Literal> literal;
};

struct Row {
  size_t clause;
  SmallVector<const Test *, 4> tests; // one for each column
};

struct Matrix {
  SmallVector<Place *, 4> columns;
  std::vector<Row> rows;
};

/// The rows of a matrix by what they ask of one column, each list in the order of the clauses.
struct Split {
  size_t column;
  std::map<uint64_t, std::vector<size_t>> byKey;
  std::vector<size_t> indifferent;
};

uint64_t keyOf(const Literal &literal) {
  // Adding zero makes `-0.0`, which matches the same values, into `0.0`.
  return literal.kind == Literal::Kind::Double ? bit_cast<uint64_t>(literal.real + 0.0)
                                               : literal.integer;
}

Literal literalOf(Literal::Kind kind, uint64_t key) {
  return {.kind = kind,
          .integer = static_cast<int64_t>(key),
          .real = bit_cast<double>(key),
          .text = {}};
}

// ----- Showing a case -----

bool isWired(const Place &place, StringRef name) {
  return place.constructor && place.constructor->name == name &&
         place.constructor->owner->module->name == wired::Module;
}

std::string showPlace(const Place &place, bool isArgument, unsigned depth);

std::string showAll(ArrayRef<Place> places, StringRef separator, bool isArgument, unsigned depth) {
  return join(map_range(places, [&](auto &part) { return showPlace(part, isArgument, depth); }),
              separator);
}

std::string showList(const Place &place, bool isArgument, unsigned depth) {
  SmallVector<Place> items;
  const Place *rest = &place;
  for (; isWired(*rest, wired::Cons); rest = &rest->fields[1])
    items.push_back(rest->fields[0]);
  if (rest->constructor)
    return "[" + showAll(items, ", ", false, depth) + "]";
  std::string text = showAll(items, " : ", true, depth) + " : _";
  return isArgument ? "(" + text + ")" : text;
}

std::string showPlace(const Place &place, bool isArgument, unsigned depth) {
  constexpr unsigned MaxDepth = 12;
  if (place.literal)
    return showLiteral(*place.literal);
  if (!place.constructor || ++depth > MaxDepth)
    return place.constructor ? "..." : "_";
  if (isWired(place, wired::Cons) || isWired(place, wired::Nil))
    return showList(place, isArgument, depth);
  if (any_of(wired::Tuples, [&](StringRef tuple) { return isWired(place, tuple); }))
    return "(" + showAll(place.fields, ", ", false, depth) + ")";

  SmallVector<Place> fields;
  for (auto [field, isContext] : zip_equal(place.fields, dictionaryFields(*place.constructor)))
    if (!isContext)
      fields.push_back(field);
  std::string text = place.constructor->name.str();
  StringRef rest = text;
  bool isOperator = unicode::classify(unicode::take(rest)) == unicode::Class::Symbol;
  if (fields.empty())
    return isOperator ? "(" + text + ")" : text;
  if (isOperator && fields.size() == 2)
    text = showAll(fields, " " + text + " ", true, depth);
  else
    text = (isOperator ? "(" + text + ") " : text + " ") + showAll(fields, " ", true, depth);
  return isArgument ? "(" + text + ")" : text;
}

// ----- Exploring -----

class Explorer {
public:
  Explorer(ArrayRef<bool> isGuarded, Kernel &kernel) : isGuarded(isGuarded), kernel(kernel) {}
  Findings run(ArrayRef<Clause> clauses, ArrayRef<const Type *> types);

private:
  const Test *testOf(const Pattern *pattern);
  const Test *testOf(const Constructor *constructor, ArrayRef<const Test *> fields);
  const Test *testOf(const Literal &literal);
  MutableArrayRef<Place> placesOf(ArrayRef<const Type *> types);

  void explore(Matrix matrix);
  void exploreConstructors(const Matrix &matrix, const Split &split, const TypeDecl &data);
  bool exploreConstructor(const Matrix &matrix, const Split &split, const Constructor &constructor);
  void exploreLiterals(const Matrix &matrix, const Split &split, Literal::Kind kind);
  Matrix narrow(const Matrix &matrix, const Split &split, std::optional<uint64_t> key);
  void recordMissing();

  ArrayRef<bool> isGuarded;
  Kernel &kernel;
  BumpPtrAllocator arena;
  MutableArrayRef<Place> scrutinees;
  Findings findings;
};

const Test *Explorer::testOf(const Constructor *constructor, ArrayRef<const Test *> fields) {
  return new (arena) Test{constructor, fields.copy(arena), {}, constructor->tag};
}

const Test *Explorer::testOf(const Literal &literal) {
  kernel.budget.earn();
  if (literal.kind != Literal::Kind::String)
    return new (arena) Test{nullptr, {}, literal.kind, keyOf(literal)};
  ArrayRef<const Constructor *> nilAndCons =
      kernel.declarations.wiredType(wired::List)->decl->constructors;
  const Test *test = testOf(nilAndCons.front(), {});
  for (char32_t code : reverse(literal.text))
    test = testOf(nilAndCons.back(), {testOf(literalOf(Literal::Kind::Char, code)), test});
  return test;
}

const Test *Explorer::testOf(const Pattern *pattern) {
  kernel.budget.earn();
  if (const auto *constant = dyn_cast<LiteralPattern>(pattern))
    return testOf(constant->literal);
  if (isa<LazyPattern>(pattern))
    return nullptr;
  SmallVector<const Test *> parts;
  for (const Pattern *part : partsOf(pattern))
    parts.push_back(testOf(part));
  if (const auto *data = dyn_cast<ConPattern>(pattern))
    return testOf(data->constructor, parts);
  return parts.empty() ? nullptr : parts.front();
}

MutableArrayRef<Place> Explorer::placesOf(ArrayRef<const Type *> types) {
  MutableArrayRef<Place> places(arena.Allocate<Place>(types.size()), types.size());
  for (auto [place, type] : zip_equal(places, types))
    new (&place) Place{type, nullptr, {}, {}};
  return places;
}

Findings Explorer::run(ArrayRef<Clause> clauses, ArrayRef<const Type *> types) {
  findings.isReached.resize(clauses.size());
  scrutinees = placesOf(types);
  Matrix matrix;
  append_range(matrix.columns, make_pointer_range(scrutinees));
  for (auto [index, clause] : enumerate(clauses)) {
    matrix.rows.push_back({index, {}});
    for (const Pattern *pattern : clause.patterns)
      matrix.rows.back().tests.push_back(testOf(pattern));
  }

  // A match without clauses is complete if no constructor can build the scrutinee. The library's
  // own types without constructors, such as `Int`, do have values.
  const TypeDecl *data = clauses.empty() && types.size() == 1
                             ? Spine(kernel.conversion.headNormal(types.front())).head->decl
                             : nullptr;
  if (data && !(data->module->isLibrary && data->constructors.empty()))
    exploreConstructors(matrix, Split{0, {}, {}}, *data);
  else
    explore(std::move(matrix));
  return std::move(findings);
}

void Explorer::explore(Matrix matrix) {
  Budget::Level level(kernel.budget);
  auto isTest = [](const Test *test) { return test != nullptr; };
  auto first = matrix.rows.begin();
  for (; first != matrix.rows.end() && none_of(first->tests, isTest); ++first) {
    findings.isReached[first->clause] = true;
    if (!isGuarded[first->clause])
      return;
  }
  matrix.rows.erase(matrix.rows.begin(), first);
  if (matrix.rows.empty())
    return recordMissing();

  // Going by the first row keeps its patterns in order, so each is seen under the equations of
  // those before it.
  ArrayRef<const Test *> tests = matrix.rows.front().tests;
  Split split{static_cast<size_t>(find_if(tests, isTest) - tests.begin()), {}, {}};
  const Test &leader = *tests[split.column];
  auto ownerOf = [](const Test &test) {
    return test.constructor ? test.constructor->owner : nullptr;
  };
  for (auto [index, row] : enumerate(matrix.rows)) {
    // A test at another type comes after a GADT pattern that contradicts this case.
    if (const Test *test = row.tests[split.column]; !test)
      split.indifferent.push_back(index);
    else if (ownerOf(*test) == ownerOf(leader) && test->kind == leader.kind)
      split.byKey[test->key].push_back(index);
  }
  if (leader.constructor)
    exploreConstructors(matrix, split, *leader.constructor->owner);
  else
    exploreLiterals(matrix, split, leader.kind);
}

void Explorer::exploreConstructors(const Matrix &matrix, const Split &split, const TypeDecl &data) {
  // The constructors that no row names and that refine nothing all fare alike. After the first,
  // they are of interest only as further missing cases.
  bool areOthersDone = false;
  for (const Constructor *constructor : data.constructors) {
    kernel.budget.spend();
    bool isOther = !split.byKey.contains(constructor->tag);
    if (isOther && areOthersDone)
      continue;
    size_t missing = findings.missing.size();
    bool isPlain = exploreConstructor(matrix, split, *constructor);
    areOthersDone |= isOther && isPlain && findings.missing.size() == missing;
  }
}

/// Returns whether the constructor has no equations.
bool Explorer::exploreConstructor(const Matrix &matrix, const Split &split,
                                  const Constructor &constructor) {
  auto fresh = [&](const Kind *kind) {
    auto *var = kernel.program.make<TypeVar>();
    *var = {"_", kind};
    return var;
  };
  Place &place = *matrix.columns[split.column];
  Spine type(kernel.conversion.headNormal(place.type));
  if (type.head->decl != constructor.owner) { // it is polymorphic, so its arguments are not known
    type.arguments.clear();
    for (const Kind *kind = constructor.owner->kind; !kind->isStar(); kind = kind->to)
      type.arguments.push_back(kernel.program.var(fresh(kind->from)));
  }
  Contents contents = kernel.declarations.open(
      constructor, type.arguments, [&](const Type *quantifier) { return fresh(quantifier->kind); });
  for (const Type *field : contents.fields)
    if (Spine proof(field); proof.head->decl && isEquality(*proof.head->decl))
      contents.equations.emplace_back(proof.arguments.front(), proof.arguments.back());

  scope_exit restore([&, mark = kernel.equations.mark()] {
    kernel.equations.undo(mark);
    place = {place.type, nullptr, {}, {}};
  });
  if (kernel.equations.assume(contents.equations)) {
    place.constructor = &constructor;
    place.fields = placesOf(contents.fields);
    explore(narrow(matrix, split, constructor.tag));
  }
  return contents.equations.empty();
}

void Explorer::exploreLiterals(const Matrix &matrix, const Split &split, Literal::Kind kind) {
  Place &place = *matrix.columns[split.column];
  Literal other{.kind = kind, .integer = kind == Literal::Kind::Char ? 'a' : 0, .text = {}};
  for (; split.byKey.contains(keyOf(other)); ++other.real)
    ++other.integer;
  place.literal = other;
  explore(narrow(matrix, split, std::nullopt));

  for (uint64_t key : make_first_range(split.byKey)) {
    place.literal = literalOf(kind, key);
    explore(narrow(matrix, split, key));
  }
  place.literal.reset();
}

/// The rows that go on if the column has this key, with the place's fields as columns in its stead.
/// A column that no row looks at is dropped.
Matrix Explorer::narrow(const Matrix &matrix, const Split &split, std::optional<uint64_t> key) {
  auto named = key ? split.byKey.find(*key) : split.byKey.end();
  ArrayRef<size_t> matching =
      named == split.byKey.end() ? ArrayRef<size_t>() : ArrayRef(named->second);
  std::vector<size_t> kept;
  std::ranges::merge(matching, split.indifferent, std::back_inserter(kept));

  Matrix result;
  for (size_t index : kept)
    result.rows.push_back({matrix.rows[index].clause, {}});
  auto addColumn = [&](Place *place, auto testIn) {
    kernel.budget.spend(static_cast<int64_t>(kept.size()) + 1);
    if (none_of(kept, [&](size_t index) { return testIn(matrix.rows[index]); }))
      return;
    result.columns.push_back(place);
    for (auto [row, index] : zip_equal(result.rows, kept))
      row.tests.push_back(testIn(matrix.rows[index]));
  };
  for (size_t column = 0; column < matrix.columns.size(); ++column) {
    if (column != split.column) {
      addColumn(matrix.columns[column], [&](const Row &row) { return row.tests[column]; });
      continue;
    }
    MutableArrayRef<Place> fields = matrix.columns[column]->fields;
    for (size_t field = 0; field < fields.size(); ++field)
      addColumn(&fields[field], [&](const Row &row) {
        return row.tests[column] ? row.tests[column]->fields[field] : nullptr;
      });
  }
  return result;
}

void Explorer::recordMissing() {
  constexpr size_t MaxLength = 200;
  if (findings.missing.size() == Findings::MaxMissing) {
    findings.hasMoreMissing = true;
    return;
  }
  std::string text = showAll(scrutinees, " ", scrutinees.size() > 1, 0);
  if (size_t end = text.find(' ', MaxLength); end != std::string::npos)
    text = text.substr(0, end) + " ...";
  findings.missing.push_back(std::move(text));
}

} // namespace

Findings exploreCases(ArrayRef<Clause> clauses, ArrayRef<bool> isGuarded,
                      ArrayRef<const Type *> scrutineeTypes, Kernel &kernel) {
  return Explorer(isGuarded, kernel).run(clauses, scrutineeTypes);
}

} // namespace hrc::lint
