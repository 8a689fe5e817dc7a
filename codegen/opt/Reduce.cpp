// Runs the simplifier and the small local passes over each global, callees first, so that what
// gets inlined is already as small as it will be.
//
// A global is skipped if neither it nor anything that it names has changed since it last settled.
// So the many runs of this pass cost little more than the changes between them.
#include "codegen/opt/Graph.h"
#include "codegen/opt/Simplifier.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/Sequence.h"

namespace hrc::opt {

namespace {

constexpr unsigned MaxRounds = 12;
/// One global may inline this much in one run, and this many times its own size.
constexpr int64_t FreeFuel = 20000;
constexpr int64_t FuelFactor = 20;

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

/// Changes whenever a pass changes `e`. Variables count by identity.
size_t fingerprintOf(Expr *e) {
  llvm::hash_code hash = 0;
  forEachNode(e, [&](Expr *node) {
    hash = llvm::hash_combine(hash, node);
    forEachOperand(node, [&](Var *var) { hash = llvm::hash_combine(hash, var, var->rep); });
  });
  return hash;
}

class Reducer {
public:
  explicit Reducer(Context &context)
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
  Context &context;
  Program &program;
  Graph references;
  Simplifier simplifier;
  std::vector<unsigned> uses;
  std::vector<size_t> fingerprints;

  /// A hash of all that the simplifier's work on the global depends on.
  size_t situationOf(unsigned node) {
    llvm::hash_code hash = fingerprints[node];
    for (unsigned target : references[node])
      hash = llvm::hash_combine(hash, uses[target] == 1, fingerprints[target]);
    return hash;
  }

  void visit(unsigned node, bool mayInline, bool isInCycle) {
    Binding global = program.globals[node];
    if (context.settled.lookup(global.var) != situationOf(node)) {
      size_t before = situationOf(node);
      if (!reduce(global.value))
        context.settled[global.var] = before;
      splitConstant(global, isInCycle);
      program.globals[node] = global;
      fingerprints[node] = fingerprintOf(global.value);
    }
    simplifier.publish(global, mayInline);
  }

  /// Tells whether anything changed. If not, `value` is the very tree that it was.
  bool reduce(Expr *&value) {
    bool changed = countOccurrences(context, value, simplifier.occurrences);
    Expr *original = value;
    int64_t size = sizeOf(value);
    simplifier.fuel =
        std::min(FreeFuel + FuelFactor * size, std::max<int64_t>(context.growthLeft, 0) + size);
    for (unsigned rounds = 0; rounds < MaxRounds && round(value); ++rounds)
      changed = true;
    if (!changed)
      value = original;
    context.growthLeft -= sizeOf(value) - size;
    return changed;
  }

  /// The occurrences are counted on entry and on exit.
  bool round(Expr *&value) {
    bool changed = simplifier.simplify(value);
    changed |= countOccurrences(context, value, simplifier.occurrences);
    bool reshaped = contify(context.build, value);
    reshaped |= threadJumps(context.build, value);
    if (reshaped)
      countOccurrences(context, value, simplifier.occurrences);
    return changed || reshaped;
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

void reduceAll(Context &context) {
  dropUnreachable(context);
  Reducer(context).run();
  dropUnreachable(context);
}

} // namespace hrc::opt
