// A need flows from a parameter to the variables of each type that is passed for it. A type is
// visited at most once for each kind of need, so the whole analysis is linear.
#include "erase/structural/TypeNeeds.h"

#include "erase/classes/Instances.h"
#include "erase/structural/Overloading.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::erase {

static bool mayNeedTypes(const fw::Global &global) {
  return global.implementation == Implementation::Defined &&
         (!global.module->isLibrary || global.module->keepsFirstRelease);
}

/// Collects the globals that definitions mention, and the types that they are given.
class TypeNeeds::Scanner {
public:
  std::vector<const fw::Global *> mentioned;
  std::vector<Argument> arguments;

  void scan(const fw::Global &global, const fw::Term *definition) {
    isInLibrary = global.module->isLibrary;
    scan(definition);
  }

private:
  void scanInstantiation(const fw::Term *term) {
    SmallVector<const fw::Type *, 4> types;
    while (const auto *app = dyn_cast<fw::TypeAppTerm>(term)) {
      types.push_back(app->argument);
      term = app->function;
    }
    if (const auto *use = dyn_cast<fw::GlobalTerm>(term))
      for (auto [position, type] : enumerate(reverse(types)))
        arguments.push_back({use->global, position, type, isInLibrary});
    scan(term);
  }

  void scan(ArrayRef<fw::Binding> bindings) {
    for (const fw::Binding &binding : bindings)
      scan(binding.value);
  }

  void scan(const fw::GuardedTerm::Alternative &alternative) {
    for (const fw::Guard &guard : alternative.guards) {
      if (guard.value)
        scan(guard.value);
      scan(guard.bindings);
    }
    scan(alternative.body);
  }

  void scan(const fw::Term *term) {
    using Form = fw::Term::Form;
    switch (term->form) {
    case Form::Local:
    case Form::Con:
    case Form::Literal:
      break;
    case Form::Global:
      mentioned.push_back(cast<fw::GlobalTerm>(term)->global);
      break;
    case Form::List:
      for (const fw::Term *item : cast<fw::ListTerm>(term)->items)
        scan(item);
      break;
    case Form::App:
      scan(cast<fw::AppTerm>(term)->function);
      scan(cast<fw::AppTerm>(term)->argument);
      break;
    case Form::TypeApp:
      scanInstantiation(term);
      break;
    case Form::Lambda:
      scan(cast<fw::LambdaTerm>(term)->body);
      break;
    case Form::TypeLambda:
      scan(cast<fw::TypeLambdaTerm>(term)->body);
      break;
    case Form::Match:
      for (const fw::Term *scrutinee : cast<fw::MatchTerm>(term)->scrutinees)
        scan(scrutinee);
      for (const fw::Clause &clause : cast<fw::MatchTerm>(term)->clauses)
        scan(clause.body);
      break;
    case Form::Let:
      scan(cast<fw::LetTerm>(term)->bindings);
      scan(cast<fw::LetTerm>(term)->body);
      break;
    case Form::Guarded:
      for (const auto &alternative : cast<fw::GuardedTerm>(term)->alternatives)
        scan(alternative);
      break;
    }
  }

  bool isInLibrary = false;
};

SmallVector<const fw::TypeVar *, 4> TypeNeeds::parametersOf(const fw::Global &global) {
  if (!mayNeedTypes(global))
    return {};
  reach(global);
  return typeParametersOf(global);
}

bool TypeNeeds::hasMeaning(const fw::Global &global) {
  return any_of(parametersOf(global), [&](auto *each) { return of(each) == Need::Meaning; });
}

void TypeNeeds::reach(const fw::Global &root) {
  if (reached.contains(&root))
    return;
  Scanner scanner;
  scanner.mentioned.push_back(&root);
  for (size_t next = 0; next < scanner.mentioned.size(); ++next) {
    const fw::Global &global = *scanner.mentioned[next];
    if (!mayNeedTypes(global) || !reached.insert(&global).second)
      continue;
    scanner.scan(global, definitionOf(global));
    // Its type may choose another instance.
    if (isStructural(global))
      for (const fw::TypeVar *parameter : typeParametersOf(global))
        needs[parameter] = Need::Speed;
  }
  for (const Argument &argument : scanner.arguments)
    connect(argument);
  propagate();
}

void TypeNeeds::connect(const Argument &argument) {
  if (StringRef operation = overloadedOperation(*argument.callee); !operation.empty()) {
    require(argument, needOf(operation));
    return;
  }
  auto parameters = typeParametersOf(*argument.callee);
  if (argument.position < parameters.size()) {
    argumentsFor[parameters[argument.position]].push_back(argument);
    require(argument, of(parameters[argument.position]));
  }
}

void TypeNeeds::require(const Argument &argument, Need need) {
  if (need == Need::Speed || (need == Need::Meaning && argument.isInLibrary))
    unvisited.emplace_back(argument.type, need);
}

void TypeNeeds::propagate() {
  while (!unvisited.empty()) {
    auto [type, need] = unvisited.back();
    unvisited.pop_back();
    if (!type || visited.lookup(type) >= need)
      continue;
    visited[type] = need;
    unvisited.emplace_back(type->left, need);
    unvisited.emplace_back(type->right, need);
    if (!type->var)
      continue;
    needs[type->var] = need;
    for (const Argument &argument : argumentsFor[type->var])
      require(argument, need);
  }
}

} // namespace hrc::erase
