// Runs the simplifier and the small local passes over each global, callees first, so that what
// gets inlined is already as small as it will be.
//
// A global is skipped if neither it nor anything that it names has changed since it last settled.
// So the many runs of this pass cost little more than the changes between them.
#include "codegen/opt/analysis/CallGraph.h"
#include "codegen/opt/passes/Simplifier.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/Sequence.h"

namespace hrc::opt {

namespace {

constexpr unsigned MaxRounds = 12;
/// A long chain of bindings may give way by one link a round, so a huge global gets fewer.
constexpr unsigned HugeSize = 5000;
constexpr unsigned MaxRoundsIfHuge = 3;
/// A function up to this size that has several uses does not take in a large one that only it
/// calls.
constexpr unsigned SmallSize = 100;
/// One global may inline this much in one run, and this many times its own size.
constexpr int64_t FreeFuel = 10000;
constexpr int64_t FuelFactor = 20;
/// Once that or the program's allowance has run out, it gets this much and this part of its size.
constexpr int64_t LeastFuel = 40;
constexpr int64_t RationDivisor = 32;

/// Orders the globals of a cycle, and picks the ones that must not be inlined to break it.
class CycleBreaker {
public:
  CycleBreaker(const Program &program, const Graph &references)
      : program(program), references(references) {}

  SmallVector<unsigned> inlinable, breakers;

  void split(ArrayRef<unsigned> cycle, unsigned attempts) {
    if (attempts == 0 || cycle.size() == 1)
      return llvm::append_range(breakers, cycle);
    auto cost = [&](unsigned node) {
      Expr *value = program.globals[node].value;
      return isa<Construct>(value) ? 0 : sizeOf(value);
    };
    SmallVector<unsigned> rest(cycle);
    auto costs = llvm::to_vector(llvm::map_range(rest, cost));
    auto *largest = rest.begin() + (llvm::max_element(costs) - costs.begin());
    breakers.push_back(*largest);
    rest.erase(largest);

    for (Component &component : componentsAmong(rest)) {
      for (unsigned &node : component.nodes)
        node = rest[node];
      if (component.isCyclic)
        split(component.nodes, attempts - 1);
      else
        inlinable.push_back(component.nodes.front());
    }
  }

private:
  const Program &program;
  const Graph &references;

  std::vector<Component> componentsAmong(ArrayRef<unsigned> nodes) {
    llvm::DenseMap<unsigned, unsigned> indexOf;
    for (auto [index, node] : llvm::enumerate(nodes))
      indexOf[node] = index;
    Graph graph(nodes.size());
    for (auto [node, edges] : llvm::zip(nodes, graph))
      for (unsigned target : references[node])
        if (indexOf.contains(target))
          edges.push_back(indexOf[target]);
    return componentsOf(graph, llvm::to_vector(llvm::seq<unsigned>(nodes.size())));
  }
};

/// A hash of the shape of `e`. It is the same for a copy, since locals count only by their Rep.
size_t fingerprintOf(Expr *e) {
  size_t hash = 0;
  auto mix = [&](size_t part) { hash = (std::rotl(hash, 5) ^ part) * 0x9E3779B97F4A7C15; };
  auto mixVar = [&](Var *var) { mix(var->isGlobal ? var->id + 8 : static_cast<size_t>(var->rep)); };
  forEachNode(e, [&](Expr *node) {
    mix(static_cast<size_t>(node->kind));
    forEachBinder(node, mixVar);
    forEachOperand(node, mixVar);
  });
  return hash;
}

class Reducer {
public:
  explicit Reducer(PassContext &context)
      : context(context), program(context.program), references(referencesOf(program)),
        simplifier(context), uses(references.size()), fingerprints(references.size()) {
    for (const auto &edges : references)
      for (unsigned target : edges)
        ++uses[target];
    for (auto [global, count, fingerprint] : llvm::zip(program.globals, uses, fingerprints)) {
      fingerprint = fingerprintOf(global.value);
      if (count == 1)
        simplifier.markUsedOnce(global.var);
    }
  }

  void run() {
    context.fingerprint = 0;
    for (const Component &component : reachableGlobals(program, references)) {
      if (!component.isCyclic) {
        visit(component.nodes.front(), true, false);
        continue;
      }
      for (unsigned node : component.nodes)
        simplifier.publish(program.globals[node], false);
      CycleBreaker order(program, references);
      order.split(component.nodes, 6);
      for (unsigned node : order.inlinable)
        visit(node, true, true);
      for (unsigned node : order.breakers)
        visit(node, false, true);
    }
  }

private:
  PassContext &context;
  Program &program;
  Graph references;
  Simplifier simplifier;
  std::vector<unsigned> uses;
  std::vector<size_t> fingerprints;

  /// A hash of all that the simplifier's work on the global depends on.
  size_t situationOf(unsigned node) {
    llvm::hash_code hash = fingerprints[node];
    for (unsigned target : references[node])
      hash = llvm::hash_combine(hash, uses[target] == 1, fingerprints[target],
                                program.globals[target].var->expanded);
    return hash;
  }

  void visit(unsigned node, bool mayInline, bool isInCycle) {
    Binding global = program.globals[node];
    if (context.settled.lookup(global.var) != situationOf(node)) {
      size_t before = fingerprints[node];
      simplifier.staysSmall = mayInline && uses[node] > 1 && isa<Lambda>(global.value) &&
                              isSmall(global.value, SmallSize);
      reduce(global, fingerprints[node]);
      splitConstant(global, isInCycle);
      program.globals[node] = global;
      // After a change it may name other globals, which `references` does not know.
      if (fingerprints[node] == before)
        context.settled[global.var] = situationOf(node);
    }
    context.fingerprint += fingerprints[node];
    simplifier.publish(global, mayInline);
  }

  void reduce(Binding &global, size_t &fingerprint) {
    Expr *&value = global.value;
    countOccurrences(context, value, simplifier.occurrences);
    int64_t size = sizeOf(value), ration = LeastFuel + size / RationDivisor;
    int64_t plenty = std::min(FreeFuel + FuelFactor * size, context.growthLeft);
    simplifier.fuel = context.insatiable.contains(global.var) ? ration : std::max(plenty, ration);
    for (unsigned rounds = 0; rounds < (size > HugeSize ? MaxRoundsIfHuge : MaxRounds); ++rounds) {
      round(value);
      size_t last = std::exchange(fingerprint, fingerprintOf(value));
      if (fingerprint == last)
        break;
    }
    if (simplifier.fuel <= 0)
      context.insatiable.insert(global.var);
    context.growthLeft -= sizeOf(value) - size;
  }

  /// The occurrences are counted on entry and on exit.
  void round(Expr *&value) {
    simplifier.simplify(value);
    countOccurrences(context, value, simplifier.occurrences);
    bool reshaped = contify(context.build, value);
    if (threadJumps(context.build, value) || reshaped)
      countOccurrences(context, value, simplifier.occurrences);
  }

  /// What a constant is built from becomes constants too, so that its users can see inside.
  void splitConstant(Binding &global, bool isInCycle) {
    std::vector<Binding> parts;
    floatLets(global, parts);
    for (const Binding &part : parts) {
      makeGlobal(context.build, part.var, global.var);
      program.globals.push_back(part);
    }
    for (const Binding &part : parts)
      simplifier.publish(part, !isInCycle && !mentions(part.value, part.var));
  }
};

} // namespace

void reduceAll(PassContext &context) {
  dropUnreachable(context);
  Reducer(context).run();
  dropUnreachable(context);
}

void reduceFinally(PassContext &context) {
  context.isFinal = true;
  context.settled.clear();
  reduceAll(context);
}

} // namespace hrc::opt
