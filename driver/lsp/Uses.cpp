// Walks Fω terms for their names, and replays a name's instantiation on its declared type.
#include "driver/lsp/Uses.h"
#include "driver/Describe.h"
#include "elab/fomega/Classes.h"
#include "elab/fomega/kernel/Conversion.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::lsp {

using llvm::cast, llvm::dyn_cast;
using TermForm = fw::Term::Form;
using TypeForm = fw::Type::Form;

namespace {

struct Collector {
  std::vector<Use> uses;
  llvm::DenseMap<const fw::Local *, const fw::Term *> namedDictionaries;

  void add(Span span, Name name, const fw::Type *type, std::vector<Use::Argument> arguments) {
    if (span.isValid() && type && !driver::isGenerated(name))
      uses.push_back({span, name, type, std::move(arguments)});
  }

  void visit(const fw::Local *local) { add(local->span, local->name, local->type, {}); }

  void visit(const fw::Pattern *pattern) {
    if (const auto *bind = llvm::dyn_cast_if_present<fw::BindPattern>(pattern)) {
      visit(bind->local);
      visit(bind->inner);
    } else if (const auto *con = llvm::dyn_cast_if_present<fw::ConPattern>(pattern)) {
      visitAll(con->fields);
    } else if (const auto *strict = llvm::dyn_cast_if_present<fw::StrictPattern>(pattern)) {
      visit(strict->inner);
    } else if (const auto *lazy = llvm::dyn_cast_if_present<fw::LazyPattern>(pattern)) {
      visit(lazy->inner);
    }
  }

  template <typename Item> void visitAll(llvm::ArrayRef<Item> items) {
    for (const Item &item : items)
      visit(item);
  }
  void visit(const fw::Clause &clause) {
    visitAll(clause.patterns);
    visit(clause.body);
  }
  void visit(const fw::Binding &binding) {
    const auto *variable = llvm::dyn_cast_if_present<fw::BindPattern>(binding.pattern);
    if (variable && fw::isConstraint(variable->local->type)) {
      namedDictionaries[variable->local] = binding.value;
      return;
    }
    visit(binding.pattern);
    visit(binding.value);
  }
  void visit(const fw::Guard &guard) {
    visit(fw::Binding{guard.pattern, nullptr, guard.value});
    visitAll(guard.bindings);
  }
  void visit(const fw::GuardedTerm::Alternative &alternative) {
    visitAll(alternative.guards);
    visit(alternative.body);
  }

  const fw::Global *instanceOf(const fw::Term *dictionary) const {
    if (const auto *use = dyn_cast<fw::LocalTerm>(dictionary))
      dictionary = namedDictionaries.lookup_or(use->local, dictionary);
    while (llvm::isa<fw::AppTerm, fw::TypeAppTerm>(dictionary))
      dictionary = llvm::isa<fw::AppTerm>(dictionary) ? cast<fw::AppTerm>(dictionary)->function
                                                      : cast<fw::TypeAppTerm>(dictionary)->function;
    const auto *use = dyn_cast<fw::GlobalTerm>(dictionary);
    return use && use->global->role == Role::Instance ? use->global : nullptr;
  }

  void visitSpine(const fw::Term *term) {
    std::vector<Use::Argument> arguments;
    while (llvm::isa<fw::AppTerm, fw::TypeAppTerm>(term)) {
      if (const auto *app = dyn_cast<fw::AppTerm>(term)) {
        if (fw::isDictionary(app->argument)) {
          arguments.push_back({nullptr, instanceOf(app->argument)});
        } else {
          visit(app->argument);
          if (!arguments.empty())
            arguments.emplace_back();
        }
        term = app->function;
      } else {
        arguments.push_back({cast<fw::TypeAppTerm>(term)->argument});
        term = cast<fw::TypeAppTerm>(term)->function;
      }
    }
    std::reverse(arguments.begin(), arguments.end());
    Span span = term->origin == Origin::Written ? term->span : Span();
    if (const auto *use = dyn_cast<fw::LocalTerm>(term))
      add(span, use->local->name, use->local->type, std::move(arguments));
    else if (const auto *use = dyn_cast<fw::GlobalTerm>(term))
      add(span, use->global->name, use->global->type, std::move(arguments));
    else if (const auto *use = dyn_cast<fw::ConTerm>(term))
      add(span, use->constructor->name, use->constructor->type, std::move(arguments));
    else
      visit(term);
  }

  void visit(const fw::Term *term) {
    switch (term ? term->form : TermForm::Literal) {
    case TermForm::Literal:
      return;
    case TermForm::Local:
    case TermForm::Global:
    case TermForm::Con:
    case TermForm::App:
    case TermForm::TypeApp:
      return visitSpine(term);
    case TermForm::List:
      return visitAll(cast<fw::ListTerm>(term)->items);
    case TermForm::Lambda:
      visit(cast<fw::LambdaTerm>(term)->local);
      return visit(cast<fw::LambdaTerm>(term)->body);
    case TermForm::TypeLambda:
      return visit(cast<fw::TypeLambdaTerm>(term)->body);
    case TermForm::Match:
      visitAll(cast<fw::MatchTerm>(term)->scrutinees);
      return visitAll(cast<fw::MatchTerm>(term)->clauses);
    case TermForm::Let:
      visitAll(cast<fw::LetTerm>(term)->bindings);
      return visit(cast<fw::LetTerm>(term)->body);
    case TermForm::Guarded:
      return visitAll(cast<fw::GuardedTerm>(term)->alternatives);
    }
  }
};

/// Also inside the synonyms that it names.
bool hasForall(const fw::Type *type, llvm::DenseSet<const fw::Type *> &seen, fw::Budget &budget) {
  if (!type || !seen.insert(type).second)
    return false;
  fw::Budget::Level level(budget);
  return type->form == TypeForm::Forall || hasForall(type->left, seen, budget) ||
         hasForall(type->right, seen, budget) ||
         (type->decl && hasForall(type->decl->body, seen, budget));
}

/// Applies the type functions that stand at the head of an application. Synonyms stay folded.
const fw::Type *reduced(const fw::Type *type, fw::Program &program, fw::Conversion &conversion,
                        fw::Budget &budget) {
  fw::Budget::Level level(budget);
  if (!type || !type->right)
    return type;
  const fw::Type *left = reduced(type->left, program, conversion, budget);
  const fw::Type *right = reduced(type->right, program, conversion, budget);
  if (type->form == TypeForm::Forall)
    return program.forall(type->name, type->kind, right);
  if (type->form == TypeForm::Lambda)
    return program.lambda(type->name, type->kind, right);
  if (type->form == TypeForm::Arrow)
    return program.arrow(left, right);
  return left->form == TypeForm::Lambda
             ? reduced(conversion.instantiate(left->right, right), program, conversion, budget)
             : program.app(left, right);
}

} // namespace

std::vector<Use> usesIn(const fw::Module &module) {
  Collector collector;
  for (const fw::Global *global : module.globals)
    collector.visit(global->body);
  llvm::sort(collector.uses,
             [](const Use &left, const Use &right) { return left.span.begin < right.span.begin; });
  return std::move(collector.uses);
}

Instantiation instantiationOf(const Use &use, fw::Program &program) try {
  constexpr int64_t MaxSteps = 20'000; // a larger type would not fit a screen
  fw::Budget budget;
  budget.reset(MaxSteps);
  fw::Conversion conversion(program, budget);
  fw::Telescope rest(conversion, use.type);
  Instantiation instance;
  fw::Types domains;
  for (auto [argument, chosen] : use.arguments) {
    // Under a GADT's equations, a type may have a shape that it does not show here.
    if (!rest.nextIs(argument ? TypeForm::Forall : TypeForm::Arrow))
      return {};
    if (!argument) {
      if (const fw::Type *domain = rest.takeDomain(); !chosen)
        domains.push_back(domain);
      else
        instance.instances.push_back(chosen);
      continue;
    }
    llvm::DenseSet<const fw::Type *> seen;
    bool isRemarkable = argument->form == TypeForm::Lambda || hasForall(argument, seen, budget);
    instance.choices.push_back({rest.next()->name, argument, isRemarkable});
    rest.instantiate(argument);
  }
  instance.type = rest.remainder();
  for (const fw::Type *domain : llvm::reverse(domains))
    instance.type = program.arrow(domain, instance.type);
  instance.type = reduced(instance.type, program, conversion, budget);
  return instance;
} catch (const fw::Refusal &) {
  return {};
}

} // namespace hrc::lsp
