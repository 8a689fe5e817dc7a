// An instance is matched by unification under a trial, with new unknowns for its variables. If that
// had to solve one of the constraint's own unknowns, the instance may fit, but does not yet.
//
// At a higher kind, written names decide. The argument is applied to eigenvariables and unfolded
// one synonym at a time, and an instance ranks by the step at which its own name comes up.

#include "elab/classes/Lookup.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using llvm::cast, llvm::dyn_cast, llvm::isa;

namespace hrc::elab {

static OpenInstance open(Store &store, const InstanceInfo &instance,
                         llvm::function_ref<const Type *(const Binder &)> make) {
  OpenInstance result;
  const Type *type = instance.type;
  while (isScheme(type)) {
    if (const auto *arrow = dyn_cast<Arrow>(type)) {
      result.context.push_back(store.substitute(arrow->from, result.variables));
      type = arrow->to;
    } else {
      result.variables.push_back(make(*cast<Binder>(type)));
      type = cast<Binder>(type)->body;
    }
  }
  result.arguments = argumentsOf(store.reduce(store.substitute(type, result.variables)));
  return result;
}

OpenInstance withUnknowns(Store &store, const InstanceInfo &instance) {
  return open(store, instance, [&](const Binder &binder) {
    Unknown *unknown = store.unknown(binder.kind, store.scope.level, binder.name);
    if (!binder.kind->isStar())
      unknown->guide = Unknown::Guide::Haskell;
    return unknown;
  });
}

OpenInstance withEigenvariables(Store &store, const InstanceInfo &instance) {
  return open(store, instance, [&](const Binder &binder) {
    return store.eigen(binder, store.scope.level, Eigen::Source::Forall, {});
  });
}

/// Eigenvariables for all that a type of this kind takes. No unknown may mention them.
static TypeList probesFor(Store &store, const Kind *kind) {
  TypeList probes;
  for (const Kind *parameter : parametersOf(kind))
    probes.push_back(store.eigen("a", parameter, store.scope.level + 1, Eigen::Source::Comparison));
  return probes;
}

/// A type, and then what each step of unfolding makes of it.
static TypeList unfoldings(Store &store, const Type *type) {
  TypeList steps;
  for (; type; type = store.expand(steps.back()))
    steps.push_back(store.reduceFolded(type));
  return steps;
}

/// The same for an argument, applied in full. At kind `*` a synonym means its expansion.
static TypeList unfoldings(Store &store, const Type *argument, const Kind *kind) {
  if (kind->isStar())
    return {store.reduce(argument)};
  argument = store.reduceFolded(argument);
  const auto *con = dyn_cast<Con>(argument->head());
  if (flexibleHead(argument) || (con && !con->definition))
    return {argument};
  return unfoldings(store, store.app(argument, probesFor(store, kind)));
}

static bool endsWithOnly(const TypeList &parts, const TypeList &probes) {
  if (probes.empty())
    return true;
  const llvm::ArrayRef all(parts);
  return all.size() >= probes.size() && all.take_back(probes.size()) == llvm::ArrayRef(probes) &&
         llvm::none_of(all.drop_back(probes.size()), [&](const Type *part) {
           return part->eigenLevel >= probes.front()->eigenLevel;
         });
}

InstanceHead headOfArgument(Store &store, const Type *argument, const Kind *kind) {
  InstanceHead head;
  if (!kind->isStar()) {
    for (const Type *step : unfoldings(store, argument)) {
      const auto *con = dyn_cast<Con>(step->head());
      if (isPartialSynonym(step))
        return {InstanceHead::Form::Named, con, head.alias};
      if (con && con->definition && !head.alias)
        head.alias = con;
    }
  }
  const TypeList probes = probesFor(store, kind);
  const Type *applied = store.reduce(store.app(argument, probes));
  head.con = dyn_cast<Con>(applied->head());
  if (!endsWithOnly(partsOf(applied), probes))
    head.form = InstanceHead::Form::Lambda;
  else if (head.con || isa<Arrow>(applied))
    head.form = InstanceHead::Form::Plain;
  return head;
}

// ----- Matching -----

Fit matchTypes(Store &store, llvm::ArrayRef<const Type *> patterns,
               llvm::ArrayRef<const Type *> targets, uint32_t firstFresh) {
  Store::Trial trial(store);
  Matcher matcher(store, Rules::Full);
  for (auto [pattern, target] : llvm::zip_equal(patterns, targets))
    if (!matcher.unify(pattern, target))
      return Fit::No;
  if (!matcher.postponed.empty() ||
      llvm::any_of(trial.solved(), [&](const Unknown *each) { return each->number < firstFresh; }))
    return Fit::Maybe;
  trial.keep();
  return Fit::Yes;
}

Fit compareTypes(Store &store, llvm::ArrayRef<const Type *> left,
                 llvm::ArrayRef<const Type *> right) {
  return matchTypes(store, left, right, store.unknownsSoFar());
}

/// Adds what must be equal for an argument to be the synonym that an instance names.
static Fit pairByName(Store &store, const Con *name, const Type *pattern, const Type *target,
                      const Kind *kind, TypeList &patterns, TypeList &targets) {
  const TypeList probes = probesFor(store, kind);
  const TypeList steps = unfoldings(store, store.app(target, probes));
  auto isNamed = [&](const Type *step) { return step->head() == name; };
  const auto *step = llvm::find_if(steps, isNamed);
  if (step == steps.end())
    return flexibleHead(steps.back()) ? Fit::Maybe : Fit::No;
  patterns.append(
      argumentsOf(*llvm::find_if(unfoldings(store, store.app(pattern, probes)), isNamed)));
  targets.append(argumentsOf(*step));
  return Fit::Yes;
}

Fit matchInstance(Store &store, const InstanceInfo &instance, const TypeList &arguments,
                  OpenInstance &opened, std::optional<llvm::ArrayRef<uint32_t>> positions) {
  const uint32_t firstFresh = store.unknownsSoFar();
  opened = withUnknowns(store, instance);
  TypeList patterns;
  TypeList targets;
  for (auto [position, head] : llvm::enumerate(instance.heads)) {
    if (positions && !llvm::is_contained(*positions, position))
      continue;
    if (head.form != InstanceHead::Form::Named) {
      patterns.push_back(opened.arguments[position]);
      targets.push_back(arguments[position]);
      continue;
    }
    const Fit fit = pairByName(store, head.con, opened.arguments[position], arguments[position],
                               instance.owner->parameters[position], patterns, targets);
    if (fit != Fit::Yes)
      return fit;
  }
  return matchTypes(store, patterns, targets, firstFresh);
}

bool covers(Store &store, const InstanceInfo &general, const InstanceInfo &special) {
  const Store::Trial trial(store);
  OpenInstance opened;
  return matchInstance(store, general, withEigenvariables(store, special).arguments, opened) ==
         Fit::Yes;
}

// ----- Choosing -----

InstanceList candidatesFor(Store &store, const ModuleInfo &module, const ClassInfo &owner,
                           const TypeList &arguments) {
  InstanceList found = owner.general;
  for (auto [position, filed] : llvm::enumerate(owner.byHead)) {
    if (filed.empty())
      continue;
    const TypeList steps = unfoldings(store, arguments[position], owner.parameters[position]);
    if (flexibleHead(steps.back())) {
      found = owner.all;
      break;
    }
    for (const Type *step : steps)
      if (const auto same = filed.find(dyn_cast<Con>(step->head())); same != filed.end())
        for (const InstanceInfo *instance : same->second)
          if (steps.size() == 1 || !llvm::is_contained(found, instance))
            found.push_back(instance);
  }
  llvm::erase_if(found, [&](const InstanceInfo *each) { return !module.sees(each->module()); });
  return found;
}

/// How many synonyms must be unfolded before the instance's names come up.
static size_t rankOf(Store &store, const InstanceInfo &instance, const TypeList &arguments) {
  size_t rank = 0;
  for (auto [position, head] : llvm::enumerate(instance.heads)) {
    const TypeList steps =
        unfoldings(store, arguments[position], instance.owner->parameters[position]);
    const auto *step = llvm::find_if(llvm::drop_end(steps), [&head = head](const Type *each) {
      return each->head() == head.con || each->head() == head.alias;
    });
    rank += step - steps.begin();
  }
  return rank;
}

static bool hasAlias(const InstanceInfo &instance) {
  return llvm::any_of(instance.heads, [](const InstanceHead &head) { return head.alias; });
}

/// GHC's rule for overlap. An instance for a synonym such as `IO` needs no pragma to beat a more
/// general one, but gives way to the same one without the synonym.
static bool beats(Store &store, const InstanceInfo &special, const InstanceInfo &general) {
  using enum ast::Instance::Overlap;
  if (&special == &general || !covers(store, general, special))
    return false;
  if (covers(store, special, general))
    return hasAlias(general) && !hasAlias(special);
  return hasAlias(special) ||
         llvm::is_contained({Overlapping, Overlaps, Incoherent}, special.source->overlap) ||
         llvm::is_contained({Overlappable, Overlaps, Incoherent}, general.source->overlap);
}

static bool isIncoherent(const InstanceInfo *instance) {
  return instance->source->overlap == ast::Instance::Overlap::Incoherent;
}

void keepBest(Store &store, InstanceList &instances, const TypeList &arguments) {
  auto rank = [&](const InstanceInfo *each) { return rankOf(store, *each, arguments); };
  const size_t least = *llvm::min_element(llvm::map_range(instances, rank));
  llvm::erase_if(instances, [&](const InstanceInfo *each) { return rank(each) > least; });
  const InstanceList rivals = instances;
  llvm::erase_if(instances, [&](const InstanceInfo *each) {
    return llvm::any_of(rivals,
                        [&](const InstanceInfo *rival) { return beats(store, *rival, *each); });
  });
  if (llvm::all_of(instances, isIncoherent))
    instances.resize(1);
  else
    llvm::erase_if(instances, isIncoherent);
}

Lookup lookUp(Store &store, const ModuleInfo &module, const ClassInfo &owner,
              const TypeList &arguments) {
  Lookup result;
  InstanceList undecided;
  for (const InstanceInfo *instance : candidatesFor(store, module, owner, arguments)) {
    const Store::Trial trial(store);
    OpenInstance opened;
    const Fit fit = matchInstance(store, *instance, arguments, opened);
    if (fit != Fit::No)
      (fit == Fit::Yes ? result.instances : undecided).push_back(instance);
  }
  if (result.instances.empty())
    return {undecided.empty() ? Fit::No : Fit::Maybe, undecided};
  if (result.instances.size() > 1)
    keepBest(store, result.instances, arguments);

  const InstanceInfo &best = *result.instances.front();
  const bool mayBeBeaten = llvm::any_of(undecided, [&](const InstanceInfo *each) {
    return !isIncoherent(each) && rankOf(store, *each, arguments) <= rankOf(store, best, arguments);
  });
  result.fit = mayBeBeaten && !isIncoherent(&best) ? Fit::Maybe : Fit::Yes;
  return result;
}

} // namespace hrc::elab
